"""What is wrong with a grid's settings, and what may not do what the user means."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from proxcov.compare import data, graphs, own_data
from proxcov.compare.subject import Key
from proxcov.errors import InputError
from proxcov.experiment.config import PRESETS
from proxcov.grid.spec import Grid
from proxcov.phrases import shown

NAME = re.compile(r"(?!(?i:true|false|null|nan)$)[^\W\d_][\w.+-]*")  # stays text in YAML and CSV
_WHY_DECIDED = {
    "sigma": "a race adds no noise to your data, and this problem has no noise level.",
    "tune_for": "it needs a truth, which your own rows lack.",
}
NAME_RULE = "give a name that starts with a letter, and has no spaces."


def faults(grid: Grid) -> Iterator[str]:
    """Each as "key: cause and remedy"."""
    for check in (_shape, _keys, _methods, _truths, _data):
        yield from (f"{grid.noun}.{text}" for text in check(grid))
    if grid.name in PRESETS:
        yield f"name: {grid.name!r} belongs to a preset. Give the {grid.noun} a name of its own."


def _shape(grid: Grid) -> Iterator[str]:
    over = grid.over
    if len(over) > 2:
        yield f"over: give one or two keys, not {len(over)}. Fix the rest with --set."
    for key in over.keys() & grid.fixed.keys():
        yield f"over.{key}: it is both swept and set. Leave out one."
    lists = {f"over.{key}": values for key, values in over.items()}
    if grid.zip:
        if len(over) != 2 or len({len(values) for values in over.values()}) > 1:
            counts = " and ".join(f"{len(values)} of {key}" for key, values in over.items())
            yield f"zip: it takes two --over keys with equally many values, but there are {counts}."
        lists = {"over": list(zip(*over.values(), strict=False))}
    for key, values in lists.items():
        for value, count in Counter(map(repr, values)).items():
            if count > 1:
                yield f"{key}: {value} stands twice. Leave out one."


def _keys(grid: Grid) -> Iterator[str]:
    fixed = {key: [value] for key, value in grid.fixed.items()}
    for part, given in (("over", grid.over), ("fixed", fixed)):
        for key, values in given.items():
            if fault := _fault(grid, key, values, may_be_chosen=part == "fixed"):
                yield f"{part}.{key}: {fault}"


def _fault(grid: Grid, name: str, values: list[Any], may_be_chosen: bool) -> str:
    subject, owner = grid.subject, name.rpartition(".")[0]
    is_parameter = owner in grid.plugins or owner in grid.generators
    if is_parameter and may_be_chosen:
        return ""
    if is_parameter and not name[0].isalnum():  # a spreadsheet could run the column's name
        return "to be swept, a plug-in needs a name that starts with a letter or a digit."
    if name not in (known := [*subject.keys, *grid.subject.options]) and not is_parameter:
        if name in own_data.KEYS:
            return "it belongs to your own data. Give a file with --data, or leave it out."
        known = [x for x in known if x.startswith(f"{owner}.")] or known
        options = get_close_matches(name, known, n=1) or known
        return f"{grid.subject_name} has no such key. Did you mean {' or '.join(options)}?"
    if name in subject.decided_keys:
        return _WHY_DECIDED.get(name, "your own data decide it. Leave it out.")
    if name in subject.truth_keys and all(x in list(grid.truths) for x in _graphs(grid)):
        return "your own truth decides it. Leave out one of the two."
    if not values:
        return "there is no value. Give a list such as 0.1,0.5, or a range such as 0.1:0.8:8."
    is_optional = (
        subject.defaults(grid.section).get(name, 0) is None or name in subject.optional_keys
    )
    if may_be_chosen and values == [None] and is_optional:
        return ""
    return next(filter(None, (_misfit(grid.key(name), value) for value in values)), "")


def _graphs(grid: Grid) -> list[Any]:
    """The values that `graph` takes. None stands for the experiment's usual one."""
    only = grid.own_graphs[0] if len(grid.own_graphs) == 1 else None
    return grid.over.get("graph") or [grid.fixed.get("graph", only)]


def _misfit(key: Key, value: Any) -> str:
    if key.kind is object:
        is_plain = isinstance(value, int | float | str)
        return "" if is_plain else f"give numbers, words, true or false, not {value}."
    if key.choices:
        return "" if value in key.choices else f"give {' or '.join(key.choices)}, not {value}."
    if key.kind is bool:
        return "" if isinstance(value, bool) else f"give true or false, not {value}."
    kinds = (int,) if key.kind is int else (int, float)
    if type(value) in kinds and key.low <= value <= key.high:
        return ""
    kind = "a whole number" if key.kind is int else "a number"
    return f"give {kind} from {key.low:g} to {key.high:g}, not {value}."


def _methods(grid: Grid) -> Iterator[str]:
    known = [*grid.subject.meanings, *grid.plugins]
    for method in grid.methods:
        if method not in known:
            yield f"methods: {grid.subject_name} has no {method!r}. Choose from {', '.join(known)}."
    for label in grid.plugins.keys() & grid.subject.meanings.keys():
        yield f"methods: the plug-in {label} has a built-in method's name. Choose another."


def _truths(grid: Grid) -> Iterator[str]:
    for name, file in grid.truths.items():
        try:
            data.stored_array(file)
        except (InputError, OSError, ValueError, EOFError):
            yield f"truth: the copy of {name} is gone or damaged. Give it again with --truth."
    if grid.own_graphs and "graph" not in grid.subject.keys:
        yield f"truth: {grid.subject_name} has no graph, and so takes no truth or generator."
    taken = Counter([*getattr(grid.subject.keys.get("graph"), "choices", ()), *grid.own_graphs])
    for key, names in (("truths", grid.truths), ("generators", grid.generators)):
        for name in names:
            if taken[name] > 1 or (key == "generators" and name in grid.plugins):
                yield f"{key}.{name}: that name is another graph's or a plug-in's. Choose another."
            elif not NAME.fullmatch(name) and "." not in name:
                yield f"{key}.{name}: {NAME_RULE}"
    if len(grid.own_graphs) > 1 and _graphs(grid) == [None]:
        yield (
            f"over.graph: there are several truths, so say which to use: --over graph="
            f"{','.join(grid.own_graphs)}, or --set graph={grid.own_graphs[0]}."
        )


def _data(grid: Grid) -> Iterator[str]:
    names = list(grid.data_files)
    if names and grid.own_graphs:
        yield "data: your own data take the place of a truth or a generator. Leave out one."
    if len(names) > 1 and "data" not in (*grid.over, *grid.fixed):
        yield (
            f"over.data: there are several files, so say which to use: --over data="
            f"{','.join(names)}, or --set data={names[0]}."
        )
    for name in names:
        if not NAME.fullmatch(name) and "." not in name:
            yield f"data.{name}: {NAME_RULE}"


def remarks(grid: Grid) -> Iterator[str]:
    for key, values in grid.over.items():
        yield f"Levels of {key}: {', '.join(map(shown, values))}."
    for name in grid.plugins:
        if name not in grid.methods:
            yield f"Note: the plug-in {name} does not run, since --methods leaves it out."
    for name in [*grid.keys, *grid.fixed]:
        owner = name.partition(".")[0]
        if (needed := grid.key(name).needs) and grid.throughout[needed] == 0:
            yield f"Note: {name} has no effect while {needed} is 0. Set or sweep {needed} too."
        if name in grid.subject.options and owner not in grid.methods:
            yield f"Note: {name} has no effect, since --methods leaves out {owner}."
    yield from _on_graphs(grid, [*grid.keys, *grid.fixed])


def _on_graphs(grid: Grid, given: list[str]) -> Iterator[str]:
    used = {point.get("graph") for point in grid.points}
    for name in grid.own_graphs:
        if name not in used:
            yield f"Note: the truth {name} is not used, since graph leaves it out."
    for name in grid.data_files.keys() - {point.get("data") for point in grid.points}:
        yield f"Note: the file {name} is not used, since data leaves it out."
    if "density" in given and not grid.uses("density"):
        yield f"Note: density has no effect, since only the graph {graphs.COVSEL} has one."
    covsel = (x for x in grid.points if x.get("graph") == graphs.COVSEL)
    sizes = ((x[grid.subject.truth_keys[0]], x["density"]) for x in covsel)
    if empty := [(size, density) for size, density in sizes if round(density * size**2) == 0]:
        size, density = empty[0]
        yield (
            f"Warning: with {size} variables, a density of {density:g} gives a truth with no edge. "
            f"For about {size} edges, pass --set density={1 / size:.2g} or --set graph=chain."
        )
    fixed = {None, *grid.truths, *(name for name, x in graphs.GRAPHS.items() if not x.is_random)}
    if "redraw_truth" in given and used <= fixed:
        yield "Note: redraw_truth has no effect, since the truth is not random."
