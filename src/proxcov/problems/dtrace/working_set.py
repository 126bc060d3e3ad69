"""The fast D-trace solver: coordinate descent on a working set, without the cone.

Ill-conditioning adds Newton steps on the support. If the solution turns out dense, or outside
the cone, operator splitting takes over.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

from proxcov.algorithms.conjugate_gradient import newton_direction
from proxcov.algorithms.douglas_rachford import accelerated_douglas_rachford
from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.linalg import clip_spectrum, inner, shifted
from proxcov.problems.dtrace import kernels
from proxcov.problems.dtrace.paper import Lyapunov
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.prox.entrywise import soft
from proxcov.result import Array

# Work is counted in gathered entries of S, in multiples of p^3: about four splitting steps each.
_SUSPICIOUS_WORK = 6
_MAXIMUM_WORK = 60
_LEAST_WORK = 3e6
_CALL_WORK = 2000  # what Python adds to a sweep, however small
_DENSE = 0.25  # from this share of nonzeros, splitting is faster
_FREE_STEPS = 400


def solve(problem: DTraceProblem, init: Array | None, tol: float) -> Iterator[Iterate]:
    Theta = _WorkingSet(problem, problem.diagonal_solution() if init is None else init)
    unit_of_work = max(len(problem.S) ** 3, _LEAST_WORK)
    may_split = True
    # Splitting has one step size for all variables, so it is a poor resort for unequal variances.
    is_uneven = problem.S.diagonal().max() > 1e4 * problem.S.diagonal().min()
    while Theta.work < _MAXIMUM_WORK * unit_of_work * (20 if is_uneven else 1):
        if Theta.work > _SUSPICIOUS_WORK * unit_of_work:
            problem.null_space.require_bounded()
        violation, newcomers = Theta.renew()
        if violation <= 0.9 * tol:
            yield iterate_at(Point(Theta.dense()))
            break
        if may_split and Theta.is_dense():
            may_split = False
            if not problem.null_space.basis.size:  # so there is a minimiser without the cone
                Theta = _WorkingSet(problem, _split_freely(problem, Theta.dense(), 0.8 * tol))
                continue
        # Full accuracy is wasted while the working set still grows much.
        is_settled = newcomers < 0.005 * len(Theta.values)
        Theta.descend(0.5 * tol if is_settled else max(0.5 * tol, 0.02 * violation))
    problem.null_space.require_bounded()
    yield from _split(problem, Theta.dense())


class _WorkingSet:
    """A symmetric matrix in compressed rows, whose stored entries may be zero."""

    def __init__(self, problem: DTraceProblem, Theta: Array) -> None:
        self.S, self.rows, self.work = problem.S, problem.weights.rows, 0.0
        self.starts, self.columns, self.values = kernels.compress(Theta, self.rows)
        self.scratch = np.empty_like(self.S)

    @property
    def pattern(self) -> tuple[Array, Array]:
        return self.starts, self.columns

    def dense(self) -> Array:
        return kernels.expand(*self.pattern, self.values)

    def is_dense(self) -> bool:
        is_large = len(self.S) ** 3 > _LEAST_WORK / 3
        return is_large and int(np.count_nonzero(self.values)) > _DENSE * self.S.size

    def renew(self) -> tuple[float, int]:
        """Check all KKT conditions, and let in the violators. Returns the worst, and how many."""
        kernels.compressed_product(*self.pattern, self.values, self.S, self.scratch)
        kernels.product_to_gradient(self.scratch)
        self.work += (len(self.values) / 8 + len(self.S)) * len(self.S)
        self.starts, self.columns, self.values, violation, newcomers = kernels.regrow(
            *self.pattern, self.values, self.scratch, self.rows
        )
        self.mirror, self.weights, self.curvature = kernels.describe(
            *self.pattern, self.S, self.rows
        )
        self.sweep_work = _CALL_WORK + float((np.diff(self.starts) ** 2).sum())
        return violation, newcomers

    def descend(self, accuracy: float) -> None:
        last = np.inf
        for sweep in range(1, 41):
            self.work += self.sweep_work
            violation = kernels.sweep(
                *self.pattern, self.mirror, self.S, self.weights, self.curvature, self.values
            )
            if violation <= accuracy:
                return
            if sweep % 4 == 0 and violation > 0.7 * last:
                self._newton_step(max(accuracy / violation, 0.01))
            last = violation

    def _hessian(self, values: Array) -> Array:
        self.work += self.sweep_work
        return kernels.hessian_product(*self.pattern, self.mirror, self.S, values)

    def _newton_step(self, accuracy: float) -> None:
        """Conjugate gradients with the signs fixed, then a search along the projected path."""
        x, signs = self.values, np.sign(self.values)
        slope = self._hessian(x) - (self.mirror == np.arange(len(x)))
        free = (x != 0) | (self.weights == 0)
        gradient, scale = (slope + self.weights * signs) * free, free / self.curvature
        direction = newton_direction(self._hessian, gradient, lambda r: r * scale, accuracy, 50)
        for length in 0.5 ** np.arange(12):
            new = x + length * direction
            new[(np.sign(new) != signs) & (self.weights > 0)] = 0
            if inner(new - x, gradient + self._hessian(new - x) / 2) < 0:
                self.values = new
                return


def _split_freely(problem: DTraceProblem, Theta: Array, accuracy: float) -> Array:
    """Douglas-Rachford without the cone, for as long as that is worth trying."""
    G, alpha = Lyapunov(problem.S), problem.weights.dense()

    def smooth(C: Array, gamma: float) -> Array:
        return G.solve(1 / gamma, shifted(C / gamma, 1.0))

    gamma = 2 / problem.S.diagonal().mean()
    start = Theta + gamma * np.clip(problem.gradient(Theta), -alpha, alpha)
    splits = accelerated_douglas_rachford(smooth, lambda C, g: soft(C, g * alpha), start, gamma)
    for split in islice(splits, 3, _FREE_STEPS, 4):
        if np.abs(problem.gradient(split.second) + split.dual).max() <= accuracy:
            break
    return split.second


def _split(problem: DTraceProblem, Theta: Array) -> Iterator[Iterate]:
    """Douglas-Rachford on two copies of Theta: one meets the penalty, the other the cone."""
    G, identity, alpha = Lyapunov(problem.S), np.eye(len(Theta)), problem.weights.dense()

    def smooth(copies: Array, gamma: float) -> Array:
        X = G.solve(2 / gamma, identity + (copies[0] + copies[1]) / gamma)
        return np.stack([X, X])

    def simple(copies: Array, gamma: float) -> Array:
        return np.stack([soft(copies[0], gamma * alpha), clip_spectrum(copies[1], problem.eps)])

    start, gamma = clip_spectrum(Theta, problem.eps), 1 / problem.S.diagonal().mean()
    for split in accelerated_douglas_rachford(smooth, simple, np.stack([start, start]), gamma):
        yield Iterate(partial(problem.inside_cone, split.second[0], -split.dual[1]))
