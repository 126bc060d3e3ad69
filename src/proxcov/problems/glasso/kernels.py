"""The graphical lasso's sweep over the columns, with the lasso that each one solves.

A sweep works on one block: p variables, which may lie anywhere in S. Its state is

    W       p x p   the block's estimate of the covariance, in single or double precision
    B       p x p   row j has beta, the coefficients of column j's lasso
    schur   p       each variable's conditional variance, W_jj - beta' W beta

A lasso on k active entries works in `room`, whose rows it takes as pointers:

    rows 0 to k - 1     the Gram matrix, W[active, active]
    row k               b         beta on the active entries
    row k + 1           bound     their penalties
    row k + 2           slack     s - Gram b, which is minus the gradient
    row k + 3           allowed   the KKT violation that each entry may keep
    row k + 4           start     b before the Newton steps
    row k + 5           pull      slack - bound * sign(b), on the support
    row k + 6           step      the Newton step
    rows k + 7 and on   the Cholesky factor of the Gram matrix, on the support

Conjugate gradients use the rows k + 4 to k + 6 too.

Pointers have no length and no index checks, which makes the loops vectorise and compile quickly.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from proxcov.numerics.jit import Pointer, loop, pointer, signed, subloop, twin
from proxcov.numerics.linalg import submatrix
from proxcov.result import Array

# Updating row j of W changes column j too, but writing a column misses the cache at every entry.
# So the rows are copied to their columns in strips of this many. Until its strip is complete, a
# row is copied only into the rows that a lasso is about to read.
_STRIP = 16
_VECTOR_ROWS = 7  # of `room`, between the Gram matrix and its factor
_MANY = 100  # active entries. With fewer, conjugate gradients fail more often than they pay.
_CRAWL = 0.3  # a pass that leaves more than this share of the last one's violation


class BlockData(NamedTuple):
    """A block's part of the problem. It is read through `positions`, which saves a copy of S."""

    S: Array
    rows: Array  # of the `Weights`
    positions: Array
    is_whole: bool  # whether the block is all of S, in order


class Vectors(NamedTuple):
    """Work space for the column j that is being updated. Each has an entry per variable."""

    s: Array  # column j of S
    weight: Array  # its penalties
    w: Array  # its new column of W, which is W beta
    yardstick: Array  # the square root of `schur`: the unit of changes and tolerances
    per_yardstick: Array  # its reciprocal
    active: Array  # the entries that its lasso works on
    support: Array  # of those, the ones where b is nonzero
    marks: Array  # bytes: 1 for an entry that is to become active
    words: Array  # the same memory as `marks`, eight bytes at a time


class Sweeper:
    """Updates each column of W by a lasso on its active set. It owns the work space for that."""

    def __init__(self, S: Array, rows: Array, index: Array, dtype: DTypeLike = float) -> None:
        p = len(index)
        is_whole = p == len(S) and index.tobytes() == np.arange(p).tobytes()
        if np.dtype(dtype) != float:
            S, is_whole = (S if is_whole else submatrix(S, index)).astype(dtype), True
        self.data = BlockData(S, rows, index, is_whole)
        vectors, words = np.empty((5, p), dtype), np.zeros(p // 8 + 1, int)
        s, weight, w, yardstick, per_yardstick = vectors
        weight[:] = rows[0][index]
        lists = np.empty(p + 1, int), np.empty(p + 1, int)
        self.work = Vectors(s, weight, w, yardstick, per_yardstick, *lists, words.view("B"), words)
        self.largest_lasso = min(p, 72)  # that a sweep makes room for

    def __call__(self, W: Array, B: Array, schur: Array, precision: float) -> tuple[float, bool]:
        """One sweep. Returns the largest change, and whether any update was refused.

        An update is refused if W would no longer be positive definite. Changes are measured in
        conditional standard deviations, so they depend neither on units nor on correlations.
        """
        sweep = _sweep if W.dtype == float else _sweep_in_single
        progress, tiny = (0, 0.0, False), float(np.finfo(W.dtype).eps) ** 2 * schur.min()
        while True:
            room = np.empty((2 * self.largest_lasso + _VECTOR_ROWS, self.largest_lasso))
            progress, size = sweep(
                self.data, self.work, room, W, B, schur, precision, tiny, progress
            )
            if not size:
                return progress[1:]
            self.largest_lasso = min(len(W), size + size // 4)
            del room


SweepPosition = tuple[int, float, bool]  # the next column, the largest change, any refusal so far


@loop
def _sweep(
    data: BlockData,
    work: Vectors,
    room: Array,
    W: Array,
    B: Array,
    schur: Array,
    precision: float,
    tiny: float,
    progress: SweepPosition,
) -> tuple[SweepPosition, int]:
    """Go on from `progress`. If a lasso outgrows `room`, stop and return its size too; else 0."""
    (S, rows, positions, is_whole), (first, change, refused), p = data, progress, len(W)
    at, marks, words = pointer(positions, 0), pointer(work.marks, 0), pointer(work.words, 0)
    s, weight, w = pointer(work.s, 0), pointer(work.weight, 0), pointer(work.w, 0)
    active, support = pointer(work.active, 0), pointer(work.support, 0)
    yardstick, per_yardstick = pointer(work.yardstick, 0), pointer(work.per_yardstick, 0)
    rounded = W.dtype.type  # a double in a loop over single precision would halve its speed
    for j in range(0 if first else p):
        yardstick[j] = np.sqrt(schur[j])
        per_yardstick[j] = 1 / yardstick[j]
    for j in range(first, p):
        beta, column, pending = pointer(B, j), pointer(W, j), j - j % _STRIP
        _refresh(W, j, pending, j)
        if is_whole:
            s = pointer(S, j)
        else:
            _gather(pointer(S, at[j]), at, s, p)
        if len(rows) > 1:
            _gather(pointer(rows, at[j]), at, weight, p)
        # Start with the nonzeros, and with the entries where |W - S| is at the penalty: those
        # were nonzero in the lasso of the other variable.
        for i in range(p):
            marks[i] = (beta[i] != 0) | (abs(column[i] - s[i]) >= rounded(0.999999) * weight[i])
        tol, size, is_fresh = precision * yardstick[j], signed(0), False
        # Solve the lasso, let in the entries that violate the KKT conditions, and repeat.
        # `is_fresh` means that the lasso has just been solved.
        while True:
            marks[j] = 0
            old, size = size, _append_marked(marks, words, p, active, size)
            if is_fresh and size == old:
                break
            if size > room.shape[1]:
                return (j, change, refused), size
            for u in range(old, size):
                _refresh(W, active[u], pending, j)
            if is_fresh:  # one step on each new entry often makes a second solve needless
                for u in range(old, size):
                    i, row = active[u], pointer(W, active[u])
                    beta[i] = _shrink(s[i] - w[i], weight[i]) / row[i]
                    _add(w, rounded(beta[i]), row, p)
            elif size == old > 0 and _is_solved(w, s, weight, beta, active, size, yardstick, tol):
                break
            else:
                _lasso(W, s, weight, beta, active, size, yardstick, tol, room, support)
                _combine_rows(W, beta, active, size, w)
            is_fresh = not is_fresh
            for i in range(p):
                marks[i] = abs(w[i] - s[i]) > weight[i] + rounded(tol) * yardstick[i]
            for u in range(size):
                marks[active[u]] = 0
        remaining = column[j]
        for u in range(size):
            remaining -= beta[active[u]] * w[active[u]]
        if remaining > 0:
            schur[j], yardstick[j], w[j] = remaining, np.sqrt(remaining), column[j]
            per_yardstick[j] = 1 / yardstick[j]
            change = max(
                change, _replace(column, w, per_yardstick, p, rounded(tiny)) * per_yardstick[j]
            )
            for c in range(pending, j):
                pointer(W, c)[j] = column[c]
        else:
            change, refused = max(change, precision), True
        if j + 1 == pending + _STRIP:
            for i in range(p):
                for c in range(_STRIP):  # a constant length, so that this loop is unrolled
                    pointer(W, i)[pending + c] = pointer(W, pending + c)[i]
        elif j + 1 == p:
            for i in range(p):
                _refresh(W, i, pending, j + 1)
    return (p, change, refused), 0


_sweep_in_single = twin(_sweep, "_sweep_in_single")


@subloop
def _replace(old: Pointer, new: Pointer, per_yardstick: Pointer, p: int, tiny: float) -> float:
    """Overwrite `old` with `new`, and return their distance in yardsticks.

    Entries under `tiny` become zero, since their products would be subnormal, and very slow.
    """
    moved = zero = type(tiny)(0)
    for i in range(p):
        step = (new[i] - old[i]) * per_yardstick[i]
        moved += step * step
        old[i] = zero if abs(new[i]) < tiny else new[i]
    return np.sqrt(moved)


@subloop
def _combine_rows(W: Array, beta: Pointer, active: Pointer, size: int, w: Pointer) -> None:
    """w = beta'W, four rows at a time to save loads and stores of w.

    The products have the precision of W. The last group is filled up with zero coefficients.
    """
    for i in range(len(W)):
        w[i] = 0.0
    rounded, last = W.dtype.type, size - 1
    for k in range(0, size, 4):
        i0, i1 = active[k], active[min(k + 1, last)]
        i2, i3 = active[min(k + 2, last)], active[min(k + 3, last)]
        b0, b1 = rounded(beta[i0]), rounded(beta[i1] * (k + 1 < size))
        b2, b3 = rounded(beta[i2] * (k + 2 < size)), rounded(beta[i3] * (k + 3 < size))
        r0, r1, r2, r3 = pointer(W, i0), pointer(W, i1), pointer(W, i2), pointer(W, i3)
        for i in range(len(W)):
            w[i] += b0 * r0[i] + b1 * r1[i] + b2 * r2[i] + b3 * r3[i]


@subloop
def _refresh(W: Array, i: int, pending: int, j: int) -> None:
    """Bring row i up to date with the rows from `pending` to j - 1, which have been updated."""
    while pending < j:
        pointer(W, i)[pending] = pointer(W, pending)[i]
        pending += 1


@subloop
def _append_marked(marks: Pointer, words: Pointer, p: int, active: Pointer, size: int) -> int:
    """Append the marked entries to `active`, and return its new size.

    Few entries are marked, so the scan skips eight at a time, by `words`.
    """
    for word in range((p + 7) >> 3):
        if words[word]:
            for i in range(8 * word, 8 * word + 8):
                active[size] = i
                size += marks[i]
    return size


@subloop
def _is_solved(
    w: Pointer,
    s: Pointer,
    weight: Pointer,
    beta: Pointer,
    active: Pointer,
    size: int,
    yardstick: Pointer,
    tol: float,
) -> bool:
    for u in range(size):
        i = active[u]
        excess = abs(s[i] - w[i]) - weight[i]
        if beta[i] != 0:
            excess = abs(s[i] - w[i] - np.copysign(weight[i], beta[i]))
        if excess > tol * yardstick[i]:
            return False
    return True


@subloop
def _lasso(
    W: Array,
    s: Pointer,
    weight: Pointer,
    beta: Pointer,
    active: Pointer,
    k: int,
    yardstick: Pointer,
    tol: float,
    room: Array,
    support: Pointer,
) -> None:
    """Minimise b'Wb / 2 - s'b + weight'|b| over the entries `active[:k]` of b = beta."""
    b, bound = pointer(room, k), pointer(room, k + 1)
    slack, allowed = pointer(room, k + 2), pointer(room, k + 3)
    for u in range(k):
        i = active[u]
        b[u], bound[u], allowed[u] = beta[i], weight[i], tol * yardstick[i]
    for u in range(k):
        _gather(pointer(W, active[u]), active, pointer(room, u), k)
        slack[u] = s[active[u]] - _dot(pointer(room, u), b, k)
    last, may_conjugate = np.inf, True
    for _ in range(200):
        worst = 0.0  # the worst violation, over what is allowed
        for u in range(k):  # one pass, keeping slack = s - gram b
            gram = pointer(room, u)
            step = _shrink(slack[u] + gram[u] * b[u], bound[u]) / gram[u] - b[u]
            if step != 0:
                b[u] += step
                worst = max(worst, abs(step) * gram[u] / allowed[u])
                _add(slack, -step, gram, k)
        if worst <= 1:
            break
        # Estimate the passes still needed from the last one's progress. If a factorisation costs
        # less than they would, take Newton steps. Conjugate gradients may be cheaper than both.
        is_slow = np.log(worst) > (4 + k / 8) * np.log(last / worst)
        if k >= _MANY and worst > _CRAWL * last and may_conjugate:
            may_conjugate = _conjugate_steps(room, k, b, bound, slack, allowed)
            is_slow = is_slow and not may_conjugate
        if is_slow:
            _solve_on_support(room, k, b, bound, slack, support)
            worst = np.inf
        last = worst
    for u in range(k):
        beta[active[u]] = b[u]


@subloop
def _conjugate_steps(
    room: Array, k: int, b: Pointer, bound: Pointer, slack: Pointer, allowed: Pointer
) -> bool:
    """A few steps with the signs of b fixed. True if they solve it, as with one shared factor."""
    pull, direction, image = pointer(room, k + 4), pointer(room, k + 5), pointer(room, k + 6)
    last = np.inf
    for u in range(k):
        direction[u] = 0.0
    for _ in range(4):
        squares = worst = 0.0
        for u in range(k):
            own = slack[u] - np.copysign(bound[u], b[u]) if b[u] != 0 else 0.0
            pull[u] = own / pointer(room, u)[u]
            squares, worst = squares + own * pull[u], max(worst, abs(own) / allowed[u])
        if worst <= 0.5:
            return True
        for u in range(k):
            direction[u] = pull[u] + squares / last * direction[u]
        for u in range(k):
            image[u] = _dot(pointer(room, u), direction, k)
        length, last = squares / _dot(direction, image, k), squares
        for u in range(k):
            if bound[u] > 0 and (b[u] + length * direction[u]) * b[u] < 0:
                return False
        _add(b, length, direction, k)
        _add(slack, -length, image, k)
    return False


@subloop
def _solve_on_support(
    room: Array, size: int, b: Pointer, bound: Pointer, slack: Pointer, support: Pointer
) -> None:
    """Newton steps with the signs of b fixed. An entry that reaches zero leaves the support."""
    start, pull, step = pointer(room, size + 4), pointer(room, size + 5), pointer(room, size + 6)
    top, k = size + _VECTOR_ROWS, 0  # the factor has k rows, from `top` on
    for i in range(size):
        start[i], L = b[i], pointer(room, top + k)
        if b[i] != 0:
            support[k], pull[k] = i, slack[i] - np.copysign(bound[i], b[i])
            for v in range(k + 1):
                rest = pointer(room, i)[support[v]] - _dot(L, pointer(room, top + v), v)
                L[v] = np.sqrt(rest) if v == k else rest / pointer(room, top + v)[v]
            if not L[k] > 0:
                return
            k += 1
    while k:
        for u in range(k):
            L = pointer(room, top + u)
            step[u] = (pull[u] - _dot(L, step, u)) / L[u]
        length, blocking, u = 1.0, k, k
        while u:
            u -= 1
            L, i = pointer(room, top + u), support[u]
            step[u] /= L[u]
            _add(step, -step[u], L, u)
            if bound[i] > 0 and -step[u] / b[i] * length > 1:
                length, blocking = -b[i] / step[u], u
        for u in range(k):
            b[support[u]] += length * step[u]
            pull[u] *= 1 - length
        if blocking == k:
            break
        b[support[blocking]], k = 0.0, k - 1
        for u in range(blocking, k):
            support[u], pull[u] = support[u + 1], pull[u + 1]
        _drop_from_factor(room, top, blocking, k)
    for i in range(size):
        if b[i] != start[i]:
            _add(slack, start[i] - b[i], pointer(room, i), size)


@subloop
def _drop_from_factor(room: Array, top: int, dropped: int, k: int) -> None:
    """Delete a row of the Cholesky factor, leaving k rows, and restore its shape by rotations."""
    for u in range(dropped, k):
        L, below = pointer(room, top + u), pointer(room, top + u + 1)
        for v in range(u + 2):
            L[v] = below[v]
    for u in range(dropped, k):
        L = pointer(room, top + u)
        radius = np.sqrt(L[u] * L[u] + L[u + 1] * L[u + 1])
        cos, sin = L[u] / radius, L[u + 1] / radius
        for v in range(u, k):
            L = pointer(room, top + v)
            L[u], L[u + 1] = cos * L[u] + sin * L[u + 1], cos * L[u + 1] - sin * L[u]


@subloop
def _shrink(pull: float, bound: float) -> float:
    return pull - min(max(pull, -bound), bound)


@subloop
def _gather(row: Pointer, at: Pointer, out: Pointer, length: int) -> None:
    for i in range(length):
        out[i] = row[at[i]]


@subloop
def _dot(x: Pointer, y: Pointer, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += x[i] * y[i]
    return total


@subloop
def _add(x: Pointer, factor: float, y: Pointer, length: int) -> None:
    for i in range(length):
        x[i] += factor * y[i]
