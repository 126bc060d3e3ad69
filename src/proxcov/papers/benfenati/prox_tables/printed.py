"""The operators of Tables 1 to 3 as they are printed, in double precision.

Each takes the eigenvalues x, gamma, and the arguments of its penalty.
"""

from collections.abc import Callable

import numpy as np

from proxcov.result import Array

Form = Callable[..., Array]


def _lambert(z: Array) -> Array:
    from scipy.special import lambertw  # imported late, since planning does not need SciPy

    return lambertw(z).real


def _root(equation: Callable[[Array], Array], x: Array) -> Array:
    """For each eigenvalue, the d in (0, 1000) where `equation` turns positive, or else NaN."""
    low, high = np.full_like(x, 1e-300), np.full_like(x, 1e3)
    has_root = (equation(low) <= 0) & (equation(high) > 0)
    for _ in range(70):
        is_past = equation(middle := np.sqrt(low) * np.sqrt(high)) > 0
        low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    return np.where(has_root, high, np.nan)


def _best_root(coefficients: list[float], x: float, cost: Callable[[float], float]) -> float:
    """The root, among those that are real and not negative, of least (d - x)^2 / 2 + cost(d)."""
    roots = np.roots(coefficients)
    candidates = roots[np.isreal(roots) & (roots.real >= 0)].real
    return min(candidates, key=lambda d: (d - x) ** 2 / 2 + cost(d))


def _schatten_3(x: Array, g: float, mu: float, p: float) -> Array:
    return (np.sign(x) * np.sqrt((g + 1) ** 2 + 12 * np.abs(x) * g * mu) - g - 1) / (6 * g * mu)


def _schatten_4(x: Array, g: float, mu: float, p: float) -> Array:
    root = np.sqrt(x**2 + (g + 1) ** 3 / (27 * g * mu))
    return (np.cbrt(x + root) + np.cbrt(x - root)) / np.cbrt(8 * g * mu)


def _schatten_4_3(x: Array, g: float, mu: float, p: float) -> Array:
    root = np.sqrt(x**2 + 256 * (g * mu) ** 3 / (729 * (1 + g)))
    cube_roots = np.cbrt(root - x) - np.cbrt(root + x)
    return (x + 4 * g * mu / (3 * np.cbrt(2 * (1 + g))) * cube_roots) / (1 + g)


def _schatten_3_2(x: Array, g: float, mu: float, p: float) -> Array:
    root = np.sqrt(1 + 16 * (1 + g) / (9 * (g * mu) ** 2) * np.abs(x))
    return (x + 9 * (g * mu) ** 2 / (8 * (1 + g)) * np.sign(x) * (1 - root)) / (1 + g)


def _schatten_p(x: Array, g: float, mu: float, p: float) -> Array:
    return np.sign(x) * _root(lambda d: mu * g * p * d ** (p - 1) + (g + 1) * d - x, x)


def _cauchy(x: Array, g: float, mu: float, eps: float) -> Array:
    def size(at: float) -> float:
        cubic = [g + 1, -at, 2 * g * mu + eps * (g + 1), -at * eps]
        return _best_root(cubic, at, lambda d: g * (d**2 / 2 + mu * np.log(d**2 + eps)))

    return np.sign(x) * np.vectorize(size)(np.abs(x))


def _cauchy_with_log_det(x: Array, g: float, mu: float, eps: float) -> Array:
    def size(at: float) -> float:
        quartic = [1, -at, eps + g * (2 * mu - 1), -eps * at, -g * eps]
        return _best_root(quartic, at, lambda d: g * (mu * np.log(d**2 + eps) - np.log(d)))

    return np.vectorize(size)(x)


def _entropy(x: Array, g: float) -> Array:
    """Table 3's rho."""
    return g * _lambert(np.exp(x / g - 1) / g)


def _above(d: Array, threshold: float) -> Array:
    return np.where(np.abs(d) > threshold, d, 0)


# By table and row.
CLOSED_FORMS: dict[tuple[str, str], Form] = {
    ("1", "nuclear norm"): lambda x, g, mu: (
        np.sign(x) * np.maximum(np.abs(x) / (g + 1) - mu * g / (g + 1), 0)
    ),
    ("1", "Frobenius norm"): lambda x, g, mu: max(1 - g * mu / np.sqrt(x @ x), 0) * x / (1 + g),
    ("1", "squared Frobenius"): lambda x, g, mu: x / (1 + g * (1 + 2 * mu)),
    ("1", "Schatten 3"): _schatten_3,
    ("1", "Schatten 4"): _schatten_4,
    ("1", "Schatten 4/3"): _schatten_4_3,
    ("1", "Schatten 3/2"): _schatten_3_2,
    ("1", "Frobenius ball"): lambda x, g, radius: x * min(radius / np.sqrt(x @ x), 1 / (1 + g)),
    ("1", "eigenvalue bounds"): lambda x, g, low, high: np.clip(x / (g + 1), low, high),
    ("1", "rank"): lambda x, g, mu: _above(x / (1 + g), np.sqrt(2 * mu * g / (1 + g))),
    ("2", "nuclear norm"): lambda x, g, mu: (x - g * mu + np.sqrt((x - g * mu) ** 2 + 4 * g)) / 2,
    ("2", "squared Frobenius"): lambda x, g, mu: (
        (x + np.sqrt(x**2 + 4 * g * (2 * g * mu + 1))) / (2 * (2 * g * mu + 1))
    ),
    ("2", "eigenvalue bounds"): lambda x, g, low, high: np.clip(
        (x + np.sqrt(x**2 + 4 * g)) / 2, low, high
    ),
    ("3", "nuclear norm"): lambda x, g, mu: g * _lambert(np.exp(x / g - mu - 1) / g),
    ("3", "squared Frobenius"): lambda x, g, mu: (
        g / (2 * mu * g + 1) * _lambert((2 * mu * g + 1) / g * np.exp(x / g - 1))
    ),
    ("3", "eigenvalue bounds"): lambda x, g, low, high: np.clip(_entropy(x, g), low, high),
    ("3", "rank"): lambda x, g, mu: _above(_entropy(x, g), np.sqrt(g * (g + 2 * mu)) - g),
}
_ROOTS: dict[tuple[str, str], Form] = {
    ("1", "Schatten p (2.5)"): _schatten_p,
    ("1", "inverse Schatten p (1)"): lambda x, g, mu, p: _root(
        lambda d: (g + 1) * d ** (p + 2) - x * d ** (p + 1) - mu * g * p, x
    ),
    ("1", "Cauchy"): _cauchy,
    ("2", "Schatten p (2.5)"): lambda x, g, mu, p: _root(
        lambda d: mu * g * p * d**p + d**2 - x * d - g, x
    ),
    ("2", "inverse Schatten p (1)"): lambda x, g, mu, p: _root(
        lambda d: d ** (p + 2) - x * d ** (p + 1) - g * d**p - mu * g * p, x
    ),
    ("2", "Cauchy"): _cauchy_with_log_det,
    ("3", "Schatten p (2.5)"): lambda x, g, mu, p: _root(
        lambda d: p * mu * g * d ** (p - 1) + d + g * np.log(d) + g - x, x
    ),
}
FORMS = CLOSED_FORMS | _ROOTS
# The errata's two rows hold for a size, whose sign is then restored.
MISPRINTED = (("1", "Schatten 3"), ("1", "Schatten p (2.5)"))
