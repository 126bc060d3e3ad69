"""What a fit will take: threads, and roughly how much time and memory."""

from collections.abc import Sized
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from joblib import cpu_count

from proxcov.errors import InputError
from proxcov.estimators.observations import keeps_covariances
from proxcov.numerics import checks
from proxcov.selection.fits import STATE_ARRAYS, STATE_BYTES
from proxcov.selection.stability import SUBSAMPLES
from proxcov.selection.threads import blas_threads

if TYPE_CHECKING:
    from proxcov.estimators.base import CovarianceEstimator

_THREADED_COLUMNS = 150  # below this, a solve is mostly Python, which threads cannot share
_THREAD_BYTES = 2**31  # the most that threads add unasked
_SOLVE_ARRAYS = 6  # p x p matrices in one solve, with its S and its start
_HISTORY_ARRAYS, _HISTORY_COLUMNS = 10, 2000  # up to this size, a slow solve also extrapolates
_PENALTIES = {"cv": 10, "stars": 9, "ebic": 30}  # that a search of a large problem tries


class Cost(NamedTuple):
    seconds: float
    bytes: int


def threads(n_jobs: Any, columns: int) -> int:
    """`n_jobs` as scikit-learn counts it, except that None uses what BLAS may, if that pays."""
    if n_jobs is None:
        if columns < _THREADED_COLUMNS:
            return 1
        room = min(_THREAD_BYTES, checks.available_memory() // 4)
        return min(blas_threads(), cpu_count(), 1 + room // (_SOLVE_ARRAYS * 8 * columns**2))
    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        raise InputError(
            f"n_jobs must be None, a number of threads, or -1 for all; got {n_jobs!r}."
        )
    return int(n_jobs) if int(n_jobs) > 0 else max(1, cpu_count() + 1 + int(n_jobs))


def expected_cost(
    model: "CovarianceEstimator", rows: int | None, columns: int, resamples: int = 0
) -> Cost:
    """The time and peak memory of `fit`, and of a bootstrap with `resamples`.

    The time is an order of magnitude, for one large component of a sparse graph.
    """
    rule, rows, matrix = getattr(model, model._penalty_name), rows or 0, 8 * columns**2
    rule = rule if isinstance(rule, str) else None
    samples = {"cv": _folds(model.cv), "stars": SUBSAMPLES, "ebic": 1}.get(rule or "", 0)
    solves = samples * _PENALTIES.get(rule or "", 0) + resamples
    if getattr(model, "mu0", None) == "cv":
        samples = max(samples, _folds(model.cv))
        solves += _folds(model.cv) * _PENALTIES["cv"]
    workers = max(1, min(threads(model.n_jobs, columns), max(samples, resamples)))
    covariances = 0 if rule == "ebic" else samples * (1 if rule == "stars" else 2)
    held = covariances * keeps_covariances(rows, columns, covariances, model.correlation)
    held += STATE_ARRAYS * samples * (STATE_ARRAYS * samples * matrix <= STATE_BYTES)
    history = _HISTORY_ARRAYS * (columns <= _HISTORY_COLUMNS)
    arrays = 1 + held + workers * max(model._solve_arrays, _SOLVE_ARRAYS + history)
    seconds = model._solve_seconds * (columns / 2000) ** 2.6 * (1 + solves / workers)
    forming = (
        3e-11 * rows * columns**2 * (min(rows / 4, 800) if model.correlation == "kendall" else 1)
    )
    seconds += forming * (1 + samples + resamples / workers)
    return Cost(seconds, arrays * matrix + (1 + 2 * workers) * 8 * rows * columns)


def _folds(cv: Any) -> int:
    if isinstance(cv, Integral):
        return int(cv)
    return (
        len(cv) if isinstance(cv, Sized) and not isinstance(cv, str) else getattr(cv, "n_splits", 5)
    )
