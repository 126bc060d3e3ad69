"""Benfenati's general problem (1): f(C) - tr(TC) + g0(C) + g1(C)."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from proxcov.algorithms.douglas_rachford import (
    Split,
    accelerated_douglas_rachford,
    douglas_rachford,
)
from proxcov.algorithms.driver import Certificate, Iterate, Point, iterate_at, relative_change, run
from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.linalg import EPS, TINY, compose, inner, norm, unit_of
from proxcov.prox.entrywise import MatrixPenalty
from proxcov.prox.losses import Loss
from proxcov.prox.penalties import Penalty
from proxcov.prox.spectral import check_pair, minimise_eigenvalues
from proxcov.result import Array, Result


def minimize_spectral(
    T: ArrayLike,
    f: Loss,
    g0: Penalty | None = None,
    g1: MatrixPenalty | None = None,
    *,
    psd: bool = False,
    gamma: float | None = None,
    solver: str = "auto",
    tol: float = 1e-6,
    max_iter: int = 5000,
    init: ArrayLike | None = None,
    paper_tol: float | None = None,
) -> Result:
    """Minimise f(C) - tr(TC) + g0(C) + g1(C) over symmetric or Hermitian C; over C >= 0 if `psd`.

    f and g0 are spectral, from `proxcov.prox` or your own; g1 is any object with `value` and
    `prox`. "dr" is Algorithm 1 with step `gamma` (`paper_tol` bounds the objective's relative
    change). "auto" is Theorem 2.1 if there is no g1, and else accelerates Algorithm 1.
    """
    T = checks.moderate(checks.symmetric(T, "T", allow_complex=True), "T")
    check_pair(f, g0, psd)
    problem = SpectralProblem(T, f, g0, g1, psd)
    is_auto = checks.choice(solver, {"auto": True, "dr": False}, "solver")
    step = problem.natural_step if gamma is None else checks.number(gamma, "gamma", positive=True)
    start = np.zeros_like(T)
    if init is not None:
        start = start + checks.symmetric(init, "init", len(T), allow_complex=True)
    if g1 is None:
        solution = problem.direct_solution(step)  # for "dr" too, to refuse an unbounded problem
    if g1 is None and is_auto:
        iterates = iter([iterate_at(solution)])
    else:
        iterates = _iterate(problem, start, step, is_auto and (g0 is None or g0.convex))
    return run(problem.certify, iterates, solver, tol, max_iter, paper_tol)


@dataclass
class SpectralProblem:
    T: Array
    f: Loss
    g0: Penalty | None
    g1: MatrixPenalty | None
    psd: bool = False

    def __post_init__(self) -> None:
        if self.g1 is not None and (
            isinstance(self.g1, Penalty) or not all(hasattr(self.g1, a) for a in ("value", "prox"))
        ):
            raise InputError(
                "g1 must act on matrices through value(C) and prox(C, gamma), as proxcov.prox.L1 "
                f"does; got {self.g1!r}. A spectral penalty goes in g0."
            )

    def objective(self, C: Array) -> float:
        return self._value(C, np.linalg.eigvalsh(C))

    def certify(self, point: Point) -> Certificate:
        """The relative primal and dual residuals of the optimality condition.

        `point.dual` is (Z, gamma). C is optimal if it equals both the prox of g1 at C + gamma Z,
        and the prox of the spectral terms at C - gamma Z. The spectral terms are evaluated at the
        latter, since C may lie just outside their domain. With a nonconvex g0, this shows only a
        critical point.
        """
        C, (Z, gamma) = point.matrix, point.dual
        spectral = self._spectral_prox(C - gamma * Z, gamma)
        distance = norm(spectral - C) + norm(self._g1_prox(C + gamma * Z, gamma) - C)
        dual_size = max(norm(self.T), norm(Z))
        # C = 0 has no size to compare with. Cap gamma, or a large one would hide any distance.
        if not C.any():
            size = min(gamma, self.natural_step) * dual_size
        # With a tiny gamma the distance rounds to zero, so count at least C's rounding error.
        elif dual_size:
            size, distance = min(norm(C), gamma * dual_size), max(distance, EPS * norm(C))
        else:
            size = norm(C)
        residual = max(distance / (size + TINY), self._barrier_residual(C, spectral, gamma))
        residual = max(residual, self._entry_error(C, spectral, gamma))
        return Certificate(self._value(C, self._eigenvalues), residual)

    def _entry_error(self, C: Array, spectral: Array, gamma: float) -> float:
        """The largest squared distance of an entry, in the units of its two variables.

        In a norm, large variables would hide the small ones.
        """
        step = self.natural_step
        sizes = np.maximum(np.abs(C.diagonal()), step * np.abs(self.T.diagonal()))
        if not sizes.all():
            return 0.0
        rounding = 8 * len(C) * EPS * (norm(C) + gamma * norm(self.T))
        distance = np.maximum(np.abs(spectral - C) - rounding, 0) * max(1.0, step / gamma)
        return min(float((distance / sizes**0.5 / sizes[:, None] ** 0.5).max()), 1e100) ** 2

    def _barrier_residual(self, C: Array, spectral: Array, gamma: float) -> float:
        """A further test for a loss that is infinite at 0, where a norm hides small eigenvalues.

        It is the largest relative error of an eigenvalue, or the relative derivative along C itself
        if that is larger.
        """
        d = np.sort(self._eigenvalues)
        if self.f.value(np.zeros(1)) < np.inf or not 0 < d[0] <= d[-1] < np.inf:
            return 0.0
        rounding = 8 * len(C) * EPS * d[-1]
        errors = (np.abs(np.linalg.eigvalsh(C) - d) - rounding) / d
        radial = (abs(inner(C - spectral, C)) - rounding * d.sum()) / gamma
        return max(float(errors.max()), radial / (inner(np.abs(self.f.slope(d)), d) + TINY))

    def direct_solution(self, gamma: float) -> Point:
        """Theorem 2.1, for g1 = 0."""
        t, U = np.linalg.eigh(self.T)
        C = compose(minimise_eigenvalues(self.f, self.g0, t, 0.0, self.psd), U)
        return Point(C, dual=(np.zeros_like(C), gamma))

    @cached_property
    def natural_step(self) -> float:
        """A step in the units of T: 1 / f'' at the point where f' is T's mean eigenvalue.

        It is rounded to a power of 100, so data of ordinary size get the paper's gamma = 1.
        """
        with np.errstate(all="ignore"), suppress(UnboundedProblem):
            mean = np.array([self.T.trace().real / len(self.T)])
            d = minimise_eigenvalues(self.f, None, mean, 0.0)
            step = float((d / 100 / (self.f.slope(1.01 * d) - self.f.slope(d)))[0])
            if 0 < step < np.inf:
                return float(unit_of(step))
        return 1.0

    def smooth_gradient(self, C: Array) -> Array:
        """The gradient of f - tr(T .), and of g0 if it has one."""
        d, U = np.linalg.eigh(C)
        slope = self.f.slope(d)
        with suppress(NotImplementedError):
            slope = slope + (self.g0.slope(d) if self.g0 else 0)
        return compose(slope, U) - self.T

    def splits(self, C: Array, gamma: float, accelerate: bool) -> Iterator[tuple[Split, float]]:
        """Algorithm 1 from C, with the objective at each half step."""
        method = accelerated_douglas_rachford if accelerate else douglas_rachford
        for split in method(self._spectral_prox, self._g1_prox, C, gamma):
            yield split, self._value(split.first, self._eigenvalues)

    def _spectral_prox(self, C: Array, gamma: float) -> Array:
        """Proposition 3.1. It also stores the eigenvalues of its result, which `_value` needs."""
        x, U = np.linalg.eigh(C + gamma * self.T)
        self._eigenvalues = minimise_eigenvalues(self.f, self.g0, x / gamma, 1 / gamma, self.psd)
        return compose(self._eigenvalues, U)

    def _g1_prox(self, C: Array, gamma: float) -> Array:
        return C if self.g1 is None else self.g1.prox(C, gamma)

    def _value(self, C: Array, d: Array) -> float:
        value = self.f.value(d) - inner(self.T, C)
        return value + (self.g0.value(d) if self.g0 else 0) + (self.g1.value(C) if self.g1 else 0)


def _iterate(
    problem: SpectralProblem, C: Array, gamma: float, accelerate: bool
) -> Iterator[Iterate]:
    last = np.inf
    for split, value in problem.splits(C, gamma, accelerate):
        point = Point(split.second, dual=(split.dual, split.gamma))
        yield iterate_at(point, value, relative_change(value, last))
        last = value
