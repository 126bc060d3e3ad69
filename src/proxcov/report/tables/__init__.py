"""The declared tables, in each format."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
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
from proxcov.report.tables.shaping import Shape, shaped

COMPARED = "_compared"  # ends the name of the form with the printed values
_USUAL = Shape()
_REMEMBERED = 32  # a page asks for each table several times, and nobody changes one


@lru_cache(maxsize=_REMEMBERED)
def build(run: Run, name: str) -> Table:
    experiment = run.owner(name, "tables")
    return experiment.load(experiment.tables[name].data)(run)


def sheet_of(run: Run, name: str, is_compared: bool = False) -> Sheet:
    spec = run.tables[name]
    return _sheet(run, name, (is_compared and spec.compared) or spec.sheet)


@lru_cache(maxsize=_REMEMBERED)
def _sheet(run: Run, name: str, reference: str) -> Sheet:
    return (
        run.owner(name, "tables").load(reference)(run) if reference else as_sheet(build(run, name))
    )


def arranged(
    run: Run, name: str, verdicts: Mapping[str, Entry] | None = None, shape: Shape = _USUAL
) -> TextTable:
    sheet = shaped(sheet_of(run, name, verdicts is not None), run, shape)
    changed = changed_caveat(run, name)
    if changed and verdicts is not None:
        changed += " The printed values are for the paper's settings."
    caption = shape.caption or f"{sheet.caption} {changed}".strip()
    caveats = [*sheet.caveats, changed if shape.caption else "", preset_caveat(run)]
    table = arrange(replace(sheet, caption=caption, caveats=caveats), verdicts)
    return table._replace(note_length=shape.note)


def changed_caveat(run: Run, name: str) -> str:
    changes = run.spec.changes(run.owner(name, "tables"))
    return f"Changed from the paper: {changes}." if changes else ""


def preset_caveat(run: Run) -> str:
    return f"Preset: {run.label}." if run.stamp else ""


def names(run: Run) -> list[str]:
    """Each table that has any of the chosen methods, and its compared form if there is one."""
    specs = [(k, x) for k, x in run.tables.items() if run.methods is None or run.shows(k, "tables")]
    return [name + form for name, spec in specs for form in ("", COMPARED)[: 1 + spec.is_compared]]


def as_latex(run: Run, table: TextTable, label: str, inches: float | None = None) -> str:
    return latex.as_latex(table, label, inches, run.spec.prefix)


def write(run: Run, paths: Iterable[str | Path], shape: Shape = _USUAL, form: str = "") -> None:
    """A suffix names the format. `form` is one of `names`, and by default each path's stem."""
    chosen = run.without_other_methods()
    for path in map(Path, paths):
        name = (form or path.stem).removesuffix(COMPARED)
        if path.suffix == ".csv":
            text = csv_of(run, name, build(run, name))
        else:
            verdicts = None if name == (form or path.stem) else _verdicts(run)
            table = arranged(chosen, name, verdicts, shape)
            table = table if chosen is run else layout.without_empty_columns(table)
            if path.suffix == ".tex":
                text = as_latex(run, table, path.stem, shape.inches)
            else:
                text = plain.as_markdown(table)
        files.write_text(path, text)


@lru_cache(maxsize=1)
def _verdicts(run: Run) -> dict[str, Entry]:
    return scorecard.by_key(scorecard.build(run))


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
