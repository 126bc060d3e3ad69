"""ICASSP's Fig. 1 and its slides: MM at one noise level, with the printed penalties."""

from dataclasses import replace

import numpy as np

from proxcov.compare.comparison import Comparison, Data
from proxcov.compare.data import Drawn, DrawName, noise_choice
from proxcov.experiment.cases import Case, Method, Outcome, random_stream
from proxcov.papers.benfenati.noise_sweep import models, study
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.study import Shared

_LABELS = ("samples", "sigma", "mu0", "mu1")


def cases(section: Section) -> list[Case[Shared]]:
    icassp, n = section["icassp"], section["n"]
    methods = [models.as_in_paper(section, name)._replace(tuned_as="") for name in ("mm", "auto")]
    settings: list[Shared] = [
        {
            "samples": rows,
            "sigma": float(icassp["panel_sigma"]),
            "mu0": mu0,
            "mu1": mu1,
            "n": n,
            "density": section["density"],
            "penalize_diagonal": section["penalize_diagonal"],
            "support_threshold": section["support_threshold"],
            **noise_choice(section["noise"]),
        }
        for rows in icassp["samples"]
        for mu0, mu1 in icassp["panel_penalties"]
    ]
    seconds = study.seconds_of(methods, n)
    return [Case.of(x, _LABELS, methods, section["draws"], seconds, n) for x in settings]


def generate(case: Shared, seed: int, draw: int) -> Data:
    return _comparison(case).generate(seed, draw)


def solve(case: Shared, method: Method, stored: Data) -> Outcome:
    outcome, fit = _comparison(case).solve(models.built_in(method), stored)
    if method.name == "mm":
        truth, estimate = np.linalg.inv(stored["truth"]), np.linalg.inv(fit.estimate)
        outcome.arrays = {"truth": truth, "S": stored["S"], "estimate": estimate}
        F = np.array([step.objective for step in fit.result.trace] if fit.result else [])
        outcome.rows[0]["objective_rise"] = max(np.diff(F) / np.abs(F[1:]), default=None)
    return outcome


def _comparison(case: Shared) -> Comparison:
    whole: study.Parameters = {**case, "rcond": None, "sigma_ratio": 1.0, "tuning_draws": 0}

    # The printed numbers come from one random truth, so each of our draws has a new truth too. Any
    # truth will do, since the ICASSP paper gives no condition number.
    def source(seed: int, draw: DrawName) -> Drawn:
        truth = study.covsel(case["n"], case["density"] or 0, None, seed, draw)
        rng = random_stream(seed, "noisy rows", case["n"], case["samples"], draw, 0)
        return Drawn(truth, study.simulation(whole).rows(truth, rng))

    return replace(study.comparison(whole), source=source)
