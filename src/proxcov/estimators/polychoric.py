"""Correlations of the Gaussian variables behind ordinal items (Olsson, 1979; Olsson et al., 1982).

An item's answer is the interval that its Gaussian variable falls in. The thresholds follow from
the answers' shares, and each correlation then maximises the likelihood of its pair. A NaN is left
out of the pairs that have it.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from proxcov.result import Array

MOST_LEVELS = 7  # a column with more distinct values counts as continuous, as in qgraph

_LIMIT, _FAR = 0.999, 9.0  # of a correlation, and of a threshold
_LEAST_PROBABILITY = 1e-14
_PAIRS_AT_ONCE = 1000
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(24)


def ordinal_columns(X: Array) -> Array:
    """Whether each column counts as ordinal."""
    return pd.DataFrame(X).nunique().to_numpy() <= MOST_LEVELS


def correlations(X: Array, is_ordinal: Array) -> Array:
    """Polychoric for two ordinal columns, polyserial for one, and else Pearson's.

    The matrix may be indefinite. A constant column is correlated with nothing.
    """
    items, others = np.flatnonzero(is_ordinal), np.flatnonzero(~is_ordinal)
    R = np.zeros((X.shape[1], X.shape[1]))
    R[np.ix_(others, others)] = np.triu(pd.DataFrame(X[:, others]).corr().fillna(0).to_numpy(), 1)
    levels = np.array([pd.factorize(X[:, j], sort=True)[0] for j in items], int)  # NaN is -1
    pairs = np.array(list(combinations(range(len(items)), 2)), int)
    for start in range(0, len(pairs), _PAIRS_AT_ONCE):
        some = pairs[start : start + _PAIRS_AT_ONCE]
        R[tuple(items[some].T)] = _polychoric(np.array([_table(*levels[pair]) for pair in some]))
    for j, own in zip(items, levels, strict=True) if len(others) else ():
        R[j, others] = _polyserial(own[own >= 0], X[own >= 0][:, others].T)
    return R + R.T + np.eye(len(R))


def _table(first: Array, second: Array) -> Array:
    cells = (first * MOST_LEVELS + second)[(first >= 0) & (second >= 0)]
    return np.bincount(cells, minlength=MOST_LEVELS**2).reshape(MOST_LEVELS, MOST_LEVELS)


def _thresholds(counts: Array) -> Array:
    """For counts along the last axis, the ends of their intervals."""
    below = np.concatenate([0 * counts[..., :1], counts.cumsum(axis=-1)], axis=-1)
    return np.clip(ndtri(below / np.maximum(below[..., -1:], 1)), -_FAR, _FAR)


def _polychoric(tables: Array) -> Array:
    """The correlation of each table of counts."""
    tables = tables[:, : 1 + np.flatnonzero(tables.any(axis=(0, 2))).max(initial=0)]
    tables = tables[:, :, : 1 + np.flatnonzero(tables.any(axis=(0, 1))).max(initial=0)]
    down, across = tables.sum(axis=2), tables.sum(axis=1)
    h, k = _thresholds(down)[:, :, None], _thresholds(across)[:, None, :]
    # An empty cell of a 2 x 2 table would give a correlation of 1 or -1. It gets half a count.
    is_used = (down > 0)[:, :, None] & (across > 0)[:, None, :]
    sizes = np.count_nonzero(down, axis=1), np.count_nonzero(across, axis=1)
    is_two_by_two = ((sizes[0] == 2) & (sizes[1] == 2))[:, None, None]
    counts = tables + 0.5 * (is_two_by_two & is_used & (tables == 0))

    def kernel(rho: Array) -> Array:
        """The bivariate normal density at the thresholds, times sqrt(1 - rho^2)."""
        rho = rho[..., None, None]
        return np.exp(-(h * h - 2 * rho * h * k + k * k) / (2 - 2 * rho**2)) / (2 * np.pi)

    def cells(cumulative: Array) -> Array:
        return np.diff(np.diff(cumulative, axis=1), axis=2)

    def slope_and_information(rho: Array) -> tuple[Array, Array]:
        # Plackett: the distribution function's derivative in rho is the density.
        half = np.arcsin(rho) / 2
        integral = np.tensordot(_NODE_WEIGHTS, kernel(np.sin(np.outer(_NODES + 1, half))), 1)
        shares = cells(ndtr(h) * ndtr(k) + half[:, None, None] * integral)
        slopes = cells(kernel(rho)) / np.sqrt(1 - rho**2)[:, None, None]
        scores = slopes / np.maximum(shares, _LEAST_PROBABILITY)
        return (counts * scores).sum(axis=(1, 2)), (counts * scores**2).sum(axis=(1, 2))

    return _maximum(slope_and_information, len(tables)) * (np.minimum(*sizes) > 1)


def _polyserial(levels: Array, columns: Array) -> Array:
    """The correlation of an item with each row of `columns`."""
    is_there = ~np.isnan(columns)
    frame = pd.DataFrame(columns.T)
    z = ((frame - frame.mean()) / frame.std(ddof=0)).fillna(0).to_numpy().T
    ends = _thresholds(is_there @ np.eye(MOST_LEVELS)[levels])
    ends = np.array([ends[:, levels], ends[:, levels + 1]])

    def slope_and_information(rho: Array) -> tuple[Array, Array]:
        rho = rho[:, None]
        spread = np.sqrt(1 - rho**2)
        is_finite = np.abs(ends) < _FAR
        t = np.where(is_finite, (ends - rho * z) / spread, 5 * ends)
        low, high = np.exp(-(t**2) / 2) * is_finite * (rho * ends - z) / spread**3
        sign = np.where(t[0] > 0, -1, 1)  # the upper tail would cancel
        shares = np.maximum(sign * (ndtr(sign * t[1]) - ndtr(sign * t[0])), 1e-300)
        scores = is_there * (high - low) / (np.sqrt(2 * np.pi) * shares)
        return scores.sum(axis=1), (scores**2).sum(axis=1)

    return _maximum(slope_and_information, len(columns))


def _maximum(slope_and_information: Callable[[Array], tuple[Array, Array]], count: int) -> Array:
    """Where each likelihood's slope is zero: by secant steps from one of scoring, in a bracket."""
    rho, low, high = np.zeros(count), np.full(count, -_LIMIT), np.full(count, _LIMIT)
    last_rho = last_slope = np.full(count, np.nan)
    for _ in range(60):
        slope, information = slope_and_information(rho)
        low, high = np.where(slope > 0, rho, low), np.where(slope < 0, rho, high)
        with np.errstate(all="ignore"):
            secant = (last_slope - slope) / (rho - last_rho)
            step = np.nan_to_num(slope / np.where(secant > 0, secant, information))
        is_done = (np.abs(step) < 1e-7) | (high - low < 1e-7)
        if is_done.all():
            break
        new = np.where((low < rho + step) & (rho + step < high), rho + step, (low + high) / 2)
        last_rho, last_slope, rho = rho, slope, np.where(is_done, rho, new)
    return rho
