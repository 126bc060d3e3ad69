"""A sweep's figures: its scores against the first key, and its ROC or precision-recall curves."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare import curve_plot
from proxcov.compare.curves import CURVES
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Mean
from proxcov.experiment.verdicts import margin
from proxcov.grid import panels
from proxcov.grid.summary import tidy
from proxcov.grid.sweep.spec import Sweep
from proxcov.grid.sweep.tables import shown_scores

_TALLEST = 8.0  # inches
_DWARFING = 5.0  # the ratio between two methods that calls for a log axis
_ASPECTS = {1: 0.6, 2: 0.65, 3: 0.85}  # of a panel, by the number of columns
_COUNTS = ["penalty", "true_edges", "false_edges"]


def scores(run: Run[Sweep]) -> Figure:
    sweep, rows, labels = run.spec, tidy(run), shown_scores(run)
    if not (run.scores or sweep.scores):  # leave out those that nobody chose, if flat
        main = next(iter(labels))
        labels = {k: x for k, x in labels.items() if k == main or rows.values_of(k).nunique() > 1}
    return _against_levels(run, sweep, rows, labels)


def _against_levels(
    run: Run[Sweep], sweep: Sweep, everything: Rows, labels: dict[str, str]
) -> Figure:
    """A panel for each of these columns, and for each value of a second key that is not zipped."""
    everything, across, words = panels.placed(everything, sweep)
    levels = groups(everything, *sweep.keys[len(across) :])
    drawn, figure, axes = _panels(list(labels), len(levels))
    looks = panels.looks(run, everything)
    for column, score in enumerate(drawn):
        own = axes[column :: len(drawn)]
        is_log = any(_is_dwarfed(rows.where_in("method", looks), score) for _, rows in levels)
        for ax, (level, rows) in zip(own, levels, strict=True):
            ax.set_ylabel(_wrapped(for_plot(labels[score]), ax))
            ax.set(title=panels.title(sweep, level), yscale="log" if is_log else "linear")
            if ax is not own[0]:
                ax.sharey(own[0])
            for k, (method, look) in enumerate(looks.items()):
                shift = 0.5 * ((k + 0.5) / len(looks) - 0.5)
                is_apart = not panels.is_ordered(sweep)
                own_rows = rows.having(method=method)
                _curve(ax, own_rows, sweep, score, look, shift if is_apart else None)
            if is_log:
                panels.mark_decades(ax)
            panels.mark_levels(ax, sweep, rows, across, words)
    style.legend(figure, axes, 5)
    return figure


def _wrapped(label: str, ax: Axes) -> str:
    """In lines no longer than the panel is high, so that the labels of two panels never meet."""
    em, grid = style.em_inches(), ax.get_gridspec()
    inches = (ax.figure.bbox.height / ax.figure.dpi - 2 * em) / (grid.nrows if grid else 1) - 4 * em
    return fill(label, max(12, int(inches / (0.55 * em))), break_long_words=False)


def _panels(scores: list[str], levels: int) -> tuple[list[str], Figure, list[Axes]]:
    """As many of the scores as fit on a page, the main one first."""
    for count in range(len(scores), 0, -1):
        if levels > 1 and count > 1:
            columns = count
        else:
            columns = 2 if count * levels == 4 else min(count * levels, 3)
        figure, axes = style.panels(count * levels, columns, _ASPECTS.get(columns, 1.05), ems=13)
        is_aligned = levels == 1 or axes[0].get_subplotspec().get_geometry()[1] == count  # type: ignore[union-attr]
        if figure.get_figheight() <= _TALLEST and is_aligned:
            break
    figure.set_figheight(min(figure.get_figheight(), _TALLEST))
    return scores[:count], figure, axes


def _is_dwarfed(rows: Rows, score: str) -> bool:
    """Whether, at some level, one method's mean is so far above another's as to need a log axis."""
    means = rows.values_of(score).groupby([rows[panels.X], rows["method"]]).mean().dropna()
    by_value = means.groupby(level=0)
    return bool((means > 0).all() and (by_value.max() / by_value.min()).max() > _DWARFING)


def _curve(
    ax: Axes, rows: Rows, sweep: Sweep, score: str, look: dict[str, Any], shift: float | None
) -> None:
    """A line in a band, or with a `shift` single points with bars."""
    levels = sorted(
        ((float(x[panels.X]), own) for x, own in groups(rows, panels.X)), key=lambda x: x[0]
    )
    x = np.array([place + (shift or 0) for place, _ in levels])
    means = [Mean.of(own, score) for _, own in levels]
    low, high = np.reshape([_interval(own, score, sweep.new_draws) for _, own in levels], (-1, 2)).T
    if shift is None:
        ax.plot(x, means, gid="named", **look)
        ax.fill_between(x, low, high, color=look["color"], alpha=0.2, linewidth=0)
    else:
        ax.plot(x, means, gid="named", **look)[0].set_linestyle("none")
        ax.vlines(x, low, high, color=look["color"], linewidth=1)
    style.remarks(ax, x, means, [mean.remark for mean in means], look["color"])


def _interval(rows: Rows, score: str, new_draws: float) -> tuple[float, float]:
    """It is cut at the range of the draws, so that a rate's never goes below 0 or above 1."""
    values = rows.by_draw(score)
    mean, reach = values.mean(), margin(values, new_draws)
    return np.maximum(mean - reach, values.min()), np.minimum(mean + reach, values.max())


def curve_points(run: Run[Sweep]) -> pd.DataFrame:
    """The rows of curves.csv: each path's points, and then the tuned one."""
    sweep, rows, lines = run.spec, tidy(run), []
    for each in curve_plot.followed(run, sweep.study, rows):
        row, path, totals = each
        labels = {key: row[key] for key in (*sweep.keys, "draw", "method")}
        tuned = row.get("mu1", row.get("lambda")), *each.tuned_counts
        for k, (penalty, found, false) in enumerate([*path, tuned]):
            penalty = float(f"{penalty:.6g}")
            counts = dict(zip(_COUNTS, (penalty, int(found), int(false)), strict=True))
            rates = {
                "edge_tpr": _ratio(found, totals.edges),
                "edge_fpr": _ratio(false, totals.others),
                "precision": _ratio(found, found + false),
            }
            lines.append(labels | counts | rates | {"is_tuned": k == len(path)})
    columns = [*sweep.keys, "draw", "method", *_COUNTS, "edge_tpr", "edge_fpr", "precision"]
    return pd.DataFrame(lines, columns=[*columns, "is_tuned"])


def curves(run: Run[Sweep]) -> Figure:
    sweep, everything = run.spec, tidy(run)
    curve, settings = CURVES[sweep.curve or ""], groups(everything, *sweep.keys)
    is_grid = len(sweep.keys) == 2 and not sweep.zip
    across = len(sweep.over[sweep.keys[-1]]) if is_grid else len(settings)
    figure, axes = style.panels(len(settings), across if across <= 4 else 3, 0.95, ems=12)
    looks = panels.looks(run, everything)
    for ax, (labels, rows) in zip(axes, settings, strict=True):
        ax.set_title(panels.title(sweep, labels, "\n"))
        for method, look in looks.items():
            draws = curve_plot.followed(run, sweep.study, rows.having(method=method))
            curve_plot.one_method(ax, curve, draws, look)
        if not ax.lines:
            style.blank(ax, "no curve")
        curve_plot.frame(ax, curve)
    style.legend(figure, axes, 5)
    return figure


def _ratio(count: float, total: float) -> float:
    return count / total if total else np.nan
