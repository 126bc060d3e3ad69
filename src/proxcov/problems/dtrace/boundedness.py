"""Whether a D-trace problem with singular S has a minimiser.

The objective falls without end along D exactly if D >= 0, S D = 0 and penalty(D) < tr D. So the
question is whether the least penalty over such D of trace one, a small semidefinite program,
is below one. Its primal points prove "unbounded", and its dual points prove "bounded".
"""

from functools import cached_property
from itertools import islice

import numpy as np

from proxcov.algorithms.douglas_rachford import accelerated_douglas_rachford
from proxcov.errors import UnboundedProblem
from proxcov.linalg import compose, exceeds, smallest_eigenvalue
from proxcov.prox.entrywise import soft, weighted_l1
from proxcov.result import Array
from proxcov.weights import Weights

_SINGULAR = 1e-12
_STEPS = 400
_CLOSE_ENOUGH = 1.3  # stop sharpening the suggested penalty within this factor of the least one


class NullSpace:
    def __init__(self, S: Array, weights: Weights) -> None:
        self.S, self.weights, self.examined = S, weights, False

    @cached_property
    def basis(self) -> Array:
        if exceeds(self.S, _SINGULAR * self.S.diagonal()):
            return np.empty((len(self.S), 0))
        scale = self.S.diagonal()[:, None] ** -0.5
        eigenvalues, U = np.linalg.eigh(self.S * scale * scale.T)
        return np.linalg.qr(scale * U[:, eigenvalues < _SINGULAR])[0]

    def require_bounded(self) -> None:
        """Raise `UnboundedProblem` if that can be proved. The work is done once."""
        if self.examined or self.basis.shape[1] == 0:
            return
        self.examined = True
        alpha = self.weights.dense()
        level = alpha[np.isfinite(alpha)].max()
        shape = alpha / level if level else 1 - np.eye(len(alpha))
        # A known zero costs so much that only rounding errors in D can afford it.
        shape[np.isinf(alpha)] = 1e9
        level = max(level, 1e-8)
        low, high = self._bracket(shape, level)
        if high * level < 1:
            raise self._refusal(low, level)

    def _bracket(self, shape: Array, level: float) -> tuple[float, float]:
        """Bounds on the least penalty with weights `shape`, tight enough to judge `level`."""
        N, low, high = self.basis, 0.0, np.inf

        def project(D: Array, gamma: float) -> Array:
            eigenvalues, U = np.linalg.eigh(N.T @ D @ N)
            cut = ((np.cumsum(eigenvalues[::-1]) - 1) / np.arange(1, len(U) + 1)).max()
            return compose(np.maximum(eigenvalues - cut, 0), N @ U)

        def shrink(D: Array, gamma: float) -> Array:
            return soft(D, gamma * shape)

        start = N @ N.T / N.shape[1]
        splits = accelerated_douglas_rachford(project, shrink, start, np.abs(start).mean())
        for split in islice(splits, 0, _STEPS, 4):
            high = min(high, weighted_l1(split.first, shape))
            low = max(low, smallest_eigenvalue(N.T @ np.clip(split.dual, -shape, shape) @ N))
            if low * level >= 1 or (high * level < 1 and high <= _CLOSE_ENOUGH * low):
                break
        return low, high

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
            f"rows than columns, or collinear columns), and alpha is too small for that. Use "
            f"{how}, or the graphical lasso.",
            working,
        )
