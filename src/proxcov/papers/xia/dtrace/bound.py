"""Xia's Theorem 2: F(Theta_k) - F(Theta*) <= 2 gamma L |Theta_0 - Theta*|^2 / (k + 1)^2."""

from itertools import islice

import numpy as np

import proxcov
from proxcov.numerics.weights import Weights
from proxcov.problems.dtrace import DEFAULT_EPS, paper
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.result import Array

_GAMMA = 2.0  # the factor of Algorithm 1's backtracking


def gaps_and_bounds(S: Array, penalty: float, iterations: int) -> Array:
    """Both sides of the theorem, as two columns, for each iterate of the printed algorithm.

    L is the gradient's Lipschitz constant, the largest eigenvalue of S. The iterates are computed
    again here, since a timed run takes the objective at only some of them.
    """
    optimum = proxcov.dtrace(S, penalty, tol=1e-10)
    problem = DTraceProblem(
        S, Weights.parse(penalty, len(S), "penalty", on_diagonal=False), DEFAULT_EPS
    )
    distance = np.linalg.norm(problem.diagonal_solution() - optimum.matrix)
    iterates = islice(paper.apg(problem, None, as_printed=True), iterations)
    gaps = [problem.certify(x.point()).objective - optimum.objective for x in iterates]
    constant = 2 * _GAMMA * np.linalg.eigvalsh(S)[-1] * distance**2
    return np.column_stack([gaps, constant / np.arange(2, len(gaps) + 2) ** 2])
