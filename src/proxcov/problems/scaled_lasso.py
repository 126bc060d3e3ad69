"""The heteroskedastic scaled lasso, Won (4).

For a residual r, the best Omega is N^(1/4) rr' / |r|. What is left is the square-root lasso
|r| / N^(1/4) + alpha |beta|_1, which gives both the certificate and the fast solver.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.driver import Certificate, Iterate, Point, iterate_at, run
from proxcov.algorithms.lasso_path import lasso_path
from proxcov.algorithms.pdhg import Blocks, Composite, pdhg
from proxcov.numerics import checks
from proxcov.numerics.linalg import EPS, TINY, hermitian_part, inner, norm, unit_of
from proxcov.problems import conic
from proxcov.prox.entrywise import soft
from proxcov.prox.penalties import FrobeniusNorm
from proxcov.prox.perspective import perspective_prox
from proxcov.result import Array, Result


def scaled_lasso(
    X: ArrayLike,
    y: ArrayLike,
    alpha: float,
    *,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 50_000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
) -> Result:
    """Minimise phi(Omega, X beta - y) + |Omega|_F / (2 sqrt N) + alpha |beta|_1.

    Returns Omega as `matrix` and beta as `vector`. Solvers: "auto"; "pdhg" (from beta = `init`;
    `paper_tol` bounds the iterates' relative change); "conic", "mosek", "clarabel" and "scs".
    """
    X = checks.moderate(checks.finite(X, "X", [None, None]), "X")
    checks.room_for(len(X))
    y = checks.moderate(checks.finite(y, "y", [len(X)]), "y")
    problem = ScaledLasso(X, y, checks.number(alpha, "alpha"))
    beta = np.zeros(X.shape[1]) if init is None else checks.finite(init, "init", [X.shape[1]])
    solvers = {
        "auto": partial(_homotopy, problem),
        "pdhg": partial(_pdhg, problem, beta),
        **dict.fromkeys(conic.NAMES, partial(_conic, problem, solver)),
    }
    iterates = checks.choice(solver, solvers, "solver")()
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol)


@dataclass(frozen=True)
class ScaledLasso:
    X: Array
    y: Array
    alpha: float

    @property
    def root(self) -> float:
        return len(self.y) ** 0.25

    def best_matrix(self, beta: Array) -> Array:
        r = self.y - self.X @ beta
        return np.outer(r, r) * (self.root / (norm(r) + TINY))

    def certify(self, point: Point) -> Certificate:
        """The relative duality gap in beta, or Omega's distance from the best for that beta.

        The objective is taken at the best Omega. At the point's own Omega it would be infinite,
        unless r lies exactly in its range. The dual direction is r, or `point.dual` where r is
        zero.
        """
        beta = np.asarray(point.vector)
        r = self.y - self.X @ beta
        objective = norm(r) / self.root + self.alpha * float(np.abs(beta).sum())
        bound = max(self._lower_bound(u) for u in (r, point.dual) if u is not None)
        # For so small an alpha, rounding in X'u spoils the dual bound. Least squares gives another.
        if self.alpha * self.root <= 1e-6 * norm(self.X):
            bound = max(bound, self._unpenalised_minimum)
        size = max(objective, 1e-6 * norm(self.y), TINY)  # the floor is for an exact fit
        distance = norm(point.matrix - self.best_matrix(beta)) / self.root**2
        return Certificate(objective, max(abs(objective - bound), distance) / size)

    def _lower_bound(self, u: Array) -> float:
        """u'y, after scaling u into the dual set |u| <= N^(-1/4), |X'u| <= alpha."""
        if self.alpha == 0 or not u.any():
            return 0.0
        u = u / np.abs(u).max()
        correlation = float(np.abs(self.X.T @ u).max()) / self.alpha
        return abs(inner(u, self.y)) / max(self.root * norm(u), correlation)

    @cached_property
    def _unpenalised_minimum(self) -> float:
        """The distance from y to the range of X, whose rank is judged with unit columns."""
        lengths = np.linalg.norm(self.X, axis=0)
        U, s, _ = np.linalg.svd(self.X / np.where(lengths > 0, lengths, 1), full_matrices=False)
        basis = U[:, s > max(self.X.shape) * EPS * s[0]]
        return norm(self.y - basis @ (self.y @ basis)) / self.root


def _homotopy(problem: ScaledLasso) -> Iterator[Iterate]:
    """Follow the lasso path to where its penalty t equals alpha N^(1/4) |r|."""
    level = problem.alpha * problem.root
    for segment in lasso_path(problem.X, problem.y):
        # Here |r|^2 = |rest|^2 + t^2 |direction|^2.
        room = 1 - (level * norm(segment.direction)) ** 2
        t = level * norm(segment.rest) / room**0.5 if room > 0 else np.inf
        if t >= segment.low:
            break
    t = min(max(t, segment.low), segment.high)
    beta = np.zeros(problem.X.shape[1])
    beta[segment.active] = segment.fit - t * segment.shrinkage
    dual = segment.rest / t + segment.direction if t else segment.direction  # r / t
    yield iterate_at(Point(problem.best_matrix(beta), beta, dual))


def _pdhg(problem: ScaledLasso, beta: Array) -> Iterator[Iterate]:
    """g is the two norms and h is phi. The variable is |X| beta, so that |K| = 1."""
    size, y = np.linalg.norm(problem.X, 2) or 1.0, problem.y
    X, frobenius = problem.X / size, FrobeniusNorm(1 / (2 * problem.root**2))

    def prox_g(x: Blocks, tau: float) -> Blocks:
        return frobenius.prox(x[0], tau), soft(x[1], tau * problem.alpha / size)

    composite = Composite(
        prox_g=prox_g,
        prox_h=lambda z, gamma: perspective_prox(z[0], z[1], gamma),
        K=lambda x: (x[0], X @ x[1] - y),
        adjoint=lambda z: (z[0], X.T @ z[1]),
        K_norm=1.0,
    )
    # The primal solution has about the size of y, and the dual has size N^(-1/4).
    ratio = (problem.root * norm(y)) ** 2 or 1.0
    for x, z, change in pdhg(composite, (problem.best_matrix(beta), size * beta), ratio):
        yield iterate_at(Point(x[0], x[1] / size, z[1]), criterion=change)


def _conic(problem: ScaledLasso, solver: str) -> Iterator[Iterate]:
    """phi(Omega, r) <= t / 2 is the Schur complement of one semidefinite matrix."""
    import cvxpy as cp

    N, p = problem.X.shape
    X_unit, y_unit = (float(unit_of(norm(A) / A.size**0.5 or 1.0)) for A in (problem.X, problem.y))
    M, beta = cp.Variable((N + 1, N + 1), PSD=True), cp.Variable(p)
    objective = M[N, N] / 2 + cp.norm(M[:N, :N], "fro") / (2 * problem.root**2)
    objective += problem.alpha / X_unit * cp.norm1(beta)
    residual = M[:N, N] == problem.X / X_unit @ beta - problem.y / y_unit
    ran = conic.solve(cp.Problem(cp.Minimize(objective), [residual]), solver)
    Omega = y_unit * hermitian_part(conic.values(M.value, M.shape)[:N, :N])
    coefficients = y_unit / X_unit * conic.values(beta.value, (p,))
    point = Point(Omega, coefficients, conic.values(residual.dual_value, (N,)))
    yield Iterate(lambda: point, external=ran)
