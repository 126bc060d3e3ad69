"""A fit's graph: its clusters, its hubs, and where to draw its nodes."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np

from proxcov.result import Array

_MOST_CLUSTERED_EDGES = 12_000
# Kamada and Kawai's layout is more even than the spring layout, but too slow for more nodes.
_MOST_REFINED_NODES = 200


@dataclass(frozen=True)
class Network:
    """Edge k joins the variables `pairs[k]` with the signed `weights[k]`, strongest first."""

    names: list[str]
    pairs: Array
    weights: Array

    @cached_property
    def strengths(self) -> Array:
        """Each node's sum of absolute weights."""
        return np.bincount(self.pairs.ravel(), np.abs(self.weights).repeat(2), len(self.names))

    @cached_property
    def clusters(self) -> list[list[int]]:
        """Louvain's communities, largest first, each with its close neighbours side by side."""
        graph = self.graph(_MOST_CLUSTERED_EDGES)
        found = nx.community.louvain_communities(graph, seed=0, threshold=1e-4) if graph else []
        return [_in_order(graph, nodes) for nodes in sorted(found, key=lambda x: (-len(x), min(x)))]

    @cached_property
    def order(self) -> list[int]:
        """All nodes, cluster by cluster, and then those in none."""
        clustered = [node for cluster in self.clusters for node in cluster]
        return clustered + sorted(set(range(len(self.names))) - set(clustered))

    def core(self, nodes: int, edges: int) -> "Network":
        """The strongest edges among the strongest nodes."""
        is_kept = np.argsort(np.argsort(-self.strengths, kind="stable")) < nodes
        is_kept[self.pairs[:1]] = True  # so that the core is never empty
        kept = np.flatnonzero(is_kept[self.pairs].all(axis=1))[:edges]
        return Network(self.names, self.pairs[kept], self.weights[kept])

    def graph(self, edges: int | None = None) -> nx.Graph:
        """The strongest edges and their nodes, with absolute weights of at most 1."""
        sizes = np.abs(self.weights[:edges])
        sizes = np.maximum(sizes / sizes.max(initial=1e-300), 1e-6)
        graph = nx.Graph()
        graph.add_weighted_edges_from(zip(*self.pairs[:edges].T.tolist(), sizes, strict=True))
        return graph


def _in_order(graph: nx.Graph, nodes: set[int]) -> list[int]:
    """A cluster's nodes in depth-first order along its maximum spanning tree, from one end."""
    tree = nx.maximum_spanning_tree(graph.subgraph(sorted(nodes)))
    order = []
    for part in nx.connected_components(tree):
        end = list(nx.single_source_shortest_path_length(tree, min(part)))[-1]
        order += nx.dfs_preorder_nodes(tree, end)
    return order


def positions(graph: nx.Graph) -> dict[int, Array]:
    """A force layout of each connected part, with the parts packed in rows.

    Laid out together, the parts would repel each other and shrink to dots.
    """
    parts = sorted(nx.connected_components(graph), key=lambda part: (-len(part), min(part)))
    layouts = [_force_layout(graph.subgraph(sorted(part)).copy()) for part in parts]
    boxes = [np.ptp(list(layout.values()), axis=0) + 1 for layout in layouts]
    width = max(np.sqrt(sum(np.prod(box) for box in boxes)), *(box[0] for box in boxes))
    placed: dict[int, Array] = {}
    left = top = height = 0.0
    for layout, box in zip(layouts, boxes, strict=True):
        if left + box[0] > 1.1 * width:
            left, top, height = 0.0, top - height, 0.0
        corner = np.min(list(layout.values()), axis=0)
        placed |= {node: xy - corner + (left, top - box[1]) for node, xy in layout.items()}
        left, height = left + box[0], max(height, box[1])
    return placed


def _force_layout(graph: nx.Graph) -> dict[int, Array]:
    """Positions at which stronger edges are shorter, scaled to about a unit of area per node."""
    if len(graph) <= 2:
        return {node: np.array([float(k), 0.0]) for k, node in enumerate(graph)}
    layout = nx.spring_layout(graph, seed=0, iterations=80)
    if len(graph) <= _MOST_REFINED_NODES:
        for *_, edge in graph.edges(data=True):
            edge["length"] = (0.04 + edge["weight"]) ** -0.5
        layout = nx.kamada_kawai_layout(graph, pos=layout, weight="length")
    xy = np.array(list(layout.values()))
    xy -= xy.mean(axis=0)
    # Pull far nodes in, or they would squeeze all others into the centre.
    if len(graph) > _MOST_REFINED_NODES:
        radii = np.hypot(*xy.T)
        even = np.sqrt((np.argsort(np.argsort(radii)) + 1) / len(xy))
        xy *= ((0.7 * even + 0.3 * radii / radii.max()) / np.maximum(radii, 1e-12))[:, None]
    xy = xy @ np.linalg.svd(xy, full_matrices=False)[2].T  # make the longest axis horizontal
    area = max(np.prod(np.ptp(xy, axis=0)), np.ptp(xy) ** 2 / min(len(xy), 8))
    return dict(zip(graph, xy * np.sqrt(len(xy) / area), strict=True))
