"""The network's panel: strong edges in front, weak ones faded, and names that do not collide."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from proxcov import style
from proxcov.io.network import Network, positions
from proxcov.result import Array

MOST_LABELS = 50
_MOST_EDGES, _MOST_NODES, _HUBS = 1200, 500, 12
_CLUSTER_COLOURS = (
    style.GREEN, style.ORANGE, style.PURPLE, style.SKY, "#332288", "#F0E442",
    "#882255", "#999933", "#7FDBC5", "#8C564B", "#B39DDB", "#222222",
)  # fmt: skip
_GREY = "#BBBBBB"
_DIRECTIONS = np.array([(np.sin(x), np.cos(x)) for x in np.arange(8) * np.pi / 4]).round(2)


def cluster_colour(position: int) -> str:
    return _CLUSTER_COLOURS[position] if position < len(_CLUSTER_COLOURS) else _GREY


def draw_network(ax: Axes, network: Network, measure: str) -> dict[int, Array]:
    """Draws the edges and nodes, and returns where each node is."""
    total, is_small = len(network.weights), len(network.names) <= MOST_LABELS
    if not total:
        style.blank(ax, "No edges at this penalty")
        return {}
    core = network.core(_MOST_NODES, _MOST_EDGES)
    graph, count = core.graph(), len(core.weights)
    graph.add_nodes_from(range(len(network.names)) if is_small else [])
    where = positions(graph)
    pairs, weights = core.pairs[::-1], core.weights[::-1]
    look = partial(_edge_look, largest=abs(weights[-1]), nodes=len(where), edges=count)
    colours, widths = look(weights)
    segments = [(where[i], where[j]) for i, j in pairs]
    ax.add_collection(LineCollection(segments, colors=colours, linewidths=widths))
    membership = {node: k for k, cluster in enumerate(network.clusters) for node in cluster}
    nodes = sorted(where, key=lambda node: network.strengths[node])
    ax.scatter(
        [where[node][0] for node in nodes],
        [where[node][1] for node in nodes],
        s=_node_areas(network, len(where))[nodes],
        c=[cluster_colour(membership[x]) if x in membership else "white" for x in nodes],
        edgecolors="#333333",
        linewidths=0.6 if is_small else 0.3,
        zorder=3,
    )
    edges = f"{total} edges" if total > 1 else f"{total} edge"
    shown = edges if count == total else f"{count} strong edges of {total},"
    nodes_shown = f"{len(where)} of " if len(where) < len(network.names) else ""
    ax.set_title(
        f"{shown} among {nodes_shown}{len(network.names)} variables\n"
        "Colours are clusters, a node's size is its total strength, and hubs are in bold"
    )
    _legend(ax, abs(weights[-1]) * np.array([1, 0.3, -0.3, -1]), look, measure)
    ax.margins(0.08 if is_small else 0.03)
    ax.set_axis_off()
    return where


def name_nodes(ax: Axes, network: Network, where: dict[int, Array]) -> None:
    """Label all nodes of a small network, or else the hubs. The panel must have its final size."""
    is_small = len(network.names) <= MOST_LABELS
    ranked = sorted(where, key=lambda node: -network.strengths[node])
    named = ranked if is_small else ranked[:_HUBS]
    radii, dots = np.sqrt(_node_areas(network, len(where))) / 2, ax.figure.dpi / 72
    centres = {node: ax.transData.transform(where[node]) for node in named}
    taken = [Bbox([xy, xy]).padded(radii[node] * dots) for node, xy in centres.items()]
    for rank, node in enumerate(named):
        look: dict[str, Any] = {
            "ha": "center",
            "va": "center",
            "size": "large" if len(network.names) <= 20 else "medium",
            "weight": "bold" if not is_small or rank <= len(named) // 10 else "normal",
            "path_effects": [withStroke(linewidth=2.5, foreground="white")],
        }
        text = ax.annotate(
            network.names[node], tuple(where[node]), (0, 0), "data", "offset points", **look
        )
        text.set_in_layout(False)
        box = text.get_window_extent()
        ways, radius = _clear_directions(network, node, where), (radii[node] + 1.5) * dots
        shift, is_far = _free_place(box, ways, radius, 12 * dots, taken, ax.bbox)
        text.xyann = tuple(shift / dots)
        taken.append(box.translated(*shift).padded(dots))
        if is_far:
            end = np.clip(centres[node], taken[-1].min, taken[-1].max)
            line = np.array([where[node], ax.transData.inverted().transform(end)])
            ax.add_line(Line2D(*line.T, color="black", linewidth=0.5, zorder=2.5))


def _clear_directions(network: Network, node: int, where: dict[int, Array]) -> Array:
    """The eight directions from a node, sorted by how few strong edges leave that way."""
    blocked = 0.01 * np.abs(_DIRECTIONS[:, 0])  # above or below, if nothing is in the way
    own = np.flatnonzero((network.pairs == node).any(axis=1))
    for edge in own[:20]:
        offset = where.get(network.pairs[edge].sum() - node, where[node]) - where[node]
        cosines = np.maximum(_DIRECTIONS @ offset / (np.hypot(*offset) or 1), 0)
        blocked = blocked + (cosines * network.weights[edge] / network.weights[own[0]]) ** 2
    return _DIRECTIONS[np.argsort(blocked)]


def _free_place(
    box: Bbox, ways: Array, radius: float, step: float, taken: list[Bbox], panel: Bbox
) -> tuple[Array, bool]:
    """The nearest shift of a label that leaves it clear, and whether it is away from its node."""
    shifts = [
        (np.multiply(way, radius + ring * step) + np.sign(way) * box.size / 2, ring > 0)
        for ring in range(4)
        for way in ways
    ]

    def collisions(shift: Array) -> int:
        moved = box.translated(*shift)
        is_inside = panel.contains(*moved.min) and panel.contains(*moved.max)
        return moved.count_overlaps(taken) + (not is_inside)

    return min(shifts, key=lambda candidate: collisions(candidate[0]))


def _edge_look(weights: Array, largest: float, nodes: int, edges: int) -> tuple[Array, Array]:
    """Colours and widths. The more edges there are, the more the weak ones fade."""
    sizes = np.abs(weights) / (largest or 1.0)
    colours = to_rgba_array([style.RED if weight > 0 else style.BLUE for weight in weights])
    crowding = np.clip(max(edges / nodes / 6, edges / 1000), 0.6, 1.7)
    colours[:, 3] = np.minimum(0.12 / crowding + (1.5 * sizes) ** crowding, 1.0)
    return colours, 0.4 + (5.0 if nodes <= MOST_LABELS else 2.2) * sizes


def _node_areas(network: Network, count: int) -> Array:
    largest = np.clip(1500 / np.sqrt(count), 60, 260)
    return largest * (0.15 + 0.85 * (network.strengths / (network.strengths.max() or 1.0)) ** 1.5)


def _legend(
    ax: Axes, weights: Array, look: Callable[[Array], tuple[Array, Array]], measure: str
) -> None:
    looks = zip(*look(weights), strict=True)
    ax.legend(
        [Line2D([], [], color=colour, linewidth=width) for colour, width in looks],
        [f"{weight:+.2g}".replace("-", "\u2212") for weight in weights],
        title=measure,
        ncols=4,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
    )
