"""The scale of the penalty: where the first edge enters, and where each column's first does."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proxcov.numerics.correlations import STRIP, closest_columns
from proxcov.result import Array

# Takes entries of S, with the variances of their rows and of their columns. Returns the least
# penalty that keeps each entry out of a diagonal solution.
EntryScale = Callable[[Array, Array, Array], Array]


def glasso_entry(covariance: Array, first: Array, second: Array) -> Array:
    return np.abs(covariance)


def dtrace_entry(covariance: Array, first: Array, second: Array) -> Array:
    return np.abs(covariance) * (1 / first + 1 / second) / 2


def ceiling(entry: EntryScale, S: Array, weights: Array | float = 1.0) -> float:
    """The least penalty with a diagonal solution."""
    variances, weights, top = S.diagonal(), np.broadcast_to(weights, S.shape), 0.0
    for start in range(0, len(S), STRIP):
        rows = slice(start, start + STRIP)
        levels = entry(S[rows, start:], variances[rows, None], variances[start:])
        top = max(top, float(np.triu(levels / weights[rows, start:], 1).max()))
    return top


def glasso_ceiling(S: Array) -> float:
    return ceiling(glasso_entry, S)


def dtrace_ceiling(S: Array, weights: Array | float = 1.0) -> float:
    return ceiling(dtrace_entry, S, weights)


class Links(NamedTuple):
    """Each column's strongest correlation with another, and the penalty at which that edge enters.

    For a column with a small variance, this can be far below the ceiling.
    """

    correlations: Array
    variances: Array
    penalties: Array  # below which the link enters

    @classmethod
    def of(cls, entry: EntryScale, S: Array, weights: Array | float) -> "Links":
        partners, correlations = closest_columns(S, weights)
        linked = np.flatnonzero(correlations)
        pairs, variances = (linked, partners[linked]), S.diagonal()
        levels = entry(S[pairs], variances[linked], variances[partners[linked]])
        levels /= np.broadcast_to(weights, S.shape)[pairs]
        return cls(np.minimum(correlations[linked], 1 - 1e-9), variances[linked], levels)

    def lowest_ceiling(self) -> float:
        """The ceiling that the data would have if all columns had the smallest scale."""
        scales = self.penalties / self.correlations
        return float(scales.min() * self.correlations.max()) if len(scales) else np.inf
