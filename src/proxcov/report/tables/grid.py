"""A sheet as lines of finished text, which LaTeX, Markdown and HTML only have to set."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from proxcov.experiment.claims import Entry
from proxcov.experiment.sheet import Cell, Number, Sheet, Span, Symbol
from proxcov.experiment.verdicts import CLOSE, NOT_COMPARABLE, NOT_REPRODUCED, REPRODUCED

EXACT = "exact"
MARKS = {EXACT: "=", REPRODUCED: "✓", CLOSE: "≈", NOT_REPRODUCED: "✗", NOT_COMPARABLE: "∘"}
LEGEND = (
    "Printed values are in italics: = exact on the author's draws, ✓ reproduced, ≈ close, "
    "✗ not reproduced, ∘ not comparable."
)


class Figure(NamedTuple):
    text: str
    best: bool = False
    entry: Entry | None = None  # the headline verdict, on a printed value

    @property
    def outcome(self) -> str:
        return "" if self.entry is None else EXACT if self.entry.exact else self.entry.verdict

    @property
    def mark(self) -> str:
        return MARKS.get(self.outcome, "")


class Box(NamedTuple):
    """Words, or else a figure and perhaps a second one in brackets."""

    words: str | Symbol = ""
    figures: tuple[Figure, ...] = ()
    columns: int = 1

    @property
    def text(self) -> str:
        return self.words.text if isinstance(self.words, Symbol) else self.words


class Line(NamedTuple):
    boxes: list[Box]
    is_printed: bool = False

    def placed(self) -> Iterator[tuple[int, Box]]:
        column = 0
        for box in self.boxes:
            yield column, box
            column += box.columns


class Column(NamedTuple):
    boxes: list[Box]
    is_key: bool

    @property
    def is_text(self) -> bool:
        return self.is_key or not any(box.figures for box in self.boxes)

    @property
    def slots(self) -> int:
        """The figures in each cell: two if they have a second one in brackets, and else one."""
        return max((len(box.figures) for box in self.boxes), default=1) or 1


class Grid(NamedTuple):
    caption: str
    note: str
    keys: int
    header: list[Line]
    blocks: list[list[Line]]

    @property
    def lines(self) -> list[Line]:
        return [line for block in self.blocks for line in block]

    @property
    def columns(self) -> list[Column]:
        placed = [pair for line in self.lines for pair in line.placed()]
        width = sum(box.columns for box in self.header[0].boxes)
        return [Column([x for at, x in placed if at == k], k < self.keys) for k in range(width)]


def arrange(sheet: Sheet, verdicts: Mapping[str, Entry] | None = None) -> Grid:
    """With `verdicts`, by key, each line is followed by what the paper prints for it."""
    blocks = [
        [line for cells in block for line in _lines(cells, sheet.keys, verdicts)]
        for block in sheet.blocks
    ]
    has_printed = any(line.is_printed for block in blocks for line in block)
    note = f"{sheet.note} {LEGEND}".strip() if has_printed else sheet.note
    header = [Line([_ours(cell) for cell in cells]) for cells in sheet.header]
    return Grid(sheet.caption, note, sheet.keys, header, list(filter(None, blocks)))


def _lines(cells: list[Cell], keys: int, verdicts: Mapping[str, Entry] | None) -> Iterator[Line]:
    yield Line([_ours(cell) for cell in cells])
    if verdicts is not None and any(x.printed for cell in cells for x in _numbers(cell)):
        labels = [Box()] * (keys - 1) + [Box("printed")]
        yield Line(labels + [_theirs(cell, verdicts) for cell in cells[keys:]], is_printed=True)


def _numbers(cell: Cell) -> tuple[Number, ...]:
    if isinstance(cell, str | Symbol | Span):
        return ()
    return (cell,) if isinstance(cell, Number) else cell


def _ours(cell: Cell) -> Box:
    if isinstance(cell, Span):
        return Box(cell.text, columns=cell.columns)
    if isinstance(cell, str | Symbol):
        return Box(cell)
    first, *second = _numbers(cell)
    shown = [first, *(x for x in second if x.value == x.value)]  # one draw has no spread
    return Box(figures=tuple(Figure(x.text, x.best) for x in shown))


def _theirs(cell: Cell, verdicts: Mapping[str, Entry]) -> Box:
    figures = [Figure(x.printed, entry=verdicts.get(x.key)) for x in _numbers(cell)]
    while figures and not figures[-1].text:
        figures.pop()
    return Box(figures=tuple(figures), columns=cell.columns if isinstance(cell, Span) else 1)
