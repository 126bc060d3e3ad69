"""A table for the terminal."""

from textwrap import fill

from proxcov.report.tables.arranging import Box, TextTable

_WIDTH = 100


def as_text(table: TextTable) -> str:
    """Of a table without spans. A star stands for bold."""
    lines = [[_box(box) for box in line.boxes] for line in (*table.header, *table.lines)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    signs = ["<" if column.is_text else ">" for column in table.columns]
    body = (
        "  ".join(f"{x:{sign}{width}}" for x, sign, width in zip(line, signs, widths, strict=True))
        for line in lines
    )
    stars = ["A star stands for bold."] if any(x.best for x in table.numerals) else []
    notes = (fill(x, _WIDTH) for x in (*table.footnotes, *stars))
    return "\n".join([table.caption, *body, *notes])


def _box(box: Box) -> str:
    if not box.numerals:
        return box.text
    first, *second = box.numerals
    words = [("*" if first.best else "") + first.text + first.mark]
    words += [f"({x.text})" for x in second]
    return " ".join([*words, f"[{first.remark}]"] if first.remark else words)
