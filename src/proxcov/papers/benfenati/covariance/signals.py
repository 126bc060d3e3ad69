"""The truth Y* = AA', and rows As + e whose signal is of the kind that Fig. 1 shows.

A link is a covariance above mu1 between two variables of different blocks.
"""

from collections.abc import Callable
from functools import partial
from typing import NotRequired

import numpy as np

import proxcov
from proxcov import datasets
from proxcov.compare import data, noise
from proxcov.compare.data import Drawn, DrawName
from proxcov.errors import InputError
from proxcov.experiment.cases import random_stream
from proxcov.result import Array

FIXED, OTHER_SIGNALS, REDRAWN = "fixed", "other signals", "redrawn"

_MOST_SIGNALS = 2000


class Parameters(data.Choices):
    n: int
    blocks: str  # their sizes, with spaces between
    mu0: float | None  # a penalty of None is chosen
    mu1: float | None
    truth: str
    sigma: float
    support_threshold: float
    samples: int
    fixed_signal: bool
    links: list[int] | None  # the least and the most that the signal may have
    pruned_links: NotRequired[list[int]]  # likewise for S, if the optimum must keep none of them
    signal_sigma: NotRequired[float]  # the noise level of that S, if it is not `sigma`


def blocks(case: Parameters, seed: int, draw: DrawName) -> Drawn:
    """The noise e is drawn last, so that all noise levels share their signal."""
    sizes = [int(size) for size in case["blocks"].split()]
    stream = partial(random_stream, seed, "covariance", sizes, case["truth"])
    A = datasets.block_factors(stream("Y", 0 if case["truth"] == FIXED else draw), sizes)
    truth, rng = A @ A.T, stream(draw)
    between = truth == 0
    signals = stream("signal") if case["fixed_signal"] else rng

    def noisy(signal: Array, rng: np.random.Generator, sigma: float = case["sigma"]) -> Array:
        return noise.added(signal, sigma, case.get("noise", noise.GAUSSIAN), rng)

    if "pruned_links" not in case:
        has_links = partial(_has_links, case, A, between)
        return Drawn(truth, noisy(_first(signals, A, case, has_links), rng))

    # Fig. 1 shows one draw, so a signal that all draws share is chosen under the first one's noise.
    def is_pruned(factors: Array) -> bool:
        sigma = case.get("signal_sigma", case["sigma"])
        X = noisy(factors @ A.T, stream("noise", 0 if case["fixed_signal"] else draw), sigma)
        return _has_pruned_links(case, between, datasets.second_moment(X), sigma)

    return Drawn(truth, noisy(_first(signals, A, case, is_pruned), stream("noise", draw)))


def _first(
    rng: np.random.Generator, A: Array, case: Parameters, fits: Callable[[Array], bool]
) -> Array:
    for _ in range(_MOST_SIGNALS):
        if fits(factors := rng.standard_normal((case["samples"], A.shape[1]))):
            return factors @ A.T
    key = "links" if case["links"] else "pruned_links"
    links = case["links"] or case["pruned_links"]
    raise InputError(
        f"None of {_MOST_SIGNALS} signals has {links[0]} to {links[1]} {key.replace('_', ' ')} "
        f"between blocks. Widen `{key}`, or leave it out."
    )


def _has_links(case: Parameters, A: Array, between: Array, factors: Array) -> bool:
    if not case["links"]:
        return True
    least, most = case["links"]
    covariance = A @ datasets.second_moment(factors) @ A.T
    return least <= _count_above(covariance[between], case["mu1"]) <= most


def _has_pruned_links(case: Parameters, between: Array, S: Array, sigma: float) -> bool:
    least, most = case["pruned_links"]
    if not least <= _count_above(S[between], case["mu1"]) <= most:
        return False
    optimum = proxcov.sparse_low_rank(S, case["mu0"] or 0.0, case["mu1"] or 0.0, sigma)
    # A fixed floor, so that a user's own support threshold changes the scores and not the data.
    return _count_above(optimum.matrix[between], 1e-6) == 0


def _count_above(entries: Array, floor: float | None) -> int:
    return int(np.count_nonzero(np.abs(entries) > (floor or 0.0)))
