"""Searches for the penalties with the least error, whatever that error is."""

from collections.abc import Callable, Mapping
from functools import cache
from math import exp, inf, log, nan
from typing import Any, NamedTuple

import numpy as np

from proxcov.compare.methods import Penalties
from proxcov.compare.trials import Scales
from proxcov.errors import InputError

Coordinates = tuple[float, ...]
Error = Callable[[Penalties], float]

_FIRST_STEP, _REACH = 0.3, 12.0  # in the logarithm of a penalty


class Open(NamedTuple):
    """The penalties of one method. Those that are None are to be chosen."""

    mu0: float | None
    mu1: float | None


class Chosen(NamedTuple):
    penalties: Penalties
    on_edge: bool = False  # the search ended at its limit, so a better penalty may lie beyond
    error: Callable[[], float] = lambda: nan  # what the tuning's criterion is there
    own: Mapping[str, Any] = {}  # the values of a plug-in's tuned parameters


class Space(NamedTuple):
    """The open penalties as coordinates, with mu1's last.

    If they are `tied`, mu0's guess follows mu1, so that a search can move mu1 alone.
    """

    given: Open
    scales: Scales
    tied: bool = True

    @property
    def dimensions(self) -> int:
        return self.given.count(None)

    def at(self, point: Coordinates) -> Penalties:
        mu0, mu1 = self.given
        mu1 = self.scales.mu1(point[-1]) if mu1 is None else mu1
        anchor = mu1 if self.tied else self.scales.first_mu1
        return Penalties(self.scales.mu0(point[0], anchor) if mu0 is None else mu0, mu1)

    def along_mu1(self, mu1: float) -> Coordinates:
        return *[0.0] * (self.dimensions - 1), log(mu1 / self.scales.first_mu1)

    def chosen(self, point: Coordinates) -> Chosen:
        """Three digits are finer than any search, and come out the same on every machine."""
        pairs = zip(self.given, self.at(point), strict=True)
        rounded = (float(f"{found:.3g}") if given is None else given for given, found in pairs)
        return Chosen(Penalties(*rounded), max(map(abs, point), default=0) > _REACH - 1)


def simplex(
    error: Callable[[Coordinates], float],
    dimensions: int,
    precision: float,
    start: Coordinates | None = None,
) -> Coordinates:
    """Nelder and Mead's method from `start`, or else from the estimate nearest to the origin."""
    from scipy.optimize import minimize  # no other job needs it

    if not dimensions:
        return ()
    error = cache(error)
    above = np.arange(0, _REACH - 1, _FIRST_STEP)  # first, since small penalties fail more often
    starts = ((*[0.0] * (dimensions - 1), x) for x in (*above, *-above[1:]))
    start = start or next((point for point in starts if error(point) < inf), None)
    if start is None:
        raise InputError("No penalty that was tried gives an estimate. Tune mu1 as well.")
    found = minimize(
        lambda x: error(tuple(x)),
        start,
        method="Nelder-Mead",
        bounds=[(-_REACH, _REACH)] * dimensions,
        options={
            "initial_simplex": start + _FIRST_STEP * np.eye(dimensions + 1, dimensions, -1),
            "xatol": precision,
            "fatol": inf,
        },
    )
    return tuple(found.x)


def smooth(error: Error, space: Space) -> Chosen:
    """For an error with one valley: a walk along mu1. If mu0 is open, one along that, and again."""
    from proxcov.selection.search import walk_downhill  # here, since it loads Numba

    point, error = [0.0] * space.dimensions, cache(error)

    def walk(axis: int, step: float) -> None:
        def along(factor: float) -> float:
            moved = [x + log(factor) * (k == axis) for k, x in enumerate(point)]
            return error(space.at(tuple(moved)))

        reach = max(1, round((_REACH - abs(point[axis])) / step))
        point[axis] += log(walk_downhill(along, 1.0, exp(step), reach))

    if space.dimensions:
        walk(space.dimensions - 1, _FIRST_STEP)
    if space.dimensions == 2:
        walk(0, 2 * _FIRST_STEP)
        walk(1, _FIRST_STEP / 2)
    return space.chosen(tuple(point))


def jagged(
    error: Error, space: Space, is_empty: Callable[[Penalties], bool], has_ties: bool = False
) -> Chosen:
    """For an error that jumps with each edge: a scan of mu1, down from the empty graph.

    If it `has_ties`, the middle one is taken, which is the safest on other draws.
    """
    from proxcov.selection.search import best_of, search_penalty

    def along(mu1: float) -> float:
        return error(space.at(space.along_mu1(mu1)))

    if space.given.mu1 is not None:
        return smooth(error, space)
    ladder = [space.scales.mu1(x) for x in np.arange(0, _REACH, 2 * _FIRST_STEP)]
    ceiling = next((x for x in ladder if is_empty(space.at(space.along_mu1(x)))), ladder[-1])
    scores = search_penalty(along, ceiling, patience=6, floor=space.scales.mu1(-_REACH))
    if scores[best := best_of(scores)] == inf:  # the method works only at smaller penalties
        return smooth(error, space)
    tied = sorted(x for x in scores if scores[x] == scores[best])
    point = space.along_mu1(tied[len(tied) // 2] if has_ties else best)
    if space.given.mu0 is None:
        point = simplex(lambda x: error(space.at(x)), space.dimensions, 0.1, point)
    return space.chosen(point)


def one_by_one(error: Error, given: Open, guess: float, step: float, reach: int) -> Chosen:
    """A walk along mu1 from `guess`, without mu0 if that is open. Then one along mu0."""
    from proxcov.selection.search import walk_downhill

    (mu0, mu1), steps = given, 0.0
    if mu1 is None:
        mu1 = walk_downhill(lambda x: error(Penalties(mu0 or 0.0, x)), guess, step, reach)
        steps = abs(log(mu1 / guess, step))
    if mu0 is None:  # its lower end stands for zero, and so is no edge
        mu0 = walk_downhill(lambda x: error(Penalties(x, mu1)), 10 * guess, step, reach)
        steps = max(steps, log(mu0 / (10 * guess), step))
    return Chosen(Penalties(mu0, mu1), steps > reach - 0.25)
