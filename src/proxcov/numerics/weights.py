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

    `rows` is the p x p matrix of weights, or a single row if all are equal, which saves memory.
    Either way, row i's off-diagonal weights are `rows[i % len(rows)]`.
    """

    rows: Array
    diagonal: Array

    @classmethod
    def parse(cls, penalty: ArrayLike, size: int, name: str, *, on_diagonal: bool) -> "Weights":
        if penalty is None or isinstance(penalty, float) or np.ndim(penalty) == 0:
            level = checks.number(penalty, name)
            zeros = np.zeros(size)
            return cls((zeros + level)[None], zeros + level if on_diagonal else zeros)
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
        """Sets of variables that can be solved apart, since |S| is at most the weight between them.

        A nonzero of `linked` also keeps two variables together. Small components are packed into
        sets of up to `pack`.
        """
        return connected_sets(S, self.rows, linked, pack)
