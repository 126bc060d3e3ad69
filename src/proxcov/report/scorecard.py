"""A verdict on every printed number and claim, and the one row of each that counts."""

import pandas as pd

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.claims import Entry
from proxcov.experiment.config import project_root
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import REASONS, REPRODUCED, SETTINGS, VERDICTS
from proxcov.report.causes import explained

COLUMNS = [*Entry._fields[:9], "preset", "number", "setting", "headline", "exact"]
COLUMNS += ["key", "reason", "minor", "bounds"]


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
    return explained(found, causes) if found else []  # a sweep judges nothing
