"""Xia's Table 1: D-trace by APG and by ADMM, and the graphical lasso, on three models."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import log, sqrt
from typing import Any, NotRequired

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.compare import data, searches, tuning
from proxcov.compare.comparison import Comparison, Data, Draw
from proxcov.compare.methods import (
    GLASSO,
    BuiltIn,
    Estimator,
    Model,
    Penalties,
    Sample,
    Setup,
    estimator_of,
)
from proxcov.compare.searches import Chosen, Open
from proxcov.experiment import solving
from proxcov.experiment.cases import EVERY_DRAW, Case, Method, Outcome, Row, Settings, methods_of
from proxcov.papers.xia.dtrace.settings import Section
from proxcov.result import Array, Result

ALGORITHMS = ("apg", "apg-printed", "admm")  # the papers' own, and slow
PATHS = {"auto": "dtrace-path", "glasso": "glasso-path"}
PATH_COLUMNS = ("lambda", "operator", "l1_inf", "tp", "tn")

OTHER_TRUTH = 0  # the model of a case whose truth is none of the paper's

_MODELS: dict[int, Callable[[int], Array]] = {
    1: partial(datasets.banded_precision, bandwidth=2),
    2: partial(datasets.banded_precision, bandwidth=4),
    3: datasets.grid_precision,
}
# Seconds for one draw at p = 500. That of "auto" includes the cross-validation, which the D-trace
# methods share.
_SECONDS = {"auto": 0.55, "glasso": 0.55, "apg": 1.5, "apg-printed": 7.0, "admm": 2.3}
_SECONDS |= dict.fromkeys(PATHS.values(), 0.35)
_STEP, _REACH = 2 ** (1 / 6), 64  # between the lambdas of a cross-validation, and their most


class Parameters(data.Choices):
    model: int
    p: int
    samples: int
    folds: int
    sigma: float
    penalty: float | None
    truth: None  # unused, but part of the identity of the cells in stored runs
    density: NotRequired[float]


def cases(section: Section) -> list[Case[Parameters]]:
    draws = dict.fromkeys(ALGORITHMS, section["slow_draws"])
    draws["apg-printed"] = section["printed_draws"]
    methods = [
        method._replace(draws=draws.get(method.name))
        for method in methods_of(section, lambda name: {})
    ]
    if section["path"]:
        paths = [PATHS[name] for name in section["methods"] if name in PATHS]
        methods += [Method(name, {"path": section["path"]}) for name in paths]
    settings = (section | model for model in section["models"])
    return [case_of(parameters_of(x), methods, section["draws"]) for x in settings]


def parameters_of(setting: Settings) -> Parameters:
    return {
        "model": setting["model"],
        "p": setting["p"],
        "samples": setting["samples"],
        "folds": setting["folds"],
        "sigma": float(setting["sigma"]),
        "penalty": None if setting["penalty"] is None else float(setting["penalty"]),
        "truth": None,
        **data.noise_choice(setting["noise"]),
    }


def case_of(parameters: Parameters, methods: list[Method], draws: int) -> Case[Parameters]:
    p, labels = parameters["p"], ("model", "p", "samples")
    seconds = {x.name: 0.01 + effort(p) * _SECONDS.get(x.name, 2) for x in methods}
    return replace(Case.of(parameters, labels, methods, draws, seconds, p), is_tuned=False)


def effort(p: int) -> float:
    """The time of a solve, relative to that at p = 500."""
    return (p / 500) ** 2.4


def generate(case: Parameters, seed: int, draw: int) -> Data:
    return _comparison(case).generate(seed, draw)


def tune(case: Parameters, method: Method, seed: int) -> Row:
    return _comparison(case).tune(estimator_of(method, _built_in), seed)


def solve(case: Parameters, method: Method, stored: Data) -> Outcome:
    if "path" in method.options:
        problem = proxcov.dtrace if method.name == PATHS["auto"] else proxcov.graphical_lasso
        return _path(problem, stored["S"], method.options["path"], stored["truth"])
    estimator = estimator_of(method, _built_in)
    outcome, fit = _comparison(case).solve(estimator, stored)
    (row,) = outcome.rows
    if not estimator.has_mu0:
        del row["mu0"]
    if fit.result and method.name == "apg-printed":
        from proxcov.papers.xia.dtrace import bound  # here, since it loads Numba

        sides = bound.gaps_and_bounds(stored["S"], row["lambda"], row["iterations"])
        row["bound_share"], outcome.arrays["bound"] = np.max(sides[:, 0] / sides[:, 1]), sides
    return outcome


def _comparison(case: Parameters) -> Comparison:
    model, p, samples, sigma = case["model"], case["p"], case["samples"], case["sigma"]
    stream = "dtrace", model, p, samples
    source = data.Simulation(
        case, p, samples, sigma, stream, lambda *_: _MODELS[model](p), case.get("density")
    )
    return Comparison(
        case,
        source,
        Setup("precision", sigma, penalize_diagonal=False, threshold=0.0, folds=case["folds"]),
        samples,
        sigma,
        Open(None, case["penalty"]),
        CROSS_VALIDATION,
        _row_of,
        lambda truth: partial(metrics.operator_error, truth=truth),
        mu1_column="lambda",
        gains=("tp", "tn"),
    )


def _dtrace(sample: Sample, penalties: Penalties, /, **options: Any) -> Result:
    return proxcov.dtrace(sample.S, penalties.mu1, **options)


DTRACE = Model(_dtrace, has_units=False)


def _built_in(method: Method) -> BuiltIn:
    return BuiltIn(GLASSO) if method.name == "glasso" else BuiltIn(DTRACE, method.name)


_latest_search: dict[object, Chosen] = {}


def _cross_validate(estimator: Estimator, given: Open, sample: Sample) -> Chosen:
    """The lambda with the least held-out loss: D-trace's own, or else the Gaussian likelihood."""
    from proxcov import selection  # here, since it loads Numba, which planning does not need

    is_dtrace = isinstance(estimator, BuiltIn) and estimator.model is DTRACE
    # The rate that theory gives. D-trace's lambda has no units; the graphical lasso's does.
    guess = sqrt(log(len(sample.S)) / sample.count)
    guess *= 1 if is_dtrace else float(sample.S.diagonal().mean())
    search = partial(searches.one_by_one, given=given, guess=guess, step=_STEP, reach=_REACH)
    if not is_dtrace:
        return tuning.held_out(estimator, sample, selection.gaussian_loss, search)
    # All of D-trace's algorithms search with the fast solver, so those of one draw share a search.
    if (key := (sample.S.tobytes(), sample.setup, given)) not in _latest_search:
        _latest_search.clear()
        _latest_search[key] = tuning.held_out(estimator, sample, selection.dtrace_loss, search)
    return _latest_search[key]


CROSS_VALIDATION = tuning.FromRows(
    _cross_validate,
    "chosen for each method by {folds}-fold cross-validation: on its own loss for D-trace, and on "
    "the Gaussian likelihood for the others",
    fits=20,
)


def _path(
    problem: Callable[..., proxcov.Result], S: Array, penalties: list[float], truth: Array
) -> Outcome:
    """One row for a whole path. Its scores are an array, with `PATH_COLUMNS`."""
    path, seconds = solving.timed(partial(proxcov.solve_path, problem, S, penalties))
    row = {
        "solver": "auto",
        "status": "certified" if all(fit.converged for fit in path.values()) else "uncertified",
        "residual": max(fit.residual for fit in path.values()),
        "seconds": seconds,
    }
    scores = [[level, *_scores(fit.matrix, truth).values()] for level, fit in path.items()]
    return Outcome([row], {"path": np.array(scores)}, kept_draws=EVERY_DRAW)


def _row_of(estimate: Array, draw: Draw) -> Row:
    return _scores(estimate, draw.truth) | {"rmse": metrics.relative_error(estimate, draw.truth)}


def _scores(estimate: Array, truth: Array) -> Row:
    tpr, fpr = metrics.support_rates(estimate, truth)
    return {
        "operator": metrics.operator_error(estimate, truth),
        "l1_inf": metrics.row_sum_error(estimate, truth),
        "tp": 100 * tpr,
        "tn": 100 * (1 - fpr),
    }
