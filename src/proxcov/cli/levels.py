"""The values of `--over KEY=...`: a list or a range."""

from collections.abc import Callable, Mapping
from math import isfinite
from typing import Any

import numpy as np
import yaml

from proxcov.compare.sweepable import Key
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings

_MOST_VALUES = 1000


def grid(over: list[str], keys: Mapping[str, Key], takes_text: Callable[[str], bool]) -> Settings:
    """The settings `over` and `log` of a sweep."""
    levels: Settings = {}
    log: list[str] = []
    for text in over:
        key, equals, values = (part.strip() for part in text.partition("="))
        if not equals or key in levels:
            fault = "it is given twice" if equals else "write KEY=0.5,1,1.5 or KEY=FROM:TO:COUNT"
            raise InputError(f"--over {text}: {fault}.")
        kind = keys[key].kind if key in keys else object
        words = [word.strip() for word in values.split(",") if word.strip()]
        if kind is str or takes_text(key):
            levels[key] = words
        elif ":" in values:
            levels[key] = _range(values, kind, text)
            log += [key] if values.endswith(":log") else []
        else:
            levels[key] = [_value(word, kind, text) for word in words]
    return {"over": levels, "log": log}


def _value(text: str, kind: type, given: str) -> Any:
    if text.isalpha():
        return yaml.safe_load(text)
    try:
        return float(text)
    except ValueError:
        if kind is object:
            return text
        raise InputError(f"--over {given}: {text} is no number.") from None


def _range(text: str, kind: type, given: str) -> list[float]:
    is_log = text.endswith(":log")
    try:
        first, last, steps = text.removesuffix(":log").split(":")
        start, stop, count = float(first), float(last), int(steps)
    except ValueError:
        raise InputError(
            f"--over {given}: a range is FROM:TO:COUNT or FROM:TO:COUNT:log, as in 0.1:0.8:8."
        ) from None
    if not (start < stop and isfinite(stop - start) and 2 <= count <= _MOST_VALUES):
        raise InputError(
            f"--over {given}: the range is empty or too long. "
            f"FROM must be below TO, and COUNT from 2 to {_MOST_VALUES}."
        )
    if is_log and start <= 0:
        raise InputError(
            f"--over {given}: a log range starts above 0. To include 0, list the levels, as in "
            "0,0.01,0.1,1."
        )
    levels = (np.geomspace if is_log else np.linspace)(start, stop, count)
    # Rounded, so that 0.3 is the 0.3 of a list, and shares its cells.
    return list(dict.fromkeys(round(x) if kind is int else float(f"{x:.12g}") for x in levels))
