"""How often each edge returns in resampled data, and how strong it is there."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import ConvergenceWarning, InputError, UnboundedProblem, warn
from proxcov.estimators import notes
from proxcov.estimators.observations import Observations
from proxcov.estimators.progress import progress_bar
from proxcov.numerics import checks
from proxcov.result import Array
from proxcov.selection.threads import in_threads

Refit = Callable[[Array, int], Array]  # from a covariance and its distinct rows to an estimate


class Edges:
    """The edges of a fitted matrix. `sign` is -1 for a precision, and 1 for a covariance."""

    def __init__(self, fitted: Array, sign: int, names: list[Any] | None) -> None:
        self.sign, (self.first, self.second) = sign, np.nonzero(np.triu(fitted, 1))
        labels = pd.Index(names or range(len(fitted)), tupleize_cols=False)
        ends = {"source": labels[self.first], "target": labels[self.second]}
        self.table = pd.DataFrame(ends | {"estimate": self.strengths(fitted)})

    def strengths(self, estimate: Array) -> Array:
        """The (partial) correlation of each edge in `estimate`. Adding 0.0 turns -0.0 into 0.0."""
        scale = np.sqrt(np.where(estimate.diagonal() > 0, estimate.diagonal(), np.inf))
        units = scale[self.first] * scale[self.second]
        return self.sign * estimate[self.first, self.second] / units + 0.0


def bootstrap_edges(
    edges: Edges,
    refit: Refit,
    data: Observations,
    count: int,
    level: float,
    threads: int,
    verbose: bool,
) -> pd.DataFrame:
    count = checks.count(count, "n_resamples", least=2)
    if checks.number(level, "level", positive=True) >= 1:
        raise InputError(f"level must be below 1, such as 0.95; got {level}.")
    notes.autocorrelation(data)
    resample = data.resampler(count)

    def attempt(position: int) -> Array | str:
        try:
            rows = resample(position)
            return edges.strengths(refit(data.covariance(rows), len(set(rows))))
        except (UnboundedProblem, ConvergenceWarning) as error:
            return str(error)
        finally:
            bar.advance()

    with progress_bar(verbose) as bar, warnings.catch_warnings():
        warnings.simplefilter("error", ConvergenceWarning)
        bar.begin("bootstrap", count)
        outcomes = in_threads(attempt, range(count), threads)
    if failures := [outcome for outcome in outcomes if isinstance(outcome, str)]:
        message = f"{len(failures)} of {count} resamples give no estimate"
        if len(failures) > count / 2:
            raise UnboundedProblem(f"{message}, so there is no bootstrap. {failures[0]}")
        warn(f"{message}, and are left out. {failures[0]}")
    draws = np.array([outcome for outcome in outcomes if not isinstance(outcome, str)])
    low, high = np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)
    return edges.table.assign(frequency=(draws != 0).mean(axis=0), low=low, high=high)
