"""The prox of the matrix perspective function, for the price of one eigendecomposition.

Won's Theorem 1 needs the root mu of f(mu) = 1 - e'(Xbar - mu ee')_+ e. We put e first, where
Householder's tridiagonalisation leaves it alone. Then mu shifts one diagonal entry, and f is an
integral over the resolvent's continued fraction, whose tail does not depend on mu.
"""

from math import sqrt

import numpy as np
from scipy.linalg import lapack

from proxcov.numerics.jit import kernel
from proxcov.numerics.linalg import gram, norm
from proxcov.result import Array

# Nodes of the trapezoid rule in log t. The integrand is analytic within pi / 2 of the real axis, so
# the error is about exp(-pi^2 / step), even where an eigenvalue is close to zero.
_STEP = 0.25
_NODES = np.exp(np.arange(-60, 60, _STEP))


def bordered(X: Array, y: Array, gamma: float) -> Array:
    """Xbar of (11) at (X, y) / gamma, with the border first."""
    Xbar = np.empty((len(y) + 1, len(y) + 1))
    np.multiply(X, -1 / gamma, out=Xbar[1:, 1:])
    Xbar[0, 0] = 1
    Xbar[0, 1:] = Xbar[1:, 0] = y / (sqrt(2) * gamma)
    return Xbar


class Tridiagonal:
    """Xbar = Q T Q' with Qe = e, so that Xbar - mu ee' is T with a shifted corner."""

    def __init__(self, X: Array, y: Array, gamma: float) -> None:
        self.gamma = gamma
        workspace = int(lapack.dsytrd_lwork(len(y) + 1, lower=True)[0])
        self.reflectors, self.diagonal, self.off_diagonal, self.tau, _ = lapack.dsytrd(
            bordered(X, y, gamma).T, lower=True, lwork=workspace, overwrite_a=True
        )

    def eigenpairs(self, mu: float) -> tuple[Array, Array]:
        """Those of T - mu ee'. The vectors' first row is also that of Xbar - mu ee'."""
        diagonal = self.diagonal.copy()
        diagonal[0] -= mu
        eigenvalues, vectors, failed = lapack.dstevd(diagonal, self.off_diagonal)
        if failed:
            raise np.linalg.LinAlgError("The tridiagonal eigensolver did not converge.")
        return eigenvalues, vectors

    def prox(self, eigenvalues: Array, vectors: Array) -> tuple[Array, Array]:
        """(Omega, eta) of Theorem 1, which need only the eigenvectors of negative eigenvalues."""
        p, negative = len(eigenvalues) - 1, int(np.searchsorted(eigenvalues, 0))
        if negative == 0:
            return np.zeros((p, p)), np.zeros(p)
        reflectors, workspace = self.reflectors[1:, :-1], 64 * (negative + 65)
        half = lapack.dormqr("L", "N", reflectors, self.tau, vectors[1:, :negative], workspace)[0]
        root = np.sqrt(-self.gamma * eigenvalues[:negative])
        half *= root
        return gram(half), -sqrt(2) * (half @ (vectors[0, :negative] * root))


def perspective_prox(X: Array, y: Array, gamma: float) -> tuple[Array, Array]:
    """The prox of gamma phi at (X, y), without checks."""
    T = Tridiagonal(X, y, gamma)
    nodes = _NODES * max(1.0, norm(T.off_diagonal[:1]))
    mu = _root(nodes, *_resolvent_tail(T.diagonal, T.off_diagonal, nodes))
    return T.prox(*T.eigenpairs(mu))


@kernel
def _resolvent_tail(diagonal: Array, off_diagonal: Array, nodes: Array) -> tuple[Array, Array]:
    """r + i s at each node t, where e'(T - i t)^-1 e = 1 / (T_00 - i t - r - i s)."""
    r, s = np.zeros(len(nodes)), np.zeros(len(nodes))
    for k in range(len(diagonal) - 1, 0, -1):
        for j in range(len(nodes)):
            real, imaginary = diagonal[k] - r[j], nodes[j] + s[j]
            factor = off_diagonal[k - 1] ** 2 / (real**2 + imaginary**2)
            r[j], s[j] = factor * real, factor * imaginary
    return r, s


@kernel
def _f(mu: float, nodes: Array, r: Array, s: Array) -> float:
    """Won's f(mu), equation (17), by quadrature.

    The matrix absolute value |M| is 2 / pi times the integral of M^2 / (M^2 + t^2) over t > 0. The
    part that comes from M's corner entry alone has a closed form, and is taken out of the integral.
    """
    corner, integral = 1 - mu, 0.0
    for j in range(len(nodes)):
        t, height = nodes[j], nodes[j] + s[j]
        excess = t * r[j] * (r[j] - 2 * corner) + s[j] * (t * height - corner**2)
        integral += excess / ((corner - r[j]) ** 2 + height**2) * t**2 / (corner**2 + t**2)
    return min(mu, 1.0) - integral * _STEP / np.pi


@kernel
def _root(nodes: Array, r: Array, s: Array) -> float:
    """Bisection: an evaluation costs a microsecond, whatever the size of the matrix."""
    low, high = 0.0, 1.0
    while _f(high, nodes, r, s) < 0 and high < 1e150:
        low, high = high, 4 * high
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _f(middle, nodes, r, s) < 0 else (low, middle)
    return low
