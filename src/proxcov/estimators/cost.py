"""Roughly how much time and memory a fit will take."""

from collections.abc import Sized
from numbers import Integral
from typing import Any, NamedTuple

from proxcov.estimators.models import NoisyGraphicalLasso, SparseLowRankCovariance
from proxcov.estimators.observations import keeps_covariances
from proxcov.selection.fits import STATE_ARRAYS, STATE_BYTES
from proxcov.selection.stability import SUBSAMPLES
from proxcov.selection.threads import SOLVE_ARRAYS, thread_count

# The seconds and the p x p matrices of a typical solve with 2000 columns. A spectral solver takes
# an eigendecomposition in each step.
_SPARSE_SOLVE, _SPECTRAL_SOLVE = (1.0, SOLVE_ARRAYS), (30.0, 16)
# Up to this many columns, a slow solve keeps this many more matrices for extrapolation.
_HISTORY_ARRAYS, _HISTORY_COLUMNS = 10, 2000
# How many penalties each rule tries on a large problem.
_PENALTIES = {"cv": 10, "stars": 9, "ebic": 30}


class Cost(NamedTuple):
    seconds: float
    bytes: int


def expected_cost(model: Any, rows: int | None, columns: int, resamples: int = 0) -> Cost:
    """The time and peak memory of `fit`, and of a bootstrap with `resamples`.

    The time is an order of magnitude, for one large component of a sparse graph.
    """
    is_spectral = isinstance(model, NoisyGraphicalLasso | SparseLowRankCovariance)
    solve_seconds, solve_arrays = _SPECTRAL_SOLVE if is_spectral else _SPARSE_SOLVE
    rule, rows, matrix = model.mu1 if is_spectral else model.alpha, rows or 0, 8 * columns**2
    rule = rule if isinstance(rule, str) else None
    samples = {"cv": _folds(model.cv), "stars": SUBSAMPLES, "ebic": 1}.get(rule or "", 0)
    solves = samples * _PENALTIES.get(rule or "", 0) + resamples
    if getattr(model, "mu0", None) == "cv":
        samples = max(samples, _folds(model.cv))
        solves += _folds(model.cv) * _PENALTIES["cv"]
    workers = max(1, min(thread_count(model.n_jobs, columns), max(samples, resamples)))
    covariances = 0 if rule == "ebic" else samples * (1 if rule == "stars" else 2)
    held = covariances if keeps_covariances(rows, columns, covariances, model.correlation) else 0
    if STATE_ARRAYS * samples * matrix <= STATE_BYTES:
        held += STATE_ARRAYS * samples
    history = _HISTORY_ARRAYS if columns <= _HISTORY_COLUMNS else 0
    arrays = 1 + held + workers * max(solve_arrays, SOLVE_ARRAYS + history)
    seconds = solve_seconds * (columns / 2000) ** 2.6 * (1 + solves / workers)
    passes = min(rows / 4, 800) if model.correlation == "kendall" else 1
    forming = 3e-11 * rows * columns**2 * passes
    if model.correlation == "polychoric":
        forming += 2e-8 * (rows + 5000) * columns**2
    seconds += forming * (1 + samples + resamples / workers)
    return Cost(seconds, arrays * matrix + (1 + 2 * workers) * 8 * rows * columns)


def _folds(cv: Any) -> int:
    if isinstance(cv, Integral):
        return int(cv)
    is_list = isinstance(cv, Sized) and not isinstance(cv, str)
    return len(cv) if is_list else getattr(cv, "n_splits", 5)
