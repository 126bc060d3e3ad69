"""The objective and certificate of the joint MLE."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import nnls

from proxcov.algorithms.driver import INFEASIBLE, Certificate, Point
from proxcov.linalg import cholesky, inner, invert, log_det
from proxcov.result import Array


@dataclass(frozen=True)
class JointMLE:
    covariance: Array
    mean: Array
    contrasts: Array  # one per column
    ridge: float
    phi_weight: float

    @cached_property
    def S(self) -> Array:
        return self.covariance + np.outer(self.mean, self.mean)

    @property
    def fitted_mean(self) -> Array:
        """The best eta is Omega times this, whatever Omega is."""
        return 2 / self.phi_weight * self.mean

    @cached_property
    def A(self) -> Array:
        """With the best eta, the objective's linear term is tr(A Omega)."""
        return self.covariance + (1 - 2 / self.phi_weight) * np.outer(self.mean, self.mean)

    def certify(self, point: Point) -> Certificate:
        """The worst of stationarity, constraint violation and complementarity, all standardised.

        The multipliers are fitted by nonnegative least squares.
        """
        Omega, eta = point.matrix, np.asarray(point.vector)
        factor = cholesky(Omega)
        if factor is None:
            return INFEASIBLE
        objective = -log_det(factor) + inner(self.S, Omega) + self.ridge / 2 * inner(Omega, Omega)
        Sigma = invert(factor)
        mu, scale = Sigma @ eta, Sigma.diagonal() ** -0.5
        objective += inner(self.phi_weight / 2 * mu - 2 * self.mean, eta)
        slope = (self.A - Sigma + self.ridge * Omega) * np.outer(scale, scale)
        residuals = [np.abs((mu - self.fitted_mean) * scale).max()]
        if self.contrasts.size:
            U = Sigma @ self.contrasts
            excess = np.einsum("ij,ij->j", self.contrasts, U) - 1
            U *= scale[:, None]
            # Least squares on slope = sum of nu uu', together with nu * excess = 0.
            gram = (U.T @ U) ** 2 + np.diag(excess**2)
            root = np.linalg.cholesky(gram + 1e-14 * np.diag(gram.diagonal()))
            nu = nnls(root.T, np.linalg.solve(root, np.einsum("ij,ij->j", U, slope @ U)))[0]
            slope -= (U * nu) @ U.T
            residuals += [excess.max(), np.abs(nu * excess).max()]
        return Certificate(objective, float(max(np.abs(slope).max(), *residuals)))
