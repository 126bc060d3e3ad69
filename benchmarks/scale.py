"""Time and memory at p = 5000, and what warm starts save along a path."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter
from timeit import timeit

import numpy as np

import proxcov
from benchmarks.cases import autoregressive, banded, small_world
from benchmarks.store import Task
from proxcov.pipeline.store import Content
from proxcov.result import Array, Result

NOTE = (
    "Model 1, one BLAS thread. Arrays are the peak memory, S included, in units of one p x p array."
)
PATH_NOTE = (
    "One BLAS thread; the fastest of runs taken in turns. Cold seconds solve each penalty from "
    "scratch, and keep the results as a path does. The ratio is cold over warm."
)
_PROBLEMS = (proxcov.graphical_lasso, proxcov.dtrace)
_LEVEL = 1.1  # a path may take this many times as long as separate calls
_PATH_SECONDS = 2.0  # of repeats, for each path


def path_tasks(shrink: int) -> Iterator[Task]:
    def task(name: str, S: Array, first: float, last: float, rows: int = 400) -> Task:
        case = f"{name}, p = {len(S)}, n = {rows}, 20 penalties from {first} to {last}"
        return case, partial(_paths, case, S, np.geomspace(first, last, 20))

    yield task("model 1", banded(500 // shrink, 400), 0.3, 0.1)
    yield task("AR(1) 0.5", autoregressive(300 // shrink, 400, 0.5), 0.4, 0.06)
    yield task("AR(1) 0.5", autoregressive(1000 // shrink, 400, 0.5), 0.5, 0.2)
    yield task("AR(1) 0.95", autoregressive(100 // shrink, 400, 0.95), 0.8, 0.1)
    yield task("small world", small_world(max(100 // shrink, 6)), 0.4, 0.05, rows=300)


def _paths(case: str, S: Array, penalties: Array) -> Content:
    def from_scratch(problem: Callable[..., Result]) -> list[Array]:
        return [problem(S, penalty).matrix for penalty in penalties]

    lines = []
    for problem in _PROBLEMS:
        sides = partial(proxcov.solve_path, problem, S, penalties), partial(from_scratch, problem)
        residual, times = max(result.residual for result in sides[0]().values()), []
        while len(times) < 2 or (len(times) < 10 and np.sum(times) < _PATH_SECONDS):
            times.append([timeit(side, number=1) for side in sides])
        warm, cold = np.min(times, axis=0)
        line = {"case": case, "solver": problem.__name__, "seconds": warm, "cold seconds": cold}
        verdict = {"ratio": cold / warm, "met": "yes" if warm <= _LEVEL * cold else "NO"}
        lines.append(line | {"residual": residual} | verdict)
    return (lines, {})


def tasks(shrink: int) -> Iterator[Task]:
    case = f"p = {5000 // shrink}, n = 2000, alpha = 0.1"
    yield case, partial(_large, case, 5000 // shrink)


def _large(case: str, p: int) -> Content:
    S, lines = banded(p, 2000), []
    for problem in _PROBLEMS:
        problem(banded(100, 400), 0.1)  # loads the kernels
        tracemalloc.start()
        start, result = perf_counter(), problem(S, 0.1)
        seconds, arrays = perf_counter() - start, 1 + tracemalloc.get_traced_memory()[1] / S.nbytes
        tracemalloc.stop()
        edges = np.count_nonzero(np.triu(result.matrix, 1))
        line = {"case": case, "solver": problem.__name__, "seconds": seconds, "arrays": arrays}
        lines.append(line | {"residual": result.residual, "edges": edges})
    return (lines, {})
