"""Benfenati's Fig. 1 and Table 4: sparse low-rank covariance by DR, ADMM and IPD.

The column `truth` tells three kinds of case apart:
- "fixed" is the paper's protocol: one Y* and one signal, with new noise in each draw.
- "other signals" has a new Y* and signal in each draw. The paper does not give its own, so this
  shows how far its numbers may lie from ours.
- "redrawn" is the same without the condition on `links`, and for the fast solver alone.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.errors import ConvergenceWarning, InputError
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
from proxcov.result import Array, Result

FIXED, OTHER_SIGNALS, REDRAWN = "fixed", "other signals", "redrawn"
ALGORITHMS = ("dr", "admm", "ipd", "ipd-projected")
FOLDS = 3  # of the cross-validation, for a penalty that a sweep does not set

_USUAL_STEPS = {"auto": 5, "dr": 250, "admm": 300, "ipd": 10**6, "ipd-projected": 10**6}
_MOST_SIGNALS = 2000


def cases(section: Settings) -> list[Case]:
    methods, found = methods_of(section, partial(options_of, section)), []
    for case in section["cases"]:
        setting = section | case | {"samples": sum(case["blocks"])}
        found += [
            case_of(setting, FIXED, methods, section["draws"]),
            case_of(setting, REDRAWN, [Method("auto", {})], section["draws"]),
        ]
        signals = case.get("signals", {})
        if chosen := [x._replace(draws=signals[x.name]) for x in methods if x.name in signals]:
            draws = max(signals[method.name] for method in chosen)
            found.append(case_of(setting, OTHER_SIGNALS, chosen, draws))
    return found


def options_of(section: Settings, method: str) -> Settings:
    return {key: section[key] for key in ("tolerances", "max_iter") if method in ALGORITHMS}


def case_of(setting: Settings, truth: str, methods: list[Method], draws: int) -> Case:
    n = sum(setting["blocks"])
    labels = {"n": n, "blocks": " ".join(map(str, setting["blocks"]))}
    labels |= {mu: None if setting[mu] is None else float(setting[mu]) for mu in ("mu0", "mu1")}
    options = {key: float(setting[key]) for key in ("sigma", "support_threshold")} | {
        "samples": setting["samples"],
        "fixed_signal": truth == FIXED and setting["fixed_signal"],
        "links": None if truth == REDRAWN else setting.get("links"),
    }
    options |= noise.option(setting)
    step = 1e-4 + 1.6e-7 * n**2
    seconds = {
        method.name: step * min(_USUAL_STEPS.get(method.name, 100), setting["max_iter"])
        for method in methods
    }
    if None in labels.values():
        seconds = {name: time + 200 * step for name, time in seconds.items()}
    return Case(labels | {"truth": truth}, options, methods, draws, seconds, n)


def generate(case: Settings, seed: int, draw: int) -> Data:
    """Rows A s + e. The noise e is drawn last, so that all noise levels share their signal."""
    sizes = [int(size) for size in case["blocks"].split()]
    stream = partial(random_stream, seed, "covariance", sizes, case["truth"])
    A = datasets.block_factors(stream("Y", 0 if case["truth"] == FIXED else draw), sizes)
    rng = stream(draw)
    signal = _signal(stream("signal") if case["fixed_signal"] else rng, A, case)
    X = noise.added(signal, case, rng)
    return {"S": datasets.second_moment(X), "X": X, "truth": A @ A.T}


def _signal(rng: np.random.Generator, A: Array, case: Settings) -> Array:
    """The first signal with the number of links that the case asks for.

    A link is a sample covariance above mu1 between two variables of different blocks.
    """
    between, (least, most) = A @ A.T == 0, case["links"] or (0, np.inf)
    for _ in range(_MOST_SIGNALS):
        factors = rng.standard_normal((case["samples"], A.shape[1]))
        sizes = np.abs(A @ datasets.second_moment(factors) @ A.T)[between]
        if not case["links"] or least <= np.count_nonzero(sizes > case["mu1"]) <= most:
            return factors @ A.T
    raise InputError(
        f"None of {_MOST_SIGNALS} signals has {least} to {most} links between blocks. Widen "
        "`links`, or leave it out."
    )


def solve(case: Settings, method: Method, data: Data) -> Outcome:
    mu0, mu1 = _penalties(case, data)
    problem = partial(proxcov.sparse_low_rank, data["S"], mu0, mu1, case["sigma"])
    if method.plugin:
        given = Given(data["X"], case["sigma"], True, data["seed"], data["draw"])
        if case["mu1"] is None:
            loss, search = partial(_error, case["sigma"]), partial(_search, _guess(case, data))
            mu1 = given.cross_validated(method, FOLDS, loss, search)
        estimate, row = given.solved(method, mu1)
    elif method.name == "auto":
        result, row = solving.solved(problem)
        estimate = result.matrix
    else:
        tolerances, cap = method.options["tolerances"], method.options["max_iter"]
        result, row = solving.solved(
            partial(problem, solver=method.name, paper_tol=min(tolerances), max_iter=cap), cap
        )
        estimate = result.matrix
        for tolerance in tolerances:
            row |= _milestone(result, tolerance)
    row |= {"mu0": mu0, "mu1": mu1} | _scores(estimate, data["truth"], case["support_threshold"])
    arrays = {"estimate": estimate, "truth": data["truth"]} if case["truth"] == FIXED else {}
    return Outcome([row], arrays)


def _penalties(case: Settings, data: Data) -> tuple[float, float]:
    """The case's mu0 and mu1. One that it leaves open is cross-validated, mu1 first."""
    if None not in (case["mu0"], case["mu1"]):
        return case["mu0"], case["mu1"]
    if "penalties" not in data:
        from proxcov.selection.validation import contiguous_folds  # here, since it loads Numba

        error = partial(_held_out_error, contiguous_folds(data["X"], FOLDS), case["sigma"])
        mu0, mu1, guess = case["mu0"], case["mu1"], _guess(case, data)
        if mu1 is None:
            mu1 = _search(guess, partial(error, mu0 or 0.0))
        if mu0 is None:
            mu0 = _search(10 * guess, lambda level: error(level, mu1))
        data["penalties"] = mu0, mu1
    return data["penalties"]


def _guess(case: Settings, data: Data) -> float:
    return float(np.mean(data["X"] ** 2)) / case["samples"] ** 0.5


def _search(guess: float, error: Callable[[float], float]) -> float:
    from proxcov.selection.search import walk_downhill

    return walk_downhill(error, guess, 2, reach=6)


def _held_out_error(
    pairs: list[tuple[Array, Array]], sigma: float, mu0: float, mu1: float
) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        fits = [proxcov.sparse_low_rank(S, mu0, mu1, sigma, tol=1e-3) for S, _ in pairs]
    return sum(_error(sigma, fit.matrix, S) for fit, (_, S) in zip(fits, pairs, strict=True))


def _error(sigma: float, estimate: Array, held_out: Array) -> float:
    return float(np.linalg.norm(estimate + sigma**2 * np.eye(len(held_out)) - held_out) ** 2)


def _milestone(result: Result, tolerance: float) -> Row:
    """Where the paper's rule would have stopped at `tolerance`, and the true gap there."""
    met = [k for k, step in enumerate(result.trace, start=1) if step.criterion <= tolerance]
    iterations = met[0] if met else result.iterations
    step = result.trace[iterations - 1]
    values = {"iterations": iterations, "seconds": step.seconds, "gap": step.residual}
    return {f"{key}@{tolerance:g}": x for key, x in (values | {"met": int(bool(met))}).items()}


def _scores(estimate: Array, truth: Array, threshold: float) -> Row:
    rmse = metrics.relative_error(estimate, truth)
    tpr, fpr = metrics.support_rates(estimate, truth, threshold)
    return {"rmse": rmse, "rmse_squared": rmse**2, "tpr": 100 * tpr, "fpr": 100 * fpr}
