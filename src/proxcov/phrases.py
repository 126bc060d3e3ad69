"""Small pieces of English for messages, table notes and findings."""

from collections.abc import Sequence
from math import isfinite
from numbers import Real
from typing import Any

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def counted(count: int, noun: str) -> str:
    """Such as "1 draw" or "20 draws"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def listed(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def duration(seconds: float) -> str:
    """A rough time, for a forecast."""
    if seconds < 55:
        return f"{max(5, 5 * round(seconds / 5))} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def disk_space(size: float) -> str:
    """A rough number of bytes."""
    unit, factor = ("kB", 1e3) if size < 1e6 else ("MB", 1e6) if size < 1e9 else ("GB", 1e9)
    return f"{float(f'{size / factor:.2g}'):g} {unit}"


def power_of_ten(value: float) -> str:
    """Such as "10⁻⁴" or "3×10⁻⁴"."""
    digits, power = f"{value:e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}×"
    return f"{factor}10{str(int(power)).translate(_RAISED)}"


def short_exponent(number: str) -> str:
    """Such as "1e-4" for "1e-04"."""
    return number.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def shown(value: Any) -> str:
    """A setting's value, for a table or an axis."""
    if str(value) in ("True", "False"):
        return "yes" if str(value) == "True" else "no"
    if not isinstance(value, Real) or not isfinite(value):
        return "null" if value is None else str(value)
    return f"{value:.0f}" if value == round(value) else f"{value:.4g}"
