"""A run's settings: the papers' values, then a preset, then the user's keys."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from math import isfinite
from typing import Any

from proxcov.compare import own_data
from proxcov.compare.race import course
from proxcov.compare.users.inspection import inspected
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import PRESETS, merged, preset_section, shared_defaults, shipped
from proxcov.experiment.spec import Spec
from proxcov.grid.race.spec import Race
from proxcov.grid.sweep.spec import Sweep
from proxcov.papers import registry
from proxcov.run import targets
from proxcov.run.reproduction import Reproduction

REFERENCE = "reference"
KINDS = Race, Sweep, Reproduction
_TEXT_KEYS = (
    "name",
    "data",
    "covariances",
    "targets",
    "plugins",
    "methods",
    "truth_name",
    "truths",
    "generators",
    "scorers",
)
_LONGEST_NAME = 100
_WORDS = {"true": True, "false": False, "null": None, "~": None}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def preset_settings(preset: str = "paper") -> Settings:
    """What all experiments share, and each one's section under this preset."""
    sections = {name: preset_section(name, preset) for name in registry.experiments()}
    return shared_defaults() | {"experiments": list(sections)} | sections


def resolve(overrides: Settings) -> Spec:
    """The run that the user's keys ask for, once they are checked."""
    overrides = _typed(overrides, partial(takes_text, overrides))
    preset = overrides.get("preset", "quick")
    if preset not in PRESETS:
        raise InputError(f"Config key preset: {preset!r} is not one of {', '.join(PRESETS)}.")
    settings = merged(preset_settings(preset) | {"preset": preset, "name": preset}, overrides)
    if isinstance(settings["name"], int):
        settings["name"] = str(settings["name"])
    _refuse(_schema_problems(settings))
    targets.require_known(asked := settings.get("targets", []))
    if asked and "name" not in overrides:
        settings["name"] = "-".join(asked)[:_LONGEST_NAME]
    settings = merged(settings, implied_by(overrides, settings))
    if _kind_of(settings) is Reproduction:
        settings = merged(settings, targets.levels_and_draws(settings)[0])
    for noun in settings.keys() & {"sweep", "race"}:
        settings[noun] = settings[noun] | own_data.shapes_of(settings[noun])
    if "race" in settings and settings["time_limit"] is None:
        settings["time_limit"] = course.SECONDS
    spec = parsed(settings | {"label": _kind_of(settings).label_of(settings)})
    _refuse(_other_problems(spec))
    running = {"experiments": [x.name for x in spec.experiments]}
    return replace(spec, settings=spec.settings | running)


def parsed(settings: Settings) -> Spec:
    """The run of settings that `resolve` has checked before, as for a job or a stored run."""
    return _kind_of(settings).of(settings)


def _kind_of(settings: Settings) -> type[Race | Sweep | Reproduction]:
    return Race if "race" in settings else Sweep if "sweep" in settings else Reproduction


def implied_by(given: Settings, settings: Settings) -> Settings:
    """The settings that a config or a stored run leaves out, but that follow from its others."""
    experiments = [x for x in registry.experiments().values() if x.implied and x.name in given]
    return {x.name: x.load(x.implied)(given[x.name], settings[x.name]) for x in experiments}


def _refuse(problems: Iterator[str]) -> None:
    if lines := [f"Config key {problem}" for problem in problems]:
        raise InputError("\n".join(lines))


def takes_text(settings: Settings, path: str) -> bool:
    """Whether NAME.parameter belongs to a user's function, and has a string as its default."""
    owner, _, name = path.rpartition(".")
    sections = (x for x in settings.values() if isinstance(x, dict))
    lists = (x.get(key) for x in sections for key in ("plugins", "generators"))
    targets = [x[owner] for x in lists if isinstance(x, dict) and owner in x]
    for target in targets:
        with suppress(InputError):  # planning says why it does not load
            return any(
                x.name == name and x.is_text for x in inspected(str(target), "").signature.named
            )
    return False


def _typed(value: Any, is_text: Callable[[str], bool], path: tuple[Any, ...] = ()) -> Any:
    """YAML reads 1e-6 as text, and Snakemake's --config reads every nested value as text."""
    if isinstance(value, dict):
        is_own = path[-2:-1] == ("plugin_parameters",)  # a parameter can have any name
        return {
            k: v if k in _TEXT_KEYS and not is_own else _typed(v, is_text, (*path, k))
            for k, v in value.items()
        }
    if isinstance(value, list):
        return [_typed(item, is_text, path) for item in value]
    if isinstance(value, str) and (value.lower() in _WORDS or _NUMBER.fullmatch(value)):
        if is_text(".".join(map(str, path[2:]))):  # after sweep.fixed, or X.plugin_parameters
            return value
        if value.lower() in _WORDS:
            return _WORDS[value.lower()]
        value = float(value) if set(value) & set(".eE") else int(value)
    if isinstance(value, float) and not isfinite(value):
        return str(value)  # so that the schema refuses it
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _schema_problems(settings: Settings) -> Iterator[str]:
    schema = shipped("workflow/schemas/config.schema.yaml")
    schema["properties"]["experiments"]["items"] = {"enum": list(registry.experiments())}
    for name in (*registry.experiments(), "sweep", "race"):
        schema["properties"][name] = shipped(f"workflow/schemas/{name}.schema.yaml")
    return problems_with(settings, schema)


def problems_with(settings: Settings, schema: Settings) -> Iterator[str]:
    """Each as "key: cause and remedy"."""
    from jsonschema import Draft202012Validator

    for error in Draft202012Validator(schema).iter_errors(settings):
        path = [str(step) for step in error.absolute_path]
        if error.validator == "maximum":
            limit = error.validator_value
            yield f"{'.'.join(path)}: {error.instance} is past the limit. Give at most {limit}."
            continue
        if error.validator != "additionalProperties":
            yield f"{'.'.join(path)}: {error.message}."
            continue
        known = list(error.schema["properties"])
        for key in map(str, error.instance.keys() - known):
            options = get_close_matches(key, known, n=1) or known
            yield f"{'.'.join([*path, key])} is unknown. Did you mean {' or '.join(options)}?"


def _other_problems(spec: Spec) -> Iterator[str]:
    name, settings = spec.name, spec.settings
    if name.lower() in (*PRESETS, REFERENCE) and name != spec.preset:
        yield f"name: {name!r} belongs to another run. Choose a name of your own."
    if settings.keys() >= {"sweep", "race"}:
        yield "race: a run is a sweep or a race, and not both. Leave out one of the two sections."
    if not isinstance(spec, Reproduction):
        for key in settings.keys() & {"targets", "sigma", "draws"}:
            yield f"{key}: it is a reproduction's. A {spec.noun} has its keys under `{spec.noun}`."
    yield from spec.faults()
    for key, experiment in registry.experiments().items():
        section = settings[key]
        yield from (f"{key}.{text}" for text in experiment.ask(experiment.problems, section))
        plugins = section.get("plugins", {}).keys()
        for label in section.get("plugin_parameters", {}).keys() - plugins:
            yield f"{key}.plugin_parameters.{label}: {key} has no plug-in of that name."
        built_in = [*section.get("methods", ()), *preset_section(key).get("methods", ())]
        for label in plugins & built_in:
            yield f"{key}.plugins.{label}: that name is a built-in method's. Choose another."
