"""What an estimator is given: observations or a covariance, and a pattern of penalties."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import validate_data

from proxcov.errors import InputError, warn
from proxcov.numerics import checks
from proxcov.numerics.linalg import exceeds, gram
from proxcov.numerics.weights import Weights
from proxcov.result import Array


def table(estimator: Any, X: Any, *, reset: bool) -> Array:
    """X as finite doubles. Fitting (`reset`) records its width and column names."""
    if len(shape := list(getattr(X, "shape", ()))) == 2:
        checks.room_for(shape[1])
    if isinstance(X, pd.DataFrame):
        for name in X.infer_objects().select_dtypes(exclude=["number", "bool"]):
            raise InputError(f"X is not numeric in column {name!r}: drop or encode that column.")
    try:
        values = validate_data(estimator, X, reset=reset, dtype=np.float64, ensure_all_finite=False)
    except ValueError as error:
        raise InputError(str(error)) from None
    return checks.finite(labelled(values, checks.column_names(X)), "X", [None, None])


def labelled(values: Array, names: list[Any] | None) -> Any:
    return values if names is None else pd.DataFrame(values, columns=names, copy=False)


def scatter(X: Array, centre: Array | float) -> Array:
    S = gram((X - centre).T)
    S /= len(X)
    return S


def require_observations(X: Array, names: list[Any] | None) -> None:
    if len(X) < 2:
        raise InputError("X has 1 sample, and a covariance needs at least 2 rows.")
    checks.varying(X, names)
    if checks.resembles_covariance(X):
        warn(
            "The data are square and symmetric, like a covariance matrix. If they are one, pass "
            'covariance="precomputed" (on the command line, --covariance).'
        )


def effective_rows(counts: ArrayLike) -> int:
    """The rows behind a pairwise covariance, from the matrix of rows that each pair shares.

    It is the harmonic mean over pairs, since an entry's noise has a variance of 1 / count.
    """
    shared = checks.symmetric(counts, "n_samples")
    if (shared < 1).any():
        raise InputError("n_samples must count at least 1 row for each pair of columns.")
    pairs = shared[~np.eye(len(shared), dtype=bool)] if len(shared) > 1 else shared
    return round(1 / float(np.mean(1 / pairs)))


def sample_size(n_samples: Any, columns: int) -> int:
    if np.ndim(n_samples) == 2:
        return effective_rows(checks.symmetric(n_samples, "n_samples", columns))
    return checks.count(n_samples, "n_samples (for eBIC)")


def aligned(matrix: Any, names: list[Any] | None, name: str) -> Any:
    """A DataFrame of per-entry values follows the data's column order."""
    if not isinstance(matrix, pd.DataFrame) or names is None:
        return matrix
    if set(matrix.columns) != set(names) or set(matrix.index) != set(names):
        raise InputError(f"{name} must have the data's column names as its index and columns.")
    return matrix.loc[names, names].to_numpy()


def penalty_pattern(
    weights: Any, known_zeros: Any, p: int, names: list[Any] | None
) -> Array | None:
    """Per-entry multipliers of the penalty, infinite at the known zeros."""
    if weights is None and known_zeros is None:
        return None
    weights = 1.0 if weights is None else aligned(weights, names, "weights")
    pattern = Weights.parse(weights, p, "weights", on_diagonal=True).dense()
    if known_zeros is not None:
        zeros = _zero_mask(aligned(known_zeros, names, "known_zeros"), p, names)
        if zeros.diagonal().any():
            raise InputError("known_zeros includes a diagonal entry, which cannot be zero.")
        pattern[zeros | zeros.T] = np.inf
    return pattern


def _zero_mask(known_zeros: Any, p: int, names: list[Any] | None) -> Array:
    given = np.asarray(known_zeros)
    if given.dtype == bool and given.shape == (p, p):
        return given
    if given.dtype == bool or (given.size and given.shape[1:] != (2,)):
        raise InputError(f"known_zeros must be pairs of columns, or a boolean {p} x {p} matrix.")
    positions = {j: j for j in range(p)} | {name: j for j, name in enumerate(names or [])}
    mask = np.zeros((p, p), dtype=bool)
    for first, second in known_zeros:
        if first not in positions or second not in positions:
            raise InputError(
                f"known_zeros has ({first!r}, {second!r}), which is no pair of columns."
            )
        mask[positions[first], positions[second]] = True
    return mask


def has_inverse(covariance: Array, tol: float) -> bool:
    """Whether a covariance known to `tol` is clearly positive definite."""
    return exceeds(covariance, 10 * tol * covariance.diagonal())
