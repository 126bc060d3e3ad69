"""The objective and certificates of Benfenati's problem (51)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from proxcov.algorithms.driver import INFEASIBLE, Certificate, Point
from proxcov.errors import UnboundedProblem
from proxcov.numerics import linalg
from proxcov.numerics.weights import Weights
from proxcov.problems.glasso import block_descent
from proxcov.problems.glasso.problem import Glasso
from proxcov.problems.noisy import kernels
from proxcov.problems.spectral import SpectralProblem
from proxcov.prox.entrywise import MatrixPenalty, least_subgradient
from proxcov.prox.losses import NoisyLogDet
from proxcov.prox.penalties import Penalty
from proxcov.result import Array


def diagonal_start(S: Array, sigma: float) -> Array:
    """Inverse signal variances, with at least a tenth of each variance left to the signal."""
    return np.diag(1 / np.maximum(S.diagonal() - sigma**2, S.diagonal() / 10))


@dataclass(frozen=True)
class NoisyLikelihood:
    """(51) with any convex penalties."""

    S: Array
    f: NoisyLogDet
    g0: Penalty | None
    g1: MatrixPenalty | None

    def majorant(self, C: Array) -> tuple[SpectralProblem, float]:
        """The tangent majorant (62) at C: a problem of the form (1), and a constant."""
        M = np.linalg.inv(linalg.shifted(self.f.sigma**2 * C, 1.0))
        slope = linalg.hermitian_part(M @ self.S @ M)  # (59)
        constant = linalg.inner(M @ C, self.S) - linalg.inner(slope, C)
        return SpectralProblem(-slope, self.f, self.g0, self.g1), constant

    def certify(self, point: Point) -> Certificate:
        """A critical point is one that minimises its own majorant."""
        majorant, constant = self.majorant(point.matrix)
        objective, residual = majorant.certify(point)
        return Certificate(objective + constant, residual)


@dataclass(frozen=True)
class NoisyGlasso:
    """(51) with g0 = mu0 tr C^-1 and g1 = mu1 |C|_1."""

    S: Array
    sigma: float
    mu0: float
    mu1: Array

    def expand(self, C: Array) -> "Expansion | None":
        """The objective around C, or None unless C is positive definite."""
        factor = linalg.cholesky(C)
        noisy_factor = (
            None
            if factor is None
            else linalg.cholesky(linalg.shifted(self.sigma**2 * C, 1.0), True)
        )
        if factor is None or noisy_factor is None:
            return None
        return Expansion(self, C, factor, noisy_factor)

    def certify(self, point: Point) -> Certificate:
        here = self.expand(point.matrix)
        return INFEASIBLE if here is None else Certificate(here.objective, here.violation)

    def unpenalised_solution(self) -> Array:
        """With mu1 = 0, each total variance v minimises log v + s / v + mu0 v on its own."""
        s, U = np.linalg.eigh(self.S)
        total = 2 * s / (1 + np.sqrt(1 + 4 * self.mu0 * np.maximum(s, 0)))
        if total[0] - self.sigma**2 <= 1e-12 * total[-1]:
            raise UnboundedProblem(
                f"No estimate exists for mu1 = 0: S has the eigenvalue {s[0]:.3g}, which leaves no "
                f"signal above the noise variance {self.sigma**2:.3g}.",
                remedy="Use mu1 > 0.",
            )
        return linalg.compose(1 / (total - self.sigma**2), U)

    def require_bounded(self) -> None:
        """Without noise, a minimiser exists just where the graphical lasso has one."""
        if self.sigma == 0:
            weights = Weights(self.mu1, self.mu1.diagonal().copy())
            block_descent.require_bounded(Glasso(self.S, weights, "mu1"))


class Expansion:
    """The objective and its derivatives at C, with W = C^-1 and M = (I + sigma^2 C)^-1."""

    def __init__(self, problem: NoisyGlasso, C: Array, factor: Array, noisy_factor: Array) -> None:
        self.problem, self.C = problem, np.ascontiguousarray(C)
        log_dets = linalg.log_det(noisy_factor) - linalg.log_det(factor)
        self.W, self.M = linalg.invert(factor), linalg.invert(noisy_factor)
        self.MS = self.M @ problem.S
        self.penalty = kernels.penalty(self.C, problem.mu1)
        self.objective = (
            log_dets + linalg.inner(self.MS, C) + problem.mu0 * self.W.trace() + self.penalty
        )

    @cached_property
    def K(self) -> Array:
        """W M, the gradient of -f. The Fisher information is K (x) K."""
        return self.W - self.problem.sigma**2 * self.M

    @cached_property
    def K_diagonal(self) -> Array:
        """The diagonal of K, from W M. The difference that `K` takes cancels under loud noise."""
        return np.einsum("ij,ij->i", self.W, self.M)

    @cached_property
    def W2(self) -> Array:
        return self.problem.mu0 * linalg.gram(self.W)

    @cached_property
    def MSM(self) -> Array:
        return linalg.hermitian_part(self.MS @ self.M)

    @cached_property
    def gradient(self) -> Array:
        return self.MSM - self.K - self.W2

    @cached_property
    def steepest(self) -> Array:
        return least_subgradient(self.gradient, self.C, self.problem.mu1)

    @cached_property
    def violation(self) -> float:
        """The worst KKT violation, relative to the size of the gradient's terms for each variable.

        If S is nearly singular, every entry's violation can be tiny while C is still far too small.
        So the derivative along C itself counts as a violation too.
        """
        scale = (self.K_diagonal + self.W2.diagonal()) ** -0.5
        worst = kernels.worst_violation(self.gradient, self.C, self.problem.mu1, scale)
        radial = abs(linalg.inner(self.gradient, self.C) + self.penalty)
        return max(worst, radial / (self.M.trace() + self.problem.mu0 * self.W.trace()))

    def curvature(self) -> Array:
        """Nearly the diagonal of the expected Hessian."""
        half = np.column_stack([self.K_diagonal / 2, self.W.diagonal()])
        half = half @ np.vstack([self.K_diagonal, self.W2.diagonal()])
        return half + half.T

    def hessian(self, D: Array) -> Array:
        noise = self.problem.sigma**2
        half = self.W @ D @ (self.W / 2 + self.W2)
        if noise:
            half -= self.M @ D @ (noise * self.MSM + noise**2 / 2 * self.M)
        return half + half.T
