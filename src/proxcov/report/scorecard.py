"""A verdict on every printed number and claim, and the one row of each that counts."""

import re
from collections.abc import Iterator

import pandas as pd

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.config import project_root, read_yaml
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import CLOSE, NOT_REPRODUCED, SETTINGS, VERDICTS, Entry

UNEXPLAINED = "No cause is recorded for this miss."
COLUMNS = [*Entry._fields[:9], "preset", "number", "setting", "headline", "exact"]


def build(run: Run) -> pd.DataFrame:
    found = [(entry, x.name) for x in run.experiments for entry in _explained(run, x)]
    entries = with_headlines([entry for entry, _ in found])
    return entries.assign(preset=run.label, experiment=[name for _, name in found])


def with_headlines(found: list[Entry]) -> pd.DataFrame:
    """Each number's headline is its first row in the order of evidence, whatever its verdict."""
    entries = pd.DataFrame(found, columns=Entry._fields).astype({"exact": bool})
    best = entries["setting"].map(SETTINGS.index).astype(int).groupby(entries["number"]).idxmin()
    return entries.assign(headline=entries.index.isin(best))


def headlines(entries: pd.DataFrame) -> pd.DataFrame:
    return entries[entries["headline"]]


def by_number(entries: pd.DataFrame) -> dict[str, Entry]:
    rows = headlines(entries)[list(Entry._fields)].itertuples(index=False)
    return {entry.number: entry for entry in map(Entry._make, rows)}


def write(run: Run, path: str) -> pd.DataFrame:
    entries = build(run)
    files.write_text(
        path, entries[COLUMNS].map(for_spreadsheet).to_csv(index=False, float_format="%.6g")
    )
    return entries


def counts(entries: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Headline verdicts by paper, or by these columns. `exact` ones are `reproduced` too."""
    rows = headlines(entries).astype({"setting": pd.CategoricalDtype(SETTINGS, ordered=True)})
    marks = pd.DataFrame({verdict: rows["verdict"] == verdict for verdict in VERDICTS})
    keys = [rows[column] for column in by or ["paper"]]
    return marks.assign(exact=rows["exact"]).groupby(keys, observed=True).sum()


def _explained(run: Run, experiment: Experiment) -> Iterator[Entry]:
    path = project_root() / f"config/published/causes/{experiment.name}.yaml"
    causes = (read_yaml(path) if path.is_file() else None) or []
    for entry in experiment.load(experiment.claims)(run) if experiment.claims else ():
        if entry.verdict in (CLOSE, NOT_REPRODUCED):
            row = f"{entry.paper}; {entry.item}; {entry.claim}"
            found = (_text(cause) for cause in causes if re.search(cause["rows"], row))
            cause = next(found, UNEXPLAINED if entry.verdict == NOT_REPRODUCED else "")
            entry = entry._replace(note=f"{cause} {entry.note}".strip())
        yield entry


def _text(cause: dict) -> str:
    tried = f" Tried: {'; '.join(cause['tried'])}." if "tried" in cause else ""
    return cause["cause"] + tried
