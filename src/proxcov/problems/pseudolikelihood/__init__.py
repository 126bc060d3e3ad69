"""Graphical model selection by the l1-penalised pseudolikelihood, Won (3)."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.driver import run
from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.linalg import exceeds
from proxcov.problems.pseudolikelihood import descent, paper
from proxcov.problems.pseudolikelihood.problem import Pseudolikelihood
from proxcov.result import Result


def pseudolikelihood(
    Y: ArrayLike,
    alpha: float,
    *,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 50_000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
) -> Result:
    """Minimise -PL(Omega) / N + alpha * the sum of |omega_ij| over i < j, for N centred rows Y.

    Solvers: "symmetric-lasso" (cyclic coordinate descent), "auto" (the same, accelerated), and
    "pdhg" (`paper_tol` bounds the iterates' relative change), whose dual is Np x Np. "pdhg-long"
    has a longer primal step, which suits small variances, such as the 0.1 of Won's data.
    """
    Y = checks.moderate(checks.finite(Y, "Y", [None, None]), "Y", 1e60)
    checks.room_for(Y.size if str(solver).startswith("pdhg") else Y.shape[1])
    problem = Pseudolikelihood(Y, checks.number(alpha, "alpha"))
    variances = checks.covariance(problem.S, "Y").diagonal()
    if alpha == 0 and not exceeds(problem.S, 1e-12 * variances):
        raise UnboundedProblem("Y has too few rows, or collinear columns. Use alpha > 0.")
    start = checks.start(init, len(variances))
    if start is not None and start.diagonal().min() <= 0:
        raise InputError("init must have a positive diagonal: it is a precision matrix.")
    solvers = {
        "auto": partial(descent.solve, is_fast=True),
        "symmetric-lasso": partial(descent.solve, is_fast=False),
        "pdhg": partial(paper.pdhg, is_long=False),
        "pdhg-long": partial(paper.pdhg, is_long=True),
    }
    solve = checks.choice(solver, solvers, "solver")
    iterates = solve(problem, np.diag(1 / variances) if start is None else start)
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol)
