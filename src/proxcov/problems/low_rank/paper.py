"""The three algorithms of Benfenati's Table 4.

Each has a semidefinite and a thresholded iterate, with one limit. The paper does not say where it
takes the objective. Its counts fit the thresholded one, which also has exact zeros.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from proxcov.algorithms.douglas_rachford import douglas_rachford
from proxcov.algorithms.driver import Iterate, Point, relative_change
from proxcov.numerics.linalg import clip_spectrum, compose, shifted
from proxcov.problems.low_rank.problem import LowRank, lifted
from proxcov.prox.entrywise import L1, soft
from proxcov.result import Array


class _Progress:
    """Turns iterates into reports, with the paper's criterion |F_k+1 - F_k| / |F_k|."""

    def __init__(self, problem: LowRank) -> None:
        self.problem, self.objective = problem, np.inf

    def report(self, sparse: Array, dual: Array) -> Iterate:
        self.objective, last = self.problem.objective(sparse), self.objective
        change = relative_change(self.objective, last)
        return Iterate(lambda: Point(lifted(sparse), dual=dual), self.objective, change)


def dr(problem: LowRank, Y: Array) -> Iterator[Iterate]:
    """Algorithm 1 with gamma = 1 and alpha = 1.5."""

    def spectral(C: Array, gamma: float) -> Array:  # Table 1's first row, with Proposition 3.5
        eigenvalues, U = np.linalg.eigh(C + gamma * problem.T)
        return compose(np.maximum(eigenvalues - gamma * problem.mu0, 0) / (1 + gamma), U)

    progress = _Progress(problem)
    for split in douglas_rachford(spectral, L1(problem.mu1).prox, Y, gamma=1.0, alpha=1.5):
        yield progress.report(split.second, split.dual)


def admm(problem: LowRank, Y: Array, unit: float) -> Iterator[Iterate]:
    """Zhou et al.'s ADMM with step 1, from a multiplier of ones."""
    progress, L = _Progress(problem), np.full_like(Y, unit)
    while True:
        G = clip_spectrum(shifted(Y + L, -problem.mu0))
        pull = problem.T + G - L
        Y = soft(pull, problem.mu1) / 2
        L -= G - Y
        yield progress.report(Y, pull - 2 * Y)


def ipd(problem: LowRank, Y: Array, project: bool = False) -> Iterator[Iterate]:
    """Richard et al.'s incremental proximal descent with step 1 / k.

    One eigendecomposition handles both the trace and the cone, which gives a step the cost that
    Table 4 shows. With `project`, the cone is a step of its own, and takes a second one.
    """
    progress = _Progress(problem)
    for k in count(1):
        eigenvalues, U = np.linalg.eigh(Y - (Y - problem.T) / k)
        eigenvalues = soft(eigenvalues, problem.mu0 / k)
        shrunk = compose(eigenvalues if project else np.maximum(eigenvalues, 0), U)
        sparse = soft(shrunk, problem.mu1 / k)
        Y = clip_spectrum(sparse) if project else sparse
        yield progress.report(sparse, k * (shrunk - sparse))
