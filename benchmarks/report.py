"""A problem's table and its figure of accuracy against time."""

import re
from math import inf, nan
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.cases import Case
from benchmarks.measure import ACCURACY
from proxcov import files, style
from proxcov.compare.race.running import TIME_LIMIT, Checkpoint, Convergence
from proxcov.experiment.table import Line, Table
from proxcov.papers import registry
from proxcov.report import tables
from proxcov.report.tables.arranging import arrange
from proxcov.report.tables.plain import as_markdown

NOTE = (
    "One BLAS thread; the fastest of repeated runs. The ratio is the solver's time over the fast "
    "solver's, both to a residual of 1e-6. Where a solver's own accuracy ends earlier, both are "
    "timed to that residual; where the time limit stopped it, the ratio is a lower bound."
)
_FEW_POINTS = 5


def line(case: Case, solver: str, curve: Convergence, ours: Convergence) -> Line:
    mine = ours.first_at(ACCURACY) or Checkpoint(inf, inf, inf, inf, inf)
    theirs, outcome = curve.first_at(ACCURACY), "certified"
    best = min((sample.error for sample in curve.samples), default=inf)
    if theirs is None and curve.stopped_by == TIME_LIMIT:
        theirs, outcome = Checkpoint(nan, curve.seconds, best, best, nan), "time limit"
    elif theirs is None and best < inf:
        theirs, outcome = curve.first_at(2 * best), "less accurate"
        mine = ours.first_at(2 * best) or mine
    row: Line = {"case": case.name, "solver": _name_of(solver)}
    if theirs is None:
        return row | {"outcome": f"failed: {curve.warning or 'not positive definite'}"}
    ratio, target = theirs.seconds / mine.seconds, case.targets.get(solver)
    return row | {
        "outcome": "yardstick" if solver == "eigh" else outcome,
        "seconds": theirs.seconds,
        "residual": None if solver == "eigh" else theirs.error,
        "objective over ours": theirs.gap - mine.gap,
        "ratio": ratio,
        "target": target,
        "met": None if target is None else "yes" if ratio >= target else "NO",
    }


def write_table(name: str, lines: list[Line], note: str, folder: Path) -> None:
    table = Table(f"Benchmark: {name}", ["case", "solver"], note, lines)
    files.write_text(folder / f"{name}.csv", tables.as_csv(table, "benchmark"))
    files.write_text(folder / f"{name}.md", as_markdown(arrange(tables.as_sheet(table))))


def draw(name: str, measured: dict[str, dict[str, Any]], folder: Path) -> None:
    """A panel for each case, from its solvers' curves."""
    order = list(dict.fromkeys(solver for curves in measured.values() for solver in curves))
    with style.applied(10, 9), files.atomic(folder / f"{name}.png") as temporary:
        figure, axes = style.panels(len(measured), 3, 0.85)
        looks = dict(zip(order, style.lines(range(len(order))), strict=True))
        for ax, (case, curves) in zip(axes, measured.items(), strict=True):
            for solver, curve in curves.items():
                _, seconds, residuals, _ = np.reshape(curve, (-1, 4)).astype(float).T
                # A spacing along the curve would leave a single point without its marker.
                spacing = 0.2 if len(seconds) > _FEW_POINTS else 1
                look = looks[solver] | {"label": _name_of(solver), "markevery": spacing}
                style.points(ax, seconds, np.maximum(residuals, ACCURACY / 30), look)
            ax.axhline(ACCURACY, color="0.6", linewidth=0.6, zorder=1)
            ax.set(xscale="log", yscale="log", xlabel="time (s)", ylabel="residual")
            ax.xaxis.set_minor_formatter("")
            ax.set_title(re.sub(", (?=n = |alpha = )", "\n", case, count=1))
        style.legend(figure, axes, 4)
        style.save(figure, temporary, "png")


def _name_of(solver: str) -> str:
    names = (paper.method_name(solver) for paper in registry.papers())
    return next((name for name in names if name != solver), solver)
