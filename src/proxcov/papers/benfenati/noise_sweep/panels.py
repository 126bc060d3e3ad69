"""ICASSP's Fig. 1 and its slides: MM at one noise level, with the printed penalties."""

import numpy as np

from proxcov.experiment import noise
from proxcov.experiment.cases import Case, Data, Method, Outcome, Settings
from proxcov.papers.benfenati.noise_sweep import data, models, study


def cases(section: Settings) -> list[Case]:
    icassp, n = section["icassp"], section["n"]
    methods = [models.as_in_paper(section, name)._replace(tuned_as="") for name in ("mm", "auto")]
    options = {key: section[key] for key in ("n", "density", "penalize_diagonal")}
    return [
        Case(
            {"samples": rows, "sigma": float(icassp["panel_sigma"]), "mu0": mu0, "mu1": mu1},
            options | {"support_threshold": section["support_threshold"]} | noise.option(section),
            methods,
            section["draws"],
            study.seconds_of(methods, n),
            n,
        )
        for rows in icassp["samples"]
        for mu0, mu1 in icassp["panel_penalties"]
    ]


def generate(case: Settings, seed: int, draw: int) -> Data:
    # The printed numbers come from one random truth, so each of our draws has a new truth too. Any
    # truth will do, since the ICASSP paper gives no condition number.
    return data.observe(case | {"rcond": None}, seed, draw, 0)


def solve(case: Settings, method: Method, draw: Data) -> Outcome:
    precision, row = models.problem_of(case, draw["S"], case["mu0"], case["mu1"]).estimate(method)
    arrays = {"truth": draw["covariance"], "S": draw["S"], "estimate": np.linalg.inv(precision)}
    return Outcome(
        [row | data.scores(precision, draw, case["support_threshold"])],
        arrays if method.name == "mm" else {},
    )
