"""Time and memory at p = 5000, and what warm starts save along a path."""

import tracemalloc
from collections.abc import Iterator
from functools import partial
from timeit import repeat, timeit

import numpy as np

import proxcov
from benchmarks.cases import banded
from proxcov.report.tables.table import Line

NOTE = (
    "Model 1, one BLAS thread. Arrays are the peak memory, S included, in units of one p x p "
    "array. Cold seconds solve each penalty of a path from scratch."
)
_PROBLEMS = (proxcov.graphical_lasso, proxcov.dtrace)


def lines() -> Iterator[Line]:
    S, penalties = banded(500, 400), np.geomspace(0.3, 0.1, 20)
    for problem in _PROBLEMS:
        warm = min(repeat(partial(proxcov.solve_path, problem, S, penalties), number=1, repeat=3))
        cold = sum(min(repeat(partial(problem, S, x), number=1, repeat=3)) for x in penalties)
        case = "p = 500, n = 400, 20 penalties from 0.3 to 0.1"
        yield {"case": case, "solver": problem.__name__, "seconds": warm, "cold seconds": cold}
    S = banded(5000, 2000)
    for problem in _PROBLEMS:
        seconds = timeit(partial(problem, S, 0.1), number=1)
        tracemalloc.start()
        result = problem(S, 0.1)
        arrays = 1 + tracemalloc.get_traced_memory()[1] / S.nbytes
        tracemalloc.stop()
        yield {
            "case": "p = 5000, n = 2000, alpha = 0.1",
            "solver": problem.__name__,
            "seconds": seconds,
            "arrays": arrays,
            "residual": result.residual,
            "edges": np.count_nonzero(np.triu(result.matrix, 1)),
        }
