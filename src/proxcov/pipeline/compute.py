"""The stages that compute: generate, tune, solve and aggregate."""

import csv
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.cases import Data, Row
from proxcov.pipeline import process, store
from proxcov.pipeline.jobs import Cell, Group, Job
from proxcov.pipeline.store import Computed, Finished, Store

_COMMON_COLUMNS = ("solver", "status", "objective", "residual", "iterations", "seconds")


def generate(job: Job, output: str) -> None:
    """The data of each draw that has a cell left to compute."""
    study, missing = import_module(job.module), set(_store().missing(job.cells))
    arrays = {
        f"{position}/{name}": array
        for position, group in enumerate(job.groups)
        if any(cell in missing and "skip" not in cell.method.options for cell in group)
        for name, array in study.generate(group[0].case.parameters, job.seed, group[0].draw).items()
    }
    with files.atomic(output) as temporary:
        np.savez(temporary, **arrays)


def tune(job: Job, output: str) -> None:
    study = import_module(job.module)

    def search(cell: Cell) -> tuple[list[Row], dict[str, Any]]:
        return [study.tune(cell.case.parameters, cell.method, job.seed)], {}

    found = [_finished(job, x, _store().fetch(x, partial(search, x))) for x in job.cells]
    store.write_batch(output, found)


def solve(job: Job, data_file: str, tuning_files: Sequence[str], output: str) -> None:
    """Compute the batch's cells that are not stored yet."""
    study, found = import_module(job.module), []
    tunings = {cell.key: cell.computed for cell in store.read_batches(tuning_files)}
    with np.load(data_file) as stored:
        for position, group in enumerate(job.groups):
            names = [name for name in stored if name.startswith(f"{position}/")]
            data = {name.partition("/")[2]: stored[name] for name in names}
            done = {
                cell: _store().fetch(cell, partial(_compute, study, job.seed, cell, data, tunings))
                for cell in _fast_first(group)
            }
            found += [_finished(job, cell, done[cell]) for cell in group]
    store.write_batch(output, found)


def aggregate(batches: Sequence[str], label: str, rows_file: str, arrays_file: str) -> None:
    """One CSV of tidy rows, and one archive of the arrays that figures need."""
    rows: list[Row] = []
    arrays = {}
    for cell in store.read_batches(batches):
        for name, values in cell.computed.arrays.items():
            arrays[f"{len(rows)}/{name}"] = np.array(values, dtype=np.float32)
        head = {"format_version": RUN_FORMAT, "preset": label} | cell.labels
        head |= dict.fromkeys(_COMMON_COLUMNS)
        error, tail = cell.computed.error, {"source": cell.source, "cell": cell.identity}
        tail["timed_on"] = cell.computed.timed_on
        own = [{"status": "failed", "note": error}] if error else cell.computed.rows
        rows += [head | row | tail for row in own]
    _write_rows(rows_file, rows)
    with files.atomic(arrays_file) as temporary:
        np.savez_compressed(temporary, **arrays)  # type: ignore[arg-type]


def _store() -> Store:
    return Store(process.threads())


def _write_rows(path: str, rows: list[Row]) -> None:
    """Write a CSV without pandas, whose import takes longer than this whole job."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with files.atomic(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as text:
        writer = csv.DictWriter(text, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows({k: for_spreadsheet(x) for k, x in row.items() if x == x} for row in rows)


def _compute(
    study: ModuleType, seed: int, cell: Cell, data: Data, tunings: dict[str, Computed]
) -> tuple[list[Row], dict[str, Any]]:
    if "skip" in cell.method.options:
        return [{"status": "skipped", "note": cell.method.options["skip"]}], {}
    if not data:  # the cell was in the store when the data were generated
        data |= study.generate(cell.case.parameters, seed, cell.draw)
    tuning = tunings[cell.tuning.key] if cell.tuning else Computed([{}])
    if tuning.error:
        raise RuntimeError(f"tuning failed with {tuning.error}")
    data |= {"seed": seed, "draw": cell.draw, "tuned": tuning.rows[0]}
    outcome = study.solve(cell.case.parameters, cell.method, data)
    kept = outcome.arrays if cell.draw < outcome.kept_draws else {}
    # Single precision is enough for a picture.
    return outcome.rows, {name: array.astype(np.float32) for name, array in kept.items()}


def _fast_first(group: Group) -> list[Cell]:
    """The cells with our fast solver first.

    The first solve of a job loads the kernels, and is then repeated for a fair time. That costs
    least with the fastest solver.
    """
    return sorted(group, key=lambda cell: cell.method.name != "auto")


def _finished(job: Job, cell: Cell, computed: Computed) -> Finished:
    return Finished(cell.key, cell.identity, job.source, cell.labels, computed)
