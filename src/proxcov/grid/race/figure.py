"""A race's figure: convergence curves and, over a swept key, the time to the tolerance."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

from proxcov import style
from proxcov.compare import scales
from proxcov.compare.race import plot
from proxcov.compare.race.plot import Curves
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Mean
from proxcov.grid import panels
from proxcov.grid.race import tables
from proxcov.grid.race.spec import Race
from proxcov.grid.summary import tidy
from proxcov.phrases import power_of_ten
from proxcov.style import Line

SCALING = "scaling"
_PANEL_EMS = 11  # the least width of a setting's panel
_ROW_EMS = 14.5
_MOST_LINES = 8  # of one method's settings in one panel
_BOUND = r"$\uparrow$"  # the marker of a lower bound


def draw(run: Run[Race]) -> Figure:
    race = run.spec
    curves = Curves(run, "race", race.tol, race.measure)
    if not race.keys:
        return plot.side_by_side(curves)
    kinds, rows = panels.chosen(run, tidy(run), [SCALING, *plot.PANELS], race.keys)
    costs = [x for x in kinds if x != SCALING]
    settings, looks = groups(rows, *race.keys), curves.looks(rows, costs)
    is_single = len(looks) == 1 and len(settings) > 1
    count = (SCALING in kinds) + (bool(costs) if is_single else len(costs))
    width, em = matplotlib.rcParams["figure.figsize"][0], style.em_inches()
    figure = Figure(figsize=(width, (count * _ROW_EMS + 3) * em))
    grid = figure.add_gridspec(count, 1)
    places = [grid[k] for k in range(count)]
    columns = max(1, int(width / em / _PANEL_EMS))
    if SCALING in kinds:
        _scaling(run, figure, places.pop(0), rows, looks, columns)
    if is_single and costs:
        _by_setting(curves, figure, places[0], costs, _spread(settings, _MOST_LINES))
    elif costs:
        _by_method(
            curves, figure, dict(zip(costs, places, strict=True)), _spread(settings, columns), looks
        )
    style.legend(figure, figure.axes if is_single else figure.axes[::-1], 6)
    return figure


def _spread(items: list[Any], most: int) -> list[Any]:
    """As many as there is room for, from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[k] for k in np.unique(places)]


def _row(figure: Figure, place: SubplotSpec, count: int) -> list[Axes]:
    grid = place.subgridspec(1, count)
    return [figure.add_subplot(grid[k]) for k in range(count)]


def _scaling(
    run: Run[Race],
    figure: Figure,
    place: SubplotSpec,
    rows: Rows,
    looks: dict[str, Line],
    most: int,
) -> None:
    """The mean time to the tolerance against the first key, with a panel for each second value."""
    race, (rows, words) = run.spec, panels.placed(run, rows)
    parts = _spread(groups(rows, *race.keys[len(panels.across(race)) :]), most)
    axes = _row(figure, place, len(parts))
    for ax, (level, own) in zip(axes, parts, strict=True):
        ax.sharey(axes[0])
        for shift, (method, look) in zip(
            style.side_by_side(len(looks)), looks.items(), strict=True
        ):
            _time_curve(ax, own.having(method=method), race, look, shift)
        ax.set_title(panels.title(run, level))
        ax.tick_params(labelleft=ax is axes[0])
        panels.mark_levels(run, ax, own, words)
    if scales.is_log(run, axes[0].yaxis, plot.TIME, usual=True):
        scales.make_logarithmic(axes[0].yaxis)
    label = run.label_of(plot.TIME, "time (s)")
    axes[0].set_ylabel(for_plot(f"{label} to {race.measure} {power_of_ten(race.tol)}"))
    if race.draws > 1:
        style.explain_spread(axes[0], "range of the draws", has_bars=True)
    if any(line.get_marker() == _BOUND for ax in axes for line in ax.lines):
        style.explain(axes[0], "not reached", marker=_BOUND, markersize=9)


def _time_curve(ax: Axes, rows: Rows, race: Race, look: Line, shift: float) -> None:
    """A bar spans the draws. A mean that is only a lower bound is an arrow, off the line."""
    x, means, on_line, is_ordered = [], [], [], panels.is_ordered(race)
    for level, own in sorted(groups(rows, panels.X), key=lambda x: x[0][panels.X]):
        seconds, is_bound = tables.costs(own, "seconds", race.tol)
        x.append(level[panels.X] + (0 if is_ordered else shift))
        means.append(Mean.over(seconds, own))
        on_line.append(np.nan if is_bound.any() else means[-1])
        if is_bound.any():
            ax.plot(x[-1], means[-1], marker=_BOUND, markersize=9, color=look["color"])
        elif len(seconds):
            style.spread(ax, x[-1], seconds.min(), seconds.max(), look["color"], has_bars=True)
    style.points(ax, x, on_line, look, is_ordered)
    style.remarks(ax, x, means, [mean.remark for mean in means], look["color"])


def _by_method(
    curves: Curves[Race],
    figure: Figure,
    places: dict[str, SubplotSpec],
    settings: list[Any],
    looks: dict[str, Line],
) -> None:
    """For each cost, a row with a panel for each setting."""
    for row, (cost, place) in enumerate(places.items()):
        axes = _row(figure, place, len(settings))
        for ax, (labels, rows) in zip(axes, settings, strict=True):
            curves.draw(ax, cost, [(rows.having(method=x), look) for x, look in looks.items()])
            ax.set_title("" if row else panels.title(curves.run, labels, "\n"))
        plot.share_heights(axes, curves.label(settings[0][1]))


def _by_setting(
    curves: Curves[Race], figure: Figure, place: SubplotSpec, costs: list[str], settings: list[Any]
) -> None:
    """For a single method: a panel for each cost, with a curve for each setting."""
    run, shades = curves.run, matplotlib.colormaps["viridis"](np.linspace(0, 0.85, len(settings)))
    lines = [
        (
            rows.where_in("method", run.shown(rows, ())),
            look | {"color": shade, "label": panels.title(run, labels)},
        )
        for (labels, rows), look, shade in zip(
            settings, style.lines(range(len(settings))), shades, strict=True
        )
    ]
    axes = _row(figure, place, len(costs))
    for ax, cost in zip(axes, costs, strict=True):
        curves.draw(ax, cost, lines)
    plot.share_heights(axes, curves.label(lines[0][0]))
