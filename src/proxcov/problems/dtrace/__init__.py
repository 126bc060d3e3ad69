"""Precision estimation by the lasso-penalised D-trace loss (Zhang and Zou; Xia et al.)."""

import warnings
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.driver import run
from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.linalg import exceeds, smallest_eigenvalue
from proxcov.numerics.weights import Weights
from proxcov.problems.dtrace import paper, schedule
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.result import Array, Result

DEFAULT_EPS = 1e-8


def dtrace(
    S: ArrayLike,
    alpha: ArrayLike,
    eps: float = DEFAULT_EPS,
    *,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 5000,
    init: ArrayLike | Result | None = None,
) -> Result:
    """Minimise tr(Theta S Theta) / 2 - tr Theta + alpha |Theta|_1,off over Theta >= eps I: Xia (1).

    `alpha` has no units, and may be a symmetric matrix in which infinity forces a zero. `eps` has
    the units of 1 / S. Solvers: "auto", Xia's "apg" ("apg-printed" decomposes every iterate, as
    the paper does), and Zhang and Zou's "admm".
    """
    S = checks.covariance(S)
    weights = Weights.parse(alpha, len(S), "alpha", on_diagonal=False)
    problem = DTraceProblem(S, weights, checks.number(eps, "eps"))
    solvers = {
        "auto": partial(schedule.solve, tol=tol),
        "apg": partial(paper.apg),
        "apg-printed": partial(paper.apg, as_printed=True),
        "admm": partial(paper.admm),
    }
    solve, start = checks.choice(solver, solvers, "solver"), checks.start(init, len(S))
    _require_semidefinite(S, weights)
    if eps == DEFAULT_EPS and eps * S.diagonal().max() > 0.01:
        warnings.warn(
            f"The default eps = {eps:g} is not small for variances of {S.diagonal().max():.2g}, "
            "and may distort the estimate. Rescale S, or pass a smaller eps.",
            stacklevel=2,
        )
    if weights.vanish_off_diagonal():
        start = problem.unpenalised_solution()
    return run(problem.certify, solve(problem, start), solver, tol, max_iter)


def _require_semidefinite(S: Array, weights: Weights) -> None:
    if exceeds(S, -1e-9 * S.diagonal()):
        return
    problem = f"S is indefinite (it has the eigenvalue {smallest_eigenvalue(S):.2g})"
    remedy = "Make S positive semidefinite, or use the graphical lasso, which accepts such S."
    if np.isinf(weights.rows).any():
        raise InputError(f"{problem}, so the D-trace loss is not convex. {remedy}")
    raise UnboundedProblem(f"{problem}, so the D-trace loss is unbounded at any alpha. {remedy}")
