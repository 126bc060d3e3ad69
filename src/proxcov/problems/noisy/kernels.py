"""Entrywise passes of the noisy graphical lasso, which in NumPy cost as much as its algebra."""

import numpy as np

from proxcov.numerics.jit import kernel
from proxcov.result import Array


@kernel
def penalty(C: Array, mu1: Array) -> float:
    total = 0.0
    for i in range(len(C)):
        for j in range(len(C)):
            total += mu1[i, j] * abs(C[i, j]) if C[i, j] != 0 else 0.0
    return total


@kernel
def worst_violation(gradient: Array, C: Array, mu1: Array, scale: Array) -> float:
    """The largest entry of the least subgradient, times the scales of its row and column."""
    worst = 0.0
    for i in range(len(C)):
        for j in range(i + 1):
            excess = abs(gradient[i, j]) - mu1[i, j]
            if C[i, j] != 0:
                excess = abs(gradient[i, j] + np.copysign(mu1[i, j], C[i, j]))
            if np.isnan(excess):
                return np.inf
            worst = max(worst, excess * scale[i] * scale[j])
    return worst


@kernel
def gradient_step(C: Array, gradient: Array, mu1: Array, metric: Array, length: float) -> Array:
    """The proximal gradient step of this length, in the entrywise `metric`."""
    new = np.empty_like(C)
    for i in range(len(C)):
        for j in range(len(C)):
            step = length / metric[i, j]
            pull, threshold = C[i, j] - step * gradient[i, j], step * mu1[i, j]
            new[i, j] = pull - min(max(pull, -threshold), threshold)
    return new
