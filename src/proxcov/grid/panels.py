"""What a grid's figures share: the methods' looks, the panels' titles, and the x axis."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, NullLocator

from proxcov.escaping import for_plot
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows, Run
from proxcov.grid.spec import Grid
from proxcov.phrases import shown

X = "place on the axis"  # a column
_WIDE_RANGE = 20.0  # the ratio between the first key's ends that calls for a log axis
_TICK_ROOM = 20  # label each level on the axis if all labels fit in this many characters


def looks(run: Run[Grid], rows: Rows) -> dict[str, dict[str, Any]]:
    return {x: run.look_of(x) | {"label": run.name_of(x, x)} for x in run.shown(rows, hidden=())}


def title(grid: Grid, labels: Settings, between: str = ", ", is_short: bool = False) -> str:
    """A short one has only each key's symbol, which ends its label."""
    names = {key: grid.key(key).axis for key in labels}
    names = {key: name.split()[-1] if is_short else name for key, name in names.items()}
    return for_plot(between.join(f"{names[key]} = {shown(x)}" for key, x in labels.items()))


def is_ordered(grid: Grid) -> bool:
    """Whether a line between the first key's levels means anything."""
    first = next(iter(grid.over.values()), [""])
    return not any(isinstance(value, str | bool) for value in first)


def placed(rows: Rows, grid: Grid) -> tuple[Rows, list[str], list[str]]:
    """The rows with their place `X`, the keys on that axis, and its labels if it is not numeric.

    Words and zipped pairs stand side by side.
    """
    across = grid.keys if grid.zip else grid.keys[:1]
    if len(across) == 1 and is_ordered(grid):
        return rows.assign(**{X: rows[across[0]]}), across, []
    names = ["\n".join(shown(row[key]) for key in across) for row in rows.records()]
    words = list(dict.fromkeys(names))
    return rows.assign(**{X: list(map(words.index, names))}), across, words


def mark_levels(ax: Axes, grid: Grid, rows: Rows, across: list[str], words: list[str]) -> None:
    """The x axis, from what `placed` gives."""
    ax.set_xlabel(for_plot(",\n".join(grid.key(key).axis for key in across)))
    if words:
        _mark_words(ax, words)
    else:
        _mark_values(ax, sorted(rows[X].unique()), across[0] in grid.log)


def mark_decades(ax: Axes) -> None:
    low, high = ax.get_ylim()
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_minor_formatter(NullFormatter())


def _mark_words(ax: Axes, words: list[str]) -> None:
    """An axis of levels that stand side by side."""
    longest = max(len(line) for word in words for line in word.split("\n"))
    is_crowded = len(words) * (longest + 1) > 1.5 * _TICK_ROOM
    turned: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(len(words)), list(map(for_plot, words)), **turned if is_crowded else {})
    ax.set_xlim(-0.5, len(words) - 0.5)
    ax.tick_params(bottom=any(words))


def _mark_values(ax: Axes, values: list[Any], is_log: bool) -> None:
    """The first key's axis. A log axis has no place for 0, so there it has a linear start."""
    positive = [float(value) for value in values if value > 0]
    steps = np.diff(positive)
    is_wide = len(steps) > 1 and _WIDE_RANGE * positive[0] <= positive[-1]
    is_log = values[0] >= 0 and (is_log or (is_wide and steps[-1] > 2 * steps[0]))
    if is_log and values[0] == 0:
        start = 10 ** np.floor(np.log10(positive[0]))
        ax.set_xscale("symlog", linthresh=start)
        ax.set_xlim(left=-start / 5)
    elif is_log:
        ax.set_xscale("log")
    if len(values) * max(len(shown(value)) + 1 for value in values) <= _TICK_ROOM:
        ax.set_xticks([float(value) for value in values], [shown(value) for value in values])
        ax.xaxis.set_minor_locator(NullLocator())
    elif is_log and positive[-1] < _WIDE_RANGE * positive[0]:  # too short for two powers of ten
        ends = [float(values[0]), float(values[len(values) // 2]), positive[-1]]
        ax.set_xticks(ends, [shown(end) for end in ends])
        ax.xaxis.set_minor_formatter(NullFormatter())
