"""The graphical lasso."""

from functools import partial

from numpy.typing import ArrayLike

from proxcov.algorithms.driver import run
from proxcov.numerics import checks
from proxcov.numerics.weights import Weights
from proxcov.problems.glasso import block_descent, paper
from proxcov.problems.glasso.dual import Dual
from proxcov.problems.glasso.problem import Glasso
from proxcov.result import Result


def graphical_lasso(
    S: ArrayLike,
    alpha: ArrayLike,
    penalize_diagonal: bool = False,
    *,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 5000,
    init: ArrayLike | Result | None = None,
    paper_tol: float | None = None,
) -> Result:
    """Minimise -log det Theta + tr(S Theta) + the sum of alpha * |Theta_ij|.

    `alpha` is as in scikit-learn, or a symmetric matrix in which infinity forces a zero.
    Solvers: "auto", and Boyd's "admm" (`paper_tol` bounds its relative residuals).
    """
    S = checks.covariance(S)
    problem = Glasso(S, Weights.parse(alpha, len(S), "alpha", on_diagonal=bool(penalize_diagonal)))
    dual = Dual.left_by(init)
    solvers = {
        "auto": partial(block_descent.solve, tol=tol, dual=dual),
        "admm": partial(paper.admm),
    }
    solve, start = checks.choice(solver, solvers, "solver"), checks.start(init, len(S))
    if problem.weights.vanish_off_diagonal():
        start = problem.closed_form()
        dual.keep([])
    iterates, state = solve(problem, start), dual if solver == "auto" else None
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol, state=state)
