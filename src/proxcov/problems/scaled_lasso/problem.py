"""The objective and certificate of the heteroskedastic scaled lasso."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from proxcov.algorithms.driver import Certificate, Point
from proxcov.numerics.linalg import EPS, TINY, inner, norm
from proxcov.result import Array


@dataclass(frozen=True)
class ScaledLasso:
    X: Array
    y: Array
    alpha: float

    @property
    def root(self) -> float:
        return len(self.y) ** 0.25

    def best_matrix(self, beta: Array) -> Array:
        r = self.y - self.X @ beta
        return np.outer(r, r) * (self.root / (norm(r) + TINY))

    def objective(self, beta: Array) -> float:
        """At the best Omega for this beta."""
        return norm(self.y - self.X @ beta) / self.root + self.alpha * float(np.abs(beta).sum())

    def certify(self, point: Point) -> Certificate:
        """The relative duality gap in beta, or Omega's distance from the best for that beta.

        The objective is taken at the best Omega. At the point's own Omega it would be infinite,
        unless r lies exactly in its range. The dual direction is r, or `point.dual` where r is
        zero.
        """
        beta = np.asarray(point.vector)
        r = self.y - self.X @ beta
        objective = self.objective(beta)
        bound = max(self.lower_bound(u) for u in (r, point.dual) if u is not None)
        # For so small an alpha, rounding in X'u spoils the dual bound. Least squares gives another.
        if self.alpha * self.root <= 1e-6 * norm(self.X):
            bound = max(bound, self._unpenalised_minimum)
        size = max(objective, 1e-6 * norm(self.y), TINY)  # the floor is for an exact fit
        distance = norm(point.matrix - self.best_matrix(beta)) / self.root**2
        return Certificate(objective, max(abs(objective - bound), distance) / size)

    def lower_bound(self, u: Array) -> float:
        """u'y, after scaling u into the dual set |u| <= N^(-1/4), |X'u| <= alpha."""
        if self.alpha == 0 or not u.any():
            return 0.0
        u = u / np.abs(u).max()
        correlation = float(np.abs(self.X.T @ u).max()) / self.alpha
        return abs(inner(u, self.y)) / max(self.root * norm(u), correlation)

    @cached_property
    def _unpenalised_minimum(self) -> float:
        """The distance from y to the range of X, whose rank is judged with unit columns."""
        lengths = np.linalg.norm(self.X, axis=0)
        U, s, _ = np.linalg.svd(self.X / np.where(lengths > 0, lengths, 1), full_matrices=False)
        basis = U[:, s > max(self.X.shape) * EPS * s[0]]
        return norm(self.y - basis @ (self.y @ basis)) / self.root
