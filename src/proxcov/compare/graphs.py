"""The true precision matrices that the key `graph` names. To add one, list it here."""

from collections.abc import Callable
from math import isqrt
from typing import NamedTuple

from numpy.random import Generator

from proxcov import datasets
from proxcov.result import Array

COVSEL = "covsel"
DENSITY = 0.001  # Boyd's, for covsel


class Graph(NamedTuple):
    precision: Callable[[Generator, int, float], Array]  # from (rng, size, density)
    is_random: bool = False
    size_fault: Callable[[int], str] = lambda size: ""  # why a size is impossible, and the remedy


def _no_square(size: int) -> str:
    square = max(isqrt(size), 2) ** 2
    return f"the grid model needs a square, such as {square}; got {size}." if square != size else ""


GRAPHS = {
    COVSEL: Graph(datasets.covsel_precision, is_random=True),
    "banded": Graph(lambda rng, size, _: datasets.banded_precision(size, bandwidth=2)),
    "grid": Graph(lambda rng, size, _: datasets.grid_precision(size), size_fault=_no_square),
    "chain": Graph(lambda rng, size, _: datasets.chain_precision(size)),
    "hub": Graph(lambda rng, size, _: datasets.hub_precision(size)),
    "scale-free": Graph(lambda rng, size, _: datasets.scale_free_precision(rng, size), True),
    "random": Graph(lambda rng, size, _: datasets.random_precision(rng, size), is_random=True),
}
