"""A grid for the terminal."""

from textwrap import fill

from proxcov.report.tables.grid import Box, Grid

_WIDTH = 100


def as_text(grid: Grid) -> str:
    """Of a grid without spans. A star stands for bold."""
    lines = [[_box(box) for box in line.boxes] for line in (*grid.header, *grid.lines)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    signs = ["<" if column.is_text else ">" for column in grid.columns]
    body = (
        "  ".join(f"{x:{sign}{width}}" for x, sign, width in zip(line, signs, widths, strict=True))
        for line in lines
    )
    stars = ["A star stands for bold."] if any(x.best for x in grid.figures) else []
    notes = (fill(x, _WIDTH) for x in (*grid.footnotes, *stars))
    return "\n".join([grid.caption, *body, *notes])


def _box(box: Box) -> str:
    if not box.figures:
        return box.text
    first, *second = box.figures
    words = [("*" if first.best else "") + first.text + first.mark]
    words += [f"({x.text})" for x in second]
    return " ".join([*words, f"[{first.remark}]"] if first.remark else words)
