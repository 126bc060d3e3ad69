"""Cutting a table to fit a page: its columns into stacked parts, and its lines into pages.

Sizes are in points at the 8-point size of `\\footnotesize`, and are estimated from the characters.
"""

import re
from collections.abc import Iterator
from itertools import chain, combinations, pairwise, product

from proxcov.escaping import FORMULA_END
from proxcov.experiment.sheet import MISSING
from proxcov.report.tables.arranging import Box, Numeral, TextLine, TextTable

MARK_WIDTH, COLUMN_GAP, _TIGHT_GAP = 7, 8, 5

_DIGIT, _NARROW, _LETTER, _CAPITAL = 4.25, 2.7, 4.5, 6.3
_REMARK_SCALE = 0.92  # a remark is set in a smaller italic
_MOST_PARTS = 5
_LINES_PER_PAGE = 40  # with a caption and a note, these fit a small page
_RULE_LINES = 2  # the height of a part's rules, and of the space around it


def width_of(table: TextTable, gap: float = COLUMN_GAP) -> float:
    widths = [_column_width(column.boxes) for column in table.columns]
    boxes = [pair for line in table.header + table.lines for pair in line.placed()]
    for at, box in sorted(boxes, key=lambda pair: pair[1].columns):
        room = sum(widths[at : at + box.columns]) + gap * (box.columns - 1)
        widths[at + box.columns - 1] += max(_text_width(box.text) - room, 0)
    return sum(widths) + gap * (len(widths) - 1)


def fitted(table: TextTable, width: float) -> tuple[list[TextTable], float]:
    """The parts to set, and the gap between their columns.

    To stay in one piece, a table narrows its gaps, then breaks its headings in two, and then sets
    its brackets under their numbers.
    """
    forms = [table, _with_broken_headings(table)]
    forms += [] if table.key else list(map(_with_brackets_below, forms))
    for form, gap in product(forms, (COLUMN_GAP, _TIGHT_GAP)):
        if width_of(form, gap) <= width:
            return [form], gap
    return parts(table, width), COLUMN_GAP


def _with_broken_headings(table: TextTable) -> TextTable:
    def halves(box: Box) -> tuple[Box, Box]:
        words = box.words if isinstance(box.words, str) and box.columns == 1 else ""
        cuts = [x.end() for x in re.finditer(r" |(?<=\w\w)-(?=\w\w)", words)]
        if FORMULA_END in words:
            cuts = [at for at in cuts if words.count(FORMULA_END, 0, at) % 2 == 0]
        if not cuts:
            return Box(columns=box.columns), box
        cut = min(cuts, key=lambda at: abs(2 * at - len(words)))
        return Box(words[:cut].rstrip()), Box(words[cut:])

    upper, lower = map(list, zip(*map(halves, table.header[-1].boxes), strict=True))
    return table._replace(header=[*table.header[:-1], TextLine(upper), TextLine(lower)])


def _with_brackets_below(table: TextTable) -> TextTable:
    def below(box: Box) -> Box:
        numerals = tuple(x._replace(text=f"({x.text})") for x in box.numerals[1:])
        return Box(numerals=numerals, columns=box.columns)

    def split(line: TextLine) -> Iterator[TextLine]:
        yield TextLine([box._replace(numerals=box.numerals[:1]) for box in line.boxes])
        if any(box.numerals[1:] for box in line.boxes):
            yield TextLine(list(map(below, line.boxes)), is_brackets=True)

    return table._replace(blocks=[[x for line in own for x in split(line)] for own in table.blocks])


def parts(table: TextTable, width: float) -> list[TextTable]:
    """The fewest parts that fit `width`, each with the key columns. Else the narrowest ones.

    Among those that fit, we take the ones that cut the fewest headings in two.
    """
    last, found = len(table.columns), []
    spans = [(at, at + box.columns) for line in table.header for at, box in line.placed()]
    widths: dict[tuple[int, int], float] = {}
    for count in range(_MOST_PARTS):
        for cuts in combinations(range(table.keys + 1, last), count):
            ranges = list(pairwise([table.keys, *cuts, last]))
            widths |= {x: width_of(_only(table, *x)) for x in ranges if x not in widths}
            widest = max(map(widths.__getitem__, ranges))
            broken = sum(start < cut < end for start, end in spans for cut in cuts)
            found.append((max(widest, width), count, broken, widest, ranges))
        if min(found)[0] == width:
            break
    return [_only(table, *columns) for columns in min(found)[-1]]


def pages(tables: list[TextTable]) -> list[list[TextTable]]:
    """The parts in order, with as many lines on each page as fit.

    A page that starts under a heading across the table repeats that heading.
    """
    found: list[list[TextTable]] = [[]]
    used = 0.0
    for table in tables:
        head = len(table.header) + _RULE_LINES
        found[-1].append(table._replace(blocks=[]))
        used += head
        heading: list[TextLine] = []
        for block in chain.from_iterable(_pieces(whole, head) for whole in table.blocks):
            own_heading = [line for line in block[:1] if len(line.boxes) == 1]
            heading = own_heading or heading
            if used + _height(block) > _LINES_PER_PAGE and any(x.blocks for x in found[-1]):
                found[-1] = [x for x in found[-1] if x.blocks]
                found.append([table._replace(blocks=[])])
                used = head
                block = block if own_heading else heading + block
            found[-1][-1].blocks.append(block)
            used += _height(block)
    return found


def _pieces(block: list[TextLine], head: int) -> Iterator[list[TextLine]]:
    """A block, cut only if it is taller than a page. A line keeps what is under it."""
    starts = [k for k, line in enumerate(block) if not (line.is_printed or line.is_brackets)]
    first = 0
    for start, end in pairwise([*starts, len(block)]):
        if start > first and head + _height(block[first:end]) > _LINES_PER_PAGE:
            yield block[first:start]
            first = start
    yield block[first:]


def _height(block: list[TextLine]) -> float:
    remarks = sum(any(x.remark for box in line.boxes for x in box.numerals) for line in block)
    return len(block) + remarks + 0.5


def _only(table: TextTable, start: int, end: int) -> TextTable:
    """The key columns and those from `start` to before `end`, without lines that this empties."""
    return _keeping(table, {*range(table.keys), *range(start, end)})


def without_empty_columns(table: TextTable) -> TextTable:
    """A column with the remark that its draws failed is not empty."""
    ours = table._replace(blocks=[[x for x in table.lines if not x.is_printed]])
    texts = [
        {x.text + x.remark for box in column.boxes for x in box.numerals} for column in ours.columns
    ]
    return _keeping(table, {k for k, found in enumerate(texts) if found != {MISSING}})


def _keeping(table: TextTable, kept: set[int]) -> TextTable:
    def cut(line: TextLine) -> TextLine:
        counts = [len(kept.intersection(range(at, at + x.columns))) for at, x in line.placed()]
        boxes = [x._replace(columns=n) for x, n in zip(line.boxes, counts, strict=True) if n]
        return line._replace(boxes=boxes)

    def is_needed(line: TextLine) -> bool:
        return not line.is_printed or any(box.numerals for box in line.boxes)

    header = [line for line in map(cut, table.header) if any(box.text for box in line.boxes)]
    blocks = [list(filter(is_needed, map(cut, block))) for block in table.blocks]
    return table._replace(header=header or [cut(table.header[-1])], blocks=blocks)


def _column_width(boxes: list[Box]) -> float:
    slots = [[box.numerals[k] for box in boxes if k < len(box.numerals)] for k in (0, 1)]
    return _slot_width(slots[0], 0) + (_slot_width(slots[1], 3 * _NARROW + 1) if slots[1] else 0)


def _slot_width(numerals: list[Numeral], brackets: float) -> float:
    """Figures line up at their decimal points, so the widest parts on either side add up."""
    sides = [x.text.partition(".") for x in numerals]
    whole = max((_text_width(x[0]) for x in sides), default=0)
    tail = max((_text_width(x[1] + x[2]) for x in sides), default=0)
    mark = MARK_WIDTH * any(x.mark for x in numerals)
    remark = max((_REMARK_SCALE * _text_width(x.remark) for x in numerals), default=0)
    return max(whole + tail + mark + brackets, remark)


def _text_width(text: str) -> float:
    if FORMULA_END in text:  # a command sets about one letter
        text = re.sub(
            rf"\\(?:math|text)[a-z]*|[{{}}^_{FORMULA_END}]|(\\[A-Za-z]+)",
            lambda x: "x" if x[1] else "",
            text,
        )
    narrow, capitals = sum(x in " .,()il" for x in text), sum(map(str.isupper, text))
    letters = sum(x.islower() and x not in "eil" for x in text)
    digits = len(text) - narrow - capitals - letters
    return _NARROW * narrow + _CAPITAL * capitals + _LETTER * letters + _DIGIT * digits
