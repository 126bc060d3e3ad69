"""What the verdicts and tables of both experiments read from their rows."""

from proxcov.experiment.rows import Rows

PAPER = "Won"
CONIC = ("mosek", "clarabel")  # what stands where the paper has MOSEK
FRESH = "This run has fresh draws in place of the author's. They check robustness only."


def conic(rows: Rows) -> Rows:
    """The rows of one conic solver: MOSEK's, if it solved any.

    In a stored run, Clarabel may have stood in on some of MOSEK's draws. Those are left out.
    """
    planned = rows.where_in("method", CONIC)
    if planned.having(solver="mosek").empty:
        return planned
    return planned[planned.values_of("solver") != "clarabel"]


def solver_name(rows: Rows) -> str:
    """The solver that really ran, or else the one that was planned."""
    names = rows.values_of("solver").fillna(rows.values_of("method")).dropna()
    return str(names.mode().iloc[0]) if len(names) else ""
