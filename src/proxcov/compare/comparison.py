"""One case of a comparison: drawing its data, tuning a method, and scoring the estimate."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from math import nan
from typing import NamedTuple, TypedDict, cast

import numpy as np

from proxcov import datasets
from proxcov.compare import curves, data, own_parameters, scores
from proxcov.compare.data import Choices, DrawName, Source
from proxcov.compare.methods import BuiltIn, Estimator, Fit, Model, Penalties, PlugIn, Sample, Setup
from proxcov.compare.searches import Chosen, Open
from proxcov.compare.tuning import PAPER, TUNINGS, FromTruth, Truths, Tuning
from proxcov.errors import UnboundedProblem
from proxcov.experiment.cases import ACTUAL, EVERY_DRAW, Outcome, Row
from proxcov.result import Array

TUNING_DRAWS = 3
SET, ITSELF = "set", "itself"  # in the column `tuned_by`, beside the names of the tunings
_RAISES = [1.1**k for k in range(100)]
_PLUGIN_TRIES = 8  # for a plug-in's other errors, which a larger penalty may not mend


class Data(TypedDict, total=False):
    """One draw, as `generate` stores it and the pipeline hands it to `solve`."""

    S: Array
    truth: Array
    X: Array
    held_out: Array | None
    actual: Row  # the values of the keys that the user's data decide. None means no effect.
    seed: int
    draw: DrawName
    tuned: Row  # what `tune` gave for this method
    wants_curve: bool
    chosen: dict[Model, Chosen]  # the penalties that the draw's methods have found so far


class Draw(NamedTuple):
    sample: Sample
    truth: Array
    threshold: float  # of the support, in this truth's units


@dataclass(frozen=True)
class Comparison:
    """What a study brings of its own. The rest is the same for all."""

    case: Choices
    source: Source
    setup: Setup
    samples: int
    sigma: float  # the true noise level
    penalties: Open
    papers_tuning: Tuning
    papers_scores: Callable[[Array, Draw], Row]
    # For the oracle: from a truth to the function that gives an estimate's main score.
    error_from: Callable[[Array], Callable[[Array], float]]
    tuning_draws: int = TUNING_DRAWS
    mu1_column: str = "mu1"
    gains: tuple[str, ...] = ()  # those of the paper's scores of which more is better

    @property
    def tuning(self) -> Tuning:
        return TUNINGS[self.case["tuning"]] if "tuning" in self.case else self.papers_tuning

    def generate(self, seed: int, draw: DrawName) -> Data:
        """The rows themselves are kept only if it would take a user's code to draw them again."""
        truth, X, has_sigma, held_out = self.source(seed, draw)
        arrays: Data = {"S": datasets.second_moment(X), "truth": truth}
        if self.case.get("keeps_rows"):
            return arrays | {"X": X, "held_out": held_out}
        if "generator" not in self.case:
            return arrays
        actual: Row = {"p": len(truth), "n": len(truth), "samples": len(X)}
        return arrays | {"X": X, "actual": actual if has_sigma else actual | {"sigma": None}}

    def tune(self, estimator: Estimator, seed: int) -> Row:
        """The work of a tuning job, on draws that are never scored."""
        tuning = self.tuning
        if not self._has_choice(estimator) or not isinstance(tuning, FromTruth):
            return {}
        names = [f"tuning {k}" for k in range(self.tuning_draws)]
        draws = [self.draw(self.generate(seed, x) | {"seed": seed, "draw": x}) for x in names]
        first = draws[0].truth
        covariance = np.linalg.inv(first) if self.setup.kind == "precision" else first
        errors = [self._error_on(draw) for draw in draws]
        truths = Truths(
            [draw.sample for draw in draws],
            lambda estimate, k: errors[k](estimate),
            float(covariance.diagonal().mean()),
            self.sigma**2,
            is_smooth="tune_for" not in self.case,
        )
        with self._advising(estimator, truths.samples):
            chosen = self._searched(estimator, lambda x, given: tuning.choose(x, given, truths))
        return chosen.penalties._asdict() | {"on_edge": int(chosen.on_edge), "own": chosen.own}

    def solve(self, estimator: Estimator, stored: Data) -> tuple[Outcome, Fit]:
        draw, given = self.draw(stored), self._open(estimator)
        with self._advising(estimator, [draw.sample]):
            chosen = self._chosen(estimator, draw.sample, stored)
            estimator = estimator.at(chosen.own) if isinstance(estimator, PlugIn) else estimator
            fit, penalties = self._fit(estimator, draw.sample, chosen.penalties, given.mu1 is None)
        row = fit.row | {"mu0": penalties.mu0, self.mu1_column: penalties.mu1}
        row |= {"on_edge": int(chosen.on_edge)} | self.scores(fit.estimate, draw)
        unsearched = SET if estimator.has_mu1 else ITSELF
        row["tuned_by"] = (
            self.case.get("tuning", PAPER) if self._has_choice(estimator) else unsearched
        )
        row["noise_is"] = estimator.noise
        if isinstance(estimator, PlugIn) and chosen.own:
            row |= {f"{estimator.name}.{name}": x for name, x in chosen.own.items()}
            ends = (
                k for k, x in chosen.own.items() if own_parameters.at_an_end(x, estimator.ranges[k])
            )
            row["at_range_end"] = next((f"{estimator.name}.{name}" for name in ends), None)
        if "actual" in stored:  # sigma keeps its effect, since the methods are told it
            row[ACTUAL] = {key: x for key, x in stored["actual"].items() if key != "sigma"}
        if penalties.mu1 > chosen.penalties.mu1:
            row["note"] = f"The tuned {self.mu1_column} gave no estimate, and was raised."
        outcome = Outcome([row], estimate=(fit.estimate, draw.truth))
        if stored.get("wants_curve") and estimator.has_mu1:
            path = curves.path_of(estimator, draw.sample, penalties, draw.truth, draw.threshold)
            outcome.arrays, outcome.kept_draws = {"curve": path}, EVERY_DRAW
        return outcome, fit

    def scores(self, estimate: Array, draw: Draw) -> Row:
        if "data_file" in self.case:
            return scores.on_held_out(estimate, draw.truth, draw.threshold)
        shared = scores.of(estimate, draw.truth, draw.threshold, self.setup.kind)
        return self.papers_scores(estimate, draw) | shared

    def draw(self, stored: Data) -> Draw:
        seed, name, truth = stored["seed"], stored["draw"], stored["truth"]

        def rows() -> Array:
            if "X" not in stored:
                stored["X"] = self.source(seed, name).X
            return stored["X"]

        count = len(stored["X"]) if "X" in stored else self.samples
        unit = 1.0
        if data.is_users(self.case):  # whose units could be any
            unit = (min if self.setup.kind == "precision" else max)(truth.diagonal())
        if "data_file" in self.case:
            unit = 1 / stored["S"].diagonal().max()
        sample = Sample(self.setup, stored["S"], count, rows, seed, name)
        return Draw(sample, truth, self.setup.threshold * unit)

    @contextmanager
    def _advising(self, estimator: Estimator, samples: Sequence[Sample]) -> Iterator[None]:
        """Where a model of ours has no estimate, advise the comparison's key, not the solver's."""
        mu0, mu1 = self._open(estimator)
        try:
            try:
                yield
            except ValueError:
                # A search for mu0 says only that it found nothing. A fit says why.
                if isinstance(estimator, BuiltIn) and mu0 is None and mu1 is not None:
                    for sample in samples:
                        estimator.trial(sample, Penalties(0.0, mu1))
                raise
        except UnboundedProblem as error:
            if not isinstance(estimator, BuiltIn):  # what a user's code passes on is unknown
                raise
            key, working = "penalty" if "penalty" in self.case else "mu1", error.working_penalty
            remedy = f"Set {key} to {working:g} or more." if working else f"Set {key} above 0."
            raise UnboundedProblem(error.cause, working, remedy=remedy) from None

    def _open(self, estimator: Estimator) -> Open:
        mu0, mu1 = self.penalties
        return Open(mu0 if estimator.has_mu0 else 0.0, mu1 if estimator.has_mu1 else nan)

    def _has_choice(self, estimator: Estimator) -> bool:
        return None in self._open(estimator) or bool(estimator.ranges)

    def _error_on(self, draw: Draw) -> Callable[[Array], float]:
        """What the oracle minimises."""
        if not (name := self.case.get("tune_for")):
            return self.error_from(draw.truth)
        if (shared := scores.SCORES.get(name)) and (measure := shared.measure(self.setup.kind)):
            sign = -1 if shared.is_gain else 1
            return lambda estimate: sign * measure(estimate, draw.truth, draw.threshold)
        sign = -1 if name in self.gains else 1
        return lambda estimate: sign * self.papers_scores(estimate, draw)[name]

    def _searched(
        self, estimator: Estimator, choose: Callable[[Estimator, Open], Chosen]
    ) -> Chosen:
        given = self._open(estimator)
        if isinstance(estimator, PlugIn) and estimator.ranges:
            return own_parameters.best(estimator.ranges, lambda x: choose(estimator.at(x), given))
        return choose(estimator, given)

    def _chosen(self, estimator: Estimator, sample: Sample, stored: Data) -> Chosen:
        if not self._has_choice(estimator):
            return Chosen(Penalties(*cast(tuple[float, float], self._open(estimator))))
        if isinstance(tuning := self.tuning, FromTruth):
            tuned = stored["tuned"]
            penalties = Penalties(tuned["mu0"], tuned["mu1"])
            return Chosen(penalties, bool(tuned["on_edge"]), own=tuned.get("own", {}))
        search = partial(
            self._searched, estimator, lambda x, given: tuning.choose(x, given, sample)
        )
        if not isinstance(estimator, BuiltIn):
            return search()
        shared = stored.setdefault("chosen", {})  # the solvers of one model share a search
        if estimator.model not in shared:
            shared[estimator.model] = search()
        return shared[estimator.model]

    def _fit(
        self, estimator: Estimator, sample: Sample, penalties: Penalties, may_rise: bool
    ) -> tuple[Fit, Penalties]:
        """A tuned mu1 can give no estimate on other rows, as where S - sigma^2 I is indefinite.

        It is then raised in steps of 10 % until one exists.
        """
        is_borrowed = isinstance(estimator, PlugIn) and isinstance(self.tuning, FromTruth)
        for tries, factor in enumerate(_RAISES, start=1):
            raised = penalties._replace(mu1=factor * penalties.mu1)
            try:
                return estimator.fit(sample, raised), raised
            except Exception as error:
                most = _PLUGIN_TRIES if is_borrowed else 1
                most = len(_RAISES) if isinstance(error, UnboundedProblem) else most
                if not may_rise or tries >= most:
                    raise
        raise AssertionError("the last try returns or raises")
