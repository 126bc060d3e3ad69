"""A sweep's figures: its scores against the first key, and its ROC or precision-recall curves."""

from textwrap import fill
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

from proxcov import style
from proxcov.compare import curve_plot, scales
from proxcov.compare.curves import CURVES
from proxcov.compare.scores import SHARES
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Mean
from proxcov.experiment.verdicts import margin
from proxcov.grid import panels
from proxcov.grid.summary import tidy
from proxcov.grid.sweep.spec import Sweep
from proxcov.grid.sweep.tables import heading_of, shown_scores

_DWARFING = 5.0  # the ratio between two methods that calls for a log axis
_ASPECTS = {1: 0.6, 2: 0.65, 3: 0.85}  # of a panel, by the number of columns
_PANEL_EMS = {False: 13, True: 8}  # a panel's least width, by whether a row shares its labels
_LEAST_ROW_EMS = 11
_COUNTS = ["penalty", "true_edges", "false_edges"]


def scores(run: Run[Sweep]) -> Figure:
    """A panel for each score, and for each value of a second key that is not zipped."""
    sweep, names = run.spec, list(shown_scores(run))
    others = sweep.keys[len(panels.across(sweep)) :]
    _, everything = panels.chosen(run, tidy(run), list(sweep.all_scores), others)
    if asked := [x for x in run.panels if x in sweep.all_scores]:
        names = asked
    elif not (run.scores or sweep.scores):  # leave out those that nobody chose, if flat
        names = [x for x in names if x == names[0] or everything.values_of(x).nunique() > 1]
    looks = run.looks(run.shown(everything, hidden=()))
    everything, words = panels.placed(run, everything.where_in("method", looks))
    levels = groups(everything, *others)
    figure, by_score = _panels(names, len(levels), must_have_all=bool(asked or run.scores))
    for score, axes in by_score.items():
        for ax, (level, rows) in zip(axes, levels, strict=True):
            ax.set_title(panels.title(run, level))
            ax.sharey(axes[0])
            for shift, (method, look) in zip(
                style.side_by_side(len(looks)), looks.items(), strict=True
            ):
                _curve(ax, rows.having(method=method), sweep, score, look, shift)
            panels.mark_levels(run, ax, rows, words)
            ax.set_ylabel(for_plot(_label(run, score, ax)))
        means = [_means(rows, score) for _, rows in levels]
        usual = not _is_share(sweep, everything, score) and any(map(_is_dwarfed, means))
        if scales.is_log(run, axes[0].yaxis, score, usual, pd.concat(means)):
            scales.make_logarithmic(axes[0].yaxis)
    _label_once(list(by_score.values()))
    if sweep.draws > 1:
        style.explain_spread(figure.axes[0], "95 % interval", not panels.is_ordered(sweep))
    style.legend(figure, figure.axes, 6)
    return figure


def _label_once(by_score: list[list[Axes]]) -> None:
    """Where a score's panels fill rows of their own, they share their labels."""
    if len(by_score[0]) == 1:
        return
    for axes in by_score:
        for ax in axes:
            place = cast(SubplotSpec, ax.get_subplotspec())
            if not place.is_first_col():
                ax.set_ylabel("")
                ax.tick_params(labelleft=False)
            if place.get_geometry()[1] == len(axes):
                ax.set_title(ax.get_title() if place.is_first_row() else "")
            if not place.is_last_row() and len(axes) % place.get_geometry()[1] == 0:
                ax.set_xlabel("")


def _label(run: Run[Sweep], score: str, ax: Axes) -> str:
    """No longer than the panel is high, so that the labels of two panels never meet."""
    em, grid = style.em_inches(), ax.get_gridspec()
    inches = (ax.figure.bbox.height / ax.figure.dpi - 3 * em) / (grid.nrows if grid else 1) - 3 * em
    room, label = (
        max(12, int(inches / (0.55 * em))),
        run.label_of(score, run.spec.all_scores[score]),
    )
    return (
        label if len(label) <= room else fill(heading_of(run, score), room, break_long_words=False)
    )


def _panels(
    scores: list[str], levels: int, must_have_all: bool
) -> tuple[Figure, dict[str, list[Axes]]]:
    """By score, a panel for each level. By default, as many scores as fit on a page."""
    for count in range(len(scores), 0, -1):
        if levels == 1:
            columns = 2 if count == 4 else min(count, 3)
        else:
            columns = levels if levels <= 4 or count > 1 else 3
        figure, axes = style.panels(
            count * levels, columns, _ASPECTS.get(columns, 1), _PANEL_EMS[levels > 1]
        )
        rows = cast(SubplotSpec, axes[0].get_subplotspec()).get_geometry()[0]
        least = (_LEAST_ROW_EMS * rows + 4) * style.em_inches()
        if least <= style.TALLEST or must_have_all:
            break
    figure.set_figheight(min(max(figure.get_figheight(), least), style.TALLEST))
    return figure, {x: axes[k * levels : (k + 1) * levels] for k, x in enumerate(scores[:count])}


def _means(rows: Rows, score: str) -> pd.Series:
    return rows.values_of(score).groupby([rows[panels.X], rows["method"]]).mean().dropna()


def _is_share(sweep: Sweep, rows: Rows, score: str) -> bool:
    """A user's own score is taken for one if it never exceeds 1."""
    return score in SHARES or (score in sweep.scorers and rows.values_of(score).max() <= 1)


def _is_dwarfed(means: pd.Series) -> bool:
    """Whether, at some level, one method's mean is so far above another's as to need a log axis."""
    by_value = means.groupby(level=0)
    return bool((means > 0).all() and (by_value.max() / by_value.min()).max() > _DWARFING)


def _curve(
    ax: Axes, rows: Rows, sweep: Sweep, score: str, look: dict[str, Any], shift: float
) -> None:
    """A line in a band. Where a line would mean nothing, points with bars, moved by `shift`."""
    levels = sorted(
        ((float(x[panels.X]), own) for x, own in groups(rows, panels.X)), key=lambda x: x[0]
    )
    has_bars = not panels.is_ordered(sweep)
    x = np.array([place for place, _ in levels]) + (shift if has_bars else 0)
    means = [Mean.of(own, score) for _, own in levels]
    reach = np.array([margin(own.by_draw(score), sweep.new_draws) for _, own in levels])
    style.points(ax, x, means, look, is_joined=not has_bars)
    style.spread(ax, x, means - reach, means + reach, look["color"], has_bars)
    style.remarks(ax, x, means, [mean.remark for mean in means], look["color"])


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
    sweep = run.spec
    _, everything = panels.chosen(run, tidy(run), [], sweep.keys)
    curve, settings = CURVES[sweep.curve or ""], groups(everything, *sweep.keys)
    is_grid = len(sweep.keys) == 2 and not sweep.zip
    across = everything[sweep.keys[-1]].nunique() if is_grid else len(settings)
    figure, axes = curve_plot.panels(len(settings), across)
    looks = run.looks(run.shown(everything, hidden=()))
    for ax, (labels, rows) in zip(axes, settings, strict=True):
        ax.set_title(panels.title(run, labels))
        for method, look in looks.items():
            draws = curve_plot.followed(run, sweep.study, rows.having(method=method))
            curve_plot.one_method(ax, curve, draws, look)
        if not ax.lines:
            style.blank(ax, "no curve")
    curve_plot.frame(figure, curve)
    style.explain(axes[0], "tuned penalty", marker="o")
    style.legend(figure, axes, 6)
    return figure


def _ratio(count: float, total: float) -> float:
    return count / total if total else np.nan
