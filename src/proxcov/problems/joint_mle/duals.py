"""The dual steps of the joint MLE's PDHG.

Each is a projection, which in general takes an eigendecomposition. But the duals soon have the
form -uu', with a u that hardly moves. So we first correct u by Newton's method, and keep the result
if a Cholesky factorisation shows that it meets the projection's optimality conditions.
"""

from math import sqrt

import numpy as np
from scipy.linalg import blas, lapack

from proxcov.numerics.linalg import EPS, cholesky, gram, shifted
from proxcov.prox.perspective import perspective_prox
from proxcov.result import Array

_CORRECTIONS = 12


class BoundDual:
    """The multiplier V of Omega >= cc'. A step ends in the negative semidefinite cone."""

    def __init__(self, V: Array, c: Array) -> None:
        self.V, self.c, self.u = V, c, np.zeros_like(c)

    def step(self, ascent: Array, sigma: float) -> None:
        A = _add_outer(self.V + ascent, -sigma, self.c)
        u = _root(A, 0.0, 0.0, self.u) if self.u.any() else self.u
        # A has the eigenvalue -|u|^2, with eigenvector u. Adding 2uu' flips its sign. If the result
        # is positive definite, A has no other negative eigenvalue.
        if u is not None and cholesky(_add_outer(A.copy(), 2.0, u), overwrite=True) is not None:
            self.V, self.u = _add_outer(np.zeros_like(A), -1.0, u), u
            return
        x, U = np.linalg.eigh(A)
        half = U * np.sqrt(np.maximum(-x, 0))
        self.V, self.u = -gram(half[:, x < 0]), half[:, 0].copy()


class PerspectiveDual:
    """The multipliers (V, w) of weight * phi. A step ends in weight * C, for the C of (8)."""

    def __init__(self, V: Array, w: Array, weight: float) -> None:
        self.V, self.w, self.weight = V, w, weight

    def step(self, ascent: Array, vector_ascent: Array) -> None:
        X, y, scale = self.V + ascent, self.w + vector_ascent, sqrt(2 * self.weight)
        # At V = -uu' and w = scale * u, the prox (X - V, y - w) must lie in phi's domain.
        u = _root(X, self.weight, y * (self.weight / scale), self.w / scale)
        if u is not None and cholesky(_add_outer(X.copy(), 1.0, u), overwrite=True) is not None:
            self.V, self.w = _add_outer(np.zeros_like(X), -1.0, u), scale * u
            return
        Omega, eta = perspective_prox(X, y, self.weight)
        self.V, self.w = X - Omega, y - eta


def _add_outer(A: Array, factor: float, u: Array) -> Array:
    """A + factor uu', in the memory of A."""
    return blas.dger(factor, u, u, a=A.T, overwrite_a=True).T


def _root(A: Array, shift: float, b: Array | float, u: Array) -> Array | None:
    """Solve (A + (shift + |u|^2) I) u = b by Newton steps from u, with the Jacobian kept fixed.

    None if they do not converge to rounding level.
    """
    factor = cholesky(_add_outer(shifted(A, shift + u @ u), 2.0, u), overwrite=True)
    if factor is None:
        return None
    for _ in range(_CORRECTIONS):
        square = u @ u
        correction = lapack.dpotrs(factor, A @ u + (shift + square) * u - b, lower=True)[0]
        if not (moved := correction @ correction) <= square / 4:
            return None
        u = u - correction
        if moved <= (1e3 * EPS) ** 2 * square:
            return u
    return None
