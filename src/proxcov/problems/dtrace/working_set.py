"""Coordinate descent for D-trace on a working set of entries, without the cone.

Where it converges slowly, Newton steps on the nonzero entries are added.
"""

from collections.abc import Iterator

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.numerics.linalg import EPS, inner
from proxcov.problems.dtrace import kernels
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.result import Array

_CALL_WORK = 5000  # Python's overhead on a sweep, counted as work


class WorkingSet:
    """A symmetric matrix in compressed rows, whose stored entries may be zero.

    `work` counts the entries of S that were gathered.
    """

    def __init__(self, problem: DTraceProblem, Theta: Array) -> None:
        self.S, self.rows, self.work = problem.S, problem.weights.rows, 0.0
        stored = Theta != 0
        if len(self.rows) > 1:
            stored &= self.rows < np.inf
        self.starts, self.columns, self.values = kernels.compress(Theta, stored)
        self.scratch = np.empty_like(self.S)

    @property
    def pattern(self) -> tuple[Array, Array]:
        return self.starts, self.columns

    def dense(self) -> Array:
        return kernels.expand(*self.pattern, self.values)

    def density(self) -> float:
        return np.count_nonzero(self.values) / self.S.size

    def rounding(self) -> float:
        """A generous estimate of the rounding error in the gradient."""
        scale = np.sqrt(self.S.diagonal())
        sums = np.add.reduceat(np.abs(self.values) * scale[self.columns], self.starts[:-1])
        return 4 * EPS * float(sums.max() * scale.max())

    def renew(self) -> tuple[float, int]:
        """Add entries that violate the KKT conditions.

        Returns the worst violation of all entries, and how many were added.
        """
        if len(self.values) < self.S.size / 6:
            kernels.compressed_product(*self.pattern, self.values, self.S, self.scratch)
        else:
            np.matmul(self.dense(), self.S, out=self.scratch)
        kernels.product_to_gradient(self.scratch)
        self.work += (min(len(self.values), self.S.size / 6) / 4 + 6 * len(self.S)) * len(self.S)
        self.work += 20 * _CALL_WORK
        self.starts, self.columns, self.values, violation, newcomers = kernels.regrow(
            *self.pattern, self.values, self.scratch, self.rows
        )
        self.mirror, self.weights, self.curvature = kernels.describe(
            *self.pattern, self.S, self.rows
        )
        self.sweep_work = _CALL_WORK + float((np.diff(self.starts) ** 2).sum())
        return violation, newcomers

    def descend(self, accuracy: float) -> Iterator[None]:
        """Up to 40 sweeps. It pauses after each one that leaves more to do."""
        last = np.inf
        for sweep in range(1, 41):
            self.work += self.sweep_work
            violation = kernels.sweep(
                *self.pattern, self.mirror, self.S, self.weights, self.curvature, self.values
            )
            if violation <= accuracy:
                return
            if sweep % 4 == 0 and violation > 0.7 * last:
                self._newton_step(max(accuracy / violation, 0.01))
            last = violation
            yield

    def _hessian(self, values: Array) -> Array:
        self.work += self.sweep_work
        return kernels.hessian_product(*self.pattern, self.mirror, self.S, values)

    def _newton_step(self, accuracy: float) -> None:
        """Conjugate gradients with the signs fixed, then a search along the projected path."""
        x, signs = self.values, np.sign(self.values)
        slope = self._hessian(x) - (self.mirror == np.arange(len(x)))
        free = (x != 0) | (self.weights == 0)
        gradient, scale = (slope + self.weights * signs) * free, free / self.curvature
        direction = newton_direction(self._hessian, gradient, lambda r: r * scale, accuracy, 50)
        for length in 0.5 ** np.arange(12):
            new = x + length * direction
            new[(np.sign(new) != signs) & (self.weights > 0)] = 0
            if inner(new - x, gradient + self._hessian(new - x) / 2) < 0:
                self.values = new
                return
