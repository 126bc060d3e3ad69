"""Where the public names live, and where the modules of earlier releases have gone."""

import re
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

# The module of each name that `proxcov` offers. The stub's imports are the one list of them.
_STUB = Path(__file__).with_name("__init__.pyi").read_text(encoding="utf-8")
HOMES = {name: module for module, name in re.findall(r"(?m)^from (\S+) import (\w+)", _STUB)}

_NUMERICS = ("checks", "jit", "lapack", "linalg", "memory", "weights")
# Each old module, and the modules that have its names now.
_MOVES = {name: [f"numerics.{name}"] for name in _NUMERICS} | {
    "paths": ["problems.paths"],
    "runs": ["report.loaded"],
    "papers.common": ["experiment.cases", "experiment.solving"],
    "papers.declaration": ["experiment.declaration"],
    "compare.sweepable": ["compare.subject"],
    "experiment.conditions": ["compare.conditions"],
    "experiment.noise": ["compare.noise"],
    "experiment.sweepable": ["compare.subject"],
    "papers.sweepable": ["compare.subject"],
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
