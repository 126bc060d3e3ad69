"""A user's file as named numeric columns, with a note for all that was left out."""

import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.io import (
    arrays,
    columns,
    gct,
    labels,
    printed,
    rows,
    statistics,
    suspicions,
    triangles,
)
from proxcov.io.cells import FileLine, read_cells
from proxcov.io.containers import unpack
from proxcov.io.layout import Layout, words_found
from proxcov.io.matrices import read_matrix
from proxcov.io.numbers import count_numbers
from proxcov.io.plain import read_plain
from proxcov.io.sections import chosen_table
from proxcov.io.table import Advised, FileTable, listed
from proxcov.io.table import ReadOptions as ReadOptions
from proxcov.io.workbook import read_sheet

_LARGEST_PRINTED_TABLE = 100  # lines
_MOST_ALIKE = 5  # notes


@dataclass
class Dataset:
    """Missing values are NaN."""

    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: list[str] = field(default_factory=list)
    row_names: list[str] = field(default_factory=list)  # of observations


def read_dataset(path: Path, options: ReadOptions) -> Dataset:
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    notes: list[str] = []
    if options.unit_diagonal and not options.is_covariance:
        raise InputError("--unit-diagonal is for a matrix: pass --covariance too.")
    if options.drop_rows and options.is_covariance:
        raise InputError("--drop-rows is for observations. For a matrix's variable, use --drop.")
    table = _table(path, options, notes)
    if options.is_covariance:
        frame = read_matrix(table, options, notes)
    else:
        if options.transpose:
            table = columns.transposed(table, options, notes)
        table = rows.without_dropped(table, options, notes)
        frame = _variables(table, options, notes)
        notes += suspicions.missing_codes(frame)
    if frame.empty:
        hint = words_found(
            x for column in table.columns if isinstance(column, list) for x in column[:200]
        )
        raise InputError(f"{path} has no numeric column left. {' '.join(notes)} {hint}".strip())
    return Dataset(frame, _folded(notes), (table.row_names or [])[: len(frame)])


def _folded(notes: list[str]) -> list[str]:
    """One note in place of many on skipped lines of the same kind."""
    kinds: dict[str, list[str]] = {}
    for note in notes:
        kinds.setdefault(re.sub(r"(?s)^(Skipped line )\d+(.*?):.*", r"\1\2", note), []).append(note)
    for first, *others in kinds.values():
        if len(others) >= _MOST_ALIKE:
            summary, rest = f"{first} (and {len(others)} more such lines)", set(others)
            notes = [summary if note == first else note for note in notes if note not in rest]
    return notes


def _table(path: Path, options: ReadOptions, notes: list[str]) -> FileTable:
    with path.open("rb") as file:
        if file.read(6) == b"\x93NUMPY":
            return arrays.read_npy(path, path)
    raw, kind = unpack(path, options.member, notes)
    match kind:
        case "npy":
            return arrays.read_npy(raw, path)
        case "npz":
            return arrays.read_npz(raw, path, options, notes)
        case "mat":
            return arrays.read_mat(raw, path, options, notes)
        case "sav" | "dta" | "rds":
            return statistics.read(raw, kind, path, notes)
        case "parquet":
            return arrays.read_parquet(raw, path)
        case "mtx":
            return arrays.read_mtx(raw, path)
        case "arff":
            return arrays.read_arff(raw, path)
        case "gct":
            raw = gct.without_annotations(raw, path, notes)
        case "xlsx":
            return _laid_out(read_sheet(raw, path, options.sheet, notes), None, options, notes)
    if table := read_plain(raw, path, options, notes):
        return table
    return _laid_out(*read_cells(raw, path, options.encoding, notes), options, notes)


def _laid_out(
    lines: list[FileLine], delimiter: str | None, options: ReadOptions, notes: list[str]
) -> FileTable:
    if options.is_covariance:
        lines = printed.entries_only(triangles.without_sample_size(lines, notes), notes)
    lines = chosen_table(lines, options, notes)
    if options.is_covariance and triangles.is_triangle(lines):
        return triangles.read_triangle(lines, delimiter, options, notes)
    if not options.is_covariance and _is_printed_correlations(lines, delimiter, options):
        raise InputError(
            "This looks like a table of correlations, and not of observations.",
            remedy="Pass --covariance, and --samples N for the number of observations behind it.",
        )
    return Layout(lines, options.spellings, options.header, notes).table(delimiter)


def _is_printed_correlations(
    lines: list[FileLine], delimiter: str | None, options: ReadOptions
) -> bool:
    if len(lines) > _LARGEST_PRINTED_TABLE or any(len(x.cells) > 2 * len(lines) for x in lines):
        return False
    as_matrix = ReadOptions(is_covariance=True)
    try:
        table = _laid_out(lines, delimiter, as_matrix, [])
        with warnings.catch_warnings(action="ignore"):
            R = read_matrix(table, as_matrix, []).to_numpy()
    except InputError:
        return False
    # A full square matrix could also be observations. Let it pass: the estimator warns of it.
    is_whole = sum(count_numbers(line.cells) >= len(R) for line in lines) >= len(R)
    is_whole = is_whole and not triangles.is_triangle(lines)
    is_correlation = (R.diagonal() == 1).all() and np.abs(R).max() <= 1 and (R == R.T).all()
    return len(R) > 2 and bool(is_correlation) and not is_whole


def _variables(table: FileTable, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    given = table.names or [""] * len(table.columns)
    positions = {name: j for j, name in enumerate(columns.unique_names(given, notes))}
    wanted = {name: positions[name] for name in columns.selection(list(positions), options)}
    converter = columns.Converter(table, wanted.values(), options, notes)
    is_forced = bool(options.columns) or not table.has_labels
    converted = {name: converter.values(j, name, is_forced) for name, j in wanted.items()}
    count = len(row_names := table.row_names or [])
    if rows.ends_in_total(x for x in converted.values() if x is not None):
        notes.append(f"Left out the last row, {row_names[-1]!r}: it is the sum of the others.")
        count -= 1
    block = np.empty((len(wanted), count))
    kept: list[str] = []
    left_out: dict[str, list[str]] = {}
    doubts: dict[str, list[str]] = {}
    for name, j in wanted.items():
        values = whole if (whole := converted.pop(name)) is None else whole[:count]
        header = given[j] if table.names else None
        reason = None if is_forced else labels.why_label(values, header, j)
        if reason is None and values is not None:
            block[len(kept)] = values
            kept.append(name)
            if not options.columns and (doubt := labels.doubt(values, name)):
                doubts.setdefault(doubt, []).append(name)
        elif given[j] or any(table.columns[j]):
            left_out.setdefault(str(reason), []).append(name)
    for reason, names in left_out.items():
        groups = [[name] for name in names] if len(names) <= 10 else [names]
        notes += [_left_out(f"Left out column {listed(group)}: {reason}.") for group in groups]
    for doubt, names in doubts.items():
        fact = f"Kept {listed(names)}, which {doubt}."
        notes.append(Advised(fact, "If it is no variable, pass --drop."))
    frame = pd.DataFrame(block[: len(kept)].T, columns=kept, copy=False)
    corner = next((names[0] for names in left_out.values()), "")
    row_labels = table.columns[positions[corner]] if corner else None
    if not options.transpose and suspicions.is_sideways(frame, corner, row_labels):
        fact = f"Read {len(frame)} rows as observations of {len(kept)} variables."
        advice = "If each row is a variable, as it may be here, pass --transpose."
        notes.append(Advised(fact, advice))
    return frame


def _left_out(text: str) -> Advised:
    """Its advice stands within the sentence."""
    note = Advised(text)
    note.fact = text.replace(labels.REMEDY, "")
    return note
