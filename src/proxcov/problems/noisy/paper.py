"""Benfenati's Algorithm 2: majorise-minimise, with Douglas-Rachford inner steps."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at, relative_change
from proxcov.numerics.linalg import EPS, unit_of
from proxcov.problems.noisy.problem import NoisyGlasso, NoisyLikelihood, diagonal_start
from proxcov.prox.entrywise import L1
from proxcov.prox.losses import NoisyLogDet
from proxcov.prox.penalties import InverseSchatten
from proxcov.result import Array

INNER_TOL = 1e-10
INNER_STEPS = 2000


def mm_for_lasso(problem: NoisyGlasso, init: Array | None) -> Iterator[Iterate]:
    g0, g1 = InverseSchatten(problem.mu0), L1(problem.mu1)
    return mm(NoisyLikelihood(problem.S, NoisyLogDet(problem.sigma), g0, g1), init, False)


def mm(problem: NoisyLikelihood, init: Array | None, accelerate: bool) -> Iterator[Iterate]:
    """Algorithm 2 with gamma = alpha = 1, in the unit of S. It departs from the box in three ways.

    - The inner loop ends on the paper's rule, but not before the majorant has fallen: an inexact
      step could otherwise raise the objective.
    - The iterate is the output of g1's prox, which has exact zeros, and not line 8's half step.
    - The next inner loop starts after line 13's update, one step later than line 9 has it.
    """
    C = diagonal_start(problem.S, problem.f.sigma) if init is None else init
    gamma = float(unit_of(problem.S.diagonal().mean())) ** -2
    majorant, constant = problem.majorant(C)
    origin = C if init is None else C + gamma * majorant.smooth_gradient(C)
    point = Point(C, dual=(np.zeros_like(C), gamma))
    level = majorant.objective(C)
    while True:
        value, objective = np.inf, level + constant
        ceiling = level + 64 * EPS * (abs(level) + len(C))
        for split, new_value in islice(majorant.splits(origin, gamma, accelerate), INNER_STEPS):
            value, last = new_value, value
            is_still = relative_change(value + constant, last + constant) <= INNER_TOL
            if is_still and majorant.objective(split.second) < ceiling:
                break
        origin, gamma = split.origin + split.second - split.first, split.gamma
        if majorant.objective(split.second) < ceiling:
            point = Point(split.second, dual=(split.dual, gamma))
        majorant, constant = problem.majorant(point.matrix)
        level = majorant.objective(point.matrix)
        yield iterate_at(point, level + constant, relative_change(level + constant, objective))
