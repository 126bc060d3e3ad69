"""The tables and figures of a page, each with its anchor, its claims and its files.

The page carries the files within it, so that it can be passed on alone.
"""

from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from proxcov.experiment.claims import Entry, slug
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Run
from proxcov.experiment.table import Table
from proxcov.report import scorecard, tables
from proxcov.report.tables.arranging import TextTable, without_stated

TABLE, FIGURE, PASSAGE = "table", "figure", "passage"
_TYPES = {".csv": "text/csv", ".pdf": "application/pdf", ".png": "image/png"}
_CONTENTS = {"sweep": "sweep_means", "race": "race_times"}  # since sweep.csv and race.csv are rows


@dataclass(frozen=True)
class Exhibit:
    kind: str  # `TABLE`, `FIGURE`, or a `PASSAGE` of the paper's text, which has only claims
    name: str  # of its files
    anchor: str
    caption: str
    part: str = ""  # the key of the paper's item that it shows
    arranged: TextTable | None = None  # a table, as its own file has it
    shown: TextTable | None = None  # the same, without the caveats that the page has stated before
    claims: list[Entry] = field(default_factory=list)  # those that no table has

    @property
    def entries(self) -> list[Entry]:
        return [*(self.arranged.entries if self.arranged else ()), *self.claims]


def ours(run: Run, experiment: Experiment, stated: set[str]) -> list[Exhibit]:
    """Those that the paper does not have."""
    return _declared(run, experiment, None, stated, are_ours=True)


def of_grid(run: Run) -> list[Exhibit]:
    return _declared(run, run.experiments[0], None, set(), are_ours=False)


def of_paper(
    run: Run, experiment: Experiment, verdicts: Mapping[str, Entry], stated: set[str]
) -> list[Exhibit]:
    """A claim that no table has goes to the first exhibit of its item, or else to a passage."""
    found = _declared(run, experiment, verdicts, stated, are_ours=False)
    in_tables = {entry.key for x in found for entry in x.entries}
    for entry in verdicts.values():
        if entry.key in in_tables:
            continue
        part = entry.part or slug(entry.paper, entry.item)
        if not (homes := [x for x in found if x.part == part]):
            homes = [Exhibit(PASSAGE, part, part, f"{entry.paper}, {entry.item}", part)]
            found += homes
        homes[0].claims.append(entry)
    return found


def table(name: str, arranged: TextTable, stated: set[str], part: str = "") -> Exhibit:
    return Exhibit(
        TABLE, name, name, arranged.caption, part, arranged, without_stated(arranged, stated)
    )


def _declared(
    run: Run,
    experiment: Experiment,
    verdicts: Mapping[str, Entry] | None,
    stated: set[str],
    are_ours: bool,
) -> list[Exhibit]:
    """Those of one item stand together, with the one that has its name first."""
    found = []
    for name, spec in experiment.tables.items():
        if spec.ours == are_ours and (arranged := tables.arranged(run, name, verdicts)).lines:
            found.append(table(name, arranged, stated, spec.part or name))
    for name, figure in experiment.figures.items():
        if figure.ours == are_ours:
            anchor = f"{name}-figure" if name in experiment.tables else name
            found.append(Exhibit(FIGURE, name, anchor, figure.caption, figure.part or name))
    parts = [x.part for x in found]
    return sorted(found, key=lambda x: (parts.index(x.part), x.name != x.part))


class Download(NamedTuple):
    label: str
    name: str
    content: str | bytes

    @property
    def address(self) -> str:
        content = self.content.encode() if isinstance(self.content, str) else self.content
        kind = _TYPES.get(Path(self.name).suffix, "application/octet-stream")
        return f"data:{kind};base64,{b64encode(content).decode()}"


def downloads_of(run: Run, exhibit: Exhibit, entries: pd.DataFrame | None = None) -> list[Download]:
    """A compared table comes as it is shown, with its rows of the scorecard, and also plain."""
    name, arranged = exhibit.name, exhibit.arranged
    if arranged is None:
        return [figure_file(run, name, "pdf")] if exhibit.kind == FIGURE else []
    if entries is None or not arranged.entries:
        return table_files(run, name, tables.build(run, name), arranged)
    rows = scorecard.headlines(entries[entries["key"].isin([x.key for x in arranged.entries])])
    compared = name + tables.COMPARED
    plain = table_files(run, name, tables.build(run, name), tables.arranged(run, name))
    return [
        Download("CSV", f"{name}_verdicts.csv", scorecard.as_csv(rows)),
        Download("LaTeX", f"{compared}.tex", tables.as_latex(run, arranged, compared)),
        *(x._replace(label=f"plain {x.label}") for x in plain),
    ]


def table_files(run: Run, name: str, table: Table, arranged: TextTable) -> list[Download]:
    stem = _CONTENTS.get(name, name)
    return [
        Download("CSV", f"{stem}.csv", tables.csv_of(run, name, table)),
        Download("LaTeX", f"{stem}.tex", tables.as_latex(run, arranged, name)),
    ]


def figure_file(run: Run, name: str, kind: str) -> Download:
    """The run's own file is used if there is one, since drawing is slow."""
    drawn = Path("figures", run.folder.name, f"{name}.{kind}")
    if kind in run.spec.style["formats"] and drawn.is_file():
        return Download(kind.upper(), drawn.name, drawn.read_bytes())
    from proxcov import style
    from proxcov.report import figures

    with figures.applied(look := figures.Look.of(run)):
        style.save(figures.draw(run, name, look), content := BytesIO(), kind)
    return Download(kind.upper(), drawn.name, content.getvalue())
