"""The fast joint MLE solver: Newton-CG on the dual.

A bound is Omega >= cc', and its multiplier has rank one: zz'. Given the columns z of Z, the best
Omega is a spectral function of A - ZZ'. So a step costs one eigendecomposition, and in that
eigenbasis a Hessian product costs p^2 per bound.
"""

from collections.abc import Iterator

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.algorithms.driver import Iterate, Point
from proxcov.linalg import EPS, compose, inner, inverse, norm
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.prox.losses import LogDet
from proxcov.result import Array

_MAX_STEPS = 300


def solve(problem: JointMLE, init: Array | None) -> Iterator[Iterate]:
    here = _Dual(problem, np.zeros_like(problem.contrasts))
    yield Iterate(here.point)
    if not problem.contrasts.size:
        return
    Sigma = None if init is None else inverse(init)
    # z = sqrt(nu) Sigma c, and nu = 1 - 1 / variance is right for a bound on its own.
    U = (compose(1 / here.omega, here.U) if Sigma is None else Sigma) @ problem.contrasts
    variances = np.einsum("ij,ij->j", problem.contrasts, U)
    Z = U / variances * np.sqrt(np.maximum(variances - 1, 0.01 * np.minimum(variances, 1)))
    here = min((_Dual(problem, share * Z) for share in (1, 0.3)), key=lambda dual: dual.value)
    while here.value == np.inf:
        here = _Dual(problem, here.Z / 3)
    for _ in range(_MAX_STEPS):
        if (there := here.newton_step()) is None:
            return
        here = there
        yield Iterate(here.point)


class _Dual:
    """Minus the dual function at Z. Its local minima are global."""

    def __init__(self, problem: JointMLE, Z: Array) -> None:
        self.problem, self.Z = problem, Z
        a, self.U = np.linalg.eigh(problem.A - Z @ Z.T)
        self.omega = omega = LogDet().minimiser(-a, problem.ridge)
        self.value = np.inf
        if np.isfinite(omega).all():
            terms = np.log(omega) - omega * (a + problem.ridge / 2 * omega)
            self.value = terms.sum() - norm(np.einsum("ij,ij->j", Z, problem.contrasts)) ** 2
            self.rounding = 8 * EPS * (np.abs(terms).sum() + np.abs(a).max() * omega.sum())

    def point(self) -> Point:
        Omega = compose(self.omega, self.U)
        return Point(Omega, Omega @ self.problem.fitted_mean)

    def newton_step(self) -> "_Dual | None":
        Z, C, omega = self.U.T @ self.Z, self.U.T @ self.problem.contrasts, self.omega[:, None]
        sensitivity = 1 / (self.problem.ridge + 1 / (omega * omega.T))  # -d Omega / d A

        def slack(D: Array) -> Array:  # (Omega - cc') d, for each column
            return omega * D - C * np.einsum("ij,ij->j", C, D)

        def hessian(D: Array) -> Array:
            half = D @ Z.T
            return slack(D) + (sensitivity * (half + half.T)) @ Z

        gradient, diagonal = slack(Z), omega + sensitivity @ Z**2
        direction = newton_direction(hessian, gradient, lambda R: R / diagonal, 1e-3, 200)
        if norm(direction) <= 1e-13 * norm(Z):
            return None
        descent = 1e-4 * inner(gradient, direction)
        for length in 0.4 ** np.arange(25):
            there = _Dual(self.problem, self.Z + length * (self.U @ direction))
            if there.value <= self.value + length * descent + self.rounding:
                return there
        return None
