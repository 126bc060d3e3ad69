"""Xia's Table 1: D-trace by APG and by ADMM, and the graphical lasso, on three models."""

from collections.abc import Callable
from functools import partial
from math import log, sqrt
from typing import Any

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment import noise, solving
from proxcov.experiment.cases import (
    Case,
    Data,
    Method,
    Outcome,
    Row,
    Settings,
    methods_of,
    random_stream,
)
from proxcov.experiment.plugin import Given
from proxcov.result import Array

ALGORITHMS = ("apg", "apg-printed", "admm")  # the papers' own, and slow
PATHS = {"auto": "dtrace-path", "glasso": "glasso-path"}
PATH_COLUMNS = ("lambda", "operator", "l1_inf", "tp", "tn")

_MODELS: dict[int, Callable[[int], Array]] = {
    1: partial(datasets.banded_precision, bandwidth=2),
    2: partial(datasets.banded_precision, bandwidth=4),
    3: datasets.grid_precision,
}
# Seconds for one draw at p = 500. That of "auto" includes the cross-validation, which the D-trace
# methods share.
_SECONDS = {"auto": 0.55, "glasso": 0.55, "apg": 1.5, "apg-printed": 7.0, "admm": 2.3}
_SECONDS |= dict.fromkeys(PATHS.values(), 0.35)
_STEP = 2 ** (1 / 6)  # between the lambdas of a cross-validation
_FOLD_TOL, _FOLD_ITERATIONS = 1e-4, 50  # a fit that needs more is close to unbounded


def cases(section: Settings) -> list[Case]:
    draws = dict.fromkeys(ALGORITHMS, section["slow_draws"])
    draws["apg-printed"] = section["printed_draws"]
    methods = [
        method._replace(draws=draws.get(method.name))
        for method in methods_of(section, lambda name: {})
    ]
    if section["path"]:
        paths = [PATHS[name] for name in section["methods"] if name in PATHS]
        methods += [Method(name, {"path": section["path"]}) for name in paths]
    return [case_of(section | model, methods, section["draws"]) for model in section["models"]]


def case_of(setting: Settings, methods: list[Method], draws: int, truth: str | None = None) -> Case:
    """`truth` is a file with a precision matrix, which replaces the model's."""
    labels = {key: setting[key] for key in ("model", "p", "samples")}
    options = {
        "folds": setting["folds"],
        "sigma": float(setting["sigma"]),
        "penalty": None if setting["penalty"] is None else float(setting["penalty"]),
        "truth": truth,
    } | noise.option(setting)
    scale = (setting["p"] / 500) ** 2.4
    seconds = {method.name: 0.01 + scale * _SECONDS.get(method.name, 2) for method in methods}
    return Case(labels, options, methods, draws, seconds, setting["p"])


def generate(case: Settings, seed: int, draw: int) -> Data:
    """Noise is drawn last, so that all noise levels share their signal."""
    rng = random_stream(seed, "dtrace", case["model"], case["p"], case["samples"], draw)
    X = datasets.sample(rng, np.linalg.inv(_truth(case)), case["samples"])
    return {"X": noise.added(X, case, rng) if case.get("sigma") else X}


def solve(case: Settings, method: Method, data: Data) -> Outcome:
    S, truth = datasets.second_moment(data["X"]), _truth(case)
    is_dtrace = method.name not in ("glasso", PATHS["glasso"])
    problem, penalty = proxcov.dtrace if is_dtrace else proxcov.graphical_lasso, case["penalty"]
    if "path" in method.options:
        return _path(problem, S, method.options["path"], truth)
    if method.plugin:
        given = Given(data["X"], case["sigma"], False, data["seed"], data["draw"])
        penalty = _plugins_penalty(given, method, case["folds"]) if penalty is None else penalty
        estimate, row = given.solved(method, penalty)
    else:
        # All D-trace solvers minimise the same objective, so they share one cross-validation.
        key = f"lambda for {problem.__name__}"
        if penalty is None and key not in data:
            data[key] = cross_validate(data["X"], case["folds"], is_dtrace)
        penalty = data[key] if penalty is None else penalty
        solver = method.name if is_dtrace else "auto"
        result, row = solving.solved(partial(problem, S, penalty, solver=solver))
        estimate = result.matrix
    error = metrics.relative_error(estimate, truth)
    row |= {"lambda": penalty} | _scores(estimate, truth) | {"rmse": error}
    if method.name != "apg-printed" or method.plugin:
        return Outcome([row])
    from proxcov.papers.xia.dtrace import bound  # here, since it loads Numba

    sides = bound.gaps_and_bounds(S, penalty, row["iterations"])
    return Outcome([row | {"bound_share": np.max(sides[:, 0] / sides[:, 1])}], {"bound": sides})


def cross_validate(X: Array, folds: int, is_dtrace: bool) -> float:
    """The lambda with the least held-out loss: D-trace's own, or else the Gaussian likelihood."""
    from proxcov import selection  # here, since it loads Numba, which planning does not need

    problem = proxcov.dtrace if is_dtrace else proxcov.graphical_lasso

    def fit(S: Array, penalty: float, init: Any) -> proxcov.Result:
        return problem(S, penalty, tol=_FOLD_TOL, max_iter=_FOLD_ITERATIONS, init=init)

    loss = selection.dtrace_loss if is_dtrace else selection.gaussian_loss
    validation = selection.Validation(fit, loss, selection.contiguous_folds(X, folds))
    return selection.walk_downhill(validation.total, _guess(X, is_dtrace), _STEP)


def _plugins_penalty(given: Given, method: Method, folds: int) -> float:
    """By the graphical lasso's folds, loss and search."""
    from proxcov import selection

    search = partial(selection.walk_downhill, guess=_guess(given.X, False), step=_STEP)
    return given.cross_validated(method, folds, selection.gaussian_loss, search)


def _guess(X: Array, is_dtrace: bool) -> float:
    """The rate that theory gives. D-trace's lambda has no units; the graphical lasso's does."""
    return sqrt(log(X.shape[1]) / len(X)) * (1 if is_dtrace else float(np.mean(X**2)))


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
    return Outcome([row], {"path": np.array(scores)}, kept_draws=10_000)


def _truth(case: Settings) -> Array:
    return np.load(case["truth"]) if case.get("truth") else _MODELS[case["model"]](case["p"])


def _scores(estimate: Array, truth: Array) -> Row:
    tpr, fpr = metrics.support_rates(estimate, truth)
    return {
        "operator": metrics.operator_error(estimate, truth),
        "l1_inf": metrics.row_sum_error(estimate, truth),
        "tp": 100 * tpr,
        "tn": 100 * (1 - fpr),
    }
