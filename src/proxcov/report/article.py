"""The report's content, which the HTML page and the Markdown file both set."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import yaml

from proxcov import files
from proxcov.experiment.claims import Entry
from proxcov.experiment.config import project_root
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import NOT_COMPARABLE, REASONS, REPRODUCED, VERDICTS
from proxcov.report import agreement, cautions, findings, outcome, scorecard, tables
from proxcov.report.findings import Findings
from proxcov.report.tables.grid import MARKS, Grid, without_stated

_HEADINGS = {"evidence": REPRODUCED, "exact evidence": "of those, exactly"}
_HEADINGS |= {"minor": "reproduced, but minor"} | {verdict: verdict for verdict in VERDICTS[1:]}


@dataclass(frozen=True)
class ShownTable:
    name: str
    grid: Grid

    @property
    def entries(self) -> list[Entry]:
        figures = (x for line in self.grid.lines for box in line.boxes for x in box.figures)
        return list({x.entry.key: x.entry for x in figures if x.entry}.values())


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    sentences: list[str]
    tables: list[ShownTable]
    figures: dict[str, str]  # name: caption
    claims: list[Entry] = field(default_factory=list)  # those that no table shows

    @property
    def misses(self) -> list[tuple[dict[str, int], str]]:
        """Each cause of a miss, in the tables or not, after how many numbers have each verdict."""
        entries = [*(x for table in self.tables for x in table.entries), *self.claims]
        found: dict[str, Counter[str]] = {}
        for x in entries:
            if x.why and x.verdict not in (REPRODUCED, NOT_COMPARABLE):
                found.setdefault(x.why, Counter())[x.verdict] += 1
        return [({x: n[x] for x in MARKS if n[x]}, why) for why, n in found.items()]


@dataclass(frozen=True)
class Article:
    run: Run
    entries: pd.DataFrame
    papers: list[tuple[Findings, list[Section]]]
    additions: list[Section]
    agreement: str
    errata: str  # Markdown, with its headings one level down
    provenance: dict[str, str]
    settings: str

    @property
    def bars(self) -> list[outcome.Bar]:
        return outcome.bars(self.entries)

    @property
    def counts(self) -> pd.DataFrame:
        counts = scorecard.counts(self.entries, "paper", "setting")
        return counts[list(_HEADINGS)].rename(columns=_HEADINGS)

    @property
    def reasons(self) -> pd.DataFrame:
        """For each paper, why its numbers are not comparable."""
        return scorecard.counts(self.entries)[list(REASONS)]

    @property
    def cautions(self) -> list[str]:
        return cautions.of(self.run)

    @property
    def last_words(self) -> list[list[str]]:
        """For the terminal: paragraphs, each a sentence and its points."""
        papers = [[f"{x.paper.authors}. {x.tally}", *x.summary] for x, _ in self.papers]
        stated = (
            (x.name, x.stated(self.run.settings[x.name], self.run.rows(next(iter(x.studies)))))
            for x in self.run.experiments
        )
        if conditions := [f"{name}: {text}" for name, text in stated if text]:
            papers.append(["How the methods were compared:", *conditions])
        return [[x] for x in self.cautions] + papers + [[self.agreement]] * bool(self.agreement)


def compose(run: Run) -> Article:
    entries, stated = scorecard.build(run), {tables.preset_caveat(run)}
    papers = [
        (
            found,
            [_section(run, x, found.details(x.name), entries, stated) for x in found.experiments],
        )
        for found in findings.by_paper(run, entries)
    ]
    ours = (
        Section(
            f"{x.name}-ours", x.title, x.ask(x.additions, run), *_exhibits(run, x, None, stated)
        )
        for x in run.experiments
    )
    additions = [x for x in ours if x.sentences or x.tables or x.figures]
    errata = (project_root() / "docs/errata.md").read_text(encoding="utf-8")
    text = errata.partition("\n")[2].replace("\n#", "\n##")
    agrees = agreement.sentence(run) if run.stamp else ""  # the reference is itself a full run
    return Article(run, entries, papers, additions, agrees, text.strip(), *provenance_of(run))


def provenance_of(run: Run) -> tuple[dict[str, str], str]:
    """What made a run, and its settings as YAML."""
    recorded = files.read_json(run.folder / "provenance.json")
    settings = yaml.safe_dump(recorded.pop("settings"), sort_keys=False, default_flow_style=None)
    return {key.replace("_", " "): _listed(value) for key, value in recorded.items()}, settings


def _section(
    run: Run, experiment: Experiment, sentences: list[str], entries: pd.DataFrame, stated: set[str]
) -> Section:
    verdicts = scorecard.by_key(entries[entries["experiment"] == experiment.name])
    shown, figures = _exhibits(run, experiment, verdicts, stated)
    placed = {entry.key for table in shown for entry in table.entries}
    claims = [entry for key, entry in verdicts.items() if key not in placed]
    return Section(experiment.name, experiment.title, sentences, shown, figures, claims)


def _exhibits(
    run: Run, experiment: Experiment, verdicts: Mapping[str, Entry] | None, stated: set[str]
) -> tuple[list[ShownTable], dict[str, str]]:
    """The paper's tables and figures, or with no verdicts ours.

    The tables lack their legends and the caveats already `stated`, which the report has once.
    """
    ours = verdicts is None
    names = (name for name, spec in experiment.tables.items() if spec.ours == ours)
    grids = {name: tables.arranged(run, name, verdicts) for name in names}
    shown = [
        ShownTable(name, without_stated(grid, stated))
        for name, grid in grids.items()
        if grid.lines
    ]
    return shown, {name: x.caption for name, x in experiment.figures.items() if x.ours == ours}


def _listed(value: Any) -> str:
    if isinstance(value, Mapping):
        value = [f"{name} {version}" for name, version in value.items()]
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return ", ".join(value) if is_list else str(value)
