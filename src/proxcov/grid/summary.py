"""What the tables, the answer and the page of a sweep or a race are made from.

Each ranks its methods in its own way, and gives a `Standing` for each setting.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from proxcov.compare.subject import SWEPT
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows, Run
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
    """Settings with the same winner and the same certainty share a clause."""
    alike: dict[tuple[tuple[str, ...], bool], list[Standing]] = {}
    for x in standings:
        alike.setdefault((tuple(x.best), x.is_clear), []).append(x)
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
    lead = "clearly ahead" if alike[0].is_clear else "but not clearly ahead"
    rival = f" ({rivals[0]})" if len(rivals) == 1 else ""
    return f"{best[0]} is {superlative}{where}, {lead} of the next method{rival}"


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
