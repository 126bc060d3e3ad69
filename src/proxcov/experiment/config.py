"""The config files that ship with the project, and each experiment's settings under a preset."""

from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings

PRESETS = ("smoke", "quick", "paper")


def project_root() -> Path:
    """The folder with the Snakefile: inside the wheel, or else the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "project" if (package / "project").is_dir() else package.parents[1]


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Refuses a key that stands twice. PyYAML would silently keep only its last value."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        lines: dict[str, int] = {}
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            if key.value in lines:
                raise yaml.YAMLError(
                    f"the key {key.value} stands twice, on lines {lines[key.value]} and "
                    f"{key.start_mark.line + 1}. Join the two."
                )
            lines[key.value] = key.start_mark.line + 1
        return super().construct_mapping(node, deep)


def parsed_yaml(text: str | bytes) -> Any:
    return yaml.load(text, _Loader)


def read_yaml(path: Path) -> Any:
    try:
        return parsed_yaml(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read the config {path}: {error}") from None


_read_once = cache(read_yaml)


def shipped(name: str) -> Any:
    """A YAML file of the project, by its path from the root. The caller may change the result."""
    return deepcopy(_read_once(project_root() / name))


def preset_section(experiment: str, preset: str = "paper") -> Settings:
    """An experiment's settings as in its paper, with the changes that `preset` makes."""
    presets = shipped(f"config/experiments/{experiment}.yaml")
    return merged(presets["paper"], presets.get(preset) or {})


def merged(base: Settings, changes: Settings) -> Settings:
    """Mappings merge key by key. Lists and values are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both_map = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_map else value
    return result
