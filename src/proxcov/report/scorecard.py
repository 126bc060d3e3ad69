"""A verdict on every printed number and claim, its cause, and the one row of each that counts.

A cause fills in a miss's note, and never changes a verdict.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from proxcov import files
from proxcov.errors import InputError
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.config import project_root, read_yaml
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import (
    NOT_REPRODUCED,
    REASONS,
    REPRODUCED,
    SETTINGS,
    VERDICTS,
)
from proxcov.report import reference

COLUMNS = [*Entry._fields[:9], "preset", "number", "setting", "headline", "exact"]
COLUMNS += ["key", "reason", "minor", "bounds", "apart"]
UNEXPLAINED = "No cause is recorded for this miss."
_FIELDS = ("key", "part", "setting", "reading", *Claim._fields[1:])

Cause = dict[str, Any]


def build(run: Run) -> pd.DataFrame:
    found = [(entry, x.name) for x in run.experiments for entry in _entries(run, x)]
    entries = with_headlines([entry for entry, _ in found])
    return entries.assign(preset=run.label, experiment=[name for _, name in found])


def with_headlines(found: list[Entry]) -> pd.DataFrame:
    """Each number's headline is its first row in the order of evidence, whatever its verdict."""
    entries = Rows(found, columns=Entry._fields).astype({"exact": bool})
    best = entries["setting"].map(SETTINGS.index).astype(int).groupby(entries["key"]).idxmin()
    return entries.assign(headline=entries.index.isin(best))


def headlines(entries: pd.DataFrame) -> pd.DataFrame:
    return entries[entries["headline"]]


def counted(entries: pd.DataFrame) -> pd.DataFrame:
    """Those of the headline counts: what the papers print, without their times."""
    return entries[entries["apart"] == ""]


def by_key(entries: pd.DataFrame) -> dict[str, Entry]:
    rows = headlines(entries)[list(Entry._fields)].itertuples(index=False)
    return {entry.key: entry for entry in map(Entry._make, rows)}


def write(run: Run, path: str) -> pd.DataFrame:
    entries = build(run)
    files.write_text(path, as_csv(entries))
    return entries


def as_csv(entries: pd.DataFrame) -> str:
    return entries[COLUMNS].map(for_spreadsheet).to_csv(index=False, float_format="%.6g")


def counts(entries: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Headline verdicts by paper, or by these columns.

    Those that are `reproduced` split into `evidence` and `minor`, and those that are not
    comparable by their reasons. `exact` ones are `reproduced` too.
    """
    rows = headlines(entries).astype({"setting": pd.CategoricalDtype(list(SETTINGS), ordered=True)})
    marks = {verdict: rows["verdict"] == verdict for verdict in VERDICTS} | {"exact": rows["exact"]}
    marks["evidence"] = marks[REPRODUCED] & (rows["minor"] == "")
    marks["exact evidence"] = marks["evidence"] & rows["exact"]
    marks["minor"] = marks[REPRODUCED] & ~marks["evidence"]
    marks |= {reason: rows["reason"] == reason for reason in REASONS}
    keys = [rows[column] for column in by or ["paper"]]
    return pd.DataFrame(marks).groupby(keys, observed=True).sum()


def _entries(run: Run, experiment: Experiment) -> list[Entry]:
    causes = project_root() / f"config/published/causes/{experiment.name}.yaml"
    found = experiment.ask(experiment.claims, run)
    found = explained(found, causes) if found else []  # a sweep judges nothing
    if not run.spec.changes(experiment):
        found = list(map(reference.with_its_outcome, found))
    return [x for x in found if experiment.is_whole or any(map(x.has, experiment.only_claims))]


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
    return [_noted(x, causes) if x.is_miss else x for x in entries]


def _noted(entry: Entry, causes: list[Cause]) -> Entry:
    default = {"cause": UNEXPLAINED if entry.verdict == NOT_REPRODUCED else ""}
    cause = next((x for x in causes if entry.has(x["claims"])), default)
    unsaid = [x for x in cause.get("tried", ()) if x not in entry.note]
    tried = f" Tried: {'; '.join(unsaid)}." if unsaid else ""
    note = f"{cause['cause']} {cause.get('detail', '')}".strip()
    return entry._replace(why=cause["cause"], note=f"{note}{tried} {entry.note}".strip())
