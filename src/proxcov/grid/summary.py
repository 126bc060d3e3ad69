"""What the tables and the page of a sweep or a race are made from."""

from collections.abc import Sequence
from typing import Any

from proxcov.compare.subject import SWEPT
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.sheet import Block, Field
from proxcov.grid.spec import Grid
from proxcov.phrases import shown


def tidy(run: Run[Grid]) -> Rows:
    """One row per setting, draw and method, with those columns first, and then the scores."""
    grid, rows = run.spec, run.rows(run.spec.study)
    first = [*grid.keys, "draw", "method", "solver", *grid.first_columns]
    return rows.reindex(columns=list(dict.fromkeys([*first, *rows, *grid.all_scores])))


def shown_methods(run: Run[Grid]) -> list[str]:
    """The choice of `restyle`, or else all. The first is the baseline of a comparison."""
    return list(run.methods or run.spec.methods)


def keyed_block(point: Settings, lines: Sequence[Sequence[Field]]) -> Block:
    """The lines of one setting. Only the first shows the setting."""
    return [
        [*("" if k else shown(x) for x in point.values()), *line] for k, line in enumerate(lines)
    ]


def meanings(grid: Grid) -> dict[str, str]:
    """What each one is."""
    plugins = {name: f"your own, {target}" for name, target in grid.plugins.items()}
    return {name: plugins.get(name) or grid.subject.meanings[name] for name in grid.methods}


def settings_used(grid: Grid) -> dict[str, str]:
    """Each setting that had an effect, with its value and its meaning. The swept ones are first."""
    setting, keys = grid.throughout, grid.subject.keys
    values = {key: ", ".join(map(_value, x)) for key, x in grid.over.items()}
    for name in keys:
        if name not in values and _has_effect(grid, name):
            values[name] = "varies" if setting[name] == SWEPT else _value(setting[name])
    for owner, own in setting["plugin_parameters"].items():
        if owner in (*grid.methods, *grid.own_graphs):
            values |= {f"{owner}.{key}": _value(x) for key, x in own.items() if x != SWEPT}
    found = {k: f"{x} ({keys[k].meaning})" if k in keys else x for k, x in values.items()}
    found |= {f"generator {name}": x for name, x in grid.generators.items()}
    found |= {key: _value(x) for key, x in grid.run_settings.items()}
    return found


def _has_effect(grid: Grid, name: str) -> bool:
    setting, needed = grid.throughout, grid.subject.keys[name].needs
    is_replaced = name in grid.subject.truth_keys and all(
        point.get("graph") in grid.truths for point in grid.points
    )
    is_idle = (needed and setting[needed] == 0) or (name == "graph" and setting[name] is None)
    return grid.uses(name) and not (is_replaced or is_idle)


def _value(value: Any) -> str:
    """In full, unlike a table's label."""
    if value is None:
        return "not set"
    return f"{value:.12g}" if isinstance(value, float) else shown(value)
