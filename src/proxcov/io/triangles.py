"""Correlation tables as journals print them: one triangle, ragged, with stars and dashes."""

import re
from itertools import groupby, pairwise

from proxcov.errors import InputError
from proxcov.io.cells import WHITESPACE, FileLine
from proxcov.io.layout import as_name
from proxcov.io.matrices import STATISTIC, ordinal
from proxcov.io.numbers import count_numbers, is_number
from proxcov.io.table import Advised, FileColumn, FileTable, ReadOptions


def without_sample_size(lines: list[FileLine], notes: list[str]) -> list[FileLine]:
    """Tetrad and LISREL users write it on a line of its own, above the matrix.

    A lone number above a line of two is the tip of a triangle, and stays.
    """
    rest = lines[1:] if lines and lines[0].cells[0].lower() == "/covariance" else lines
    if len(rest) < 3 or count_numbers(rest[1].cells) == 2:
        return lines
    if not re.fullmatch(r"[1-9]\d+|[2-9]", size := " ".join(filter(None, rest[0].cells))):
        return lines
    notes.append(
        Advised(
            f"Skipped line {rest[0].number}, above the matrix.",
            f"If it is the sample size, pass --samples {size} for eBIC.",
        )
    )
    return rest[1:]


def is_triangle(lines: list[FileLine]) -> bool:
    """Whether most rows have one entry more, or one fewer, than the row above."""
    rows = [line.cells for line in lines if any(line.cells[1:]) or is_number(line.cells[0])]
    rows = [cells for cells in rows if not STATISTIC.fullmatch(cells[0])]
    counts = [count_numbers(cells) for cells in rows]
    lengths = [len(_trimmed(cells)) for cells, count in zip(rows, counts, strict=True) if count]
    return _steps(counts) or _steps(lengths)


def _steps(counts: list[int]) -> bool:
    """Whether the longest run of steps by 1 is at least as long as the longest without change."""
    steps = [b - a for a, b in pairwise(counts) if a or b]
    runs = [(abs(step), len(list(run))) for step, run in groupby(steps)]
    stepping, staying = (max((n for x, n in runs if x == size), default=0) for size in (1, 0))
    return stepping > 0 and stepping >= staying


def read_triangle(
    lines: list[FileLine], delimiter: str | None, options: ReadOptions, notes: list[str]
) -> FileTable:
    """The rows filled up to one length, after a first column of labels if they have any."""
    missing, margin = options.spellings, min(_indent(line.cells) for line in lines)
    lines = [FileLine(line.number, _trimmed(line.cells[margin:])) for line in lines]
    at = None if options.header is False else _header_position(lines, missing)
    header, start = ([], 0) if at is None else (lines[at].cells, at + 1)
    notes += [f"Skipped line {x.number}, above the data: {x.excerpt}" for x in lines[: at or 0]]
    is_numbered = bool(header) and _count_up([x.cells[0] for x in lines[start : start + 2]])
    rows: list[tuple[int, list[str], list[str]]] = []
    for line in lines[start:]:
        label, entries = _split(line.cells, is_numbered, delimiter, missing)
        is_first = line is lines[start] and _is_named_in(header, label)
        is_known = bool(entries) and bool(label) and " ".join(label) in header
        if is_known or ((entries or is_first) and _is_row(line, label, entries, missing)):
            rows.append((line.number, label, entries))
        else:
            notes.append(f"Skipped line {line.number}, which is no row: {line.excerpt}")
    if not rows:
        raise InputError("The file holds no matrix. Give a row of numbers per variable.")
    labels = [as_name(" ".join(label)) for _, label, _ in rows]
    entries_by_row = _aligned([entries for *_, entries in rows])
    width = max(map(len, entries_by_row))
    names = _without_corner(header, labels, width, max(len(label) for _, label, _ in rows))
    if header and len(names) < width:
        raise InputError(
            f"Line {lines[start - 1].number} has {len(names)} names for {width} columns. "
            "Give each column a name or a number."
        )
    width = len(names) or width
    padded = [entries + [""] * (width - len(entries)) for entries in entries_by_row]
    columns: list[FileColumn] = [list(cells) for cells in zip(*padded, strict=True)]
    if any(labels):
        names, columns = ["", *names], [labels, *columns]
    return FileTable(names if header else None, columns, [row[0] for row in rows], delimiter)


def _indent(cells: list[str]) -> int:
    return next(j for j, cell in enumerate(cells) if cell)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: len(cells) - _indent(cells[::-1])]


def _is_word(cell: str, missing: frozenset[str]) -> bool:
    return cell.lower() not in missing and not is_number(cell)


def _count_up(cells: list[str]) -> bool:
    numbers = [ordinal(cell) for cell in cells]
    if len(numbers) < 2 or numbers[0] is None or numbers[0] > 2:
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _header_position(lines: list[FileLine], missing: frozenset[str]) -> int | None:
    """The line of 1, 2, 3, or else the line of names that best fits the rows' labels."""
    candidates = []
    for k, line in enumerate(lines):
        filled = [cell for cell in line.cells if cell]
        others = [cell for cell in filled if not _is_word(cell, missing)]
        if _count_up(others):
            return k
        if len(filled) > 1 and not others:
            candidates.append(k)
        elif others and (candidates or len(filled) == 1):
            break
    else:
        return None  # words that no entry follows are a footnote

    def shared(k: int) -> int:
        return len({line.cells[0] for line in lines[k + 1 :]} & set(filter(None, lines[k].cells)))

    return max(reversed(candidates), key=shared, default=None)


def _split(
    cells: list[str], is_numbered: bool, delimiter: str | None, missing: frozenset[str]
) -> tuple[list[str], list[str]]:
    """A row's label, which may be a number and several words, and its entries."""
    has_name = len(cells) > 1 and _is_word(cells[1], missing)
    end = int(ordinal(cells[0]) is not None and (is_numbered or has_name))
    most = len(cells) if delimiter == WHITESPACE else min(end + 1, len(cells))
    while end < most and _is_word(cells[end], missing) and not re.match(r"\W*0?[.,]\d", cells[end]):
        end += 1
    return cells[:end], cells[end:]


def _is_named_in(header: list[str], label: list[str]) -> bool:
    """Whether a line without entries can be the first row, whose diagonal is left blank."""
    name = " ".join(label)
    return name in header or bool(re.match(r"\(?1\b", name)) or "1" in header


def _is_row(line: FileLine, label: list[str], entries: list[str], missing: frozenset[str]) -> bool:
    """Whether a line is a row of the matrix, and not a footnote.

    A row with a stray word among its entries counts as a row, so that the word is reported later.
    """
    if re.match(r"(?i)(notes?|table|source)\b[.: ]|[*†#]|n ?=", " ".join(line.cells) + " "):
        return False
    words = sum(_is_word(cell, missing) for cell in entries)
    is_statistic = bool(STATISTIC.fullmatch(" ".join(label))) and len(entries) == 1
    return 2 * words <= len(entries) and not (is_statistic and re.fullmatch(r"\d\d+", entries[0]))


def _aligned(rows: list[list[str]]) -> list[list[str]]:
    """Put back the leading gaps of an upper triangle, which whitespace text does not show."""
    if all(len(a) == len(b) + 1 for a, b in pairwise(rows)):
        return [[""] * k + entries for k, entries in enumerate(rows)]
    return rows


def _without_corner(header: list[str], labels: list[str], width: int, corner: int) -> list[str]:
    """The names above the entries, without the up to `corner` cells above the labels."""
    names = list(map(as_name, header))
    for _ in range(min(corner, len(names) - width)):
        if names[0] in labels or ordinal(names[0]) is not None or STATISTIC.fullmatch(names[0]):
            break
        del names[0]
    return names
