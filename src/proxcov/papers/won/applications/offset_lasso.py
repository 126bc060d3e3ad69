"""The symmetric lasso with a fault of the R package gconcord 0.41 (see the errata).

That package keeps q_i = (W S W)_ii as a running sum, and starts it at 1, though W starts at 0.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at, run
from proxcov.problems.pseudolikelihood.problem import Pseudolikelihood
from proxcov.result import Array, Result

_OFFSET = 1.0
_CHANGE = 1e-5  # of any entry in a sweep, at which it stops


def solve(Y: Array, alpha: float, solver: str, max_iter: int = 1000) -> Result:
    """Its objective and its certificate are those of the right problem, Won's (3)."""
    problem = Pseudolikelihood(Y, alpha)
    return run(problem.certify, _sweeps(problem.S, alpha), solver, 1e-6, max_iter, _CHANGE)


def _sweeps(S: Array, alpha: float) -> Iterator[Iterate]:
    """W is the off-diagonal part of Omega, and s_i = 1 / Omega_ii."""
    W, s = np.zeros_like(S), np.ones(len(S))
    while True:
        last = W + np.diag(s)
        for i, j in combinations(range(len(S)), 2):
            curvature = s[i] * S[j, j] + s[j] * S[i, i]
            slope = 2 * S[i, j] + s[i] * (W[i] @ S[j]) + s[j] * (W[j] @ S[i])
            pull = curvature * W[i, j] - slope
            W[i, j] = W[j, i] = np.sign(pull) * max(abs(pull) - alpha, 0) / curvature
        q = np.diag(W @ S @ W) + _OFFSET
        s = (np.sqrt(1 + 4 * q * S.diagonal()) - 1) / (2 * q)
        yield iterate_at(Point(W + np.diag(1 / s)), criterion=np.abs(W + np.diag(s) - last).max())
