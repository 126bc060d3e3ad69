"""The weights of an entrywise l1 penalty, and the independent blocks that they leave."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from proxcov.errors import InputError
from proxcov.numerics import checks
from proxcov.numerics.linalg import connected_sets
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
        return connected_sets(S, self.rows, linked, pack)
