"""Benfenati's Fig. 2 and the ICASSP sweep: MM, DR and GLASSO over noise levels."""

from collections.abc import Sequence
from itertools import product

from proxcov.errors import UnboundedProblem
from proxcov.experiment import noise
from proxcov.experiment.cases import Case, Data, Method, Outcome, Row, Settings, plugins_of
from proxcov.papers.benfenati.noise_sweep import data, models
from proxcov.papers.benfenati.noise_sweep.tuning import tune
from proxcov.result import Array

__all__ = ["cases", "generate", "solve", "tune"]

# Seconds for one draw at n = 100. Other methods take about as long as the fast graphical lasso.
_SECONDS = {"mm": 1.0, "dr": 0.19, "corrected-dr": 0.2, "glasso": 0.13, "corrected": 0.13}
_SECONDS |= dict.fromkeys(("auto", "fast dr", "fast corrected-dr"), 0.05)
_TUNING_SECONDS = dict.fromkeys(("mm", "dr", "corrected-dr"), 0.7)
_RAISES = [1.1**k for k in range(100)]
_PLUGIN_TRIES = 8  # for a plug-in's other errors, which a larger penalty may not mend


def cases(section: Settings) -> list[Case]:
    icassp = section["icassp"]
    levels = [(section["samples"], sigma) for sigma in section["sigmas"]]
    levels += product(icassp["samples"], icassp["sigmas"])
    methods = [models.as_in_paper(section, name) for name in section["methods"]]
    methods += plugins_of(section)
    return [
        case_at(section, point_of(section, samples=rows, sigma=sigma), methods, section["draws"])
        for rows, sigma in sorted(set(levels))
    ]


def point_of(section: Settings, **changes: object) -> Settings:
    """The scalar settings of one case. A penalty of None is tuned."""
    own = {key: section[key] for key in ("samples", "n", "density", "penalize_diagonal", "noise")}
    middle = section["icassp"]["panel_sigma"]
    return {"sigma": middle} | own | {"sigma_ratio": 1.0, "mu0": None, "mu1": None} | changes


def case_at(section: Settings, point: Settings, methods: Sequence[Method], draws: int) -> Case:
    """The case at one point. A reproduction and a sweep both use this, and so share their cells."""
    options = {key: section[key] for key in ("rcond", "support_threshold", "tuning_draws")} | point
    del options["noise"]
    options |= noise.option(point)
    for key in ("sigma", "density", "sigma_ratio", "mu0", "mu1"):
        options[key] = None if options[key] is None else float(options[key])
    labels, n = {key: options.pop(key) for key in ("samples", "sigma")}, options["n"]
    size = section["tuning_draws"] * effort(n)
    tuning = {name: _TUNING_SECONDS.get(name, 0.04) * size for name in models.MODELS}
    return Case(labels, options, list(methods), draws, seconds_of(methods, n), n, tuning)


def effort(n: int) -> float:
    """The time of a solve, relative to that at n = 100."""
    return 0.12 + 0.88 * (n / 100) ** 2.4


def seconds_of(methods: Sequence[Method], n: int) -> dict[str, float]:
    return {x.name: _SECONDS.get(x.name, 0.01) * effort(n) for x in methods}


def generate(case: Settings, seed: int, draw: int) -> Data:
    return data.observe(case, seed, "fixed", draw)


def solve(case: Settings, method: Method, draw: Data) -> Outcome:
    """Solve with the tuned penalties.

    The tuned mu1 can give no estimate on another draw, as where S - sigma^2 I is too indefinite.
    It is then raised in steps of 10 % until one exists.
    """

    def estimate(mu0: float, mu1: float) -> tuple[Array, Row]:
        if method.plugin:
            return models.given_to_plugins(case, draw["seed"], draw["draw"]).solved(method, mu1)
        return models.problem_of(case, draw["S"], mu0, mu1).estimate(method)

    for tries, factor in enumerate(_RAISES, start=1):
        tuned = draw["tuned"] | {"mu1": factor * draw["tuned"]["mu1"]}
        try:
            precision, row = estimate(tuned["mu0"], tuned["mu1"])
            break
        except Exception as error:
            most = _PLUGIN_TRIES if method.plugin else 1
            most = len(_RAISES) if isinstance(error, UnboundedProblem) else most
            if case.get("mu1") is not None or tries >= most:
                raise
    row |= tuned | data.scores(precision, draw, case["support_threshold"])
    note = {"note": "The tuned mu1 gave no estimate, and was raised."} if factor > 1 else {}
    return Outcome([row | note])
