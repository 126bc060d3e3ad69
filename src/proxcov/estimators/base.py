"""What the estimators share: reading the input, choosing the penalty, exposing the answer."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from proxcov import checks, selection
from proxcov.errors import InputError, UnboundedProblem
from proxcov.estimators import inputs
from proxcov.linalg import inverse
from proxcov.result import Array, Result
from proxcov.weights import Weights

_PATIENCE = 3
_SELECTION_TOL = 1e-5


class CovarianceEstimator(BaseEstimator, ABC):
    """Parameters of all four estimators:

    The penalty (`alpha` or `mu1`): a number, a matrix, "cv", or for likelihood models "ebic".
    weights: multiplies the penalty entry by entry.
    known_zeros: pairs of columns, or a boolean matrix, whose entries must be zero.
    grid: the penalties to choose from. By default they are searched for.
    cv: a number of shuffled folds, or a scikit-learn splitter.
    covariance: "precomputed" if X is a covariance matrix; eBIC then needs `n_samples`.
    verbose: show a progress bar.

    After `fit`: `covariance_`, `precision_`, `location_`, the penalty (`alpha_` or `mu1_`),
    `scores_`, the certificate (`residual_`, `converged_`), `n_iter_` and the whole `result_`.
    """

    _penalty_name: ClassVar[str] = "alpha"
    _is_likelihood: ClassVar[bool] = False
    weights: Any
    known_zeros: Any
    grid: Any
    cv: Any
    covariance: str | None
    assume_centered: bool
    solver: str
    tol: float
    verbose: bool
    max_iter: int
    n_samples: int | None
    ebic_gamma: float

    def _keep(self, parameters: dict[str, Any]) -> None:
        """Store a constructor's parameters untouched, as scikit-learn requires."""
        self.__dict__.update({name: x for name, x in parameters.items() if name != "self"})

    @abstractmethod
    def _solve(self, S: Array, penalty: float | Array, **options: Any) -> Result: ...

    @abstractmethod
    def _loss(self, estimate: Array, S: Array) -> float: ...

    def _ceiling(self, S: Array, pattern: Array | float) -> float:
        return selection.glasso_ceiling(S / pattern)

    def _prepare(self, S: Array) -> None:
        """Check and settle the model's other parameters."""

    def _choose_others(self, S: Array, X: Array | None, penalty: float | Array) -> None:
        """Choose any further parameter, once the penalty is known."""

    def _matrices(self, estimate: Array) -> tuple[Array | None, Array | None]:
        return inverse(estimate), estimate

    def fit(self, X: Any, y: None = None) -> Self:
        """Fit to the rows of X, or to the matrix X if `covariance="precomputed"`."""
        if self.covariance not in (None, "precomputed"):
            raise InputError(f'covariance must be None or "precomputed", got {self.covariance!r}.')
        values, self._names = inputs.table(self, X, reset=True), checks.column_names(X)
        rows, self.location_ = None, np.zeros(values.shape[1])
        if self.covariance is None:
            inputs.require_observations(rows := values, self._names)
            self.location_ = self.location_ if self.assume_centered else rows.mean(axis=0)
            values = inputs.scatter(rows, self.location_)
        S = checks.covariance(inputs.labelled(values, self._names), "X")
        self._pattern = inputs.penalty_pattern(self.weights, self.known_zeros, len(S), self._names)
        self._prepare(S)
        self.scores_ = pd.DataFrame(columns=["parameter", "penalty", "score"])
        penalty = inputs.aligned(getattr(self, self._penalty_name), self._names, self._penalty_name)
        columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
        console = Console(stderr=True)
        with Progress(*columns, console=console, transient=True, disable=not self.verbose) as bar:
            self._bar = bar, bar.add_task("", total=None)
            try:
                if isinstance(penalty, str):
                    penalty = self._choose(penalty, S, rows)
                self._choose_others(S, rows, self._weighted(penalty))
                bar.update(self._bar[1], description="final fit", total=None)
                options = {"solver": self.solver, "tol": self.tol, "max_iter": self.max_iter}
                self.result_ = self._solve(S, self._weighted(penalty), **options)
            finally:
                del self._bar
        setattr(self, f"{self._penalty_name}_", penalty)
        self.covariance_, self.precision_ = self._matrices(self.result_.matrix)
        self.residual_, self.converged_ = self.result_.residual, self.result_.converged
        self.n_iter_ = self.result_.iterations
        return self

    def score(self, X: Any, y: None = None) -> float:
        """Minus the model's loss on other data: higher is better."""
        check_is_fitted(self, "result_")
        values = inputs.table(self, X, reset=False)
        S = values if self.covariance else inputs.scatter(values, self.location_)
        return -self._loss(self.result_.matrix, S)

    def to_frame(self, matrix: str = "precision") -> pd.DataFrame:
        """The "precision" or "covariance" matrix, with the data's column names."""
        check_is_fitted(self, "result_")
        options = {"precision": self.precision_, "covariance": self.covariance_}
        if (values := checks.choice(matrix, options, "matrix")) is None:
            raise InputError(f"This estimate is singular, so it has no {matrix} matrix.")
        return pd.DataFrame(values, index=self._names, columns=self._names)

    def _weighted(self, penalty: Any) -> float | Array:
        if self._pattern is None:
            return penalty
        size = len(self._pattern)
        base = Weights.parse(penalty, size, self._penalty_name, on_diagonal=True).dense()
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(self._pattern) | np.isinf(base), np.inf, base * self._pattern)

    def _choose(self, rule: str, S: Array, X: Array | None) -> float:
        name = self._penalty_name

        def fit(S: Array, penalty: float, init: Array | None) -> Array:
            return self._estimate(S, self._weighted(penalty), init)

        if rule == "cv":
            validation = self._cross_validation(name, fit, X)
        elif rule == "ebic" and self._is_likelihood:
            rows = checks.count(self.n_samples, "n_samples (for eBIC)") if X is None else len(X)
            gamma = checks.number(self.ebic_gamma, "ebic_gamma")

            def ebic(estimate: Array, S: Array) -> float:
                return selection.extended_bic(self._loss(estimate, S), estimate, rows, gamma)

            validation = selection.Validation(fit, ebic, [(S, S)])
        else:
            rules = '"cv" or "ebic"' if self._is_likelihood else 'or "cv" (eBIC needs a likelihood)'
            raise InputError(f"{name} must be a number, a matrix, {rules}; got {rule!r}.")
        pattern = 1.0 if self._pattern is None else np.where(self._pattern, self._pattern, np.inf)
        ceiling = max(self._ceiling(A, pattern) for A in (S, *(a for a, _ in validation.pairs)))
        # eBIC jumps with each edge, so it takes longer to be sure that its best is behind us.
        patience = _PATIENCE * (2 if rule == "ebic" else 1)
        return self._search(name, validation, ceiling, self.grid, patience)

    def _estimate(self, S: Array, penalty: float | Array, init: Array | None, **more: Any) -> Array:
        return self._solve(S, penalty, init=init, tol=max(self.tol, _SELECTION_TOL), **more).matrix

    def _cross_validation(
        self, name: str, fit: selection.Fit, X: Array | None
    ) -> selection.Validation:
        if X is None:
            other = ', or "ebic" with n_samples' if self._is_likelihood else ""
            raise InputError(
                "Cross-validation needs observations. "
                f"With a covariance, give {name} a number{other}."
            )
        return selection.Validation(fit, self._loss, inputs.folds(X, self.cv, self.assume_centered))

    def _search(
        self,
        name: str,
        validation: selection.Validation,
        ceiling: float,
        grid: Any = None,
        patience: int = _PATIENCE,
    ) -> float:
        """The best penalty. All scores go to `scores_`, and anything doubtful to a warning."""
        score = self._reporting(name, validation, None if grid is None else np.size(grid))
        if grid is not None:
            levels = {checks.number(x, "each penalty of grid") for x in np.ravel(grid)}
            scores = {level: score(level) for level in sorted(levels, reverse=True)}
        elif ceiling == 0:  # no entry for the penalty to act on
            return 0.0
        else:
            scores = selection.search_penalty(score, ceiling, patience)
        if not scores:
            raise InputError("grid is empty: give at least one penalty, or None.")
        self._record(name, scores, validation)
        best, failures = selection.best_of(scores), validation.failures
        if best in failures:
            raise UnboundedProblem(f"No {name} that was tried gives an estimate. {failures[best]}")
        if failures:
            failed = ", ".join(f"{penalty:.3g}" for penalty in failures)
            warnings.warn(f"Left out {name} = {failed}. {failures[max(failures)]}", stacklevel=4)
        if len(scores) > 1 and best in (min(scores), max(scores)):
            is_top, side = best == max(scores), "smallest" if best == min(scores) else "largest"
            meaning = "The data may support no edge." if is_top else "Little penalty is needed."
            warnings.warn(
                f"The best {name}, {best:.3g}, is the {side} on the grid, so at its edge. "
                + (meaning if grid is None else "Widen the grid."),
                stacklevel=4,
            )
        return best

    def _reporting(
        self, name: str, score: Callable[[float], float], total: int | None
    ) -> Callable[[float], float]:
        bar, task = self._bar
        bar.update(task, total=total, completed=0)

        def reporting(penalty: float) -> float:
            bar.update(task, description=f"trying {name} = {penalty:.3g}", advance=1)
            return score(penalty)

        return reporting

    def _record(
        self, name: str, scores: dict[float, float], validation: selection.Validation
    ) -> None:
        table = pd.DataFrame(
            {"parameter": name, "penalty": scores.keys(), "score": scores.values()}
        )
        if len(validation.pairs) > 1:
            losses = pd.DataFrame([validation.losses[penalty] for penalty in scores])
            table = table.join(losses.add_prefix("fold_"))
        self.scores_ = (
            pd.concat([self.scores_, table], ignore_index=True) if len(self.scores_) else table
        )
