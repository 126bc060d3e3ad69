"""Dense symmetric linear algebra, straight on LAPACK where that saves a copy."""

from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from proxcov.numerics.jit import loop, pointer
from proxcov.numerics.lapack import IS_USABLE, Triangle
from proxcov.result import Array

EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)
PACK = 64  # components are handled in sets of about this size, to spread Python's overhead
# Below this size, SciPy's wrappers are faster than our calls through ctypes.
_SMALL = 70


def hermitian_part(A: Array) -> Array:
    return (A + A.conj().T) / 2


def inner(A: Array, B: Array) -> float:
    return float(np.vdot(A, B).real)


def norm(A: Array) -> float:
    """The Frobenius or Euclidean norm."""
    return inner(A, A) ** 0.5


def shifted(A: Array, shift: float | Array) -> Array:
    """A + diag(shift)."""
    B = A.copy()
    B.flat[:: len(A) + 1] += shift
    return B


def gram(half: Array) -> Array:
    """half @ half.T, exactly symmetric, and in half the time of a general product."""
    if half.size == 0:
        return np.zeros((len(half), len(half)))
    is_fortran = half.flags.f_contiguous
    product = blas.dsyrk(1.0, half if is_fortran else half.T, trans=not is_fortran, lower=True).T
    mirror_upper(product)
    return product


def compose(eigenvalues: Array, U: Array) -> Array:
    """U diag(eigenvalues) U*, exactly Hermitian."""
    if np.isrealobj(U) and (eigenvalues >= 0).all():
        kept = eigenvalues > 0
        return gram(U[:, kept] * np.sqrt(eigenvalues[kept]))
    return hermitian_part((U * eigenvalues) @ U.conj().T)


def clip_spectrum(A: Array, floor: float = 0.0) -> Array:
    """The projection of A on the cone A >= floor I."""
    eigenvalues, U = np.linalg.eigh(A)
    return compose(np.maximum(eigenvalues, floor), U)


def eigenvalues_of(A: Array) -> Array:
    eigenvalues, _, failed = lapack.dsyevd(A.T, compute_v=False, lower=True)
    if failed:
        raise np.linalg.LinAlgError("The eigenvalues did not converge.")
    return eigenvalues


def smallest_eigenvalue(A: Array) -> float:
    return float(eigenvalues_of(A)[0])


def cholesky(A: Array, overwrite: bool = False) -> Array | None:
    """A Cholesky factor for `log_det` and `invert`, or None unless A is positive definite."""
    factor = np.array(A.T, float, order="F", copy=None if overwrite and A.flags.writeable else True)
    if len(A) < _SMALL or not IS_USABLE:
        is_definite = lapack.dpotrf(factor, lower=True, clean=False, overwrite_a=True)[1] == 0
    else:
        is_definite = Triangle.of(factor).factorise()
    return factor if is_definite and np.isfinite(factor.diagonal()).all() else None


def exceeds(A: Array, floor: float | Array) -> bool:
    """Whether A - diag(floor) is positive definite."""
    return cholesky(shifted(A, -floor), overwrite=True) is not None


def cone_violation(A: Array, rounding: float) -> float:
    """How far A's smallest eigenvalue lies below zero. Down to -`rounding` counts as zero."""
    return 0.0 if exceeds(A, -rounding) else max(0.0, -smallest_eigenvalue(A))


def log_det(factor: Array) -> float:
    return 2 * float(np.log(factor.diagonal()).sum())


def invert(factor: Array) -> Array:
    """The inverse of the factored matrix. It takes over the factor's memory."""
    factor = np.asfortranarray(factor)
    if len(factor) < _SMALL or not IS_USABLE:
        lapack.dtrtri(factor, lower=True, overwrite_c=True)
        lapack.dlauum(factor, lower=True, overwrite_c=True)
    else:
        triangle = Triangle.of(factor)
        triangle.invert()
        triangle.square()
    mirror_upper(factor.T)
    return factor.T


def inverse(A: Array) -> Array | None:
    """The inverse of A, or None unless A is positive definite."""
    factor = cholesky(A)
    return None if factor is None else invert(factor)


def inverse_by_blocks(A: Array) -> Array | None:
    """`inverse` for a sparse A, one connected component at a time."""
    A = np.require(A, float, ["C", "W"])
    if len(blocks := _own_blocks(A)) == 1:
        return inverse(A)
    whole = np.zeros(A.shape)
    for index in blocks:
        if (factor := cholesky(submatrix(A, index), overwrite=True)) is None:
            return None
        set_submatrix(whole, index, invert(factor))
    return whole


def log_det_by_blocks(A: Array) -> float | None:
    """log det A for a sparse A, or None unless it is positive definite."""
    A, total = np.require(A, float, ["C", "W"]), 0.0
    for index in _own_blocks(A):
        if (factor := cholesky(submatrix(A, index), overwrite=True)) is None:
            return None
        total += log_det(factor)
    return total


def _own_blocks(A: Array) -> list[Array]:
    return connected_sets(A, np.zeros((1, len(A))), None, PACK)


def connected_sets(S: Array, rows: Array, linked: Array | None, pack: int) -> list[Array]:
    """The connected components of a graph, with small ones packed into sets of up to `pack`.

    Variables i and j are joined if |S[i, j]| exceeds its weight, or if `linked[i, j]` is nonzero.
    `rows` holds the weights, as in `Weights`.
    """
    if len(S) <= pack:
        return [np.arange(len(S))]
    lists = np.empty((3, len(S) + 1), np.int64)
    count = _gather_components(
        S, rows, S if linked is None else linked, linked is not None, pack, lists
    )
    return [lists[1, start:end] for start, end in pairwise(lists[2, : count + 1].tolist())]


@loop
def _gather_components(
    S: Array, rows: Array, linked: Array, has_links: bool, pack: int, lists: Array
) -> int:
    """Breadth-first search, in which a NaN counts as a link. Returns the number of sets.

    `lists` ends with their variables, each set in rising order, and with where each set starts.
    """
    labels, queue, unseen = pointer(lists, 0), pointer(lists, 1), pointer(lists, 2)
    label, filled, left = 0, 0, len(S)
    for i in range(len(S)):
        unseen[i] = i
    while left:
        left -= 1
        queue[0], head, tail = unseen[left], 0, 1
        while head < tail and left:
            i, head, kept = queue[head], head + 1, 0
            s, link, weight = pointer(S, i), pointer(linked, i), pointer(rows, i * (len(rows) > 1))
            for at in range(left):
                j = unseen[at]
                if not abs(s[j]) <= weight[j] or (has_links and link[j] != 0):
                    queue[tail], tail = j, tail + 1
                else:
                    unseen[kept], kept = j, kept + 1
            left = kept
        if filled and filled + tail > pack:
            label, filled = label + 1, 0
        filled += tail
        for at in range(tail):
            labels[queue[at]] = label
    members, starts, size = queue, unseen, 0
    for own in range(label + 1):
        starts[own] = size
        for i in range(len(S)):
            members[size] = i
            size += labels[i] == own
    starts[label + 1] = size
    return label + 1


@loop
def mirror_upper(A: Array) -> None:
    """Copy the upper triangle to the lower, in strips that stay in cache."""
    for strip in range((len(A) + 31) >> 5):
        for i in range(32 * strip, len(A)):
            for j in range(32 * strip, min(32 * strip + 32, i)):
                pointer(A, i)[j] = pointer(A, j)[i]


def submatrix(A: Array, index: Array) -> Array:
    """A copy of A[index, index], several times faster than fancy indexing."""
    _gather_block(np.ascontiguousarray(A), index, block := np.empty((len(index), len(index))))
    return block


@loop
def _gather_block(A: Array, index: Array, block: Array) -> None:
    at = pointer(index, 0)
    for i in range(len(index)):
        row, out = pointer(A, at[i]), pointer(block, i)
        for j in range(len(index)):
            out[j] = row[at[j]]


@loop
def set_submatrix(A: Array, index: Array, block: Array) -> None:
    for i in range(len(index)):
        row = A[index[i]]
        for j in range(len(index)):
            row[index[j]] = block[i, j]


def unit_of(size: float | Array) -> Array:
    """The power of 100 nearest to `size`.

    The papers fix steps such as rho = 1 for data of size one. Working in this unit leaves their
    data (0.1 to 10) as it is, and gives data in other units the same iterates.
    """
    return 100.0 ** np.round(np.log10(size) / 2)
