"""A table in plain text: as Markdown, or for the terminal."""

from textwrap import fill

from proxcov.escaping import for_markdown
from proxcov.report.tables.arranging import Box, Miss, Numeral, TextLine, TextTable, misses_among

_WIDTH = 100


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
    """Of a table without spans. A star stands for bold."""
    lines = [[_text_box(box) for box in line.boxes] for line in (*table.header, *table.lines)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    signs = ["<" if column.is_text else ">" for column in table.columns]
    body = (
        "  ".join(f"{x:{sign}{width}}" for x, sign, width in zip(line, signs, widths, strict=True))
        for line in lines
    )
    stars = ["A star stands for bold."] if any(x.best for x in table.numerals) else []
    notes = (fill(x, _WIDTH) for x in (*table.footnotes, *stars))
    return "\n".join([table.caption, *body, *notes])


def _text_box(box: Box) -> str:
    if not box.numerals:
        return box.text
    first, *second = box.numerals
    words = [("*" if first.best else "") + first.text + first.mark]
    words += [f"({x.text})" for x in second]
    return " ".join([*words, f"[{first.remark}]"] if first.remark else words)
