"""A fast reader for a large text file whose rows are all regular.

The general reader finds the layout from the first and last lines, and pandas converts the rows
between. This reader gives up at anything that the general one might read differently, so both
always give the same table.
"""

import io
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov.io import numbers
from proxcov.io.cells import WHITESPACE, FileLine, read_cells, visible
from proxcov.io.columns import DECIMAL_COMMAS
from proxcov.io.layout import Layout
from proxcov.io.sections import chosen_table
from proxcov.io.table import FileColumn, FileTable, ReadOptions
from proxcov.result import Array
from proxcov.selection.threads import blas_threads, in_threads

END_LINES, END_BYTES = 32, 20_000  # each end has at least so many
BLOCK_CELLS, LEAST_BLOCK_ROWS = 500_000, 300  # converted at a time, by one thread
_MOST_THREADS = 4
_CELLS_FOR_THE_MARK = 2000
# Before 3.1, pandas drops the digits after the 17th, counting leading zeros, unless told not to.
_IS_OLD = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _IS_OLD else {}


def read_plain(raw: bytes, path: Path, options: ReadOptions, notes: list[str]) -> FileTable | None:
    """The table, or None if the file is small or needs care."""
    is_special = options.encoding or options.table
    if is_special or b"\0" in raw or (ends := _ends(raw)) is None:
        return None
    found: list[str] = []
    try:
        layout, delimiter = _layout(raw, *ends, path, options, found)
        mark = options.decimal or _decimal_mark(layout, delimiter, found)
        _require(mark in (".", ",") and mark != delimiter)
        table = _table(raw, layout, delimiter, mark, options.spellings)
        if options.is_covariance:  # the first row of a triangle is easily taken for a title
            _require(not any(np.isnan(table.columns[j]).any() for j in layout.numeric))
    except (ValueError, IndexError):  # an InputError too: the careful reader will explain it
        return None
    notes += found
    return table


def _ends(raw: bytes) -> tuple[int, int] | None:
    """Where the middle of the file starts and stops, if it has one."""
    start, stop = END_BYTES, len(raw) - END_BYTES
    for _ in range(END_LINES):
        start, stop = raw.find(b"\n", start) + 1, raw.rfind(b"\n", 0, max(stop, 0))
        if not 0 < start < stop:
            return None
    return start, stop + 1


def _layout(
    raw: bytes, start: int, stop: int, path: Path, options: ReadOptions, notes: list[str]
) -> tuple[Layout, str]:
    ends = raw[:start] + raw[stop:]
    _require(b"\r" not in raw or raw.count(b"\r") == raw.count(b"\r\n"))
    lines, delimiter = read_cells(ends, path, "utf-8-sig", notes)
    above, between = raw.count(b"\n", 0, start), raw.count(b"\n", start, stop)
    lines = [
        FileLine(number + between if number > above else number, cells) for number, cells in lines
    ]
    layout = Layout(chosen_table(lines, options, notes), options.spellings, options.header, notes)
    _require(layout.body[0].number <= above < layout.body[-1].number)
    return layout, delimiter


def _decimal_mark(layout: Layout, delimiter: str, notes: list[str]) -> str:
    """From the file's ends. If the middle has the other mark, pandas fails to convert it."""
    cells = ((0, line.cells[j]) for line in layout.body for j in layout.numeric)
    found = numbers.evidence(islice(cells, _CELLS_FOR_THE_MARK))
    if "," in found:
        notes.append(DECIMAL_COMMAS)
        return ","
    _require(delimiter != ";" or "." in found)  # 1.250 may be a thousand and more
    return "."


def _table(
    raw: bytes, layout: Layout, delimiter: str, mark: str, missing: frozenset[str]
) -> FileTable:
    lines = range(layout.body[0].number, layout.body[-1].number + 1)
    lengths = np.fromiter(map(len, io.BytesIO(raw)), int)
    starts = np.append(0, lengths.cumsum())[lines.start - 1 : lines.stop]
    step = max(BLOCK_CELLS // layout.width, LEAST_BLOCK_ROWS)
    values = np.empty((len(lines), len(layout.numeric)), order="F")
    gaps = {form(word) for word in missing for form in (str.lower, str.upper, str.title)}
    gaps = {word for word in gaps if not numbers.is_number(word)}

    def convert(first: int) -> dict[int, list[str]]:
        block = raw[starts[first] : starts[min(first + step, len(lines))]]
        return _convert(block, values[first : first + step], layout, delimiter, mark, gaps)

    texts = in_threads(convert, range(0, len(lines), step), min(blas_threads(), _MOST_THREADS))
    _require(not _repeats_header(values, layout))
    columns: list[FileColumn] = list(values.T)
    for j in texts[0]:
        columns.insert(j, [cell.strip() for part in texts for cell in part[j]])
    return FileTable(layout.names, columns, lines, delimiter, decimal="," if mark == "," else None)


def _convert(
    block: bytes, values: Array, layout: Layout, delimiter: str, mark: str, gaps: set[str]
) -> dict[int, list[str]]:
    """Fills `values` with the numbers of some rows, and returns their columns of text."""
    others = set(range(layout.width)) - set(layout.numeric)
    texts: dict[int, list[str]] = {j: [] for j in sorted(others)}
    frame = pd.read_csv(
        io.BytesIO(block),
        sep=r"\s+" if delimiter == WHITESPACE else delimiter,
        header=None,
        decimal=mark,
        engine="c",
        low_memory=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        keep_default_na=False,
        na_values=list(gaps),
        converters={j: cells.append for j, cells in texts.items()},  # so a label NA is kept
        **_EXACT,
    )
    _require(frame.shape == (len(values), layout.width))
    frame = frame.drop(columns=list(texts))
    _require(all(dtype.kind in "if" for dtype in frame.dtypes))
    values[:] = frame.to_numpy(float)
    is_missing = np.isnan(values)
    _require(not is_missing.all(axis=1).any())  # a blank row, a comment or a title
    if mark == ",":  # a column of labels such as 1.5 makes the careful reader ask
        _require(
            not any("." in x and numbers.is_number(x.strip()) for y in texts.values() for x in y)
        )
    quoted = sum(_quoted_delimiters(cells, delimiter) for cells in texts.values())
    if layout.width - 1 in texts or is_missing[:, -1].any():  # pandas pads a short row with gaps
        rows = block.splitlines()
        if delimiter == WHITESPACE:
            widths = np.array([len(row.split()) for row in rows])
        else:
            widths = np.array([row.count(delimiter.encode()) for row in rows]) + 1
        _require(bool((widths - quoted == layout.width).all()))
    return texts


def _quoted_delimiters(cells: list[str], delimiter: str) -> Array | int:
    """How many delimiters each cell of a text column holds, inside quotes.

    Gives up if a cell is a number with a comma, since that could change the file's decimal mark.
    """
    joined = "".join(cells)
    _require("\n" not in joined and visible(joined) == joined)
    _require("," not in joined or not any(numbers.is_number(x.strip()) for x in cells if "," in x))
    return np.array([cell.count(delimiter) for cell in cells]) if delimiter in joined else 0


def _repeats_header(values: Array, layout: Layout) -> bool:
    """Whether a header of numbers comes again among the rows, where pandas read it as data."""
    if layout.names is None:
        return False
    rows = np.arange(len(values))
    for k, j in enumerate(layout.numeric):
        if (name := numbers.parse(layout.names[j], ".")) is not None:
            rows = rows[values[rows, k] == name]
        elif layout.names[j].lower() not in layout.missing:
            return False
    return len(rows) > 0


def _require(is_regular: bool) -> None:
    if not is_regular:
        raise ValueError("The file needs the careful reader.")
