"""The problem of Table 4, for `proxcov race` and for the curves that the paper lacks."""

from dataclasses import replace

import proxcov
from proxcov.compare.race import course
from proxcov.compare.race.course import Algorithm, Course, RaceCase
from proxcov.compare.race.study import study_of
from proxcov.compare.subject import Request
from proxcov.experiment.cases import Case, Settings
from proxcov.papers.benfenati.covariance import study
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.sweep import SWEEP

_OWN_KEYS = ("samples", "sigma", "mu0", "mu1")


def _defaults(section: Section) -> Settings:
    usual = SWEEP.defaults(section)
    return {"p": usual["n"]} | {key: usual[key] for key in _OWN_KEYS}


def _listed_case(section: Section, p: int) -> Settings:
    return next((x for x in section["cases"] if sum(x["blocks"]) == p), {})


def _implied(section: Section, given: Settings) -> Settings:
    case = _listed_case(section, given.get("p", 0))
    return {key: case[key] for key in ("mu0", "mu1") if case}


def _data(request: Request[Section]) -> study.Parameters:
    """Each draw has a signal of its own. At a case of the config, it is of that case's kind."""
    section, p = request.section, request.point["p"]
    case = _listed_case(section, p)
    rank = len(case["blocks"]) if case else min(p, len(section["cases"][0]["blocks"]))
    parameters = SWEEP.data_for(request, n=p, rank=rank)
    usual = section | case | {"samples": p}
    if case and all(request.point[key] in (usual[key], None) for key in _OWN_KEYS):
        return study.parameters_of(section | parameters | case, study.OTHER_SIGNALS)
    return parameters


def _draw(case: study.Parameters, seed: int, draw: int) -> Settings:
    data = course.observed(study.generate(case, seed, draw))
    return data | {"mu0": case["mu0"], "mu1": case["mu1"], "sigma": case["sigma"]}


LOW_RANK = Course(
    "low_rank",
    "Sparse low-rank covariance",
    lambda: proxcov.sparse_low_rank,
    ("S", "mu0", "mu1", "sigma"),
    keys={
        "p": course.variables(),
        "samples": replace(SWEEP.keys["samples"], meaning="number of rows; by default, p"),
        "sigma": SWEEP.keys["sigma"],
        "mu0": course.penalty("weight of the trace", "μ₀"),
        "mu1": course.penalty("weight of the l1 norm", "μ₁"),
    },
    defaults=_defaults,
    data=_data,
    draw=_draw,
    algorithms={
        "dr": Algorithm("Douglas-Rachford", 1.5, ("gamma", "relaxation")),
        "admm": Algorithm("Zhou et al.'s ADMM", 1.5, ("rho",)),
        "ipd": Algorithm("incremental proximal descent", 6.0, ("step",)),
        "ipd-projected": Algorithm("the same, with the cone as a step of its own", 9.0, ("step",)),
        "auto": course.AUTO,
    },
    default_methods=("dr", "admm", "ipd", "auto"),
    implied=_implied,
    certifies_square=True,
    own_data_keys=("sigma", "mu0", "mu1"),
    penalties=("mu0", "mu1"),
    ceiling=course.largest_link,
)
generate, solve = study_of(LOW_RANK)


def cases(section: Section) -> list[Case[RaceCase]]:
    given = {"p": sum(section["cases"][0]["blocks"])}
    if not section["convergence"] or given["p"] < 2:
        return []
    return [LOW_RANK.as_in_paper(section, given, section["methods"], section["max_iter"])]
