"""The roles of users' code in a comparison, and what each call of it needs."""

import inspect
import json
import random
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from proxcov.experiment.cases import Row, Settings, random_stream
from proxcov.signatures import Needs, Role, Use, signature_of

METHOD = Role("plug-in", 3, ("penalize_diagonal", "samples", "X", "rng", "mu0"), True, ("mu0",))
GENERATOR = Role("generator", 0, ("rng", "size", "samples", "sigma"))
SCORER = Role("scorer", 2, ())


def plugins_in(experiment: str, section: Settings, role: Role = METHOD, key: str = "") -> list[Use]:
    """`key` is that of their section in the config, if it is not the experiment's name."""
    parameters, key = section.get("plugin_parameters", {}), f"{key or experiment}.plugins"
    return [
        Use(role, name, target, experiment, f"{key}.{name}", parameters.get(name, {}))
        for name, target in section.get("plugins", {}).items()
    ]


def record_of(function: Callable[..., Any], role: Role, parameters: Settings) -> Row:
    """For its row: the names of what a function is given, and all its own parameters as JSON."""
    needs, own = Needs.of(signature_of(function), role), dict(parameters)
    if needs.own and not hasattr(function, "penalty_name"):  # a class has too many defaults to list
        every = inspect.signature(function).parameters
        own = {x: every[x].default for x in needs.own if x not in needs.required} | own
    row = {"given": " ".join(dict.fromkeys([*needs.asked, *parameters]))}
    return row | ({"plugin_parameters": json.dumps(own, default=_named)} if own else {})


def ranges_of(function: Callable[..., Any], ranges: Settings) -> Settings:
    """Those of its tuned parameters. One whose default is a whole number gets only such."""
    every = inspect.signature(function).parameters if ranges else {}
    whole = {name for name, x in every.items() if type(x.default) is int}
    return {
        name: x | {"is_whole": True}
        if name in whole and isinstance(x, dict) and x["high"] - x["low"] > 1
        else x
        for name, x in ranges.items()
    }


def _named(default: Any) -> str:
    """Without the address in memory that its repr may have."""
    is_scalar = isinstance(default, np.generic)
    return str(default) if is_scalar else getattr(default, "__name__", type(default).__name__)


def first_warning(caught: Iterable[warnings.WarningMessage]) -> str:
    """On one line. Those that Python hides by default, as meant for programmers, do not count."""
    hidden = DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning
    shown = (x for x in caught if not issubclass(x.category, hidden))
    return next((f"{x.category.__name__}: {' '.join(str(x.message).split())}" for x in shown), "")


def seed_globals(seed: int, *identity: Any) -> None:
    """Seed NumPy's global generator and Python's, which libraries such as scikit-learn use."""
    state = int(random_stream(seed, "global generators", *identity).integers(2**32))
    np.random.seed(state)  # noqa: NPY002
    random.seed(state)
