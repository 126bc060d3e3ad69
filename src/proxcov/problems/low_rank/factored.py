"""A short cut for a block whose solution has high rank, as when p > n and the penalties are mild.

The multiplier of Y >= 0 then has low rank, and can be written VV'. Given V, the best Y is A + VV',
soft-thresholded. The dual problem is to minimise |Y|^2 / 4 over V, and its gradient is YV. A
quasi-Newton step on V takes four thin products in single precision, which is a tenth of the cost of
an eigendecomposition. The final duality gap is computed in double precision.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from proxcov.algorithms.quasi_newton import Secants
from proxcov.numerics.linalg import gram, inner, norm, shifted
from proxcov.problems.low_rank.problem import LowRankBlock, lifted
from proxcov.result import Array

SMALLEST = 64  # below this size, Python's overhead outweighs the saving
# The short cut is tried only if, of the eigenvalues of A soft-thresholded, at most this share are
# negative.
_MOST_NEGATIVE = 0.55
# If the negative ones make up less than this share of their absolute sum, splitting is quick.
_LEAST_DEPTH = 0.01
# Splitting is also quick if thresholding leaves more than this share of the entries.
_DENSE = 0.97
_EVALUATIONS = 50
_REFRESH_AT = (4, 11, 28)


class Estimate(NamedTuple):
    """A point of the cone, a subgradient of the penalty, and their duality gap."""

    Y: Array
    Z: Array
    gap: float


def attempt(block: LowRankBlock, target: float) -> Estimate | None:
    """Try for a duality gap under `target`. None if the short cut does not suit this block."""
    unit = float(np.abs(block.A).max())
    A, mu = (block.A / unit).astype("f"), (np.minimum(block.mu, 1e9 * unit) / unit).astype("f")
    Y = A - np.clip(A, -mu, mu)
    if np.count_nonzero(Y) > _DENSE * Y.size:
        return None
    eigenvalues, U, failed = lapack.ssyevd(Y.T, lower=True, overwrite_a=True)
    depths = -eigenvalues[eigenvalues < 0]
    is_shallow = depths.sum() <= _LEAST_DEPTH * np.abs(eigenvalues).sum()
    if failed or is_shallow or len(depths) > _MOST_NEGATIVE * len(A):
        return None
    descent = _FactorDescent(A, mu, eigenvalues, U)
    for evaluation in range(1, _EVALUATIONS):
        if evaluation in _REFRESH_AT:
            descent.refresh()
        descent.step()
        if evaluation % 2 == 0 and descent.is_within(target / unit**2):
            break
    return _estimate(block, descent.V.astype(float) * unit**0.5)


def _estimate(block: LowRankBlock, V: Array) -> Estimate:
    Y = block.A + gram(V)
    Y -= (Z := np.clip(Y, -block.mu, block.mu))
    inside = lifted(Y)
    alone = np.flatnonzero(np.count_nonzero(inside, axis=1) == (inside.diagonal() != 0))
    # A variable with no link has a closed form, which gives an exact zero where one is due.
    inside[alone, alone] = np.maximum(block.A[alone, alone], 0)
    return Estimate(inside, Z, max(0.0, block.value(inside) + inner(Y, Y) / 2))


class _FactorDescent:
    """L-BFGS on V. In the eigenbasis U of the first Y, the Hessian is nearly diagonal."""

    def __init__(self, A: Array, mu: Array, eigenvalues: Array, U: Array) -> None:
        self.A, self.mu, self.least, self.U = A, mu, -mu, U
        depths = -eigenvalues[eigenvalues < 0]
        self.floor = 0.3 * float(depths.mean())
        rank, sizes = len(depths) + 2, np.abs(eigenvalues)
        self.V = U[:, :rank] * np.sqrt(np.maximum(-1.3 * eigenvalues[:rank], self.floor / 4))
        self.curvature = sizes[:, None] + sizes[:rank] + self.floor
        self.Y, self.gradient = self._evaluate(self.V)
        self.secants, self.length = Secants(memory=4), 1.0

    def step(self) -> None:
        move = self.secants.direction(self.gradient, self._precondition)
        move *= self.length
        Y, gradient = self._evaluate(V := self.V + move)
        self.secants.add(move, gradient - self.gradient)
        # Accept the step if the value fell. The difference of two values would be lost in single
        # precision, so estimate it from the gradients at both ends.
        if inner(gradient, move) + inner(self.gradient, move) <= 0:
            self.V, self.Y, self.gradient, self.length = V, Y, gradient, 1.0
        else:
            self.length /= 2

    def refresh(self) -> None:
        """Make V's columns orthogonal, and fit the curvature to their lengths and to Y."""
        squares, rotation = np.linalg.eigh(self.V.T @ self.V)
        self.V, self.gradient = self.V @ rotation, self.gradient @ rotation
        density = np.count_nonzero(self.Y) / self.Y.size
        rows = np.maximum(np.einsum("ij,ij->j", self.U, self.Y @ self.U), 0)
        rows += 0.5 * density * ((self.U.T @ self.V) ** 2).sum(axis=1)
        self.curvature = rows[:, None] + float(density) * squares + 0.2 * self.floor
        self.secants.pairs.clear()

    def is_within(self, target: float) -> bool:
        """Whether adding a multiple of I makes Y semidefinite, and leaves the gap under `target`.

        The gap is <Y, VV'>, so adding d I raises it by d |V|^2.
        """
        lift = 0.95 * (target - inner(self.gradient, self.V)) / norm(self.V) ** 2
        if not norm(self.gradient) < 2 * lift * norm(self.V):
            return False
        return not lapack.spotrf(shifted(self.Y, lift).T, lower=True, overwrite_a=True)[1]

    def _evaluate(self, V: Array) -> tuple[Array, Array]:
        Y = V @ V.T
        Y += self.A
        Y -= np.minimum(np.maximum(Y, self.least), self.mu)
        return Y, Y @ V

    def _precondition(self, gradient: Array) -> Array:
        return self.U @ (self.U.T @ gradient / self.curvature)
