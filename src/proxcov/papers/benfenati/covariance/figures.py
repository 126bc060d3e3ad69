"""Benfenati's Fig. 1, and the counts of Table 4."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare.race import plot
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import CLOSE, NO_VERDICT, NOT_REPRODUCED, REPRODUCED
from proxcov.papers.benfenati.covariance import claims
from proxcov.papers.benfenati.covariance.claims import CASE, section_of
from proxcov.papers.benfenati.covariance.study import FIXED
from proxcov.papers.benfenati.covariance.tables import threshold_of
from proxcov.result import Array

_FOUND, _MISSED, _FALSE = style.BLUE, "#F6D9A0", style.BLACK  # apart in lightness too
_KEY = {"found": (_FOUND, "s"), "missed": (_MISSED, "s"), "false": (_FALSE, ".")}
_PRINTED: dict[str, dict[str, Any]] = {
    REPRODUCED: {"marker": "o"},
    CLOSE: {"marker": "^"},
    NOT_REPRODUCED: {"marker": "X", "markersize": 6, "markeredgewidth": 0},
    NO_VERDICT: {"marker": "o", "markerfacecolor": "white"},
}


def fig1(run: Run) -> Figure:
    """The support of the truth and of each method's estimate on the first draw, a row per case."""
    first = run.rows("covariance").having(truth=FIXED, draw=0)
    methods = run.shown(first)
    cases, per_case = groups(first, *CASE), len(methods) + 1
    figure, axes = style.panels(len(cases) * per_case, per_case, 1, ems=0)
    side = min(figure.get_figwidth() / per_case, 2.5)
    em = style.em_inches()
    figure.set_figheight(len(cases) * (side + 6 * em) + 0.3)
    for position, (case, rows) in enumerate(cases):
        truth = run.array("covariance", rows, "truth")
        threshold = threshold_of(section_of(run), case)
        own_axes = axes[position * per_case : (position + 1) * per_case]
        _support(own_axes[0], "$Y^*$", f"n = {case['n']}", truth, truth, 0)
        for ax, method in zip(own_axes[1:], methods, strict=True):
            own = rows.having(method=method)
            rmse, tpr, fpr = (own.by_draw(score).mean() for score in ("rmse", "tpr", "fpr"))
            scores = f"rmse {rmse:.4f}\ntpr {tpr:.2f} %\nfpr {fpr:.2f} %"
            estimate = run.array("covariance", own, "estimate")
            _support(ax, run.name_of(method), scores, estimate, truth, threshold)
    for label, (colour, marker) in _KEY.items():
        axes[0].plot([], [], marker, color=colour, markersize=7, label=label, gid=style.NAMED)
    style.legend(figure, axes, 3)
    return figure


def counts(run: Run) -> Figure:
    """A panel for each size and method of Table 4, with the intervals behind its verdicts."""
    readings = Rows(claims.entries(run)).having(part=claims.TABLE4.part, quantity="iterations")
    judged = readings.drop_duplicates("key", keep="last")  # an erratum follows the plain reading
    looks = run.looks(run.shown(judged))
    panels = [
        panel
        for method in looks
        for panel in groups(judged.having(method=method), "size", "method")
    ]
    figure, axes = style.panels(len(panels), 2, 0.5, ems=0)
    em = style.em_inches()
    figure.set_figheight((7 * len(axes) + 7) * em)
    for ax, (labels, own) in zip(axes, panels, strict=False):
        ax.set_title(f"{run.name_of(labels['method'])}, n = {labels['size']:.0f}")
        if own["ours"].isna().all():
            style.blank(ax, "not run")
        else:
            ax.sharey(axes[0])
            _band(ax, own, looks[labels["method"]]["color"])
    for ax in axes if all(ax.axison for ax in axes) else ():
        ax.label_outer()
    figure.supylabel("iterations", size="medium")
    axes[0].plot([], [], color="0.5", label="ours", gid=style.NAMED)
    drawn = judged.where_in("method", looks).dropna(subset="ours")
    if drawn["high"].notna().any():
        style.explain_spread(axes[0], "95 % interval", has_bars=False)
    for verdict, look in _PRINTED.items():
        if verdict in map(_outcome, drawn.to_dict("records")):
            label = f"printed, {verdict}"
            axes[0].plot([], [], "k", linestyle="", label=label, gid=style.NAMED, **look)
    style.legend(figure, axes, 3)
    return figure


def _outcome(entry: Mapping[Any, Any]) -> str:
    return NO_VERDICT if entry["reason"] else entry["verdict"]


def _band(ax: Axes, entries: Rows, colour: str) -> None:
    ax.fill_between(
        entries["tolerance"], entries["low"], entries["high"], color=colour, alpha=0.25, linewidth=0
    )
    ax.plot(entries["tolerance"], entries["ours"], color=colour)
    for x in entries.records():
        ax.plot(x["tolerance"], float(x["read"] or x["published"]), "k", **_PRINTED[_outcome(x)])
    ax.set(xscale="log", yscale="log", xlabel="tolerance ε")
    ax.invert_xaxis()


def convergence(run: Run) -> Figure:
    return plot.of_paper(run, "low_rank_convergence")


def _support(
    ax: Axes, title: str, caption: str, estimate: Array | None, truth: Array | None, floor: float
) -> None:
    ax.set_title(title)
    if estimate is None or truth is None:
        style.blank(ax, "failed")
        return
    found, real = np.abs(estimate) > floor, truth != 0
    colours = ListedColormap(["white", _MISSED, _FOUND])
    ax.imshow(real * (1 + found), cmap=colours, vmin=0, vmax=2, interpolation="none")
    # Dots, since a false entry of a large matrix is smaller than a printer's pixel.
    rows, columns = np.nonzero(found & ~real)
    ax.plot(columns, rows, ".", color=_FALSE, markersize=2, markeredgewidth=0, rasterized=True)
    ax.set(xticks=[], yticks=[])
    ax.set_xlabel(caption, size="small")
    ax.spines[:].set(visible=True, color="0.6")
