"""The graphical lasso for a large graph that is nearly a forest or a band, as along a chain.

A sweep of the dual touches all p^2 entries. Here the precision matrix itself descends, on a working
set of entries. The gradient there needs the inverse only on the links of a sparse factorisation.
All is in units of correlation. A vector has the diagonal first, and then the links.
"""

from collections import deque
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.numerics.jit import loop, pointer
from proxcov.numerics.linalg import mirror_upper
from proxcov.numerics.sparse import Elimination, Factor
from proxcov.problems.glasso.problem import Glasso
from proxcov.prox.entrywise import soft
from proxcov.result import Array

SMALLEST = 400  # variables
_MOST_LINKS = 6  # for each variable
_MOST_WORK = 0.4  # of a factorisation, over p^2. Beyond it, sweeps are faster.
_MOST_STEPS, _MOST_ROUNDS = 120, 4


def solve(
    problem: Glasso, init: Array | None, tol: float
) -> Generator[Iterate, None, Array | None]:
    """Yields answers for as long as this method suits the problem, and returns the best start."""
    S, rows, p = problem.S, problem.weights.rows, len(problem.S)
    chosen, room = np.zeros((p, p), bool), np.empty((p, p))
    count = _mark_excess(S, rows, np.zeros((1, p)), chosen)
    for _ in range(_MOST_ROUNDS):
        steps = count <= _MOST_LINKS * p and Elimination.of(chosen.copy(), _MOST_WORK * p**2)
        if not steps:
            break
        descent = _SparseDescent(problem, steps, room)
        here, has_settled = descent.run(init, 0.3 * tol)
        init = descent.dense(here.x)
        if not has_settled:
            break
        yield iterate_at(Point(init))
        # The certificate has found entries outside the working set that violate their conditions.
        before, W = count, here.factor.inverse(descent.scale, room)
        mirror_upper(W)  # rounding must not mark an entry without its mirror image
        count = _mark_excess(S, rows, W, chosen)
        if count == before:
            break
    return init


class _Factored(NamedTuple):
    x: Array
    factor: Factor
    objective: float


class _SparseDescent:
    def __init__(self, problem: Glasso, steps: Elimination, room: Array) -> None:
        self.steps, self.room, self.scale = steps, room, problem.variances**0.5
        (i, j), own, rows = steps.pairs, np.arange(len(room)), problem.weights.rows
        self.entries = np.append(own, i), np.append(own, j)
        self.units = self.scale[self.entries[0]] * self.scale[self.entries[1]]
        self.correlations = np.append(np.ones(len(own)), problem.S[i, j] / self.units[len(own) :])
        self.weights = np.append(np.zeros(len(own)), rows[i % len(rows), j]) / self.units
        self.copies = 2.0 - (self.entries[0] == self.entries[1])  # a link stands for two entries

    def dense(self, x: Array) -> Array:
        Theta = np.zeros(self.room.shape)
        Theta[self.entries] = Theta[self.entries[::-1]] = x / self.units
        return Theta

    def run(self, init: Array | None, accuracy: float) -> tuple[_Factored, bool]:
        """Proximal gradient steps of Barzilai and Borwein's lengths, to this KKT violation."""
        here = self._start(init)
        slope, length, recent = self._slope(here), 0.3, deque([here.objective], maxlen=8)
        for _ in range(_MOST_STEPS):
            x, weights = here.x, self.weights
            pull = np.where(x == 0, soft(slope, weights), slope + np.copysign(weights, x))
            if np.abs(pull).max() <= accuracy:
                return here, True
            there = self._at(soft(x - length * slope, length * weights))
            if there is None or there.objective > max(recent) + 1e-12 * len(x):
                length /= 3
                continue
            here, last, slope = there, slope, self._slope(there)
            move, change = here.x - x, (slope - last) * (here.x != x)
            if (bend := (self.copies * move) @ change) <= 0:
                break
            long, short = (
                (self.copies * move) @ move / bend,
                bend / ((self.copies * change) @ change),
            )
            length = short if short < 0.7 * long else long
            recent.append(here.objective)
        return here, False

    def _start(self, init: Array | None) -> _Factored:
        """The best of `init`, the identity, and the closed form that is exact on a forest."""
        p = len(self.room)
        kept = np.clip(soft(self.correlations, self.weights)[p:], -0.999, 0.999)
        gains = kept**2 / (1 - kept**2)
        diagonal = 1 + sum(np.bincount(ends, gains, p) for ends in self.steps.pairs)
        starts = [np.append(np.ones(p), 0 * kept), np.append(diagonal, -kept / (1 - kept**2))]
        starts += [] if init is None else [init[self.entries] * self.units]
        return min(filter(None, map(self._at, starts)), key=lambda state: state.objective)

    def _at(self, x: Array) -> _Factored | None:
        p = len(self.room)
        if (factor := self.steps.factorise(x[:p], x[p:], self.room)) is None:
            return None
        linear = self.correlations * x + np.where(x == 0, 0, self.weights) * np.abs(x)
        return _Factored(x, factor, self.copies @ linear - factor.log_det)

    def _slope(self, here: _Factored) -> Array:
        return self.correlations - np.concatenate(here.factor.inverse_on_links(self.room))


@loop
def _mark_excess(S: Array, rows: Array, W: Array, marks: Array) -> int:
    """Mark the pairs where |S - W| exceeds the weight, and count all marks. One row of W may do."""
    count = 0
    for i in range(len(S)):
        s, weight = pointer(S, i), pointer(rows, i * (len(rows) > 1))
        w, mark = pointer(W, i * (len(W) > 1)), marks[i]
        for j in range(len(S)):
            mark[j] |= abs(s[j] - w[j]) > weight[j]
            count += mark[j]
    return count // 2
