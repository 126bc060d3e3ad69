"""How well an estimate fits a covariance matrix."""

from collections.abc import Callable
from math import inf

from proxcov.numerics.linalg import inner, log_det_by_blocks
from proxcov.result import Array

FitLoss = Callable[[Array, Array], float]  # (estimate, S)


def gaussian_loss(precision: Array, S: Array) -> float:
    """Twice the negative log-likelihood per row, up to a constant."""
    log_det = log_det_by_blocks(precision)
    return inf if log_det is None else inner(precision, S) - log_det
