"""Benfenati's Section 5.1, for `proxcov sweep`."""

import numpy as np

from proxcov.errors import InputError
from proxcov.experiment import noise
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.sweepable import Key, Request, Sweepable
from proxcov.papers.benfenati.covariance import study


def _defaults(section: Settings) -> Settings:
    case = section["cases"][0]
    return {
        "sigma": section["sigma"],
        "noise": section["noise"],
        "samples": None,
        "n": sum(case["blocks"]),
        "rank": len(case["blocks"]),
        "mu0": case["mu0"],
        "mu1": case["mu1"],
    }


def _case(request: Request) -> Case:
    if request.truth:
        raise InputError(
            "The truth of `covariance` is a low-rank covariance, which no precision matrix has. "
            "Sweep `noise_sweep` or `dtrace` with yours."
        )
    setting = request.section | request.point
    setting |= {"blocks": _blocks(setting), "samples": setting["samples"] or setting["n"]}
    if None in (setting["mu0"], setting["mu1"]) and setting["samples"] < study.FOLDS:
        raise InputError(f"Choosing a penalty takes {study.FOLDS} rows: raise samples, or set it.")
    methods = request.as_methods(lambda name: _method(name, request))
    return study.case_of(setting, study.REDRAWN, methods, request.draws)


def _blocks(setting: Settings) -> list[int]:
    """The sizes of the config's case with this n and rank, or else equal ones."""
    n, rank = setting["n"], setting["rank"]
    if rank > n:
        raise InputError(f"rank = {rank} is more blocks than n = {n} has variables. Lower it.")
    listed = (case["blocks"] for case in setting["cases"])
    equal = [len(block) for block in np.array_split(np.arange(n), rank)]
    return next((sizes for sizes in listed if (sum(sizes), len(sizes)) == (n, rank)), equal)


def _method(name: str, request: Request) -> Method:
    if name != "low-rank":
        return Method(name, study.options_of(request.section, name))
    solver = "dr" if request.paper_algorithms else "auto"
    return Method(solver, study.options_of(request.section, solver), label=name)


SWEEP = Sweepable(
    study="covariance",
    keys={
        "sigma": Key("standard deviation of the noise", "noise level σ", float, 0, 1e3),
        "noise": noise.KEY,
        "samples": Key("number of rows; by default, n", "rows N", int, 2, 1_000_000),
        "n": Key("number of variables", "variables n", int, 2, 10_000),
        "rank": Key("number of blocks, each of rank one", "blocks r", int, 1, 10_000),
        "mu0": Key("weight of the trace; null: by cross-validation", "penalty μ₀", float, 0, 1e6),
        "mu1": Key("weight of the l1 norm; null: by cross-validation", "penalty μ₁", float, 0, 1e6),
    },
    defaults=_defaults,
    methods={
        "low-rank": "the sparse low-rank estimator; its paper's algorithm is Douglas-Rachford",
        "admm": "the same estimator, by ADMM",
        "ipd": "the same estimator, by incremental proximal descent",
    },
    default_methods=("low-rank",),
    scores={"rmse": "rmse", "tpr": "tpr (%)", "fpr": "fpr (%)"},
    case=_case,
    optional_keys=("mu0", "mu1"),
)
