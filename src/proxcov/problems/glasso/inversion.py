"""The inverse and log determinant of a block of a precision matrix, in the way that costs least.

In a sparse block, the variables with few neighbours are eliminated one by one, and each links its
remaining neighbours. That leaves a dense core for LAPACK. Each other row of the inverse is then a
short sum of earlier rows.
"""

from typing import NamedTuple

import numpy as np

from proxcov.numerics.jit import Pointer, add_multiple, loop, pointer, signed, subloop
from proxcov.numerics.lapack import IS_USABLE, Triangle
from proxcov.numerics.linalg import PACK, cholesky, exceeds, invert, log_det, submatrix
from proxcov.result import Array

_CROWDING = 6  # a variable linked to more than one in so many of the rest is cheaper in the core
_MOST_WORK = 4  # of the elimination, over the block's size squared
_NEGLIGIBLE = 1e-150  # an inverse decays along a chain, and subnormal numbers are very slow
_STRIP = 16  # rows that are copied to their columns together, to stay in cache


class Inverted(NamedTuple):
    W: Array
    log_det: float
    places: Array  # of the block's variables in W, which may have them in another order


class _Condensed(NamedTuple):
    """A factorisation. `A` has the core's factor first, and the first step's variable last.

    Step k has the neighbours `ends[starts[k]:starts[k + 1]]`, each with one of the `multipliers`.
    """

    A: Array
    core: Triangle
    places: Array
    starts: Array
    ends: Array
    multipliers: Array


def inverted(Theta: Array, index: Array) -> Inverted | None:
    """Of Theta[index, index]. None unless that is positive definite."""
    if len(index) <= PACK:
        value = _invert_small(W := submatrix(Theta, index))
        return Inverted(W, value, np.arange(len(W))) if abs(value) < np.inf else None
    if not IS_USABLE:
        if (factor := cholesky(submatrix(Theta, index), overwrite=True)) is None:
            return None
        value = log_det(factor)
        return Inverted(invert(factor), value, np.arange(len(index)))
    if (found := _condensed(Theta, index, np.zeros(len(index)))) is None:
        return None
    W, core, places, *steps = found
    if not abs(value := _log_det(W, core.size)) < np.inf:
        return None
    core.invert()
    core.square()
    _expand(W, core.size, *steps)
    return Inverted(W, value, places)


def sparse_exceeds(A: Array, floor: Array) -> bool:
    """`exceeds`, for a matrix that may well be sparse."""
    if len(A) <= PACK or not IS_USABLE:
        return exceeds(A, floor)
    found = _condensed(A, np.arange(len(A)), floor)
    return found is not None and abs(_log_det(found.A, found.core.size)) < np.inf


def _condensed(whole: Array, index: Array, floor: Array) -> _Condensed | None:
    """Of whole[index, index] - diag(floor). None unless that is positive definite."""
    size, most_work = len(index), _MOST_WORK * len(index) ** 2
    words = np.zeros((size, (size + 7) // 8), np.int64)
    lists = np.empty((3, size + 1), np.int64)
    ends = np.empty(int((most_work * size) ** 0.5) + size + 8, np.int64)  # by Cauchy and Schwarz
    count = _eliminate(whole, index, words.view(np.uint8), words, lists, ends, most_work)
    del words
    A, multipliers = np.empty((size, size)), np.empty(len(ends))
    core = Triangle(A.ctypes.data, size - count, size)
    if not (
        _condense(whole, index, floor, count, lists, ends, multipliers, A) and core.factorise()
    ):
        return None
    return _Condensed(A, core, lists[2, :size], lists[1], ends, multipliers)


@loop
def _eliminate(
    whole: Array,
    index: Array,
    links: Array,
    words: Array,
    lists: Array,
    ends: Array,
    most_work: int,
) -> int:
    """Choose the steps, each time a variable with about the fewest neighbours, and count them.

    `lists` gets their order and their starts. `words` are the bytes of `links`, eight at a time.
    """
    order, starts, degree = pointer(lists, 0), pointer(lists, 1), pointer(lists, 2)
    p, end = len(index), pointer(ends, 0)
    for a in range(p):
        degree[a] = _mark_links(whole, index, a, pointer(links, a))
    starts[0], size, work, k, fewest = 0, 0, 0, 0, 0
    for step in range(p):
        tried = 0
        while degree[k] > fewest:
            k, tried = k + 1 if k + 1 < p else 0, tried + 1
            if tried == p:
                fewest, tried = fewest + 1, 0
                if _CROWDING * fewest > p - step:
                    return step
        work += degree[k] * degree[k]
        if work > most_work or _CROWDING * degree[k] > p - step:
            return step
        first, row = size, pointer(links, k)
        for word in range(words.shape[1]):
            if pointer(words, k)[word]:
                for j in range(8 * word, 8 * word + 8):
                    end[size] = j
                    size += row[j]
        order[step], starts[step + 1], degree[k] = k, size, 2 * p
        for u in range(first, size):
            row = pointer(links, end[u])
            row[order[step]], row[end[u]], gained = 0, 1, -1
            for v in range(first, size):
                gained += 1 - row[end[v]]
                row[end[v]] = 1
            row[end[u]] = 0
            degree[end[u]] += gained
            k = end[u] if degree[end[u]] < min(degree[k], fewest + 1) else k
    return p


@subloop
def _mark_links(whole: Array, index: Array, a: int, link: Pointer) -> int:
    """Mark the neighbours of the block's variable a, and count them."""
    at, row, count = pointer(index, 0), pointer(whole, index[a]), signed(0)
    for b in range(len(index)):
        link[b] = row[at[b]] != 0
    link[a] = 0
    for b in range(len(index)):
        count += link[b]
    return count


@loop
def _condense(
    whole: Array,
    index: Array,
    floor: Array,
    count: int,
    lists: Array,
    ends: Array,
    multipliers: Array,
    A: Array,
) -> bool:
    """Take the steps, from the last row of A up. That leaves the core's Schur complement.

    Only the entries that the steps touch are filled in. `lists` ends with each variable's place.
    """
    order, starts, place = pointer(lists, 0), pointer(lists, 1), pointer(lists, 2)
    p, end, value, core = len(A), pointer(ends, 0), pointer(multipliers, 0), 0
    for a in range(p):
        if place[a] < 2 * p:  # its degree, so far
            order[count + core], place[a], core = index[a], core, core + 1
            A[place[a], place[a]] = whole[index[a], index[a]] - floor[a]
    for i in range(core):
        row, own = pointer(whole, order[count + i]), pointer(A, i)
        for j in range(i + 1, core):
            own[j] = row[order[count + j]]
    for back in range(count):
        a = order[count - 1 - back]
        row, k, place[a] = pointer(whole, index[a]), core + back, core + back
        A[k, k] = row[index[a]] - floor[a]
        for u in range(starts[count - 1 - back], starts[count - back]):
            pointer(A, place[end[u]])[k], end[u] = row[index[end[u]]], place[end[u]]
    for step in range(count):
        k, first, last = p - 1 - step, starts[step], starts[step + 1]
        pivot = A[k, k]
        if not 0 < pivot < np.inf:
            return False
        for u in range(first, last):
            value[u] = pointer(A, end[u])[k] / pivot
        for u in range(first, last):
            for v in range(first, u + 1):
                pointer(A, min(end[u], end[v]))[max(end[u], end[v])] -= value[u] * value[v] * pivot
    return True


@loop
def _log_det(A: Array, core: int) -> float:
    """The diagonal has the core's Cholesky factor, and then the pivots."""
    total = 0.0
    for k in range(len(A)):
        total += np.log(A[k, k]) * (2 if k < core else 1)
    return total


@loop
def _expand(W: Array, core: int, starts: Array, ends: Array, multipliers: Array) -> None:
    """From the upper triangle of the core's inverse to the whole inverse, by Takahashi's recursion.

    Rows from `pending` on are not yet copied to their columns.
    """
    end, value = pointer(ends, 0), pointer(multipliers, 0)
    for i in range(core):
        for j in range(i):
            pointer(W, i)[j] = pointer(W, j)[i]
    pending = core
    for k in range(core, len(W)):
        step, own = len(W) - 1 - k, pointer(W, k)
        for j in range(k):
            own[j] = 0.0
        for u in range(starts[step], starts[step + 1]):
            i, row, factor = end[u], pointer(W, end[u]), value[u]
            for j in range(max(pending, i + 1), k):
                row[j] = pointer(W, j)[i]
            add_multiple(own, -factor, row, k)
        own[k], floor = 1 / own[k], _NEGLIGIBLE / own[k]
        for j in range(k):
            own[j] = 0.0 if abs(own[j]) < floor else own[j]
        for u in range(starts[step], starts[step + 1]):
            own[k] -= value[u] * own[end[u]]
        if k + 1 == len(W) or k + 1 == pending + _STRIP:
            for i in range(k):
                for j in range(max(pending, i + 1), k + 1):
                    pointer(W, i)[j] = pointer(W, j)[i]
            pending = k + 1


@loop
def _invert_small(A: Array) -> float:
    """Gauss and Jordan's elimination in place. Returns log det A, or NaN unless A is definite.

    At this size, calling LAPACK costs more than the arithmetic.
    """
    total = 0.0
    for k in range(len(A)):
        own = pointer(A, k)
        pivot = own[k]
        if not pivot > 0:
            return np.nan
        total, own[k] = total + np.log(pivot), 1.0
        for j in range(len(A)):
            own[j] /= pivot
        for i in range(len(A)):
            row = pointer(A, i)
            factor = row[k]
            if i != k and factor != 0:
                add_multiple(row, -factor, own, len(A))
                row[k] = -factor * own[k]
    return total
