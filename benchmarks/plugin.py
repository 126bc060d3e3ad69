"""Whether a race times a paper's algorithm and the same code as a plug-in alike."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.cases import of_race
from benchmarks.store import Task
from proxcov.algorithms.driver import Point
from proxcov.compare.race import cells
from proxcov.compare.race.running import Entrant, Heat, Rules
from proxcov.compare.race.yardstick import FromOptimum
from proxcov.numerics.linalg import compose
from proxcov.pipeline.store import Content
from proxcov.prox.entrywise import soft
from proxcov.result import Array

NOTE = "One BLAS thread; the fastest of runs in turns. The ratio is the plug-in's time over ours."
_TURNS, _TOLERANCE = 7, 0.15


def dr(S: Array, mu0: float, mu1: float, sigma: float) -> Iterator[Array]:
    """Benfenati's Algorithm 1, as a user would write it."""
    T, C = S - sigma**2 * np.eye(len(S)), S + np.eye(len(S))
    while True:
        eigenvalues, U = np.linalg.eigh(C + T)
        half = compose(np.maximum(eigenvalues - mu0, 0) / 2, U)
        sparse = soft(2 * half - C, mu1)
        C = C + 1.5 * (sparse - half)
        yield sparse


def tasks() -> Iterator[Task]:
    for p in (50, 100, 300):
        yield (name := f"DR on Table 4's problem, p = {p}"), partial(_compare, name, p)


def _compare(name: str, p: int) -> Content:
    solve = of_race("low_rank", p=p)
    posed = cells.posed_by(
        solve.func, dict(zip(("S", "mu0", "mu1", "sigma"), solve.args, strict=True))
    )
    best = solve(tol=1e-12)
    yardstick = FromOptimum(posed, Point(best.matrix), best.objective, "error")
    entrants = (
        cells.ours(solve, posed, "dr", {}),
        Entrant("dr", partial(posed.prepared, dr, "dr", {})),
    )
    turns = [
        [Heat(x, posed, yardstick, Rules(1e-4, 300)).curve() for x in entrants]
        for _ in range(_TURNS)
    ]
    ours, theirs = (min(curves, key=lambda x: x.seconds) for curves in zip(*turns, strict=True))
    ratio = theirs.seconds / ours.seconds
    counts = {
        "iterations": ours.samples[-1].iteration,
        "its iterations": theirs.samples[-1].iteration,
    }
    line = {"case": name, "solver": "plug-in", "seconds": ours.seconds, "ratio": ratio} | counts
    return [line | {"met": "yes" if abs(ratio - 1) <= _TOLERANCE else "NO"}], {}
