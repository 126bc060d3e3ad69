"""The declared tables, in each format."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.claims import Entry
from proxcov.experiment.rows import Run
from proxcov.experiment.sheet import Sheet
from proxcov.experiment.table import Table, number
from proxcov.report import scorecard
from proxcov.report.tables import latex, layout, plain
from proxcov.report.tables.arranging import TextTable, arrange

COMPARED = "_compared"  # ends the name of the form with the printed values


def build(run: Run, name: str) -> Table:
    experiment = run.owner(name, "tables")
    return experiment.load(experiment.tables[name].data)(run)


def _sheet(run: Run, name: str, is_compared: bool) -> Sheet:
    experiment = run.owner(name, "tables")
    spec = experiment.tables[name]
    reference = (is_compared and spec.compared) or spec.sheet
    return experiment.load(reference)(run) if reference else as_sheet(build(run, name))


def arranged(run: Run, name: str, verdicts: Mapping[str, Entry] | None = None) -> TextTable:
    table = arrange(_sheet(run, name, verdicts is not None), verdicts)
    if changes := run.spec.changes(run.owner(name, "tables")):
        caption = f"{table.caption} Changed from the paper: {changes}."
        caveat = "" if verdicts is None else " The printed values are for the paper's settings."
        table = table._replace(caption=caption + caveat)
    return table._replace(caveats=(*table.caveats, preset_caveat(run)))


def preset_caveat(run: Run) -> str:
    return f"Preset: {run.label}." if run.stamp else ""


def names(run: Run) -> list[str]:
    """Each table that has any of the chosen methods, and its compared form if there is one."""
    specs = [(k, x) for k, x in run.tables.items() if run.methods is None or run.shows(k, "tables")]
    return [name + form for name, spec in specs for form in ("", COMPARED)[: 1 + spec.is_compared]]


def as_latex(run: Run, table: TextTable, label: str, inches: float | None = None) -> str:
    return latex.as_latex(table, label, inches, run.spec.prefix)


def write(run: Run, paths: Iterable[str | Path], inches: float | None = None) -> None:
    """Each path's stem names the table and its form, and its suffix the format."""
    chosen = run if run.methods is None else run.without_other_methods()
    verdicts = cache(lambda: scorecard.by_key(scorecard.build(run)))
    for path in map(Path, paths):
        name = path.stem.removesuffix(COMPARED)
        if path.suffix == ".csv":
            text = csv_of(run, name, build(run, name))
        else:
            table = arranged(chosen, name, verdicts() if name != path.stem else None)
            table = table if chosen is run else layout.without_empty_columns(table)
            if path.suffix == ".tex":
                text = as_latex(run, table, path.stem, inches)
            else:
                text = plain.as_markdown(table)
        files.write_text(path, text)


def cells(table: Table) -> tuple[list[str], list[list[str]]]:
    """The header and the body, as text."""
    frame = table.frame
    columns: dict[str, list[str]] = {}
    for name in frame.columns:
        if name.endswith((" se", " sd")):
            spreads = zip(columns[name[:-3]], frame[name], strict=True)
            columns[name[:-3]] = [f"{x} ({number(s, 2)})" if pd.notna(s) else x for x, s in spreads]
        else:
            columns[name] = [_marked(x, 7 if "objective" in name else 4) for x in frame[name]]
    header = [
        "printed" if name.endswith(" printed") and name[:-8] in columns else name
        for name in columns
    ]
    return header, [list(line) for line in zip(*columns.values(), strict=True)]


def _marked(value: Any, digits: int) -> str:
    remark = getattr(value, "remark", "")
    return number(value, digits) + (f" [{remark}]" if remark else "")


def csv_of(run: Run, name: str, table: Table) -> str:
    changes = run.spec.changes(run.owner(name, "tables")) if name in run.tables else ""
    return as_csv(table, run.label, changes)


def as_csv(table: Table, preset: str, changes: str = "") -> str:
    frame = table.frame.assign(preset=preset, **{"changed": changes} if changes else {})
    return frame.map(for_spreadsheet).to_csv(index=False)


def as_sheet(table: Table) -> Sheet:
    header, body = cells(table)
    return Sheet(table.title, [[*header]], len(table.keys), table.note, [[[*x] for x in body]])
