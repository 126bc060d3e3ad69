"""From a table's columns to named variables: which are wanted, and the numbers in them."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from proxcov.errors import InputError
from proxcov.io import numbers
from proxcov.io.labels import why_label
from proxcov.io.layout import as_name
from proxcov.io.table import FileColumn, FileTable, ReadOptions, listed
from proxcov.numerics import checks
from proxcov.result import Array

DECIMAL_COMMAS = "Read commas as decimal marks."
_SAMPLED_CELLS = 1000


def unique_names(given: Sequence[str], notes: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for position, name in enumerate(given, start=1):
        unique = name or f"V{position}"
        while unique in names:
            unique += f".{position}"
        names[unique] = None
    if renamed := [new for old, new in zip(given, names, strict=True) if old and old != new]:
        notes.append(f"A name that occurs again gets its column's number: {listed(renamed)}.")
    return list(names)


def requested(requests: Sequence[str], names: Collection[str]) -> Iterator[str]:
    """The parts of an option such as a,b,5-9. A name may have a comma of its own."""
    for request in requests:
        yield from [request] if request in names else map(str.strip, request.split(","))


def selection(names: list[str], options: ReadOptions, gone: Collection[str] = ()) -> list[str]:
    """The names that --columns and --drop leave. --drop may also name a column that is `gone`."""

    def resolve(requests: Sequence[str], flag: str) -> list[str]:
        found = []
        for part in requested(requests, [*names, *gone]):
            span = re.fullmatch(r"(\d+)(?:-(\d+))?", part)
            if part in names:
                found.append(part)
            elif span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= len(names):
                found += names[int(span[1]) - 1 : int(span[2] or span[1])]
            elif flag != "--drop" or part not in gone:
                near = get_close_matches(part, names) or names[:10]
                raise InputError(f"{flag}: there is no column {part!r}. Try {', '.join(near)}.")
        return found

    dropped = set(resolve(options.drop, "--drop"))
    chosen = dict.fromkeys(resolve(options.columns, "--columns") or names)
    return [name for name in chosen if name not in dropped]


class Converter:
    """Reads the columns at `positions` with one decimal mark."""

    def __init__(
        self, table: FileTable, positions: Iterable[int], options: ReadOptions, notes: list[str]
    ) -> None:
        self.table, self.missing = table, options.spellings
        self.mark = self._decimal_mark(positions, options.decimal or table.decimal, notes)
        codes = (_code(code, self.mark) for code in options.missing)
        self.codes = [code for code in codes if code is not None]

    def values(self, j: int, name: str, is_forced: bool = False) -> Array | None:
        """A column's numbers, or None for one of text. A mix of the two is an error."""
        column = self.table.columns[j]
        values = self._parse(column, j, name, is_forced) if isinstance(column, list) else column
        if values is None:
            return None
        # Compare in the column's own precision: -99.99 in single precision is not -99.99 in double.
        if self.codes:
            codes = np.array(self.codes, values.dtype if values.dtype.kind == "f" else float)
            values = np.where(np.isin(values, codes), np.nan, values)
        return np.ascontiguousarray(values, dtype=float)

    def _parse(self, column: list[str], j: int, name: str, is_forced: bool) -> Array | None:
        if not is_forced and _is_words(column, self.missing):
            return None
        cells = ["nan" if cell.lower() in self.missing else cell for cell in column]
        if self.mark == "." and "_" not in "".join(cells):  # Python reads 1_2 as 12
            try:
                return np.array(cells, dtype=float)
            except ValueError:
                pass
        values = [np.nan if cell == "nan" else numbers.parse(cell, self.mark) for cell in cells]
        unread = [k for k, value in enumerate(values) if value is None]
        if not unread:
            return np.array(values)
        if is_forced or 2 * len(unread) <= sum(cell != "nan" for cell in cells):
            raise InputError(
                f"Line {self.table.line(unread[0], j)}, column {name!r}: {cells[unread[0]]!r} is "
                "no number.",
                remedy="Correct it, mark it as missing with --na, or leave the column out with "
                "--drop.",
            )
        return None

    def _decimal_mark(self, positions: Iterable[int], given: str | None, notes: list[str]) -> str:
        if given is not None:
            return checks.choice(given, {".": ".", ",": ","}, "--decimal")
        found = numbers.evidence(
            (self.table.line(row, j), cell)
            for j in positions
            if isinstance(cells := self.table.columns[j], list)
            and not _is_words(cells, self.missing)
            for row, cell in enumerate(cells)
        )
        if "." in found and "," in found:
            raise InputError(
                "Line {} has a decimal point ({}) and line {} a decimal comma ({}).".format(
                    *found["."], *found[","]
                ),
                remedy="Use one of them, or --drop a column of labels.",
            )
        if "," in found:
            notes.append(DECIMAL_COMMAS)
            return ","
        doubt = found.get("either,") or (self.table.delimiter == ";" and found.get("either"))
        if doubt and "." not in found:
            raise InputError(
                f"Line {doubt[0]}: {doubt[1]} could have decimals or thousands.",
                remedy="Pass --decimal . or --decimal ,",
            )
        return "."


def transposed(table: FileTable, options: ReadOptions, notes: list[str]) -> FileTable:
    """Each row becomes a column, named by the first column of labels that has no repeats."""
    given = table.names or [""] * len(table.columns)
    labels = [j for j, column in enumerate(table.columns) if is_text(column, options.spellings)]
    if table.has_labels and 0 not in labels and _is_id(table):
        labels.append(0)  # last, so that a column of words gives the names if there is one
    labels.sort(key=lambda j: len(set(table.columns[j])) < len(table.lines))  # unique ones first
    names = as_labels(table.columns[labels[0]]) if labels else table.row_names
    if others := [given[j] or f"V{j + 1}" for j in labels[1:]]:
        notes.append(f"Left out {listed(others)}, which describe the variables.")
    kept = [
        j
        for j, column in enumerate(table.columns)
        if j not in labels and not _is_empty(column, options.spellings)
    ]
    rest, row_names = [table.columns[j] for j in kept], [given[j] for j in kept]
    columns: list[FileColumn]
    if any(isinstance(column, list) for column in rest):
        cells = [x if isinstance(x, list) else [_exact(y, table.decimal) for y in x] for x in rest]
        columns = [list(row) for row in zip(*cells, strict=True)]
    else:
        columns = list(np.array(rest).T)
    return replace(table, names=names, columns=columns, is_transposed=True, row_names=row_names)


def is_text(column: FileColumn, missing: frozenset[str]) -> bool:
    """Whether most of a column's cells are no numbers."""
    cells = _sample(column, missing) if isinstance(column, list) else []
    return 2 * sum(map(numbers.is_number, cells)) < len(cells)


def as_labels(column: FileColumn) -> list[str]:
    return list(map(as_name, column)) if isinstance(column, list) else [f"{x:.15g}" for x in column]


def _exact(value: float, mark: str | None) -> str:
    return f"{value:.16e}".replace(".", mark or ".")


def _is_id(table: FileTable) -> bool:
    """Whether the first column numbers the rows."""
    first = [numbers.parse(label, ".") for label in as_labels(table.columns[0])]
    values = np.array([np.nan if value is None else value for value in first])
    return why_label(values, table.names[0] if table.names else None, 0) is not None


def _is_empty(column: FileColumn, missing: frozenset[str]) -> bool:
    return isinstance(column, list) and all(cell.lower() in missing for cell in column)


def _is_words(cells: list[str], missing: frozenset[str]) -> bool:
    """Whether a sample of the cells has text and no number. Such a column need not be parsed."""
    sample = _sample(cells, missing)
    return bool(sample) and not any(map(numbers.is_number, sample))


def _sample(cells: list[str], missing: frozenset[str]) -> list[str]:
    step = len(cells) // _SAMPLED_CELLS + 1
    return [cell for cell in cells[::step] if cell.lower() not in missing]


def _code(text: str, mark: str) -> float | None:
    """A missing-value code as a number, so that -999 also finds -999.0."""
    number = numbers.parse(text.strip(), mark)
    return numbers.parse(text.strip(), ".") if number is None else number
