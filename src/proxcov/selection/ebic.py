"""The extended Bayesian information criterion, and its global minimum by branch and bound.

eBIC is a deviance plus a price for each edge. As the penalty falls, the deviance falls smoothly and
the price jumps. So eBIC has a local minimum just before each edge enters, and can have several wide
valleys too.

The search uses a lower bound on eBIC between two penalties: the deviance at the smaller one, plus
the price of the edges that both have.
"""

from itertools import pairwise
from math import inf, log

import numpy as np

from proxcov.numerics.linalg import cholesky, clip_spectrum, exceeds, log_det
from proxcov.result import Array
from proxcov.selection.fits import Fits, PenalisedFit
from proxcov.selection.losses import FitLoss
from proxcov.selection.search import Scores, descend, descending, refine

_RESOLUTION = 1.0005  # the ratio of two penalties that count as one
# An edge can also leave as the penalty falls, so the bounds count fewer edges than were seen. We
# assume that this share of them stays, however far the penalty falls.
_EDGES_THAT_STAY = 0.75
_NARROW = 1.05  # between two penalties within this ratio, we assume that no edge leaves


def extended_bic(deviance: float, estimate: Array, rows: int, gamma: float) -> float:
    """Foygel and Drton's criterion, from `deviance` = twice the negative log-likelihood per row."""
    return rows * deviance + count_edges(estimate) * _price(rows, len(estimate), gamma)


def count_edges(estimate: Array) -> int:
    return int(np.count_nonzero(estimate) - np.count_nonzero(estimate.diagonal())) // 2


def signed_edges(estimate: Array) -> Array:
    """The edges' places in the flattened matrix, with their signs."""
    first, second = np.nonzero(estimate)
    places = (first * len(estimate) + second)[first < second]
    return np.where(estimate.flat[places] > 0, places, -places)


def _price(rows: int, columns: int, gamma: float) -> float:
    return log(rows) + 4 * gamma * log(columns)


def semidefinite(S: Array) -> Array:
    """S itself, or S with its correlation matrix's negative eigenvalues raised to zero."""
    if exceeds(S, -1e-9 * S.diagonal()):
        return S
    scale = np.sqrt(S.diagonal())
    R = clip_spectrum(S / np.outer(scale, scale))
    scale /= np.sqrt(R.diagonal())
    return R * np.outer(scale, scale)


def least_deviance(S: Array, share: float) -> float:
    """A lower bound on the graphical lasso's deviance, for penalties above `share` of the ceiling.

    One bound is the deviance without a penalty, log det S + p. It is useless if S is singular. The
    other uses that the estimate's inverse has the largest determinant of all matrices within the
    penalty of S. One such matrix is S with its off-diagonal entries shrunk by `share`.
    """
    saturated = -inf if (factor := cholesky(S)) is None else log_det(factor) + len(S)
    del factor
    shrunk = (1 - share) * S
    np.fill_diagonal(shrunk, S.diagonal())
    factor = cholesky(shrunk, overwrite=True)
    return max(saturated, -inf if factor is None else log_det(factor))


class ExtendedBic(Fits):
    """The eBIC of each penalty, for fits to S.

    The likelihood is taken at `judge`. That is S, or a semidefinite matrix near it if S is
    indefinite.
    """

    def __init__(
        self, fit: PenalisedFit, loss: FitLoss, S: Array, judge: Array, rows: int, gamma: float
    ) -> None:
        super().__init__(fit, [S])
        self.loss, self.judge, self.rows = loss, judge, rows
        self.price = _price(rows, len(S), gamma)
        self.misfit: dict[float, float] = {}
        self.edges: dict[float, Array] = {}
        self.shared: dict[tuple[float, float], int] = {}

    def __call__(self, penalty: float) -> float:
        def record(estimate: Array, _: int) -> float:
            self.misfit[penalty] = self.rows * self.loss(estimate, self.judge)
            self.edges[penalty] = signed_edges(estimate)
            return self.misfit[penalty] + self.price * len(self.edges[penalty])

        return (self.measure(penalty, record) or [inf])[0]

    def search(self, ceiling: float, floor: float, deviance_bound: float) -> Scores:
        """Scores from `ceiling` down, except where the bounds rule out a better one."""

        def is_done(scores: Scores) -> bool:
            edges = [len(self.edges.get(penalty, ())) for penalty in scores]
            if len(edges) < 2 or edges[-1] < max(edges):
                return False
            bound = self.rows * deviance_bound + self.price * (_EDGES_THAT_STAY * edges[-1] - 1)
            return bound >= min(scores.values())

        scores = descend(self, ceiling, floor, is_done)
        if not self.failures and not is_done(scores) and floor < min(scores):
            scores[floor] = self(floor)
        refine(self, scores)
        # Allow fewer extra fits for a large problem: each is slow, and one edge matters little.
        for _ in range(int(np.clip(60_000 / len(self.judge), 10, 500))):
            if (penalty := self._most_promising(scores)) is None:
                break
            scores[penalty] = self(penalty)
        return descending(scores)

    def _most_promising(self, scores: Scores) -> float | None:
        """The middle of the gap with the least bound, if any gap may hide a better score."""
        best, gaps = min(scores.values()), []
        for low, high in pairwise(sorted(scores)):
            if high > low * _RESOLUTION and max(scores[low], scores[high]) < inf:
                edges = self._shared_edges(low, high)
                bound = self.misfit[low] + self.price * edges
                leaving = min(edges, 1 + edges // 50) if high > low * _NARROW else 0
                if bound - self.price * leaving < best:
                    gaps.append((bound, low * (high / low) ** 0.5))
        return min(gaps)[1] if gaps else None

    def _shared_edges(self, low: float, high: float) -> int:
        if (low, high) not in self.shared:
            common = np.intersect1d(self.edges[low], self.edges[high], assume_unique=True)
            self.shared[low, high] = len(common)
        return self.shared[low, high]
