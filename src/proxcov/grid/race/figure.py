"""A race's figure: convergence curves and, over a swept key, the time to the tolerance."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare.race import plot
from proxcov.compare.race.course import MEASURES
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Mean
from proxcov.grid import panels
from proxcov.grid.race import tables
from proxcov.grid.race.spec import Race
from proxcov.grid.summary import tidy
from proxcov.phrases import power_of_ten

_PANEL_EMS = 11  # the least width of a setting's panel
_ROW_EMS = 14.5
_MOST_LINES = 8  # of one method's settings in one panel
_BOUND = r"$\uparrow$"  # the marker of a lower bound


def draw(run: Run[Race]) -> Figure:
    race, rows = run.spec, tidy(run)
    if not race.keys:
        return plot.side_by_side(run, "race", panels.looks(run, rows), race.tol, race.measure)
    width, em = matplotlib.rcParams["figure.figsize"][0], style.em_inches()
    settings, looks = groups(rows, *race.keys), panels.looks(run, rows)
    is_single = len(looks) == 1
    figure = Figure(figsize=(width, (3 - is_single * 0.6) * _ROW_EMS * em + 3 * em))
    grid = figure.add_gridspec(2, 1, height_ratios=[1.1, 1.2 if is_single else 2])
    above, below = grid[0], grid[1]
    columns = max(1, int(width / em / _PANEL_EMS))
    axes = _times(figure, above, race, rows, looks, columns)
    if is_single:
        _by_setting(run, figure, below, race, _spread(settings, _MOST_LINES), next(iter(looks)))
    else:
        _by_method(run, figure, below, race, _spread(settings, columns), looks)
    style.legend(figure, axes, 5)
    return figure


def _spread(items: list[Any], most: int) -> list[Any]:
    """As many as there is room for, from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[k] for k in np.unique(places)]


def _times(
    figure: Figure, place: Any, race: Race, rows: Rows, looks: dict[str, Any], most: int
) -> list[Axes]:
    """The mean time to the tolerance against the first key, with a panel for each second value."""
    rows, across, words = panels.placed(rows, race)
    parts = _spread(groups(rows, *race.keys[len(across) :]), most)
    grid = place.subgridspec(1, len(parts))
    axes: list[Axes] = []
    for k, (level, own) in enumerate(parts):
        axes.append(ax := figure.add_subplot(grid[k], sharey=axes[0] if axes else None))
        for method, look in looks.items():
            _time_curve(ax, own.having(method=method), race, look, panels.is_ordered(race))
        ax.set(title=panels.title(race, level, "\n"), yscale="log")
        ax.tick_params(labelleft=not k)
        panels.mark_levels(ax, race, own, across, words)
    panels.mark_decades(axes[0])
    axes[0].set_ylabel(f"time (s) to {race.measure} {power_of_ten(race.tol)}")
    if any(line.get_marker() == _BOUND for ax in axes for line in ax.lines):
        look = {"marker": _BOUND, "color": "0.3", "markersize": 9, "linestyle": "none"}
        axes[0].plot([], [], label="not reached", gid="named", **look)
    return axes


def _time_curve(ax: Axes, rows: Rows, race: Race, look: dict[str, Any], is_ordered: bool) -> None:
    """A bar spans the draws. A mean that is only a lower bound is an arrow, off the line."""
    points = []
    for level, own in sorted(groups(rows, panels.X), key=lambda x: x[0][panels.X]):
        seconds, is_bound = tables.costs(own, "seconds", race.tol)
        points.append((level[panels.X], Mean.over(seconds, own), is_bound.any()))
        if is_bound.any():
            ax.plot(*points[-1][:2], marker=_BOUND, markersize=9, color=look["color"])
        elif len(seconds):
            ax.vlines(
                level[panels.X], seconds.min(), seconds.max(), color=look["color"], linewidth=0.8
            )
    x, means = [x for x, _, _ in points], [mean for _, mean, _ in points]
    (line,) = ax.plot(
        x, [np.nan if is_bound else mean for _, mean, is_bound in points], gid="named", **look
    )
    line.set_linestyle(look["linestyle"] if is_ordered else "none")
    style.remarks(ax, x, means, [mean.remark for mean in means], look["color"])


def _by_method(
    run: Run[Race],
    figure: Figure,
    place: Any,
    race: Race,
    settings: list[Any],
    looks: dict[str, Any],
) -> None:
    """A column of two panels for each setting."""
    grid, tol, measure = place.subgridspec(2, len(settings)), race.tol, race.measure
    for row, x in enumerate(plot.AXES):
        axes = [figure.add_subplot(grid[row, k]) for k in range(len(settings))]
        for ax, (labels, rows) in zip(axes, settings, strict=True):
            for method, look in looks.items():
                curves = run.arrays("race", rows.having(method=method), "curve")
                plot.draw_curves(ax, curves, x, measure, tol, look)
            plot.finish(ax, x, MEASURES[measure] if ax is axes[0] else "", tol)
            ax.set_title(panels.title(race, labels, "\n", is_short=True) if row == 0 else "")
            ax.tick_params(labelleft=ax is axes[0])
        for ax in axes:
            ax.set_ylim(top=max(other.get_ylim()[1] for other in axes))


def _by_setting(
    run: Run[Race], figure: Figure, place: Any, race: Race, settings: list[Any], method: str
) -> None:
    """For a single method: one pair of panels, with a shade for each setting."""
    grid, tol, measure = place.subgridspec(1, 2), race.tol, race.measure
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.85, len(settings)))
    for k, x in enumerate(plot.AXES):
        ax = figure.add_subplot(grid[k])
        for (labels, rows), shade in zip(settings, shades, strict=True):
            label = panels.title(race, labels, is_short=True)
            look = {"color": shade, "marker": "o", "label": label}
            curves = run.arrays("race", rows.having(method=method), "curve")
            plot.draw_curves(ax, curves, x, measure, tol, look)
        plot.finish(ax, x, MEASURES[measure], tol)
    named = [line for line in ax.lines if line.get_gid() == "named"]
    names = [str(line.get_label()) for line in named]
    ax.legend(named, names, loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small")
