"""The truth, its noisy rows, and the scores of an estimate."""

from functools import lru_cache
from math import isclose

import numpy as np

from proxcov import datasets, metrics
from proxcov.experiment import noise
from proxcov.experiment.cases import Data, Row, Settings, random_stream
from proxcov.result import Array

_CANDIDATES = 20  # at the paper's size, over half of all draws have its rcond


def observe(case: Settings, seed: int, truth: int | str, draw: int | str) -> Data:
    """S from N noisy rows, with the precision and covariance of the signal."""
    X, precision, covariance = _drawn(case, seed, truth, draw)
    return {"S": datasets.second_moment(X), "precision": precision, "covariance": covariance}


def rows(case: Settings, seed: int, truth: int | str, draw: int | str) -> Array:
    """The rows behind that S. They are large, so they are drawn again for whoever needs them."""
    return _drawn(case, seed, truth, draw)[0]


def _drawn(case: Settings, seed: int, truth: int | str, draw: int | str) -> tuple[Array, ...]:
    """A draw has the same random numbers at every noise level, so levels compare in pairs."""
    n, samples = case["n"], case["samples"]
    if case.get("truth_file"):
        precision = np.load(case["truth_file"])
    else:
        precision = _precision(seed, n, case["density"], case.get("rcond"), truth).copy()
    covariance = np.linalg.inv(precision)
    rng = random_stream(seed, "noisy rows", n, samples, truth, draw)
    return noise.added(datasets.sample(rng, covariance, samples), case, rng), precision, covariance


@lru_cache(maxsize=1)
def _precision(seed: int, n: int, density: float, wanted: float | None, truth: int | str) -> Array:
    """The first draw with the wanted rcond and the full number of links.

    If none of the candidates has both, the first of them is used.
    """
    rng = random_stream(seed, "covsel", n, density, truth)
    first = candidate = datasets.covsel_precision(rng, n, density)
    for _ in range(_CANDIDATES if wanted else 0):
        has_every_link = nonzeros(candidate) == 2 * round(density * n * n)
        if has_every_link and isclose(rcond(candidate), wanted or 0, rel_tol=1e-3):
            return candidate
        candidate = datasets.covsel_precision(rng, n, density)
    return first


def rcond(matrix: Array) -> float:
    """The reciprocal condition number in the 1-norm, which MATLAB's `rcond` estimates."""
    return float(1 / np.linalg.cond(matrix, 1))


def nonzeros(matrix: Array) -> int:
    """The number of nonzero entries off the diagonal."""
    return 2 * int(np.count_nonzero(np.triu(matrix, 1)))


def rmse(precision: Array, data: Data) -> float:
    return metrics.relative_error(np.linalg.inv(precision), data["covariance"])


def scores(precision: Array, data: Data, threshold: float) -> Row:
    truth = data["precision"]
    tpr, fpr = metrics.support_rates(precision, truth, threshold)
    return {
        "rmse": rmse(precision, data),
        "rmse_sample": metrics.relative_error(data["S"], data["covariance"]),
        "tpr": tpr,
        "fpr": fpr,
        "truth_nonzeros": nonzeros(truth),
        "truth_condition": np.linalg.cond(truth),
        "truth_rcond": rcond(truth),
    }
