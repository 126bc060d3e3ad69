"""A table in plain text: as Markdown, or for the terminal."""

from collections.abc import Callable
from textwrap import fill

from proxcov.escaping import for_markdown
from proxcov.report.tables import layout
from proxcov.report.tables.arranging import (
    Box,
    Miss,
    Numeral,
    TextColumn,
    TextLine,
    TextTable,
    misses_among,
)

_WIDTH = 100  # characters
_POINTS = (400, 250)  # what they are in a typeset table, and with remarks, which stand beside
_GAP = "  "


def as_markdown(table: TextTable) -> str:
    rule = [":--" if column.is_text else "--:" for column in table.columns]
    first, *lower = map(_markdown_line, table.header)  # Markdown has one header line, and no spans
    lines = [
        first,
        rule,
        *(list(map(_bold, cells)) for cells in lower),
        *map(_markdown_line, table.lines),
    ]
    body = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    misses = as_list(misses_among(table.entries))
    notes = [for_markdown(table.key), misses, for_markdown(table.remarks)]
    return "\n\n".join([f"**{for_markdown(table.caption)}**", body, *filter(None, notes)]) + "\n"


def as_list(misses: list[Miss]) -> str:
    return "\n".join(f"- {for_markdown(miss.text)}" for miss in misses)


def _bold(cell: str) -> str:
    return f"**{cell}**" if cell else ""


def _markdown_line(line: TextLine) -> list[str]:
    return [
        x
        for box in line.boxes
        for x in [_markdown_box(box, line.is_printed)] + [""] * (box.columns - 1)
    ]


def _markdown_box(box: Box, is_printed: bool) -> str:
    if not box.numerals:
        return f"*{box.text}*" if box.text and is_printed else for_markdown(box.text)
    first, *second = (_numeral(numeral, is_printed) for numeral in box.numerals)
    return " ".join([first, *(f"({text})" for text in second)]).strip()


def _numeral(numeral: Numeral, is_printed: bool) -> str:
    stress = "" if not numeral.text else "**" if numeral.best else "*" if is_printed else ""
    text = ", ".join(filter(None, [numeral.text, numeral.remark]))
    return f"{stress}{for_markdown(text)}{stress} {numeral.mark}".rstrip()


def as_text(table: TextTable) -> str:
    """For the terminal. A star stands for bold, and a wide table is set in parts."""
    parts = [_aligned(table)]
    for points in _POINTS:
        if max(len(line) for part in parts for line in part.splitlines()) > _WIDTH:
            parts = list(map(_aligned, layout.parts(table, points)))
    stars = ["A star stands for bold."] if any(x.best for x in table.numerals) else []
    notes = (fill(x, _WIDTH) for x in (*table.footnotes, *stars))
    return "\n".join([fill(table.caption, _WIDTH), "\n\n".join(parts), *notes])


def _aligned(table: TextTable) -> str:
    lines, columns = [*table.header, *table.lines], table.columns
    texts, widths = list(map(_texts_of, columns)), [0] * len(columns)

    def room(at: int, box: Box) -> int:
        return sum(widths[at : at + box.columns]) + len(_GAP) * (box.columns - 1)

    def padded(at: int, box: Box) -> str:
        sign = "<" if columns[at].is_text else ">" if box.numerals else "^"
        return f"{texts[at](box):{sign}{room(at, box)}}"

    for at, box in sorted((x for line in lines for x in line.placed()), key=lambda x: x[1].columns):
        lacking = max(len(texts[at](box)) - room(at, box), 0)
        for k in range(box.columns):  # a span's columns share what it lacks
            widths[at + k] += (lacking + k) // box.columns
    return "\n".join(_GAP.join(padded(*x) for x in line.placed()).rstrip() for line in lines)


def _texts_of(column: TextColumn) -> Callable[[Box], str]:
    """Gives a box's text, with its numerals and their marks under those of the column's others."""
    sizes = [max(map(len, x)) for x in zip(*map(_pieces, column.boxes), strict=True)]

    def text(box: Box) -> str:
        aligned = (f"{x:{sign}{n}}" for x, sign, n in zip(_pieces(box), "><<", sizes, strict=False))
        return "".join(aligned) if box.numerals else box.text

    return text


def _pieces(box: Box) -> tuple[str, str, str]:
    """The first numeral, its mark, and all that follows."""
    if not box.numerals:
        return "", "", ""
    first, *second = box.numerals
    rest = [f" ({x.text}){x.mark}" for x in second]
    rest += [f" [{x.remark}]" for x in box.numerals if x.remark]
    return f"*{first.text}" if first.best else first.text, first.mark, "".join(rest)
