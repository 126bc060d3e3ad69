"""The article's estimator and its algorithm. Replace them with your own."""

from collections.abc import Iterator

import numpy as np

import proxcov
from proxcov.result import Array, Result


def shrunk(
    S: Array, sigma: float, penalty: float, penalize_diagonal: bool, share: float = 0.5
) -> Result:
    """Take the noise off the variances, pull them towards their mean, and fit a graphical lasso."""
    variances = S.diagonal() - sigma**2
    signal = S.copy()
    np.fill_diagonal(signal, (1 - share) * variances + share * variances.mean())
    return proxcov.graphical_lasso(signal, penalty, penalize_diagonal)


def gradient(S: Array, alpha: float) -> Iterator[Array]:
    """Proximal gradient steps on the graphical lasso, with Barzilai and Borwein's step size."""
    theta, step = np.diag(1 / (S.diagonal() + alpha)), 1.0
    loss, slope = _loss(S, theta), S - np.linalg.inv(theta)
    while True:
        moved = theta - step * slope
        new = np.sign(moved) * np.maximum(np.abs(moved) - step * alpha, 0)
        change, new_loss = new - theta, _loss(S, new)
        if new_loss > loss + np.vdot(change, slope + change / (2 * step)):
            step /= 2
            continue
        yield new
        inverse = np.linalg.inv(new)
        new_slope = S - (inverse + inverse.T) / 2
        step = float(np.vdot(change, change) / np.vdot(change, new_slope - slope))
        theta, loss, slope = new, new_loss, new_slope


def _loss(S: Array, theta: Array) -> float:
    try:
        return float(np.vdot(S, theta) - 2 * np.log(np.linalg.cholesky(theta).diagonal()).sum())
    except np.linalg.LinAlgError:
        return np.inf
