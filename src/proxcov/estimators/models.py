"""The four estimators. `parameters` holds the parts of their docstrings that they share."""

from dataclasses import dataclass, field
from functools import partial
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from proxcov import selection
from proxcov.errors import InputError
from proxcov.estimators import inputs
from proxcov.estimators.base import CovarianceEstimator
from proxcov.estimators.choosing import COSTLY_COLUMNS, Chooser, PenalisedModel
from proxcov.estimators.observations import Observations
from proxcov.estimators.parameters import LikelihoodParameters, described
from proxcov.numerics import checks
from proxcov.numerics.linalg import eigenvalues_of, hermitian_part, inverse, norm, shifted
from proxcov.problems import low_rank
from proxcov.problems.dtrace import dtrace
from proxcov.problems.glasso import graphical_lasso
from proxcov.problems.low_rank import sparse_low_rank
from proxcov.problems.noisy import noisy_graphical_lasso
from proxcov.result import Array, Result
from proxcov.selection import scales

_TRIAL_ITERATIONS = 5000  # `max_iter` is for the final fit


@described
@dataclass(eq=False, repr=False)
class GraphicalLasso(LikelihoodParameters, CovarianceEstimator):
    """A sparse precision matrix by penalised likelihood.

    Minimises -log det Theta + tr(S Theta) + alpha |Theta|_1,off (Friedman et al., 2008). It stands
    in for scikit-learn's `GraphicalLasso` and `GraphicalLassoCV`, and `alpha` means the same.

    Parameters
    ----------
    alpha : float, matrix, "cv", "ebic" or "stars", default="cv"
        {penalty}
    penalize_diagonal : bool, default=False
        Whether the penalty covers the diagonal too.
    {parameters}

    Attributes
    ----------
    alpha_ : float or matrix
        The penalty that was given or chosen.
    {attributes}

    Examples
    --------
    >>> from proxcov import GraphicalLasso
    {data}
    >>> model = GraphicalLasso(0.3).fit(X)
    >>> model.precision_[0] != 0
    array([ True,  True, False, False])
    """

    _is_likelihood = True

    alpha: ArrayLike | str = "cv"
    penalize_diagonal: bool = False

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return graphical_lasso(S, penalty, self.penalize_diagonal, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        return selection.gaussian_loss(estimate, S)


@described
@dataclass(eq=False, repr=False)
class NoisyGraphicalLasso(LikelihoodParameters, CovarianceEstimator):
    """The sparse precision matrix C of a signal that is seen through white noise.

    Finds a critical point of Benfenati et al.'s (51), where V = C^-1 + sigma^2 I:
    log det V + tr(V^-1 S) + mu0 tr C^-1 + mu1 |C|_1. `covariance_` and `precision_` are the
    signal's. `score` and `mahalanobis` judge observations, so they include the noise.

    Parameters
    ----------
    sigma : float
        The noise's standard deviation. It is required: data cannot tell noise from signal.
    mu0 : float, default=0.0
        The penalty on the signal's total variance.
    mu1 : float, matrix, "cv", "ebic" or "stars", default="cv"
        {penalty}
    {parameters}

    Attributes
    ----------
    mu1_ : float or matrix
        The penalty that was given or chosen.
    {attributes}

    Examples
    --------
    >>> from proxcov import NoisyGraphicalLasso
    {data}
    >>> model = NoisyGraphicalLasso(sigma=0.2, mu1=0.4).fit(X)
    >>> model.precision_[0] != 0
    array([ True,  True, False, False])
    """

    _penalty_name, _is_likelihood = "mu1", True

    sigma: Any = None
    mu0: float = 0.0
    mu1: ArrayLike | str = "cv"
    max_iter: int = field(default=2000, kw_only=True)

    def _prepare(self, S: Array) -> None:
        if self.sigma is None:
            raise InputError(
                "Give sigma (on the command line, --sigma), the standard deviation of the "
                "measurement noise: the data cannot tell it from the signal. With no noise, use "
                "the graphical lasso."
            )

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return noisy_graphical_lasso(S, self.sigma, self.mu0, penalty, **options)

    def _loss(self, estimate: Array, S: Array) -> float:
        return selection.gaussian_loss(self._with_noise(estimate), S)

    def _observed_precision(self) -> Array:
        return self._with_noise(self.result_.matrix)

    def _with_noise(self, precision: Array) -> Array:
        return hermitian_part(np.linalg.solve(shifted(self.sigma**2 * precision, 1.0), precision))

    def _least_deviance(self, S: Array, share: float) -> float:
        if self.sigma == 0:
            return super()._least_deviance(S, share)
        spectrum = eigenvalues_of(S)
        # The model's variance is at least the noise's.
        variances = np.maximum(spectrum, self.sigma**2)
        return float((np.log(variances) + spectrum / variances).sum())


@described
@dataclass(eq=False, repr=False)
class DTrace(CovarianceEstimator):
    """A sparse precision matrix by the D-trace loss, which needs no likelihood.

    Minimises tr(Theta S Theta) / 2 - tr Theta + alpha |Theta|_1,off over Theta >= eps I (Zhang and
    Zou, 2014). With fewer rows than columns, a small `alpha` has no solution.

    Parameters
    ----------
    alpha : float, matrix, "cv" or "stars", default="cv"
        {penalty}
    eps : float, optional
        The least eigenvalue of the estimate. By default, 1e-8 over the largest variance.
    {parameters}

    Attributes
    ----------
    alpha_ : float or matrix
        The penalty that was given or chosen.
    eps_ : float
        The `eps` that was used.
    {attributes}

    Examples
    --------
    >>> from proxcov import DTrace
    {data}
    >>> model = DTrace(0.2).fit(X)
    >>> model.precision_[0] != 0
    array([ True,  True, False, False])
    """

    _entry = staticmethod(scales.dtrace_entry)

    alpha: ArrayLike | str = "cv"
    eps: float | None = None

    def _prepare(self, S: Array) -> None:
        self.eps_ = 1e-8 / S.diagonal().max() if self.eps is None else self.eps

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        return dtrace(S, penalty, self.eps_, **options)

    def _try(self, S: Array, penalty: float | Array, init: Any, tol: float, rows: float) -> Result:
        if len(S) < max(rows, COSTLY_COLUMNS):
            return super()._try(S, penalty, init, tol, rows)
        # A useful alpha needs only a few iterations. Hundreds are needed only where the problem is
        # nearly unbounded, and such an estimate is too poor to be chosen. So give up early.
        most = ceil(checks.count(self.max_iter, "max_iter") / 200)
        return self._solve(S, penalty, init=init, tol=tol, max_iter=max(most, 5))

    def _loss(self, estimate: Array, S: Array) -> float:
        return selection.dtrace_loss(estimate, S)

    def _gain(self, links: scales.Links) -> Array:
        return links.correlations / (1 - links.correlations) / (2 * links.variances)


@described
@dataclass(eq=False, repr=False)
class SparseLowRankCovariance(CovarianceEstimator):
    """A sparse, low-rank covariance matrix Y, less any white noise.

    Minimises |Y - S + sigma^2 I|^2 / 2 + mu0 tr Y + mu1 |Y|_1 over Y >= 0: Benfenati et al.'s
    (50). `precision_` is None where the estimate is singular.

    Parameters
    ----------
    mu0 : float or "cv", default="cv"
        The penalty that lowers the rank. It is chosen last; `mu1` is then chosen at mu0 = 0.
    mu1 : float, matrix, "cv" or "stars", default="cv"
        {penalty}
    sigma : float, default=0.0
        The noise's standard deviation.
    {parameters}

    Attributes
    ----------
    mu0_, mu1_ : float, or for `mu1_` a matrix
        The penalties that were given or chosen.
    {attributes}

    Examples
    --------
    >>> from proxcov import SparseLowRankCovariance
    {data}
    >>> model = SparseLowRankCovariance(mu0=0.1, mu1=0.4).fit(X)
    >>> model.covariance_[0] != 0
    array([ True,  True, False, False])
    """

    _penalty_name, _edge_sign = "mu1", 1

    mu0: float | str = "cv"
    mu1: ArrayLike | str = "cv"
    sigma: float = 0.0

    def _prepare(self, S: Array) -> None:
        self.mu0_ = 0.0 if self.mu0 == "cv" else checks.number(self.mu0, 'mu0, unless "cv",')

    def _note_redundancy(self, S: Array, data: Observations | None) -> None:
        """No warning: a low-rank model expects columns that depend on each other."""

    def _choose_others(self, chooser: Chooser, penalty: float | Array) -> None:
        if self.mu0 == "cv":
            largest = float(np.linalg.eigvalsh(chooser.S)[-1])
            self.mu0_ = chooser.other("mu0", partial(self._solve, penalty=penalty), largest)

    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result:
        mu0 = options.pop("mu0", self.mu0_)
        return sparse_low_rank(S, mu0, penalty, self.sigma, **options)

    def _model(self) -> PenalisedModel:
        # The held-out loss is a Frobenius norm. It does not see the entries of small variables,
        # which take most of a solve's time in mixed units.
        def fit(S: Array, penalty: float, init: Any, tol: float, rows: float) -> Result:
            weights = self._weighted(penalty)
            posed = low_rank.pose(
                S, self.mu0_, weights, self.sigma, init=init, tol=tol, by_entry=False
            )
            return posed.solve("auto", None, tol, _TRIAL_ITERATIONS)

        return super()._model()._replace(fit_for_loss=fit)

    def _loss(self, estimate: Array, S: Array) -> float:
        return norm(shifted(estimate, self.sigma**2) - S) ** 2

    def _matrices(self, estimate: Array) -> tuple[Array | None, Array | None]:
        return estimate, inverse(estimate) if inputs.has_inverse(estimate, self.tol) else None

    def _gain(self, links: scales.Links) -> Array:
        return len(links.variances) * (links.correlations * links.variances) ** 2

    def _observed_precision(self) -> Array:
        return self._pseudoinverse(shifted(self.result_.matrix, self.sigma**2))
