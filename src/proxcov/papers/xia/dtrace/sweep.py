"""Xia's experiment, for `proxcov sweep`."""

import numpy as np

from proxcov.errors import InputError
from proxcov.experiment import noise
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.sweepable import Key, Request, Sweepable
from proxcov.papers.xia.dtrace import settings, study


def _defaults(section: Settings) -> Settings:
    own = {key: section[key] for key in ("sigma", "noise", "samples", "penalty")}
    return own | section["models"][0]


def _case(request: Request) -> Case:
    setting = request.section | request.point
    if request.truth:
        setting |= {"model": 0, "p": len(np.load(request.truth, mmap_mode="r"))}
    elif fault := settings.size_fault(setting):
        raise InputError(f"p: {fault}")
    if setting["penalty"] is None and setting["folds"] > setting["samples"]:
        raise InputError(
            f"samples = {setting['samples']} is too few for {setting['folds']} folds. "
            "Raise it, or set a penalty."
        )
    methods = request.as_methods(lambda name: _method(name, request))
    return study.case_of(setting, methods, request.draws, request.truth)


def _method(name: str, request: Request) -> Method:
    if name == "dtrace":
        return Method("apg" if request.paper_algorithms else "auto", {}, label=name)
    return Method(name, {})


SWEEP = Sweepable(
    study="dtrace",
    keys={
        "sigma": Key(
            "standard deviation of noise added to the rows", "noise level σ", float, 0, 1e3
        ),
        "noise": noise.KEY,
        "samples": Key("number of rows", "rows n", int, 2, 1_000_000),
        "p": Key("number of variables; a square for model 3", "variables p", int, 2, 10_000),
        "model": Key("1: 2 bands; 2: 4 bands; 3: a grid", "model", int, 1, 3),
        "penalty": Key("lambda; by default, by cross-validation", "penalty λ", float, 0, 1e6),
    },
    defaults=_defaults,
    methods={
        "dtrace": "the D-trace estimator; its paper's algorithm is Xia's APG",
        "glasso": "the graphical lasso, always by the fast solver",
        "admm": "the D-trace estimator, by Zhang and Zou's ADMM",
    },
    default_methods=("dtrace", "glasso"),
    scores={
        "operator": "operator norm error",
        "l1_inf": "largest row sum of errors",
        "tp": "TP (%)",
        "tn": "TN (%)",
    },
    case=_case,
    truth_keys=("p", "model"),
)
