"""Where the public names live, and where the modules of earlier releases have gone."""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

HOMES = {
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
_NUMERICS = ("checks", "jit", "lapack", "linalg", "memory", "weights")
# Each old module, and the modules that have its names now.
_MOVES = {name: [f"numerics.{name}"] for name in _NUMERICS} | {
    "paths": ["problems.paths"],
    "runs": ["report.loaded"],
    "papers.common": ["experiment.cases", "experiment.solving"],
    "papers.declaration": ["experiment.declaration"],
    "papers.sweepable": ["experiment.sweepable"],
    "pipeline.settings": ["experiment.config", "run.settings"],
    "report.published": ["experiment.published"],
    "report.run": ["experiment.rows"],
    "report.tables.sheet": ["experiment.sheet"],
    "report.tables.table": ["experiment.table"],
    "report.verdicts": ["experiment.verdicts"],
}
MOVED = {f"proxcov.{old}": [f"proxcov.{x}" for x in new] for old, new in _MOVES.items()}


class Finder(MetaPathFinder, Loader):
    """Keeps old import paths working, for programs and for pickles.

    It goes last in `sys.meta_path`, so Python asks it only for modules that have no file.
    """

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for home in map(import_module, MOVED[module.__name__]):
            vars(module).update({k: x for k, x in vars(home).items() if not k.startswith("_")})
