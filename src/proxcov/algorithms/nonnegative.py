"""Small quadratic programs over the nonnegative orthant."""

import numpy as np
from scipy.linalg import solve_triangular

from proxcov.numerics.linalg import EPS, shifted
from proxcov.result import Array


def nonnegative_minimiser(H: Array, b: Array) -> Array:
    """The x >= 0 that minimises x'Hx / 2 - b'x, for semidefinite H with a positive diagonal."""
    from scipy.optimize import nnls

    scale = H.diagonal() ** -0.5
    root = np.linalg.cholesky(shifted(H * np.outer(scale, scale), 64 * len(H) * EPS))
    target = solve_triangular(root, scale * b, lower=True)
    return scale * nnls(root.T, target, maxiter=30 * len(H))[0]
