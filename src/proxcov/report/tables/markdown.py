"""A grid as a Markdown table."""

from proxcov.escaping import for_markdown
from proxcov.report.tables.grid import Box, Figure, Grid, Line, Miss, misses_among


def as_markdown(grid: Grid) -> str:
    rule = [":--" if column.is_text else "--:" for column in grid.columns]
    first, *lower = map(_line, grid.header)  # Markdown has one header line, and no spans
    lines = [first, rule, *(list(map(_bold, cells)) for cells in lower), *map(_line, grid.lines)]
    body = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    misses = as_list(misses_among(grid.entries))
    notes = [for_markdown(grid.key), misses, for_markdown(grid.remarks)]
    return "\n\n".join([f"**{for_markdown(grid.caption)}**", body, *filter(None, notes)]) + "\n"


def as_list(misses: list[Miss]) -> str:
    return "\n".join(f"- {for_markdown(miss.text)}" for miss in misses)


def _bold(cell: str) -> str:
    return f"**{cell}**" if cell else ""


def _line(line: Line) -> list[str]:
    return [
        x for box in line.boxes for x in [_box(box, line.is_printed)] + [""] * (box.columns - 1)
    ]


def _box(box: Box, is_printed: bool) -> str:
    if not box.figures:
        return f"*{box.text}*" if box.text and is_printed else for_markdown(box.text)
    first, *second = (_figure(figure, is_printed) for figure in box.figures)
    return " ".join([first, *(f"({text})" for text in second)]).strip()


def _figure(figure: Figure, is_printed: bool) -> str:
    stress = "" if not figure.text else "**" if figure.best else "*" if is_printed else ""
    text = ", ".join(filter(None, [figure.text, figure.remark]))
    return f"{stress}{for_markdown(text)}{stress} {figure.mark}".rstrip()
