"""One convergence curve for a method, from those of its draws."""

from collections.abc import Sequence
from math import inf

import numpy as np

from proxcov.compare.race.course import CURVE_COLUMNS, levels
from proxcov.result import Array

_INSTANT, _DIVERGED = 1e-9, 1e300  # stand for 0 and for infinity, whose logarithms do not average
# Of separate runs, a coarser one is shown if it takes at most this share of the time.
_CHEAPER = 0.8


def column(curve: Array, name: str) -> Array:
    return curve[:, CURVE_COLUMNS.index(name)].astype(float)


def is_stepwise(curve: Array) -> bool:
    """Whether its points are the iterates of one run, and not the answers of separate runs."""
    steps = column(curve, "iteration")
    return bool(steps[0] == 1 and (np.diff(steps) > 0).all())


def median_curve(curves: Sequence[Array], cost: str, measure: str, tol: float) -> Array:
    """At each cost, the draws' median distance. It ends at `tol`, or once most draws have ended."""
    paths = [_path(curve, cost, measure, tol) for curve in curves]
    x = np.unique(np.concatenate([own for own, _ in paths]))
    heights = np.median([np.interp(x, *path, left=inf) for path in paths], axis=0)
    arrived = x[heights <= np.log(tol) + 1e-9]
    end = arrived[0] if len(arrived) else sorted(own[-1] for own, _ in paths)[len(paths) // 2]
    return np.exp([x, heights])[:, (x <= end) & np.isfinite(heights)]


def _path(curve: Array, cost: str, measure: str, tol: float) -> tuple[Array, Array]:
    """In logarithms. Iterates that were timed in separate runs can be out of order."""
    costs = np.minimum.accumulate(column(curve, cost)[::-1])[::-1]
    heights = np.nan_to_num(column(curve, measure), nan=_DIVERGED, posinf=_DIVERGED)
    return np.log(np.maximum(costs, _INSTANT)), np.log(np.maximum(heights, tol))


def median_runs(curves: Sequence[Array], measure: str, tol: float) -> Array:
    """For separate runs: at each power of ten, the median time of the cheapest run within it."""
    heights = [np.nan_to_num(column(curve, measure), nan=inf) for curve in curves]
    finest = max(sorted(own.min() for own in heights)[len(curves) // 2], tol)
    points: list[tuple[float, float]] = []
    for level in [finest, *(x for x in reversed(levels(tol)) if x > finest)]:
        pairs = zip(curves, heights, strict=True)
        times = [column(x, "seconds")[own <= level].min(initial=inf) for x, own in pairs]
        if not points or np.median(times) <= _CHEAPER * points[0][0]:
            points.insert(0, (float(np.median(times)), level))
    return np.transpose(points)
