"""The fast solver for the noisy graphical lasso: descent on the objective itself, without MM.

Proximal gradient steps find the support, and solve the easy cases. They use a diagonal metric and
Barzilai-Borwein step lengths. Where they slow down, Newton steps on the support are added. With
strong correlations, Fisher scoring steps are added too: they use the full metric, and unlike Newton
steps they can change the support.
"""

from collections import deque
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.algorithms.douglas_rachford import accelerated_douglas_rachford
from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.numerics.linalg import EPS, exceeds, hermitian_part, inner, norm
from proxcov.problems.noisy import kernels
from proxcov.problems.noisy.problem import Expansion, NoisyGlasso, diagonal_start
from proxcov.prox.entrywise import L1
from proxcov.result import Array

_STEPS_PER_ITERATION = 10
_EASY_ITERATIONS = 6
_PATIENCE = 100
_BACKTRACKS = 0.3 ** np.arange(40)


def solve(problem: NoisyGlasso, init: Array | None, tol: float) -> Iterator[Iterate]:
    start = diagonal_start(problem.S, problem.sigma)
    here = problem.expand(start if init is None else init)
    if here is None or here.objective == np.inf:  # init breaks a known zero
        here = problem.expand(start)
    assert here is not None
    recent, length = deque([here.objective], maxlen=5), 0.5
    violations: list[float] = []
    for iteration in count():
        before = here.violation
        for _ in range(_STEPS_PER_ITERATION):
            if here.violation <= tol:
                break
            here, length = _gradient_step(here, length, max(recent))
            recent.append(here.objective)
        if iteration >= _EASY_ITERATIONS and here.violation > tol:
            here = _scoring_step(here)
        if iteration > 0 and here.violation > max(tol, before / 30):
            here = _newton_step(here)
            recent.append(here.objective)
        violations.append(here.violation)
        yield iterate_at(Point(here.C))._replace(obstacle=_obstacle(problem, violations))


def _obstacle(problem: NoisyGlasso, violations: list[float]) -> str:
    """Why to give up: far from a solution, with no progress, and with no signal in some direction.

    Only mu1 then keeps the precision finite there, at about 1 / sqrt(mu1).
    """
    if len(violations) % _PATIENCE or min(violations) < 0.01:
        return ""
    has_stalled = min(violations) > 0.5 * min(violations[: -_PATIENCE // 2])
    variances = problem.S.diagonal()
    is_tiny = np.max(problem.mu1, where=problem.mu1 < np.inf, initial=0) < 1e-4 * variances.mean()
    if not (has_stalled and is_tiny) or exceeds(problem.S, problem.sigma**2 + 1e-9 * variances):
        return ""
    return (
        "mu1 is too small: S leaves no signal in some direction, as with fewer rows than columns, "
        f"and the estimate grows there without settling. Try mu1 = {1e-3 * variances.mean():.1g}."
    )


def _rounding(here: Expansion) -> float:
    return 64 * EPS * (abs(here.objective) + len(here.C))


def _gradient_step(here: Expansion, length: float, ceiling: float) -> tuple[Expansion, float]:
    """A step that ends below `ceiling`, and the length for the next."""
    metric = here.curvature()
    for shortening in _BACKTRACKS:
        step = float(length * shortening)
        C = kernels.gradient_step(here.C, here.gradient, here.problem.mu1, metric, step)
        there = here.problem.expand(C)
        if there is None:
            continue
        move = there.C - here.C
        distance = inner(move, metric * move)
        if there.objective <= ceiling - 1e-4 * distance / step + _rounding(here):
            return there, _next_length(move, distance, there.gradient - here.gradient, metric)
    return here, 1.0


def _next_length(move: Array, distance: float, change: Array, metric: Array) -> float:
    """Barzilai and Borwein's long step, or their short one where the two disagree."""
    if not (bend := inner(move, change)) > 0:
        return 1.0
    change = change * (move != 0)
    long, short = distance / bend, bend / inner(change, change / metric)
    return min(short if short < 0.7 * long else long, 1e4)


def _newton_step(here: Expansion) -> Expansion:
    """Conjugate gradients with the signs fixed, then a search along the projected path."""
    free, penalised = here.C != 0, here.problem.mu1 > 0
    inverse = np.linalg.inv(here.K + here.W2)  # K (x) K is near the Hessian
    direction = newton_direction(
        lambda D: here.hessian(D) * free,
        here.steepest * free,
        lambda R: hermitian_part(inverse @ R @ inverse) * free,
        accuracy=0.03,
        max_steps=60,
    )
    path = (here.C + length * direction for length in _BACKTRACKS[:8])
    return _first_descent(here, (np.where((C * here.C < 0) & penalised, 0.0, C) for C in path))


def _scoring_step(here: Expansion) -> Expansion:
    """Minimise the penalty plus the quadratic model with Hessian H (x) H, by splitting."""
    H = here.K + here.W2
    unit = np.outer(H.diagonal(), H.diagonal()) ** 0.5
    C, slope, mu1 = here.C * unit, here.gradient / unit, here.problem.mu1 / unit
    h, U = np.linalg.eigh(H / unit)
    curvature, gamma = np.outer(h, h), float(np.median(h)) ** -2

    def model(V: Array, gamma: float) -> Array:
        return C + hermitian_part(
            U @ (U.T @ (V - C - gamma * slope) @ U / (1 + gamma * curvature)) @ U.T
        )

    start = C + gamma * np.clip(slope, -mu1, mu1)
    for split in islice(accelerated_douglas_rachford(model, L1(mu1).prox, start, gamma), 300):
        if norm(split.first - split.second) <= 0.003 * norm(split.second - C):
            break
    target = split.second / unit
    return _first_descent(here, ((1 - t) * here.C + t * target for t in 0.5 ** np.arange(12)))


def _first_descent(here: Expansion, candidates: Iterator[Array]) -> Expansion:
    for C in candidates:
        there = here.problem.expand(C)
        if there is not None and there.objective <= here.objective + _rounding(here):
            return there
    return here
