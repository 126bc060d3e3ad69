"""The lasso's piecewise linear path, for any design: ties and collinear columns included."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, qr_delete

from proxcov.numerics.linalg import EPS, norm
from proxcov.result import Array

_NOISE = 16 * EPS
_TIE = 1e-11  # events whose penalties differ by less than this share happen together


class PathSegment(NamedTuple):
    """For low <= t <= high, the minimiser of |y - X beta|^2 / 2 + t |beta|_1.

    On the `active` columns beta = fit - t * shrinkage, and y - X beta = rest + t * direction,
    where `rest` is orthogonal to `direction`.
    """

    high: float
    low: float
    active: list[int]
    fit: Array
    shrinkage: Array
    rest: Array
    direction: Array


def lasso_path(X: Array, y: Array) -> Iterator[PathSegment]:
    """The segments, from an infinite penalty down to zero.

    When several columns would enter or leave at once, the one with the lowest index goes first.
    That is Murty's rule, which cannot cycle. A column in the span of the active ones is orthogonal
    to `rest`, and so never enters.
    """
    lengths, noise = np.linalg.norm(X, axis=0), _NOISE * norm(y)
    signs, high = np.zeros(X.shape[1], np.int8), np.inf
    active: list[int] = []
    Q, R = np.empty((len(y), 0)), np.empty((0, 0))  # X[:, active] = QR
    seen: set[int] = set()
    # In exact arithmetic no pattern of signs comes twice. Stop if rounding brings one back.
    while (face := hash(signs.tobytes())) not in seen:
        seen.add(face)
        rest, coordinates = _split(y, Q)
        rest *= norm(rest) > noise
        pull = _solve(R, signs[active].astype(float), transposed=True)
        fit, shrinkage, direction = _solve(R, coordinates), _solve(R, pull), Q @ pull
        fit *= np.abs(fit) * lengths[active] > noise
        # A column enters where its correlation reaches t, and leaves where its beta reaches 0.
        correlation, slope = rest @ X, direction @ X
        excess, rate = np.abs(correlation), 1 - np.sign(correlation) * slope
        excess *= excess > _NOISE * norm(rest) * lengths
        excess[active], rate[active] = -signs[active] * fit, -signs[active] * shrinkage
        with np.errstate(all="ignore"):
            events = np.where(excess > 0, np.minimum(excess / np.maximum(rate, 0), high), 0)
        low = float(events.max())
        yield PathSegment(high, low, active.copy(), fit, shrinkage, rest, direction)
        if low == 0:
            return
        j, high = int(np.argmax(events >= (1 - _TIE) * low)), low
        if signs[j]:
            Q, R = qr_delete(Q, R, active.index(j), which="col", check_finite=False)
            active.remove(j)
            Q, R, signs[j] = Q[:, : len(active)], R[: len(active)], 0
        else:
            Q, R = _appended(Q, R, X[:, j])
            active.append(j)
            signs[j] = np.sign(correlation[j])


def _split(v: Array, Q: Array) -> tuple[Array, Array]:
    """v as rest + Q @ coordinates. Projecting twice keeps even a tiny rest orthogonal to Q."""
    coordinates = v @ Q
    rest = v - Q @ coordinates
    correction = rest @ Q
    return rest - Q @ correction, coordinates + correction


def _appended(Q: Array, R: Array, column: Array) -> tuple[Array, Array]:
    rest, coordinates = _split(column, Q)
    grown = np.zeros((len(R) + 1, len(R) + 1), order="F")
    grown[:-1, :-1], grown[:-1, -1], grown[-1, -1] = R, coordinates, norm(rest)
    return np.vstack([Q.T, rest / norm(rest)]).T, grown


def _solve(R: Array, b: Array, transposed: bool = False) -> Array:
    return blas.dtrsv(R, b, trans=transposed) if len(b) else b
