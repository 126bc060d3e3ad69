"""Choosing an estimator's penalties by its rule, and saying what was doubtful."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxcov.errors import InputError, UnboundedProblem, warn
from proxcov.estimators import inputs, notes
from proxcov.estimators.observations import Observations
from proxcov.estimators.progress import ProgressBar
from proxcov.numerics import checks
from proxcov.numerics.linalg import exceeds
from proxcov.result import Array, Result
from proxcov.selection import scales
from proxcov.selection.ebic import ExtendedBic, semidefinite
from proxcov.selection.fits import Covariance, PenalisedFit, formed
from proxcov.selection.losses import FitLoss
from proxcov.selection.search import RANGE, Scores, best_of
from proxcov.selection.stability import Instability, least_stable, subsample_size
from proxcov.selection.threads import thread_count
from proxcov.selection.validation import Validation

Criterion = Validation | ExtendedBic | Instability

COSTLY_COLUMNS = 200
_TOL, _COSTLY_TOL = 1e-5, 1e-4  # rough fits are enough for a held-out loss
# With no more rows than columns, the likelihood grows without bound as the penalty falls, and eBIC
# has a false minimum there. So the search then stops at the ceiling over this.
_SINGULAR_RANGE = 100


class PenalisedModel(NamedTuple):
    """What choosing a penalty needs to know of a model."""

    penalty_name: str
    fit: Callable[[Array, float, Any, float, float], Result]  # (S, penalty, init, tol, rows)
    loss: FitLoss
    is_likelihood: bool
    pattern: Array | None  # multiplies the penalty, entry by entry
    entry: scales.EntryScale
    gain: Callable[[scales.Links], Array]
    least_deviance: Callable[[Array, float], float]
    fit_for_loss: Callable[..., Result] | None = None  # a cheaper `fit`, good for `loss` alone


class Chooser:
    """The selection of one `fit`.

    `options` are the estimator's parameters. `data` is None for a precomputed covariance.
    """

    def __init__(
        self,
        model: PenalisedModel,
        options: Mapping[str, Any],
        S: Array,
        data: Observations | None,
        bar: ProgressBar,
    ) -> None:
        self.model, self.options, self.S, self.data, self.bar = model, options, S, data, bar
        self.is_costly = len(S) >= COSTLY_COLUMNS
        self.tol = max(options["tol"], _COSTLY_TOL if self.is_costly else _TOL)
        self.threads = thread_count(options["n_jobs"], len(S))
        self.tables: list[pd.DataFrame] = []
        # An entry of weight zero is never penalised, so it must not affect the range of penalties.
        # An infinite weight leaves it out.
        pattern = model.pattern
        self.weights = 1.0 if pattern is None else np.where(pattern, pattern, np.inf)
        self.folds: list[tuple[Covariance, Covariance]] = []

    @cached_property
    def links(self) -> scales.Links:
        return scales.Links.of(self.model.entry, self.S, self.weights)

    def scores(self) -> pd.DataFrame:
        empty = pd.DataFrame(columns=["parameter", "penalty", "score"])
        return pd.concat(self.tables or [empty], ignore_index=True)

    def penalty(self, rule: str) -> float:
        """The l1 penalty that `rule` chooses."""
        model, name = self.model, self.model.penalty_name
        rules = {"cv": self._by_cv, "stars": self._by_stars}
        rules |= {"ebic": self._by_ebic} if model.is_likelihood else {}
        if rule not in rules:
            named = '"cv", "ebic" or "stars"' if model.is_likelihood else '"cv" or "stars"'
            why = " (eBIC needs a likelihood)" if rule == "ebic" else ""
            raise InputError(f"{name} must be a number, a matrix, {named}{why}; got {rule!r}.")
        return rules[rule](name)

    def other(self, name: str, solve: Callable[..., Result], ceiling: float) -> float:
        """The keyword argument `name` of `solve`, by cross-validation from `ceiling` down."""

        def fit(S: Array, value: float, init: Any) -> Result:
            return solve(S, init=init, tol=self.tol, **{name: value})

        validation = self._validation(name, fit)
        scores = validation.search(ceiling, ceiling / RANGE, lambda _: 0.0, self.is_costly)
        return self._settle(name, validation, scores, best_of(scores), is_given=False)

    def _by_cv(self, name: str) -> float:
        rows = 0.8 * len(self._observations("Cross-validation", name).X)
        validation = self._validation(
            name, self._fit(name, self.tol, rows, self.model.fit_for_loss)
        )
        gains = self.model.gain(self.links)

        def untapped(penalty: float) -> float:
            # We assume that an edge has given most of its gain once the penalty is half of that at
            # which it enters.
            return float(gains[self.links.penalties < 2 * penalty].sum())

        def search(ceiling: float) -> Scores:
            return validation.search(ceiling, self._floor(ceiling), untapped, self.is_costly)

        return self._choose(name, validation, search, best_of)

    def _by_ebic(self, name: str) -> float:
        model, S = self.model, self.S
        if self.data is None:
            rows, judge = inputs.sample_size(self.options["n_samples"], len(S)), semidefinite(S)
        else:
            rows, judge = len(self.data.X), S
            notes.autocorrelation(self.data, needs_independence=True)
            if self.data.correlation == "polychoric":
                rows = notes.rows_for_ebic(self.data.X, rows)
        gamma = checks.number(self.options["ebic_gamma"], "ebic_gamma")
        ebic = ExtendedBic(
            self._fit(name, self.options["tol"], rows), model.loss, S, judge, rows, gamma
        )

        def search(ceiling: float) -> Scores:
            floor = self._floor(ceiling, RANGE if rows > len(S) else _SINGULAR_RANGE)
            return ebic.search(ceiling, floor, model.least_deviance(judge, floor / ceiling))

        return self._choose(name, ebic, search, best_of)

    def _by_stars(self, name: str) -> float:
        data, p = self._observations("Stability selection", name), len(self.S)
        threshold = checks.number(self.options["stars_threshold"], "stars_threshold", positive=True)
        if threshold >= 0.5:
            raise InputError(f"stars_threshold must be below 0.5, got {threshold}.")
        notes.autocorrelation(data)
        pairs = int(np.triu(np.isfinite(np.broadcast_to(self.weights, (p, p))), 1).sum())
        fit = self._fit(name, self.tol, subsample_size(len(data.X)))
        stars = Instability(fit, data.subsamples(), pairs, self.threads)
        return self._choose(
            name,
            stars,
            lambda ceiling: stars.search(ceiling, self._floor(ceiling), threshold),
            lambda scores: least_stable(scores, threshold),
        )

    def _fit(
        self, name: str, tol: float, rows: float, solve: Callable[..., Result] | None = None
    ) -> PenalisedFit:
        def fit(S: Array, penalty: float, init: Any) -> Result:
            self.bar.advance(f"trying {name} = {penalty:.3g}")
            return (solve or self.model.fit)(S, penalty, init, tol, rows)

        return fit

    def _validation(self, name: str, fit: PenalisedFit) -> Validation:
        data = self._observations("Cross-validation", name)
        if not self.folds:
            self.folds = data.folds()
            if isinstance(data.cv, int | np.integer):
                notes.autocorrelation(data)
        self.bar.begin(f"choosing {name}")
        return Validation(fit, self.model.loss, self.folds, self.threads)

    def _observations(self, rule: str, name: str) -> Observations:
        if self.data is None:
            other = ', or "ebic" with n_samples' if self.model.is_likelihood else ""
            raise InputError(
                f"{rule} needs observations. With a covariance, give {name} a number{other}."
            )
        return self.data

    def _ceiling(self, samples: Iterable[Covariance]) -> float:
        return max(scales.ceiling(self.model.entry, formed(S), self.weights) for S in samples)

    def _floor(self, ceiling: float, extent: float = RANGE) -> float:
        return min(ceiling, self.links.lowest_ceiling()) / extent

    def _choose(
        self,
        name: str,
        criterion: Criterion,
        search: Callable[[float], Scores],
        pick: Callable[[Scores], float],
    ) -> float:
        if (grid := self.options["grid"]) is not None:
            levels = {checks.number(x, "each penalty of grid") for x in np.ravel(grid)}
            if not levels:
                raise InputError("grid is empty: give at least one penalty, or None.")
            self.bar.begin(f"choosing {name}", len(levels) * len(criterion.samples))
            scores = {level: criterion(level) for level in sorted(levels, reverse=True)}
        elif ceiling := self._ceiling([self.S, *criterion.samples]):
            scores = search(ceiling)
        else:  # no entry for the penalty to act on
            return 0.0
        return self._settle(name, criterion, scores, pick(scores), is_given=grid is not None)

    def _settle(
        self, name: str, criterion: Criterion, scores: Scores, best: float, is_given: bool
    ) -> float:
        """Record the scores, and warn of anything doubtful about `best`."""
        table = pd.DataFrame(
            {"parameter": name, "penalty": scores.keys(), "score": scores.values()}
        )
        if isinstance(criterion, Validation) and len(criterion.pairs) > 1:
            losses = pd.DataFrame([criterion.losses[penalty] for penalty in scores])
            table = table.join(losses.add_prefix("fold_"))
        self.tables.append(table)
        if best in (failures := criterion.failures):
            raise UnboundedProblem(f"No {name} that was tried gives an estimate. {failures[best]}")
        if failures:
            failed = ", ".join(f"{penalty:.3g}" for penalty in failures)
            warn(f"Left out {name} = {failed}. {failures[max(failures)]}")
        is_edge = len(scores) > 1 and best in (min(scores), max(scores))
        # An empty stable graph gets a note of its own.
        is_noted = isinstance(criterion, Instability) and best == max(scores) and not is_given
        if is_edge and not is_noted:
            side = "smallest" if best == min(scores) else "largest"
            meaning = "Widen the grid." if is_given else self._meaning(side)
            warn(
                f"The best {name}, {best:.3g}, is the {side} on the grid, so at its edge. {meaning}"
            )
        return best

    def _meaning(self, side: str) -> str:
        if side == "largest":
            return "The data may support no edge."
        if exceeds(self.S, 1e-4 * self.S.diagonal()):
            return "Little penalty is needed."
        return "Redundant columns, or too few rows, can draw it there."
