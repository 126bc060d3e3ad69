"""The clock of a race. It stands still while we measure, as well as when a `Stopwatch` does."""

from collections.abc import Callable
from math import inf
from time import perf_counter
from typing import TypeVar

from proxcov.experiment import time_limit
from proxcov.numerics.stopwatch import Stopwatch

Value = TypeVar("Value")

_GRACE_SECONDS = 1.0  # for an iteration to end by itself at the time limit, before it is stopped
_QUIET_SECONDS = 0.1


class Clock(Stopwatch):
    """It keeps the guard informed, but seldom, since that would disturb a quick iteration."""

    def __init__(self) -> None:
        super().__init__(self._inform)
        self._informed, self._is_leaving = -inf, False
        self._slowest = inf  # of the measurements so far

    def __exit__(self, *_: object) -> None:
        self._is_leaving = True  # The guard is not told: its allowance of 1 s covers a short pause.
        super().__exit__()
        self._is_leaving = False

    def aside(self, measure: Callable[[], Value]) -> Value:
        """Measure, between two steps of the algorithm."""
        if self._slowest > _QUIET_SECONDS:
            self.release()
        start, value = perf_counter(), measure()
        self._slowest = max(perf_counter() - start, self._slowest if self._slowest < inf else 0)
        return value

    def release(self) -> None:
        """The guard has nothing to stop until the clock runs again."""
        self._inform(self.seconds, False)

    def _inform(self, seconds: float, is_running: bool) -> None:
        if is_running and perf_counter() - self._informed > _QUIET_SECONDS:
            time_limit.tell(seconds - _GRACE_SECONDS, True)
            self._informed = perf_counter()
        elif not is_running and not self._is_leaving:
            time_limit.tell(seconds, False)
            self._informed = -inf
