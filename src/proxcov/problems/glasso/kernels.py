"""Inner loops of the graphical lasso.

W and B belong to the block `index` of S. Reading S and the weights through `index` saves a copy.
"""

from typing import Any

import numpy as np

from proxcov.jit import kernel, unsigned
from proxcov.result import Array

# Writing a column misses the cache at each entry. So updated rows are mirrored a strip at a time,
# and until then only into the rows that are read.
_STRIP = 8


@kernel
def sweep(
    S: Array, rows: Array, index: Array, W: Array, B: Array, schur: Array, precision: float
) -> tuple[float, bool]:
    """Update each column of W by a lasso on its active set.

    Returns the largest change, and whether an update was refused since it would leave the cone.
    `schur` holds the conditional variances. They are the yardstick for changes and tolerances,
    so neither units nor strong correlations call for rescaling.
    """
    p, at = len(W), index.astype(unsigned)
    s, weight, w, active = np.empty(p), rows[0][index], np.empty(p), np.empty(p, np.int64)
    yardstick, change, marks = np.sqrt(schur), 0.0, np.zeros(p + -p % 8, np.bool_)
    is_whole, refused = p == len(S) and (index == np.arange(p)).all(), False
    for j in range(p):
        beta, pending = B[j], j - j % _STRIP
        _refresh(W, j, pending, j)
        if is_whole:
            s = S[j]
        else:
            _gather(S[index[j]], at, s)
        if len(rows) > 1:
            _gather(rows[index[j]], at, weight)
        column = W[j]
        for i in range(p):  # an entry on the box's edge was active in the other column's lasso
            marks[i] = (beta[i] != 0) | (abs(column[i] - s[i]) >= 0.999999 * weight[i])
        marks[j] = False
        size, tolerance = _append_marked(marks, active, np.int64(0)), precision * yardstick[j]
        while True:
            for i in active[:size]:
                _refresh(W, i, pending, j)
            _lasso(W, s, weight, beta, active[:size], yardstick, tolerance)
            _combine_rows(W, beta, active[:size], w)
            # Slight violators rarely disturb the rest, so each first gets one step of its own.
            old = size
            size = _add_violators(w, s, weight, yardstick, tolerance, j, marks, active, size)
            if size == old:
                break
            for i in active[old:size]:
                _refresh(W, i, pending, j)
                beta[i] = (s[i] - w[i] - min(max(s[i] - w[i], -weight[i]), weight[i])) / W[i, i]
                _add(w, beta[i], W[i])
            old = size
            size = _add_violators(w, s, weight, yardstick, tolerance, j, marks, active, size)
            if size == old and _is_solved(w, s, weight, beta, active[:size], yardstick, tolerance):
                break
        remaining = W[j, j]
        for i in active[:size]:
            remaining -= beta[i] * w[i]
        if remaining > 0:
            schur[j], yardstick[j], w[j] = remaining, np.sqrt(remaining), W[j, j]
            change = max(change, _replace(W[j], w, yardstick) / yardstick[j])
            for c in range(pending, j):
                W[c, j] = w[c]
        else:
            change, refused = max(change, precision), True
        if j + 1 == min(pending + _STRIP, p):
            for i in range(p):
                _refresh(W, i, pending, j + 1)
    return change, refused


@kernel
def _replace(old: Array, new: Array, yardstick: Array) -> float:
    """Overwrite `old`, and return how far it moved."""
    moved = 0.0
    for i in range(len(old)):
        moved += ((new[i] - old[i]) / yardstick[i]) ** 2
        old[i] = new[i]
    return np.sqrt(moved)


@kernel
def _combine_rows(W: Array, beta: Array, active: Array, w: Array) -> None:
    """w = beta'W, four rows at a time to save loads and stores of w."""
    w[:] = 0
    for k in range(0, len(active) - 3, 4):
        i0, i1, i2, i3 = active[k], active[k + 1], active[k + 2], active[k + 3]
        b0, b1, b2, b3 = beta[i0], beta[i1], beta[i2], beta[i3]
        for i in range(len(w)):
            w[i] += b0 * W[i0, i] + b1 * W[i1, i] + b2 * W[i2, i] + b3 * W[i3, i]
    for k in active[len(active) - len(active) % 4 :]:
        _add(w, beta[k], W[k])


@kernel
def _refresh(W: Array, i: int, pending: int, j: int) -> None:
    """Mirror into row i the updates of the current strip."""
    for c in range(unsigned(pending), unsigned(j)):
        W[unsigned(i), c] = W[c, unsigned(i)]


@kernel
def _gather(row: Array, at: Array, out: Array) -> None:
    for i in range(len(at)):
        out[i] = row[at[i]]


@kernel
def _append_marked(marks: Array, active: Array, size: Any) -> int:
    """Marks are few, so they are scanned eight at a time."""
    for word, eight in enumerate(marks.view(np.uint64)):
        if eight:
            for i in range(8 * word, 8 * word + 8):
                active[size] = i
                size += marks[i]
    return size


@kernel
def _add_violators(
    w: Array,
    s: Array,
    weight: Array,
    yardstick: Array,
    tol: float,
    j: int,
    marks: Array,
    active: Array,
    size: int,
) -> int:
    """Append the inactive entries of w that lie outside the box. Returns the new size."""
    for i in range(len(w)):
        marks[i] = abs(w[i] - s[i]) > weight[i] + tol * yardstick[i]
    for i in active[:size]:
        marks[i] = False
    marks[j] = False
    return _append_marked(marks, active, size)


@kernel
def _is_solved(
    w: Array, s: Array, weight: Array, beta: Array, active: Array, yardstick: Array, tol: float
) -> bool:
    for i in active:
        excess = abs(s[i] - w[i]) - weight[i]
        if beta[i] != 0:
            excess = abs(s[i] - w[i] - np.copysign(weight[i], beta[i]))
        if excess > tol * yardstick[i]:
            return False
    return True


@kernel
def _lasso(
    W: Array, s: Array, weight: Array, beta: Array, active: Array, yardstick: Array, tol: float
) -> None:
    """Minimise b'Wb / 2 - s'b + weight'|b| over the entries `active` of b = beta."""
    k = len(active)
    work, at = np.empty((k + 4, k)), active.astype(unsigned)
    gram, b, bound, slack, allowed = work[:k], work[k], work[k + 1], work[k + 2], work[k + 3]
    for u, i in enumerate(at):
        b[u], bound[u], slack[u], allowed[u] = beta[i], weight[i], s[i], tol * yardstick[i]
    for u in range(k):
        _gather(W[at[u]], at, gram[u])
        if b[u] != 0:
            _add(slack, -b[u], gram[u])
    last = np.inf
    for _ in range(200):
        worst = _coordinate_pass(gram, slack, b, bound, allowed)
        if worst <= 1:
            break
        # Factorise when that is cheaper than the passes which this rate of progress implies.
        if np.log(worst) > (4 + k / 8) * np.log(last / worst):
            _solve_on_support(gram, slack, b, bound)
            worst = np.inf
        last = worst
    for u, i in enumerate(at):
        beta[i] = b[u]


@kernel
def _coordinate_pass(gram: Array, slack: Array, b: Array, bound: Array, allowed: Array) -> float:
    """One pass, keeping slack = s - gram b. Returns the worst violation over what is allowed."""
    worst = 0.0
    for u in range(len(b)):
        pull = slack[u] + gram[u, u] * b[u]
        step = (pull - min(max(pull, -bound[u]), bound[u])) / gram[u, u] - b[u]
        if step != 0:
            b[u] += step
            worst = max(worst, abs(step) * gram[u, u] / allowed[u])
            for v in range(len(b)):
                slack[v] -= step * gram[u, v]
    return worst


@kernel
def _solve_on_support(gram: Array, slack: Array, b: Array, bound: Array) -> None:
    """Newton steps with the signs of b fixed. An entry that reaches zero leaves the factor."""
    support = np.flatnonzero(b)
    k, start = len(support), b.copy()
    L = np.zeros((k, k))
    for u in range(k):
        for v in range(u + 1):
            rest = gram[support[u], support[v]] - _dot(L[u], L[v], v)
            if u == v and not rest > 0:
                return
            L[u, v] = np.sqrt(rest) if u == v else rest / L[v, v]
    pull, step = slack[support] - np.sign(b[support]) * bound[support], np.empty(k)
    while k:
        for u in range(k):
            step[u] = (pull[u] - _dot(L[u], step, u)) / L[u, u]
        for u in range(k - 1, -1, -1):
            step[u] /= L[u, u]
            _add(step[:u], -step[u], L[u])
        length, blocking = 1.0, k
        for u in range(k):
            if bound[support[u]] > 0 and -step[u] / b[support[u]] * length > 1:
                length, blocking = -b[support[u]] / step[u], u
        for u in range(k):
            b[support[u]] += length * step[u]
            pull[u] *= 1 - length
        if blocking == k:
            break
        b[support[blocking]], k = 0.0, k - 1
        for u in range(blocking, k):
            support[u], pull[u] = support[u + 1], pull[u + 1]
        _drop_from_factor(L, blocking, k)
    for moved in np.flatnonzero(b != start):
        _add(slack, start[moved] - b[moved], gram[moved])


@kernel
def _drop_from_factor(L: Array, dropped: int, k: int) -> None:
    """Delete a row of a Cholesky factor, leaving k rows, and restore its shape by rotations."""
    for u in range(dropped, k):
        for v in range(u + 2):
            L[u, v] = L[u + 1, v]
    for u in range(dropped, k):
        radius = np.sqrt(L[u, u] ** 2 + L[u, u + 1] ** 2)
        cos, sin = L[u, u] / radius, L[u, u + 1] / radius
        for v in range(u, k):
            left, right = L[v, u], L[v, u + 1]
            L[v, u], L[v, u + 1] = cos * left + sin * right, cos * right - sin * left


@kernel
def _dot(x: Array, y: Array, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += x[i] * y[i]
    return total


@kernel
def _add(x: Array, factor: float, y: Array) -> None:
    for i in range(len(x)):
        x[i] += factor * y[i]


@kernel
def assemble(B: Array, schur: Array, index: Array, Theta: Array) -> None:
    """Write the block's precision matrix. An entry is nonzero if both its columns say so."""
    for a in range(len(B)):
        Theta[index[a], index[a]] = 1 / schur[a]
        for b in range(a):
            if B[a, b] != 0 and B[b, a] != 0:
                entry = -(B[a, b] / schur[a] + B[b, a] / schur[b]) / 2
                Theta[index[a], index[b]] = Theta[index[b], index[a]] = entry


@kernel
def clip_to_box(S: Array, rows: Array, index: Array, W: Array) -> None:
    for a in range(len(W)):
        S_row, weight, variance = S[index[a]], rows[index[a] % len(rows)], W[a, a]
        for b in range(len(W)):
            j = unsigned(index[b])
            W[a, b] = min(max(W[a, b], S_row[j] - weight[j]), S_row[j] + weight[j])
        W[a, a] = variance


@kernel
def shrink_evenly(S: Array, rows: Array, index: Array, W: Array) -> None:
    """Scale the off-diagonal of S down as far as the box allows: that keeps S's definiteness."""
    share = 1.0
    for i in index:
        for j in index:
            if i != j and share * abs(S[i, j]) > rows[i % len(rows), j]:
                share = rows[i % len(rows), j] / abs(S[i, j])
    for a in range(len(W)):
        for b in range(len(W)):
            if a != b:
                W[a, b] = (1 - share) * S[index[a], index[b]]


@kernel
def pull_into_box(S: Array, rows: Array, index: Array, variances: Array, W: Array) -> None:
    """Move W towards S until it fits the box: that keeps W's definiteness if S is semidefinite."""
    share = 1.0
    for a in range(len(W)):
        S_row, weight = S[index[a]], rows[index[a] % len(rows)]
        for b in range(a):
            if share * abs(W[a, b] - S_row[index[b]]) > weight[index[b]] > 0:
                share = weight[index[b]] / abs(W[a, b] - S_row[index[b]])
    for a in range(len(W)):
        S_row = S[index[a]]
        for b in range(len(W)):
            W[a, b] = share * W[a, b] + (1 - share) * S_row[index[b]]
        W[a, a] = variances[a]
    clip_to_box(S, rows, index, W)


@kernel
def dominates(W: Array, margin: float) -> bool:
    """Gershgorin's cheap proof that W exceeds `margin` times its diagonal."""
    scale = 1 / np.sqrt(np.diag(W))
    for i in range(len(W)):
        total = 0.0
        for j in range(len(W)):
            total += abs(W[i, j]) * scale[j]
        if not total * scale[i] < 2 - margin:
            return False
    return True
