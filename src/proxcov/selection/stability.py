"""StARS (Liu, Roeder and Wasserman, 2010): the least penalty at which subsamples agree."""

from collections.abc import Sequence
from math import inf

import numpy as np

from proxcov.selection.ebic import signed_edges
from proxcov.selection.fits import Covariance, Fits, PenalisedFit
from proxcov.selection.search import Scores, descend, descending

SUBSAMPLES = 20


def subsample_size(rows: int) -> int:
    """The authors' 10 sqrt(n), but at most four rows in five."""
    return max(2, int(min(10 * rows**0.5, 0.8 * rows)))


class Instability(Fits):
    """The chance that two subsamples disagree on an edge, averaged over `pairs` possible ones."""

    def __init__(
        self, fit: PenalisedFit, samples: Sequence[Covariance], pairs: int, threads: int
    ) -> None:
        super().__init__(fit, samples, threads)
        self.pairs = max(pairs, 1)

    def __call__(self, penalty: float) -> float:
        supports = self.measure(penalty, lambda estimate, _: np.abs(signed_edges(estimate)))
        if supports is None:
            return inf
        frequency = np.unique(np.concatenate(supports), return_counts=True)[1] / len(supports)
        return float((2 * frequency * (1 - frequency)).sum() / self.pairs)

    def search(self, ceiling: float, floor: float, threshold: float) -> Scores:
        """Scores from `ceiling` down to the first one over `threshold`, found to within 4 %."""
        scores = descend(self, ceiling, floor, lambda scores: scores[min(scores)] > threshold)
        for _ in range(2):
            stable = least_stable(scores, threshold)
            if unstable := max((penalty for penalty in scores if penalty < stable), default=None):
                middle = unstable * (stable / unstable) ** 0.5
                scores[middle] = self(middle)
        return descending(scores)


def least_stable(scores: Scores, threshold: float) -> float:
    """The smallest penalty above the first unstable one.

    Smaller penalties can be stable again, as the graph fills up. Those are ignored.
    """
    chosen = max(scores)
    for penalty, instability in descending(scores).items():
        if instability > threshold:
            break
        chosen = penalty
    return chosen
