"""One model on several covariance matrices, penalty after penalty."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

from scipy.sparse import csr_array

from proxcov.errors import ConvergenceWarning, UnboundedProblem
from proxcov.result import Array, Result
from proxcov.selection.threads import in_threads

# (S, penalty, init), where init is None, a matrix, or what the last call on this S returned
PenalisedFit = Callable[[Array, float, Any], Array | Result]
Covariance = Array | Callable[[], Array]  # or a function that forms it, to save memory

STATE_ARRAYS = 2  # p x p matrices in a Result with its solver's state
STATE_BYTES = 2**29  # if the warm starts would take more, they are kept as sparse matrices


def formed(S: Covariance) -> Array:
    return S() if callable(S) else S


def as_start(outcome: Array | Result, count: int) -> Any:
    """What to keep of one of `count` fits, for a warm start. `restored` makes it an `init`."""
    estimate = outcome.matrix if isinstance(outcome, Result) else outcome
    has_room = STATE_ARRAYS * estimate.nbytes * count <= STATE_BYTES
    return outcome if has_room else csr_array(estimate)


def restored(start: Any) -> Any:
    return start.toarray() if isinstance(start, csr_array) else start


class Fits:
    """Fits with warm starts. `failures` says why a penalty gave no certified estimate."""

    def __init__(self, fit: PenalisedFit, samples: Sequence[Covariance], threads: int = 1) -> None:
        self.fit, self.samples, self.threads = fit, samples, threads
        self.starts: list[Any] = [None] * len(samples)
        self.failures: dict[float, str] = {}

    def measure(self, penalty: float, measure: Callable[[Array, int], Any]) -> list[Any] | None:
        """`measure(estimate, position)` for the fit to each sample. None if any fit fails."""
        errors: dict[int, str] = {}

        def attempt(position: int) -> Any:
            try:
                return None if errors else measure(self._estimate(position, penalty), position)
            except (UnboundedProblem, ConvergenceWarning) as error:
                errors[position] = str(error)

        with warnings.catch_warnings():  # not safe inside the threads
            warnings.simplefilter("error", ConvergenceWarning)
            measures = in_threads(attempt, range(len(self.samples)), self.threads)
        if errors:
            self.failures[penalty] = errors[min(errors)]
        return None if errors else measures

    def _estimate(self, position: int, penalty: float) -> Array:
        outcome = self.fit(formed(self.samples[position]), penalty, restored(self.starts[position]))
        self.starts[position] = as_start(outcome, len(self.samples))
        return outcome.matrix if isinstance(outcome, Result) else outcome
