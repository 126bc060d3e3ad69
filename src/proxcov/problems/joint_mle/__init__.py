"""Gaussian joint maximum likelihood under bounds on variances, Won (2)."""

from functools import partial

from numpy.typing import ArrayLike

from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.linalg import exceeds
from proxcov.problems.joint_mle import newton, paper, subspace
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.problems.posed import Options, Posed, Solver
from proxcov.result import Result


def gaussian_joint_mle(
    X: ArrayLike,
    contrasts: ArrayLike | None = None,
    ridge: float = 0.0,
    *,
    as_printed: bool = False,
    solver: Solver = "auto",
    tol: float = 1e-6,
    max_iter: int = 50_000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
    solver_options: Options = None,
) -> Result:
    """Fit N(mu, Omega^-1) to the rows of X, with var(c'x) <= 1 for each row c of `contrasts`.

    Minimises -log det Omega + tr(S Omega) - 2 mean'eta + 2 phi(Omega, eta) + ridge |Omega|^2 / 2,
    and returns Omega as `matrix` and eta = Omega mu as `vector`. To bound variance i by v, give
    the row e_i / sqrt(v). `as_printed` has the paper's phi in place of 2 phi, which doubles the
    fitted mean. Solvers: "auto", and "pdhg", with the splitting, start and steps of Won's code
    (`paper_tol` bounds the relative changes of Omega and eta, after iteration 10). Its
    `solver_options` are primal_step and dual_step. "pdhg-subspace" approximates those iterates in
    a small subspace, which grows as its further option cutoff falls.
    """
    posed = pose(X, contrasts, ridge, as_printed=as_printed, init=init)
    return posed.solve(solver, solver_options, tol, max_iter, paper_tol)


def pose(
    X: ArrayLike,
    contrasts: ArrayLike | None = None,
    ridge: float = 0.0,
    *,
    as_printed: bool = False,
    init: ArrayLike | None = None,
) -> Posed:
    X = checks.finite(X, "X", [None, None])
    p = X.shape[1]
    checks.room_for(p)
    rows = X[:0] if contrasts is None else checks.finite(contrasts, "contrasts", [None, p])
    if not rows.any(axis=1).all():
        raise InputError("contrasts has a row of zeros, which bounds nothing: drop it.")
    centred = X - X.mean(axis=0)
    problem = JointMLE(
        covariance=centred.T @ centred / len(X),
        mean=X.mean(axis=0),
        contrasts=rows.T,
        ridge=checks.number(ridge, "ridge"),
        phi_weight=1.0 if as_printed else 2.0,
    )
    if ridge == 0 and not exceeds(problem.A, 1e-12 * problem.covariance.diagonal()):
        raise UnboundedProblem(
            "The likelihood is unbounded: X has too few rows, or constant or collinear columns"
            f"{', or a mean too large for the printed form' if as_printed else ''}. Use ridge > 0."
        )
    start = checks.start(init, p)
    solvers = {
        "auto": partial(newton.solve, problem, start),
        "pdhg": partial(paper.solve, problem, start, X),
        "pdhg-subspace": partial(subspace.solve, problem, start),
    }
    arguments = {"X": X, "contrasts": rows, "ridge": ridge, "as_printed": as_printed, "init": start}
    return Posed(problem.certify, solvers, arguments, p, p, feasible=problem.within_bounds)
