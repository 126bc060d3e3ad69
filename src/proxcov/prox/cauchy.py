"""The global minimiser behind the Cauchy rows of Benfenati's Tables 1 and 2."""

from math import sqrt

import numpy as np

from proxcov.numerics.roots import invert_increasing
from proxcov.result import Array


def cauchy_minimiser(t: Array, w: float, barrier: float, mu: float, epsilon: float) -> Array:
    """Minimise w d^2 / 2 - t d - barrier log d + mu log(d^2 + epsilon) over d >= 0.

    The function is concave on at most one interval, which does not depend on t. There is at most
    one local minimum on each side of that interval, and the lower of the two is returned. The paper
    takes the roots of a polynomial instead, which loses the small ones to rounding.
    """

    def slope(d: Array) -> Array:
        return w * d - barrier / d + 2 * mu / (d + epsilon / d)

    concave = _concave_interval(w, barrier, mu, epsilon)
    if concave is None:
        return invert_increasing(slope, t)
    small = invert_increasing(slope, t, high=concave[0])
    if w == 0:  # the slope falls to zero from above, so the far side has no minimum
        return np.where(t > 0, np.inf, small)
    large = invert_increasing(slope, t, low=concave[1])
    extra_cost = (large - small) * (w * (large + small) / 2 - t)
    extra_cost += mu * np.log((large**2 + epsilon) / (small**2 + epsilon))
    if barrier:
        extra_cost -= barrier * np.log(large / small)
    return np.where(extra_cost < 0, large, small)


def _concave_interval(
    w: float, barrier: float, mu: float, epsilon: float
) -> tuple[float, float] | None:
    """Where the second derivative, a positive multiple of a cubic in u = d^2, is negative."""
    a, b = w, 2 * epsilon * w + barrier - 2 * mu
    c, e = epsilon * (epsilon * w + 2 * barrier + 2 * mu), barrier * epsilon**2

    def cubic(u: Array) -> Array:
        return (a * u + b) * u + c + e / u  # divided by u, which makes it convex

    if b >= 0:
        return None
    if w == 0:
        return sqrt((c + sqrt(c**2 - 4 * b * e)) / (-2 * b)), np.inf
    zero = np.zeros(1)
    lowest = invert_increasing(lambda u: 2 * a * u + b - e / u / u, zero)
    if cubic(lowest)[0] >= 0:
        return None
    start = invert_increasing(lambda u: -cubic(u), zero, high=lowest[0])
    end = invert_increasing(cubic, zero, low=lowest[0])
    return sqrt(start[0]), sqrt(end[0])
