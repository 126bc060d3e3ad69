"""Entrywise passes over the dual point W, which must lie in the box |W - S| <= weights.

W and B belong to the block `index` of S, as in the sweep.
"""

import numpy as np

from proxcov.numerics.jit import loop, pointer, twin
from proxcov.result import Array


def assemble(B: Array, schur: Array, index: Array, Theta: Array) -> None:
    """Write the block's precision matrix. An entry is nonzero only if both its lassos keep it."""
    (_assemble if B.dtype == float else _assemble_from_single)(B, schur, index, Theta)


@loop
def _assemble(B: Array, schur: Array, index: Array, Theta: Array) -> None:
    at, variance = pointer(index, 0), pointer(schur, 0)
    for a in range(len(B)):
        beta, row = pointer(B, a), pointer(Theta, at[a])
        row[at[a]] = 1 / variance[a]
        for b in range(a):
            if beta[b] != 0 and pointer(B, b)[a] != 0:
                entry = -(beta[b] / variance[a] + pointer(B, b)[a] / variance[b]) / 2
                row[at[b]] = pointer(Theta, at[b])[at[a]] = entry


_assemble_from_single = twin(_assemble, "_assemble_from_single")


@loop
def move_into(S: Array, rows: Array, index: Array, share: float, W: Array) -> None:
    """Move W to S + share * (W - S), and clip it to the box. The diagonal is left as it is."""
    at = pointer(index, 0)
    for a in range(len(W)):
        w, s, weight = pointer(W, a), pointer(S, at[a]), pointer(rows, at[a] * (len(rows) > 1))
        variance = w[a]
        for b in range(len(W)):
            j = at[b]
            w[b] = min(max(share * w[b] + (1 - share) * s[j], s[j] - weight[j]), s[j] + weight[j])
        w[a] = variance


@loop
def share_that_fits(S: Array, rows: Array, index: Array, W: Array, least_weight: float) -> float:
    """The largest share, up to 1, at which S + share * (W - S) lies in the box.

    Entries with a weight below `least_weight` are ignored. That matrix is definite if W is, and S
    is semidefinite.
    """
    share, at = 1.0, pointer(index, 0)
    for a in range(len(W)):
        w, s, weight = pointer(W, a), pointer(S, at[a]), pointer(rows, at[a] * (len(rows) > 1))
        for b in range(a):
            distance = abs(w[b] - s[at[b]])
            if share * distance > weight[at[b]] >= least_weight:
                share = weight[at[b]] / distance
    return share


@loop
def clip_and_test(
    S: Array, rows: Array, index: Array, variances: Array, W: Array, scale: Array
) -> tuple[float, int]:
    """Clip W to the box, and give it these variances. `scale` is work space.

    Returns Gershgorin's lower bound on the eigenvalues of its correlation matrix, and how many
    entries of S exceed their weights. It clips as `move_into` does, so that a large W passes
    through the cache only once.
    """
    at, unit, largest, links = pointer(index, 0), pointer(scale, 0), 0.0, 0
    for a in range(len(W)):
        unit[a] = 1 / np.sqrt(variances[a])
    for a in range(len(W)):
        w, s, weight = pointer(W, a), pointer(S, at[a]), pointer(rows, at[a] * (len(rows) > 1))
        for b in range(len(W)):
            w[b] = min(max(w[b], s[at[b]] - weight[at[b]]), s[at[b]] + weight[at[b]])
            links += abs(s[at[b]]) > weight[at[b]]
        w[a], total = variances[a], 0.0
        for b in range(len(W)):
            total += abs(w[b]) * unit[b]
        largest = largest if total * unit[a] <= largest else total * unit[a]  # NaN is kept
        if largest != largest:
            return -1.0, links
    return 2 - largest, links


@loop
def perron_floor(W: Array, variances: Array, wanted: float, room: Array) -> float:
    """A lower bound on the eigenvalues of W's correlation matrix R, finer than Gershgorin's.

    For any positive v, they are at least 2 - max(|R| v / v). A few power steps improve v, until the
    bound is above `wanted` or shows that it will not get there.
    """
    unit, v, image = pointer(room, 0), pointer(room, 1), pointer(room, 2)
    for a in range(len(W)):
        unit[a] = v[a] = 1 / np.sqrt(variances[a])  # v is kept in the units of W
    largest = np.inf
    for _ in range(4):
        largest = above = below = 0.0
        for a in range(len(W)):
            w, total = pointer(W, a), 0.0
            for b in range(len(W)):
                total += abs(w[b]) * v[b]
            image[a] = total * unit[a] * unit[a]
            largest = max(largest, image[a] / v[a])
            above, below = above + total * v[a], below + (v[a] / unit[a]) ** 2
        if 2 - largest > wanted or 2 - above / below <= wanted:
            break
        for a in range(len(W)):
            v[a] = image[a] - 0.8 * v[a]  # without most of the diagonal, it converges faster
    return 2 - largest
