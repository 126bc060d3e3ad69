"""Cutting a grid to fit a page: its columns into stacked parts, and its lines into pages.

Sizes are in points at the 8-point size of `\\footnotesize`, and are estimated from the characters.
"""

from collections.abc import Iterator
from itertools import chain, combinations, pairwise

from proxcov.experiment.sheet import MISSING
from proxcov.report.tables.grid import Box, Figure, Grid, Line

MARK_WIDTH, COLUMN_GAP = 7, 8

_DIGIT, _NARROW, _LETTER, _CAPITAL = 4.25, 2.7, 4.5, 6.3
_REMARK_SCALE = 0.92  # a remark is set in a smaller italic
_MOST_PARTS = 5
_LINES_PER_PAGE = 40  # with a caption and a note, these fit a small page
_RULE_LINES = 2  # the height of a part's rules, and of the space around it


def width_of(grid: Grid) -> float:
    widths = [_column_width(column.boxes) for column in grid.columns]
    boxes = [pair for line in grid.header + grid.lines for pair in line.placed()]
    for at, box in sorted(boxes, key=lambda pair: pair[1].columns):
        room = sum(widths[at : at + box.columns]) + COLUMN_GAP * (box.columns - 1)
        widths[at + box.columns - 1] += max(_text_width(box.text) - room, 0)
    return sum(widths) + COLUMN_GAP * (len(widths) - 1)


def parts(grid: Grid, width: float) -> list[Grid]:
    """The fewest parts that fit `width`, each with the key columns. Else the narrowest ones.

    Among those that fit, we take the ones that cut the fewest headings in two.
    """
    last, found = len(grid.columns), []
    spans = [(at, at + box.columns) for line in grid.header for at, box in line.placed()]
    widths: dict[tuple[int, int], float] = {}
    for count in range(_MOST_PARTS):
        for cuts in combinations(range(grid.keys + 1, last), count):
            ranges = list(pairwise([grid.keys, *cuts, last]))
            widths |= {x: width_of(_only(grid, *x)) for x in ranges if x not in widths}
            widest = max(map(widths.__getitem__, ranges))
            broken = sum(start < cut < end for start, end in spans for cut in cuts)
            found.append((max(widest, width), count, broken, widest, ranges))
        if min(found)[0] == width:
            break
    return [_only(grid, *columns) for columns in min(found)[-1]]


def pages(grids: list[Grid]) -> list[list[Grid]]:
    """The parts in order, with as many lines on each page as fit.

    A page that starts under a heading across the table repeats that heading.
    """
    found: list[list[Grid]] = [[]]
    used = 0.0
    for grid in grids:
        head = len(grid.header) + _RULE_LINES
        found[-1].append(grid._replace(blocks=[]))
        used += head
        heading: list[Line] = []
        for block in chain.from_iterable(_pieces(whole, head) for whole in grid.blocks):
            own_heading = [line for line in block[:1] if len(line.boxes) == 1]
            heading = own_heading or heading
            if used + _height(block) > _LINES_PER_PAGE and any(x.blocks for x in found[-1]):
                found[-1] = [x for x in found[-1] if x.blocks]
                found.append([grid._replace(blocks=[])])
                used = head
                block = block if own_heading else heading + block
            found[-1][-1].blocks.append(block)
            used += _height(block)
    return found


def _pieces(block: list[Line], head: int) -> Iterator[list[Line]]:
    """A block, cut only if it is taller than a page. A line keeps the printed one under it."""
    starts = [k for k, line in enumerate(block) if not line.is_printed]
    first = 0
    for start, end in pairwise([*starts, len(block)]):
        if start > first and head + _height(block[first:end]) > _LINES_PER_PAGE:
            yield block[first:start]
            first = start
    yield block[first:]


def _height(block: list[Line]) -> float:
    remarks = sum(any(x.remark for box in line.boxes for x in box.figures) for line in block)
    return len(block) + remarks + 0.5


def _only(grid: Grid, start: int, end: int) -> Grid:
    """The key columns and those from `start` to before `end`, without lines that this empties."""
    return _keeping(grid, {*range(grid.keys), *range(start, end)})


def without_empty_columns(grid: Grid) -> Grid:
    ours = grid._replace(blocks=[[x for x in grid.lines if not x.is_printed]])
    texts = [{x.text for box in column.boxes for x in box.figures} for column in ours.columns]
    return _keeping(grid, {k for k, found in enumerate(texts) if found != {MISSING}})


def _keeping(grid: Grid, kept: set[int]) -> Grid:
    def cut(line: Line) -> Line:
        counts = [len(kept.intersection(range(at, at + x.columns))) for at, x in line.placed()]
        boxes = [x._replace(columns=n) for x, n in zip(line.boxes, counts, strict=True) if n]
        return line._replace(boxes=boxes)

    def is_needed(line: Line) -> bool:
        return not line.is_printed or any(box.figures for box in line.boxes)

    header = [line for line in map(cut, grid.header) if any(box.text for box in line.boxes)]
    blocks = [list(filter(is_needed, map(cut, block))) for block in grid.blocks]
    return grid._replace(header=header or [cut(grid.header[-1])], blocks=blocks)


def _column_width(boxes: list[Box]) -> float:
    slots = [[box.figures[k] for box in boxes if k < len(box.figures)] for k in (0, 1)]
    return _slot_width(slots[0], 0) + (_slot_width(slots[1], 3 * _NARROW + 1) if slots[1] else 0)


def _slot_width(figures: list[Figure], brackets: float) -> float:
    """Figures line up at their decimal points, so the widest parts on either side add up."""
    sides = [x.text.partition(".") for x in figures]
    whole = max((_text_width(x[0]) for x in sides), default=0)
    tail = max((_text_width(x[1] + x[2]) for x in sides), default=0)
    mark = MARK_WIDTH * any(x.mark for x in figures)
    remark = max((_REMARK_SCALE * _text_width(x.remark) for x in figures), default=0)
    return max(whole + tail + mark + brackets, remark)


def _text_width(text: str) -> float:
    narrow, capitals = sum(x in " .,()il" for x in text), sum(map(str.isupper, text))
    letters = sum(x.islower() and x not in "eil" for x in text)
    digits = len(text) - narrow - capitals - letters
    return _NARROW * narrow + _CAPITAL * capitals + _LETTER * letters + _DIGIT * digits
