"""The committed full run, which a reduced run leans on for what it cannot judge."""

from functools import cache
from math import isnan
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from proxcov import files
from proxcov.experiment.claims import Entry
from proxcov.experiment.config import project_root
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import EXACT, NO_VERDICT, NOT_RUN
from proxcov.phrases import short_exponent
from proxcov.run.settings import REFERENCE
from proxcov.run.stored import open_run

COMMAND = "proxcov reproduce --preset paper"


class Verdict(NamedTuple):
    verdict: str
    ours: float
    exact: bool
    reason: str


def _file(name: str) -> Path:
    return project_root() / "results" / REFERENCE / name


def opened() -> Run | None:
    return open_run(path.parent) if (path := _file("provenance.json")).is_file() else None


@cache
def verdicts() -> dict[str, Verdict]:
    """Its headline verdicts, by key."""
    if not (path := _file("scorecard.csv")).is_file():
        return {}
    rows = pd.read_csv(path).query("headline").fillna({"reason": ""}).set_index("key")
    return {key: Verdict(*x) for key, *x in rows[list(Verdict._fields)].itertuples()}


def worded(value: str | float) -> str:
    """With enough digits to show a difference between two runs."""
    if isinstance(value, str):
        return value
    return "missing" if isnan(value) else short_exponent(f"{value:.5g}")


def with_its_outcome(entry: Entry) -> Entry:
    """For a number that this run lacks the rows for."""
    if entry.reason != NOT_RUN or not (theirs := verdicts().get(entry.key)):
        return entry
    outcome = NO_VERDICT if theirs.reason else EXACT if theirs.exact else theirs.verdict
    reason = f" ({theirs.reason})" if theirs.reason else ""
    value = "" if isnan(theirs.ours) else f", with {worded(theirs.ours)}"
    return entry._replace(in_reference=outcome, reference_facts=f"{outcome}{reason}{value}")


def advice(headlines: pd.DataFrame) -> str:
    if not (count := (headlines["in_reference"] != "").sum()):
        return ""
    minutes = files.read_json(_file("provenance.json"))["core_minutes_solving"] / 2
    return (
        f"Only the full run has the rows for {count} other numbers and claims, and its verdict "
        f"stands beside each. It takes about {minutes:.0f} minutes on 2 cores: {COMMAND}"
    )
