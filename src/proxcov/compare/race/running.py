"""Taking an algorithm's convergence curve. Ours and users' go through the same loop."""

import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf, nan
from time import perf_counter
from typing import Any, NamedTuple

from proxcov.algorithms.driver import Iterate, Point, decade_below
from proxcov.compare.race.clock import Clock
from proxcov.compare.race.course import ITSELF, LADDER_LIMITS, MAX_ITER_REACHED, TIME_LIMIT
from proxcov.compare.race.yardstick import Yardstick
from proxcov.compare.users.calling import first_warning
from proxcov.compare.users.worker import described
from proxcov.errors import InputError
from proxcov.numerics.stopwatch import Stopwatch
from proxcov.problems.conic import NoToken
from proxcov.problems.posed import Posed
from proxcov.result import Result

TOLERANCES = tuple(float(f"1e-{k}") for k in range(1, 13))  # for a function that asks for `tol`

_THINNING = 1.03  # the ratio between two iterations that a curve keeps
_SHORT_SECONDS, _REPEATS = 0.1, 3  # a run that is this short finds cold caches, and is repeated
_END = object()


class Rules(NamedTuple):
    tol: float
    max_iter: int
    seconds: float = inf


class Checkpoint(NamedTuple):
    iteration: float  # NaN for a function that does not tell
    seconds: float
    distance: float  # what the tolerance applies to
    error: float
    gap: float


@dataclass
class Convergence:
    """Thinned samples, which end with the algorithm's last."""

    seconds: float  # to the tolerance, or else a lower bound on that
    samples: list[Checkpoint] = field(default_factory=list)
    stopped_by: str = TIME_LIMIT  # empty if it has reached the tolerance
    solver: str = ""  # as its answer names it
    warning: str = ""
    # Of a ladder: how many rungs were tried, for how long in all, and what went wrong.
    rungs: int = 0
    spent: float = 0.0
    late_rungs: int = 0
    failure: str = ""
    can_go_on: bool = False  # after the time limit has stopped its process

    def first_at(self, level: float) -> Checkpoint | None:
        """The cheapest point within `level`. On a ladder, a finer run may be the faster one."""
        within = (x for x in self.samples if x.distance <= level)
        return min(within, key=lambda x: x.seconds, default=None)


class Entrant(NamedTuple):
    """`prepare(tol, max_iter)` gives the call to time. That returns iterates, or else an answer."""

    name: str
    prepare: Callable[[float, int], Callable[[], Any]]
    asks: Sequence[str] = ()  # of "tol" and "max_iter"
    ladder: Sequence[float] = TOLERANCES


class OwnTime(NamedTuple):
    """An answer from a program that has timed itself, so that starting it does not count."""

    answer: Any
    seconds: float


class _Imported(Exception):
    """The algorithm has imported a module, which must not count. So it starts again."""


@dataclass(frozen=True)
class Heat:
    """`report` gets the curve whenever it grows, so that the curve outlives a crash."""

    entrant: Entrant
    posed: Posed
    yardstick: Yardstick
    rules: Rules
    report: Callable[[Convergence], object] = lambda curve: None

    def curve(self, so_far: Convergence | None = None) -> Convergence:
        """`so_far` is the last report of a process that was stopped on a rung."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default")
            curve = self._climb(so_far or Convergence(self.rules.seconds))
        # A loose rung of the ladder is meant to stop short.
        warning = first_warning(x for x in caught if "Convergence" not in x.category.__name__)
        curve.warning = curve.failure or warning
        return curve

    def _climb(self, curve: Convergence) -> Convergence:
        """Run a function on ever finer budgets, unless it turns out to yield its iterates."""
        rules, by_tolerance = self.rules, "tol" in self.entrant.asks
        ladder = self._ladder()
        for tol, max_iter in ladder[curve.rungs :]:
            # More iterations take longer still, but a finer tolerance may not.
            if curve.spent >= LADDER_LIMITS * rules.seconds or (
                curve.late_rungs and not by_tolerance
            ):
                break
            curve.rungs += 1
            late = {"spent": curve.spent + rules.seconds, "late_rungs": curve.late_rungs + 1}
            self.report(replace(curve, **late, can_go_on=True))  # type: ignore[arg-type]
            try:
                sample = self._rung(curve, tol, max_iter)
            except NoToken:  # no fault of the solver, and no reason to leave out this rung
                raise
            except Exception as error:  # many solvers fail at a loose tolerance
                traceback.print_exc()
                budget = f"tol = {tol:g}" if by_tolerance else f"max_iter = {max_iter}"
                cause = str(error) if isinstance(error, InputError) else described(error)
                curve.failure = curve.failure or (f"at {budget}, {cause}" if ladder[1:] else cause)
                continue
            if isinstance(sample, Iterator):
                return self._fastest_iterations()
            curve.samples.append(sample)
            if sample.seconds > rules.seconds:
                curve.late_rungs += 1
            elif sample.distance <= rules.tol:
                return replace(curve, seconds=sample.seconds, stopped_by="", can_go_on=False)
        self.report(curve := replace(curve, can_go_on=False))
        if curve.failure:
            raise InputError(curve.failure)
        if not curve.late_rungs:
            curve.seconds = max(x.seconds for x in curve.samples)
            if curve.rungs == len(ladder):
                curve.stopped_by = MAX_ITER_REACHED if self.entrant.asks == ["max_iter"] else ITSELF
        return curve

    def _rung(self, curve: Convergence, tol: float, max_iter: int) -> Checkpoint | Iterator[Any]:
        start = perf_counter()
        try:
            answer, seconds = self._answer(tol, max_iter)
        except Exception:
            curve.spent += min(perf_counter() - start, self.rules.seconds)
            raise
        if isinstance(answer, Iterator):
            return answer
        curve.spent, curve.solver = curve.spent + seconds, getattr(answer, "solver", "")
        count = getattr(
            answer, "iterations", max_iter if self.entrant.asks == ["max_iter"] else nan
        )
        point = self.posed.point_of(answer, f"The answer of {self.entrant.name}")
        point = point._replace(dual=answer) if isinstance(answer, Result) else point
        return self._sample(count, seconds, point, self.yardstick.distance(point))

    def _ladder(self) -> list[tuple[float, int]]:
        most, asks = self.rules.max_iter, self.entrant.asks
        if "tol" in asks:
            return [(tol, most) for tol in self.entrant.ladder]
        counts = {min(round(1.4**k), most) for k in range(60) if "max_iter" in asks}
        return [(self.entrant.ladder[-1], count) for count in sorted(counts | {most})]

    def _answer(self, tol: float, max_iter: int) -> tuple[Any, float]:
        """What one call gives, and its least time without imports."""
        least, repeats = inf, 0
        for _ in range(2 * _REPEATS):
            call, modules, clock = self.entrant.prepare(tol, max_iter), len(sys.modules), Clock()
            try:
                with clock:
                    answer = call()
            finally:
                clock.release()
            answer, seconds = answer if isinstance(answer, OwnTime) else (answer, clock.seconds)
            least, repeats = min(least, seconds), repeats + (len(sys.modules) == modules)
            if isinstance(answer, Iterator) or repeats >= (
                _REPEATS if least < _SHORT_SECONDS else 1
            ):
                break
        return answer, least

    def _fastest_iterations(self) -> Convergence:
        curves: list[Convergence] = []
        for attempt in range(2 * _REPEATS):
            clock = Clock()
            try:
                curves.append(self._iterations(clock, may_restart=attempt < _REPEATS))
            except _Imported:
                continue
            finally:
                clock.release()
            if curves[-1].seconds > _SHORT_SECONDS or len(curves) == _REPEATS:
                break
        return min(curves, key=lambda curve: curve.seconds)

    def _iterations(self, clock: Clock, may_restart: bool) -> Convergence:
        rules, curve = self.rules, Convergence(self.rules.seconds)
        self.report(curve)
        iterates = _lazily(self.entrant.prepare(self.entrant.ladder[-1], rules.max_iter))
        due, level = 1, inf  # the next iteration, and the next power of ten, that the curve keeps
        latest: Callable[[], Checkpoint] | None = (
            None  # makes the last sample, if it is not kept yet
        )
        try:
            for count in range(1, rules.max_iter + 1):
                modules = len(sys.modules)
                with clock:
                    iterate = next(iterates, _END)
                if may_restart and len(sys.modules) != modules:
                    raise _Imported
                if iterate is _END:
                    curve.stopped_by = ITSELF
                    break
                take = partial(self._taken, count, clock.seconds, iterate)
                is_due = count in (due, rules.max_iter) or clock.seconds > rules.seconds
                if not (is_due or self.yardstick.is_cheap):
                    latest = partial(self._sample_from, take)
                    continue
                _, seconds, _, distance = taken = clock.aside(take)
                latest = partial(self._sample, *taken)
                if is_due or distance <= level:
                    self._keep(curve, clock.aside(latest))
                    latest, due = None, max(count + 1, int(count * _THINNING))
                    level = min(level, decade_below(max(distance, 0))) if distance < inf else level
                if seconds > rules.seconds or distance <= rules.tol:
                    curve.stopped_by = TIME_LIMIT if seconds > rules.seconds else ""
                    break
            else:
                curve.stopped_by = MAX_ITER_REACHED
        finally:
            if latest:
                self._keep(curve, clock.aside(latest))
        if not curve.samples:
            raise InputError(
                f"{self.entrant.name} gave no iterate. Yield each one, or return the answer."
            )
        curve.seconds = curve.samples[-1].seconds
        return curve

    def _taken(self, count: int, seconds: float, iterate: Any) -> tuple[int, float, Point, float]:
        """An iterate's number, time, point and distance.

        Some of our algorithms form their matrix only when they are asked to. That counts once, as
        it would for whoever stopped there.
        """
        name = f"Iterate {count} of {self.entrant.name}"
        if isinstance(iterate, Iterate):
            with Stopwatch() as forming:
                own = iterate.point()
            seconds += forming.seconds
            point = self.posed.point_of(own, name)._replace(dual=own.dual)
        else:
            point = self.posed.point_of(iterate, name)
        return count, seconds, point, self.yardstick.distance(point)

    def _sample_from(self, take: Callable[[], tuple[int, float, Point, float]]) -> Checkpoint:
        return self._sample(*take())

    def _sample(self, count: float, seconds: float, point: Point, distance: float) -> Checkpoint:
        return Checkpoint(count, seconds, distance, *self.yardstick.error_and_gap(point, distance))

    def _keep(self, curve: Convergence, sample: Checkpoint) -> None:
        curve.samples.append(sample)
        self.report(curve)


def _lazily(call: Callable[[], Iterator[Any]]) -> Iterator[Any]:
    """So that the set-up before an algorithm's first iterate is on its clock."""
    yield from call()
