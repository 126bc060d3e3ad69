"""The papers and their experiments, found by their folders."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

import proxcov.papers
from proxcov.experiment.declaration import Experiment, Paper


@cache
def papers() -> list[Paper]:
    folders = sorted(found.name for found in iter_modules(proxcov.papers.__path__) if found.ispkg)
    return [import_module(f"proxcov.papers.{name}").PAPER for name in folders]


@cache
def experiments() -> dict[str, Experiment]:
    return {
        name: import_module(f"{paper.package}.{name}").EXPERIMENT
        for paper in papers()
        for name in paper.experiments
    }
