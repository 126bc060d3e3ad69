"""The three problems of Won's Table 2, for `proxcov race`. The first draw has his seed."""

import numpy as np

import proxcov
from proxcov.compare.race import course
from proxcov.compare.race.course import PDHG_OPTIONS, Algorithm, Course
from proxcov.compare.race.study import study_of
from proxcov.compare.subject import Key, Request
from proxcov.experiment.cases import Settings
from proxcov.papers.won.applications import joint_mle, recipes
from proxcov.papers.won.applications.settings import Section

_SAMPLES = Key("number of rows", "rows N", int, 2, 10_000)
_ALPHA = course.penalty("l1 penalty", "α")


def _point(request: Request[Section]) -> Settings:
    return request.point


def _regression(case: Settings, seed: int, draw: int) -> Settings:
    X, y = recipes.regression(
        case["samples"], case["p"], recipes.seed_of(seed, draw), case["sigma"]
    )
    return {"X": X, "rows": X, "y": y, "alpha": case["alpha"]}


def _joint_defaults(section: Section, p: int = 50) -> Settings:
    return {
        "p": p,
        "samples": 30,
        "ridge": section["joint_mle"]["ridge_factor"] / p**2,
        "as_printed": True,
    }


def _joint_data(request: Request[Section]) -> Settings:
    return request.point | {
        key: request.section["joint_mle"][key] for key in ("data", "correlation")
    }


def _bounded_rows(case: Settings, seed: int, draw: int) -> Settings:
    X, _ = joint_mle.rows(case["samples"], case["p"], case["correlation"], case["data"], seed, draw)
    contrasts = np.eye(joint_mle.BOUNDS, case["p"])
    return {
        "X": X,
        "rows": X,
        "contrasts": contrasts,
        "ridge": case["ridge"],
        "as_printed": case["as_printed"],
    }


def _graphical_rows(case: Settings, seed: int, draw: int) -> Settings:
    Y, _ = recipes.graphical_model(case["samples"], case["p"], recipes.seed_of(seed, draw))
    return {"Y": Y, "rows": Y, "alpha": case["alpha"]}


SCALED_LASSO = Course(
    "scaled_lasso",
    "Heteroskedastic scaled lasso",
    lambda: proxcov.scaled_lasso,
    ("X", "y", "alpha"),
    keys={
        "p": course.variables(recipes.COEFFICIENTS),
        "samples": _SAMPLES,
        "sigma": Key("a factor on Won's noise", "noise factor σ", float, 0, 1e6),
        "alpha": _ALPHA,
    },
    defaults=lambda section: {"p": 20, "samples": 50, "sigma": 1.0, "alpha": recipes.LASSO_PENALTY},
    data=_point,
    draw=_regression,
    algorithms={
        "pdhg": Algorithm("PDHG with Won's start and steps", 6.0, PDHG_OPTIONS, "pdhg-won"),
        "pdhg-scaled": Algorithm("PDHG with steps that follow the data", 3.0, PDHG_OPTIONS, "pdhg"),
        **course.CONIC,
        "auto": Algorithm(course.AUTO.meaning, 0.01),
    },
    default_methods=("pdhg", "conic", "auto"),
    why_no_data="it needs a response beside the rows",
    work_key="samples",
    conic_limits=lambda section: section["scaled_lasso"]["conic_limits"],
)
JOINT_MLE = Course(
    "joint_mle",
    "Gaussian joint maximum likelihood",
    lambda: proxcov.gaussian_joint_mle,
    ("X", "contrasts", "ridge", "as_printed"),
    keys={
        "p": course.variables(joint_mle.BOUNDS),
        "samples": _SAMPLES,
        "ridge": Key("ridge penalty; by default 10 / p^2, here", "ridge", float, 0, 1e6),
        "as_printed": Key(
            "the paper's phi, in place of the likelihood's 2 phi", "as printed", bool
        ),
    },
    defaults=_joint_defaults,
    data=_joint_data,
    draw=_bounded_rows,
    algorithms={"pdhg": Algorithm("PDHG as in Won's code", 8.0, PDHG_OPTIONS), "auto": course.AUTO},
    default_methods=("pdhg", "auto"),
    implied=lambda section, given: _joint_defaults(section, given.get("p", 50)),
    own_data_keys=("ridge", "as_printed"),
    penalties=("ridge",),
    from_rows=lambda X: {"X": X, "contrasts": np.eye(X.shape[1])[: joint_mle.BOUNDS]},
)
PSEUDOLIKELIHOOD = Course(
    "pseudolikelihood",
    "Graphical model by the pseudolikelihood",
    lambda: proxcov.pseudolikelihood,
    ("Y", "alpha"),
    keys={"p": course.variables(), "samples": _SAMPLES, "alpha": _ALPHA},
    defaults=lambda section: {"p": 10, "samples": 10, "alpha": recipes.GRAPHICAL_PENALTY},
    data=_point,
    draw=_graphical_rows,
    algorithms={
        "pdhg": Algorithm("PDHG, with steps that suit Won's data", 1.0, PDHG_OPTIONS, "pdhg-long"),
        "symmetric-lasso": Algorithm("cyclic coordinate descent", 0.02),
        "auto": Algorithm(course.AUTO.meaning, 0.02),
    },
    default_methods=("pdhg", "symmetric-lasso", "auto"),
    own_data_keys=("alpha",),
    penalties=("alpha",),
    ceiling=lambda S: 2 * course.largest_link(S),
    from_rows=lambda Y: {"Y": Y},
)
generate, solve = study_of(SCALED_LASSO, JOINT_MLE, PSEUDOLIKELIHOOD)
