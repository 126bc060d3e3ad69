"""Benfenati's Fig. 1 and Table 4: sparse low-rank covariance by DR, ADMM and IPD.

The column `truth` tells three kinds of case apart:
- "fixed" is the paper's protocol: one Y* and one signal, with new noise in each draw.
- "other signals" has a new Y* and signal in each draw. The paper does not give its own, so this
  shows how far its numbers may lie from ours.
- "redrawn" is the same with any signal, and for the fast solver alone.
"""

from dataclasses import replace
from functools import partial
from math import sqrt
from typing import Any

import numpy as np

import proxcov
from proxcov import metrics
from proxcov.compare import data, searches, tuning
from proxcov.compare.comparison import Comparison, Data, Draw
from proxcov.compare.methods import (
    BuiltIn,
    Estimator,
    Model,
    Penalties,
    Sample,
    Setup,
    estimator_of,
)
from proxcov.compare.searches import Chosen, Open
from proxcov.compare.trials import Effort
from proxcov.experiment.cases import Case, Method, Outcome, Row, Settings, methods_of
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.signals import (
    FIXED,
    OTHER_SIGNALS,
    REDRAWN,
    Parameters,
    blocks,
)
from proxcov.result import Array, Result

ALGORITHMS = ("dr", "admm", "ipd", "ipd-projected")

_JUDGED_FOR_SPEED = ("dr", "admm", "ipd")
_USUAL_STEPS = {"auto": 5, "dr": 250, "admm": 300, "ipd": 10**6, "ipd-projected": 10**6}
_LABELS = ("n", "blocks", "mu0", "mu1", "truth")


def cases(section: Section) -> list[Case[Parameters]]:
    methods, found = methods_of(section, partial(options_of, section)), []
    for case in section["cases"]:
        n, signals = sum(case["blocks"]), case.get("signals", {})
        chosen = [x._replace(draws=signals[x.name]) for x in methods if x.name in signals]
        kinds = [
            (FIXED, methods, section["draws"]),
            (REDRAWN, [Method("auto", {})], section["draws"]),
        ]
        if chosen:
            kinds.append((OTHER_SIGNALS, chosen, max(signals[method.name] for method in chosen)))
        setting = section | case | {"n": n, "samples": n}
        for kind, own, draws in kinds:
            made = case_of(parameters_of(setting, kind), own, draws, section["max_iter"])
            found.append(replace(made, timed_together=_JUDGED_FOR_SPEED if kind == FIXED else ()))
    return found


def options_of(section: Section, method: str) -> Settings:
    return {key: section[key] for key in ("tolerances", "max_iter") if method in ALGORITHMS}


def parameters_of(setting: Settings, truth: str) -> Parameters:
    parameters: Parameters = {
        "n": setting["n"],
        "blocks": " ".join(map(str, setting["blocks"])),
        "mu0": None if setting["mu0"] is None else float(setting["mu0"]),
        "mu1": None if setting["mu1"] is None else float(setting["mu1"]),
        "truth": truth,
        "sigma": float(setting["sigma"]),
        "support_threshold": float(setting["support_threshold"]),
        "samples": setting["samples"],
        "fixed_signal": truth == FIXED and setting["fixed_signal"],
        "links": None if truth == REDRAWN else setting.get("links"),
        **data.noise_choice(setting["noise"]),
    }
    if truth != REDRAWN and "pruned_links" in setting:
        parameters["pruned_links"] = setting["pruned_links"]
        if setting["signal_sigma"] != setting["sigma"]:
            parameters["signal_sigma"] = float(setting["signal_sigma"])
    return parameters


def case_of(
    parameters: Parameters, methods: list[Method], draws: int, max_iter: int
) -> Case[Parameters]:
    n, is_chosen = parameters["n"], None in (parameters["mu0"], parameters["mu1"])
    steps = {
        x.name: min(_USUAL_STEPS.get(x.name, 100), max_iter) + 200 * is_chosen for x in methods
    }
    seconds = {name: count * step_seconds(n) for name, count in steps.items()}
    return replace(Case.of(parameters, _LABELS, methods, draws, seconds, n), is_tuned=False)


def step_seconds(n: int) -> float:
    return 1e-4 + 1.6e-7 * n**2


def generate(case: Parameters, seed: int, draw: int) -> Data:
    return _comparison(case).generate(seed, draw)


def tune(case: Parameters, method: Method, seed: int) -> Row:
    return _comparison(case).tune(estimator_of(method, _built_in), seed)


def solve(case: Parameters, method: Method, stored: Data) -> Outcome:
    outcome, fit = _comparison(case).solve(estimator_of(method, _built_in), stored)
    costs = dict(fit.row)
    if fit.result:
        for tolerance in method.options.get("tolerances", ()):
            costs |= _milestone(fit.result, tolerance)
    outcome.rows = [costs | outcome.rows[0]]
    if case["truth"] == FIXED and not outcome.arrays:
        outcome.arrays = {"estimate": fit.estimate, "truth": stored["truth"]}
    return outcome


def _comparison(case: Parameters) -> Comparison:
    n, samples, sigma = case["n"], case["samples"], case["sigma"]
    users = data.Simulation(case, n, samples, sigma, ("covariance", n, samples), kind="covariance")
    setup = Setup("covariance", sigma, True, case["support_threshold"])
    return Comparison(
        case,
        users if data.is_users(case) else partial(blocks, case),
        setup if "tuning" in case else setup._replace(folds=FOLDS),
        samples,
        sigma,
        Open(case["mu0"], case["mu1"]),
        CROSS_VALIDATION,
        _scores,
        lambda truth: partial(metrics.relative_error, truth=truth),
        gains=("tpr",),
    )


def _low_rank(sample: Sample, penalties: Penalties, /, **options: Any) -> Result:
    return proxcov.sparse_low_rank(sample.S, *penalties, sample.setup.sigma, **options)


LOW_RANK = Model(_low_rank, "subtracted", has_mu0=True)


def _built_in(method: Method) -> BuiltIn:
    if method.name not in ALGORITHMS:
        return BuiltIn(LOW_RANK)
    rule = {"paper_tol": min(method.options["tolerances"]), "max_iter": method.options["max_iter"]}
    return BuiltIn(LOW_RANK, method.name, rule)


def _cross_validate(estimator: Estimator, given: Open, sample: Sample) -> Chosen:
    """By the squared distance between the held-out S and the estimate with the noise added."""
    added = sample.setup.sigma**2 * np.eye(len(sample.S)) * (estimator.noise != "ignored")
    guess = float(sample.S.diagonal().mean()) / sqrt(sample.count)
    return tuning.held_out(
        estimator,
        sample,
        lambda estimate, S: float(np.linalg.norm(estimate + added - S) ** 2),
        partial(searches.one_by_one, given=given, guess=guess, step=2, reach=6),
        Effort({"tol": 1e-3}, starts_warm=False),
    )


FOLDS = 3
CROSS_VALIDATION = tuning.FromRows(
    _cross_validate, f"chosen for each estimator by {FOLDS}-fold cross-validation", fits=20
)


def _milestone(result: Result, tolerance: float) -> Row:
    """Where the paper's rule would have stopped at `tolerance`, and the true gap there."""
    met = [k for k, step in enumerate(result.trace, start=1) if step.criterion <= tolerance]
    iterations = met[0] if met else result.iterations
    step = result.trace[iterations - 1]
    values = {"iterations": iterations, "seconds": step.seconds, "gap": step.residual}
    return {f"{key}@{tolerance:g}": x for key, x in (values | {"met": int(bool(met))}).items()}


def _scores(estimate: Array, draw: Draw) -> Row:
    rmse = metrics.relative_error(estimate, draw.truth)
    tpr, fpr = metrics.support_rates(estimate, draw.truth, draw.threshold)
    return {"rmse": rmse, "rmse_squared": rmse**2, "tpr": 100 * tpr, "fpr": 100 * fpr}
