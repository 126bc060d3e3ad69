"""What the tables, the answer and the page of a sweep or a race are made from.

Each ranks its methods in its own way, and gives a `Standing` for each setting.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from proxcov.compare.subject import SWEPT
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import MISSING, Block, Field, Sheet
from proxcov.experiment.table import Line, Table
from proxcov.grid.spec import Grid
from proxcov.phrases import listed, shown

_MOST_NAMED = 8  # values in a sentence. Beyond these it counts the settings.


def tidy(run: Run[Grid]) -> Rows:
    """One row per setting, draw and method, with those columns first, and then the scores."""
    grid, rows = run.spec, run.rows(run.spec.study)
    first = [*grid.keys, "draw", "method", "solver", *grid.first_columns]
    return rows.reindex(columns=list(dict.fromkeys([*first, *rows, *grid.all_scores])))


def shown_methods(run: Run[Grid]) -> list[str]:
    """The choice of `restyle`, or else all. The first is the baseline of a comparison."""
    return list(run.methods or run.spec.methods)


def axes_of(run: Run[Grid]) -> list[str]:
    """The swept keys, in a reader's words."""
    return [run.label_of(key, run.spec.key(key).axis) for key in run.spec.keys]


def symbols_of(grid: Grid) -> list[str]:
    """The same, as they head a table's columns."""
    return [grid.key(key).symbol for key in grid.keys]


def by_axes(run: Run[Grid], caption: str) -> str:
    return f"{caption}, by {' and '.join(axes_of(run))}" if run.spec.keys else caption


def in_symbols(run: Run[Grid], setting: Settings) -> str:
    """Such as "N = 300, graph = hub"."""
    labels = {key: run.label_of(key, run.spec.key(key).symbol) for key in setting}
    return ", ".join(f"{labels[key]} = {run.level_of(key, x)}" for key, x in setting.items())


def keyed_block(point: Settings, lines: Sequence[Sequence[Field]]) -> Block:
    """The lines of one setting. Only the first shows the setting."""
    return [
        [*("" if k else shown(x) for x in point.values()), *line] for k, line in enumerate(lines)
    ]


def meanings(grid: Grid) -> dict[str, str]:
    """What each one is."""
    plugins = {name: f"your own, {target}" for name, target in grid.plugins.items()}
    return {name: plugins.get(name) or grid.subject.meanings[name] for name in grid.methods}


def files_used(grid: Grid) -> str:
    """A sentence on the user's own data."""
    used = {x["data"]: grid.data_files[x["data"]] for x in grid.points}
    sizes = (
        f"{name}, {f'{x.rows} rows' if x.rows else 'a covariance'} of {x.columns} variables"
        for name, x in used.items()
    )
    return f"Data: {'; '.join(sizes)}."


def parameters_used(run: Run[Grid]) -> Settings:
    """As NAME.parameter, those that are not swept or tuned. Defaults count too."""
    grid = run.spec
    found: Settings = {}
    for owner, own in grid.throughout["plugin_parameters"].items():
        if owner in (*shown_methods(run), *grid.own_graphs):
            found |= {f"{owner}.{key}": x for key, x in own.items()}
    for labels, rows in groups(tidy(run).where_in("method", shown_methods(run)), "method"):
        for text in rows.values_of("plugin_parameters").dropna()[:1]:
            found |= {f"{labels['method']}.{key}": x for key, x in json.loads(text).items()}
    return {key: x for key, x in found.items() if key not in tidy(run)}


def settings_used(run: Run[Grid]) -> dict[str, str]:
    """Each setting that had an effect, with its value and its meaning. The swept ones are first."""
    grid = run.spec
    keys = grid.subject.keys
    values = {key: ", ".join(map(_value, x)) for key, x in grid.over.items()}
    for name in keys:
        if name not in values and _has_effect(grid, name):
            values[name] = _value_in(tidy(run), grid, name)
    values = {key: x for key, x in values.items() if x}
    values |= {k: _value(x) for k, x in parameters_used(run).items() if k not in values}
    found = {k: f"{x} ({keys[k].meaning})" if k in keys else x for k, x in values.items()}
    found |= {f"generator {name}": x for name, x in grid.generators.items()}
    found |= {key: _value(x) for key, x in grid.run_settings.items()}
    return found


def _value_in(rows: Rows, grid: Grid, key: str) -> str:
    """A key that is not swept. The rows know better than the config what the user's data have."""
    is_size = grid.own_graphs and key == grid.subject.truth_keys[0] and key not in rows
    column = "truth_size" if is_size else key
    if column in ("p", "samples", "sigma", "truth_size") and column in rows:
        return " or ".join(map(_value, rows[column].dropna().unique()))
    setting = grid.throughout[key]
    return _value({SWEPT: "varies", None: "not set"}.get(setting, setting))


def _has_effect(grid: Grid, name: str) -> bool:
    setting, needed = grid.throughout, grid.subject.keys[name].needs
    is_replaced = name in grid.subject.truth_keys and all(
        point.get("graph") in grid.truths for point in grid.points
    )
    is_idle = (needed and setting[needed] == 0) or (name == "graph" and setting[name] is None)
    return grid.uses(name) and not (is_replaced or is_idle)


def _value(value: Any) -> str:
    """In full, unlike a table's label."""
    return f"{value:.12g}" if isinstance(value, float) else shown(value)


class Standing(NamedTuple):
    """The order of the methods at one setting."""

    point: Settings
    best: list[str]  # several if they tie, and none if no method can be ranked
    unranked: list[str]
    next: str = ""
    is_clear: bool = False
    lead: Field = MISSING  # over the next one
    numbers: Line | None = None  # the same, for the CSV


class Answer(NamedTuple):
    sentences: list[str]  # the main one first
    table: Table | None = None
    sheet: Sheet | None = None
    cautions: Sequence[str] = ()


def in_words(standings: Sequence[Standing], superlative: str, why_unranked: str) -> str:
    """Settings with the same winner share a clause, which then says where the lead is clear."""
    alike: dict[tuple[str, ...], list[Standing]] = {}
    for x in standings:
        alike.setdefault(tuple(x.best), []).append(x)
    text = "; ".join(_clause(own, len(standings), superlative) for own in alike.values()) + "."
    if unranked := list(dict.fromkeys(name for x in standings for name in x.unranked)):
        text += f" Not ranked where {why_unranked}: {listed(unranked)}."
    return text


def _clause(alike: list[Standing], total: int, superlative: str) -> str:
    best, where = alike[0].best, _where([x.point for x in alike], total)
    if len(best) != 1:
        return f"{listed(best)} tie{where}" if best else f"no method can be ranked{where}"
    if not (rivals := list(dict.fromkeys(x.next for x in alike if x.next))):
        return f"only {best[0]} can be ranked{where}"
    rival = f" ({rivals[0]})" if len(rivals) == 1 else ""
    clear, lead = [x.point for x in alike if x.is_clear], f"clearly ahead of the next method{rival}"
    if len(clear) < len(alike):
        lead = f"and {lead}{_where(clear, total)}" if clear else f"but not {lead}"
    return f"{best[0]} is {superlative}{where}, {lead}"


def _where(points: list[Settings], total: int) -> str:
    if len(points) == total:
        return " at every setting" if total > 1 else ""
    if len(points) * len(points[0]) > _MOST_NAMED:
        return f" at {len(points)} of the {total} settings"
    key, *others = points[0]
    if not others:
        return f" at {key} = {listed([shown(point[key]) for point in points])}"
    pairs = (", ".join(f"{k} = {shown(x)}" for k, x in point.items()) for point in points)
    return f" at {listed([f'({text})' for text in pairs])}"


def tabulated(
    standings: Sequence[Standing], caption: str, axes: list[str], lead: str, note: str
) -> tuple[Table, Sheet]:
    """`lead` heads the column that says how far the best is ahead."""
    table = Table(keys=list(standings[0].point))
    for x in standings:
        order = {"best": ", ".join(x.best), "next": x.next}
        table.add(x.point, x.point | order | (x.numbers or {}) | {"clearly ahead": x.is_clear})
    header: list[Any] = [*axes, "best", "next", lead, "clearly ahead"]
    return table, Sheet(caption, [header], len(axes), note, [[list(_fields(x)) for x in standings]])


def _fields(x: Standing) -> Iterator[Field]:
    yield from map(shown, x.point.values())
    yield from (listed(x.best) or MISSING, x.next or MISSING, x.lead)
    yield shown(x.is_clear) if x.next else MISSING
