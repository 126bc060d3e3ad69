"""Dense symmetric linear algebra, straight on LAPACK where that saves a copy."""

import numpy as np
from scipy.linalg import blas, lapack

from proxcov.jit import kernel, unsigned
from proxcov.result import Array

EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)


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
    """half half', exactly symmetric, for half the work of a general product."""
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
    factor, info = lapack.dpotrf(A.T, lower=True, clean=False, overwrite_a=overwrite)
    return factor if info == 0 and np.isfinite(factor.diagonal()).all() else None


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
    _invert_triangle(factor)
    inverse = np.ascontiguousarray(lapack.dlauum(factor, lower=True, overwrite_c=True)[0].T)
    mirror_upper(inverse)
    return inverse


def _invert_triangle(L: Array) -> None:
    """In place, by halves: at middling sizes two products are much faster than LAPACK's trtri."""
    if not 70 < len(L) < 2000:
        L[:] = lapack.dtrtri(L, lower=True, overwrite_c=True)[0]
        return
    half = len(L) // 2
    top, corner, bottom = L[:half, :half], L[half:, :half], L[half:, half:]
    _invert_triangle(top)
    _invert_triangle(bottom)
    product = blas.dtrmm(1.0, top, corner, side=1, lower=True)
    corner[:] = blas.dtrmm(-1.0, bottom, product, lower=True, overwrite_b=True)


def inverse(A: Array) -> Array | None:
    """The inverse of A, or None unless A is positive definite."""
    factor = cholesky(A)
    return None if factor is None else invert(factor)


@kernel
def mirror_upper(A: Array) -> None:
    """Copy the upper triangle to the lower, in strips that stay in cache."""
    for start in range(0, len(A), 32):
        for i in range(unsigned(start), unsigned(len(A))):
            for j in range(unsigned(start), min(unsigned(start + 32), i)):
                A[i, j] = A[j, i]


@kernel
def submatrix(A: Array, index: Array) -> Array:
    """A copy of A[index, index], several times faster than fancy indexing."""
    block, at = np.empty((len(index), len(index))), index.astype(unsigned)
    for i in range(len(at)):
        row, out = A[at[i]], block[i]
        for j in range(len(at)):
            out[j] = row[at[j]]
    return block


@kernel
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
