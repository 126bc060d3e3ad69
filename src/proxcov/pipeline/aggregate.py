"""The stage that gathers a study's cells into its rows, and adds the scores that need no solve."""

import csv
from collections.abc import Sequence
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from proxcov import files
from proxcov.compare import curves
from proxcov.compare.users import calling, folders
from proxcov.compare.users.calling import SCORER
from proxcov.compare.users.guard import Failed, Guard
from proxcov.errors import InputError
from proxcov.escaping import for_spreadsheet
from proxcov.experiment import RUN_FORMAT, estimates
from proxcov.experiment.cases import ACTUAL, Row
from proxcov.experiment.time_limit import limited
from proxcov.pipeline import store
from proxcov.pipeline.plan import Plan
from proxcov.result import Array
from proxcov.signatures import Use

_COMMON_COLUMNS = ("solver", "status", "objective", "residual", "iterations", "seconds")


def aggregate(plan: Plan, batches: Sequence[str], rows_file: str, arrays_file: str) -> None:
    """One CSV of tidy rows, and one archive of the arrays that figures need."""
    rows: list[Row] = []
    arrays: dict[tuple[int, str], Array] = {}
    for cell in store.read_batches(batches):
        for name, values in cell.computed.arrays.items():
            arrays[len(rows), name] = np.array(values, dtype=np.float32)
        head = {"format_version": RUN_FORMAT, "preset": plan.spec.label} | cell.labels
        head |= dict.fromkeys(_COMMON_COLUMNS)
        # A label names the row's setting, even for a method that makes no use of it.
        tail = {key: value for key, value in cell.labels.items() if value is not None}
        tail |= {"source": cell.source, "cell": cell.identity, "timed_on": cell.computed.timed_on}
        tail |= {"estimate": cell.estimate} if cell.estimate else {}
        for row in cell.computed.as_rows():
            actual = row.pop(ACTUAL, {}).items()
            decided = {k: x for k, x in actual if k in cell.labels and k not in plan.spec.keys}
            rows.append(head | row | tail | decided)
    if plan.spec.curve:
        paths = {k: array.astype(float) for (k, name), array in arrays.items() if name == "curve"}
        for k, area in curves.areas(curves.CURVES[plan.spec.curve], rows, paths).items():
            rows[k] |= area
    for use in plan.spec.users_code:
        if use.role is SCORER:
            _add_column(plan, use, [row for row in rows if "estimate" in row])
    _write_rows(rows_file, rows)
    with files.atomic(arrays_file) as temporary:
        named: dict[str, Any] = {f"{k}/{name}": array for (k, name), array in arrays.items()}
        np.savez_compressed(temporary, **named)


def scored(target: str, seed: int, draw: int, estimate: Array, truth: Array) -> float:
    """What a user's scorer gives, as a number."""
    function = folders.load(target)
    calling.seed_globals(seed, draw)
    with limited():
        value = function(estimate, truth)
    if isinstance(value, np.generic | np.ndarray) and value.size == 1:
        value = value.item()
    if not isinstance(value, Real):
        found = f"an array of shape {value.shape}" if isinstance(value, np.ndarray) else repr(value)
        raise InputError(f"{target} must return one number, got {found[:60]}.")
    return float(value)


def _scored_file(target: str, seed: int, draw: int, path: Path) -> float:
    return scored(target, seed, draw, *estimates.load(path))


def _add_column(plan: Plan, scorer: Use, rows: list[Row]) -> None:
    work = partial(_scored_file, scorer.target, plan.spec.seed)
    with Guard(work, plan.spec.time_limit) as score:
        for row in rows:
            try:
                path = Path(plan.results, estimates.FOLDER, row["estimate"])
                row[scorer.name] = score(row["draw"], path)
            except (Failed, InputError) as error:
                row.setdefault("scorer_error", f"{scorer.name}: {error}")


def _write_rows(path: str, rows: list[Row]) -> None:
    """Write a CSV without pandas, whose import takes longer than this whole job."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    # A study with no case still gets a header, so that every file of rows is a readable table.
    columns = columns or ["format_version", "preset", "draw", "method", *_COMMON_COLUMNS]
    with files.atomic(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as text:
        writer = csv.DictWriter(text, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows({k: for_spreadsheet(x) for k, x in row.items() if x == x} for row in rows)
