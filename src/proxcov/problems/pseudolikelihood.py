"""Graphical model selection by the l1-penalised pseudolikelihood, Won (3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from proxcov import checks
from proxcov.algorithms.anderson import Extrapolator
from proxcov.algorithms.driver import INFEASIBLE, Certificate, Iterate, Point, iterate_at, run
from proxcov.algorithms.pdhg import Blocks, Composite, pdhg
from proxcov.errors import InputError, UnboundedProblem
from proxcov.jit import kernel
from proxcov.linalg import exceeds, hermitian_part, inner, unit_of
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
    "pdhg" (`paper_tol` bounds the iterates' relative change), whose dual is Np x Np.
    """
    Y = checks.finite(Y, "Y", [None, None])
    checks.room_for(Y.size if solver == "pdhg" else Y.shape[1])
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
        "pdhg": partial(_pdhg),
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
        """The worst KKT violation, in units of correlation."""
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
        return Certificate(objective + weighted_l1(Omega, self.weights), np.abs(violation).max())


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


def _pdhg(problem: Pseudolikelihood, Omega: Array) -> Iterator[Iterate]:
    """g is the log terms and the penalty, and h is phi, with the paper's K."""
    (N, p), unit = problem.Y.shape, float(unit_of(problem.S.diagonal().mean()))
    Y, weights = problem.Y / unit**0.5, problem.weights / unit

    def prox_g(x: Blocks, tau: float) -> Blocks:
        Omega = soft(x[0], tau * weights)
        np.fill_diagonal(Omega, LogDet().minimiser(2 * x[0].diagonal() / tau, 2 / tau))
        return [Omega]

    def adjoint(z: Blocks) -> Blocks:
        diagonal = z[0].diagonal().reshape(N, p).sum(axis=0)
        return [(np.diag(diagonal) + hermitian_part(Y.T @ z[1].reshape(N, p))) / N]

    composite = Composite(
        prox_g=prox_g,
        prox_h=lambda z, gamma: perspective_prox(z[0], z[1], gamma),
        K=lambda x: (np.diag(np.tile(x[0].diagonal(), N)) / N, (Y @ x[0]).ravel() / N),
        adjoint=adjoint,
        K_norm=(N + np.linalg.norm(Y, 2) ** 2) ** 0.5 / N,
    )
    # The dual outgrows the primal with N and p. The factor is the best of a coarse search.
    for x, _, change in pdhg(composite, [Omega * unit], ratio=12 / (N * Y.size)):
        yield iterate_at(Point(x[0] / unit), criterion=change)
