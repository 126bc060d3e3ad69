"""Columns of numbers that are no variables: ids, counters, dates and parts of dates."""

import re

import numpy as np

from proxcov.result import Array

_LABEL_NAME = re.compile(
    r"(?i:|#|unnamed: ?\d+|index|idx|row|row.?names?|no\.?|nr\.?|obs|label|class|group|target"
    r"|subject|(.*[ _.-])?id|id[ _.-].*)|.*[a-z]I[dD]"
)
_TIME_NAME = re.compile(r"(?i)(.*[ _.-])?(date|datum|time|timestamp|datetime|year|day|month)")
_CALENDAR = {  # a name, and the largest value that it takes
    r"month|mon|mnth|monat|mois|mes": 12,
    r"day|dom|doy|yday|mday|tag|jour|dia|day.?of.?(the.?)?(month|year)": 366,
    r"weekday|wday|dow|day.?of.?(the.?)?week": 7,
    r"week|week.?of.?year|woche": 53,
    r"quarter|qtr": 4,
    r"hour|hour.?of.?day": 24,
    r"minute": 59,
}
_CALENDAR_NAME = re.compile("(?i)" + "|".join(f"(?P<to{n}>{x})" for x, n in _CALENDAR.items()))
_DATE_PART_NAME = re.compile(r"(?i)(?!.*per.?[a-z]+$)(.*[ _.-])?(year|yr|month|day|date|week)")
_FIRST_YEAR, _LAST_YEAR = 1700, 2200
REMEDY = " (to use it, name it in --columns)"


def why_label(values: Array | None, name: str | None, position: int) -> str | None:
    """Why a column is no variable, if it is none. `name` is None without a header."""
    if values is None:
        return "it holds text or dates"
    if np.isnan(values).all():
        return "it is empty"
    known = values[np.isfinite(values)]
    is_whole = len(known) > 0 and known[0] % 1 == 0 and (known == np.round(known)).all()
    if name is not None and is_whole and _LABEL_NAME.fullmatch(name) and (name or position == 0):
        return "it looks like an id or a label" + REMEDY
    if name and _TIME_NAME.fullmatch(name) and _is_sorted(known):
        return "it looks like a date or a time" + REMEDY
    if not is_whole:
        return None
    if len(values) > 3 and len(known) == len(values) and (np.diff(known) == 1).all():
        return "it counts the rows" + REMEDY
    if _is_date(known):
        return f"it looks like a date, from {known[0]:.0f} to {known[-1]:.0f}" + REMEDY
    part = _CALENDAR_NAME.fullmatch(name or "")
    is_in_range = part and known.min() >= 0 and known.max() <= int(str(part.lastgroup)[2:])
    if is_in_range or _is_cycle(known):
        return "it looks like a part of a date or a time" + REMEDY
    return None


def doubt(values: Array, name: str) -> str | None:
    """Why a column that is kept may be no variable all the same."""
    if _DATE_PART_NAME.fullmatch(name) and (values[np.isfinite(values)] % 1 == 0).all():
        return "is named like a date"
    if len(values) >= 12 and _is_sorted(values[:12]):
        known = values[np.isfinite(values)]
        if len(known) >= 12 and _is_sorted(known) and len(np.unique(known)) >= 12:
            return "is in order, as a time or a counter is"
    return None


def _is_sorted(values: Array) -> bool:
    return bool((values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all())


def _is_date(values: Array) -> bool:
    """Whether whole numbers are YYYYMM, YYYYMMDD and so on to the second, or years in order."""
    if values.min() < _FIRST_YEAR:
        return False
    digits, distinct = len(f"{values[0]:.0f}"), np.unique(values)
    if digits not in (4, 6, 8, 10, 12, 14):
        return False
    ranges = [(_FIRST_YEAR, _LAST_YEAR), (1, 12), (1, 31), (0, 24), (0, 59), (0, 60)]
    for k, (least, most) in enumerate(ranges[: digits // 2 - 1]):
        part = distinct // 10 ** (digits - 4 - 2 * k)
        part = part % 100 if k else part
        if part.min() < least or part.max() > most:
            return False
    if digits == 4:
        return len(distinct) > 3 and _is_sorted(values) and np.ptp(np.diff(distinct)) == 0
    return len(distinct) >= (3 if _is_sorted(values) else 6)


def _is_cycle(values: Array) -> bool:
    """Whether whole numbers count up and start again, as months and days do."""
    if len(values) < 12 or values.min() not in (0, 1) or not 4 <= values.max() <= 366:
        return False
    steps = np.diff(values)
    restarts, ends = values[1:][steps < 0], values[:-1][steps < 0]
    counts_up = steps.max() == 1 and (steps == 1).sum() >= 9 and len(restarts) > 0
    return bool(counts_up and (restarts == values.min()).all() and ends.min() >= 0.9 * values.max())
