"""Whether a D-trace problem with singular S has a minimiser.

The objective falls without end along D exactly if D >= 0, S D = 0 and penalty(D) < tr D. So the
question is whether the least penalty over such D of trace one, a small semidefinite program,
is below one. Its primal points prove "unbounded", and its dual points prove "bounded".
"""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from math import isnan, nan

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.algorithms.douglas_rachford import Split, accelerated_douglas_rachford
from proxcov.errors import UnboundedProblem
from proxcov.numerics.linalg import TINY, compose, exceeds, gram, smallest_eigenvalue
from proxcov.numerics.weights import Weights
from proxcov.problems.dtrace import edge
from proxcov.prox.entrywise import soft
from proxcov.result import Array

_SINGULAR = 1e-12
_STEPS = 400
_STEPS_PER_CHECK = 4
# The penalty that the error message suggests need only be within this factor of the least one.
_CLOSE_ENOUGH = 1.3
_INTERIOR_POINT_SIZE = 40
_LARGE, _LOOKS = 100, 60  # from this size, `edge` is asked first, at most this often
_ROUNDING = 1e-8  # the share of its trace that a direction may have on the known zeros


def eigh_work(p: int) -> float:
    """The work of an eigendecomposition, in the unit that `schedule` counts in."""
    return 0.2 * p**3 + 100 * p**2 + 1e5


class NullSpace:
    """Bounds on the least penalty of a direction of trace one in the null space of S.

    The weights are scaled to a largest one of 1: they are `level` times `shape`. `low` and `high`
    bound the least penalty under `shape`. So the problem is bounded if low * level >= 1, and
    unbounded if high * level < 1.
    """

    def __init__(self, S: Array, weights: Weights) -> None:
        self.S, self.weights, self.low, self.high, self.steps = S, weights, 0.0, np.inf, 0
        self.has_asked, self.worth_clearing = False, np.inf
        self.estimate = nan  # of the least penalty, which `low` and `high` bound

    @property
    def margin(self) -> float:
        """By what share the weights seem to exceed the least with a solution. NaN if not known."""
        return nan if isnan(self.estimate) else self.estimate * self.level - 1

    @cached_property
    def basis(self) -> Array:
        if exceeds(self.S, _SINGULAR * self.S.diagonal()):
            return np.empty((len(self.S), 0))
        scale = self.S.diagonal()[:, None] ** -0.5
        eigenvalues, U = np.linalg.eigh(self.S * scale * scale.T)
        return np.linalg.qr(scale * U[:, eigenvalues < _SINGULAR])[0]

    @cached_property
    def level(self) -> float:
        alpha = self.weights.dense()
        return max(float(alpha[np.isfinite(alpha)].max()), 1e-8)

    @cached_property
    def shape(self) -> Array:
        alpha = self.weights.dense()
        if self.level > 1e-8:
            return alpha / self.level
        return np.where(np.isinf(alpha), np.inf, 1 - np.eye(len(alpha)))

    def require_bounded(self) -> None:
        """Raise `UnboundedProblem` if a few hundred steps can prove that. They are taken once."""
        if self.steps < _STEPS:
            self.examine(_STEPS * eigh_work(len(self.S)))

    def examine(self, work: float, iterate: Array | None = None) -> None:
        """Tighten the bounds for about this much work. Raise `UnboundedProblem` if they prove it.

        A solver's `iterate` is tried as a direction too, since on an unbounded problem it grows
        along one.
        """
        if self.basis.shape[1] == 0 or self.low * self.level >= 1:
            return
        if iterate is not None and np.isfinite(iterate).all():
            self._try_nearest(iterate)
        if isnan(self.estimate) and len(self.S) >= _LARGE and np.isfinite(self.shape).all():
            self._look_for_edge()
            work = 0
        for _ in range(self._checks(work)):
            if self.low * self.level >= 1 or self.high * self.level < 1:
                break
            self._narrow()
        if self.steps >= _STEPS and self.low * self.level < 1 <= self.high * self.level:
            self._ask_interior_point()
        if self.high * self.level < 1:
            for _ in range(min(self._checks(3e9), _STEPS // _STEPS_PER_CHECK) + 2):
                if self.high > _CLOSE_ENOUGH * self.low:
                    self._narrow()
            raise self._refusal(self.low, self.level)

    def _look_for_edge(self) -> None:
        """Estimate the edge. Go on to a proof only while the problem seems unbounded."""
        for count, look in enumerate(islice(edge.looks(self.basis, self.shape), _LOOKS), start=1):
            self.estimate = look.estimate
            if self.estimate * self.level > 1 + 1 / (count * edge.STEPS_PER_LOOK):
                return
            if np.vdot(self.shape, np.abs(look.direction)) * self.level < 1:
                self._try_nearest(look.direction)
                break
        self._raise_low(look.dual)

    def _try_nearest(self, A: Array) -> None:
        """Try the semidefinite matrix in the null space that is nearest to A."""
        eigenvalues, U = np.linalg.eigh(self.basis.T @ A @ self.basis)
        if eigenvalues[-1] > 0:
            self._try(compose(np.maximum(eigenvalues / eigenvalues[-1], 0), self.basis @ U))

    def _raise_low(self, dual: Array) -> None:
        dual = np.clip(dual, -self.shape, self.shape)
        self.low = max(self.low, smallest_eigenvalue(self.basis.T @ dual @ self.basis))

    def _checks(self, work: float) -> int:
        return int(work / (_STEPS_PER_CHECK * eigh_work(len(self.S))))

    @cached_property
    def _splits(self) -> Iterator[Split]:
        N, shape = self.basis, self.shape

        def project(D: Array, gamma: float) -> Array:
            eigenvalues, U = np.linalg.eigh(N.T @ D @ N)
            cut = ((np.cumsum(eigenvalues[::-1]) - 1) / np.arange(1, len(U) + 1)).max()
            return compose(np.maximum(eigenvalues - cut, 0), N @ U)

        def shrink(D: Array, gamma: float) -> Array:
            return soft(D, gamma * shape)

        start = N @ N.T / N.shape[1]
        splits = accelerated_douglas_rachford(project, shrink, start, float(np.abs(start).mean()))
        return islice(splits, 0, None, _STEPS_PER_CHECK)

    def _narrow(self) -> None:
        split = next(self._splits)
        self.steps += _STEPS_PER_CHECK
        self._try(split.first)
        self._raise_low(split.dual)

    def _ask_interior_point(self) -> None:
        """Solve a small program with Clarabel, once. Known zeros can make splitting too slow."""
        if self.has_asked or len(self.S) > _INTERIOR_POINT_SIZE:
            return
        import cvxpy as cp

        self.has_asked, N, zeros = True, self.basis, np.isinf(self.shape)
        M = cp.Variable((N.shape[1], N.shape[1]), PSD=True)
        upper = np.triu_indices(len(N), 1)
        entries, weights, is_zero = (N @ M @ N.T)[upper], self.shape[upper], zeros[upper]
        constraints = [cp.trace(M) == 1, cp.multiply(is_zero, entries) == 0]
        program = cp.Problem(
            cp.Minimize(np.where(is_zero, 0, weights) @ cp.abs(entries)), constraints
        )
        with suppress(cp.SolverError), warnings.catch_warnings(action="ignore"):
            program.solve(solver="CLARABEL")
        if M.value is not None:
            eigenvalues, U = np.linalg.eigh(M.value)
            self._try(compose(np.maximum(eigenvalues, 0), N @ U))

    def _try(self, D: Array) -> None:
        """Lower `high` to the penalty of D, if that is less.

        D is a semidefinite matrix in the null space. It counts only if it vanishes on the known
        zeros.
        """
        zeros = np.isinf(self.shape)
        finite = np.where(zeros, 0, self.shape)
        if zeros.any():
            is_promising = np.vdot(finite, np.abs(D)) * self.level < D.trace()
            size = np.abs(D[zeros]).sum() / D.trace()
            if self.high * self.level < 1 or not is_promising or size > self.worth_clearing:
                return
            self.worth_clearing = max(size / 3, _ROUNDING)
            D = _clear(D, zeros, gram(self.basis))
            if not np.abs(D[zeros]).sum() < _ROUNDING * D.trace():
                return
        self.high = min(self.high, float(np.vdot(finite, np.abs(D)) / D.trace()))

    def _refusal(self, low: float, level: float) -> UnboundedProblem:
        variances = self.S.diagonal()
        diagonal_at = np.abs(np.triu(self.S, 1) * np.add.outer(1 / variances, 1 / variances)) / 2
        working = float(f"{1.1 * (1 / low if low > 0 else diagonal_at.max()):.2g}")
        how = f"alpha = {working:g}"
        if len(self.weights.rows) > 1 and level > 1e-8:
            how = (
                f"the weights times {working / level:.3g}, so that the largest is {working:g}"
                if low > 0
                else f"{how} on all off-diagonal entries"
            )
        rank = len(self.S) - self.basis.shape[1]
        return UnboundedProblem(
            f"The D-trace objective is unbounded below: S has rank {rank} of {len(self.S)} (fewer "
            "rows than columns, or collinear columns), and the penalty is too small for that.",
            working,
            remedy=f"Use {how}, or the graphical lasso.",
        )


def _clear(D: Array, zeros: Array, projector: Array) -> Array:
    """Gauss-Newton steps towards a D that vanishes on `zeros`, for as long as they work well.

    Splitting gets there only slowly. Each step is a congruence by I + projector L, which keeps D
    semidefinite and in the null space.
    """
    for _ in range(20):
        size = np.abs(D[zeros]).sum() / D.trace()
        if size < _ROUNDING:
            break

        def change(L: Array, D: Array = D) -> Array:
            half = projector @ L @ D
            return (half + half.T) * zeros

        curvature = np.outer(projector.diagonal(), D.diagonal())
        scale = zeros / (curvature + curvature.T + 1e-14 * D.trace() + TINY)
        L = newton_direction(change, D * zeros, scale.__mul__, 1e-3, 30)
        congruence = projector + projector @ L
        moved = congruence @ D @ congruence.T
        if not np.abs(moved[zeros]).sum() < 0.6 * size * moved.trace():
            break
        D = (moved + moved.T) / 2
    return D
