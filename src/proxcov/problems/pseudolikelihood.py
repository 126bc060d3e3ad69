"""Graphical model selection by the l1-penalised pseudolikelihood, Won (3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count
from math import hypot

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.anderson import Extrapolator
from proxcov.algorithms.driver import INFEASIBLE, Certificate, Iterate, Point, iterate_at, run
from proxcov.algorithms.pdhg import steps
from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.jit import kernel
from proxcov.numerics.linalg import EPS, TINY, exceeds, hermitian_part, inner, norm, unit_of
from proxcov.prox.entrywise import least_subgradient, soft, weighted_l1
from proxcov.prox.losses import LogDet
from proxcov.prox.perspective import perspective_prox
from proxcov.result import Array, Result

_PLAIN_SWEEPS = 20  # an easy problem ends before extrapolation would pay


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

    Solvers: "symmetric-lasso" (cyclic coordinate descent), "auto" (the same, extrapolated), and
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
        "auto": partial(_coordinate_descent, extrapolate=True),
        "symmetric-lasso": partial(_coordinate_descent, extrapolate=False),
        "pdhg": partial(_pdhg, is_long=False),
        "pdhg-long": partial(_pdhg, is_long=True),
    }
    solve = checks.choice(solver, solvers, "solver")
    iterates = solve(problem, np.diag(1 / variances) if start is None else start)
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol)


@dataclass(frozen=True)
class Pseudolikelihood:
    Y: Array
    alpha: float

    @cached_property
    def S(self) -> Array:
        return self.Y.T @ self.Y / len(self.Y)

    @cached_property
    def weights(self) -> Array:
        return self.alpha / 2 * (1 - np.eye(len(self.S)))

    def certify(self, point: Point) -> Certificate:
        """The worst KKT violation, in units of correlation.

        With collinear columns, every entry's violation can be tiny while Omega is still far too
        small. So the derivative along Omega itself counts as a violation too.
        """
        Omega, diagonal = point.matrix, point.matrix.diagonal()
        if not diagonal.min() > 0:
            return INFEASIBLE
        regressions = Omega / diagonal[:, None]
        slope = regressions @ self.S
        errors = np.einsum("ij,ij->i", slope, regressions)  # each regression's mean squared error
        objective = (inner(errors, diagonal) - np.log(diagonal).sum()) / 2
        gradient = hermitian_part(slope) - np.diag(errors + 1 / diagonal) / 2
        scale = self.S.diagonal() ** -0.5
        violation = least_subgradient(gradient, Omega, self.weights) * np.outer(scale, scale)
        penalty = weighted_l1(Omega, self.weights)
        radial = abs(inner(gradient, Omega) + penalty) / len(Omega)
        return Certificate(objective + penalty, max(np.abs(violation).max(), radial))


def _coordinate_descent(
    problem: Pseudolikelihood, Omega: Array, extrapolate: bool
) -> Iterator[Iterate]:
    extrapolator = Extrapolator(memory=8)
    for sweep in count():
        swept = Omega.copy()
        _sweep(swept, swept @ problem.S, problem.S, problem.alpha)
        yield iterate_at(Point(swept))
        if not extrapolate or sweep < _PLAIN_SWEEPS:
            Omega = swept
            continue
        jump = hermitian_part(extrapolator.propose(swept, swept - Omega)) * (swept != 0)
        Omega = min(swept, jump, key=lambda Omega: problem.certify(Point(Omega)).objective)


@kernel
def _sweep(Omega: Array, product: Array, S: Array, alpha: float) -> None:
    """Minimise exactly over each entry in turn, keeping product = Omega S."""
    for i in range(len(S)):
        for j in range(i + 1):
            if i == j:
                # (Omega S Omega)_ii without the terms in omega_ii
                own = Omega[i, i] * (2 * product[i, i] - Omega[i, i] * S[i, i])
                rest = (product[i] * Omega[i]).sum() - own
                new = (1 + np.sqrt(1 + 4 * S[i, i] * max(rest, 0.0))) / (2 * S[i, i])
            else:
                curvature = S[j, j] / Omega[i, i] + S[i, i] / Omega[j, j]
                slope = product[i, j] / Omega[i, i] + product[j, i] / Omega[j, j]
                pull = curvature * Omega[i, j] - slope
                new = (pull - min(max(pull, -alpha), alpha)) / curvature
            step = new - Omega[i, j]
            if step != 0:
                Omega[i, j] = Omega[j, i] = new
                product[i] += step * S[j]
                if i != j:
                    product[j] += step * S[i]


def _pdhg(problem: Pseudolikelihood, Omega: Array, is_long: bool) -> Iterator[Iterate]:
    """(6) from a zero dual. g is the log terms and the penalty; h is phi, with the paper's K."""
    (N, p), unit = problem.Y.shape, float(unit_of(problem.S.diagonal().mean()))
    Y, weights = problem.Y / unit**0.5, problem.weights / unit
    K_norm = (N + np.linalg.norm(Y, 2) ** 2) ** 0.5 / N
    # The ratio tau / sigma falls with N and p, as the dual solution grows beside the primal one.
    # The factors were the best in a coarse search.
    long_step = 15 / (Y.size * np.mean(Y**2) ** 2)
    ratio = (long_step * K_norm) ** 2 if is_long else 12 / (N * Y.size)
    tau, sigma = steps(ratio, K_norm)
    Omega, H, w = Omega * unit, np.zeros((p, N, 0)), np.zeros((p, N))
    while True:
        slope = (hermitian_part(w @ Y) - np.diag((H**2).sum(axis=(1, 2)))) / N
        descent = Omega - tau * slope
        new = soft(descent, tau * weights)
        np.fill_diagonal(new, LogDet().minimiser(2 * descent.diagonal() / tau, 2 / tau))
        ascent = sigma / N * (2 * new - Omega)
        H, w, change = _dual_step(H, w, ascent.diagonal(), ascent @ Y.T)
        change, Omega = max(change, norm(new - Omega) / norm(new)), new
        yield iterate_at(Point(Omega / unit), criterion=change)


def _dual_step(H: Array, w: Array, d: Array, y: Array) -> tuple[Array, Array, float]:
    """Project (V + diag(d) x I_N, w + y) on the cone (8). Returns H, w and their relative change.

    The Np x Np dual is stored as V = -HH', where H has few columns. Each variable has N
    coordinates. If its d is positive, the projection changes nothing outside the span of its parts
    of H, w and y. So the projection is computed in that span.
    """
    p, _, rank = H.shape
    Q = np.linalg.qr(np.dstack([H, w, y]), mode="reduced" if d.min() > 0 else "complete")[0]
    old_H = (Q.mT @ H).reshape(p * Q.shape[2], rank)
    old_w, y = (np.einsum("jnr,jn->jr", Q, vector).ravel() for vector in (w, y))
    X = np.diag(np.repeat(d, Q.shape[2])) - old_H @ old_H.T
    Omega, eta = perspective_prox(X, old_w + y, 1.0)
    x, U = np.linalg.eigh(Omega - X)
    kept = x > 100 * EPS * (norm(X) + x[-1])
    H, w = U[:, kept] * np.sqrt(x[kept]), old_w + y - eta
    change = hypot(norm(Omega - X - old_H @ old_H.T), norm(y - eta))
    return (
        Q @ H.reshape(p, Q.shape[2], H.shape[1]),
        np.einsum("jnr,jr->jn", Q, w.reshape(p, -1)),
        change / (hypot(norm(x), norm(w)) + TINY),
    )
