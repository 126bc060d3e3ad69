"""The objective and certificate of the sparse low-rank problem."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from proxcov.algorithms.driver import INFEASIBLE, Certificate, Point
from proxcov.numerics.linalg import (
    EPS,
    TINY,
    compose,
    eigenvalues_of,
    exceeds,
    inner,
    norm,
    set_submatrix,
    submatrix,
)
from proxcov.numerics.weights import Weights
from proxcov.prox.entrywise import weighted_l1
from proxcov.result import Array

PACK = 16  # components are handled in sets of about this size, to spread Python's overhead
_ROUNDING = 32 * EPS  # of a gap, as a share of the data's squared norm
_PROVED = 0.01


@dataclass(frozen=True)
class LowRankBlock:
    """An independent part: minimise |Y|^2 / 2 - <A, Y> + mu |Y|_1,off over Y >= 0.

    On the cone, the trace and the diagonal's share of the l1 norm are linear: A includes them.
    """

    A: Array
    mu: Array
    scale: Array  # each variable's standard deviation

    def value(self, Y: Array) -> float:
        return inner(Y, Y) / 2 - inner(self.A, Y) + weighted_l1(Y, self.mu)

    def gap(self, Y: Array, Z: Array) -> float:
        """The duality gap at Z, clipped to the dual's box."""
        return self._gap(Y, eigenvalues_of(self._dual_estimate(Z)))

    def gap_and_error(self, Y: Array, Z: Array) -> tuple[float, float]:
        """The gap, and Y's largest squared error in an entry, in units of correlation.

        The error is 0 if the gap proves that none is over 1 %. But large variables can dominate the
        gap, and hide any error in small ones. Z gives a second estimate, (A - Z)_+, which equals Y
        only at the solution. The error is then taken as the distance between the two.
        """
        eigenvalues, U = np.linalg.eigh(self._dual_estimate(Z))
        gap = self._gap(Y, eigenvalues)
        most = max(gap, 0.0) + _ROUNDING * inner(self.A, self.A)
        if (2 * most) ** 0.5 <= _PROVED * self.scale.min() ** 2:  # by strong convexity
            return gap, 0.0
        distance = np.abs(Y - compose(np.maximum(eigenvalues, 0), U))
        return gap, min(float((distance / self.scale / self.scale[:, None]).max()), 1e100) ** 2

    def _dual_estimate(self, Z: Array) -> Array:
        return self.A - np.clip(Z, -self.mu, self.mu)

    def _gap(self, Y: Array, eigenvalues: Array) -> float:
        return self.value(Y) + norm(np.maximum(eigenvalues, 0)) ** 2 / 2


@dataclass(frozen=True)
class LowRank:
    T: Array
    mu0: float
    weights: Weights
    variances: Array  # the diagonal of S
    by_entry: bool = True  # each entry must be right in its own units, and not only the whole

    @cached_property
    def mu1(self) -> float | Array:
        rows = self.weights.rows
        return float(self.weights.diagonal[0]) if len(rows) == 1 else rows

    def block(self, index: Array) -> LowRankBlock:
        A = submatrix(self.T, index)
        A.flat[:: len(A) + 1] -= self.mu0 + self.weights.diagonal[index]
        mu1 = self.mu1
        mu = submatrix(mu1, index) if isinstance(mu1, np.ndarray) else np.full_like(A, mu1)
        mu.flat[:: len(A) + 1] = 0
        return LowRankBlock(A, mu, self.variances[index] ** 0.5)

    def objective(self, Y: Array) -> float:
        return norm(Y - self.T) ** 2 / 2 + self.mu0 * Y.trace() + weighted_l1(Y, self.mu1)

    def across_blocks(self, dual: Array) -> Array:
        """A dual point of the blocks, completed for an estimate that may link them."""
        whole = self.T.copy()
        for index in self.weights.blocks(self.T, pack=PACK):
            set_submatrix(whole, index, submatrix(dual, index))
        return whole

    def certify(self, point: Point) -> Certificate:
        """The duality gap over the objective, or the largest squared error of an entry."""
        gap, error, size = 0.0, 0.0, norm(self.T)
        for index in self.weights.blocks(self.T, point.matrix, PACK):
            Y, Z = submatrix(point.matrix, index), submatrix(point.dual, index)
            if not exceeds(Y, -4 * len(Y) * EPS * size - TINY):
                return INFEASIBLE
            block = self.block(index)
            own_gap, own_error = (
                block.gap_and_error(Y, Z) if self.by_entry else (block.gap(Y, Z), 0)
            )
            gap, error = gap + own_gap, max(error, own_error)
        objective = self.objective(point.matrix)
        share = max(0.0, gap - _ROUNDING * size**2) / (objective + TINY)
        return Certificate(objective, max(share, error))


def lifted(Y: Array) -> Array:
    """Y made semidefinite by adding to the diagonal of each component, which keeps its zeros."""
    Y, no_weights = Y.copy(), Weights(np.zeros((1, len(Y))), np.zeros(len(Y)))
    for index in no_weights.blocks(Y):
        if len(index) > 1:
            Y[index, index] -= min(0.0, eigenvalues_of(submatrix(Y, index))[0])
    np.fill_diagonal(Y, np.maximum(Y.diagonal(), 0))
    return Y
