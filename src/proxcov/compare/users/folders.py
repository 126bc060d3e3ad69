"""Where a user's modules and true matrices are looked for. Jobs inherit the list."""

import json
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from proxcov.compare.users.classes import as_function

INPUTS = "inputs"  # a run keeps its copies of both in a folder of this name, beside its config
_VARIABLE = "PROXCOV_FOLDERS"
_added: list[Path] = []


def searched() -> list[Path]:
    """The folder that the run was started in, and then those with copies."""
    inherited = [Path(x) for x in json.loads(os.environ.get(_VARIABLE, "[]"))]
    return list(dict.fromkeys([*(inherited or [Path.cwd()]), *_added]))


def add(folder: Path) -> None:
    _added.append(folder.resolve())


def environment() -> dict[str, str]:
    """The variable that hands on the list."""
    return {_VARIABLE: json.dumps(list(map(str, searched())))}


def find(name: str) -> Path | None:
    return next((path for folder in searched() if (path := folder / name).is_file()), None)


def make_importable() -> None:
    """They come last, so that they hide no installed module."""
    sys.path += [str(folder) for folder in searched() if str(folder) not in sys.path]


def load(target: str) -> Callable[..., Any]:
    """The function "module:function", or one that fits the estimator "module:Class"."""
    module, _, name = target.partition(":")
    if module not in sys.modules:
        make_importable()
    if not callable(function := getattr(import_module(module), name)):
        raise TypeError(f"{name} is not a function")
    is_estimator = isinstance(function, type) and hasattr(function, "fit")
    return as_function(function) if is_estimator else function
