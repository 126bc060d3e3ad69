"""Roots of increasing functions of one variable."""

from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar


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
