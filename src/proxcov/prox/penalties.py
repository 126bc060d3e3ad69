"""The spectral penalties g0 of Benfenati's Tables 1 to 3.

Each is a function of the eigenvalues d of a symmetric matrix C. Its docstring gives the prox of
gamma g0 at eigenvalues x. The tables have the prox of gamma (f + g0), which `eigenvalue_prox`
computes: Table 1 for f = `Quadratic`, Table 2 for `LogDet`, and Table 3 for `VonNeumann`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from proxcov.errors import InputError
from proxcov.numerics import checks
from proxcov.numerics.linalg import TINY, norm
from proxcov.numerics.roots import invert_increasing
from proxcov.prox.cauchy import cauchy_minimiser
from proxcov.prox.entrywise import soft
from proxcov.prox.losses import LogDet, Loss
from proxcov.result import Array

ROUNDING = 1e-12  # a constraint may be missed by this share and still count as met


class Penalty(ABC):
    """A symmetric function of the eigenvalues.

    To write your own, give `value` and `prox`: that serves the `Quadratic` loss. A convex sum
    over eigenvalues that also gives its `slope` for d > 0 serves every loss.
    """

    convex: ClassVar[bool] = True
    # `separable` means a sum over the eigenvalues. Any other penalty must ignore their signs.
    separable: ClassVar[bool] = True

    @abstractmethod
    def value(self, d: Array) -> float: ...

    @abstractmethod
    def prox(self, x: Array, gamma: float) -> Array: ...

    def slope(self, d: Array) -> Array:
        raise NotImplementedError

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        """Minimise f(d) + g0(d) - t d + w d^2 / 2 over d >= 0."""
        return invert_increasing(lambda d: f.slope(d) + self.slope(d) + w * d, t)


@dataclass(frozen=True)
class _Weighted(Penalty):
    mu: float

    def __post_init__(self) -> None:
        checks.number(self.mu, "mu")


class Nuclear(_Weighted):
    """The nuclear norm, which favours a low rank.

        g0(C) = mu * sum |d_i|
        prox(x) = sign(x) * max(|x| - gamma mu, 0)

    It is the row "Nuclear norm" of Tables 1, 2 and 3.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    """

    def value(self, d: Array) -> float:
        return self.mu * float(np.abs(d).sum())

    def prox(self, x: Array, gamma: float) -> Array:
        return soft(x, gamma * self.mu)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        return f.minimiser(t - self.mu, w)


class SquaredFrobenius(_Weighted):
    """The squared Frobenius norm: a ridge.

        g0(C) = mu * sum d_i^2
        prox(x) = x / (1 + 2 gamma mu)

    It is the row "Squared Frobenius norm" of Tables 1, 2 and 3.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    """

    def value(self, d: Array) -> float:
        return self.mu * norm(d) ** 2

    def prox(self, x: Array, gamma: float) -> Array:
        return x / (1 + 2 * gamma * self.mu)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        return f.minimiser(t, w + 2 * self.mu)


class FrobeniusNorm(_Weighted):
    """The Frobenius norm, which shrinks the whole matrix by one factor.

        g0(C) = mu * |d|_2
        prox(x) = x * max(1 - gamma mu / |x|_2, 0)

    It is the row "Frobenius norm" of Table 1.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    """

    separable = False

    def value(self, d: Array) -> float:
        return self.mu * norm(d)

    def prox(self, x: Array, gamma: float) -> Array:
        return x * max(0, norm(x) - gamma * self.mu) / max(norm(x), TINY)


class SpectralNorm(_Weighted):
    """The spectral norm, which caps the largest eigenvalues.

        g0(C) = mu * max |d_i|
        prox(x) = x clipped to [-t, t], for the least t >= 0 that cuts off at most gamma mu in all

    It has no row in the tables: see Remark 3.2 and equation (38).

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    """

    separable = False

    def value(self, d: Array) -> float:
        return self.mu * float(np.abs(d).max())

    def prox(self, x: Array, gamma: float) -> Array:
        # Equation (38) subtracts a projection on an l1 ball, which is the same as clipping at one
        # level.
        sizes = np.sort(np.abs(x))[::-1]
        level = ((np.cumsum(sizes) - gamma * self.mu) / np.arange(1, len(x) + 1)).max()
        return np.clip(x, -max(level, 0), max(level, 0))


@dataclass(frozen=True)
class Schatten(_Weighted):
    """The Schatten p-norm, to the power p.

        g0(C) = mu * sum |d_i|^p
        prox(x) = sign(x) * d, where d >= 0 solves d + gamma mu p d^(p - 1) = |x|

    It is the row "Schatten p-penalty" of Tables 1, 2 and 3. Table 1 also has closed forms for p =
    3, 4, 4/3 and 3/2. They lose digits to cancellation, so every p uses the same root finder.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    p : float
        The power, at least 1.
    """

    p: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if checks.number(self.p, "p") < 1:
            raise InputError(f"p must be at least 1 for a Schatten penalty, got {self.p}.")

    def value(self, d: Array) -> float:
        return self.mu * float((np.abs(d) ** self.p).sum())

    def slope(self, d: Array) -> Array:
        return self.mu * self.p * d ** (self.p - 1) if self.mu else np.zeros_like(d)

    def prox(self, x: Array, gamma: float) -> Array:
        return np.sign(x) * invert_increasing(lambda d: d + gamma * self.slope(d), np.abs(x))


@dataclass(frozen=True)
class InverseSchatten(_Weighted):
    """A Schatten penalty on the inverse of a positive definite matrix.

        g0(C) = mu * sum d_i^-p, or infinity unless all d_i > 0
        prox(x) = the d > 0 that solves d - gamma mu p d^-(p + 1) = x

    It is the row "Inverse Schatten p-penalty" of Tables 1 and 2.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    p : float, default=1
        The power, above 0. With 1, the penalty is mu tr C^-1.
    """

    p: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.number(self.p, "p", positive=True)

    def value(self, d: Array) -> float:
        return self.mu * float((d ** -float(self.p)).sum()) if (d > 0).all() else np.inf

    def slope(self, d: Array) -> Array:
        return -self.mu * self.p / d ** (self.p + 1) if self.mu else np.zeros_like(d)

    def prox(self, x: Array, gamma: float) -> Array:
        return invert_increasing(lambda d: d + gamma * self.slope(d), x)


@dataclass(frozen=True)
class FrobeniusBall(Penalty):
    """A bound on the Frobenius norm.

        g0(C) = 0 if |d|_2 <= radius, and infinity otherwise
        prox(x) = x * min(radius / |x|_2, 1)

    It is the row "Bound on the Frobenius norm" of Table 1.

    Parameters
    ----------
    radius : float
        The bound, at least 0.
    """

    radius: float
    separable = False

    def __post_init__(self) -> None:
        checks.number(self.radius, "radius")

    def value(self, d: Array) -> float:
        return 0.0 if norm(d) <= self.radius * (1 + ROUNDING) else np.inf

    def prox(self, x: Array, gamma: float) -> Array:
        return x * (self.radius / norm(x)) if norm(x) > self.radius else x


@dataclass(frozen=True)
class EigenvalueBounds(Penalty):
    """Bounds on the eigenvalues.

        g0(C) = 0 if low <= d_i <= high for all i, and infinity otherwise
        prox(x) = x clipped to [low, high]

    It is the row "Bounds on eigenvalues" of Tables 1, 2 and 3.

    Parameters
    ----------
    low, high : float
        The bounds. By default there is none.
    """

    low: float = -np.inf
    high: float = np.inf

    def __post_init__(self) -> None:
        if not self.low <= self.high:
            raise InputError(f"low must be at most high, got {self.low} and {self.high}.")

    def value(self, d: Array) -> float:
        return 0.0 if norm(d - self.prox(d, 1)) <= ROUNDING * norm(d) else np.inf

    def prox(self, x: Array, gamma: float) -> Array:
        return np.clip(x, self.low, self.high)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        return self.prox(f.minimiser(t, w), 1)


class Rank(_Weighted):
    """The rank. It is not convex, and the prox is the global minimiser.

        g0(C) = mu * the number of nonzero d_i
        prox(x) = x where |x| > sqrt(2 gamma mu), and 0 elsewhere

    It is the row "Rank" of Tables 1 and 3.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    """

    convex = False

    def value(self, d: Array) -> float:
        return self.mu * np.count_nonzero(d)

    def prox(self, x: Array, gamma: float) -> Array:
        return np.where(np.abs(x) > np.sqrt(2 * gamma * self.mu), x, 0.0)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        d = f.minimiser(t, w)
        with np.errstate(all="ignore"):
            cost = f.terms(d) - d * (t - w * d / 2) + self.mu
        return np.where(cost >= f.value(np.zeros(1)), 0.0, d)


@dataclass(frozen=True)
class Cauchy(_Weighted):
    """A smooth stand-in for the rank. It is not convex, and the prox is the global minimiser.

        g0(C) = mu * log det(C^2 + epsilon I) = mu * sum log(d_i^2 + epsilon)
        prox(x) = the d that minimises (d - x)^2 / 2 + gamma mu log(d^2 + epsilon)

    It is the row "Cauchy" of Tables 1 and 2.

    Parameters
    ----------
    mu : float
        The weight, at least 0.
    epsilon : float
        Above 0. The smaller it is, the more the penalty acts like the rank.
    """

    epsilon: float
    convex = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.number(self.epsilon, "epsilon", positive=True)

    def value(self, d: Array) -> float:
        return self.mu * float(np.log(d**2 + self.epsilon).sum())

    def prox(self, x: Array, gamma: float) -> Array:
        return np.sign(x) * cauchy_minimiser(np.abs(x), 1.0, 0.0, gamma * self.mu, self.epsilon)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        if not isinstance(f, LogDet):
            raise NotImplementedError
        return cauchy_minimiser(t, w, 1.0, self.mu, self.epsilon)
