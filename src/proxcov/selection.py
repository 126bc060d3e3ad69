"""Choosing a penalty: held-out losses, and a search that needs no grid in advance."""

import warnings
from collections.abc import Callable, Sequence
from math import inf, log

import numpy as np

from proxcov.errors import ConvergenceWarning, UnboundedProblem
from proxcov.linalg import cholesky, inner, log_det
from proxcov.result import Array

Fit = Callable[[Array, float, Array | None], Array]  # (S, penalty, init)
Loss = Callable[[Array, Array], float]  # (estimate, S)

_COARSE_STEP = 2 ** (1 / 4)
_RANGE = 1e4


def gaussian_loss(precision: Array, S: Array) -> float:
    """Twice the negative log-likelihood per row, up to a constant."""
    factor = cholesky(precision)
    return inf if factor is None else inner(precision, S) - log_det(factor)


def dtrace_loss(precision: Array, S: Array) -> float:
    return inner(precision @ precision.T, S) / 2 - float(precision.trace())


def extended_bic(deviance: float, estimate: Array, rows: int, gamma: float) -> float:
    """Foygel and Drton's criterion, from `deviance` = twice the negative log-likelihood per row."""
    edges = np.count_nonzero(np.triu(estimate, 1))
    return rows * deviance + edges * (log(rows) + 4 * gamma * log(len(estimate)))


def glasso_ceiling(S: Array) -> float:
    """The least penalty with a diagonal solution."""
    return float(np.abs(np.triu(S, 1)).max())


def dtrace_ceiling(S: Array, weights: Array | float = 1.0) -> float:
    return glasso_ceiling(S * np.add.outer(1 / S.diagonal(), 1 / S.diagonal()) / (2 * weights))


class Validation:
    """The loss of a penalty on each (training S, held-out S) pair, with warm starts.

    Where a fit has no solution, or no certified one, the loss is infinite.
    """

    def __init__(self, fit: Fit, loss: Loss, pairs: Sequence[tuple[Array, Array]]) -> None:
        self.fit, self.loss, self.pairs = fit, loss, pairs
        self.starts: list[Array | None] = [None] * len(pairs)
        self.losses: dict[float, Array] = {}
        self.failures: dict[float, str] = {}

    def __call__(self, penalty: float) -> float:
        losses = self.losses[penalty] = np.full(len(self.pairs), inf)
        for fold, (training, held_out) in enumerate(self.pairs):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("error", ConvergenceWarning)
                    estimate = self.fit(training, penalty, self.starts[fold])
            except (UnboundedProblem, ConvergenceWarning) as error:
                self.failures[penalty] = str(error)
                break
            self.starts[fold], losses[fold] = estimate, self.loss(estimate, held_out)
        return float(losses.mean())


def search_penalty(
    score: Callable[[float], float], ceiling: float, patience: int, floor: float | None = None
) -> dict[float, float]:
    """Scores of penalties from `ceiling` down, until `patience` steps bring no improvement.

    Steps are 19 %, and the best one's neighbourhood is then refined to 4 %.
    """
    floor = ceiling / _RANGE if floor is None else floor
    scores, penalty, worse = {ceiling: score(ceiling)}, ceiling, 0
    while worse < patience and (penalty := penalty / _COARSE_STEP) >= floor:
        best = min(scores.values())
        scores[penalty] = score(penalty)
        if scores[penalty] == inf:
            break
        # Ties do not count: a path can stand still before its first edge pays off.
        worse = 0 if scores[penalty] < best else worse + (scores[penalty] > best)
    for step in (_COARSE_STEP**0.5, _COARSE_STEP**0.25):
        centre = best_of(scores)
        for neighbour in (centre * step, centre / step):
            if min(scores) < neighbour < ceiling:
                scores[neighbour] = score(neighbour)
    return dict(sorted(scores.items(), reverse=True))


def best_of(scores: dict[float, float]) -> float:
    """The penalty with the least score; among ties, the largest."""
    return min(scores, key=lambda penalty: (scores[penalty], -penalty))
