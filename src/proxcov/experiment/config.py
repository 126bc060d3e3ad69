"""The config files that ship with the project, and each experiment's settings under a preset."""

import json
from collections.abc import Iterable
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from proxcov.errors import InputError, warn
from proxcov.experiment.cases import Settings

PRESETS = ("smoke", "quick", "paper")
_BESIDE_A_STORED_CONFIG = ("provenance.json", "logs/snakemake.log")


def project_root() -> Path:
    """The folder with the Snakefile: inside the wheel, or else the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "project" if (package / "project").is_dir() else package.parents[1]


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Warns of a key that stands twice. PyYAML would silently keep only its last value."""

    origin = "the config"

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        pairs = [(key, x) for key, x in node.value if isinstance(key, yaml.ScalarNode)]
        last = {key.value: x for key, x in pairs}
        lines: dict[str, int] = {}
        for key, _ in pairs:
            if key.value in lines and key.value != "<<":
                holds = json.dumps(self.construct_object(last[key.value], deep=True), default=str)
                warn(
                    f"In {self.origin}, the key {key.value} stands twice, on lines "
                    f"{lines[key.value]} and {key.start_mark.line + 1}. Only the last value holds: "
                    f"{holds}. Delete the other, or join the two."
                )
            lines[key.value] = key.start_mark.line + 1
        return super().construct_mapping(node, deep)


def parsed_yaml(text: str | bytes, origin: str = "a value") -> Any:
    loader = _Loader(text)
    loader.origin = origin
    return loader.get_single_data()


def read_yaml(path: Path) -> Any:
    try:
        return parsed_yaml(path.read_bytes(), str(path))
    except (OSError, yaml.YAMLError) as error:
        cause = str(error).replace("<byte string>", path.name)
        if isinstance(error, yaml.parser.ParserError):
            cause += "\nCheck the indentation of that line, and of the keys above it."
        raise InputError(f"Cannot read the config {path}: {cause}") from None


def read_config(path: Path) -> Settings:
    if not isinstance(settings := read_yaml(path) or {}, dict):
        raise InputError(f"{path} must hold keys and values, such as `preset: quick`.")
    return settings


_read_once = cache(read_yaml)


def shipped(name: str) -> Any:
    """A YAML file of the project, by its path from the root. The caller may change the result."""
    return deepcopy(_read_once(project_root() / name))


def shared_defaults() -> Settings:
    """The keys of config/config.yaml that hold for every kind of run."""
    written = shipped("config/config.yaml")
    return {key: written[key] for key in ("seed", "threads", "job_seconds", "time_limit", "style")}


def preset_section(experiment: str, preset: str = "paper") -> Settings:
    """An experiment's settings as in its paper, with the changes that `preset` makes."""
    presets = shipped(f"config/experiments/{experiment}.yaml")
    return merged(presets["paper"], presets.get(preset) or {})


def with_edits(overrides: Settings, clone: Path, configs: Iterable[Path] = ()) -> Settings:
    """The user's keys, over what they have written into a clone's config/config.yaml.

    That reaches only a new reproduction. So not one whose `configs` are those of a stored run.
    """
    is_stored = any(
        (x.parent / name).is_file() for x in configs for name in _BESIDE_A_STORED_CONFIG
    )
    if (
        is_stored
        or overrides.keys() & {"sweep", "race"}
        or not (clone / "config/published").is_dir()
    ):
        return overrides
    written, usual = read_config(clone / "config/config.yaml"), shared_defaults()
    return overridden({k: x for k, x in written.items() if x != usual.get(k)}, overrides)


def overridden(base: Settings, changes: Settings) -> Settings:
    """As `merged`, but a new choice of what to run replaces the old one, under either key."""
    choices = {"experiments", "targets"} if changes.keys() & {"experiments", "targets"} else set()
    return merged({key: x for key, x in base.items() if key not in choices}, changes)


def nested(path: str, value: Any) -> Any:
    for key in reversed(path.split(".")):
        value = {key.strip(): value}
    return value


def merged(base: Settings, changes: Settings) -> Settings:
    """Mappings merge key by key. Lists and values are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both_map = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_map else value
    return result
