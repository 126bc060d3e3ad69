"""The objective and certificate of the pseudolikelihood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from proxcov.algorithms.driver import INFEASIBLE, Certificate, Point
from proxcov.numerics.linalg import hermitian_part, inner
from proxcov.prox.entrywise import least_subgradient, weighted_l1
from proxcov.result import Array


@dataclass(frozen=True)
class Pseudolikelihood:
    Y: Array
    alpha: float

    @cached_property
    def S(self) -> Array:
        return self.Y.T @ self.Y / len(self.Y)

    @cached_property
    def weights(self) -> Array:
        return self.alpha / 2 * (1 - np.eye(len(self.S)))

    def certify(self, point: Point) -> Certificate:
        """The worst KKT violation, in units of correlation.

        With collinear columns, every entry's violation can be tiny while Omega is still far too
        small. So the derivative along Omega itself counts as a violation too.
        """
        Omega, diagonal = point.matrix, point.matrix.diagonal()
        if not diagonal.min() > 0:
            return INFEASIBLE
        regressions = Omega / diagonal[:, None]
        slope = regressions @ self.S
        errors = np.einsum("ij,ij->i", slope, regressions)  # each regression's mean squared error
        objective = (inner(errors, diagonal) - np.log(diagonal).sum()) / 2
        gradient = hermitian_part(slope) - np.diag(errors + 1 / diagonal) / 2
        scale = self.S.diagonal() ** -0.5
        violation = least_subgradient(gradient, Omega, self.weights) * np.outer(scale, scale)
        penalty = weighted_l1(Omega, self.weights)
        radial = abs(inner(gradient, Omega) + penalty) / len(Omega)
        return Certificate(objective + penalty, max(np.abs(violation).max(), radial))
