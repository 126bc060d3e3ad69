"""The weights of an entrywise l1 penalty, and the independent blocks that they leave."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from proxcov import checks
from proxcov.errors import InputError
from proxcov.jit import kernel
from proxcov.result import Array


@dataclass(frozen=True)
class Weights:
    """One weight per entry. An infinite weight forces its entry to zero.

    Row i's off-diagonal weights are `rows[i % len(rows)]`: a single penalty takes one row of
    memory, and kernels still read contiguous rows.
    """

    rows: Array
    diagonal: Array

    @classmethod
    def parse(cls, penalty: ArrayLike, size: int, name: str, *, on_diagonal: bool) -> "Weights":
        if penalty is None or np.ndim(penalty) == 0:
            level = checks.number(penalty, name)
            return cls(np.full((1, size), level), np.full(size, level * on_diagonal))
        matrix = checks.numeric(penalty, name)
        if matrix.shape != (size, size):
            raise InputError(f"{name} must be a number or {size} x {size}, got {matrix.shape}.")
        if not (matrix >= 0).all():
            raise InputError(f"{name} must have no negative or NaN entries.")
        if not np.array_equal(matrix, matrix.T):
            if not np.allclose(matrix, matrix.T, rtol=checks.ROUNDING_ASYMMETRY, atol=0):
                raise InputError(f"{name} must be symmetric: give (i, j) and (j, i) one weight.")
            matrix = np.ascontiguousarray((matrix + matrix.T) / 2)
        diagonal = matrix.diagonal().copy() if on_diagonal else np.zeros(size)
        if np.isinf(diagonal).any():
            raise InputError(f"{name} must be finite on the diagonal, which cannot be zero.")
        return cls(matrix, diagonal)

    def dense(self) -> Array:
        size = len(self.diagonal)
        matrix = np.broadcast_to(self.rows, (size, size)).copy()
        np.fill_diagonal(matrix, self.diagonal)
        return matrix

    def vanish_off_diagonal(self) -> bool:
        on_diagonal = np.count_nonzero(self.rows.diagonal()) if len(self.rows) > 1 else 0
        return bool(np.count_nonzero(self.rows) == on_diagonal)

    def blocks(self, S: Array, linked: Array | None = None, pack: int = 0) -> list[Array]:
        """Index sets with |S| <= weight, and `linked` zero, between any two of them.

        These are the connected components, with small ones packed into sets of up to `pack`.
        """
        labels = _components(S, self.rows, np.empty((0, 0)) if linked is None else linked)
        order = np.argsort(labels, kind="stable")
        cuts, filled, end = [], 0, 0
        for size in np.bincount(labels).tolist():
            if filled and filled + size > pack:
                cuts.append(end)
                filled = 0
            filled, end = filled + size, end + size
        return np.split(order, cuts)


@kernel
def _components(S: Array, rows: Array, linked: Array) -> Array:
    """Label each index with its connected component, by breadth-first search."""
    p = len(S)
    labels, queue, unseen = np.empty(p, np.int64), np.empty(p, np.int64), np.arange(p)
    label, left = 0, p
    while left:
        left -= 1
        queue[0], head, tail = unseen[left], 0, 1
        while head < tail:
            i = queue[head]
            labels[i], head = label, head + 1
            weight, kept = rows[i % len(rows)], 0
            for j in unseen[:left]:
                if abs(S[i, j]) > weight[j] or (len(linked) and linked[i, j] != 0):
                    queue[tail], tail = j, tail + 1
                else:
                    unseen[kept], kept = j, kept + 1
            left = kept
        label += 1
    return labels
