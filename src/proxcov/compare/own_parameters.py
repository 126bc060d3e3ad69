"""Choosing a plug-in's own parameters: each candidate gets a whole search for its penalties."""

from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from numbers import Real
from typing import Any

import numpy as np

from proxcov.compare.searches import Chosen
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings

Range = list[Any] | Settings  # the values to try, or the keys low, high and log

_FIRST_POINTS, _HALVINGS = 5, 3  # so a range is searched to a 32nd of its length
_PASSES = 2  # over several parameters, one at a time


def count(ranges: Mapping[str, Range]) -> int:
    """About how many candidates are tried."""
    each = (
        len(x) if isinstance(x, list) else _FIRST_POINTS + 2 * _HALVINGS for x in ranges.values()
    )
    return sum(each) * (_PASSES if len(ranges) > 1 else 1)


def best(ranges: Mapping[str, Range], choose: Callable[[Settings], Chosen]) -> Chosen:
    """`choose` finds the penalties at some values of the parameters. No slope is needed."""
    tried: dict[str, tuple[float, Chosen]] = {}
    failures: list[Exception] = []

    def error(values: Settings) -> float:
        if (key := repr(values)) not in tried:
            try:
                chosen = choose(values)._replace(own=values)
                tried[key] = chosen.error(), chosen
            except Exception as failure:  # many methods fail at an end of a range
                failures.append(failure)
                return inf
        return tried[key][0]

    values = {name: _middle(x) for name, x in ranges.items()}
    for name in [*ranges] * (_PASSES if len(ranges) > 1 else 1):
        along = partial(lambda x, name: error(values | {name: x}), name=name)
        own = ranges[name]
        values[name] = min(own, key=along) if isinstance(own, list) else _within(own, along)
    if error(values) == inf:
        raise failures[0] if failures else InputError("No value that was tried gives an estimate.")
    return tried[repr(values)][1]


def at_an_end(value: Any, tried: Range) -> bool:
    """Whether a better value may lie beyond."""
    if isinstance(tried, dict):
        return value in (tried["low"], tried["high"])
    return (
        len(tried) > 2
        and all(isinstance(x, Real) for x in tried)
        and value in (min(tried), max(tried))
    )


def _middle(tried: Range) -> Any:
    return tried[len(tried) // 2] if isinstance(tried, list) else _at(tried, 0.5)


def _within(ends: Settings, error: Callable[[Any], float]) -> Any:
    """The best of a coarse grid, and then of its ever nearer neighbours."""
    step, shares = 1 / (_FIRST_POINTS - 1), list(np.linspace(0, 1, _FIRST_POINTS))
    shares.sort(key=lambda x: abs(x - 0.5))  # so that a tie is not taken for an end
    for _ in range(_HALVINGS + 1):
        share, step = min(shares, key=lambda x: error(_at(ends, x))), step / 2
        shares = [x for x in (share, share - step, share + step) if 0 <= x <= 1]
    return _at(ends, share)


def _at(ends: Settings, share: float) -> Any:
    low, high = ends["low"], ends["high"]
    value = low * (high / low) ** share if ends.get("log") else low + share * (high - low)
    value = {0: low, 1: high}.get(share, float(f"{value:.4g}"))  # type: ignore[call-overload]
    return round(value) if ends.get("is_whole") else float(value)
