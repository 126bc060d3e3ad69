"""MM's model against the plain and the corrected graphical lasso, each by its fast solver."""

from dataclasses import replace
from itertools import product

from proxcov.compare.subject import Request
from proxcov.experiment.cases import Case
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.study import Parameters, generate, solve, tune
from proxcov.papers.benfenati.noise_sweep.sweep import SWEEP

__all__ = ["cases", "generate", "solve", "tune"]

METHODS = ("mm", "glasso", "corrected")
ORACLE, CROSS_VALIDATION = TUNINGS = ("oracle", "cv")


def cases(section: Section) -> list[Case[Parameters]]:
    """The points of a sweep, so that `proxcov sweep` can repeat and extend them."""
    if not section["rival_sigmas"]:  # that has always left out all of our comparisons
        return []
    own = section["graphs"]
    fixed = SWEEP.defaults(section) | {key: own[key] for key in ("n", "samples", "density")}
    found = []
    for graph, sigma, tuning in product(own["names"], own["sigmas"], TUNINGS):
        tags = {"graph": graph, "sigma": sigma, "tuning": tuning}
        point, has_curve = fixed | tags | {"redraw_truth": True}, tuning == ORACLE
        request = Request(section, point, METHODS, own["draws"], has_curve=has_curve)
        case = SWEEP.case(request)
        found.append(replace(case, tags=tags, has_curve=has_curve))
    return found
