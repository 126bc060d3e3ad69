"""The files that a page carries within it, so that it can be passed on alone."""

from base64 import b64encode
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from proxcov.experiment.rows import Run
from proxcov.experiment.table import Table
from proxcov.report import scorecard, tables
from proxcov.report.exhibits import FIGURE, Exhibit
from proxcov.report.tables.arranging import TextTable

_TYPES = {".csv": "text/csv", ".pdf": "application/pdf", ".png": "image/png"}


class Download(NamedTuple):
    label: str
    name: str
    content: str | bytes

    @property
    def address(self) -> str:
        content = self.content.encode() if isinstance(self.content, str) else self.content
        kind = _TYPES.get(Path(self.name).suffix, "application/octet-stream")
        return f"data:{kind};base64,{b64encode(content).decode()}"


def of(run: Run, exhibit: Exhibit, entries: pd.DataFrame | None = None) -> list[Download]:
    """A compared table comes as it is shown, with its rows of the scorecard, and also plain."""
    name, arranged = exhibit.name, exhibit.arranged
    if arranged is None:
        return [picture(run, name, "pdf")] if exhibit.kind == FIGURE else []
    if entries is None or not arranged.entries:
        return of_table(run, name, tables.build(run, name), arranged)
    rows = scorecard.headlines(entries[entries["key"].isin([x.key for x in arranged.entries])])
    compared = name + tables.COMPARED
    plain = of_table(run, name, tables.build(run, name), tables.arranged(run, name))
    return [
        Download("CSV", f"{name}_verdicts.csv", scorecard.as_csv(rows)),
        Download("LaTeX", f"{compared}.tex", tables.as_latex(run, arranged, compared)),
        *(x._replace(label=f"plain {x.label}") for x in plain),
    ]


def of_table(run: Run, name: str, table: Table, arranged: TextTable) -> list[Download]:
    return [
        Download("CSV", f"{name}.csv", tables.as_csv(table, run.label)),
        Download("LaTeX", f"{name}.tex", tables.as_latex(run, arranged, name)),
    ]


def picture(run: Run, name: str, kind: str) -> Download:
    """The run's own file is used if there is one, since drawing is slow."""
    drawn = Path("figures", run.folder.name, f"{name}.{kind}")
    if kind in run.spec.style["formats"] and drawn.is_file():
        return Download(kind.upper(), drawn.name, drawn.read_bytes())
    from proxcov import style
    from proxcov.report import figures

    with figures.applied(look := figures.Look.of(run)):
        style.save(figures.draw(run, name, look), content := BytesIO(), kind)
    return Download(kind.upper(), drawn.name, content.getvalue())
