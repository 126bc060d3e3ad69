"""Why a number is not reproduced. A cause fills in the note, and never changes a verdict."""

from pathlib import Path
from typing import Any

from proxcov.errors import InputError
from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.config import read_yaml
from proxcov.experiment.verdicts import CLOSE, NOT_REPRODUCED

UNEXPLAINED = "No cause is recorded for this miss."
_FIELDS = ("key", "part", "setting", "reading", *Claim._fields[1:])

Cause = dict[str, Any]


def explained(entries: list[Entry], path: Path) -> list[Entry]:
    """Each miss gets the first cause in the file `path` that selects it."""
    causes = (read_yaml(path) if path.is_file() else None) or []
    for position, cause in enumerate(causes, start=1):
        is_known = "claims" in cause and cause["claims"].keys() <= set(_FIELDS)
        if not (is_known and any(entry.has(cause["claims"]) for entry in entries)):
            raise InputError(
                f"Cause {position} of {path} matches no claim. Remove it, or correct its `claims`, "
                f"which select by the fields {', '.join(_FIELDS)}."
            )
    return [_noted(x, causes) if x.verdict in (CLOSE, NOT_REPRODUCED) else x for x in entries]


def _noted(entry: Entry, causes: list[Cause]) -> Entry:
    default = {"cause": UNEXPLAINED if entry.verdict == NOT_REPRODUCED else ""}
    cause = next((x for x in causes if entry.has(x["claims"])), default)
    unsaid = [x for x in cause.get("tried", ()) if x not in entry.note]
    tried = f" Tried: {'; '.join(unsaid)}." if unsaid else ""
    note = f"{cause['cause']} {cause.get('detail', '')}".strip()
    return entry._replace(why=cause["cause"], note=f"{note}{tried} {entry.note}".strip())
