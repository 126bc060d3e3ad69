"""What the estimators share: scikit-learn's interface, around a model's solver and loss."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import fields, replace
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import pinvh
from sklearn.base import BaseEstimator
from sklearn.covariance import EmpiricalCovariance
from sklearn.utils.validation import check_is_fitted

from proxcov.errors import InputError
from proxcov.estimators import inputs, notes, ranks
from proxcov.estimators.bootstrap import Edges, bootstrap_edges
from proxcov.estimators.choosing import Chooser, PenalisedModel
from proxcov.estimators.observations import Observations
from proxcov.estimators.parameters import EstimatorParameters
from proxcov.estimators.progress import progress_bar
from proxcov.numerics import checks
from proxcov.numerics.linalg import inverse_by_blocks
from proxcov.numerics.weights import Weights
from proxcov.result import Array, Result
from proxcov.selection import ebic, scales
from proxcov.selection.threads import thread_count


class CovarianceEstimator(EstimatorParameters, BaseEstimator, ABC):
    """A model supplies `_solve` and `_loss`. The other hooks suit a Gaussian precision matrix."""

    _penalty_name: ClassVar[str] = "alpha"
    _is_likelihood: ClassVar[bool] = False
    _edge_sign: ClassVar[int] = -1  # a partial correlation has the opposite sign of its entry
    _entry = staticmethod(scales.glasso_entry)
    _margins: Array | None = None  # the sorted columns, for a fit to ranks

    def fit(self, X: Any, y: None = None, groups: ArrayLike | None = None) -> Self:
        """Fit to the rows of X, or to the matrix X if `covariance="precomputed"`.

        Rows with the same label in `groups` stay together in folds and subsamples.
        """
        S, data = self._read(X, groups)
        self._pattern = inputs.penalty_pattern(self.weights, self.known_zeros, len(S), self._names)
        self._prepare(S)
        self._note_redundancy(S, data)
        given = inputs.aligned(getattr(self, self._penalty_name), self._names, self._penalty_name)
        if isinstance(given, str) and self.weights is None:
            notes.unequal_scales(S, self._names)
        options = {field.name: getattr(self, field.name) for field in fields(self)}
        with progress_bar(self.verbose) as bar:
            chooser = Chooser(self._model(), options, S, data, bar)
            penalty = chooser.penalty(given) if isinstance(given, str) else given
            self._choose_others(chooser, self._weighted(penalty))
            self.scores_ = chooser.scores()
            del chooser  # and with it the folds' memory
            bar.begin("final fit")
            final = {"solver": self.solver, "tol": self.tol, "max_iter": self.max_iter}
            self.result_ = replace(self._solve(S, self._weighted(penalty), **final), state=None)
        setattr(self, f"{self._penalty_name}_", penalty)
        self.covariance_, self.precision_ = self._matrices(self.result_.matrix)
        self.residual_, self.converged_ = self.result_.residual, self.result_.converged
        self.n_iter_ = self.result_.iterations
        remarks = {"cv": notes.dense_graph, "stars": notes.empty_stable_graph}
        if isinstance(given, str) and given in remarks and len(self.scores_):
            remarks[given](self.result_.matrix, self._is_likelihood)
        return self

    def score(self, X: Any, y: None = None) -> float:
        """How well the fit suits other data: higher is better.

        A likelihood model gives the mean Gaussian log-likelihood of a row, as scikit-learn does.
        The others give minus their loss. X is a covariance if it was one in `fit`.
        """
        check_is_fitted(self, "result_")
        values = inputs.table(self, X, reset=False)
        S = values if self.covariance else inputs.scatter(self._centred(values), 0.0)
        loss = self._loss(self.result_.matrix, S)
        return -float(loss + len(S) * np.log(2 * np.pi)) / 2 if self._is_likelihood else -loss

    def mahalanobis(self, X: Any) -> Array:
        """The squared Mahalanobis distance of each row of X from `location_`."""
        check_is_fitted(self, "result_")
        centred = self._centred(inputs.table(self, X, reset=False))
        return np.einsum("ij,ij->i", centred @ self._observed_precision(), centred)

    def error_norm(
        self, comp_cov: Any, norm: str = "frobenius", scaling: bool = True, squared: bool = True
    ) -> float:
        """The squared "frobenius" or "spectral" norm of `comp_cov - covariance_`.

        `scaling` divides it by the number of columns, and `squared=False` then takes its root.
        """
        check_is_fitted(self, "result_")
        aligned = inputs.aligned(comp_cov, self._names, "comp_cov")
        other = checks.finite(aligned, "comp_cov", self.result_.matrix.shape)
        return float(EmpiricalCovariance.error_norm(self, other, norm, scaling, squared))

    def get_precision(self) -> Array:
        """`precision_`, or the pseudoinverse of a singular `covariance_`."""
        check_is_fitted(self, "result_")
        if self.precision_ is None:
            return self._pseudoinverse(self.result_.matrix)
        return self.precision_

    def to_frame(self, matrix: str = "precision") -> pd.DataFrame:
        """The "precision" or "covariance" matrix, with the data's column names."""
        check_is_fitted(self, "result_")
        options = {"precision": self.precision_, "covariance": self.covariance_}
        if (values := checks.choice(matrix, options, "matrix")) is None:
            raise InputError(f"This estimate is singular, so it has no {matrix} matrix.")
        return pd.DataFrame(values, index=self._names, columns=self._names)

    def bootstrap(
        self, X: Any, n_resamples: int = 200, level: float = 0.95, groups: ArrayLike | None = None
    ) -> pd.DataFrame:
        """Refit to resamples of X, the rows given to `fit`, at the same penalty.

        Returns a row for each edge of the fit: its `source` and `target`, the `estimate` of its
        partial correlation (for a covariance model, its correlation), the `frequency` with which
        it returns, and `low` and `high`, between which the share `level` of its estimates lie.
        The penalty shrinks them all, so this is no confidence interval for the true value.
        """
        check_is_fitted(self, "result_")
        if self.covariance:
            raise InputError("The bootstrap needs observations, and this fit is to a covariance.")
        data = self._observations(inputs.table(self, X, reset=False), groups)
        fitted, penalty = self.result_.matrix, getattr(self, f"{self._penalty_name}_")
        weighted, threads = self._weighted(penalty), thread_count(self.n_jobs, len(fitted))

        def refit(S: Array, rows: int) -> Array:
            return self._try(S, weighted, fitted, max(self.tol, 1e-5), rows).matrix

        edges = Edges(fitted, self._edge_sign, self._names)
        return bootstrap_edges(edges, refit, data, n_resamples, level, threads, self.verbose)

    def _read(self, X: Any, groups: Any) -> tuple[Array, Observations | None]:
        if self.covariance not in (None, "precomputed"):
            raise InputError(f'covariance must be None or "precomputed", got {self.covariance!r}.')
        kinds = {"pearson": False, "spearman": True, "kendall": True, "polychoric": True}
        uses_ranks = checks.choice(self.correlation, kinds, "correlation")
        if self.covariance and (uses_ranks or groups is not None):
            what = f"correlation={self.correlation!r}" if uses_ranks else "groups"
            raise InputError(f'{what} needs observations: leave out covariance="precomputed".')
        if isinstance(self.cv, Iterator):  # it could serve one search only, and not be pickled
            self.cv = list(self.cv)
        values, self._names = inputs.table(self, X, reset=True), checks.column_names(X)
        data, self.location_ = None, np.zeros(values.shape[1])
        self._margins = np.sort(values, axis=0) if uses_ranks else None
        if self.covariance is None:
            data = self._observations(values, groups)
            self.location_ = self.location_ if self.assume_centered else values.mean(axis=0)
            if self.correlation == "polychoric":
                values = notes.checked_polychoric(data.X, len(data.X), self._names)
            else:
                values = data.covariance()
            if self.correlation == "pearson":
                notes.dominant_rows(data.X, X.index if isinstance(X, pd.DataFrame) else None)
        return checks.covariance(inputs.labelled(values, self._names), "X"), data

    def _model(self) -> PenalisedModel:
        def fit(S: Array, penalty: float, init: Any, tol: float, rows: float) -> Result:
            return self._try(S, self._weighted(penalty), init, tol, rows)

        hooks = self._entry, self._gain, self._least_deviance
        return PenalisedModel(
            self._penalty_name, fit, self._loss, self._is_likelihood, self._pattern, *hooks
        )

    def _observations(self, X: Array, groups: Any) -> Observations:
        inputs.require_observations(X, self._names)
        return Observations(
            X, self.correlation, self.assume_centered, self.cv, groups, self.random_state
        )

    def _centred(self, X: Array) -> Array:
        return (
            X - self.location_ if self._margins is None else ranks.normal_scores(X, self._margins)
        )

    def _weighted(self, penalty: Any) -> float | Array:
        if self._pattern is None:
            return penalty
        size = len(self._pattern)
        base = Weights.parse(penalty, size, self._penalty_name, on_diagonal=True).dense()
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(self._pattern) | np.isinf(base), np.inf, base * self._pattern)

    def _pseudoinverse(self, covariance: Array) -> Array:
        """The inverse, with eigenvalues that `tol` cannot tell from zero treated as zero."""
        if inputs.has_inverse(covariance, self.tol):
            return np.linalg.inv(covariance)
        return pinvh(covariance, rtol=10 * self.tol)

    @abstractmethod
    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result: ...

    @abstractmethod
    def _loss(self, estimate: Array, S: Array) -> float: ...

    def _try(self, S: Array, penalty: float | Array, init: Any, tol: float, rows: float) -> Result:
        """A solve within a selection or a bootstrap. S comes from about `rows` distinct rows."""
        return self._solve(S, penalty, init=init, tol=tol)

    def _prepare(self, S: Array) -> None:
        """Check and settle the model's other parameters."""

    def _note_redundancy(self, S: Array, data: Observations | None) -> None:
        if data is not None:
            linear = S if self._margins is None else inputs.scatter(data.X, data.X.mean(axis=0))
            notes.dependent_columns(linear, len(data.X), self._names)
        else:
            given: Any = getattr(self, "n_samples", None)
            is_known = isinstance(given, Integral) or np.ndim(given) == 2
            rows = inputs.sample_size(given, len(S)) if is_known else None
            notes.dependent_columns(S, rows, self._names)

    def _choose_others(self, chooser: Chooser, penalty: float | Array) -> None:
        """Choose any further parameter, once the penalty is known."""

    def _gain(self, links: scales.Links) -> Array:
        """A bound, for each column, on how far its edges can lower the loss.

        It assumes that each of them is as strong as the column's strongest.
        """
        return -np.log1p(-links.correlations)

    def _least_deviance(self, S: Array, share: float) -> float:
        return ebic.least_deviance(S, share)

    def _matrices(self, estimate: Array) -> tuple[Array | None, Array | None]:
        return inverse_by_blocks(estimate), estimate

    def _observed_precision(self) -> Array:
        return self.get_precision()
