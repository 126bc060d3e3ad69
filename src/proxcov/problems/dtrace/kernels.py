"""Inner loops of the D-trace problem.

A sparse symmetric matrix is (starts, columns, values) in compressed rows, with both triangles and
the whole diagonal stored. `mirror` gives the position of each entry's transpose.
"""

import numpy as np

from proxcov.numerics.jit import Pointer, loop, pointer, signed, subloop
from proxcov.result import Array


def compress(Theta: Array, stored: Array) -> tuple[Array, Array, Array]:
    """The entries that the mask `stored` marks. The diagonal is added to it."""
    p = len(Theta)
    np.fill_diagonal(stored, True)
    flat = np.flatnonzero(stored)
    starts = flat.searchsorted(np.arange(0, p * p + 1, p))
    return starts, (flat % p).astype(np.uint32), Theta.take(flat)


def expand(starts: Array, columns: Array, values: Array) -> Array:
    p = len(starts) - 1
    Theta = np.zeros((p, p))
    Theta.put(np.arange(0, p * p, p).repeat(np.diff(starts)) + columns, values)
    return Theta


def dominates(starts: Array, columns: Array, values: Array, diagonal: Array, eps: float) -> bool:
    """Whether Theta - eps I is diagonally dominant after a few rescalings, and so definite."""
    if not (room := diagonal - eps).min() > 0:
        return False
    scale, sizes = room**-0.5, np.abs(values)
    sizes[np.arange(len(room)).repeat(np.diff(starts)) == columns] = 0
    for _ in range(8):
        pull = np.add.reduceat(sizes * scale.take(columns), starts[:-1]) / room
        if (below := pull < scale).all() or not below.any():
            break
        scale += pull
    return bool(below.all())


@loop
def compressed_product(starts: Array, columns: Array, values: Array, S: Array, out: Array) -> None:
    """out = Theta S, at a cost of p per nonzero.

    Taking four nonzeros at a time saves loads and stores of `out`.
    """
    column, value = pointer(columns, 0), pointer(values, 0)
    for i in range(len(S)):
        row, at, end = pointer(out, i), starts[i], starts[i + 1]
        for j in range(len(S)):
            row[j] = 0.0
        while at + 4 <= end:
            r0, r1 = pointer(S, column[at]), pointer(S, column[at + 1])
            r2, r3 = pointer(S, column[at + 2]), pointer(S, column[at + 3])
            v0, v1, v2, v3 = value[at], value[at + 1], value[at + 2], value[at + 3]
            for j in range(len(S)):
                row[j] += v0 * r0[j] + v1 * r1[j] + v2 * r2[j] + v3 * r3[j]
            at += 4
        while at < end:
            v0, r0, at = value[at], pointer(S, column[at]), at + 1
            for j in range(len(S)):
                row[j] += v0 * r0[j]


@loop
def product_to_gradient(G: Array) -> None:
    """Turn Theta S into (Theta S + S Theta) / 2 - I, in strips that stay in cache."""
    for strip in range((len(G) + 15) >> 4):
        for i in range(16 * strip, len(G)):
            row = pointer(G, i)
            for j in range(16 * strip, min(16 * strip + 16, i + 1)):
                row[j] = pointer(G, j)[i] = (row[j] + pointer(G, j)[i]) / 2 - (i == j)


@loop
def objective_and_violation(G: Array, Theta: Array, rows: Array) -> tuple[float, float]:
    """The objective, and the largest distance of -G from the penalty's subdifferential."""
    objective = worst = 0.0
    for i in range(len(G)):
        slope, row, weight = pointer(G, i), pointer(Theta, i), pointer(rows, i * (len(rows) > 1))
        objective += row[i] * (slope[i] - 1) / 2
        worst = max(worst, abs(slope[i]))
        for j in range(i):
            if row[j] != 0:
                objective += row[j] * slope[j] + 2 * weight[j] * abs(row[j])
                worst = max(worst, abs(slope[j] + np.copysign(weight[j], row[j])))
            elif abs(slope[j]) - weight[j] > worst:
                worst = abs(slope[j]) - weight[j]
    return objective, worst if abs(objective) < np.inf else np.inf


def regrow(
    starts: Array, columns: Array, values: Array, G: Array, rows: Array
) -> tuple[Array, Array, Array, float, int]:
    """The next working set: the nonzeros, and the zeros that violate the KKT conditions most.

    Returns it in compressed rows, with the worst violation and the number of new entries. It grows
    by a limited amount: with correlated data nearly all entries violate at first, and few of them
    end up nonzero. The gradient G is overwritten.
    """
    worst, kept = _to_excess(starts, columns, values, G, rows)
    size = np.count_nonzero(stored := G > 0)
    top = float((excess := G[stored]).max(where=excess < np.inf, initial=0))
    bar = top / 64
    while size - kept > max(16 * len(G), kept) and bar < top:  # ties at the top all come in
        size, bar = np.count_nonzero(np.greater(G, bar, out=stored)), 1.5 * bar
    new_starts, new_columns, excess = compress(G, stored)
    new_values = np.zeros(size)
    is_diagonal = np.arange(len(G)).repeat(np.diff(starts)) == columns
    new_values[excess == np.inf] = values[is_diagonal | (values != 0)]
    return new_starts, new_columns, new_values, max(worst, top), int(size - kept)


@loop
def _to_excess(
    starts: Array, columns: Array, values: Array, G: Array, rows: Array
) -> tuple[float, int]:
    """Turn G into its excess over the weights, and infinity at the diagonal and the nonzeros.

    Returns the worst violation among those, and their number.
    """
    worst, kept, column, value = 0.0, 0, pointer(columns, 0), pointer(values, 0)
    for i in range(len(G)):
        row, weight = pointer(G, i), pointer(rows, i * (len(rows) > 1))
        for at in range(starts[i], starts[i + 1]):
            j = column[at]
            if j == i or value[at] != 0:
                pull = 0.0 if j == i else np.copysign(weight[j], value[at])
                worst, row[j], kept = max(worst, abs(row[j] + pull)), np.inf, kept + 1
        for j in range(len(G)):
            row[j] = abs(row[j]) - min(weight[j], 1e300)
    return worst, kept


def describe(starts: Array, columns: Array, S: Array, rows: Array) -> tuple[Array, Array, Array]:
    """Each stored entry's mirror position, weight and curvature."""
    size = len(columns)
    described = np.empty(size, np.int64), np.empty(size), np.empty(size)
    _describe(starts, columns, S.diagonal().copy(), rows, starts.copy(), *described)
    return described


@loop
def _describe(
    starts: Array,
    columns: Array,
    variances: Array,
    rows: Array,
    cursors: Array,
    mirror: Array,
    weights: Array,
    curvature: Array,
) -> None:
    cursor, variance = pointer(cursors, 0), pointer(variances, 0)
    for i in range(len(variances)):
        for at in range(starts[i], starts[i + 1]):
            j = columns[at]
            mirror[at], cursor[j] = cursor[j], cursor[j] + 1
            weights[at] = 0.0 if i == j else pointer(rows, i * (len(rows) > 1))[j]
            curvature[at] = (variance[i] + variance[j]) / 2


@subloop
def _row_product(start: Pointer, column: Pointer, value: Pointer, i: int, other: Pointer) -> float:
    total = 0.0
    for at in range(start[i], start[i + 1]):
        total += value[at] * other[column[at]]
    return total


@loop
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
    start, column, value = pointer(starts, 0), pointer(columns, 0), pointer(values, 0)
    worst = 0.0
    for i in range(len(S)):
        for at in range(start[i], start[i + 1]):
            j, weight, bend = signed(column[at]), weights[at], curvature[at]
            if j > i:
                break
            slope = _row_product(start, column, value, i, pointer(S, j)) / 2 - (i == j)
            slope += _row_product(start, column, value, j, pointer(S, i)) / 2
            pull = bend * value[at] - slope
            new = (pull - min(max(pull, -weight), weight)) / bend
            worst = max(worst, abs(new - value[at]) * bend)
            value[at] = value[mirror[at]] = new
    return worst


def hessian_product(starts: Array, columns: Array, mirror: Array, S: Array, values: Array) -> Array:
    """(Theta S + S Theta) / 2 on the pattern."""
    _half_product(starts, columns, S, values, half := np.empty(len(values)))
    return half + half.take(mirror)


@loop
def _half_product(starts: Array, columns: Array, S: Array, values: Array, half: Array) -> None:
    start, column, value = pointer(starts, 0), pointer(columns, 0), pointer(values, 0)
    for i in range(len(S)):
        for at in range(start[i], start[i + 1]):
            j = signed(column[at])
            half[at] = _row_product(start, column, value, j, pointer(S, i)) / 2
