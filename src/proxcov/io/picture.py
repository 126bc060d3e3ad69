"""A fit at a glance: network, heat map and selection curve."""

from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Rectangle

from proxcov import style
from proxcov.io.network import Network
from proxcov.io.network_plot import MOST_LABELS, cluster_colour, draw_network, name_nodes

_MOST_CELLS = 130  # along a side of the heat map; more would be too small to see
_SCORES = {"ebic": "eBIC", "stars": "instability"}


def draw(network: Network, measure: str, scores: pd.DataFrame, summary: dict[str, Any]) -> Figure:
    """The network's names are drawn as they are, so they must be labels of `lettering`."""
    figure = Figure(figsize=(14, 8.6), layout=ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.1))
    left, right = figure.subfigures(1, 2, squeeze=False, width_ratios=[3, 2]).flat
    if len(scores):
        upper, lower = right.subfigures(2, 1, squeeze=False, height_ratios=[2.2, 1]).flat
        _selection_curve(lower.add_subplot(), scores, summary)
    _heat_map((upper if len(scores) else right).add_subplot(), network, measure)
    where = draw_network(ax := left.add_subplot(), network, measure)
    penalties = ", ".join(f"{name} = {value:.3g}" for name, value in summary["penalties"].items())
    verdict = "certified" if summary["converged"] else "NOT certified"
    figure.suptitle(
        f"{summary['method']}, {penalties}: {verdict}, residual {summary['residual']:.1g}",
        size="x-large",
    )
    if where:
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        ax.set_autoscale_on(False)
        name_nodes(ax, network, where)
    return figure


def _heat_map(ax: Axes, network: Network, measure: str) -> None:
    """In the clusters' order. A large matrix shows the strongest entry of each block."""
    p = len(network.names)
    block = ceil(p / _MOST_CELLS)
    side = ceil(p / block)
    rows, columns = np.sort(np.argsort(network.order)[network.pairs] // block, axis=1).T
    cells, strongest = np.unique(rows * side + columns, return_index=True)
    values = np.full((side, side), np.nan)
    values.flat[cells] = network.weights[strongest]
    limit = np.abs(network.weights).max(initial=0) or 1.0
    # A square-root scale keeps weak entries apart from the white of exact zeros.
    scale = FuncNorm(
        (lambda x: np.sign(x) * np.sqrt(np.abs(x)), lambda x: x * np.abs(x)), -limit, limit
    )
    image = ax.imshow(
        np.where(np.isnan(values), values.T, values),
        cmap=style.DIVERGING,
        norm=scale,
        extent=(0, side * block, side * block, 0),
        interpolation="nearest",
    )
    ticks = [float(f"{x:.1g}") for x in limit * np.array([-0.7, -0.25, -0.05, 0, 0.05, 0.25, 0.7])]
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0.1, 0.035, 0.8)), ticks=ticks, format="%g")
    start = 0
    for position, cluster in enumerate(network.clusters):
        if len(cluster) >= 3 * block or block == 1:
            frame = Rectangle((start, start), len(cluster), len(cluster), fill=False, clip_on=False)
            ax.add_patch(frame).set(edgecolor=cluster_colour(position), linewidth=1.2)
        start += len(cluster)
    detail = f"\n(each cell is the strongest of {block} \u00d7 {block})" if block > 1 else ""
    ax.set(title=f"{measure.capitalize()}s, ordered by cluster{detail}", xlim=(0, p), ylim=(p, 0))
    ax.spines[:].set(visible=True, color="#BBBBBB", zorder=0)
    if p <= MOST_LABELS:
        names = [network.names[node] for node in network.order]
        size = "medium" if p <= 20 else "small" if p <= 32 else "xx-small"
        ax.set_xticks(np.arange(p) + 0.5, names, rotation=90, size=size)
        ax.set_yticks(np.arange(p) + 0.5, names, size=size)
        ax.tick_params(length=0)


def _selection_curve(ax: Axes, scores: pd.DataFrame, summary: dict[str, Any]) -> None:
    for position, (name, rows) in enumerate(scores.groupby("parameter", sort=False)):
        rows, look = (
            rows[np.isfinite(rows["score"]) & (rows["penalty"] > 0)],
            style.lines([position])[0],
        )
        look |= {"marker": ""} if len(rows) > 40 else {}
        ax.plot(rows["penalty"], rows["score"], label=name, **look)
        ax.axvline(summary["penalties"][name], color=look["color"], linewidth=0.7)
    ax.set(
        xscale="log",
        xlabel="penalty",
        ylabel=_SCORES.get(summary["selection"], "held-out loss"),
        title="Selection (the line marks the choice)",
    )
    ax.minorticks_off()
    ax.set_xticks(ticks := np.geomspace(*ax.get_xlim(), 6)[1:-1], [f"{x:.2g}" for x in ticks])
    if scores["parameter"].nunique() > 1:
        ax.legend()
