"""A sheet as lines of finished text, which LaTeX, Markdown and HTML only have to set."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import isnan
from typing import Literal, NamedTuple

from proxcov.experiment.claims import Entry
from proxcov.experiment.sheet import Field, Number, Sheet, Span, Symbol
from proxcov.experiment.table import UNCONVERGED, Mean
from proxcov.experiment.verdicts import CLOSE, EXACT, NO_VERDICT, NOT_REPRODUCED, REPRODUCED, TIME

NoteLength = Literal["full", "short", "none"]

MARKS = {EXACT: "=", REPRODUCED: "✓", CLOSE: "≈", NOT_REPRODUCED: "✗", NO_VERDICT: "∘", TIME: "·"}
_PARTIAL = "An entry marked k of n rests on the k of its n draws that gave a value."
_DOUBTFUL = f"{UNCONVERGED} In some draws, the solver stopped at its cap or did not converge."


def outcome_of(entry: Entry) -> str:
    """Its key in `MARKS`."""
    if entry.apart == TIME:
        return TIME
    return NO_VERDICT if entry.reason else EXACT if entry.exact else entry.verdict


class Miss(NamedTuple):
    counts: dict[str, int]  # by verdict
    cause: str

    @property
    def text(self) -> str:
        counts = (f"{MARKS[verdict]} {count} {verdict}" for verdict, count in self.counts.items())
        return f"{', '.join(counts)}. {self.cause}"


def misses_among(entries: Iterable[Entry]) -> list[Miss]:
    """Each cause once, with the number of misses that it explains."""
    found: dict[str, Counter[str]] = {}
    for x in entries:
        if x.why and x.is_miss:
            found.setdefault(x.why, Counter())[x.verdict] += 1
    return [Miss({x: n[x] for x in MARKS if n[x]}, why) for why, n in found.items()]


class Numeral(NamedTuple):
    text: str
    best: bool = False
    entry: Entry | None = None  # the headline verdict, on a printed value
    remark: str = ""  # a caveat on a mean of ours, or the correction of a printed value
    sign: str = ""  # one that the table's note explains
    value: float | None = None  # behind a text of ours

    @property
    def mark(self) -> str:
        return MARKS[outcome_of(self.entry)] if self.entry else self.sign


class Box(NamedTuple):
    """Words, or else a numeral and perhaps a second one in brackets."""

    words: str | Symbol = ""
    numerals: tuple[Numeral, ...] = ()
    columns: int = 1

    @property
    def text(self) -> str:
        return self.words.text if isinstance(self.words, Symbol) else self.words


class TextLine(NamedTuple):
    boxes: list[Box]
    is_printed: bool = False
    is_brackets: bool = False  # it has those of the line above, for which that had no room

    def placed(self) -> Iterator[tuple[int, Box]]:
        column = 0
        for box in self.boxes:
            yield column, box
            column += box.columns


class TextColumn(NamedTuple):
    boxes: list[Box]
    is_key: bool

    @property
    def is_text(self) -> bool:
        return self.is_key or not any(box.numerals for box in self.boxes)

    @property
    def slots(self) -> int:
        """The numerals in each cell: two if they have a second one in brackets, and else one."""
        return max((len(box.numerals) for box in self.boxes), default=1) or 1


class TextTable(NamedTuple):
    caption: str
    note: str
    keys: int
    header: list[TextLine]
    blocks: list[list[TextLine]]
    caveats: tuple[str, ...] = ()
    details: tuple[str, ...] = ()  # only the page and the terminal show these
    note_length: NoteLength = "full"

    @property
    def entries(self) -> list[Entry]:
        """Those of its printed values."""
        return list({x.entry.key: x.entry for x in self.numerals if x.entry}.values())

    @property
    def meanings(self) -> dict[str, str]:
        """Of the marks on its printed values, by outcome."""
        if not any(line.is_printed for line in self.lines):
            return {}
        has_times = any(x.apart == TIME for x in self.entries)
        verdicts = {x: x for x in MARKS if x != TIME}
        return verdicts | ({TIME: "a time, which is not judged"} if has_times else {})

    @property
    def key(self) -> str:
        listing = ", ".join(f"{MARKS[outcome]} {text}" for outcome, text in self.meanings.items())
        return listing and f"{listing}."

    @property
    def marks(self) -> list[str]:
        """What the remarks on single means say."""
        means = [x.value for x in self.numerals if isinstance(x.value, Mean)]
        meanings = [_PARTIAL] if any(x.is_partial for x in means) else []
        return meanings + ([_DOUBTFUL] if any(x.is_doubtful for x in means) else [])

    @property
    def remarks(self) -> str:
        return " ".join(filter(None, [self.note, *self.caveats, *self.marks]))

    @property
    def footnotes(self) -> list[str]:
        if self.note_length == "none":
            return []
        misses = misses_among(self.entries) if self.note_length == "full" else []
        return list(filter(None, [self.key, *(miss.text for miss in misses), self.remarks]))

    @property
    def numerals(self) -> list[Numeral]:
        return [x for line in self.lines for box in line.boxes for x in box.numerals]

    @property
    def lines(self) -> list[TextLine]:
        return [line for block in self.blocks for line in block]

    @property
    def columns(self) -> list[TextColumn]:
        placed = [pair for line in self.lines for pair in line.placed()]
        width = sum(box.columns for box in self.header[0].boxes)
        return [TextColumn([x for at, x in placed if at == k], k < self.keys) for k in range(width)]


def arrange(sheet: Sheet, verdicts: Mapping[str, Entry] | None = None) -> TextTable:
    """With `verdicts`, by key, ours are the values that were judged, above the printed ones."""
    blocks = [
        [line for cells in block for line in _lines(cells, sheet.keys, verdicts)]
        for block in sheet.blocks
    ]
    header = [TextLine([_ours(cell, {}) for cell in cells]) for cells in sheet.header]
    table = TextTable(
        sheet.caption, sheet.note.strip(), sheet.keys, header, list(filter(None, blocks))
    )
    caveats, details = (tuple(filter(None, x)) for x in (sheet.caveats, sheet.details))
    return table._replace(caveats=caveats, details=details)


def without_stated(table: TextTable, stated: set[str]) -> TextTable:
    """For a page: with its details, but without what is `stated`. The rest is added to that."""
    new = tuple(x for x in (*table.caveats, *table.details) if x not in stated)
    stated.update(new)
    return table._replace(caveats=new)


def _lines(
    cells: list[Field], keys: int, verdicts: Mapping[str, Entry] | None
) -> Iterator[TextLine]:
    yield TextLine([_ours(cell, verdicts or {}) for cell in cells])
    if verdicts is not None and any(x.printed for cell in cells for x in _numbers(cell)):
        boxes = [_printed(cell, verdicts) for cell in cells[keys:]]
        yield TextLine([Box()] * (keys - 1) + [Box("printed"), *boxes], is_printed=True)


def _numbers(cell: Field) -> tuple[Number, ...]:
    if isinstance(cell, str | Symbol | Span):
        return ()
    return (cell,) if isinstance(cell, Number) else cell


def _ours(cell: Field, verdicts: Mapping[str, Entry]) -> Box:
    if isinstance(cell, Span):
        return Box(cell.text, columns=cell.columns)
    if isinstance(cell, str | Symbol):
        return Box(cell)
    first, *second = _numbers(cell)
    shown = [first, *(x for x in second if x.value == x.value)]  # one draw has no spread
    numerals = [Numeral(_judged(x, verdicts).text, x.best, sign=x.sign) for x in shown]
    if isinstance(mean := first.value, Mean):
        sign = first.sign + (UNCONVERGED if mean.is_doubtful else "")
        numerals[0] = numerals[0]._replace(remark=mean.share_in_words, sign=sign, value=mean)
    return Box(numerals=tuple(numerals))


def _judged(number: Number, verdicts: Mapping[str, Entry]) -> Number:
    entry = verdicts.get(number.key) if number.printed else None
    if entry is None or isnan(entry.ours):
        return number
    return replace(number, value=entry.ours * entry.divisor)


def _remark(entry: Entry) -> str:
    remarks = [f"read as {entry.read}"] if entry.read else []
    if mark := MARKS.get(entry.in_reference):
        remarks.append(f"full run: {mark}")
    return ", ".join(remarks)


def _printed(cell: Field, verdicts: Mapping[str, Entry]) -> Box:
    numerals = []
    for number in _numbers(cell):
        entry = verdicts.get(number.key)
        remark = _remark(entry) if entry else ""
        numerals.append(Numeral(number.printed, entry=entry, remark=remark))
    while numerals and not numerals[-1].text:
        numerals.pop()
    return Box(numerals=tuple(numerals), columns=cell.columns if isinstance(cell, Span) else 1)
