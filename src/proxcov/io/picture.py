"""A fit at a glance: heat map, network and selection curve."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from proxcov import style
from proxcov.escaping import for_plot
from proxcov.result import Array

_MOST_LABELS = 40
_MOST_EDGES = 300
_LONGEST_LABEL = 18


def draw(matrix: pd.DataFrame, title: str, scores: pd.DataFrame, summary: dict[str, Any]) -> Figure:
    values = matrix.to_numpy(copy=True)
    np.fill_diagonal(values, 0)
    names = [_label(str(name)) for name in matrix] if len(matrix) <= _MOST_LABELS else []
    count = 3 if len(scores) else 2
    figure, axes = style.panels(count, count, 0.85)
    limit = np.abs(values).max() or 1.0
    image = axes[0].imshow(values, cmap=style.DIVERGING, vmin=-limit, vmax=limit)
    figure.colorbar(image, ax=axes[0], shrink=0.8)
    axes[0].set_title(f"{title}, off the diagonal")
    if names:
        size = "medium" if len(names) <= 20 else "x-small"
        axes[0].set_xticks(range(len(names)), names, rotation=90, size=size)
        axes[0].set_yticks(range(len(names)), names, size=size)
    _network(axes[1], values, names)
    if len(scores):
        _selection_curve(axes[2], scores, summary)
    penalties = ", ".join(f"{name} = {value:.3g}" for name, value in summary["penalties"].items())
    verdict = "certified" if summary["converged"] else "NOT certified"
    figure.suptitle(
        f"{summary['method']}, {penalties}: {verdict}, residual {summary['residual']:.1g}"
    )
    return figure


def _label(name: str) -> str:
    return for_plot(name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…")


def _network(ax: Axes, values: Array, names: list[str]) -> None:
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(values)) / len(values)
    nodes = np.column_stack([np.cos(angles), np.sin(angles)])
    pairs = np.argwhere(np.triu(values, 1))
    shown = pairs[np.argsort(np.abs(values[tuple(pairs.T)]))[-_MOST_EDGES:]]
    weights = values[tuple(shown.T)]
    widths = 0.2 + 3 * np.abs(weights) / np.abs(weights).max(initial=1e-300)
    colours = [style.RED if weight > 0 else style.BLUE for weight in weights]
    ax.add_collection(
        LineCollection(list(nodes[shown]), colors=colours, linewidths=widths, alpha=0.7)
    )
    ax.scatter(nodes[:, 0], nodes[:, 1], s=20 if names else 2, color=style.BLACK, zorder=3)
    for name, (x, y), angle in zip(names, nodes, np.degrees(angles), strict=False):
        side = (
            {"ha": "right", "rotation": angle + 180}
            if x < -1e-9
            else {"ha": "left", "rotation": angle}
        )
        ax.text(1.06 * x, 1.06 * y, name, va="center", rotation_mode="anchor", size="small", **side)
    count = (
        f"{len(pairs)} edges"
        if len(shown) == len(pairs)
        else f"top {len(shown)} of {len(pairs)} edges"
    )
    reach = 1.15 + 0.045 * max(map(len, names), default=0)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect=1)
    ax.set_title(f"{count} (orange positive, blue negative)")
    ax.set_axis_off()


def _selection_curve(ax: Axes, scores: pd.DataFrame, summary: dict[str, Any]) -> None:
    for position, (name, rows) in enumerate(scores.groupby("parameter", sort=False)):
        rows, look = rows[np.isfinite(rows["score"])], style.line(position)
        ax.plot(rows["penalty"], rows["score"], label=name, **look)
        ax.axvline(summary["penalties"][name], color=look["color"], linewidth=0.7)
    loss = "eBIC" if summary["selection"] == "ebic" else "held-out loss"
    ax.set(
        xscale="log", xlabel="penalty", ylabel=loss, title="selection (the line marks the choice)"
    )
    ax.tick_params(axis="x", which="minor", labelbottom=False)
    ax.set_xticks(ticks := np.geomspace(*ax.get_xlim(), 6)[1:-1], [f"{x:.2g}" for x in ticks])
    ax.legend()
