"""The inverse and log determinant of a block of a precision matrix, in the way that costs least."""

import numpy as np

from proxcov.numerics.jit import add_multiple, loop, pointer
from proxcov.numerics.linalg import PACK, cholesky, invert, log_det, submatrix
from proxcov.numerics.sparse import Elimination
from proxcov.result import Array

_LARGE = 250  # from this size, a block is tried as a sparse matrix
_MOST_LINKS = 6  # for each variable
_MOST_WORK = 4  # of a sparse factorisation, over the block's size squared


def inverse_and_log_det(Theta: Array, index: Array) -> tuple[Array, float] | None:
    """Of Theta[index, index]. None unless that is positive definite."""
    if (size := len(index)) <= PACK:
        value = _invert_small(W := submatrix(Theta, index))
        return (W, value) if abs(value) < np.inf else None
    if size >= _LARGE and (steps := _elimination(Theta, index)):
        return _sparse(Theta, index, steps)
    if (factor := cholesky(submatrix(Theta, index), overwrite=True)) is None:
        return None
    value = log_det(factor)
    return invert(factor), value


def _elimination(Theta: Array, index: Array) -> Elimination | None:
    links = np.empty((len(index), len(index)), bool)
    is_sparse = _mark_links(Theta, index, links) <= 2 * _MOST_LINKS * len(index)
    return Elimination.of(links, _MOST_WORK * links.size) if is_sparse else None


def _sparse(Theta: Array, index: Array, steps: Elimination) -> tuple[Array, float] | None:
    if not (diagonal := Theta[index, index]).min() > 0:
        return None
    (i, j), scale, W = steps.pairs, diagonal**-0.5, np.empty((len(index), len(index)))
    values = Theta[index[i], index[j]] * scale[i] * scale[j]
    if (factor := steps.factorise(diagonal * scale**2, values, W)) is None:
        return None
    return factor.inverse(scale, W), factor.log_det + float(np.log(diagonal).sum())


@loop
def _mark_links(Theta: Array, index: Array, links: Array) -> int:
    at, count = pointer(index, 0), 0
    for a in range(len(index)):
        row, link = pointer(Theta, at[a]), links[a]
        for b in range(len(index)):
            link[b] = row[at[b]] != 0
            count += link[b]
    return count


@loop
def _invert_small(A: Array) -> float:
    """Gauss and Jordan's elimination in place. Returns log det A, or NaN unless A is definite.

    At this size, calling LAPACK costs more than the arithmetic.
    """
    total = 0.0
    for k in range(len(A)):
        own = pointer(A, k)
        pivot = own[k]
        if not pivot > 0:
            return np.nan
        total, own[k] = total + np.log(pivot), 1.0
        for j in range(len(A)):
            own[j] /= pivot
        for i in range(len(A)):
            row = pointer(A, i)
            factor = row[k]
            if i != k and factor != 0:
                add_multiple(row, -factor, own, len(A))
                row[k] = -factor * own[k]
    return total
