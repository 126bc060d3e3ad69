"""The article's method. Replace it with your own."""

import numpy as np

import proxcov
from proxcov.result import Array, Result


def shrunk(
    S: Array, sigma: float, penalty: float, penalize_diagonal: bool, share: float = 0.3
) -> Result:
    """Take the noise off the variances, pull them towards their mean, and fit a graphical lasso."""
    variances = S.diagonal() - sigma**2
    signal = S.copy()
    np.fill_diagonal(signal, (1 - share) * variances + share * variances.mean())
    return proxcov.graphical_lasso(signal, penalty, penalize_diagonal)
