"""The block coordinate ascent for few variables, where Python would take most of the time.

One kernel call makes all the sweeps. It works on correlations, and each lasso updates whole rows,
which at this size is quicker than gathering its active set. A problem that turns out to be nearly
singular, or slow, goes on to the general solver and its safeguards.

The problem is in `data`, and the state in `room`. Their rows are padded with zeros to a multiple of
eight:

    data, rows 0 to p - 1   s           the correlations
    the next p rows         bound       the penalties, infinite on the diagonal
    room, rows 0 to p - 1   w           the estimate of the covariance
    the next p rows         beta        each column's lasso coefficients
    row 2 p                 precision   1 / each conditional variance: the weight of a squared error
    row 2 p + 1             slack       s - W beta, of the column that is being updated
    three more rows         work space of the conjugate gradients
    row 2 p + 5             unit        1 / each variable's standard deviation
"""

from collections.abc import Generator

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.numerics.jit import Pointer, add_multiple, loop, pointer, signed, subloop
from proxcov.problems.glasso.problem import Glasso
from proxcov.result import Array

LARGEST, _LARGEST_DENSE = 144, 224  # variables
_DENSE = 0.1  # of the pairs exceed their penalty
_VECTOR_ROWS = 6
_MOST_SWEEPS = 60
_MOST_STEPS = 200  # of one lasso
_FIRST_PASSES = 3  # of coordinate descent, which solve most lassos
_LEAST_VARIANCE = 1e-4  # a conditional variance below this counts as nearly singular
_FINEST = 1e-11  # a finer accuracy would be lost in rounding errors


def suits(problem: Glasso) -> bool:
    """Whole rows stay cheaper than active sets for longer where those are large."""
    if not LARGEST < (p := len(problem.S)) <= _LARGEST_DENSE:
        return p <= LARGEST
    some_rows = slice(None, None, 8)
    is_link = np.abs(problem.S[some_rows]) > problem.weights.rows[some_rows]
    return bool(np.count_nonzero(is_link) > _DENSE * is_link.size)


def solve(
    problem: Glasso, init: Array | None, tol: float
) -> Generator[Iterate, None, Array | None]:
    """Yields answers for as long as this method suits the problem, and returns the best start.

    It does not use `init` itself, since a warm start takes as long to prepare as it saves.
    """
    p, accuracy = len(problem.S), max(tol / 2, _FINEST)
    room, active = _rows(2 * p + _VECTOR_ROWS, p), np.empty(p, int)
    data = _standardised(problem, room)
    for is_shrunk_evenly in (False, True):
        _start(data, is_shrunk_evenly, room)
        if (error := _ascend(data, room, active, 1.0, accuracy)) < np.inf:
            break
    del data  # the certificate needs its memory, and most solves end there
    while error < np.inf:
        _assemble(room, init := np.zeros((p, p)))
        yield iterate_at(Point(init))
        if not _FINEST < error <= accuracy:
            break
        accuracy = error / 10
        error = _ascend(_standardised(problem, room), room, active, error, accuracy)
    return init


def _standardised(problem: Glasso, room: Array) -> Array:
    data = _rows(2 * len(problem.S), len(problem.S))
    _standardise(problem.S, problem.weights.rows, problem.variances, data, room)
    return data


def _rows(count: int, p: int) -> Array:
    """Each row starts on a cache line, so that no eight entries straddle two."""
    width = p + -p % 8
    memory = np.zeros(count * width + 8)
    skip = _entries_before_cache_line(memory)
    return memory[skip : skip - 8].reshape(-1, width)


@loop
def _entries_before_cache_line(memory: Array) -> int:
    return int(-signed(memory.ctypes.data) % 64 // 8)  # in Python, `ctypes` takes far longer


@loop
def _standardise(S: Array, rows: Array, variances: Array, data: Array, room: Array) -> None:
    p, unit = len(S), pointer(room, 2 * len(S) + 5)
    for i in range(p):
        unit[i] = 1 / np.sqrt(variances[i])
    for j in range(p):
        s, bound = pointer(data, j), pointer(data, p + j)
        given, weight = pointer(S, j), pointer(rows, j * (len(rows) > 1))
        for i in range(p):
            s[i], bound[i] = given[i] * unit[i] * unit[j], weight[i] * unit[i] * unit[j]
        s[j], bound[j] = 1.0, np.inf


@loop
def _start(data: Array, is_shrunk_evenly: bool, room: Array) -> None:
    """W is S soft-thresholded, or S shrunk evenly, which is further off but more often definite."""
    p, share = len(data) // 2, 1.0
    for j in range(p * is_shrunk_evenly):
        s, bound = pointer(data, j), pointer(data, p + j)
        for i in range(p):
            if share * abs(s[i]) > bound[i]:
                share = bound[i] / abs(s[i])
    for j in range(p):
        s, bound = pointer(data, j), pointer(data, p + j)
        w, beta = pointer(room, j), pointer(room, p + j)
        for i in range(p):
            w[i] = (1 - share) * s[i] if is_shrunk_evenly else _shrink(s[i], bound[i])
            beta[i] = 0.0
        w[j] = pointer(room, 2 * p)[j] = 1.0


@loop
def _ascend(data: Array, room: Array, active: Array, change: float, accuracy: float) -> float:
    """Sweep until the expected error is within `accuracy`, and return it. Infinity is a failure.

    `change` is about what the sweep before these has changed.
    """
    p, precision = len(active), pointer(room, 2 * len(active))
    rate, relaxation = 0.0, 1.0
    for sweep in range(_MOST_SWEEPS):
        # Solve the lassos only to a share of the change that this sweep is expected to make.
        allowed = (0.1 * min(change, 5) * max(rate, 0.15)) ** 2
        last, squared = change, 0.0
        for j in range(p):
            if not _lasso(data, room, active, j, allowed / precision[j] + 1e-30):
                return np.inf
            squared = max(squared, _update_column(data, room, p, j, relaxation))
            if not 0 < precision[j] < 1 / _LEAST_VARIANCE:
                return np.inf
        change = np.sqrt(squared)
        rate = min(change / last, 1.0) if sweep else 0.0
        error = change * rate if sweep else change
        if error <= accuracy:
            break
        # Young's best over-relaxation, for the rate that sweeps would have without any.
        if sweep % 2 == 0 and rate > relaxation - 1:
            plain = min((rate + relaxation - 1) ** 2 / (rate * relaxation**2), 0.9)
            relaxation = 2 / (1 + np.sqrt(1 - plain))
    return error


@subloop
def _update_column(data: Array, room: Array, p: int, j: int, relaxation: float) -> float:
    """Move column j of W to its lasso's answer, or beyond. Returns the squared distance to it."""
    s, bound = pointer(data, j), pointer(data, p + j)
    w, beta = pointer(room, j), pointer(room, p + j)
    precision, slack = pointer(room, 2 * p), pointer(room, 2 * p + 1)
    slack[j], variance, moved = 0.0, 1.0, 0.0
    for i in range(room.shape[1]):
        answer = s[i] - slack[i]
        variance -= beta[i] * answer
        moved += (answer - w[i]) ** 2 * precision[i]
        beyond = min(max(w[i] + relaxation * (answer - w[i]), s[i] - bound[i]), s[i] + bound[i])
        w[i] = beyond if beta[i] == 0 else answer
    for i in range(p):
        pointer(room, i)[j] = w[i]
    precision[j] = 1 / variance
    return moved / variance


@subloop
def _lasso(data: Array, room: Array, active: Array, j: int, allowed: float) -> bool:
    """Whether column j's squared KKT violations could be brought down to a sum of `allowed`.

    Passes of coordinate descent find the support. They are slow where variables share a strong
    factor, so conjugate gradients take over for as long as the support holds.
    """
    p, n, at = len(active), room.shape[1], pointer(active, 0)
    s, bound, beta = pointer(data, j), pointer(data, p + j), pointer(room, p + j)
    precision, slack = pointer(room, 2 * p), pointer(room, 2 * p + 1)
    pull, direction = pointer(room, 2 * p + 2), pointer(room, 2 * p + 3)
    size = signed(0)
    for i in range(p):
        at[size] = i
        size += beta[i] != 0
    for i in range(n):
        slack[i] = s[i]
    for u in range(size):
        add_multiple(slack, -beta[at[u]], pointer(room, at[u]), n)
    passes, last = _FIRST_PASSES, np.inf  # an infinite `last` restarts the conjugate gradients
    for _ in range(_MOST_STEPS):
        if passes:
            for u in range(size):
                i = at[u]
                step = slack[i] - np.copysign(bound[i], beta[i])  # right if beta keeps its sign
                if not (beta[i] + step) * beta[i] > 0:
                    step = _shrink(slack[i] + beta[i], bound[i]) - beta[i]
                beta[i] += step
                add_multiple(slack, -step, pointer(room, i), n)
            passes, last = passes - 1, np.inf
        squares = on_support = off_support = 0.0
        for i in range(n):
            own = slack[i] - np.copysign(bound[i], beta[i]) if beta[i] != 0 else 0.0
            excess = max(abs(slack[i]) - bound[i], 0.0) if beta[i] == 0 else 0.0
            pull[i], squares = own, squares + own * own
            on_support += own * own * precision[i]
            off_support += excess * excess * precision[i]
        if on_support + off_support <= allowed:
            return True
        if off_support > on_support:
            size, passes = 0, max(passes, 1)
            for i in range(p):
                at[size] = i
                size += (beta[i] != 0) | (abs(slack[i]) > bound[i])
        if not passes:
            for i in range(n):
                direction[i] = pull[i] + squares / last * direction[i]
            last = squares if _advance(room, active, size, beta, squares) else np.inf
    return False


@subloop
def _advance(room: Array, active: Array, size: int, beta: Pointer, slope: float) -> bool:
    """Move beta to the minimum along the conjugate direction. False if an entry hits 0 first."""
    p, n, at = len(active), room.shape[1], pointer(active, 0)
    direction, image = pointer(room, 2 * p + 3), pointer(room, 2 * p + 4)
    for i in range(n):
        image[i] = 0.0
    for u in range(size):
        add_multiple(image, direction[at[u]], pointer(room, at[u]), n)
    curvature = 0.0
    for i in range(n):
        curvature += direction[i] * image[i]
    length, blocking = slope / curvature, p
    for u in range(size):
        i = at[u]
        if (beta[i] + length * direction[i]) * beta[i] < 0:
            length, blocking = -beta[i] / direction[i], i
    add_multiple(beta, length, direction, n)
    add_multiple(pointer(room, 2 * p + 1), -length, image, n)
    if blocking < p:
        beta[blocking] = 0.0
    return blocking == p


@subloop
def _shrink(pull: float, bound: float) -> float:
    return pull - min(max(pull, -bound), bound)


@loop
def _assemble(room: Array, Theta: Array) -> None:
    """Write the precision matrix. An entry is nonzero only if both its lassos keep it."""
    p = len(Theta)
    precision, unit = pointer(room, 2 * p), pointer(room, 2 * p + 5)
    for j in range(p):
        beta, row = pointer(room, p + j), pointer(Theta, j)
        row[j] = precision[j] * unit[j] * unit[j]
        for i in range(j):
            mirror = pointer(room, p + i)[j]
            if beta[i] != 0 and mirror != 0:
                entry = -(beta[i] * precision[j] + mirror * precision[i]) / 2
                row[i] = pointer(Theta, i)[j] = entry * unit[i] * unit[j]
