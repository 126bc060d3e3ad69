"""What planning needs to know of a user's function, found without importing it here.

Importing runs the module's code, which may exit, crash or change the folder. So that happens once,
under a guard, and the run's other processes inherit the answer.
"""

import json
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from proxcov.compare.users import folders
from proxcov.compare.users.guard import Failed, Guard
from proxcov.errors import InputError
from proxcov.signatures import Parameter, Signature, signature_of

_VARIABLE = "PROXCOV_CODE"


class Code(NamedTuple):
    file: str  # of its module; empty for one that is built into Python
    signature: Signature
    modules: dict[str, str]  # the files of the user's modules that its import loads, by name


def inspected(target: str, key: str) -> Code:
    """Of "module:function", which the config sets at `key`. Raises if it does not load."""
    if known := json.loads(os.environ.get(_VARIABLE, "{}")).get(target):
        file, (named, *flags), modules = known
        return Code(file, Signature(tuple(Parameter(*x) for x in named), *flags), modules)
    try:
        return _guarded(target, Path.cwd())
    except (Failed, InputError) as error:
        advice = " Put the module in the current folder, under a name that no installed one has."
        is_lost = str(error).startswith(("ModuleNotFoundError", "AttributeError", "TypeError"))
        raise InputError(
            f"Config key {key}: cannot load {target} ({error}).{advice if is_lost else ''}"
        ) from None


def environment(targets: Iterable[str]) -> dict[str, str]:
    """The variable that hands the answers on. A function that does not load is left out."""
    known = {}
    for target in targets:
        with suppress(InputError):
            known[target] = inspected(target, "")
    return {_VARIABLE: json.dumps(known)}


@cache
def _guarded(target: str, folder: Path) -> Code:
    with Guard(_inspect, is_quiet=True) as inspect:
        return Code(*inspect(target), inspect.loaded)


def _inspect(target: str) -> tuple[str, Signature]:
    signature = signature_of(folders.load(target))
    file = getattr(sys.modules[target.partition(":")[0]], "__file__", None)
    return str(Path(file).resolve()) if file else "", signature
