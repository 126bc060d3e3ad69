"""How often each edge returns in resampled data, and how strong."""

import warnings
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from proxcov.errors import ConvergenceWarning, InputError, UnboundedProblem, warn
from proxcov.estimators import cost, notes
from proxcov.estimators.observations import Observations
from proxcov.estimators.progress import progress_bar
from proxcov.numerics import checks
from proxcov.result import Array
from proxcov.selection.threads import in_threads

if TYPE_CHECKING:
    from proxcov.estimators.base import CovarianceEstimator


def bootstrap_edges(
    model: "CovarianceEstimator", data: Observations, count: int, level: float
) -> pd.DataFrame:
    count = checks.count(count, "n_resamples", least=2)
    if checks.number(level, "level", positive=True) >= 1:
        raise InputError(f"level must be below 1, such as 0.95; got {level}.")
    notes.autocorrelation(data)
    fitted, resample = model.result_.matrix, data.resampler(count)
    first, second = np.nonzero(np.triu(fitted, 1))
    penalty = model._weighted(getattr(model, f"{model._penalty_name}_"))

    def strengths(estimate: Array) -> Array:
        scale = np.sqrt(np.where(estimate.diagonal() > 0, estimate.diagonal(), np.inf))
        return model._edge_sign * estimate[first, second] / (scale[first] * scale[second]) + 0.0

    def refit(position: int) -> Array | str:
        try:
            rows, tol = resample(position), max(model.tol, 1e-5)
            result = model._try(data.covariance(rows), penalty, fitted, tol, len(set(rows)))
            return strengths(result.matrix)
        except (UnboundedProblem, ConvergenceWarning) as error:
            return str(error)
        finally:
            bar.advance()

    with progress_bar(model.verbose) as bar, warnings.catch_warnings():
        warnings.simplefilter("error", ConvergenceWarning)
        bar.begin("bootstrap", count)
        outcomes = in_threads(refit, range(count), cost.threads(model.n_jobs, len(fitted)))
    if failures := [outcome for outcome in outcomes if isinstance(outcome, str)]:
        message = f"{len(failures)} of {count} resamples give no estimate"
        if len(failures) > count / 2:
            raise UnboundedProblem(f"{message}, so there is no bootstrap. {failures[0]}")
        warn(f"{message}, and are left out. {failures[0]}")
    draws = np.array([outcome for outcome in outcomes if not isinstance(outcome, str)])
    low, high = np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)
    names = pd.Index(model._names or range(len(fitted)), tupleize_cols=False)
    return pd.DataFrame(
        {
            "source": names[first],
            "target": names[second],
            "estimate": strengths(fitted),
            "frequency": (draws != 0).mean(axis=0),
            "low": low,
            "high": high,
        }
    )
