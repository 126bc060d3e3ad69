"""Benfenati's Fig. 2 and the ICASSP sweep: MM, DR and GLASSO over noise levels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from math import isclose

import numpy as np

from proxcov import datasets, metrics
from proxcov.compare.comparison import Comparison, Data, Draw
from proxcov.compare.data import FIXED, Choices, DrawName, Simulation, noise_choice
from proxcov.compare.methods import Setup, estimator_of
from proxcov.compare.searches import Open
from proxcov.compare.tuning import ORACLE
from proxcov.experiment.cases import Case, Method, Outcome, Row, Settings, plugins_of, random_stream
from proxcov.papers.benfenati.noise_sweep import models
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.result import Array

# Seconds for one draw at n = 100. Other methods take about as long as the fast graphical lasso.
_SECONDS = {"mm": 1.0, "dr": 0.19, "corrected-dr": 0.2, "glasso": 0.13, "corrected": 0.13}
_SECONDS |= dict.fromkeys(("auto", "fast dr", "fast corrected-dr"), 0.05)
_TUNING_SECONDS = dict.fromkeys(("mm", "dr", "corrected-dr"), 0.7)
_CANDIDATES = 20  # at the paper's size, over half of all draws have its rcond


class Shared(Choices):
    """What the cases of all this experiment's studies have."""

    samples: int
    sigma: float
    n: int
    density: float | None
    mu0: float | None  # a penalty of None is tuned
    mu1: float | None
    penalize_diagonal: bool
    support_threshold: float


class Parameters(Shared):
    rcond: float | None
    sigma_ratio: float
    tuning_draws: int


def cases(section: Section) -> list[Case[Parameters]]:
    icassp = section["icassp"]
    levels = [(section["samples"], sigma) for sigma in section["sigmas"]]
    levels += product(icassp["samples"], icassp["sigmas"])
    methods = [models.as_in_paper(section, name) for name in section["methods"]]
    methods += plugins_of(section)
    return [
        case_of(parameters_of(section, samples=rows, sigma=sigma), methods, section["draws"])
        for rows, sigma in sorted(set(levels))
    ]


def point_of(section: Section, **changes: object) -> Settings:
    """The scalar settings of one case. A penalty of None is tuned."""
    own = {key: section[key] for key in ("samples", "n", "density", "penalize_diagonal", "noise")}
    middle = section["icassp"]["panel_sigma"]
    return {"sigma": middle} | own | {"sigma_ratio": 1.0, "mu0": None, "mu1": None} | changes


def parameters_of(section: Section, **changes: object) -> Parameters:
    """A reproduction and a sweep both use this, and so share their cells."""
    point = point_of(section, **changes)

    def number(key: str) -> float | None:
        return None if point[key] is None else float(point[key])

    return {
        "samples": point["samples"],
        "sigma": float(point["sigma"]),
        "n": point["n"],
        "density": number("density"),
        "mu0": number("mu0"),
        "mu1": number("mu1"),
        "penalize_diagonal": point["penalize_diagonal"],
        "support_threshold": section["support_threshold"],
        "rcond": section["rcond"],
        "sigma_ratio": float(point["sigma_ratio"]),
        "tuning_draws": section["tuning_draws"],
        **noise_choice(point["noise"]),
    }


def case_of(parameters: Parameters, methods: Sequence[Method], draws: int) -> Case[Parameters]:
    n = parameters["n"]
    case = Case.of(parameters, ("samples", "sigma"), methods, draws, seconds_of(methods, n), n)
    size = parameters["tuning_draws"] * effort(n)
    return replace(
        case, tuning_seconds={x: _TUNING_SECONDS.get(x, 0.04) * size for x in models.MODELS}
    )


def effort(n: int) -> float:
    """The time of a solve, relative to that at n = 100."""
    return 0.12 + 0.88 * (n / 100) ** 2.4


def seconds_of(methods: Sequence[Method], n: int) -> dict[str, float]:
    return {x.name: _SECONDS.get(x.name, 0.01) * effort(n) for x in methods}


def generate(case: Parameters, seed: int, draw: int) -> Data:
    return comparison(case).generate(seed, draw)


def tune(case: Parameters, method: Method, seed: int) -> Row:
    return comparison(case).tune(estimator_of(method, models.built_in), seed)


def solve(case: Parameters, method: Method, stored: Data) -> Outcome:
    return comparison(case).solve(estimator_of(method, models.built_in), stored)[0]


def simulation(case: Parameters) -> Simulation:
    """A draw has the same random numbers at every noise level, so levels compare in pairs."""
    n, samples, density = case["n"], case["samples"], case["density"]
    truth = partial(covsel, n, density or 0.0, case["rcond"])
    return Simulation(case, n, samples, case["sigma"], ("noisy rows", n, samples, FIXED), truth)


def comparison(case: Parameters) -> Comparison:
    told = case["sigma"] * case["sigma_ratio"]
    return Comparison(
        case,
        simulation(case),
        Setup("precision", told, case["penalize_diagonal"], case["support_threshold"]),
        case["samples"],
        case["sigma"],
        Open(case["mu0"], case["mu1"]),
        ORACLE,
        _scores,
        rmse_from,
        case["tuning_draws"],
        gains=("tpr",),
    )


@lru_cache(maxsize=1)
def covsel(n: int, density: float, wanted: float | None, seed: int, truth: DrawName) -> Array:
    """The first draw with the wanted rcond and the full number of links.

    If none of the candidates has both, the first of them is used.
    """
    rng = random_stream(seed, "covsel", n, density, truth)
    first = candidate = datasets.covsel_precision(rng, n, density)
    for _ in range(_CANDIDATES if wanted else 0):
        has_every_link = nonzeros(candidate) == 2 * round(density * n * n)
        if has_every_link and isclose(rcond(candidate), wanted or 0, rel_tol=1e-3):
            return candidate
        candidate = datasets.covsel_precision(rng, n, density)
    return first


def rcond(matrix: Array) -> float:
    """The reciprocal condition number in the 1-norm, which MATLAB's `rcond` estimates."""
    return float(1 / np.linalg.cond(matrix, 1))


def nonzeros(matrix: Array) -> int:
    """The number of nonzero entries off the diagonal."""
    return 2 * int(np.count_nonzero(np.triu(matrix, 1)))


def rmse_from(truth: Array) -> Callable[[Array], float]:
    """The function that gives the rmse of a precision matrix's inverse."""
    covariance = np.linalg.inv(truth)
    return lambda precision: metrics.relative_error(np.linalg.inv(precision), covariance)


def _scores(precision: Array, draw: Draw) -> Row:
    truth = draw.truth
    tpr, fpr = metrics.support_rates(precision, truth, draw.threshold)
    return {
        "rmse": rmse_from(truth)(precision),
        "rmse_sample": metrics.relative_error(draw.sample.S, np.linalg.inv(truth)),
        "tpr": tpr,
        "fpr": fpr,
        "truth_nonzeros": nonzeros(truth),
        "truth_condition": np.linalg.cond(truth),
        "truth_rcond": rcond(truth),
    }
