"""Douglas-Rachford splitting for the sum of two functions with known proximity operators."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from proxcov.algorithms.anderson import anderson
from proxcov.numerics.linalg import TINY, norm
from proxcov.result import Array

Prox = Callable[[Array, float], Array]


class Split(NamedTuple):
    """One step. `origin` is the point that the iteration updates.

    `first` and `second` are the outputs of the two proxes. Both converge to a solution.
    """

    origin: Array
    first: Array
    second: Array
    gamma: float

    @property
    def dual(self) -> Array:
        """A subgradient of the second function at `second`."""
        return (2 * self.first - self.origin - self.second) / self.gamma


def _step(first: Prox, second: Prox, gamma: float, alpha: float, C: Array) -> tuple[Array, Split]:
    half = first(C, gamma)
    reflected = second(2 * half - C, gamma)
    return C + alpha * (reflected - half), Split(C, half, reflected, gamma)


def douglas_rachford(
    first: Prox, second: Prox, C: Array, gamma: float = 1.0, alpha: float = 1.0
) -> Iterator[Split]:
    """Benfenati's Algorithm 1, with step `gamma` and relaxation `alpha`."""
    while True:
        C, split = _step(first, second, gamma, alpha, C)
        yield split


def accelerated_douglas_rachford(
    first: Prox, second: Prox, C: Array, gamma: float
) -> Iterator[Split]:
    """Douglas-Rachford with Anderson extrapolation and an adaptive step, for convex functions.

    It runs in rounds of growing length. After each, gamma moves towards the ratio of how far the
    primal and the dual point travelled in that round, so that neither lags behind the other.
    """
    length = 7
    while True:
        steps = anderson(partial(_step, first, second, gamma, 1.0), C)
        start = split = next(steps)
        yield start
        for split in islice(steps, length):
            yield split
        primal, dual = norm(split.first - start.first), norm(split.dual - start.dual)
        gamma *= float(np.clip((primal + TINY) / (gamma * dual + TINY), 0.01, 100)) ** 0.7
        C, length = split.second - gamma * split.dual, length + length // 3
