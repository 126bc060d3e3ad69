"""A table of summaries, before it has a format."""

from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from proxcov.experiment.rows import UNFINISHED, Rows
from proxcov.phrases import short_exponent

Line = dict[str, Any]
UNCONVERGED = "†"


class Mean(float):
    """A mean over draws. It remembers the failed and unconverged ones, for whoever prints it."""

    count: int  # of the draws that have a value
    draws: int  # of those that ran
    is_doubtful: bool  # a solver that was meant to converge did not, in some of them

    @classmethod
    def of(cls, rows: Rows, column: str) -> "Mean":
        return cls.over(rows.values_of(column).astype(float).dropna(), rows)

    @classmethod
    def of_difference(cls, first: Rows, second: Rows, column: str) -> tuple["Mean", pd.Series]:
        """The mean on the draws that both sides have, and those draws' differences."""
        gaps = (first.by_draw(column) - second.by_draw(column)).dropna()
        return cls.over(gaps, first, second), gaps

    @classmethod
    def over(cls, values: pd.Series, *sides: Rows) -> "Mean":
        """Of values that come from these rows, with one draw of each side in each value."""
        with np.errstate(invalid="ignore"):  # an estimate can be infinitely far from the truth
            mean = cls(values.mean())
        statuses = [side.values_of("status").to_numpy() for side in sides]
        mean.count, mean.draws = len(values), min(int((x != "skipped").sum()) for x in statuses)
        if values.empty and not any(status in UNFINISHED for x in statuses for status in x):
            mean.draws = 0  # the method has no such value, and has not failed to give it
        mean.is_doubtful = len(values) > 0 and any(side.unconverged_positions() for side in sides)
        return mean

    def moved_to(self, value: float) -> "Mean":
        """Another value that rests on the same draws."""
        changed = Mean(value)
        vars(changed).update(vars(self))
        return changed

    @property
    def is_partial(self) -> bool:
        return self.count < self.draws

    @property
    def share_in_words(self) -> str:
        return f"{self.count} of {self.draws}" if self.is_partial else ""

    @property
    def remark(self) -> str:
        return " ".join(
            filter(None, [self.share_in_words, UNCONVERGED if self.is_doubtful else ""])
        )

    @property
    def in_words(self) -> str:
        """The remark for running text, which has no legend."""
        words = [f"in {self.count} of {self.draws} draws"] if self.is_partial else []
        words += ["unconverged"] if self.is_doubtful else []
        return f" ({', '.join(words)})" if words else ""


@dataclass
class Table:
    """Column "x se" or "x sd" is shown in brackets after "x". `keys` identify a line.

    It is the one summary of its rows: a `Sheet` only picks its numbers from here, by the `labels`
    that each line was added with.
    """

    title: str = ""  # this and the note are shown only if the table declares no sheet
    keys: list[str] = field(default_factory=list)
    note: str = ""
    lines: list[Line] = field(default_factory=list)
    labels: list[Line] = field(default_factory=list)

    def add(self, labels: Line, line: Line) -> None:
        self.labels.append(labels)
        self.lines.append(line)

    def having(self, **values: Any) -> "Table":
        kept = [k for k, labels in enumerate(self.labels) if values.items() <= labels.items()]
        return self._only(kept)

    def parts(self, *keys: str) -> list[tuple[Line, "Table"]]:
        """The lines of each combination of these labels, in their order."""
        found: dict[tuple[Any, ...], list[int]] = {}
        for k, labels in enumerate(self.labels):
            found.setdefault(tuple(labels[key] for key in keys), []).append(k)
        return [(dict(zip(keys, x, strict=True)), self._only(kept)) for x, kept in found.items()]

    def value(self, column: str, **labels: Any) -> float:
        """From the first line with these labels. NaN if there is none."""
        return next((line[column] for line in self.having(**labels).lines), np.nan)

    def _only(self, kept: list[int]) -> "Table":
        return replace(
            self, lines=[self.lines[k] for k in kept], labels=[self.labels[k] for k in kept]
        )

    @property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.lines, dtype=object)


def mean(
    rows: Rows, column: str, name: str = "", spread: str = "", printed: str | None = None
) -> Line:
    """A column's mean over draws, with its "se" or "sd" and the printed value."""
    values, name = rows.values_of(column).astype(float), name or column
    line: Line = {name: Mean.over(values.dropna(), rows)}
    if spread:
        with np.errstate(invalid="ignore"):
            line[f"{name} {spread}"] = values.sem() if spread == "se" else values.std()
    if printed is not None:
        line[f"{name} printed"] = printed
    return line


def outcome(rows: Rows) -> Line:
    """What became of every draw."""
    counts = rows["status"].value_counts(sort=False)
    is_skipped = list(counts.index) == ["skipped"]
    text = ", ".join(f"{count} {status}" for status, count in counts.items())
    return {"worst residual": rows["residual"].max(), "draws": "skipped" if is_skipped else text}


def number(value: Any, digits: int = 4) -> str:
    if pd.isna(value):
        return ""
    if not isinstance(value, Real):
        return str(value)
    size = abs(float(value))
    if 10**digits <= size < 1e7:
        return f"{value:.0f}"
    text = f"{value:.{2 if size < 1e-3 else digits}g}"
    return short_exponent(text)
