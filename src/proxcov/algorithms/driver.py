"""The loop that all solvers share.

A solver is a generator of iterates and never judges itself. The driver asks the problem for a
certificate, decides when to stop, and writes the `Result`.
"""

from collections.abc import Callable, Iterator
from math import floor, inf, isnan, log10, nan
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import LinAlgError

from proxcov.errors import ConvergenceWarning, InputError, warn
from proxcov.numerics import checks
from proxcov.result import Array, Result, Step

_DIVERGED = 1e12  # a residual this many times the best one is past recovery


class Point(NamedTuple):
    """A candidate solution. `dual` is a hint, which the certificate checks before use."""

    matrix: Array
    vector: Array | None = None
    dual: Any = None


class Iterate(NamedTuple):
    """One iteration of a solver.

    `point` builds its matrix, which can be costly. The driver calls it only when it needs a
    certificate, and always before it asks for the next iteration.
    """

    point: Callable[[], Point]
    objective: float = nan
    criterion: float = nan
    # An outside solver's name, its own seconds, and its own iterations if it reports them.
    external: tuple[str, float, int | None] | None = None
    obstacle: str = ""  # why more iterations would not help, with the remedy. It ends the run.


class Certificate(NamedTuple):
    objective: float
    residual: float


INFEASIBLE = Certificate(inf, inf)
_BREAKDOWN = (
    "A matrix decomposition broke down ({}). Standardise the variables, and leave out any that "
    "nearly copies another."
)


def iterate_at(point: Point, objective: float = nan, criterion: float = nan) -> Iterate:
    return Iterate(lambda: point, objective, criterion)


def relative_change(new: float, old: float) -> float:
    if new == old:
        return 0.0
    return abs(new - old) / abs(old) if 0 < abs(old) < inf else inf


def run(
    certify: Callable[[Point], Certificate],
    iterates: Iterator[Iterate],
    solver: str,
    tol: float,
    max_iter: int,
    paper_tol: float | None = None,
    decades: bool = True,
    state: Any = None,
    is_ours: bool = True,
    has_auto: bool = True,
) -> Result:
    """Iterate until the residual is at most `tol` or, if it is given, `paper_tol` is met.

    `paper_tol` bounds the criterion of the paper's own stopping rule. With `decades`, an iterate is
    also certified whenever that criterion falls below a new power of ten. An error in a user's
    solver passes through, since its traceback is what they need.
    """
    tol, max_iter = checks.number(tol, "tol", positive=True), checks.count(max_iter, "max_iter")
    if paper_tol is not None:
        paper_tol = checks.number(paper_tol, "paper_tol")
        if solver == "auto":
            raise InputError('paper_tol belongs to a paper\'s algorithm. With "auto", use tol.')
    trace: list[Step] = []
    seconds, next_check, next_decade, clock = 0.0, 1, 1.0, perf_counter()
    certified: tuple[Point, Certificate] | None = None
    try:
        for iteration, (make_point, objective, criterion, external, obstacle) in enumerate(
            iterates, 1
        ):
            solver, seconds, count = external or (solver, seconds + perf_counter() - clock, None)
            done = iteration == max_iter or (paper_tol is not None and criterion <= paper_tol)
            done = done or bool(obstacle)
            # A certificate can cost more than a step, so the next is due after 3 % more iterations.
            if due := paper_tol is None and iteration >= next_check:
                next_check = iteration + 1 + 3 * iteration // 100
            if decades and criterion <= next_decade:
                due, next_decade = True, decade_below(criterion)
            residual = nan
            if is_certified := done or due:
                point = make_point()
                if certified and np.isfinite(np.vdot(point.matrix, point.matrix)):
                    certified = point, INFEASIBLE  # which frees the last point's memory
                certified = point, certify(point)
                residual = _residual_of(certified[1])
                objective = certified[1].objective if isnan(objective) else objective
            trace.append(Step(objective, residual, criterion, seconds))
            if done or (paper_tol is None and residual <= tol):
                break
            clock = perf_counter()
        if certified is None or not is_certified:
            certified = (point := make_point()), certify(point)
    except LinAlgError as error:
        if not is_ours:
            raise
        obstacle = _BREAKDOWN.format(error)
        if certified is None:
            raise InputError(f"Solver {solver!r} gave no estimate. {obstacle}") from error
    point, certificate = certified
    residual = _residual_of(certificate)
    if residual > tol:
        remedy = "Raise max_iter or tol" if len(trace) == max_iter else "Raise tol"
        remedy += ', or use solver="auto".' if has_auto and solver != "auto" else "."
        _warn(solver, residual, tol, len(trace), obstacle or remedy)
    return Result(
        matrix=point.matrix,
        vector=point.vector,
        objective=float(certificate.objective),
        residual=residual,
        converged=residual <= tol,
        iterations=len(trace) if count is None else count,
        solver=solver,
        trace=tuple(trace),
        state=state,
    )


def _residual_of(certificate: Certificate) -> float:
    """The residual, or infinity if it or the objective is NaN."""
    return inf if any(map(isnan, certificate)) else float(certificate.residual)


def decade_below(value: float) -> float:
    if value == 0:
        return -inf
    decade = float(f"1e{floor(log10(value))}")
    return decade if decade < value else decade / 10


def _warn(solver: str, residual: float, tol: float, iterations: int, advice: str) -> None:
    warn(
        f"Solver {solver!r} stopped after {iterations} iterations with residual {residual:.2g}, "
        f"above tol = {tol:g}. {advice}",
        ConvergenceWarning,
    )


def until_stalled(
    iterates: Iterator[Iterate], certify: Callable[[Point], Certificate], patience: int, advice: str
) -> Iterator[Iterate]:
    """The iterates while their residual halves within `patience` of them.

    The best of them then comes once more, with the advice. Each iterate costs a certificate.
    """
    best, least, milestone, idle = None, inf, inf, 0
    for iterate in iterates:
        residual = certify(point := iterate.point()).residual
        if best is None or residual < least:
            best, least = point, residual
        milestone, idle = (least, 0) if least < milestone / 2 else (milestone, idle + 1)
        if idle > patience or not residual <= _DIVERGED * least:
            yield iterate_at(best)._replace(obstacle=advice)
            return
        yield iterate_at(point)
