"""The heteroskedastic scaled lasso, Won (4).

For a residual r, the best Omega is N^(1/4) rr' / |r|. What is left is the square-root lasso
|r| / N^(1/4) + alpha |beta|_1, which gives both the certificate and the fast solver.
"""

from collections import deque
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.algorithms.lasso_path import PathSegment, lasso_path
from proxcov.numerics import checks
from proxcov.numerics.linalg import norm
from proxcov.problems import conic
from proxcov.problems.posed import Options, Posed, Solver
from proxcov.problems.scaled_lasso import paper
from proxcov.problems.scaled_lasso.problem import ScaledLasso
from proxcov.result import Array, Result

_REMEMBERED = 50  # segments


def scaled_lasso(
    X: ArrayLike,
    y: ArrayLike,
    alpha: float,
    *,
    solver: Solver = "auto",
    tol: float = 1e-6,
    max_iter: int = 50_000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
    solver_options: Options = None,
) -> Result:
    """Minimise phi(Omega, X beta - y) + |Omega|_F / (2 sqrt N) + alpha |beta|_1.

    Returns Omega as `matrix` and beta as `vector`. Solvers: "auto"; "pdhg", with steps that follow
    the data's units, and "pdhg-won", with Won's start and steps (both from beta = `init`;
    `paper_tol` bounds the iterates' relative change); "conic", "mosek", "clarabel" and "scs".
    PDHG's `solver_options` are its primal_step and its dual_step.
    """
    return pose(X, y, alpha, init=init).solve(solver, solver_options, tol, max_iter, paper_tol)


def pose(X: ArrayLike, y: ArrayLike, alpha: float, *, init: ArrayLike | None = None) -> Posed:
    """A point's objective is taken at the best Omega for its beta."""
    X = checks.moderate(checks.finite(X, "X", [None, None]), "X")
    checks.room_for(len(X))
    y = checks.moderate(checks.finite(y, "y", [len(X)]), "y")
    problem = ScaledLasso(X, y, checks.number(alpha, "alpha"))
    beta = np.zeros(X.shape[1]) if init is None else checks.finite(init, "init", [X.shape[1]])
    solvers = {
        "auto": partial(_homotopy, problem),
        "pdhg": partial(paper.scaled_pdhg, problem, beta),
        "pdhg-won": partial(paper.wons_pdhg, problem, beta),
        **{name: partial(paper.solve_conic, problem, name) for name in conic.NAMES},
    }
    arguments = {"X": X, "y": y, "alpha": alpha, "init": None if init is None else beta}
    return Posed(problem.certify, solvers, arguments, *X.shape)


def _homotopy(problem: ScaledLasso) -> Iterator[Iterate]:
    """Follow the lasso path to where its penalty t equals alpha N^(1/4) |r|."""
    level, passed = problem.alpha * problem.root, deque[PathSegment](maxlen=_REMEMBERED)
    for segment in lasso_path(problem.X, problem.y):
        passed.append(segment)
        # Here |r|^2 = |rest|^2 + t^2 |direction|^2.
        room = 1 - (level * norm(segment.direction)) ** 2
        t = level * norm(segment.rest) / room**0.5 if room > 0 else np.inf
        if t >= segment.low:
            break
    beta, dual = _at(problem, segment, min(max(t, segment.low), segment.high))
    yield iterate_at(Point(problem.best_matrix(beta), beta, dual))
    # Near an exact fit, nearly equal columns turn rounding into further, false segments. The true
    # end is then among those passed, so take the best beta and the best dual point of any.
    betas, duals = zip((beta, dual), *(_at(problem, x, x.low) for x in passed), strict=True)
    beta = min(betas, key=problem.objective)
    dual = max(*duals, *(x.direction for x in passed), key=problem.lower_bound)
    yield iterate_at(Point(problem.best_matrix(beta), beta, dual))


def _at(problem: ScaledLasso, segment: PathSegment, t: float) -> tuple[Array, Array]:
    """beta, and the dual point r / t."""
    beta = np.zeros(problem.X.shape[1])
    beta[segment.active] = segment.fit - t * segment.shrinkage
    return beta, segment.rest / t + segment.direction if t else segment.direction
