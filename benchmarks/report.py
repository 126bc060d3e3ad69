"""A problem's table and its figure of accuracy against time."""

from math import inf, isnan
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.cases import Case
from benchmarks.measure import ACCURACY, Curve, Sample
from proxcov import files, style
from proxcov.experiment.rows import method_name
from proxcov.experiment.table import Line, Table
from proxcov.report.tables import formats
from proxcov.report.tables.grid import arrange
from proxcov.report.tables.markdown import as_markdown

NOTE = (
    "One BLAS thread; the fastest of repeated runs. The ratio is the solver's time over the fast "
    "solver's, both to a residual of 1e-6. Where a solver's own accuracy ends earlier, both are "
    "timed to that residual; where the time limit stopped it, the ratio is a lower bound."
)


def line(case: Case, solver: str, curve: Curve, ours: Curve) -> Line:
    mine = ours.first_at(ACCURACY) or Sample(inf, inf)
    theirs, outcome = curve.first_at(ACCURACY), "certified"
    best = min((sample.residual for sample in curve.samples), default=inf)
    if theirs is None and not isnan(curve.cut_at):
        theirs, outcome = Sample(curve.cut_at, best), "time limit"
    elif theirs is None and best < inf:
        theirs, outcome = curve.first_at(2 * best), "less accurate"
        mine = ours.first_at(2 * best) or mine
    row: Line = {"case": case.name, "solver": method_name(solver)}
    if theirs is None:
        return row | {"outcome": f"failed: {curve.failure or 'not positive definite'}"}
    ratio, target = theirs.seconds / mine.seconds, case.targets.get(solver)
    return row | {
        "outcome": "yardstick" if solver == "eigh" else outcome,
        "seconds": theirs.seconds,
        "residual": None if solver == "eigh" else theirs.residual,
        "objective over ours": theirs.objective - mine.objective,
        "ratio": ratio,
        "target": target,
        "met": None if target is None else "yes" if ratio >= target else "NO",
    }


def write_table(name: str, lines: list[Line], note: str, folder: Path) -> None:
    table = Table(f"Benchmark: {name}", ["case", "solver"], note, lines)
    files.write_text(folder / f"{name}.csv", formats.as_csv(table, "benchmark"))
    files.write_text(folder / f"{name}.md", as_markdown(arrange(formats.as_sheet(table))))


def draw(name: str, measured: dict[str, dict[str, Curve]], folder: Path) -> None:
    order = list(dict.fromkeys(solver for curves in measured.values() for solver in curves))
    with style.applied(10, 9), files.atomic(folder / f"{name}.png") as temporary:
        figure, axes = style.panels(len(measured), 3, 0.85)
        for ax, (case, curves) in zip(axes, measured.items(), strict=True):
            ax.axhline(ACCURACY, color="0.7", linewidth=0.6)
            for solver, curve in curves.items():
                _draw(ax, solver, curve, style.line(order.index(solver)))
            title = case.replace(", n = ", "\nn = ")
            ax.set(title=title, xlabel="seconds", ylabel="residual", xscale="log", yscale="log")
            ax.set_ylim(3e-11, 10)
            first, last = np.log10(ax.get_xlim())
            ax.set_xlim(10 ** np.floor(first), 10 ** np.ceil(last))  # at least two labels
            ax.tick_params(axis="x", which="minor", labelbottom=False)
        style.legend(figure, axes, 4)
        style.save(figure, temporary, "png")


def _draw(ax: Any, solver: str, curve: Curve, look: dict[str, Any]) -> None:
    """The best residual reached by each time. One under 1e-10 is drawn there."""
    look |= {"label": method_name(solver), "gid": "named"}
    if solver == "eigh":
        ax.axvline(min(curve.samples).seconds, **look | {"marker": None})
    elif samples := sorted(curve.samples):
        seconds, residuals, _ = np.transpose(samples)
        best, first = np.unique(np.minimum.accumulate(residuals).clip(1e-10), return_index=True)
        seconds, best = seconds[first[::-1]], best[::-1]
        ax.plot(seconds, best, markevery=slice(None, None, -max(1, len(best) // 8)), **look)
