"""Cross-validation."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf, log

import numpy as np

from proxcov.result import Array
from proxcov.selection.fits import Covariance, Fits, PenalisedFit, formed
from proxcov.selection.losses import FitLoss
from proxcov.selection.search import STEP, Scores, best_of, descend, descending, refine

_PATIENCE = 3
_CLEAR = 4  # a loss is clearly worse if by this many standard errors
_NOTCH = STEP**0.25  # each penalty tried is the ceiling over a whole power of this


class Validation(Fits):
    """The loss of a penalty on each (training S, held-out S) pair, with warm starts.

    Where a fit has no solution, or no certified one, the loss is infinite.
    """

    def __init__(
        self,
        fit: PenalisedFit,
        loss: FitLoss,
        pairs: Sequence[tuple[Covariance, Covariance]],
        threads: int = 1,
    ) -> None:
        super().__init__(fit, [training for training, _ in pairs], threads)
        self.loss, self.pairs = loss, pairs
        self.losses: dict[float, Array] = {}

    def __call__(self, penalty: float) -> float:
        return self.total(penalty) / len(self.pairs)

    def total(self, penalty: float) -> float:
        def held_out_loss(estimate: Array, fold: int) -> float:
            return self.loss(estimate, formed(self.pairs[fold][1]))

        losses = self.measure(penalty, held_out_loss) or [inf] * len(self.pairs)
        self.losses[penalty] = np.array(losses)
        return float(self.losses[penalty].sum())

    def search(
        self, ceiling: float, floor: float, untapped: Callable[[float], float], is_costly: bool
    ) -> Scores:
        """Scores from `ceiling` down, until the loss rises and no smaller penalty can do better.

        `untapped(penalty)` is the most by which edges that have not entered yet could lower the
        loss. With `is_costly`, the search tries about half as many penalties, and few below the
        best one, where fits are slow.
        """

        def is_done(scores: Scores) -> bool:
            last, best = min(scores), best_of(scores)
            if scores[last] - untapped(last) <= scores[best]:
                return False
            rises = _final_rises(scores)
            return rises >= _PATIENCE or (is_costly and rises > 0 and self._loses(last, best))

        if not is_costly:
            return descending(refine(self, descend(self, ceiling, floor, is_done)))
        return descending(self._interpolate(descend(self, ceiling, floor, is_done, _stride)))

    def _loses(self, penalty: float, best: float) -> bool:
        """Whether `penalty` is worse than `best` by several standard errors over the folds."""
        excess = self.losses[penalty] - self.losses[best]
        return len(excess) > 2 and excess.mean() > _CLEAR * excess.std(ddof=1) / len(excess) ** 0.5

    def _interpolate(self, scores: Scores) -> Scores:
        """Add the lowest point of the parabola through the best penalty and its neighbours."""
        for _ in range(4):
            order, best = sorted(scores, reverse=True), best_of(scores)
            if best in (order[0], order[-1]):
                break
            above, below = order[order.index(best) - 1], order[order.index(best) + 1]
            if scores[above] == inf:
                break
            if scores[below] == inf:
                notches = round(log(best / below, _NOTCH)) // 2
            else:
                notches = round(_notches_to_vertex(scores, [above, best, below], best))
            if not notches and above > best * STEP**1.5:  # too far off to trust the parabola
                notches = -2
            penalty = best / _NOTCH**notches
            if not notches or not below * _NOTCH**0.5 < penalty < above / _NOTCH**0.5:
                break
            scores[penalty] = self(penalty)
        return scores


def contiguous_folds(X: Array, count: int) -> list[tuple[Array, Array]]:
    """The second moments of each fold's training rows and of its held-out rows."""
    total, pairs = X.T @ X, []
    for rows in np.array_split(X, count):
        held = rows.T @ rows
        pairs.append(((total - held) / (len(X) - len(rows)), held / len(rows)))
    return pairs


def _final_rises(scores: Scores) -> int:
    """How often the score has risen since it last fell."""
    rises = 0
    for before, after in pairwise(scores.values()):
        rises = 0 if after < before else rises + (after > before)
    return rises


def _stride(scores: Scores) -> float:
    """Long steps while the minimum is far off, and short ones when it is near."""
    latest = list(scores)[-3:]
    if _final_rises(scores) or inf in scores.values():
        return STEP
    ahead = inf if len(latest) < 3 else _notches_to_vertex(scores, latest, latest[-1])
    return STEP**2 if ahead > 24 else STEP if ahead > 3 else STEP**0.5


def _notches_to_vertex(scores: Scores, penalties: list[float], origin: float) -> float:
    """How far below `origin` the parabola through three scores is lowest."""
    x = [log(origin / penalty, _NOTCH) for penalty in penalties]
    slopes = np.diff([scores[penalty] for penalty in penalties]) / np.diff(x)
    if slopes[1] <= slopes[0]:
        return inf
    return float((x[0] + x[1]) / 2 - slopes[0] * (x[2] - x[0]) / (2 * (slopes[1] - slopes[0])))
