"""An example of a method that joins a comparison through the config:

noise_sweep:
  plugins: {ridge: "proxcov.examples:ridge_precision"}
"""

import numpy as np

from proxcov.result import Array


def ridge_precision(S: Array, sigma: float, penalty: float) -> Array:
    """Take the noise off the eigenvalues of S, add a ridge, and invert."""
    eigenvalues, U = np.linalg.eigh(S)
    return (U / (np.maximum(eigenvalues - sigma**2, 0) + penalty)) @ U.T
