"""The ways to choose penalties that the key `tuning` names. To add one, list it at the end."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import inf, log
from typing import NamedTuple

import numpy as np

from proxcov.compare import searches
from proxcov.compare.methods import Estimator, Penalties, Sample
from proxcov.compare.searches import Chosen, Open, Space
from proxcov.compare.trials import CERTIFIED, Effort, Scales, TrialLoss, Trials
from proxcov.result import Array

PAPER = "paper"  # each experiment's own rule
_GAMMA = 0.5  # of the extended BIC, as Foygel and Drton advise
_ROUGH = Effort({"tol": 1e-4, "max_iter": 20})  # since extreme penalties are slow


class Truths(NamedTuple):
    """Draws that are never scored, with what the oracle knows of them."""

    samples: Sequence[Sample]
    error: TrialLoss  # the score to optimise
    signal: float  # the mean variances of the signal, and of the noise
    noise: float
    is_smooth: bool = True  # unlike a count of edges, so that a search can follow its slope


class FromRows(NamedTuple):
    """A tuning that runs on each draw, and never sees the truth."""

    choose: Callable[[Estimator, Open, Sample], Chosen]
    words: str  # completes "The penalty is ...". It may name the {folds}.
    fits: int  # about how many it takes for one penalty, for the forecast of a run's time
    uses_likelihood: bool = False
    counts_edges: bool = False


class FromTruth(NamedTuple):
    """A tuning that runs once for each setting."""

    choose: Callable[[Estimator, Open, Truths], Chosen]
    words: str  # it may name the {score} and the number of {draws}
    fits: int


Tuning = FromRows | FromTruth


def deviance(estimate: Array, S: Array, estimator: Estimator, sample: Sample) -> float:
    """Twice the negative log-likelihood of a noisy row, up to a constant.

    The covariance is the one that the method predicts for such rows. A method that ignores the
    noise has it in its estimate already, so only the others get sigma^2 I added.
    """
    from proxcov.numerics import linalg  # here, since it loads Numba, unlike planning
    from proxcov.selection.losses import gaussian_loss

    variance = 0.0 if estimator.noise == "ignored" else sample.setup.sigma**2
    if sample.setup.kind == "precision" and not variance:
        return gaussian_loss(estimate, S)
    signal = linalg.inverse(estimate) if sample.setup.kind == "precision" else estimate
    if signal is None or (factor := linalg.cholesky(linalg.shifted(signal, variance))) is None:
        return inf
    return linalg.log_det(factor) + linalg.inner(linalg.invert(factor), S)


def held_out(
    estimator: Estimator,
    sample: Sample,
    loss: Callable[[Array, Array], float],
    search: Callable[[searches.Error], Chosen],
    effort: Effort = CERTIFIED,
) -> Chosen:
    """Cross-validation: what `search` finds for the sum of loss(estimate, a fold's S)."""
    training, tests = zip(*sample.split(sample.setup.folds), strict=True)
    trials = Trials(estimator, training, effort)
    with trials.explaining():
        error = partial(trials.total, lambda estimate, k: loss(estimate, tests[k]))
        return _with_error(search(error), error)


def _with_error(chosen: Chosen, error: searches.Error) -> Chosen:
    return chosen._replace(error=partial(error, chosen.penalties))


def _oracle(estimator: Estimator, given: Open, truths: Truths) -> Chosen:
    trials = Trials(estimator, truths.samples, _ROUGH)
    scales = Scales.of(estimator, truths.samples[0], truths.signal, truths.noise)
    space = Space(given, scales, tied=not truths.is_smooth)
    error = partial(trials.total, truths.error)

    def is_empty(penalties: Penalties) -> bool:
        return trials.total(lambda x, k: _edges(x, truths.samples[k]), penalties) == 0

    with trials.explaining():
        if not truths.is_smooth:
            return _with_error(searches.jagged(cache(error), space, is_empty, has_ties=True), error)
        best = searches.simplex(lambda point: error(space.at(point)), space.dimensions, 0.02)
    return _with_error(space.chosen(best), error)


def _edges(estimate: Array, sample: Sample) -> int:
    floor = sample.setup.threshold * np.abs(estimate.diagonal()).min()
    return int(np.count_nonzero(np.abs(np.triu(estimate, 1)) > floor))


def _cross_validation(estimator: Estimator, given: Open, sample: Sample) -> Chosen:
    loss = partial(deviance, estimator=estimator, sample=sample)
    search = partial(searches.smooth, space=Space(given, Scales.from_rows(estimator, sample)))
    return held_out(estimator, sample, loss, search)


def _ebic(estimator: Estimator, given: Open, sample: Sample) -> Chosen:
    trials = Trials(estimator, [sample], CERTIFIED)
    price = log(sample.count) + 4 * _GAMMA * log(len(sample.S))

    @cache
    def criterion_and_edges(penalties: Penalties) -> tuple[float, float]:
        edges = inf

        def criterion(estimate: Array, _: int) -> float:
            nonlocal edges
            edges = _edges(estimate, sample)
            return sample.count * deviance(estimate, sample.S, estimator, sample) + price * edges

        return trials.total(criterion, penalties), edges

    with trials.explaining():
        chosen = searches.jagged(
            lambda x: criterion_and_edges(x)[0],
            Space(given, Scales.from_rows(estimator, sample)),
            lambda x: criterion_and_edges(x)[1] == 0,
        )
    return _with_error(chosen, lambda x: criterion_and_edges(x)[0])


ORACLE = FromTruth(_oracle, "tuned for each method to its {score} on {draws}", fits=45)
TUNINGS: dict[str, Tuning] = {
    "oracle": ORACLE,
    "cv": FromRows(
        _cross_validation,
        "chosen for each method and draw by {folds}-fold cross-validation of the likelihood",
        fits=45,
        uses_likelihood=True,
    ),
    "ebic": FromRows(
        _ebic,
        f"chosen for each method and draw by the extended BIC, with γ = {_GAMMA}",
        fits=20,
        uses_likelihood=True,
        counts_edges=True,
    ),
}
