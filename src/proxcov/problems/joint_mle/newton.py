"""The fast joint MLE solver. With a ridge, it is Newton-CG on the dual.

A bound can be written Omega >= cc', and its multiplier has rank one: zz'. With these z as the
columns of Z, the best Omega is a function of the eigenvalues of A - ZZ'. So a step costs one
eigendecomposition, and in that eigenbasis a Hessian product costs p^2 per bound.

These steps are slow if the data's variances are far above the bounds, and they cannot leave z = 0,
which is a saddle point. So the first step, and any that follows a slow one, is of another kind: it
linearises the ridge, and solves that problem with `multipliers`. Both kinds raise the same dual
function.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.numerics.linalg import EPS, compose, exceeds, inner, norm
from proxcov.problems.joint_mle.multipliers import ascend
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.prox.losses import LogDet
from proxcov.result import Array

_PATIENCE = 20  # this many steps with no progress mean that rounding errors have taken over


def solve(problem: JointMLE, init: Array | None) -> Iterator[Iterate]:
    def iterate(Omega: Array) -> Iterate:
        return iterate_at(Point(Omega, Omega @ problem.fitted_mean))

    if problem.ridge == 0:
        yield from (iterate(step.precision()) for step in ascend(problem.A, problem.contrasts))
        return
    here = _DualFunction(problem, np.zeros_like(problem.contrasts))
    yield iterate(Omega := here.precision())
    if init is not None and exceeds(init, 0.0):
        Omega = init
    is_slow, idle, record = True, 0, np.inf
    while idle < _PATIENCE and problem.contrasts.size:
        before, tangent = here, problem.A + problem.ridge * Omega
        if is_slow and exceeds(tangent, 1e-14 * tangent.diagonal()):
            *_, step = ascend(tangent, problem.contrasts)
            yield iterate(step.precision())
            there = _DualFunction(problem, step.factor())
            if there.value <= here.value + here.rounding:
                here = there
        slope, here = here.slope, here.newton_step() or here
        yield iterate(Omega := here.precision())
        is_slow = not here.slope < slope / 3
        has_gained = here.value < before.value - before.rounding or here.slope < record / 2
        idle, record = 0 if has_gained else idle + 1, min(record, here.slope)


class _DualFunction:
    """Minus the dual function at Z. Its local minima are global."""

    def __init__(self, problem: JointMLE, Z: Array) -> None:
        self.problem, self.Z = problem, Z
        a, self.U = np.linalg.eigh(problem.A - Z @ Z.T)
        self.omega = omega = LogDet().minimiser(-a, problem.ridge)
        terms = np.log(omega) - omega * (a + problem.ridge / 2 * omega)
        self.value = terms.sum() - norm(np.einsum("ij,ij->j", Z, problem.contrasts)) ** 2
        self.rounding = 8 * EPS * (np.abs(terms).sum() + np.abs(problem.A).max() * omega.sum())

    def precision(self) -> Array:
        return compose(self.omega, self.U)

    @cached_property
    def slope(self) -> float:
        """The length of the gradient."""
        Z, C = self.Z, self.problem.contrasts
        pulled = self.U @ (self.omega[:, None] * (self.U.T @ Z))
        return norm(pulled - C * np.einsum("ij,ij->j", C, Z))

    def newton_step(self) -> "_DualFunction | None":
        Z, C, omega = self.U.T @ self.Z, self.U.T @ self.problem.contrasts, self.omega[:, None]
        sensitivity = 1 / (self.problem.ridge + 1 / (omega * omega.T))  # -d Omega / d A

        def slack(D: Array) -> Array:  # (Omega - cc') d, for each column
            return omega * D - C * np.einsum("ij,ij->j", C, D)

        def hessian(D: Array) -> Array:
            half = D @ Z.T
            return slack(D) + (sensitivity * (half + half.T)) @ Z

        gradient, diagonal = slack(Z), omega + sensitivity @ Z**2
        direction = newton_direction(hessian, gradient, lambda R: R / diagonal, 1e-3, 200)
        if norm(direction) <= EPS * norm(Z):
            return None
        descent = 1e-4 * inner(gradient, direction)
        for length in 0.4 ** np.arange(25):
            there = _DualFunction(self.problem, self.Z + length * (self.U @ direction))
            if there.value <= self.value + length * descent + self.rounding:
                return there
        return None
