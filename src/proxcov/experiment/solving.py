"""Running one method on one draw: its time, its row, and which conic solver it uses."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from proxcov.errors import ConvergenceWarning
from proxcov.experiment import time_limit
from proxcov.experiment.cases import Method, Row, Settings
from proxcov.problems import conic
from proxcov.result import Result

Value = TypeVar("Value")

# The environment variables through which jobs inherit the choice of conic solver, and its reason.
_CONIC, _WHY = "PROXCOV_CONIC_SOLVER", "PROXCOV_CONIC_REASON"
_LONG_SECONDS = 0.5
_warm: set[tuple[object, str]] = set()  # the functions and solvers that this process has run


def timed(
    call: Callable[[], Value], prepare: Callable[[], object] = lambda: None
) -> tuple[Value, float]:
    """A call's result and its seconds. `prepare` runs before it, off the clock.

    The clock stands still while the call imports a module or loads a kernel. A short call that did
    so has also met cold caches, and is run again.
    """
    from proxcov.numerics.jit import KERNELS
    from proxcov.numerics.stopwatch import Stopwatch

    def loaded() -> int:
        return len(sys.modules) + sum(len(kernel.signatures) for kernel in KERNELS)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the row records it
        for _ in range(2):
            prepare()
            before = loaded()
            with Stopwatch(time_limit.tell) as clock:
                answer = call()
            if loaded() == before or clock.seconds > _LONG_SECONDS:
                break
    return answer, clock.seconds


def _warm_up(call: partial[Result]) -> None:
    """A paper's algorithm has a clock of its own. So it first takes one step, to load its code."""
    key = call.func, (solver := call.keywords.get("solver", "auto"))
    if solver not in ("auto", *conic.NAMES) and key not in _warm:
        timed(partial(call, max_iter=1))
        _warm.add(key)


def solved(call: partial[Result], cap: int | None = None) -> tuple[Result, Row]:
    """A solver's result, and its row.

    A paper's algorithm is timed without our certificates, which the paper does not compute. Our own
    solver's time includes them. A conic solver has its own time, and that of the whole call.
    """
    _warm_up(call)
    result, seconds = conic.patiently(lambda: timed(call))
    is_capped = result.iterations == cap and not result.converged
    row = {
        "solver": result.solver,
        "status": "certified" if result.converged else "capped" if is_capped else "uncertified",
        "objective": result.objective,
        "residual": result.residual,
        "iterations": len(result.trace),  # a conic solve counts as one
        "seconds": seconds if result.solver == "auto" else result.trace[-1].seconds,
    }
    return result, row | ({"call_seconds": seconds} if result.solver in conic.NAMES else {})


def conic_method(name: str, size: int, limits: Settings) -> Method:
    """A method under the name of the solver that will run, skipped above its size limit."""
    name = conic_solver() if name == "conic" else name
    too_large = size > limits.get(name, size)
    return Method(
        name, {"skip": f"larger than the configured limit for {name}"} if too_large else {}
    )


def largest_matrix(methods: Iterable[Method], size: int) -> int:
    """For a job's memory. An interior-point solver has a dense system in a cone's entries."""
    has_one = any(x.name in ("clarabel", "mosek") and "skip" not in x.options for x in methods)
    return max(size, size**2 // 3) if has_one else size


def conic_solver() -> str:
    """What "conic" stands for. Jobs inherit the answer, so that none checks for a licence again."""
    if _CONIC not in os.environ:
        os.environ[_CONIC] = conic.resolve("conic")
        if os.environ[_CONIC] != "mosek" and (obstacle := conic.mosek_obstacle()):
            remedy = {
                conic.NOT_INSTALLED: "Install the package mosek",
                conic.ALL_TOKENS_TAKEN: "Run again when one is free",
            }.get(obstacle, "Set MOSEKLM_LICENSE_FILE to a valid licence")
            text = f"Clarabel stands in for MOSEK, since {obstacle}. {remedy} to get MOSEK's rows."
            os.environ[_WHY] = text.replace(f"{Path.home()}/", "~/")  # it goes into reports
    return os.environ[_CONIC]


def why_no_mosek() -> str:
    """A line for the user, if the run has a conic row and MOSEK cannot run."""
    return os.environ.get(_WHY, "")


def solver_of(method: Method) -> str:
    """The `solver` argument for a method.

    MOSEK is asked for by name, and never as "conic". If it refuses, the cell fails and is not
    stored, where "conic" would fall back to Clarabel, whatever that solver's size limit.
    """
    if method.name in ("mosek", "clarabel", "scs"):
        import_module("cvxpy")  # now, off any clock
        conic.resolve(method.name)  # likewise the check of a licence, which may have to wait
    return method.name
