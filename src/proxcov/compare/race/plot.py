"""Convergence curves, against iterations and against seconds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from proxcov import style
from proxcov.compare import scales
from proxcov.compare.race import summing
from proxcov.compare.race.course import MEASURES, PAPERS_TOL
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Rows, Run, SomeSpec
from proxcov.problems import conic
from proxcov.result import Array
from proxcov.style import Line

ITERATIONS, TIME = PANELS = ("iterations", "time")
_LABELS = {ITERATIONS: "iterations", TIME: "time (s)"}
_COLUMNS = {ITERATIONS: "iteration", TIME: "seconds"}
_OTHER_STEPS = ("auto", *conic.NAMES)  # one of their steps is a whole solve of a smaller problem
_ABOVE = 1e3  # a curve that diverges leaves the panel here
_FEW = 10  # a curve with no more points than these has a marker on each
_MARKER_GAP = 0.3  # as a share of the panel's diagonal


@dataclass(frozen=True)
class Curves(Generic[SomeSpec]):
    """The stored curves of a study, with what they measure and where they end."""

    run: Run[SomeSpec]
    study: str
    tol: float
    measure: str = "error"

    def draw(self, ax: Axes, panel: str, lines: Sequence[tuple[Rows, Line]]) -> None:
        """A curve for each of these rows' draws. Markers take turns, so that no curve hides one."""
        for k, (rows, look) in enumerate(lines):
            if not (curves := self._stored(rows)):
                continue
            if self.has_steps(rows):
                points = summing.median_curve(curves, _COLUMNS[panel], self.measure, self.tol)
                turn = _MARKER_GAP * (k + 0.5) / len(lines), _MARKER_GAP
                own: Line = {"markevery": turn if points.shape[1] > _FEW else 1}
                ax.plot(*points[:, -1:], **look)
            elif panel == TIME:
                points = summing.median_runs(curves, self.measure, self.tol)
                own = {"markersize": 6} | ({"linestyle": "none"} if points.shape[1] == 1 else {})
            else:
                continue
            ax.plot(*points, gid=style.NAMED, **look | own)
        self._frame(ax, panel)

    def has_steps(self, rows: Rows) -> bool:
        """Whether a method's iterations can be compared with the others'."""
        is_other = len(rows.where_in("method", _OTHER_STEPS)) > 0
        return not is_other and all(map(summing.is_stepwise, self._stored(rows)))

    def looks(self, rows: Rows, panels: Sequence[str]) -> dict[str, Line]:
        """By method. The legend says which ones the panel of iterations lacks."""
        looks = self.run.looks(self.run.shown(rows, hidden=()))
        for method, look in looks.items():
            if {*PANELS} <= {*panels} and not self.has_steps(rows.having(method=method)):
                look["label"] += ", time only"
        return looks

    def label(self, rows: Rows) -> str:
        """For the y axis."""
        draws = rows.values_of("draw").nunique()
        label = for_plot(self.run.label_of(self.measure, MEASURES[self.measure]))
        return f"{label}\n(median of {draws} draws)" if draws > 1 else label

    def _stored(self, rows: Rows) -> list[Array]:
        return [curve for curve in self.run.arrays(self.study, rows, "curve") if len(curve)]

    def _frame(self, ax: Axes, panel: str) -> None:
        if not any(np.isfinite(line.get_xydata()).all(axis=1).any() for line in ax.lines):
            ax.set_xlim(1, 10)
        ax.set_xlabel(for_plot(self.run.label_of(panel, _LABELS[panel])))
        if scales.is_log(self.run, ax.yaxis, self.measure, usual=True):
            ax.set_yscale("log")
            top = max((np.nanmax(line.get_ydata(), initial=0) for line in ax.lines), default=0)
            ax.set_ylim(self.tol / 2, np.clip(2 * top, 20 * self.tol, _ABOVE))
            ax.yaxis.set_minor_locator(NullLocator())
        if scales.is_log(self.run, ax.xaxis, panel, usual=True):
            _mark_decades(ax)


def _mark_decades(ax: Axes) -> None:
    ax.set_xscale("log")
    low, high = ax.get_xlim()
    if np.floor(np.log10(high)) <= np.ceil(np.log10(low)):  # the axis has fewer than two labels
        ax.set_xlim(
            min(low, 10 ** np.floor(np.log10(low * 1.3)) / 1.2),
            max(high, 1.2 * 10 ** np.ceil(np.log10(high / 1.3))),
        )
    inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    ax.xaxis.set_major_locator(LogLocator(numticks=max(3, int(inches / (2.2 * style.em_inches())))))
    ax.xaxis.set_minor_locator(NullLocator())


def share_heights(axes: Sequence[Axes], label: str) -> None:
    """For a row of panels."""
    top = max(ax.get_ylim()[1] for ax in axes)
    for ax in axes:
        ax.set_ylim(top=top)
        ax.tick_params(labelleft=ax is axes[0])
    axes[0].set_ylabel(label)


def of_paper(run: Run, study: str) -> Figure:
    """For a study whose case is `Course.as_in_paper`."""
    return side_by_side(Curves(run, study, PAPERS_TOL))


def side_by_side(curves: Curves) -> Figure:
    """For a study with one setting."""
    rows, (panels,) = curves.run.rows(curves.study), curves.run.panels_among(PANELS)
    figure, axes = style.panels(len(panels), len(panels), 0.62, ems=0)
    figure.set_figheight(max(figure.get_figheight(), 17 * style.em_inches()))
    looks = curves.looks(rows, panels)
    for ax, panel in zip(axes, panels, strict=True):
        if rows.empty:
            style.blank(ax, "not run")
        else:
            curves.draw(ax, panel, [(rows.having(method=x), look) for x, look in looks.items()])
    share_heights(axes, curves.label(rows))
    style.legend(figure, axes[::-1] if panels[-1] == TIME else axes, 6)
    return figure
