"""A table of diagnostics, as it is."""

from typing import Any

import pandas as pd

from proxcov.escaping import for_spreadsheet
from proxcov.experiment.sheet import Sheet
from proxcov.experiment.table import Table, number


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


def as_csv(table: Table, preset: str) -> str:
    return table.frame.map(for_spreadsheet).assign(preset=preset).to_csv(index=False)


def as_sheet(table: Table) -> Sheet:
    header, body = cells(table)
    return Sheet(table.title, [[*header]], len(table.keys), table.note, [[[*x] for x in body]])
