"""The graphical lasso and its noisy form, for `proxcov race`."""

import proxcov
from proxcov.compare.race import course
from proxcov.compare.race.course import Algorithm, Course
from proxcov.compare.race.study import study_of
from proxcov.compare.subject import Request
from proxcov.experiment.cases import Settings
from proxcov.papers.benfenati.noise_sweep import study
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.sweep import SWEEP

_DATA_KEYS = {"p": course.variables()}
_DATA_KEYS |= {key: SWEEP.keys[key] for key in ("samples", "sigma", "graph", "density")}


def _defaults(section: Section, **penalties: int) -> Settings:
    """Each penalty is the one at this place among ICASSP's mu0 and mu1."""
    usual = SWEEP.defaults(section) | {"p": section["n"]}
    printed = section["icassp"]["panel_penalties"][0]
    return {key: usual[key] for key in _DATA_KEYS} | {k: printed[at] for k, at in penalties.items()}


def _data(request: Request[Section]) -> study.Parameters:
    mu1 = request.point.get("alpha", request.point.get("mu1"))
    return SWEEP.data_for(request, n=request.point["p"], mu1=mu1)


def _glasso(case: study.Parameters, seed: int, draw: int) -> Settings:
    data = course.observed(study.generate(case, seed, draw))
    return data | {"alpha": case["mu1"], "penalize_diagonal": case["penalize_diagonal"]}


def _noisy(case: study.Parameters, seed: int, draw: int) -> Settings:
    data = course.observed(study.generate(case, seed, draw))
    return data | {"sigma": case["sigma"], "mu0": case["mu0"], "mu1": case["mu1"]}


GLASSO = Course(
    "glasso",
    "Graphical lasso",
    lambda: proxcov.graphical_lasso,
    ("S", "alpha", "penalize_diagonal"),
    keys=_DATA_KEYS
    | {
        "alpha": course.penalty("l1 penalty", "α"),
        "penalize_diagonal": SWEEP.keys["penalize_diagonal"],
    },
    defaults=lambda section: (
        _defaults(section, alpha=1) | {"penalize_diagonal": section["penalize_diagonal"]}
    ),
    data=_data,
    draw=_glasso,
    algorithms={"admm": Algorithm("Boyd et al.'s ADMM", 0.4, ("rho",)), "auto": course.AUTO},
    default_methods=("admm", "auto"),
    own_data_keys=("alpha", "penalize_diagonal"),
    penalties=("alpha",),
    ceiling=course.largest_link,
    truth_keys=("p", "density"),
)
NOISY = Course(
    "noisy",
    "Noisy graphical lasso",
    lambda: proxcov.noisy_graphical_lasso,
    ("S", "sigma", "mu0", "mu1"),
    keys=_DATA_KEYS
    | {
        "mu0": course.penalty("penalty on the covariance's trace", "μ₀"),
        "mu1": course.penalty("l1 penalty", "μ₁"),
    },
    defaults=lambda section: _defaults(section, mu0=0, mu1=1),
    data=_data,
    draw=_noisy,
    algorithms={
        "mm": Algorithm("majorise-minimise, with Douglas-Rachford inside", 2.0),
        "auto": course.AUTO,
    },
    default_methods=("mm", "auto"),
    is_convex=False,
    own_data_keys=("sigma", "mu0", "mu1"),
    penalties=("sigma", "mu0", "mu1"),
    ceiling=course.largest_link,
    truth_keys=("p", "density"),
)
generate, solve = study_of(GLASSO, NOISY)
