"""A table in its paper's layout, before it has a format.

Text is plain, and is escaped in every format. Greek letters, sub- and superscript digits and the
usual signs are written in Unicode, and become mathematics in LaTeX.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite, isnan
from typing import NamedTuple

MISSING = "–"


class Symbol(NamedTuple):
    """Mathematics that Unicode cannot set. `latex` is trusted, so it is never a user's text."""

    text: str
    latex: str


@dataclass(frozen=True)
class Number:
    value: float
    form: str  # a format specification with the paper's precision, such as ".2f" or ".3e"
    printed: str = ""  # the paper's value, with its digits
    key: str = ""  # of its claim in the scorecard, from `Item.key`
    best: bool = False

    @property
    def text(self) -> str:
        if isnan(self.value):
            return MISSING
        text = format(self.value, self.form) if isfinite(self.value) else str(self.value)
        text = text.removeprefix("-") if float(text) == 0 else text
        return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


class Span(NamedTuple):
    """Text across several columns: a heading, or a remark such as "not run"."""

    text: str | Symbol
    columns: int


# A pair is set as "first (second)": a mean and its spread, or a time and its iterations.
Cell = str | Symbol | Span | Number | tuple[Number, Number]
Block = list[list[Cell]]  # lines that belong together


@dataclass
class Sheet:
    caption: str
    header: list[list[str | Symbol | Span]]
    keys: int  # how many of the first columns name a line
    note: str = ""
    blocks: list[Block] = field(default_factory=list)
    # Sentences that other tables have too. They follow the note, but a report states each once.
    caveats: list[str] = field(default_factory=list)


def with_best(numbers: Sequence[Number], pick: Callable[[Iterable[float]], float]) -> list[Number]:
    """The best by `pick`, min or max, in bold; and all that tie with it in the shown digits."""
    shown = [float(number.text) for number in numbers if number.text != MISSING]
    return [
        replace(number, best=number.text != MISSING and float(number.text) == pick(shown))
        for number in numbers
    ]
