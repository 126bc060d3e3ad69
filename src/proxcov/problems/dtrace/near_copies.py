"""Giving up in time where two columns are so alike that rounding hides the gradient."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at, until_stalled
from proxcov.numerics.correlations import closest_columns
from proxcov.numerics.linalg import EPS
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.result import Array

_ALIKE = 1e-6  # the distance of a near copy's correlation from 1 or -1, at most
_PATIENCE = 200  # steps in which the residual must halve


def obstacle(problem: DTraceProblem, Theta: Array, tol: float) -> str:
    """The advice, if a pair of columns has made Theta so large that `tol` may be out of reach."""
    partners, correlations = closest_columns(problem.S)
    column = correlations.argmax()
    if (distance := 1 - correlations[column]) > _ALIKE:
        return ""
    if not 100 * EPS * (np.abs(Theta) @ np.abs(problem.S)).max() > tol:
        return ""
    first, second = sorted((column, partners[column]))
    return (
        f"Columns {first} and {second}, counted from 0, are near copies: their correlation is "
        f"within {max(distance, EPS):.0e} of 1 or -1. The estimate is so large there that rounding "
        "hides its gradient. Leave one of them out."
    )


def watched(
    problem: DTraceProblem, start: Array, iterates: Iterator[Iterate], advice: str
) -> Iterator[Iterate]:
    """The iterates while they gain, and then the best of them with the advice."""
    first = problem.inside_cone(start, None) if problem.distance_to_cone(start) else Point(start)
    return until_stalled(chain([iterate_at(first)], iterates), problem.certify, _PATIENCE, advice)
