"""Searches for the penalty with the least score: down from a ceiling, or around a guess."""

from collections.abc import Callable
from functools import cache
from math import inf, isfinite

PenaltyScore = Callable[[float], float]
Scores = dict[float, float]  # by penalty, in the order tried

STEP = 2 ** (1 / 4)
RANGE = 1e4


def search_penalty(
    score: PenaltyScore, ceiling: float, patience: int, floor: float | None = None
) -> Scores:
    """Scores of penalties from `ceiling` down, until `patience` steps bring no improvement.

    Steps are 19 %, and the best one's neighbourhood is then refined to 4 %.
    """

    def is_done(scores: Scores) -> bool:
        # A tie is not worse: the score can stay level for several steps before it falls.
        best = best_of(scores)
        return sum(x < best and scores[x] > scores[best] for x in scores) >= patience

    floor = ceiling / RANGE if floor is None else floor
    return descending(refine(score, descend(score, ceiling, floor, is_done)))


def walk_downhill(score: PenaltyScore, guess: float, step: float, reach: int = 64) -> float:
    """The best penalty near a good guess, from only a few scores.

    It moves by factors of `step`, at most `reach` times, and ends at the vertex of the parabola
    through the last three scores. An infinite score suggests that the penalty is too small, and
    equal scores that it is too large.
    """
    at = cache(lambda k: score(guess * step**k))
    outwards = (*range(reach + 1), *range(-1, -reach - 1, -1))
    if (start := next((k for k in outwards if at(k) < inf), None)) is None:
        ends = guess / step**reach, guess * step**reach
        raise ValueError(f"No penalty from {ends[0]:g} to {ends[1]:g} has a finite score.")
    k = start
    while k > -reach and at(k - 1) <= at(k):
        k -= 1
    while start <= k < reach and at(k + 1) < at(k):
        k += 1
    if abs(k) < reach and isfinite(curvature := at(k - 1) - 2 * at(k) + at(k + 1)):
        return guess * step ** (k + (at(k - 1) - at(k + 1)) / (2 * curvature))
    return guess * step**k


def descend(
    score: PenaltyScore,
    ceiling: float,
    floor: float,
    is_done: Callable[[Scores], bool],
    step: Callable[[Scores], float] = lambda scores: STEP,
) -> Scores:
    """Scores from `ceiling` down, until `is_done`, the floor, or a penalty with no estimate."""
    scores, penalty = {ceiling: score(ceiling)}, ceiling
    while not is_done(scores) and (penalty := penalty / step(scores)) >= floor:
        scores[penalty] = score(penalty)
        if scores[penalty] == inf:
            break
    return scores


def refine(score: PenaltyScore, scores: Scores) -> Scores:
    """Add half a step to each side of the best penalty, and then a quarter."""
    for step in (STEP**0.5, STEP**0.25):
        centre = best_of(scores)
        for neighbour in (centre * step, centre / step):
            if min(scores) < neighbour < max(scores):
                scores[neighbour] = score(neighbour)
    return scores


def descending(scores: Scores) -> Scores:
    return dict(sorted(scores.items(), reverse=True))


def best_of(scores: Scores) -> float:
    """The penalty with the least score; among ties, the largest."""
    return min(scores, key=lambda penalty: (scores[penalty], -penalty))
