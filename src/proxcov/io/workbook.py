"""From a sheet of an .xlsx file to numbered lines of text cells."""

import io
import re
import warnings
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from proxcov.errors import InputError
from proxcov.io.cells import FileLine, visible
from proxcov.io.table import Advised, explaining

_STRICT = b"purl.oclc.org/ooxml"


def read_sheet(raw: bytes, path: Path, sheet: str | None, notes: list[str]) -> list[FileLine]:
    """The lines that are not blank."""
    values, formulas = _load(raw, path)
    names = [page.title for page in values.worksheets]
    if not names:
        raise InputError(f"{path} has no readable sheet. Save it again, as .xlsx or CSV.")
    if sheet is not None and sheet not in names:
        raise InputError(f"{path} has no sheet {sheet!r}. Its sheets: {', '.join(names)}.")
    sheet = sheet or next((name for name in names if _has_data(values[name])), names[0])
    if len(names) > 1:
        notes.append(
            Advised(f"Read the sheet {sheet!r}, of {', '.join(names)}.", "To change, pass --sheet.")
        )
    rows = zip(values[sheet].rows, formulas[sheet].values, strict=True)
    lines = [
        FileLine(number, [_text(*pair) for pair in zip(*row, strict=True)])
        for number, row in enumerate(rows, start=1)
    ]
    return [line for line in lines if any(line.cells)]


def _load(raw: bytes, path: Path) -> list[Any]:
    """The workbook with its stored values, and with its formulas."""
    from openpyxl import load_workbook

    remedy = "Save it as an ordinary Excel Workbook, or as CSV."
    with explaining(f"{path} is no readable .xlsx file", remedy):
        archive = ZipFile(io.BytesIO(raw))
        if "xl/workbook.xml" in archive.namelist() and _STRICT in archive.read("xl/workbook.xml"):
            raise ValueError("it is a Strict Open XML Spreadsheet")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that we do not read
            return [load_workbook(io.BytesIO(raw), data_only=x) for x in (True, False)]


def _has_data(page: Any) -> bool:
    return page.max_row > 2 and any(
        isinstance(value, int | float) or (value and re.fullmatch(r"[-\d.,*]+", str(value)))
        for row in page.values
        for value in row
    )


def _text(cell: Any, formula: object) -> str:
    value = cell.value
    # A formula that was never calculated has no value. Return its text, so that it is reported and
    # not taken for a missing number. A formula whose result is the empty string has no value
    # either, but it has the type "str".
    if value is None and cell.data_type != "str":
        value = formula
    if isinstance(value, float):
        return f"{value:.16e}" if re.fullmatch(r"-?\d+\.\d{3}", repr(value)) else repr(value)
    return "" if value is None else visible(str(value)).strip()
