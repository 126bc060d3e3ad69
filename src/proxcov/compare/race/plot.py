"""Convergence curves, against iterations and against seconds."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from proxcov import style
from proxcov.compare.race.course import CURVE_COLUMNS, MEASURES, PAPERS_TOL
from proxcov.experiment.rows import Run
from proxcov.result import Array

AXES = {"iteration": "iterations", "seconds": "time (s)"}
_BELOW = 30  # a value this far below the tolerance is drawn there
_ABOVE = 1e3  # a curve that diverges leaves the panel here
_FEW = 15  # a curve with no more points than these has a marker on each
_FIRST: dict[str, Any] = {"gid": "named", "zorder": 3, "markersize": 3.5}
_FAINT: dict[str, Any] = {"alpha": 0.3, "linewidth": 0.8, "markersize": 2}
_BEATEN: dict[str, Any] = {"linestyle": "none", "alpha": 0.3, "markersize": 2, "label": None}


def draw_curves(
    ax: Axes, curves: Sequence[Array], x: str, y: str, tol: float, look: dict[str, Any]
) -> None:
    """The first draw's curve, and the others fainter. Each ends in its marker."""
    for k, curve in enumerate(curve for curve in curves if len(curve)):
        across, height = (curve[:, CURVE_COLUMNS.index(name)].astype(float) for name in (x, y))
        height = np.where(np.isfinite(height), np.maximum(height, tol / _BELOW), np.nan)
        if (np.diff(curve[:, CURVE_COLUMNS.index("seconds")]) < 0).any():
            # Separate runs, of which a finer one was faster. A line through all would zigzag.
            ax.plot(across, height, **look | _BEATEN)
            best = _unbeaten(across, height)
            across, height = across[best], height[best]
        (line,) = ax.plot(across, height, markevery=1 if len(curve) <= _FEW else [-1], **look)
        line.set(**_FAINT if k else _FIRST)


def _unbeaten(cost: Array, height: Array) -> Array:
    """In order of cost, the positions of the points that are lower than all cheaper ones."""
    order = np.lexsort((-height, cost))
    return order[height[order] <= np.fmin.accumulate(height[order])]


def finish(ax: Axes, x: str, y_label: str, tol: float) -> None:
    ax.axhline(tol, color="0.6", linewidth=0.6, zorder=1)
    if not any(np.isfinite(line.get_xydata()).all(axis=1).any() for line in ax.lines[:-1]):
        ax.set_xlim(1, 10)
    ax.set(xscale="log", yscale="log", xlabel=AXES[x], ylabel=y_label)
    ax.set_ylim(tol / _BELOW / 2, min(max(ax.get_ylim()[1], 1), _ABOVE))
    low, high = ax.get_xlim()
    if np.floor(np.log10(high)) <= np.ceil(np.log10(low)):  # the axis has fewer than two labels
        ax.set_xlim(
            min(low, 10 ** np.floor(np.log10(low * 1.3)) / 1.2),
            max(high, 1.2 * 10 ** np.ceil(np.log10(high / 1.3))),
        )
    em = float(ax.xaxis.label.get_fontsize()) / 72
    ticks = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi / (2.8 * em)
    ax.xaxis.set_major_locator(LogLocator(numticks=max(3, int(ticks))))
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_minor_locator(NullLocator())


def of_paper(run: Run, study: str) -> Figure:
    """For a study whose case is `Course.as_in_paper`."""
    methods = run.shown(run.rows(study), hidden=())
    looks = {x: run.look_of(x) | {"label": run.name_of(x)} for x in methods}
    return side_by_side(run, study, looks, PAPERS_TOL)


def side_by_side(
    run: Run, study: str, looks: dict[str, dict[str, Any]], tol: float, measure: str = "error"
) -> Figure:
    """Both panels, for a study with one setting. `looks` has the methods to draw."""
    rows = run.rows(study)
    figure, axes = style.panels(2, 2, 0.72)
    for ax, x in zip(axes, AXES, strict=True):
        if rows.empty:
            style.blank(ax, "not run")
            continue
        for method, look in looks.items():
            curves = run.arrays(study, rows.having(method=method), "curve")
            draw_curves(ax, curves, x, measure, tol, look)
        finish(ax, x, MEASURES[measure], tol)
    style.legend(figure, axes, 5)
    return figure
