"""Computing again: what failed, what `--recompute` names, and what Snakemake's flags force."""

import os
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from proxcov.errors import InputError
from proxcov.pipeline import store
from proxcov.pipeline.jobs import Cell, Job
from proxcov.pipeline.plan import Plan

_COMPUTING = ("generate", "tune", "solve")  # the rules whose jobs have cells


def of_methods(plan: Plan, methods: Sequence[str]) -> set[Cell]:
    """The cells of these methods, or of "all", with their tunings and those timed with them."""
    if not methods:
        return set()
    cells = [cell for job in plan.jobs(*plan.experiments) for cell in job.cells]
    known = dict.fromkeys(cell.labels["method"] for cell in cells if cell.draw is not None)
    if unknown := [name for name in methods if name != "all" and name not in known]:
        raise InputError(
            f"--recompute: this run has no method {unknown[0]!r}. Give all, or {', '.join(known)}."
        )
    solves = (cell for cell in cells if cell.draw is not None)
    chosen = [cell for cell in solves if "all" in methods or cell.labels["method"] in methods]
    keys = {x.key for cell in chosen for x in (cell, cell.tuning) if x}
    sittings = {cell.sitting for cell in chosen} - {""}
    return {cell for cell in cells if cell.key in keys or cell.sitting in sittings}


class Forcing:
    """The Snakefile's side. It changes no file until Snakemake starts the jobs."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._by_user: set[str] | None = None

    def add(self, dag: Any, paths: Iterable[str]) -> None:
        """Have Snakemake make these files again, from the cells that are stored."""
        if self._by_user is None:  # Snakemake goes on to add the outputs of interrupted jobs
            self._by_user = set(dag.forcefiles)
        dag.forcefiles.update(paths)

    def retry(self, dag: Any, jobs: Iterable[Job]) -> None:
        self.add(dag, (x for x in map(self.plan.output_of, jobs) if store.is_due(Path(x))))

    def start(self, dag: Any) -> None:
        """Forget the cells of the jobs that the user forces, and those tuned by them."""
        due = list(dag.needrun_jobs())
        jobs = {x: self.plan.job(x.wildcards.job) for x in due if x.rule.name in _COMPUTING}
        forced = (
            x for x in jobs if x.rule in dag.forcerules or set(x.output) & (self._by_user or set())
        )
        keys = {cell.key for x in forced for cell in jobs[x].cells}
        cells = (cell for job in jobs.values() for cell in job.cells)
        store.forget(x for x in cells if x.key in keys or (x.tuning and x.tuning.key in keys))
        # Snakemake refuses an output that is older than an input, as after a change of time zone.
        for path in {Path(name) for job in due for name in job.input}:
            if path.exists() and path.stat().st_mtime > time.time():
                os.utime(path)
