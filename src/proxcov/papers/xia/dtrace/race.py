"""The D-trace problem, for `proxcov race` and for the convergence curves that the paper lacks."""

from dataclasses import replace
from math import log, sqrt
from typing import Any

import proxcov
from proxcov.compare.race import course
from proxcov.compare.race.course import Algorithm, Course, RaceCase
from proxcov.compare.race.study import study_of
from proxcov.compare.subject import Key, Request
from proxcov.experiment.cases import Case, Settings
from proxcov.papers.xia.dtrace import study
from proxcov.papers.xia.dtrace.settings import Section
from proxcov.papers.xia.dtrace.sweep import SWEEP

_DATA_KEYS = {
    key: SWEEP.keys[key] for key in ("p", "samples", "sigma", "graph", "model", "density")
}
_EPS = 1e-8
_APG_OPTIONS = ("L0", "growth")
_MOST_ITERATIONS = 300  # in the reproduction's figure


def _defaults(section: Section) -> Settings:
    usual = SWEEP.defaults(section)
    return {key: usual[key] for key in _DATA_KEYS} | {"alpha": _rate(usual), "eps": _EPS}


def _rate(point: Settings) -> float:
    """The paper gives no penalty. At its sizes, cross-validation chooses about this one."""
    return float(f"{sqrt(log(point['p']) / point['samples']):.3g}")


def _implied(section: Section, given: Settings) -> Settings:
    return SWEEP.implied(section, given) | {"alpha": _rate(_defaults(section) | given)}


def _data(request: Request[Section]) -> Settings:
    given = {
        key: x for key, x in request.point.items() if key != "model" or not request.point["graph"]
    }
    case = SWEEP.data_for(replace(request, point=given), penalty=given["alpha"])
    return {**case, "eps": given["eps"]}


def _draw(case: Any, seed: int, draw: int) -> Settings:
    data = course.observed(study.generate(case, seed, draw))
    return data | {"alpha": case["penalty"], "eps": case["eps"]}


DTRACE = Course(
    "dtrace",
    "D-trace",
    lambda: proxcov.dtrace,
    ("S", "alpha", "eps"),
    keys=_DATA_KEYS
    | {
        "alpha": course.penalty("l1 penalty; by default sqrt(log p / samples), here", "α"),
        "eps": Key("the least eigenvalue that an estimate may have", "least eigenvalue ε", float),
    },
    defaults=_defaults,
    data=_data,
    draw=_draw,
    algorithms={
        "apg": Algorithm(
            "Xia's APG, without an eigendecomposition inside the cone", 2.0, _APG_OPTIONS
        ),
        "apg-printed": Algorithm("the same, with one in every step", 5.0, _APG_OPTIONS),
        "admm": Algorithm("Zhang and Zou's ADMM", 3.0, ("rho",)),
        "auto": course.AUTO,
    },
    default_methods=("apg", "apg-printed", "admm", "auto"),
    implied=_implied,
    truth_keys=("p", "density"),
    own_data_keys=("alpha", "eps"),
    penalties=("alpha",),
    ceiling=lambda S: course.largest_link(S / S.diagonal() + (S / S.diagonal()).T) / 2,
    graph_keys=("model",),
)
generate, solve = study_of(DTRACE)


def cases(section: Section) -> list[Case[RaceCase]]:
    methods = [name for name in section["methods"] if name in DTRACE.algorithms]
    if not (section["convergence"] and methods):
        return []
    given = {} if section["penalty"] is None else {"alpha": section["penalty"]}
    return [DTRACE.as_in_paper(section, given, methods, _MOST_ITERATIONS)]
