"""A sheet as its user wants it: with their labels and digits, and their key across."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import nan
from typing import NamedTuple, TypeGuard, TypeVar

from proxcov.errors import InputError
from proxcov.experiment.rows import Run
from proxcov.experiment.sheet import MISSING, Block, Field, Number, Sheet, Span, Symbol
from proxcov.report.tables.arranging import NoteLength

METHOD = "method"
_SHORT_HEADING = 10  # letters
_NAMES = {"σ": "sigma", "μ₀": "mu0", "μ₁": "mu1", "λ": "lambda", "N": "samples"}

Keys = tuple[str, ...]
Cell = TypeVar("Cell", bound=Field)


class Shape(NamedTuple):
    inches: float | None = None  # the width of the text
    columns: str = ""  # the name of the key that goes across
    caption: str = ""
    has_errors: bool = True
    note: NoteLength = "full"


def shaped(sheet: Sheet, run: Run, shape: Shape) -> Sheet:
    sheet = _with_errors(with_digits(_labelled(sheet, run), run), shape.has_errors)
    if shape.columns:
        sheet = _across(sheet, shape.columns, run.scores)
    if shape.note != "full":
        bold = " Bold: the best." if any(x.best for _, x in numbers_of(sheet)) else ""
        sheet = replace(sheet, note=(sheet.brief or sheet.note) + bold, caveats=[])
    return sheet


def names_of(sheet: Sheet) -> list[str]:
    """What options call each column."""
    headings = (text.removesuffix(" (%)") for text in _headings(sheet.header[-1]))
    return sheet.names or [_NAMES.get(text, text.lower()) for text in headings]


def names_in(sheet: Sheet) -> Iterator[str]:
    """All that a label can rename: its columns, and the values of its keys."""
    yield from filter(None, names := names_of(sheet))
    for _, keys, _ in _records(sheet):
        for name, text in zip(names, keys, strict=False):
            yield from (text, f"{name}.{text}") if text and name != METHOD else ()


def numbers_of(sheet: Sheet) -> Iterator[tuple[str, Number]]:
    """Each with the name of its column."""
    names = names_of(sheet)
    for line in (line for block in sheet.blocks for line in block):
        for at, cell in _placed(line):
            if not isinstance(cell, str | Symbol | Span):
                yield from ((names[at], x) for x in (cell if isinstance(cell, tuple) else [cell]))


def with_digits(sheet: Sheet, run: Run) -> Sheet:
    """A count stays whole, and so does what is in brackets if it is no error."""

    def rounded(number: Number, digits: int) -> Number:
        return replace(
            number, form=f".{digits}{'e' if 'e' in number.text else 'f'}", keeps_form=True
        )

    def change(name: str, cell: Field) -> Field:
        if (digits := run.digits_of(name)) is None or isinstance(cell, str | Symbol | Span):
            return cell
        if isinstance(cell, Number):
            return cell if cell.form == ".0f" and name not in run.digits else rounded(cell, digits)
        first, second = cell
        if sheet.errors and "e" not in first.text:
            second = replace(second, form=f".{digits}f", keeps_form=True)
        return rounded(first, digits), second

    return _mapped(sheet, change)


def _labelled(sheet: Sheet, run: Run) -> Sheet:
    """With the user's labels of scores, keys and values. A sheet labels its methods itself."""
    if not run.labels:
        return sheet
    names, methods = names_of(sheet), run.all_methods
    lowest = [
        cell if names[at] in methods or isinstance(cell, Span) else run.labels.get(names[at], cell)
        for at, cell in _placed(sheet.header[-1])
    ]

    def change(name: str, cell: Field) -> Field:
        is_level = name != METHOD and name in names[: sheet.keys]
        return run.level_of(name, cell) if is_level and cell and isinstance(cell, str) else cell

    return replace(_mapped(sheet, change), header=[*sheet.header[:-1], lowest], names=names)


def _with_errors(sheet: Sheet, are_wanted: bool) -> Sheet:
    """If no error is shown, as with one draw, the note names none."""
    cells = (cell for block in sheet.blocks for line in block for cell in line)
    pairs = [cell for cell in cells if _is_pair(cell)]
    if not sheet.errors or (are_wanted and any(x.value == x.value for _, x in pairs)):
        return sheet
    sheet = _mapped(sheet, lambda _, cell: cell[0] if _is_pair(cell) else cell)
    note, brief = (text.replace(sheet.errors, "") for text in (sheet.note, sheet.brief))
    return replace(sheet, note=note, brief=brief)


def _across(sheet: Sheet, key: str, scores: Sequence[str]) -> Sheet:
    """A column for each value of the key. What were the columns become blocks of lines."""
    names = names_of(sheet)
    if key not in (keys := names[: sheet.keys]):
        if key == METHOD:  # its methods are across already, or it has only one
            return sheet
        raise InputError(f"This table has no key {key!r} to put across. It has {', '.join(keys)}.")
    if not (found := _by_level(sheet, at := keys.index(key))):
        return sheet
    headings = [
        ", ".join(filter(None, x[::-1])) for x in zip(*map(_headings, sheet.header), strict=True)
    ]
    columns = list(range(sheet.keys, len(names)))
    columns = [k for k in columns if names[k] in scores] or columns
    levels = list(dict.fromkeys(level for line in found.values() for level in line))
    absent: list[Field] = [Number(nan, ".0f")] * len(names)
    # A single score heads the table, unless the lines would then have no key at all.
    is_headed = len(columns) == 1 and any(found)
    lines = [
        ([*own] if is_headed else [headings[k], *own], [line.get(x, absent)[k] for x in levels])
        for k in columns
        for own, line in found.items()
    ]
    lines = [(own, cells) for own, cells in lines if not all(map(_is_absent, cells))] or lines
    blocks = _blocks(lines)
    others, count = [*headings[:at], *headings[at + 1 : sheet.keys]], len(lines[0][0])
    if not is_headed and count > 1 and max(len(headings[k]) for k in columns) > _SHORT_HEADING:
        count -= 1  # a long name would crowd out the numbers, and so heads its block instead
        blocks = [[[Span(str(x[0][0]), count + len(levels))], *(y[1:] for y in x)] for x in blocks]
    header: list[list[str | Symbol | Span]] = [[*[""] * (count - len(others)), *others, *levels]]
    above = [headings[columns[0]] if is_headed else "", "" if key == METHOD else headings[at]]
    if any(above):
        header.insert(0, [*[""] * count, Span(", by ".join(filter(None, above)), len(levels))])
    return replace(sheet, header=header, keys=count, blocks=blocks, names=[])


def _by_level(sheet: Sheet, at: int) -> dict[Keys, dict[str, list[Field]]]:
    """The cells of each line: by all its other keys, and then by the key in the column `at`."""
    found: dict[Keys, dict[str, list[Field]]] = {}
    for section, keys, cells in _records(sheet):
        line = found.setdefault((*section, *keys[:at], *keys[at + 1 :]), {})
        if keys[at] in line:
            raise InputError(f"Two of this table's lines read {keys[at]}. Give them other labels.")
        line[keys[at]] = cells
    return found


def _records(sheet: Sheet) -> Iterator[tuple[Keys, Keys, list[Field]]]:
    """Each line's heading, if it is under one, its keys in full, and its cell in each column."""
    section: Keys = ()
    keys: Keys = ()
    for line in (line for block in sheet.blocks for line in block):
        if len(line) == 1:
            section = (_headings(line)[0],)
            continue
        own = _headings(line[: sheet.keys])
        repeated = next((k for k, text in enumerate(own) if text), 0)
        keys = (*keys[:repeated], *own[repeated:])
        spread = ([x.text] * x.columns if isinstance(x, Span) else [x] for x in line)
        yield section, keys, [cell for cells in spread for cell in cells]


def _blocks(lines: Sequence[tuple[list[str], list[Field]]]) -> list[Block]:
    """A key stands only where it changes. A change of the first of several starts a block."""
    blocks: list[Block] = []
    before: list[str] = []
    for keys, cells in lines:
        same = max(k for k in range(len(keys)) if keys[:k] == before[:k])
        if not blocks or (not same and len(keys) > 1):
            blocks.append([])
        blocks[-1].append([*[""] * same, *keys[same:], *cells])
        before = keys
    return blocks


def _mapped(sheet: Sheet, change: Callable[[str, Field], Field]) -> Sheet:
    """`change` gets a cell after the name of its column."""
    names = names_of(sheet)
    blocks = [
        [[change(names[at], cell) for at, cell in _placed(line)] for line in block]
        for block in sheet.blocks
    ]
    return replace(sheet, blocks=blocks)


def _placed(line: Sequence[Cell]) -> Iterator[tuple[int, Cell]]:
    at = 0
    for cell in line:
        yield at, cell
        at += cell.columns if isinstance(cell, Span) else 1


def _headings(line: Sequence[Field]) -> list[str]:
    """The text in each column."""
    words = (x.text if isinstance(x, Span) else x for x in line)
    texts = (x if isinstance(x, str) else getattr(x, "text", "") for x in words)
    counts = (x.columns if isinstance(x, Span) else 1 for x in line)
    return [text for text, count in zip(texts, counts, strict=True) for _ in range(count)]


def _is_absent(cell: Field) -> bool:
    return cell == MISSING or (
        isinstance(cell, Number) and cell.text == MISSING and not cell.remark
    )


def _is_pair(cell: Field) -> TypeGuard[tuple[Number, Number]]:
    return type(cell) is tuple
