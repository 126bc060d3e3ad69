"""Roots of increasing functions of one variable."""

from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar

import numpy as np

from proxcov.linalg import EPS
from proxcov.result import Array


class Evaluation(Protocol):
    @property
    def value(self) -> float: ...
    @property
    def slope(self) -> float: ...


E = TypeVar("E", bound=Evaluation)


def guarded_newton(f: Callable[[float], E], low: float, high: float, mu: float) -> Iterator[E]:
    """Won's Algorithm 1. Yields each evaluation of f, until mu stops moving."""
    while True:
        yield (here := f(mu))
        low, high = (low, mu) if here.value > 0 else (mu, high)
        if here.value == 0:
            return
        slope = here.slope
        step = -here.value / (slope if slope > 0 else slope + abs(here.value))
        mu, last = min(max(mu + step, low), high), mu
        if mu == last:
            return


def bisection(f: Callable[[float], E], low: float, high: float, mu: float) -> Iterator[E]:
    """Algorithm 1 with the midpoint in place of the Newton step."""
    while True:
        yield (here := f(mu))
        low, high = (low, mu) if here.value > 0 else (mu, high)
        if (mu := (low + high) / 2) in (low, high):
            return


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
        # A target that h only approaches meets a table that has rounded to it: no root.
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
