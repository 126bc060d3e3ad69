"""A table in its paper's layout, before it has a format.

Text is plain, and is escaped in every format. Greek letters, sub- and superscript digits and the
usual signs are written in Unicode, and become mathematics in LaTeX.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import floor, isfinite, isnan, log10
from typing import NamedTuple

from proxcov.phrases import short_exponent

MISSING = "–"
STANDARD_ERROR, STANDARD_DEVIATION = " (standard error)", " (standard deviation)"
_MOST_DECIMALS = 6  # beyond these, a power of ten is easier to read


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
    best: bool = False  # among the methods that it is compared with. Bold means this alone.
    bound: str = ""  # ">" or "<", if the value is only that
    sign: str = ""  # a symbol after it, which the note explains
    keeps_form: bool = False  # even if that rounds it to zero, since the user chose the digits

    @property
    def remark(self) -> str:
        """That of a `Mean` which lacks some draws, or has unconverged ones."""
        return getattr(self.value, "remark", "")

    @property
    def text(self) -> str:
        if isnan(self.value):
            return MISSING
        is_fixed = self.key or self.printed or self.keeps_form
        form = self.form if is_fixed else _widened(self.form, self.value, 1)
        text = format(self.value, form) if isfinite(self.value) else str(self.value)
        text = text.removeprefix("-") if float(text) == 0 else text
        return self.bound + short_exponent(text)


class Span(NamedTuple):
    """Text across several columns: a heading, or a remark such as "not run"."""

    text: str | Symbol
    columns: int


# One place in a table.
# A pair is set as "first (second)": a mean and its spread, or a time and its iterations.
Field = str | Symbol | Span | Number | tuple[Number, Number]
Block = list[list[Field]]  # lines that belong together


@dataclass
class Sheet:
    caption: str
    header: list[list[str | Symbol | Span]]
    keys: int  # how many of the first columns name a line
    note: str = ""
    blocks: list[Block] = field(default_factory=list)
    # Sentences that other tables have too. They follow the note, but a report states each once.
    caveats: list[str] = field(default_factory=list)
    brief: str = ""  # for a short note: what the numbers are, and over how many draws
    # If the numbers in brackets are errors, the words of `note` and `brief` that say so.
    errors: str = ""
    details: list[str] = field(default_factory=list)  # for programmers: not in an article's table
    # What options call its columns. By default that follows from their headings.
    names: list[str] = field(default_factory=list)


def with_spread(
    value: float, spread: float, form: str, best: bool = False
) -> tuple[Number, Number]:
    """In `form`, or with the further digits that show two of the value and one of its spread."""
    is_rounding = spread < 1e-9 * abs(value)
    form = _widened(form, value, 2)
    form = form if "e" in form or "e" in (finer := _widened(form, spread, 1)) else finer
    second = Number(0.0 if is_rounding else spread, ".0e" if "e" in form else form)
    return Number(value, form, best=best), second


def _widened(form: str, value: float, digits: int) -> str:
    """A fixed-point form with enough decimals to show this many digits of the value."""
    if not form.endswith("f") or not isfinite(value) or value == 0:
        return form
    needed = digits - 1 - floor(log10(float(f"{abs(value):.{digits - 1}e}")))
    if needed <= int(form.partition(".")[2][:-1]):
        return form
    return f".{needed}f" if needed <= _MOST_DECIMALS else f".{digits - 1}e"


def with_best(numbers: Sequence[Number], pick: Callable[[Iterable[float]], float]) -> list[Number]:
    """The best by `pick`, min or max, in bold; and all that tie with it in the shown digits."""
    shown = [float(number.text) for number in numbers if number.text != MISSING]
    return [
        replace(number, best=number.text != MISSING and float(number.text) == pick(shown))
        for number in numbers
    ]
