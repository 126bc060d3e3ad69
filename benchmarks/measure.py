"""Solvers' curves on the race's clock. The problem's certificate judges every solver."""

import inspect
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter
from timeit import timeit

import numpy as np

from benchmarks.cases import Case
from benchmarks.peers import PEERS
from proxcov.algorithms.driver import Point
from proxcov.compare.race import cells
from proxcov.compare.race.running import TIME_LIMIT, Checkpoint, Convergence, Entrant, Heat, Rules
from proxcov.compare.users.guard import Failed, Guard, TimedOut
from proxcov.experiment import time_limit
from proxcov.numerics.linalg import hermitian_part
from proxcov.problems.posed import Posed
from proxcov.result import Result

ACCURACY = 1e-6
_REPEAT_SECONDS = 0.7  # for each solver
_MOST_REPEATS = 4
_PATIENCE = 4  # at a paper's own setting, its algorithms get this many limits
# A loose tolerance can stall a peer that a tight one lets finish. So it is tried again from these.
_RETRY_FROM = (1e-5, 1e-7)
_FOR_THE_FIGURE = (1e-2, 1e-4)  # further tolerances of ours, which do not decide its time


@dataclass(frozen=True)
class ByCertificate:
    """A sample's error is the residual, and its gap the objective."""

    posed: Posed
    is_cheap = False

    def distance(self, point: Point) -> float:
        return self.error_and_gap(point, 0)[0]

    def error_and_gap(self, point: Point, distance: float) -> tuple[float, float]:
        if isinstance(point.dual, Result):  # ours, which carries the same certificate
            return point.dual.residual, point.dual.objective
        symmetric = point._replace(matrix=np.ascontiguousarray(hermitian_part(point.matrix)))
        objective, residual = self.posed.certify(symmetric)
        return residual if residual == residual else np.inf, objective


def measure(case: Case, solvers: list[str], limit: float) -> dict[str, Convergence]:
    """Each solver's fastest run. They take turns, so that a slow spell hits them alike."""
    with warnings.catch_warnings(), ExitStack() as stack:
        warnings.simplefilter("ignore")
        case.solve(tol=1e-2)  # loads the kernels before the guards fork
        guards = {}
        for solver in solvers:
            seconds = limit * (_PATIENCE if case.is_papers else 1)
            seconds = np.inf if solver in ("auto", "eigh") else seconds
            start_up = PEERS[solver].start_up if solver in PEERS else 0
            guard = Guard(partial(_curve, case, solver, seconds), min(seconds + start_up, 1e6))
            guard.may_fork, guards[solver] = True, stack.enter_context(guard)
        curves = {solver: _first(guards[solver], _ladder(solver)) for solver in solvers}
        spent = dict.fromkeys(solvers, 0.0)
        for solver in solvers * _MOST_REPEATS:
            curve, start = curves[solver], perf_counter()
            if not curve.stopped_by and spent[solver] + curve.seconds < _REPEAT_SECONDS:
                again = _attempt(guards[solver], _ladder(solver))
                spent[solver] += perf_counter() - start
                curves[solver] = (
                    again if not again.stopped_by and again.seconds < curve.seconds else curve
                )
        if "auto" in curves:
            loose = _attempt(guards["auto"], _FOR_THE_FIGURE).samples
            curves["auto"].samples[:0] = [x for x in loose if x.error > ACCURACY]
    return curves


def _ladder(solver: str) -> Sequence[float]:
    """Ours is timed at its default. A looser call may be certified by luck, at another cost."""
    return PEERS[solver].tolerances if solver in PEERS else [ACCURACY]


def _first(guard: Guard[Convergence], ladder: Sequence[float]) -> Convergence:
    curve = _attempt(guard, ladder)
    for loosest in _RETRY_FROM:
        if curve.stopped_by == TIME_LIMIT and min(ladder) < ACCURACY:
            again = _attempt(guard, [tol for tol in ladder if tol <= loosest])
            curve = replace(again, samples=curve.samples + again.samples)
    return curve


def _attempt(guard: Guard[Convergence], ladder: Sequence[float]) -> Convergence:
    try:
        return guard(ladder)
    except TimedOut:
        return guard.so_far
    except (Failed, ValueError) as error:
        return Convergence(np.nan, stopped_by="failure", warning=str(error).partition(":")[0])


def _curve(case: Case, solver: str, seconds: float, ladder: Sequence[float]) -> Convergence:
    arguments = inspect.signature(case.solve.func).bind(*case.solve.args).arguments
    if solver == "eigh":
        least = min(timeit(partial(np.linalg.eigh, case.solve.args[0]), number=1) for _ in range(2))
        return Convergence(least, [Checkpoint(1, least, 0.0, 0.0, np.nan)], stopped_by="")
    posed = cells.posed_by(case.solve.func, arguments)
    if solver in PEERS:
        solve = partial(PEERS[solver].solve, *case.solve.args)
        entrant = Entrant(solver, lambda tol, _: partial(solve, tol), ["tol"])
    else:
        entrant = cells.ours(case.solve, posed, solver, {}, is_bare=False)
    rules = Rules(ACCURACY, 10**6, seconds)
    run = Heat(
        entrant._replace(ladder=ladder), posed, ByCertificate(posed), rules, time_limit.if_stopped
    )
    return run.curve()
