"""The spectral penalties g0 of Benfenati's Tables 1 to 3, as functions of the eigenvalues d."""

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

ROUNDING = 1e-12  # how far outside a constraint, relatively, still counts as inside


class Penalty(ABC):
    """A symmetric function of the eigenvalues.

    To write your own, give `value` and `prox`: that serves the `Quadratic` loss. A convex sum
    over eigenvalues that also gives its `slope` for d > 0 serves every loss.
    """

    convex: ClassVar[bool] = True
    separable: ClassVar[bool] = True  # if not, it must ignore the eigenvalues' signs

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
    """mu times the nuclear norm."""

    def value(self, d: Array) -> float:
        return self.mu * float(np.abs(d).sum())

    def prox(self, x: Array, gamma: float) -> Array:
        return soft(x, gamma * self.mu)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        return f.minimiser(t - self.mu, w)


class SquaredFrobenius(_Weighted):
    """mu times the squared Frobenius norm."""

    def value(self, d: Array) -> float:
        return self.mu * norm(d) ** 2

    def prox(self, x: Array, gamma: float) -> Array:
        return x / (1 + 2 * gamma * self.mu)

    def minimiser_with(self, f: Loss, t: Array, w: float) -> Array:
        return f.minimiser(t, w + 2 * self.mu)


class FrobeniusNorm(_Weighted):
    """mu times the Frobenius norm."""

    separable = False

    def value(self, d: Array) -> float:
        return self.mu * norm(d)

    def prox(self, x: Array, gamma: float) -> Array:
        return x * max(0, norm(x) - gamma * self.mu) / max(norm(x), TINY)


class SpectralNorm(_Weighted):
    """mu times the spectral norm (Remark 3.2)."""

    separable = False

    def value(self, d: Array) -> float:
        return self.mu * float(np.abs(d).max())

    def prox(self, x: Array, gamma: float) -> Array:
        # (38) subtracts a projection on an l1 ball, which comes to clipping at one level.
        sizes = np.sort(np.abs(x))[::-1]
        level = ((np.cumsum(sizes) - gamma * self.mu) / np.arange(1, len(x) + 1)).max()
        return np.clip(x, -max(level, 0), max(level, 0))


@dataclass(frozen=True)
class Schatten(_Weighted):
    """mu times the sum of |d|^p, for p >= 1.

    The radicals printed for p = 3, 4, 4/3 and 3/2 cancel, so all p share one root finder.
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
    """mu times the sum of d^-p, for p > 0 and positive definite matrices."""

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
    """The constraint |C|_F <= radius."""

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
    """The constraint low <= d <= high."""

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
    """mu times the rank."""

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
    """mu log det(C^2 + epsilon I)."""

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
