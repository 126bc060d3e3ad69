"""The printed numbers, and whether a run's settings compare with theirs."""

import csv
from collections.abc import Collection
from functools import cache
from typing import Any

from proxcov.experiment.cases import Settings
from proxcov.experiment.config import preset_section, project_root, read_yaml
from proxcov.experiment.rows import Run

Printed = dict[str, str]

_SELECT_ROWS = ("draws", "methods", "plugins", "plugin_parameters")


@cache
def published(name: str) -> list[Printed]:
    """A file of config/published. Values stay text, since their digits give their precision."""
    with (project_root() / "config/published" / f"{name}.csv").open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def printed(name: str, **where: Any) -> Printed:
    """The printed row with these labels, or an empty one."""
    wanted = {key: x if isinstance(x, str) else f"{x:g}" for key, x in where.items()}
    return next((row for row in published(name) if wanted.items() <= row.items()), {})


def in_text(paper: str, key: str) -> str:
    return printed(f"{paper}_text", key=key)["value"]


def as_read(name: str, row: Printed) -> Printed:
    """A printed row with its misprints corrected, by config/published/readings/."""
    return row | {
        reading["column"]: reading["read"]
        for reading in _readings(name)
        if reading["row"].items() <= row.items()
    }


def departure(run: Run, experiment: str, harmless: Collection[str] = ()) -> str:
    """Why this run's settings do not compare with the paper's, or "" if they do.

    The keys in `harmless` may differ, since they only select which rows exist. So may the number of
    draws, since fewer draws only widen the intervals.
    """
    changes = _changes(run.settings[experiment], preset_section(experiment), harmless)
    return f"Reduced or changed setting: {', '.join(changes)}." if changes else ""


@cache
def _readings(name: str) -> list[dict[str, Any]]:
    path = project_root() / "config/published/readings" / f"{name}.yaml"
    return read_yaml(path) if path.is_file() else []


def _changes(ours: Settings, theirs: Settings, harmless: Collection[str]) -> list[str]:
    changes = []
    for key in [key for key in theirs if key not in (*harmless, *_SELECT_ROWS)]:
        if isinstance(theirs[key], dict):
            changes += _changes(ours[key], theirs[key], harmless)
        elif ours[key] != theirs[key]:
            changes.append(f"{key} {ours[key]} for {theirs[key]}")
    return changes
