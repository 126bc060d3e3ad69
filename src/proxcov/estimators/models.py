"""The four estimators. `CovarianceEstimator` describes the parameters that they share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import proxcov
from proxcov import checks, selection
from proxcov.errors import InputError
from proxcov.estimators import inputs
from proxcov.estimators.base import CovarianceEstimator
from proxcov.linalg import inverse, norm, shifted
from proxcov.result import Array, Result


class GraphicalLasso(CovarianceEstimator):
    """A sparse precision matrix by penalised likelihood. `alpha` is as in scikit-learn."""

    _is_likelihood = True
    penalize_diagonal: bool

    def __init__(
        self,
        alpha: ArrayLike | str = "cv",
        penalize_diagonal: bool = False,
        *,
        weights: ArrayLike | None = None,
        known_zeros: Any = None,
        grid: ArrayLike | None = None,
        cv: Any = 5,
        ebic_gamma: float = 0.5,
        n_samples: int | None = None,
        covariance: str | None = None,
        assume_centered: bool = False,
        solver: str = "auto",
        tol: float = 1e-6,
        max_iter: int = 5000,
        verbose: bool = False,
    ) -> None:
        self._keep(locals())

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return proxcov.graphical_lasso(S, penalty, self.penalize_diagonal, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        return selection.gaussian_loss(estimate, S)


class NoisyGraphicalLasso(CovarianceEstimator):
    """The sparse precision matrix of a signal seen through noise of standard deviation `sigma`.

    `covariance_` is the signal's, without the noise.
    """

    _penalty_name, _is_likelihood = "mu1", True
    sigma: float
    mu0: float

    def __init__(
        self,
        sigma: float | None = None,
        mu0: float = 0.0,
        mu1: ArrayLike | str = "cv",
        *,
        weights: ArrayLike | None = None,
        known_zeros: Any = None,
        grid: ArrayLike | None = None,
        cv: Any = 5,
        ebic_gamma: float = 0.5,
        n_samples: int | None = None,
        covariance: str | None = None,
        assume_centered: bool = False,
        solver: str = "auto",
        tol: float = 1e-6,
        max_iter: int = 2000,
        verbose: bool = False,
    ) -> None:
        self._keep(locals())

    def _prepare(self, S: Array) -> None:
        if self.sigma is None:
            raise InputError(
                "Give sigma (on the command line, --sigma), the standard deviation of the "
                "measurement noise: the data cannot tell it from the signal. With no noise, use "
                "the graphical lasso."
            )

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return proxcov.noisy_graphical_lasso(S, self.sigma, self.mu0, penalty, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        observed = np.linalg.solve(shifted(self.sigma**2 * estimate, 1.0), estimate)
        return selection.gaussian_loss(observed, S)


class DTrace(CovarianceEstimator):
    """A sparse precision matrix by the D-trace loss. `eps` defaults to 1e-8 / largest variance."""

    eps: float | None

    def __init__(
        self,
        alpha: ArrayLike | str = "cv",
        eps: float | None = None,
        *,
        weights: ArrayLike | None = None,
        known_zeros: Any = None,
        grid: ArrayLike | None = None,
        cv: Any = 5,
        covariance: str | None = None,
        assume_centered: bool = False,
        solver: str = "auto",
        tol: float = 1e-6,
        max_iter: int = 5000,
        verbose: bool = False,
    ) -> None:
        self._keep(locals())

    def _prepare(self, S: Array) -> None:
        self.eps_ = 1e-8 / S.diagonal().max() if self.eps is None else self.eps

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return proxcov.dtrace(S, penalty, self.eps_, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        return selection.dtrace_loss(estimate, S)

    def _ceiling(self, S: Array, pattern: Array | float) -> float:
        return selection.dtrace_ceiling(S, pattern)


class SparseLowRankCovariance(CovarianceEstimator):
    """A sparse, low-rank covariance, less any noise of standard deviation `sigma`.

    With "cv" for both, `mu1` is chosen at mu0 = 0, and then `mu0`. `precision_` is None where
    the estimate is singular.
    """

    _penalty_name = "mu1"
    mu0: float | str
    sigma: float

    def __init__(
        self,
        mu0: float | str = "cv",
        mu1: ArrayLike | str = "cv",
        sigma: float = 0.0,
        *,
        weights: ArrayLike | None = None,
        known_zeros: Any = None,
        grid: ArrayLike | None = None,
        cv: Any = 5,
        covariance: str | None = None,
        assume_centered: bool = False,
        solver: str = "auto",
        tol: float = 1e-6,
        max_iter: int = 5000,
        verbose: bool = False,
    ) -> None:
        self._keep(locals())

    def _prepare(self, S: Array) -> None:
        self.mu0_ = 0.0 if self.mu0 == "cv" else checks.number(self.mu0, 'mu0, unless "cv",')

    def _choose_others(self, S: Array, X: Array | None, penalty: float | Array) -> None:
        def fit(S: Array, mu0: float, init: Array | None) -> Array:
            return self._estimate(S, penalty, init, mu0=mu0)

        if self.mu0 == "cv":
            validation = self._cross_validation("mu0", fit, X)
            self.mu0_ = self._search("mu0", validation, float(np.linalg.eigvalsh(S)[-1]))

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        mu0 = options.pop("mu0", self.mu0_)
        return proxcov.sparse_low_rank(S, mu0, penalty, self.sigma, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        return norm(shifted(estimate, self.sigma**2) - S) ** 2

    def _matrices(self, estimate: Array) -> tuple[Array | None, Array | None]:
        return estimate, inverse(estimate) if inputs.has_inverse(estimate, self.tol) else None
