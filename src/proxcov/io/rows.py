"""A table's rows: what to call them, and which are no observations."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from proxcov.errors import InputError
from proxcov.io.columns import is_text
from proxcov.io.table import FileTable, ReadOptions, listed
from proxcov.result import Array


def named(table: FileTable, options: ReadOptions) -> list[str]:
    """Each row's label, if it has one of its own, and else its place in the file."""
    texts = (x for x in table.columns if isinstance(x, list) and is_text(x, options.spellings))
    count = len(table.columns[0]) if table.columns else 0
    labels = table.row_names or next((x for x in texts if len(set(x)) > count / 2), [""] * count)
    noun = "column" if table.is_transposed else "line" if table.delimiter else "row"
    numbers = range(1, count + 1) if table.is_transposed else table.lines
    counts = Counter(labels)
    pairs = zip(labels, numbers, strict=True)
    return [x if x and counts[x] == 1 else f"{noun} {number}" for x, number in pairs]


def without_dropped(table: FileTable, options: ReadOptions, notes: list[str]) -> FileTable:
    """The table after --drop-rows, with its `row_names`."""
    names = named(table, options)
    if not options.drop_rows:
        return replace(table, row_names=names)
    numbers = range(1, len(names) + 1) if table.is_transposed else table.lines
    dropped = {k for request in options.drop_rows for k in _meant(request, names, list(numbers))}
    kept = [k for k in range(len(names)) if k not in dropped]
    notes.append(f"Left out, as asked: {listed([names[k] for k in sorted(dropped)])}.")
    columns = [[x[k] for k in kept] if isinstance(x, list) else x[kept] for x in table.columns]
    lines = table.lines if table.is_transposed else [table.lines[k] for k in kept]
    return replace(table, columns=columns, lines=lines, row_names=[names[k] for k in kept])


def ends_in_total(columns: Iterable[Array]) -> bool:
    """Whether the last row is the sum of those above it, wherever it has a number."""
    filled = [x for x in columns if len(x) > 3 and np.isfinite(x[-1])]
    return bool(
        len(filled) > 1
        and all(abs(np.nansum(x[:-1]) - x[-1]) <= 1e-6 * np.nansum(np.abs(x)) for x in filled)
        and sum(np.count_nonzero(x[:-1]) > 2 and x[-1] != 0 for x in filled) > 1
    )


def _meant(request: str, names: list[str], numbers: list[int]) -> list[int]:
    found = []
    for part in [request] if request in names else map(str.strip, request.split(",")):
        span = re.fullmatch(r"(?:(?:line|row|column) )?(\d+)(?:-(\d+))?", part)
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, -1)
        within = [k for k, number in enumerate(numbers) if first <= number <= last]
        if part not in names and not within:
            near = get_close_matches(part, names) or names[:3]
            raise InputError(f"--drop-rows: no row of data is {part!r}. Try {listed(near)}.")
        found += [names.index(part)] if part in names else within
    return found
