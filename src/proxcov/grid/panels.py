"""What a grid's figures share: the panels' settings and titles, and the x axis."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, NullLocator

from proxcov.compare import scales
from proxcov.escaping import for_plot
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows, Run
from proxcov.grid.spec import Grid
from proxcov.grid.summary import in_symbols
from proxcov.phrases import shown

X = "place on the axis"  # a column
_WIDE_RANGE = 20.0  # the ratio between the first key's ends that calls for a log axis
_TICK_ROOM = 20  # label each level on the axis if all labels fit in this many characters


def chosen(
    run: Run[Grid], rows: Rows, kinds: Sequence[str], keys: Sequence[str]
) -> tuple[list[str], Rows]:
    """By the user's choice of panels: which of these `kinds`, and the rows of which settings.

    A value of one of the `keys` names its panels.
    """
    texts = [rows[key].map(shown) for key in keys]
    kinds, *levels = run.panels_among(kinds, *(list(x.unique()) for x in texts))
    is_kept = np.ones(len(rows), dtype=bool)
    for own, kept in zip(texts, levels, strict=True):
        is_kept &= own.isin(kept)
    return kinds, rows.take(np.flatnonzero(is_kept))


def title(run: Run[Grid], labels: Settings, between: str = ", ") -> str:
    """A graph or a file goes by its name alone."""
    parts = (
        run.level_of(key, x) if key in ("graph", "data") else in_symbols(run, {key: x})
        for key, x in labels.items()
    )
    return for_plot(between.join(parts))


def across(grid: Grid) -> list[str]:
    """The keys on the x axis."""
    return grid.keys if grid.zip else grid.keys[:1]


def is_ordered(grid: Grid) -> bool:
    """Whether a line between the first key's levels means anything."""
    first = next(iter(grid.over.values()), [""])
    return len(first) > 1 and not any(isinstance(value, str | bool) for value in first)


def placed(run: Run[Grid], rows: Rows) -> tuple[Rows, list[str]]:
    """The rows with their place `X`, and the labels of that axis if it is not numeric.

    Words and zipped pairs stand side by side.
    """
    keys = across(run.spec)
    if len(keys) == 1 and is_ordered(run.spec):
        return rows.assign(**{X: rows[keys[0]]}), []
    points = [tuple(row[key] for key in keys) for row in rows.records()]
    levels = list(dict.fromkeys(points))
    words = ["\n".join(map(run.level_of, keys, level)) for level in levels]
    return rows.assign(**{X: list(map(levels.index, points))}), words


def mark_levels(run: Run[Grid], ax: Axes, rows: Rows, words: list[str]) -> None:
    """The x axis, from what `placed` gives."""
    keys = across(run.spec)
    ax.set_xlabel(for_plot(",\n".join(run.label_of(x, run.spec.key(x).axis) for x in keys)))
    if words:
        _mark_words(ax, words)
    else:
        _mark_values(run, ax, keys[0], sorted(rows[X].unique()))


def _mark_words(ax: Axes, words: list[str]) -> None:
    """An axis of levels that stand side by side."""
    longest = max(len(line) for word in words for line in word.split("\n"))
    is_crowded = len(words) * (longest + 1) > 1.5 * _TICK_ROOM
    turned: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(len(words)), list(map(for_plot, words)), **turned if is_crowded else {})
    ax.set_xlim(-0.5, len(words) - 0.5)
    ax.tick_params(bottom=any(words))


def _mark_values(run: Run[Grid], ax: Axes, key: str, values: list[Any]) -> None:
    """The first key's axis. A log axis has no place for 0, so there it has a linear start."""
    positive = [float(value) for value in values if value > 0]
    steps = np.diff(positive)
    is_wide = len(steps) > 1 and _WIDE_RANGE * positive[0] <= positive[-1]
    usual = values[0] >= 0 and (key in run.spec.log or (is_wide and steps[-1] > 2 * steps[0]))
    is_log = scales.is_log(run, ax.xaxis, key, usual, filter(None, values))
    if is_log and values[0] == 0:
        start = 10 ** np.floor(np.log10(positive[0]))
        ax.set_xscale("symlog", linthresh=start)
        ax.set_xlim(left=-start / 5)
    elif is_log:
        ax.set_xscale("log")
    if len(values) * max(len(shown(value)) + 1 for value in values) <= _TICK_ROOM:
        ax.set_xticks(
            [float(value) for value in values], [for_plot(run.level_of(key, x)) for x in values]
        )
        ax.xaxis.set_minor_locator(NullLocator())
    elif is_log and positive[-1] < _WIDE_RANGE * positive[0]:  # too short for two powers of ten
        ends = [float(values[0]), float(values[len(values) // 2]), positive[-1]]
        ax.set_xticks(ends, [shown(end) for end in ends])
        ax.xaxis.set_minor_formatter(NullFormatter())
