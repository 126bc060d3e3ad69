"""What the verdicts and tables of both experiments read from their rows."""

from proxcov.experiment.rows import Rows
from proxcov.phrases import listed

PAPER = "Won"
CONIC = ("mosek", "clarabel")  # what stands where the paper has MOSEK
FRESH = "This run has fresh draws in place of the author's. They check robustness only."


def conic(rows: Rows) -> Rows:
    """The rows of one conic solver: MOSEK's, if it was to run."""
    moseks = rows.having(method="mosek")
    return rows.having(method="clarabel") if moseks.empty else moseks


def at_sizes(sizes: list[int]) -> str:
    return f"p = {listed([str(p) for p in sizes])}"


def solver_name(rows: Rows) -> str:
    """The solver that really ran, or else the one that was planned."""
    names = rows.values_of("solver").fillna(rows.values_of("method")).dropna()
    return str(names.mode().iloc[0]) if len(names) else ""
