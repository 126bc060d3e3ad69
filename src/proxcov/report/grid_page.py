"""A sweep's or a race's tidy file, its macros, its page, and what the command prints of it."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.rows import Run
from proxcov.grid import summary
from proxcov.grid.race import answer as race_answer
from proxcov.grid.race import tables as race_tables
from proxcov.grid.race.spec import Race
from proxcov.grid.spec import Grid
from proxcov.grid.summary import Answer
from proxcov.grid.sweep import answer, figures
from proxcov.grid.sweep.spec import Sweep
from proxcov.report import article, cautions, exhibits, macros, page
from proxcov.report.exhibits import FIGURE, Download, Exhibit
from proxcov.report.tables.arranging import arrange
from proxcov.report.tables.plain import as_text

_ANSWERS: dict[type[Grid], Callable[[Run[Any]], Answer]] = {Sweep: answer.of, Race: race_answer.of}
_CURVES: dict[type[Grid], Callable[[Run[Any]], pd.DataFrame]] = {
    Sweep: figures.curve_points,
    Race: race_tables.curve_points,
}


def write(
    run: Run[Grid],
    rows_file: str,
    macros_file: str,
    page_file: str,
    findings_file: str,
    curves_file: str = "",
) -> None:
    macros.write_prefixed(run, run.spec.prefix, macros_file)
    files.write_text(rows_file, summary.tidy(run).map(for_spreadsheet).to_csv(index=False))
    if curves_file:
        points = _CURVES[type(run.spec)](run)
        files.write_text(curves_file, points.map(for_spreadsheet).to_csv(index=False))
    found = _ANSWERS[type(run.spec)](run)
    shown, warned = exhibits.of_grid(run), [*cautions.of(run), *found.cautions]
    files.write_text(page_file, _page(run, found, shown, warned))
    printed = (as_text(x.shown) for x in shown if x.shown and run.spec.prints(x.name))
    texts = [*warned, *printed, *found.sentences[:1]]
    files.write_json(findings_file, [[x] for x in texts])


def _page(run: Run[Grid], found: Answer, shown: list[Exhibit], warned: list[str]) -> str:
    grid, config = run.spec, run.folder / "config.yaml"
    in_order = sorted(shown, key=lambda x: x.kind != FIGURE)
    offered: list[tuple[Exhibit, list[Download]]] = [
        (x, exhibits.downloads_of(run, x)) for x in in_order
    ]
    if found.table and found.sheet:
        name, best = f"{grid.noun}_best", arrange(found.sheet)
        own_files = exhibits.table_files(run, name, found.table, best)
        offered.insert(0, (exhibits.table(name, best, set()), own_files))
    return page.render(
        "grid.html",
        run,
        grid=grid,
        cautions=warned,
        answer=found.sentences,
        exhibits=offered,
        methods=summary.meanings(grid),
        scores=grid.definitions,
        settings=summary.settings_used(run),
        commands=grid.commands(run.folder),
        config=Download(config.name, config.name, config.read_bytes()) if config.exists() else None,
        provenance=article.provenance_of(run)[0],
    )
