"""Reading a run's paths along the penalty, and drawing a method's mean curve."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

from proxcov import style
from proxcov.compare.curves import CURVES, Curve, Totals
from proxcov.experiment.cases import Row
from proxcov.experiment.rows import Rows, Run
from proxcov.result import Array

_ROOT_TICKS = (0, 0.04, 0.2, 0.5, 1)
_LEAST_EMS, _ROOMY_EMS = 9, 12  # of a panel's width. Only a roomy one has all its labels.
_MOST_EMS = 15  # of its height
_LEAST_RATE = 0.002  # of false positives. Below it, every ROC curve falls to zero.


class Followed(NamedTuple):
    """A row with an estimate, and its path. That is empty where no path was followed."""

    row: Row
    path: Array
    totals: Totals

    @property
    def tuned_counts(self) -> tuple[int, int]:
        """The true and the false edges of the row's own estimate."""
        rates = self.row["edge_tpr"], self.row["edge_fpr"]
        found, false = np.nan_to_num(np.multiply(rates, self.totals))
        return round(found), round(false)


def followed(run: Run, study: str, rows: Rows) -> list[Followed]:
    rows = rows[rows.values_of("truth_edges").notna()]
    stored = run.arrays_by_row(study, rows, "curve")
    return [
        Followed(row, stored.get(index, np.empty((0, 3))).astype(float), Totals.of(row))
        for index, row in zip(rows.index, rows.records(), strict=True)
    ]


def one_method(ax: Axes, curve: Curve, draws: Sequence[Followed], look: dict[str, Any]) -> None:
    """The mean curve, and the mean point of the tuned estimates."""
    draws = [x for x in draws if all(x.totals)]
    if paths := [(x.path, x.totals) for x in draws if len(x.path)]:
        x = min(curve.end(*each) for each in paths) * np.linspace(0, 1, 400) ** 2
        mean = np.mean([curve.heights(*each, x) for each in paths], axis=0)
        ax.plot(x, mean, **look)[0].set_marker("")
    if places := [curve.place(*each.tuned_counts, each.totals) for each in draws]:
        (point,) = ax.plot(
            *np.mean(places, axis=0), gid=style.NAMED, clip_on=False, zorder=3, **look
        )
        point.set(markersize=6.5, markeredgecolor="white", markeredgewidth=0.5, fillstyle="full")
        point.set_linestyle(look["linestyle"] if paths else "none")


def panels(count: int, across: int) -> tuple[Figure, list[Axes]]:
    """With `across` in a row if each then is wide enough. One that stands alone is flat."""
    figure, axes = style.panels(
        count, across if across <= 4 else 3, 0.8, _ROOMY_EMS if count <= 4 else _LEAST_EMS
    )
    rows, columns, *_ = cast(SubplotSpec, axes[0].get_subplotspec()).get_geometry()
    side = min(0.8 * figure.get_figwidth() / columns, _MOST_EMS * style.em_inches())
    figure.set_figheight(min(rows * side + 7 * style.em_inches(), style.TALLEST))
    return figure, axes


def frame(figure: Figure, curve: Curve) -> None:
    """The axes of all panels, which share their labels. They show only the heights that matter."""
    axes = [ax for ax in figure.axes if ax.axison]
    figure.supylabel(curve.y_label, size="medium")
    for ax in axes:
        ax.set(
            xlabel=curve.x_label,
            xticks=(0, 0.25, 0.5, 0.75, 1),
            xlim=(-0.02, 1.02),
            ylim=(-0.02, 1.03),
        )
        if curve is CURVES["roc"]:
            _as_roc(ax, min(map(_lowest, axes)))
    if len(axes) < len(figure.axes):
        return
    columns = cast(SubplotSpec, axes[0].get_subplotspec()).get_geometry()[1]
    for k, ax in enumerate(axes):
        if figure.get_figwidth() < columns * _ROOMY_EMS * style.em_inches():
            ax.title.set_fontsize("small")
            for line in ax.lines:
                line.set_markersize(0.6 * line.get_markersize())
            ax.set_xticks(ticks := ax.get_xticks()[::2], [f"{x:g}" for x in ticks])
            ax.set_xlabel(ax.get_xlabel() if k % columns == columns // 2 else "")
        ax.label_outer()


def _lowest(ax: Axes) -> float:
    """Of the tuned points, and of the curves once they have left the edge."""
    lowest = 1.0
    for line in ax.lines:
        x, y = np.transpose(line.get_xydata())
        lowest = y[(x >= _LEAST_RATE) | bool(line.get_marker())].min(initial=lowest)
    return lowest


def _as_roc(ax: Axes, lowest: float) -> None:
    # A sparse graph has few edges among its pairs, so the rates that matter are small.
    ax.set_xscale(
        "function", functions=(lambda x: np.sign(x) * np.abs(x) ** 0.5, lambda x: np.sign(x) * x**2)
    )
    ax.set_xticks(_ROOT_TICKS, [f"{x:g}" for x in _ROOT_TICKS])
    room = max(1 - lowest, 0.1)
    ax.set(xlim=(-0.0005, 1), ylim=(1 - 1.05 * room, 1 + 0.05 * room))
    ax.set_xlabel(f"{ax.get_xlabel()}\n(square-root scale)")
