"""The methods of Won's Table 1."""

from collections.abc import Callable, Iterator
from math import sqrt

import numpy as np

from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.linalg import TINY, hermitian_part, norm
from proxcov.problems import conic
from proxcov.problems.perspective.problem import Perspective
from proxcov.prox.perspective import bordered, unbordered
from proxcov.result import Array


class Spectrum:
    """The eigendecomposition of C(mu) = Xbar - mu ee', and what the paper reads from it."""

    def __init__(self, Xbar: Array, mu: float, gamma: float) -> None:
        C = Xbar.copy()
        C[0, 0] -= mu
        self.gamma = gamma
        self.eigenvalues, self.P = np.linalg.eigh(C)

    @property
    def value(self) -> float:
        """f(mu) of (17)."""
        return float(1 - self.P[0] ** 2 @ np.maximum(self.eigenvalues, 0))

    @property
    def slope(self) -> float:
        """The element of f's generalised derivative in Theorem 4."""
        plus, size = np.maximum(self.eigenvalues, 0), np.abs(self.eigenvalues)
        divided_difference = np.add.outer(plus, plus) / (np.add.outer(size, size) + TINY)  # (18)
        return float(self.P[0] ** 2 @ divided_difference @ self.P[0] ** 2)

    def point(self) -> Point:
        negative = self.eigenvalues < 0
        P = self.P[:, negative]
        return Point(*unbordered(self.eigenvalues[negative], P[0], P[1:], self.gamma))


def find_root(
    problem: Perspective, method: Callable[..., Iterator[Spectrum]], start: float | None
) -> Iterator[Iterate]:
    """Theorem 1 by a root finder. One iteration is one evaluation of f."""
    Xbar = bordered(problem.X, problem.y, problem.gamma)
    high = norm(Xbar) ** 2 / 2
    mu = high / 2 if start is None else min(start, high)
    for spectrum in method(lambda mu: Spectrum(Xbar, mu, problem.gamma), 0.0, high, mu):
        yield Iterate(spectrum.point, criterion=abs(spectrum.value))


def solve_conic(problem: Perspective, solver: str) -> Iterator[Iterate]:
    """The semidefinite program (12). The criterion is |f| at the solver's multiplier."""
    import cvxpy as cp

    Xbar = bordered(problem.X, problem.y, problem.gamma)
    U = cp.Variable(Xbar.shape, PSD=True)
    corner = U[0, 0] == 1
    conic.solve(cp.Problem(cp.Minimize(cp.sum_squares(U - Xbar) / 2), [corner]), solver)
    Lambda = problem.gamma * hermitian_part(np.asarray(U.value) - Xbar)
    multiplier = float(np.asarray(corner.dual_value))
    yield iterate_at(
        Point(Lambda[1:, 1:].copy(), -sqrt(2) * Lambda[0, 1:]),
        criterion=abs(Spectrum(Xbar, multiplier, problem.gamma).value),
    )
