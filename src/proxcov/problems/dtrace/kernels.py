"""Inner loops of the D-trace problem.

A sparse symmetric matrix is (starts, columns, values) in compressed rows, with both triangles and
the whole diagonal stored. `mirror` gives the position of each entry's transpose. Columns are
unsigned, which spares each gather a check for negative indices.
"""

from typing import Any

import numpy as np

from proxcov.jit import kernel, unsigned
from proxcov.result import Array


@kernel
def count_nonzero(Theta: Array) -> int:
    total = 0
    for row in Theta:
        for j in range(len(row)):
            total += row[j] != 0
    return total


@kernel
def compress(Theta: Array, rows: Array) -> tuple[Array, Array, Array]:
    """Theta's nonzeros, without those that an infinite weight forbids."""
    p, room, size = len(Theta), count_nonzero(Theta) + len(Theta), 0
    starts, columns, values = np.zeros(p + 1, np.int64), np.empty(room, np.uint32), np.empty(room)
    for i in range(p):
        row = Theta[i]
        for j in range(p):
            if j == i or (row[j] != 0 and rows[i % len(rows), j] < np.inf):
                columns[size], values[size], size = j, row[j], size + 1
        starts[i + 1] = size
    return starts, columns[:size], values[:size]


@kernel
def expand(starts: Array, columns: Array, values: Array) -> Array:
    Theta = np.zeros((len(starts) - 1, len(starts) - 1))
    for i in range(len(Theta)):
        for at in range(starts[i], starts[i + 1]):
            Theta[i, columns[at]] = values[at]
    return Theta


@kernel
def compressed_product(starts: Array, columns: Array, values: Array, S: Array, out: Array) -> None:
    """out = Theta S, at a cost of p per nonzero. Four at a time saves loads and stores of out."""
    for i in range(len(S)):
        row, at, end = out[i], starts[i], starts[i + 1]
        row[:] = 0
        while at + 4 <= end:
            r0, r1, r2, r3 = (
                S[columns[at]],
                S[columns[at + 1]],
                S[columns[at + 2]],
                S[columns[at + 3]],
            )
            v0, v1, v2, v3 = values[at], values[at + 1], values[at + 2], values[at + 3]
            for j in range(len(row)):
                row[j] += v0 * r0[j] + v1 * r1[j] + v2 * r2[j] + v3 * r3[j]
            at += 4
        for last in range(at, end):
            value, other = values[last], S[columns[last]]
            for j in range(len(row)):
                row[j] += value * other[j]


@kernel
def sparse_product(Theta: Array, S: Array) -> Array:
    out = np.empty_like(S)
    starts, columns, values = compress(Theta, np.zeros((1, len(S))))
    compressed_product(starts, columns, values, S, out)
    return out


@kernel
def product_to_gradient(G: Array) -> None:
    """Turn Theta S into (Theta S + S Theta) / 2 - I, in strips that stay in cache."""
    for start in range(0, len(G), 16):
        for i in range(unsigned(start), unsigned(len(G))):
            for j in range(unsigned(start), min(unsigned(start + 16), i)):
                G[i, j] = G[j, i] = (G[i, j] + G[j, i]) / 2
    for i in range(len(G)):
        G[i, i] -= 1


@kernel
def objective_and_violation(G: Array, Theta: Array, rows: Array) -> tuple[float, float]:
    """The objective, and the largest distance of -G from the penalty's subdifferential."""
    objective = worst = 0.0
    for i in range(len(G)):
        slope, row, weight = G[i], Theta[i], rows[i % len(rows)]
        objective += row[i] * (slope[i] - 1) / 2
        worst = max(worst, abs(slope[i]))
        for j in range(i):
            if row[j] != 0:
                objective += row[j] * slope[j] + 2 * weight[j] * abs(row[j])
                worst = max(worst, abs(slope[j] + np.copysign(weight[j], row[j])))
            elif abs(slope[j]) - weight[j] > worst:
                worst = abs(slope[j]) - weight[j]
    return objective, worst if np.isfinite(objective) else np.inf


@kernel
def dominates(Theta: Array, eps: float) -> bool:
    """A cheap proof of Theta > eps I: diagonal dominance after a few rescalings."""
    starts, columns, values = compress(Theta, np.zeros((1, len(Theta))))
    diagonal = np.diag(Theta) - eps
    if diagonal.min() <= 0:
        return False
    scale = 1 / np.sqrt(diagonal)
    for _ in range(8):
        pull = np.zeros(len(Theta))
        for i in range(len(Theta)):
            for at in range(starts[i], starts[i + 1]):
                pull[i] += abs(values[at]) * scale[columns[at]] * (columns[at] != i) / diagonal[i]
        if (pull < scale).all():
            return True
        scale += pull
    return False


@kernel
def regrow(
    starts: Array, columns: Array, values: Array, G: Array, rows: Array
) -> tuple[Array, Array, Array, float, int]:
    """The nonzeros and the worst violators as a new pattern, the worst violation, the newcomers.

    The pattern may only grow so fast, since with correlated data nearly all entries violate at
    first and few stay. G is destroyed.
    """
    p, worst, kept = len(G), 0.0, 0
    for i in range(p):  # turn G into the excess over the weights, with stored entries on top
        row, weight = G[i], rows[i % len(rows)]
        for at in range(starts[i], starts[i + 1]):
            j = columns[at]
            if j == i or values[at] != 0:
                worst = max(worst, abs(row[j] + (j != i) * np.sign(values[at]) * _cap(weight[j])))
                row[j], kept = np.inf, kept + 1
        for j in range(p):
            row[j] = abs(row[j]) - _cap(weight[j])
    bar, newcomers = 0.0, _count_above(G, 0.0) - kept
    while newcomers > max(16 * p, kept):
        bar = 1.5 * bar if bar else _largest_finite(G) / 64
        newcomers = _count_above(G, bar) - kept
    if newcomers == 0 and bar:  # ties at the top
        bar /= 1.5
        newcomers = _count_above(G, bar) - kept
    new_starts, size = np.zeros(p + 1, np.int64), 0
    new_columns, new_values = np.empty(kept + newcomers, np.uint32), np.zeros(kept + newcomers)
    for i in range(p):
        row, at = G[i], starts[i]
        for j in range(p):
            if row[j] > bar:
                while at < starts[i + 1] - 1 and columns[at] < j:
                    at += 1
                if row[j] == np.inf:
                    new_values[size] = values[at]
                else:
                    worst = max(worst, row[j])
                new_columns[size], size = j, size + 1
        new_starts[i + 1] = size
    return new_starts, new_columns, new_values, worst, newcomers


@kernel
def _cap(weight: float) -> float:
    return min(weight, 1e300)


@kernel
def _count_above(A: Array, bar: float) -> int:
    total = 0
    for row in A:
        for j in range(len(row)):
            total += row[j] > bar
    return total


@kernel
def _largest_finite(A: Array) -> float:
    largest = 0.0
    for value in A.ravel():
        if largest < value < np.inf:
            largest = value
    return largest


@kernel
def describe(starts: Array, columns: Array, S: Array, rows: Array) -> tuple[Array, Array, Array]:
    """Each stored entry's mirror position, weight and curvature."""
    size = len(columns)
    mirror, weights, curvature = np.empty(size, np.int64), np.empty(size), np.empty(size)
    cursor, variances = starts.copy(), np.diag(S).copy()
    for i in range(len(S)):
        for at in range(starts[i], starts[i + 1]):
            j = columns[at]
            mirror[at], cursor[j] = cursor[j], cursor[j] + 1
            weights[at] = 0.0 if i == j else rows[i % len(rows), j]
            curvature[at] = (variances[i] + variances[j]) / 2
    return mirror, weights, curvature


@kernel
def _row_product(starts: Array, columns: Array, values: Array, i: Any, other: Array) -> float:
    total = 0.0
    for at in range(unsigned(starts[i]), unsigned(starts[i + 1])):
        total += values[at] * other[columns[at]]
    return total


@kernel
def sweep(
    starts: Array,
    columns: Array,
    mirror: Array,
    S: Array,
    weights: Array,
    curvature: Array,
    values: Array,
) -> float:
    """Minimise over each stored entry in turn. Returns the worst violation met."""
    worst = 0.0
    for i in range(len(S)):
        for at in range(starts[i], starts[i + 1]):
            j = np.int64(columns[at])
            if j > i:
                break
            slope = _row_product(starts, columns, values, i, S[j]) / 2 - (i == j)
            slope += _row_product(starts, columns, values, j, S[i]) / 2
            pull = curvature[at] * values[at] - slope
            new = (pull - min(max(pull, -weights[at]), weights[at])) / curvature[at]
            worst = max(worst, abs(new - values[at]) * curvature[at])
            values[at] = values[mirror[at]] = new
    return worst


@kernel
def hessian_product(starts: Array, columns: Array, mirror: Array, S: Array, values: Array) -> Array:
    """(Theta S + S Theta) / 2 on the pattern."""
    half = np.empty(len(values))
    for i in range(len(S)):
        for at in range(starts[i], starts[i + 1]):
            half[at] = _row_product(starts, columns, values, np.int64(columns[at]), S[i]) / 2
    return half + half[mirror]
