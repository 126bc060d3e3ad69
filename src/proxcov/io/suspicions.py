"""What reads as a table of numbers, and may still not be what the user means."""

import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from proxcov.io.table import Advised, FileColumn, listed
from proxcov.result import Array

_USUAL_CODES = (-999, -9999, -99999, -999.9)  # these need not repeat to be suspect
_MOST_CODES = 3  # at each end of a column, as in 97, 98, 99
_LEAST_OTHERS = 6
_SAMPLED = 2000
_ROW_NAME = re.compile(r"(?i)(gene|probe|probeset|variable|feature|protein|metabolite|otu|roi)s?")


def missing_codes(frame: pd.DataFrame) -> list[str]:
    """A note for each value that repeats, in one column or across several, far from all others."""
    counts: Counter[float] = Counter()
    places = defaultdict(list)
    for name, column in zip(frame.columns, frame.to_numpy().T, strict=True):
        known = column[np.isfinite(column)]
        ordered = np.sort(known) if _may_have_gap(known) else known[:0]
        for code in _outlying(ordered) | _off_the_scale(ordered):
            counts[code] += int((column == code).sum())
            places[code].append(name)
    # Among thousands of columns of counts, some outliers agree by chance.
    least = 2 + frame.shape[1] // 100

    def is_suspect(code: float, count: int) -> bool:
        is_alone = not any(code + step in counts for step in (-2, -1, 1, 2))
        return count >= least and (is_alone or count >= 2 * len(places[code]))

    suspects = [(x, n) for x, n in counts.most_common() if is_suspect(x, n) or x in _USUAL_CODES]
    notes: list[str] = []
    for code, count in suspects[: 2 * _MOST_CODES]:
        text = str(np.float32(code)) if abs(code) < 1e6 and np.float32(code) == code else repr(code)
        text = text.removesuffix(".0")
        often = f": it occurs {count} times, far from the other values" if count > 1 else ""
        fact = f"Kept {text} in {listed(places[code])} as a number{often}."
        notes.append(Advised(fact, f"If it means missing, pass --na={text}."))
    return notes


def _may_have_gap(values: Array) -> bool:
    """A quick test on a sample, which saves sorting a long column that has no wide gap."""
    if len(values) < 4 * _SAMPLED:
        return True
    sample = np.sort(np.append(values[:: len(values) // _SAMPLED], (values.min(), values.max())))
    return bool(5 * np.diff(sample).max() >= np.ptp(sample) or sample[0] in _USUAL_CODES)


def _outlying(ordered: Array) -> set[float]:
    """The few distinct values at either end of a sorted column that lie far from all others."""
    usual = {float(x) for x in ordered[:1] if x in _USUAL_CODES}
    if len(ordered) <= _LEAST_OTHERS:
        return usual
    distinct = ordered[np.append(True, ordered[1:] > ordered[:-1])]
    low, high = 0, len(distinct)
    # Two passes: a code such as 999 inflates the range, and can hide a -9 at the other end.
    for _ in range(2):
        low = _cut(distinct[:high])
        high = len(distinct) - _cut(-distinct[low:][::-1])
    if high - low < 2 or high - low == len(distinct):
        return usual
    rest = ordered[(ordered >= distinct[low]) & (ordered <= distinct[high - 1])]
    wide = max(3 * rest.std(), 2.5 * np.median(np.diff(distinct[low:high])))
    if len(rest) >= _LEAST_OTHERS:
        if low and distinct[low] - distinct[low - 1] > wide:
            usual |= set(distinct[:low].tolist())
        if high < len(distinct) and distinct[high] - distinct[high - 1] > wide:
            usual |= set(distinct[high:].tolist())
    return usual


def _off_the_scale(ordered: Array) -> set[float]:
    """A repeated 7, 8 or 9 above a gap, where a scale of answers ends with a well-used level."""
    if len(ordered) == 0 or ordered[-1] not in (7, 8, 9) or ordered[0] not in (0, 1):
        return set()
    levels, counts = np.unique(ordered, return_counts=True)
    size = np.count_nonzero(levels == levels[0] + np.arange(len(levels)))  # of the scale
    is_scale = 2 <= size < len(levels) and levels[size] >= 7 and (levels % 1 == 0).all()
    if not is_scale or counts[size - 1] < max(5, 0.02 * len(ordered)):
        return set()
    return set(levels[size:].tolist())


def _cut(distinct: Array) -> int:
    """How many of the lowest values are set apart: by a gap over half the range of the others."""
    for count in range(min(_MOST_CODES, len(distinct) - 2), 0, -1):
        if 2 * (distinct[count] - distinct[count - 1]) > distinct[-1] - distinct[count]:
            return count
    return 0


def is_sideways(frame: pd.DataFrame, corner: str, labels: FileColumn | None) -> bool:
    """Whether the rows look more like variables than the columns do.

    `labels` are the cells of the first column that was left out, and `corner` is its name.
    """
    rows, columns = frame.shape
    if min(rows, columns) < 3:
        return False
    has_names = isinstance(labels, list) and _are_names(labels[:1000])
    if labels is not None and _ROW_NAME.fullmatch(re.split(r"[ _.]", corner)[0]):
        return True
    if columns > rows and _is_series(list(frame.columns)) and (has_names or labels is None):
        return True
    if not has_names or len(values := frame.iloc[:1000].dropna().to_numpy()) < 3:
        return False
    # Means differ much more between variables than between observations. If the rows' means explain
    # most of the variance, the rows are probably the variables.
    with np.errstate(all="ignore"):
        return bool(columns > 5 and values.mean(axis=1).var() > 0.9 * values.var())


def _are_names(labels: list[str]) -> bool:
    return len(set(labels)) == len(labels) and not any(label[:1].isdigit() for label in labels[:3])


def _is_series(names: list[str]) -> bool:
    """Whether names differ only in their digits, as those of samples and dates do."""
    return len({re.sub(r"\d+", "", name) for name in names}) == 1
