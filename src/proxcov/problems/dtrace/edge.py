"""A quick look for the edge: the least penalty at which a D-trace problem is bounded.

The semidefinite program of `boundedness` takes an eigendecomposition in every step. Without its
cone it is a linear program, whose steps are thin products in single precision. With many more
variables than rows, the solution usually lies inside the cone anyway. Nothing here is a proof:
the caller checks what it finds.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from proxcov.algorithms.douglas_rachford import douglas_rachford
from proxcov.result import Array

STEPS_PER_LOOK = 25


class EdgeLook(NamedTuple):
    direction: Array  # in the null space, with trace one
    dual: Array  # within the weights
    estimate: float  # of the least penalty of such a direction; it settles long before the others


def looks(null_basis: Array, weights: Array) -> Iterator[EdgeLook]:
    """Minimise the penalty of D, over all D of trace one with columns in this space."""
    (p, size), projector = null_basis.shape, (null_basis @ null_basis.T).astype("f")
    is_thin = size < p / 2
    U = (null_basis if is_thin else np.linalg.qr(null_basis, "complete")[0][:, size:]).astype("f")
    gamma, limit = float(np.abs(projector).mean()) / size, weights.astype("f")
    high, low = gamma * limit, -gamma * limit

    def project(D: Array, gamma: float) -> Array:
        half = U.T @ D
        if is_thin:
            D = U @ (half @ U @ U.T)
        else:
            outside = U @ (half - half @ U @ U.T / 2)
            D = D - outside - outside.T
        return D + (1 - D.trace()) / size * projector

    def shrink(D: Array, gamma: float) -> Array:
        return D - np.minimum(np.maximum(D, low), high)

    splits = douglas_rachford(project, shrink, projector / size, gamma, alpha=1.7)
    for split in islice(splits, STEPS_PER_LOOK - 1, None, STEPS_PER_LOOK):
        dual = np.clip(split.dual, -limit, limit).astype(float)
        direction = split.first.astype(float)
        yield EdgeLook(
            (direction + direction.T) / 2, (dual + dual.T) / 2, np.vdot(dual, projector) / size
        )
