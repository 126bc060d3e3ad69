"""Penalties g1 that act on a matrix's entries."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from proxcov.errors import InputError
from proxcov.numerics import checks
from proxcov.numerics.linalg import inner
from proxcov.result import Array


class MatrixPenalty(Protocol):
    """Any convex function of a matrix, given by its value and its proximity operator."""

    def value(self, C: Array, /) -> float: ...
    def prox(self, C: Array, gamma: float, /) -> Array: ...


def soft(x: Array, threshold: float | Array) -> Array:
    """Soft thresholding (6). Complex entries keep their phase."""
    if np.iscomplexobj(x):
        return np.sign(x) * np.maximum(np.abs(x) - threshold, 0)
    return x - np.minimum(np.maximum(x, -threshold), threshold)


def weighted_l1(C: Array, weights: float | Array) -> float:
    """The sum of weights * |C|, where an infinite weight on a zero costs nothing."""
    if np.ndim(weights) == 0:
        return float(weights * np.abs(C).sum())
    return inner(np.where(C != 0, weights, 0), np.abs(C))


def least_subgradient(gradient: Array, C: Array, weights: float | Array) -> Array:
    """The smallest element of gradient + the l1 subdifferential at C: zero at a critical point."""
    return np.where(C == 0, soft(gradient, weights), gradient + np.copysign(weights, C))


@dataclass(frozen=True, eq=False)
class L1:
    """The l1 norm of the entries, which favours a sparse matrix.

        g1(C) = sum mu_ij |C_ij|
        prox(C) = sign(C) * max(|C| - gamma mu, 0), entry by entry

    It is not spectral, so it has no row in the tables. It is the g1 of Benfenati's (50) and (51).

    Parameters
    ----------
    mu : float or symmetric matrix
        The weights, at least 0. An infinite weight forces its entry to zero.
    """

    mu: float | Array

    def __post_init__(self) -> None:
        if np.ndim(self.mu) == 0:
            checks.number(self.mu, "mu")
            return
        mu = checks.numeric(self.mu, "mu")
        if mu.ndim != 2 or not np.array_equal(mu, mu.T) or (mu < 0).any():
            raise InputError("mu must be a number or a symmetric matrix, with no negative entry.")
        object.__setattr__(self, "mu", mu)

    def value(self, C: Array) -> float:
        return weighted_l1(C, self._weights_for(C))

    def prox(self, C: Array, gamma: float) -> Array:
        return soft(C, gamma * self._weights_for(C))

    def _weights_for(self, C: Array) -> float | Array:
        if np.shape(self.mu) not in ((), C.shape):
            raise InputError(f"mu must be a number or of shape {C.shape}, got {np.shape(self.mu)}.")
        return self.mu
