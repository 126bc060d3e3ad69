"""Between reading and fitting: missing values and standardisation."""

from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd

from proxcov.errors import UNEQUAL_VARIANCES, InputError
from proxcov.estimators import polychoric
from proxcov.estimators.inputs import effective_rows
from proxcov.estimators.notes import (
    checked_polychoric,
    dependent_columns,
    dominant_rows,
    rows_for_ebic,
)
from proxcov.estimators.ranks import latent_correlation
from proxcov.io.reading import Dataset
from proxcov.io.table import listed
from proxcov.numerics import checks


class Prepared(NamedTuple):
    frame: pd.DataFrame
    is_covariance: bool
    rows: int | None
    missing: int
    dropped: int
    pair_rows: int | None = None  # what a pairwise covariance is worth, in complete rows


def prepare(
    dataset: Dataset,
    is_covariance: bool,
    policy: str,
    standardize: bool,
    correlation: str = "pearson",
    top_variance: int | None = None,
) -> Prepared:
    """The table to fit. What was done to it goes to the dataset's notes."""
    frame, notes = dataset.frame, dataset.notes
    if not is_covariance and dataset.row_names:  # so that a warning can name a row
        frame = frame.set_axis(dataset.row_names)
    missing, rows, pair_rows = 0, None, None
    for row, column in np.argwhere(np.isinf(frame.to_numpy()))[:1]:
        raise InputError(
            f"The file has infinity in data row {row + 1}, column {frame.columns[column]!r}. "
            "Correct it, or mark it as missing with --na=inf or --na=-inf."
        )
    if top_variance is not None and top_variance < frame.shape[1]:
        frame = _most_varying(frame, top_variance, is_covariance, notes)
    _require_room(frame.shape[1])
    if not is_covariance:
        if missing := int(frame.isna().sum().sum()):
            frame = _without_gaps(frame, missing, policy, notes)
        if (rows := len(frame)) < 2:
            raise InputError(f"The file has {rows} row of data, and a covariance needs at least 2.")
        checks.varying(frame.to_numpy(), list(frame))
        if correlation == "polychoric":
            _note_items(frame, bool(missing) and policy == "mean", notes)
        if missing and policy == "pairwise":
            frame, pair_rows = _pairwise(frame, correlation, standardize, notes)
            is_covariance = True
    if is_covariance:
        checks.covariance(frame, "S")
    scale = np.sqrt(np.diag(frame)) if is_covariance else frame.std(ddof=0).to_numpy()
    ratio = (scale.max() / scale.min()) ** 2
    if standardize:
        _note_if_symmetric(frame, is_covariance, notes)
        frame = frame / (np.outer(scale, scale) if is_covariance else scale)
    elif correlation == "pearson" and ratio > UNEQUAL_VARIANCES:
        notes.append(
            f"The variances differ by a factor of {ratio:.3g}, so one penalty treats the columns "
            "unequally. Consider --standardize."
        )
    dropped = len(dataset.frame) - rows if rows else 0
    return Prepared(frame, is_covariance, rows, missing, dropped, pair_rows)


def _require_room(columns: int) -> None:
    try:
        checks.room_for(columns)
    except InputError as error:
        raise InputError(f"{error} See --top-variance N and --transpose.") from None


def _most_varying(
    frame: pd.DataFrame, count: int, is_covariance: bool, notes: list[str]
) -> pd.DataFrame:
    variances = np.diag(frame) if is_covariance else frame.var().fillna(0).to_numpy()
    if np.ptp(variances) <= 1e-6 * variances.max():
        raise InputError(
            "All columns have the same variance, so --top-variance has nothing to go by. "
            "Give the data before they were standardised, or choose with --columns."
        )
    kept = np.sort(np.argsort(-variances, kind="stable")[:count])
    notes.append(f"Kept the {count} of {len(variances)} columns with the largest variance.")
    return frame.iloc[kept, kept] if is_covariance else frame.iloc[:, kept]


def _without_gaps(frame: pd.DataFrame, missing: int, policy: str, notes: list[str]) -> pd.DataFrame:
    worst = frame.isna().sum().idxmax()
    found = f"Missing values: {missing}, most in column {worst!r}"
    if frame[worst].isna().all():
        raise InputError(f"Column {worst!r} is empty. Leave it out with --drop.")
    if policy == "error" or (policy == "drop" and len(frame.dropna()) < 2):
        raise InputError(
            f"{found}, and {len(frame.dropna())} rows are complete. Leave columns out with --drop, "
            "or pass --missing pairwise or --missing mean."
        )
    if policy == "drop":
        dropped = len(frame) - len(frame.dropna())
        notes.append(
            f"{found}. Dropped {dropped} of {len(frame)} rows; see --missing for other ways."
        )
        return frame.dropna()
    _warn_of_sums(frame.dropna())
    if policy == "mean":
        notes.append(f"{found}. Each was replaced by its column's mean.")
        return frame.fillna(frame.mean())
    notes.append(f"{found}. Each covariance uses the rows that have both its columns.")
    return frame.dropna(how="all")


def _warn_of_sums(complete: pd.DataFrame) -> None:
    """Look for redundant columns in the complete rows.

    The estimator has the same check, but an exact sum is no longer exact once gaps are filled.
    """
    complete = complete.loc[:, complete.nunique() > 1]
    if len(complete) > complete.shape[1] > 1:
        dependent_columns(np.cov(complete.to_numpy().T), len(complete), list(complete))


def _note_items(frame: pd.DataFrame, has_means: bool, notes: list[str]) -> None:
    if has_means:
        raise InputError("A mean is no answer to an ordinal item. Pass --missing pairwise or drop.")
    others = frame.columns[~polychoric.ordinal_columns(frame.to_numpy())]
    if len(others):
        notes.append(
            f"Took {listed(list(others))} as continuous, since an ordinal column has at most "
            f"{polychoric.MOST_LEVELS} values."
        )


def _pairwise(
    frame: pd.DataFrame, correlation: str, standardize: bool, notes: list[str]
) -> tuple[pd.DataFrame, int]:
    """The covariance or correlation from each pair's own rows, and how many rows that is worth."""
    present = frame.notna().astype(float)
    counts = present.T @ present
    for first, second in np.argwhere(counts < 2):
        raise InputError(
            f"Columns {frame.columns[first]!r} and {frame.columns[second]!r} share fewer than 2 "
            "rows. Leave one out with --drop, or pass --missing mean."
        )
    rows, fewest = effective_rows(counts.to_numpy()), int(counts.min().min())
    notes.append(f"A pair of columns shares about {rows} rows, which eBIC takes as their number.")
    if 2 * fewest < rows:
        first, second = np.argwhere(np.triu(counts == fewest, 1))[0]
        notes.append(
            f"Columns {frame.columns[first]!r} and {frame.columns[second]!r} share only {fewest} "
            "rows, so the edges of such pairs are less sure than the others."
        )
    if correlation == "polychoric":
        R = checked_polychoric(frame.to_numpy(), rows, list(frame))
        return pd.DataFrame(R, frame.columns, frame.columns), rows_for_ebic(frame.to_numpy(), rows)
    if correlation == "pearson":
        dominant_rows(frame.fillna(frame.median()).to_numpy(), frame.index)
        if not standardize:
            return frame.cov() * (counts - 1) / counts, rows
    shared = frame.corr(cast(Any, correlation)).fillna(0)  # NaN: one is constant in their rows
    if correlation != "pearson":
        shared[:] = latent_correlation(shared.to_numpy(), correlation)
    return shared, rows


def _note_if_symmetric(frame: pd.DataFrame, is_covariance: bool, notes: list[str]) -> None:
    """The estimator would warn of this itself, but scaling the columns hides the symmetry."""
    if not is_covariance and checks.resembles_covariance(frame.to_numpy()):
        notes.append(
            "The data are square and symmetric. If they are a covariance, pass --covariance."
        )
