"""The options of `restyle`, as flags, a report's file or Python give them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from matplotlib.colors import is_color_like

from proxcov.errors import InputError
from proxcov.escaping import with_formulas
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import shipped
from proxcov.experiment.rows import ALL, Run
from proxcov.grid.spec import Grid
from proxcov.grid.sweep.spec import Sweep
from proxcov.phrases import shown
from proxcov.report import tables
from proxcov.report.tables import shaping
from proxcov.run.settings import problems_with

FOR_TABLES = ("columns", "digits", "caption", "errors", "note")
FOR_FIGURES = ("panel", "scale")
_LISTS = ("methods", "scores", "panel", "format")
_TEXTS = ("run", "caption", "out")


def checked(given: Mapping[Any, Any]) -> Settings:
    """In one spelling: a list for a list, text for a name, and underscores in the keys."""
    options = {str(key).replace("-", "_"): x for key, x in given.items()}
    if empty := [key for key, x in options.items() if x is None]:
        raise InputError(f"{empty[0]} has no value. In YAML, quote a text that has a comma or a #.")
    if isinstance(options.get("no_errors"), bool):
        options["errors"] = not options.pop("no_errors")
    if isinstance(options.get("digits"), int):
        options["digits"] = {ALL: options["digits"]}
    if isinstance(labels := options.get("label"), dict):
        options["label"] = {shown(name): _as_text(text) for name, text in labels.items()}
    for key in options.keys() & _LISTS:
        items = x if isinstance(x := options[key], list) else str(x).split(",")
        options[key] = list(dict.fromkeys(shown(item).strip() for item in items))
    options |= {key: _as_text(options[key]) for key in options.keys() & _TEXTS}
    if problems := sorted(problems_with(options, shipped("workflow/schemas/report.schema.yaml"))):
        raise InputError(problems[0])
    return options


def _as_text(value: Any) -> Any:
    """YAML reads a name such as 2024 as a number."""
    return str(value) if type(value) in (int, float) else value


def applied(run: Run, options: Settings) -> Run:
    """`options` are `checked` ones."""
    for method in options.get("methods", ()):
        _require_method(method, [run])
    for method, colour in options.get("color", {}).items():
        if not is_color_like(colour):
            raise InputError(
                f'{colour!r}, for {method}, is no colour. Try "teal" or "#7a1fa2", in quotes.'
            )
    return replace(
        run,
        methods=tuple(options["methods"]) if "methods" in options else None,
        labels={name: as_written(x, options) for name, x in options.get("label", {}).items()},
        colours=options.get("color", {}),
        scores=tuple(options.get("scores", ())),
        panels=tuple(options.get("panel", ())),
        scales=options.get("scale", {}),
        digits=options.get("digits", {}),
    )


def as_written(text: str, options: Settings) -> str:
    """A label or a caption. It is plain text, unless the user has asked for formulas."""
    if re.search("[\0-\t\v-\x1f]", text):
        raise InputError(
            f"{text!r} has a control character. In YAML, a backslash needs single quotes."
        )
    try:
        return with_formulas(text) if options.get("math") else text
    except ValueError as error:
        raise InputError(f"In {text}, {error}.") from None


def require_known_names(runs: list[Run]) -> None:
    """Each name with a label, a colour or digits must mean something in a run that has it."""
    for name in dict.fromkeys(name for run in runs for name in run.colours):
        _require_method(name, [run for run in runs if name in run.colours])
    for name in dict.fromkeys(name for run in runs for name in (*run.labels, *run.digits)):
        own = [run for run in runs if name in (*run.labels, *run.digits)]
        if name != ALL and not any(name in _names_in(run) for run in own):
            known = list(dict.fromkeys(x for run in own for x in _names_in(run)))
            words = [x for x in known if x.isidentifier()]
            choice = " or ".join(get_close_matches(name, known) or words)
            raise InputError(f"There is no method, score, key or value {name!r}. Try {choice}.")


def _require_method(name: str, runs: list[Run]) -> None:
    if name not in (known := dict.fromkeys(x for run in runs for x in run.all_methods)):
        raise InputError(f"This run has no method {name!r}. It has {', '.join(known)}.")


def _names_in(run: Run) -> Iterable[str]:
    """The methods come first, since the others need the run's tables."""
    yield from run.all_methods
    if isinstance(grid := run.spec, Grid):
        yield from grid.all_scores if isinstance(grid, Sweep) else ("time", "iterations")
        for key, x in [*grid.fixed.items(), *((k, x) for k in grid.keys for x in grid.over[k])]:
            yield from (key, shown(x), f"{key}.{shown(x)}")
    for table in run.tables:
        yield from shaping.names_in(tables.sheet_of(run, table))
