"""From a file to numbered lines of text cells."""

import codecs
import csv
import gzip
import io
import re
import warnings
import zlib
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

from proxcov.errors import InputError
from proxcov.io.numbers import is_number

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
WHITESPACE = " "


class Line(NamedTuple):
    number: int
    cells: list[str]


def read_cells(
    path: Path, encoding: str | None, sheet: str | None, notes: list[str]
) -> tuple[list[Line], str | None]:
    """The lines that are not blank, and the delimiter (None for a workbook)."""
    raw = path.read_bytes()
    if raw.startswith(b"\x1f\x8b"):
        try:
            raw = gzip.decompress(raw)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{path} is a damaged gzip file ({error}). Copy it again.") from None
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    if raw.startswith(b"PK\x03\x04"):
        lines, delimiter = _workbook(raw, path, sheet, notes), None
    else:
        text = _decode(raw, path, encoding, notes).translate(_INVISIBLE)
        text = re.sub(r"\r+\n?", "\n", text) if "\r\r\n" in text else re.sub(r"\r\n?", "\n", text)
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's hint
            delimiter, text = declared[1], text[declared.end() - 1 :]
        else:
            delimiter = _delimiter(text)
        lines = _split(text, delimiter)
    return [line for line in lines if any(line.cells)], delimiter


def _decode(raw: bytes, path: Path, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:2000].count(0) > len(raw[:2000]) / 4:
        encoding = "utf-16-le" if raw[1:2000:2].count(0) > raw[:2000:2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise InputError(f"{path} is not {encoding} ({error}). Pass --encoding.") from None
        notes.append(
            "Bytes that are not UTF-8 were read as Windows-1252. "
            "If names look wrong, pass --encoding."
        )
        text = _ESCAPED_BYTE.sub(_as_windows, raw.decode("utf-8", errors="surrogateescape"))
    if "\0" in (text := text.rstrip("\0")):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{path} has a NUL byte in line {line}, so it is damaged or not text. "
            "Give CSV, TSV, whitespace text, xlsx or npy."
        )
    return text


def _as_windows(escaped: re.Match[str]) -> str:
    return escaped[0].encode("utf-8", "surrogateescape").decode("cp1252", errors="replace")


def _split(text: str, delimiter: str) -> list[Line]:
    if delimiter == WHITESPACE:
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [Line(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num}: {error}. Is a quote left open?") from None


def _delimiter(text: str) -> str:
    """The first delimiter that gives lines of one width, with numbers in them."""
    sample, shares, widths = "\n".join(text.split("\n", 300)[:300]), {}, {}
    for delimiter in ("\t", ";", "|", ",", WHITESPACE):
        try:
            lines = [line.cells for line in _split(sample, delimiter) if any(line.cells)]
        except InputError:  # a wide line under the wrong delimiter
            lines = []
        lines = [cells for cells in lines if any(map(is_number, cells[:200]))]
        widths[delimiter] = max((Counter(map(len, lines)) or {0: 0}).items(), key=lambda x: x[1])[0]
        cells = [cell for line in lines for cell in line[:200]]
        shares[delimiter] = sum(map(is_number, cells)) / max(len(cells), 1)
    for delimiter in ("\t", ";", "|"):
        if widths[delimiter] > 1:
            return delimiter
    if widths[","] > 1:
        has_decimal_commas = widths[WHITESPACE] > 1 and re.search(r"\d,\d+ +-?\d+,\d", sample)
        if has_decimal_commas and shares[WHITESPACE] > shares[","]:
            return WHITESPACE
        first = sample.lstrip().partition("\n")[0]
        is_one_column = widths[","] == 2 and shares[";"] == 1 and not re.search(r"[,\d]", first)
        return ";" if is_one_column and re.search(r"(?m)^-?\d+,\d+$", sample) else ","
    return WHITESPACE if widths[WHITESPACE] > 1 else ","


def _workbook(raw: bytes, path: Path, sheet: str | None, notes: list[str]) -> list[Line]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that we do not read
            values, formulas = (load_workbook(io.BytesIO(raw), data_only=x) for x in (True, False))
    except (BadZipFile, KeyError, ValueError, OSError) as error:
        raise InputError(f"{path} is no readable .xlsx file ({error}). Save it as CSV.") from None
    names = [page.title for page in values.worksheets]
    if sheet is not None and sheet not in names:
        raise InputError(f"{path} has no sheet {sheet!r}. Its sheets: {', '.join(names)}.")
    sheet = sheet or next((name for name in names if values[name].max_row > 2), names[0])
    if len(names) > 1:
        notes.append(f"Read the sheet {sheet!r}, of {', '.join(names)}. To change, pass --sheet.")
    # A formula that was never calculated has no value. It shows as text, not as a missing number.
    rows = zip(values[sheet].values, formulas[sheet].values, strict=True)
    return [
        Line(number, [_text(*pair) for pair in zip(*row, strict=True)])
        for number, row in enumerate(rows, start=1)
    ]


def _text(value: object, formula: object) -> str:
    value = formula if value is None else value
    if isinstance(value, float):
        return f"{value:.16e}" if re.fullmatch(r"-?\d+\.\d{3}", repr(value)) else repr(value)
    return "" if value is None else str(value).strip()
