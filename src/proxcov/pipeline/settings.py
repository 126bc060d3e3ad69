"""A run's settings: the papers' values, then a preset, then the user's keys."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from math import isfinite, isqrt
from pathlib import Path
from typing import Any

import yaml

from proxcov.errors import InputError

Settings = dict[str, Any]

PRESETS = ("smoke", "quick", "paper")
REFERENCE = "reference"
_TEXT_KEYS = ("name", "plugins")


def project_root() -> Path:
    """The folder with the Snakefile: inside the wheel, or else the checkout."""
    package = Path(__file__).parents[1]
    return package / "project" if (package / "project").is_dir() else package.parents[1]


def read_yaml(path: Path) -> Any:
    try:
        return yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read the config {path}: {error}") from None


def paper_settings() -> Settings:
    return read_yaml(project_root() / "config/config.yaml")


def merged(base: Settings, changes: Settings) -> Settings:
    """Mappings merge key by key. Lists and values are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both_map = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_map else value
    return result


def load_settings(overrides: Settings) -> Settings:
    """Checked settings, with a `label` that says which preset they come from."""
    overrides = _with_numbers(overrides)
    preset = overrides.get("preset", "quick")
    if preset not in PRESETS:
        raise InputError(f"Config key preset: {preset!r} is not one of {', '.join(PRESETS)}.")
    base = merged(paper_settings(), read_yaml(project_root() / f"config/presets/{preset}.yaml"))
    settings = merged(base | {"preset": preset, "name": preset}, overrides)
    if isinstance(settings["name"], int):
        settings["name"] = str(settings["name"])
    if problems := list(_schema_problems(settings)) or list(_other_problems(settings)):
        raise InputError("\n".join(f"Config key {problem}" for problem in problems))
    is_modified = any(settings[key] != base[key] for key in ("seed", *base["experiments"]))
    return settings | {"label": f"{preset}, modified" if is_modified else preset}


def _with_numbers(value: Any) -> Any:
    """YAML reads 1e-6 as text, and Snakemake's --config reads every nested number as text."""
    if isinstance(value, dict):
        return {k: v if k in _TEXT_KEYS else _with_numbers(v) for k, v in value.items()}
    if isinstance(value, list):
        return [_with_numbers(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value):
        value = float(value) if set(value) & set(".eE") else int(value)
    if isinstance(value, float) and not isfinite(value):
        return str(value)  # so that the schema refuses it
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _schema_problems(settings: Settings) -> Iterator[str]:
    from jsonschema import Draft202012Validator

    schema = read_yaml(project_root() / "workflow/schemas/config.schema.yaml")
    for error in Draft202012Validator(schema).iter_errors(settings):
        path = [str(step) for step in error.absolute_path]
        if error.validator != "additionalProperties":
            yield f"{'.'.join(path)}: {error.message}."
            continue
        known = list(error.schema["properties"])
        for key in map(str, error.instance.keys() - known):
            options = get_close_matches(key, known, n=1) or known
            yield f"{'.'.join([*path, key])} is unknown. Did you mean {' or '.join(options)}?"


def _other_problems(settings: Settings) -> Iterator[str]:
    name, dtrace = settings["name"], settings["dtrace"]
    if name.lower() in (*PRESETS, REFERENCE) and name != settings["preset"]:
        yield f"name: {name!r} belongs to another run. Choose a name of your own."
    for position, model in enumerate(dtrace["models"]):
        if model["model"] == 3 and isqrt(model["p"]) ** 2 != model["p"]:
            yield (
                f"dtrace.models.{position}.p: the grid model needs a square, such as "
                f"{isqrt(model['p']) ** 2}; got {model['p']}."
            )
    if dtrace["folds"] > dtrace["samples"]:
        yield "dtrace.folds: there are more folds than samples."
    for experiment in ("covariance", "noise_sweep", "dtrace"):
        taken = settings[experiment]["plugins"].keys() & paper_settings()[experiment]["methods"]
        for label in taken:
            yield f"{experiment}.plugins.{label}: that name is a built-in method's. Choose another."
