"""What a sweep or a race compared and under which settings, for its page."""

from typing import Any

from proxcov.compare.sweepable import SWEPT, Key
from proxcov.phrases import shown
from proxcov.sweeps.sweep import Sweep


def methods(sweep: Sweep) -> dict[str, str]:
    """What each one is."""
    plugins = {name: f"your own, {target}" for name, target in sweep.plugins.items()}
    return {name: plugins.get(name) or sweep.offer.methods[name] for name in sweep.methods}


def used(sweep: Sweep) -> dict[str, str]:
    """Each setting that had an effect, with its value and its meaning. The swept ones are first."""
    setting, keys = sweep.setting, sweep.offer.keys
    values = {key: ", ".join(map(_value, x)) for key, x in sweep.asked["over"].items()}
    for name in (name for name in keys if name not in values and _has_effect(sweep, name)):
        values[name] = "varies" if setting[name] == SWEPT else _value(setting[name])
    for owner, own in setting["plugin_parameters"].items():
        if owner in (*sweep.methods, *sweep.own_graphs):
            values |= {f"{owner}.{key}": _value(x) for key, x in own.items() if x != SWEPT}
    found = {k: f"{x} ({_meaning(keys[k])})" if k in keys else x for k, x in values.items()}
    found |= {f"generator {name}": x for name, x in sweep.asked["generators"].items()}
    found |= {f"score {name}": x for name, x in sweep.asked["scorers"].items()}
    found |= {key: _value(x) for key, x in sweep.conduct.items()}
    return found


def _has_effect(sweep: Sweep, name: str) -> bool:
    setting, needed = sweep.setting, sweep.offer.keys[name].needs
    is_replaced = name in sweep.offer.truth_keys and all(
        point.get("graph") in sweep.truths for point in sweep.points
    )
    is_idle = (needed and setting[needed] == 0) or (name == "graph" and setting[name] is None)
    return sweep.uses(name) and not (is_replaced or is_idle)


def _meaning(key: Key) -> str:
    """Without the list of its other choices."""
    return key.meaning.partition(":")[0] if key.choices else key.meaning


def _value(value: Any) -> str:
    """In full, unlike a table's label."""
    if value is None:
        return "not set"
    return f"{value:.12g}" if isinstance(value, float) else shown(value)
