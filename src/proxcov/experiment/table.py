"""A table of summaries, before it has a format."""

from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import pandas as pd

from proxcov.experiment.rows import Rows

Line = dict[str, Any]


@dataclass
class Table:
    """Column "x se" or "x sd" is shown in brackets after "x". `keys` identify a line."""

    title: str
    keys: list[str]
    note: str
    lines: list[Line] = field(default_factory=list)

    @property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.lines, dtype=object)


def mean(
    rows: Rows, column: str, name: str = "", spread: str = "", printed: str | None = None
) -> Line:
    """A column's mean over draws, with its "se" or "sd" and the printed value."""
    values, name = rows.values_of(column).astype(float), name or column
    line: Line = {name: values.mean()}
    if spread:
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
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
