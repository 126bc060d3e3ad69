"""The stages that compute: generate, tune and solve.

A cell runs under a guard if it runs a user's code, or if there is a time limit. Each plug-in has a
process of its own, so it cannot touch another method's rows.
"""

import json
import os
import pickle
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, cast
from zipfile import ZipFile

import numpy as np

from proxcov import files
from proxcov.compare.users import folders
from proxcov.compare.users.guard import Failed, Guard, TimedOut
from proxcov.errors import InputError
from proxcov.experiment import estimates
from proxcov.experiment.cases import Data, Method, Outcome, Row, Study, Tuned
from proxcov.pipeline import process, store
from proxcov.pipeline.jobs import Cell, Job
from proxcov.pipeline.store import Computed, Content, Finished, Loaded, Store

Work = Callable[..., Content]

_LOADED = "loaded.json"  # in the archive of data: the files that the generators have read


def generate(job: Job, limit: float | None, output: str) -> None:
    """The data of each draw that has a cell left to compute.

    A draw on which a user's generator fails is left out. Its cells then try again, and record why.
    """
    missing = set(_store(limit).missing(job.cells))
    with (
        Guard(partial(_generate, job), limit) as guarded,
        files.atomic(output) as temporary,
        ZipFile(temporary, "w") as archive,
    ):
        for position, group in enumerate(job.groups):
            if not any(cell in missing and "skip" not in cell.method.options for cell in group):
                continue
            if not group[0].has_generator:
                archive.writestr(str(position), pickle.dumps(_generate(job, position)))
                continue
            with suppress(Failed, InputError):
                archive.writestr(str(position), pickle.dumps(guarded(position)))
        archive.writestr(_LOADED, json.dumps(store.record_of(guarded)))


def tune(job: Job, limit: float | None, output: str) -> None:
    with _fetching(partial(_tune, job), limit) as fetch:
        found = [_finished(job, cell, fetch(cell, {}, k)) for k, cell in enumerate(job.cells)]
    store.write_batch(output, found)


def solve(
    job: Job, limit: float | None, data_file: str, tuning_files: Sequence[str], output: str
) -> None:
    """Compute the batch's cells that are not stored yet."""
    tunings, found = {x.key: x.computed for x in store.read_batches(tuning_files)}, []
    with ZipFile(data_file) as archive:
        by_generators = json.loads(archive.read(_LOADED))
    with _fetching(_CellSolver(job, data_file), limit) as fetch:
        for position, group in enumerate(job.groups):
            done = {}
            _store(limit).start_sitting(group)
            # Our fast solver goes first, and loads the certificate's kernels for all.
            for index, cell in sorted(enumerate(group), key=lambda x: x[1].method.name != "auto"):
                tuning = tunings[cell.tuning.key] if cell.tuning else Computed([{}])
                read = tuning.loaded | (by_generators if cell.has_generator else {})
                done[cell] = (
                    tuning if tuning.error else fetch(cell, read, position, index, tuning.rows[0])
                )
            found += [_finished(job, cell, done[cell]) for cell in group]
    for cell, finished in zip(job.cells, found, strict=True):
        if finished.estimate:
            kept = Path(output).parents[1] / estimates.FOLDER / finished.estimate
            _link(_store(limit).estimate_path(cell), kept)
    store.write_batch(output, found)


@contextmanager
def _fetching(work: Work, limit: float | None) -> Iterator[Callable[..., Computed]]:
    """Yields fetch(cell, read, *arguments), which takes a cell from the store, or else from `work`.

    `read` has the user's files that the cell's data and tuning came from.
    """
    cells = _store(limit)
    with ExitStack() as stack:
        guards: dict[str, Guard[Content]] = defaultdict(
            lambda: stack.enter_context(Guard(work, limit))
        )

        def fetch(cell: Cell, read: Loaded, *arguments: Any) -> Computed:
            owner = cell.method.name if "plugin" in cell.method.options else ""
            if not (owner or cell.has_generator or limit is not None):
                return cells.fetch(cell, partial(work, *arguments))
            guard = guards[owner]
            return cells.fetch(
                cell,
                partial(_with_restarts, guard, arguments),
                lambda has_failed: guard.so_far and _answer(cell, guard.so_far, has_failed),
                lambda: store.record_of(guard) | read,
            )

        yield fetch


def _with_restarts(guard: Guard[Content], arguments: Sequence[Any]) -> Content:
    """A cell that the time limit stops may have left what a new process needs to go on."""
    resume = None
    while True:
        try:
            return guard(*arguments, resume)
        except TimedOut:
            if not (resume := guard.so_far and guard.so_far.resume):
                raise


def _generate(job: Job, position: int) -> Data:
    first = job.groups[position][0]
    return dict(_study(job).generate(first.case.parameters, job.seed, first.draw or 0))


def _tune(job: Job, index: int, resume: None = None) -> Content:
    cell, study = job.cells[index], cast(Tuned[Any], _study(job))
    return [study.tune(cell.case.parameters, _method(cell), job.seed)], {}


class _CellSolver:
    """Solves a job's cells, in whichever process. The methods of one draw share its data."""

    def __init__(self, job: Job, data_file: str) -> None:
        self.job, self.data_file = job, data_file
        self._archives: dict[int, ZipFile] = {}  # by process, since forks would share a position
        self._latest: dict[int, Data] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _CellSolver, (self.job, self.data_file)

    def __call__(self, position: int, index: int, tuned: Row, resume: Any = None) -> Content:
        cell = self.job.groups[position][index]
        if "skip" in cell.method.options:
            return [{"status": "skipped", "note": cell.method.options["skip"]}], {}
        data = self._data(position)
        data |= {"seed": self.job.seed, "draw": cell.draw, "tuned": tuned, "resume": resume}
        data["wants_curve"] = cell.case.has_curve
        outcome = _study(self.job).solve(cell.case.parameters, _method(cell), data)
        if cell.keeps_estimate and outcome.estimate:
            estimates.save(_store(None).estimate_path(cell), *outcome.estimate)
        return _answer(cell, outcome)

    def _data(self, position: int) -> Data:
        if position not in self._latest:
            if os.getpid() not in self._archives:
                self._archives[os.getpid()] = ZipFile(self.data_file)
            try:
                data = pickle.loads(self._archives[os.getpid()].read(str(position)))
            except KeyError:  # the cell was in the store when the data were generated
                data = _generate(self.job, position)
            self._latest = {position: data}
        return self._latest[position]


def _method(cell: Cell) -> Method:
    """The cell's method, ready for a study that imports a user's function by `Method.plugin`."""
    if "plugin" in cell.method.options:
        folders.make_importable()
    return cell.method


def _answer(cell: Cell, outcome: Outcome, has_failed: bool = False) -> Content:
    kept = outcome.arrays if (cell.draw or 0) < outcome.kept_draws else {}
    rows = [row | outcome.if_failed for row in outcome.rows] if has_failed else outcome.rows
    # Single precision is enough for a picture.
    return rows, {name: array.astype(np.float32) for name, array in kept.items()}


def _study(job: Job) -> Study[Any]:
    return import_module(job.module)


def _store(limit: float | None) -> Store:
    return Store(process.threads(), limit=limit)


def _link(source: Path, target: Path) -> None:
    """A second name for the store's file, so that the run's folder is whole, at no cost in disk."""
    with files.atomic(target) as temporary:
        try:
            temporary.hardlink_to(source)
        except OSError:
            shutil.copyfile(source, temporary)


def _finished(job: Job, cell: Cell, computed: Computed) -> Finished:
    estimate = f"{cell.key}.npz" if cell.keeps_estimate and not computed.error else ""
    return Finished(cell.key, cell.identity, cell.source, cell.labels, estimate, computed)
