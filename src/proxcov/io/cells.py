"""From text to numbered lines of text cells."""

import csv
import io
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from charset_normalizer import from_bytes

from proxcov.errors import InputError
from proxcov.io.numbers import is_number, without_stars
from proxcov.io.table import Advised

# Among all encodings, the detector picks Big5 for some tables. With ASCII, it trusts UTF-8 sooner.
_UTFS = ["ascii", "utf_8", *(f"utf_{n}{order}" for n in (16, 32) for order in ("", "_le", "_be"))]
_INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"
_NOT_IN_A_NUMBER = re.compile(r"(?<!\d)\xa0|\xa0(?!\d{3})")
_SAMPLE_LINES, _SAMPLE_SIZE = 300, 100_000
WHITESPACE = " "


class FileLine(NamedTuple):
    number: int
    cells: list[str]

    @property
    def excerpt(self) -> str:
        text = ", ".join(filter(None, self.cells))
        return repr(text if len(text) <= 60 else text[:57] + "...")


def read_cells(
    raw: bytes, path: Path, encoding: str | None, notes: list[str]
) -> tuple[list[FileLine], str]:
    """The lines that are not blank, and the delimiter."""
    text = visible(_decode(raw, path, encoding, notes))
    if "\r" in text:
        text = re.sub(r"\r+\n?" if "\r\r\n" in text else r"\r\n?", "\n", text)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's hint
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    return [line for line in _split(text, delimiter) if any(line.cells)], delimiter


def visible(text: str) -> str:
    for character in _INVISIBLE:
        text = text.replace(character, "")
    return text


def _decode(raw: bytes, path: Path, encoding: str | None, notes: list[str]) -> str:
    if not encoding:
        if (match := from_bytes(raw, cp_isolation=[*_UTFS, "cp1252"], threshold=1).best()) is None:
            raise InputError(
                f"{path} is not text in a UTF or in Windows-1252.", remedy="Pass --encoding."
            )
        if (encoding := match.encoding) not in _UTFS:
            notes.append(
                Advised(
                    "The text was read as Windows-1252.", "If names look wrong, pass --encoding."
                )
            )
    try:
        text = raw.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(
            f"{path} is not {encoding} ({error}).", remedy="Pass --encoding."
        ) from None
    if "\0" in (text := text.rstrip("\0")):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{path} has a NUL byte in line {line}, so it is damaged or not text. "
            "Give CSV, TSV, whitespace text, xlsx, Parquet, npy, npz or mat."
        )
    return text


def _split(text: str, delimiter: str) -> list[FileLine]:
    if delimiter == WHITESPACE:
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
        if "\xa0" in text:  # No-break spaces join words, unless a line has no other spaces.
            text = re.sub(r"(?m)^[^ \n]+$", lambda x: _NOT_IN_A_NUMBER.sub(" ", x[0]), text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [FileLine(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num}: {error}. Is a quote left open?") from None


def _delimiter(text: str) -> str:
    """The first of the usual delimiters that splits most lines into the same number of cells.

    Only lines with numbers count. A comma may be a decimal mark instead, which the last tests look
    for.
    """
    sample, shares, widths, counts = without_stars(_first_lines(text)), {}, {}, {}
    for delimiter in ("\t", ";", "|", ",", WHITESPACE):
        try:
            lines = [line.cells[:200] for line in _split(sample, delimiter)]
        except InputError:  # a wide line under the wrong delimiter
            lines = []
        lines = [cells for cells in lines if any(map(is_number, cells))]
        # A lone number, such as a sample size or the tip of a triangle, fits every delimiter.
        lengths = Counter(map(len, lines))
        lengths[1] -= min(lengths[1], 2) if len(lengths) > 2 else 0
        widths[delimiter] = max(lengths, key=lambda n: (lengths[n], n), default=0)
        counts[delimiter] = sum(is_number(cell) for cells in lines for cell in cells)
        shares[delimiter] = counts[delimiter] / max(sum(map(len, lines)), 1)
    for delimiter, count in counts.items():
        if 3 * count < max(counts.values()):  # it splits only some lines above the table
            widths[delimiter] = 0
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


def _first_lines(text: str) -> str:
    end = 0
    for count in range(_SAMPLE_LINES):
        if not (end := text.find("\n", end) + 1):
            return text
        if end > _SAMPLE_SIZE and count > 3 and text.rfind("\n", 0, end - 1) > _SAMPLE_SIZE:
            break
    return text[:end]
