"""Inverting an increasing function of one variable."""

from collections.abc import Callable

import numpy as np

from proxcov.numerics.linalg import EPS
from proxcov.result import Array

_POWERS_OF_TWO = 2.0 ** np.arange(-1000, 1001)


def invert_increasing(
    h: Callable[[Array], Array], targets: Array, low: float = 0.0, high: float = np.inf
) -> Array:
    """Solve h(d) = target in low <= d <= high, for all targets at once and to full precision.

    A target beyond h's range gives that end of the interval. One table of h over the powers of
    two brackets every root; regula falsi (the Illinois variant) then closes the brackets.
    """
    with np.errstate(all="ignore"):
        grid = np.clip(_POWERS_OF_TWO, low, high)
        table = np.fmax.accumulate(h(grid))
        above = np.searchsorted(table, targets, side="right")
        # A target outside the table's range has no root, and gets that end of the interval. This
        # includes a limit that h only approaches, but that its table has rounded to.
        roots = np.where(above == 0, low, high)
        inside = (above > 0) & (above < len(grid))
        above, target = above[inside], targets[inside]
        a, b = grid[above - 1], grid[above]
        at_a, at_b = table[above - 1] - target, table[above] - target
        for _ in range(200):
            share = at_b / (at_b - at_a)
            d = b + np.where(np.isfinite(at_b - at_a) & (share >= 0), share, 0.5) * (a - b)
            at_d = h(d) - target
            crossed = (at_d > 0) != (at_b > 0)
            a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a / 2)
            a = np.where(at_d == 0, d, a)
            b, at_b = d, at_d
            if (np.abs(b - a) <= 4 * EPS * b).all():
                break
        roots[inside] = b
    return roots
