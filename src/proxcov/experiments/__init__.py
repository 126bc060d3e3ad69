"""One module per study: generate data, solve, and score, giving tidy rows.

A study module has `cases(settings)`, `generate(case, seed, draw)` and `solve(case, method, data)`,
and may have `tune(case, method, seed)`. An experiment is a group of studies with a config section.
"""

from importlib import import_module
from types import ModuleType

STUDIES = {
    "covariance": ("covariance",),
    "noise_sweep": ("noise_sweep", "noise_panels"),
    "perspective": ("perspective",),
    "dtrace": ("dtrace",),
    "prox_tables": ("prox_tables",),
    "applications": ("scaled_lasso", "joint_mle", "pseudolikelihood"),
}


def study(name: str) -> ModuleType:
    return import_module(f"proxcov.experiments.{name}")
