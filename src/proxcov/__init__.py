"""Certified solvers for covariance and precision estimation.

Names load on first use, so that a job pays only for what it calls.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from proxcov._moved import Finder

if TYPE_CHECKING:
    from proxcov import datasets as datasets
    from proxcov import metrics as metrics
    from proxcov import prox as prox
    from proxcov.errors import ConvergenceWarning as ConvergenceWarning
    from proxcov.errors import InputError as InputError
    from proxcov.errors import UnboundedProblem as UnboundedProblem
    from proxcov.estimators import DTrace as DTrace
    from proxcov.estimators import GraphicalLasso as GraphicalLasso
    from proxcov.estimators import NoisyGraphicalLasso as NoisyGraphicalLasso
    from proxcov.estimators import SparseLowRankCovariance as SparseLowRankCovariance
    from proxcov.problems.dtrace import dtrace as dtrace
    from proxcov.problems.glasso import graphical_lasso as graphical_lasso
    from proxcov.problems.joint_mle import gaussian_joint_mle as gaussian_joint_mle
    from proxcov.problems.low_rank import sparse_low_rank as sparse_low_rank
    from proxcov.problems.noisy import minimize_noisy_likelihood as minimize_noisy_likelihood
    from proxcov.problems.noisy import noisy_graphical_lasso as noisy_graphical_lasso
    from proxcov.problems.paths import solve_path as solve_path
    from proxcov.problems.perspective import prox_perspective as prox_perspective
    from proxcov.problems.pseudolikelihood import pseudolikelihood as pseudolikelihood
    from proxcov.problems.scaled_lasso import scaled_lasso as scaled_lasso
    from proxcov.problems.spectral import minimize_spectral as minimize_spectral
    from proxcov.report.loaded import load_run as load_run
    from proxcov.result import Result as Result

__version__ = "0.2.0"

_HOMES = {
    "ConvergenceWarning": "errors",
    "InputError": "errors",
    "UnboundedProblem": "errors",
    "Result": "result",
    "DTrace": "estimators",
    "GraphicalLasso": "estimators",
    "NoisyGraphicalLasso": "estimators",
    "SparseLowRankCovariance": "estimators",
    "load_run": "report.loaded",
    "solve_path": "problems.paths",
    "dtrace": "problems.dtrace",
    "graphical_lasso": "problems.glasso",
    "gaussian_joint_mle": "problems.joint_mle",
    "sparse_low_rank": "problems.low_rank",
    "minimize_noisy_likelihood": "problems.noisy",
    "noisy_graphical_lasso": "problems.noisy",
    "prox_perspective": "problems.perspective",
    "pseudolikelihood": "problems.pseudolikelihood",
    "scaled_lasso": "problems.scaled_lasso",
    "minimize_spectral": "problems.spectral",
}
_MODULES = ("datasets", "metrics", "prox")
__all__ = [*_HOMES, *_MODULES]

sys.meta_path.append(Finder())


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"proxcov.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'proxcov' has no attribute {name!r}")
    return getattr(import_module(f"proxcov.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
