"""The joint MLE without a ridge, by Newton's method on one multiplier per bound.

Let nu >= 0 be the multipliers of c' Sigma c <= 1, and D the sum of nu cc'. The best Sigma then
solves Sigma + Sigma D Sigma = A. After whitening A to the identity, Omega has the eigenvectors of
D, and each eigenvalue d of D gives one with omega^2 - omega = d. So the dual function is smooth for
all nu >= 0, in any units. After one Cholesky factorisation, all work is in the span of the
contrasts.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solve_triangular

from proxcov.algorithms.nonnegative import nonnegative_minimiser
from proxcov.numerics.linalg import EPS, gram, inner, invert
from proxcov.result import Array


def ascend(A: Array, contrasts: Array) -> Iterator["Multipliers"]:
    """Yield the start and each Newton step, until rounding errors stop them."""
    L = np.linalg.cholesky(A)
    frame = _Frame(L, *np.linalg.qr(L.T @ contrasts))
    # nu = variance - 1 is right for a bound on its own.
    here = Multipliers(frame, np.maximum((frame.R**2).sum(axis=0) - 1, 0))
    yield here
    while here.violation > 0 and (there := here.newton_step()):
        yield (here := there)


@dataclass
class _Frame:
    """A = LL', and the whitened contrasts are QR."""

    L: Array
    Q: Array
    R: Array

    @cached_property
    def unbounded(self) -> Array:
        return invert(np.array(self.L, order="F"))


class Multipliers:
    """The dual function at nu. Its gradient is each variance's `excess` over 1."""

    def __init__(self, frame: _Frame, nu: Array) -> None:
        self.frame, self.nu = frame, nu
        self.U, s, _ = np.linalg.svd(frame.R * np.sqrt(nu), full_matrices=False)
        self.omega = 0.5 + np.hypot(0.5, s)
        self.lift = s**2 / self.omega  # omega - 1
        self.B = self.U.T @ frame.R
        self.excess = (1 / self.omega) @ self.B**2 - 1
        self.value = (2 * self.lift - np.log1p(self.lift)).sum() - nu.sum()
        self.violation = np.where(nu > 0, np.abs(self.excess), self.excess).max(initial=0)

    def precision(self) -> Array:
        L, half = self.frame.L, self.frame.Q @ self.U * np.sqrt(self.lift)
        return self.frame.unbounded + gram(solve_triangular(L, half, trans="T", lower=True))

    def factor(self) -> Array:
        """Z, with the columns sqrt(nu) Sigma c, so that Sigma = A - ZZ'."""
        whitened = self.U @ (self.B / self.omega[:, None]) * np.sqrt(self.nu)
        return self.frame.L @ (self.frame.Q @ whitened)

    def newton_step(self) -> "Multipliers | None":
        H = self._curvature()
        direction = nonnegative_minimiser(H, self.excess + H @ self.nu) - self.nu
        ascent = 1e-4 * inner(self.excess, direction)
        rounding = 16 * EPS * (self.omega.sum() + self.nu.sum())
        for length in 0.4 ** np.arange(40):
            there = Multipliers(self.frame, self.nu + length * direction)
            gain = there.value - self.value
            if gain > max(length * ascent, rounding):
                return there
            if gain >= -rounding and there.violation < 0.9 * self.violation:
                return there
        return None

    def _curvature(self) -> Array:
        """Minus the Hessian of the dual function.

        It contains a Cauchy matrix in the eigenvalues. That has low numerical rank, so a few
        rank-one terms give the Hessian to full accuracy.
        """
        root = np.sqrt(2 * self.omega - 1)
        weights, terms = np.linalg.eigh(np.outer(root, root) * 2 / np.add.outer(root**2, root**2))
        kept, B = weights > 1e-12 * weights[-1], self.B / np.sqrt(self.omega * root)[:, None]
        H = np.zeros((len(self.nu), len(self.nu)))
        for weight, term in zip(weights[kept], terms.T[kept], strict=True):
            H += weight * (B.T * term @ B) ** 2
        return H
