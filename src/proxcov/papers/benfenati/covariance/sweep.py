"""Benfenati's Section 5.1, for `proxcov sweep`."""

from dataclasses import replace

import numpy as np

from proxcov.compare import keys
from proxcov.compare.methods import FOLDS
from proxcov.compare.subject import Key, Request, Sweepable
from proxcov.compare.tuning import PAPER, TUNINGS, FromRows
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.papers.benfenati.covariance import study
from proxcov.papers.benfenati.covariance.settings import Section

_BLOCKS = "blocks"
# Others count a parameter for each edge, but a block of rank one has far fewer.
_TUNINGS = (
    PAPER,
    *(k for k, x in TUNINGS.items() if not (isinstance(x, FromRows) and x.counts_edges)),
)


def _defaults(section: Section) -> Settings:
    case = section["cases"][0]
    return {
        "sigma": section["sigma"],
        "noise": section["noise"],
        "samples": None,
        "n": sum(case["blocks"]),
        "rank": len(case["blocks"]),
        "graph": _BLOCKS,
        "redraw_truth": True,
        "mu0": case["mu0"],
        "mu1": case["mu1"],
        "tuning": PAPER,
        "tune_for": None,
    }


def _implied(section: Section, given: Settings) -> Settings:
    """The penalties are open under a tuning, and else those that go with the config's blocks."""
    point = _defaults(section) | given
    if point["tuning"] != PAPER:
        return {"mu0": None, "mu1": None}
    case = _listed_case(section | point) if point["graph"] == _BLOCKS else None
    return {"mu0": case["mu0"], "mu1": case["mu1"]} if case else {}


def _listed_case(setting: Settings) -> Settings | None:
    """The config's case with this n and rank."""
    shape = setting["n"], setting["rank"]
    return next(
        (x for x in setting["cases"] if (sum(x["blocks"]), len(x["blocks"])) == shape), None
    )


def _data(request: Request[Section]) -> study.Parameters:
    n, choices = keys.size_of(request, "n"), keys.choices(request, _BLOCKS)
    setting = request.section | request.point | {"fixed_signal": False, "n": n}
    blocks = [] if request.source else _blocks(setting)
    setting |= {"blocks": blocks, "samples": setting["samples"] or n}
    if None in (setting["mu0"], setting["mu1"]):
        _require_tunable(setting)
    is_redrawn = setting["redraw_truth"] and not request.has_truth
    parameters = study.parameters_of(setting, study.REDRAWN if is_redrawn else study.FIXED)
    parameters.update(choices)
    return parameters


def _case(request: Request[Section]) -> Case[study.Parameters]:
    parameters, methods = _data(request), request.as_methods(lambda name: _method(name, request))
    case = study.case_of(parameters, methods, request.draws, request.section["max_iter"])
    trial = 30 * study.step_seconds(parameters["n"])
    return keys.with_costs(case, request, {x.name: trial for x in methods})


def _require_tunable(setting: Settings) -> None:
    if not isinstance(tuning := TUNINGS.get(setting["tuning"], study.CROSS_VALIDATION), FromRows):
        return
    keys.require_rows_for(study.FOLDS if setting["tuning"] == PAPER else FOLDS, setting["samples"])
    if tuning.uses_likelihood and setting["sigma"] == 0:
        raise InputError(
            f"tuning={setting['tuning']} uses a likelihood, which a singular covariance has only "
            "with noise. Give sigma above 0, or use tuning=paper with mu1=null."
        )


def _blocks(setting: Settings) -> list[int]:
    """The sizes of the config's case with this n and rank, or else equal ones."""
    n, rank = setting["n"], setting["rank"]
    if rank > n:
        raise InputError(f"rank = {rank} is more blocks than n = {n} has variables. Lower it.")
    case = _listed_case(setting)
    return case["blocks"] if case else [len(block) for block in np.array_split(np.arange(n), rank)]


def _method(name: str, request: Request[Section]) -> Method:
    if name != "low-rank":
        return Method(name, study.options_of(request.section, name), tuned_as="auto")
    solver = "dr" if request.paper_algorithms else "auto"
    return Method(solver, study.options_of(request.section, solver), label=name, tuned_as="auto")


SWEEP = Sweepable(
    study="covariance",
    keys={
        "sigma": Key("standard deviation of the noise", "noise level σ", float, 0, 1e3),
        "noise": keys.NOISE,
        "samples": Key("number of rows; by default, n", "rows N", int, 2, 1_000_000),
        "n": Key("number of variables", "variables n", int, 2, 10_000),
        "rank": Key("number of blocks, each of rank one", "blocks r", int, 1, 10_000),
        "graph": replace(keys.GRAPH, axis="truth", choices=(_BLOCKS,)),
        "redraw_truth": keys.REDRAW_TRUTH,
        "mu0": Key("weight of the trace; null: by the tuning", "penalty μ₀", float, 0, 1e6),
        "mu1": Key("weight of the l1 norm; null: by the tuning", "penalty μ₁", float, 0, 1e6),
        "tuning": replace(keys.TUNING, choices=_TUNINGS),
        "tune_for": keys.tune_for("covariance", "rmse", "tpr", "fpr"),
    },
    defaults=_defaults,
    methods={
        "low-rank": "the sparse low-rank estimator; its paper's algorithm is Douglas-Rachford",
        "admm": "the same estimator, by ADMM",
        "ipd": "the same estimator, by incremental proximal descent",
    },
    default_methods=("low-rank",),
    scores={"rmse": "RMSE", "tpr": "TPR (%)", "fpr": "FPR (%)"},
    definitions={
        "rmse": "‖estimate − truth‖ / ‖truth‖, in the Frobenius norm",
        "tpr": "the per cent of the truth's nonzeros that are found, with the diagonal",
        "fpr": "the per cent of the truth's zeros that are estimated as nonzero",
    },
    data=_data,
    case=_case,
    papers_tuning=study.CROSS_VALIDATION,
    size_key="n",
    why_no_data="a singular covariance gives held-out rows no likelihood",
    optional_keys=("mu0", "mu1"),
    truth_keys=("n", "rank"),
    implied=_implied,
    kind="covariance",
    with_diagonal=("tpr",),
)
