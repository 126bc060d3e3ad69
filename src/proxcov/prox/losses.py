"""The losses f of Benfenati's problem (1), as functions of the eigenvalues d."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega, xlogy

from proxcov.numerics import checks
from proxcov.numerics.roots import invert_increasing
from proxcov.result import Array


class Loss(ABC):
    """A strictly convex function summed over the eigenvalues. All but `Quadratic` need d >= 0.

    To write your own, give `terms` and `slope`.
    """

    @abstractmethod
    def terms(self, d: Array) -> Array:
        """The function at each eigenvalue of its domain."""

    @abstractmethod
    def slope(self, d: Array) -> Array:
        """Its derivative."""

    def value(self, d: Array) -> float:
        with np.errstate(divide="ignore"):
            return float(self.terms(d).sum()) if (d >= 0).all() else np.inf

    def minimiser(self, t: Array, w: float) -> Array:
        """Minimise f(d) - t d + w d^2 / 2 for each t; infinity where there is no minimiser.

        The prox of gamma f at x has t = x / gamma and w = 1 / gamma. Theorem 2.1 has w = 0.
        """
        return invert_increasing(lambda d: self.slope(d) + w * d, t)


@dataclass(frozen=True)
class Quadratic(Loss):
    """Half the squared Frobenius norm: the loss of Table 1. It has no parameter.

    f(C) = |C|_F^2 / 2 = sum d_i^2 / 2
    prox of gamma f at x = x / (1 + gamma)
    """

    def terms(self, d: Array) -> Array:
        return d**2 / 2

    def slope(self, d: Array) -> Array:
        return d

    def value(self, d: Array) -> float:
        return float(self.terms(d).sum())

    def minimiser(self, t: Array, w: float) -> Array:
        return t / (1 + w)


@dataclass(frozen=True)
class LogDet(Loss):
    """The log-det barrier (39): the loss of Table 2. It has no parameter.

    f(C) = -log det C = -sum log d_i, or infinity unless all d_i > 0
    prox of gamma f at x = (x + sqrt(x^2 + 4 gamma)) / 2
    """

    def terms(self, d: Array) -> Array:
        return -np.log(d)

    def slope(self, d: Array) -> Array:
        return -1 / d

    def minimiser(self, t: Array, w: float) -> Array:
        # The positive root of w d^2 - t d - 1, in the form that does not cancel for each sign.
        total = np.abs(t) + np.hypot(t, 2 * np.sqrt(w))
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(t > 0, total / (2 * w), 2 / total)


@dataclass(frozen=True)
class VonNeumann(Loss):
    """The negative von Neumann entropy (42): the loss of Table 3. It has no parameter.

    f(C) = tr(C log C) = sum d_i log d_i, or infinity unless all d_i >= 0
    prox of gamma f at x = gamma W(exp(x / gamma - 1) / gamma), for Lambert's W
    """

    def terms(self, d: Array) -> Array:
        return xlogy(d, d)

    def slope(self, d: Array) -> Array:
        return np.log(d) + 1

    def minimiser(self, t: Array, w: float) -> Array:
        # Wright's omega(x) is W(exp(x)) without the overflow.
        with np.errstate(over="ignore"):
            return wrightomega(t - 1 + np.log(w)) / w if w else np.exp(t - 1)


@dataclass(frozen=True)
class NoisyLogDet(Loss):
    """The log-det term of the noisy likelihood, (52) and (57). It has no table.

        f(C) = log det(C^-1 + sigma^2 I) = sum log(1 / d_i + sigma^2)
        prox of gamma f at x = the d > 0 that solves d - gamma / (d (1 + sigma^2 d)) = x

    Parameters
    ----------
    sigma : float
        The standard deviation of the noise, at least 0. With 0, this is `LogDet`.
    """

    sigma: float

    def __post_init__(self) -> None:
        checks.number(self.sigma, "sigma")

    def terms(self, d: Array) -> Array:
        return np.log(1 / d + self.sigma**2)

    def slope(self, d: Array) -> Array:
        return -1 / (d * (1 + self.sigma**2 * d))
