"""Sparse low-rank covariance estimation (Benfenati et al., Section 5.1)."""

from functools import partial

from numpy.typing import ArrayLike

from proxcov.algorithms.driver import run
from proxcov.numerics import checks
from proxcov.numerics.linalg import shifted, unit_of
from proxcov.numerics.weights import Weights
from proxcov.problems.low_rank import components, paper
from proxcov.problems.low_rank.problem import LowRank
from proxcov.result import Result


def sparse_low_rank(
    S: ArrayLike,
    mu0: float,
    mu1: ArrayLike,
    sigma: float = 0.0,
    *,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 5000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
) -> Result:
    """Minimise |Y - S + sigma^2 I|^2 / 2 + mu0 tr Y + mu1 |Y|_1 over Y >= 0: Benfenati (50).

    The l1 norm covers all entries; `mu1` may be a symmetric matrix in which infinity forces a
    zero. Solvers: "auto", "dr", "admm", "ipd" and "ipd-projected" (`paper_tol` bounds the
    objective's relative change).
    """
    S = checks.moderate(checks.covariance(S), "S")
    problem = LowRank(
        shifted(S, -(checks.number(sigma, "sigma") ** 2)),
        checks.number(mu0, "mu0"),
        Weights.parse(mu1, len(S), "mu1", on_diagonal=True),
        S.diagonal(),
    )
    start, unit = checks.start(init, len(S)), float(unit_of(S.diagonal().mean()))
    paper_start = shifted(S, unit) if start is None else start
    solvers = {
        "auto": partial(components.solve, problem, start, tol),
        "dr": partial(paper.dr, problem, paper_start),
        "admm": partial(paper.admm, problem, paper_start, unit),
        "ipd": partial(paper.ipd, problem, paper_start),
        "ipd-projected": partial(paper.ipd, problem, paper_start, project=True),
    }
    iterates = checks.choice(solver, solvers, "solver")()
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol)
