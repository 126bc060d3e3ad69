"""A sweep's or a race's tidy file, its macros, its page, and what the command prints of it."""

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.rows import Run
from proxcov.report import article, cautions, downloads, exhibits, macros, page
from proxcov.report.downloads import Download
from proxcov.report.exhibits import FIGURE, Exhibit
from proxcov.report.tables.arranging import arrange
from proxcov.report.tables.text import as_text
from proxcov.sweeps import answer, setting, summary
from proxcov.sweeps.race import answer as race_answer
from proxcov.sweeps.race import tables as race_tables
from proxcov.sweeps.race.race import Race, sweep_of
from proxcov.sweeps.standings import Answer


def write(
    run: Run,
    rows_file: str,
    macros_file: str,
    page_file: str,
    findings_file: str,
    curves_file: str = "",
) -> None:
    sweep = sweep_of(run.settings)
    is_race = isinstance(sweep, Race)
    macros.write_prefixed(run, sweep.prefix, macros_file)
    files.write_text(rows_file, summary.tidy(run).map(for_spreadsheet).to_csv(index=False))
    if curves_file:
        from proxcov.sweeps import curves  # here, since it loads Matplotlib

        points = race_tables.points if is_race else curves.points
        files.write_text(curves_file, points(run).map(for_spreadsheet).to_csv(index=False))
    found = (race_answer if is_race else answer).of(run)
    shown, warned = exhibits.of_sweep(run), cautions.of(run)
    files.write_text(page_file, _page(run, found, shown, warned))
    texts = [*warned, *(as_text(x.shown) for x in shown if x.shown), *found.sentences[:1]]
    files.write_json(findings_file, [[x] for x in texts])


def _page(run: Run, found: Answer, shown: list[Exhibit], warned: list[str]) -> str:
    sweep, config = sweep_of(run.settings), run.folder / "config.yaml"
    in_order = sorted(shown, key=lambda x: x.kind != FIGURE)
    offered: list[tuple[Exhibit, list[Download]]] = [(x, downloads.of(run, x)) for x in in_order]
    if found.table and found.sheet:
        name, arranged = f"{sweep.noun}_best", arrange(found.sheet)
        best = (
            exhibits.table(name, arranged, set()),
            downloads.of_table(run, name, found.table, arranged),
        )
        offered.insert(0, best)
    return page.render(
        "sweep.html",
        run,
        sweep=sweep,
        cautions=warned,
        answer=found.sentences,
        exhibits=offered,
        methods=setting.methods(sweep),
        settings=setting.used(sweep),
        command=sweep.command(run.folder),
        config=Download(config.name, config.name, config.read_bytes()) if config.exists() else None,
        provenance=article.provenance_of(run)[0],
    )
