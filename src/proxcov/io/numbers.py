"""Numbers and missing values as people type them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "none", "nil", "missing", "<na>", "nd"}
    | {"#n/a", "#na", "#nv", "#null!", "\\n", ".", "..", "...", "?", "-", "--", "\u2013", "\u2014"}
)
_CURRENCY = r"[$€£¥₹]"
_PLAIN = re.compile(r"-?[0-9]++\.?+[0-9]*+(?:e[-+]?[0-9]++)?+")
_PLAIN_CELLS = re.compile(rf"{_PLAIN.pattern}(?:\0{_PLAIN.pattern})*+")
_WORD_OR_DATE = re.compile(r"(?i)(?!inf)[a-z]|\d+[-/:]\d")
_STARS = re.compile(r"(?<=\d) ?(?:[*\u2217\u204e†‡]+|n\.?s\.?(?!\w))")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    groups = (
        rf"[1-9]\d{{0,2}}(?:[{other} '\u2019]\d{{3}})+|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    )
    return re.compile(rf"[-+]?(?:(?:{groups}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


@lru_cache(maxsize=4096)
def parse(cell: str, mark: str) -> float | None:
    """The number in a cell whose decimal mark is `mark`, or None."""
    if _WORD_OR_DATE.match(cell):
        return None
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2013", "-")
    text = re.sub(r"^='?\"(.*)\"$|^'", r"\1", text)  # Excel's two ways to keep a number as text
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return float(text)
    if negative := re.fullmatch(r"\((.*)\)|(.*\d)-", text):
        text = f"-{negative[1] or negative[2]}"
    text, percent = re.subn(r" ?%$", "", text)
    text = re.sub(rf"^([-+]?){_CURRENCY} ?| ?{_CURRENCY}$", r"\1", text)
    if not _PATTERNS[mark].fullmatch(text):
        return None
    digits = re.sub(rf"[^-+\deEdD{mark}]", "", text).replace(mark, ".")
    return float(re.sub("[dD]", "e", digits)) / (100 if percent else 1)


def is_number(cell: str) -> bool:
    if _PLAIN.fullmatch(cell):
        return True
    return parse(cell, ".") is not None or parse(cell, ",") is not None


def count_numbers(cells: list[str]) -> int:
    if _PLAIN_CELLS.fullmatch("\0".join(cells)):  # one match for all, as is usual
        return len(cells)
    return sum(map(is_number, cells))


def without_stars(text: str) -> str:
    """Without the marks of significance that follow a journal's numbers."""
    return _STARS.sub("", text)


def evidence(cells: Iterable[tuple[int, str]]) -> dict[str, tuple[int, str]]:
    """The first (line, cell) of each kind that bears on the decimal mark.

    The keys are "." and "," for a cell that reads only with that mark. A cell that reads
    differently with each is under "either,", or under "either" if it has no comma.
    """
    found: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        if "," in cell or ("." in cell and "." not in found):
            point, comma = parse(cell, "."), parse(cell, ",")
            if point != comma:
                kind = "." if comma is None else "," if point is None else "either"
                found.setdefault(
                    kind + ("," if kind == "either" and "," in cell else ""), (line, cell)
                )
    return found
