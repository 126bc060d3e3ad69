"""The report's content, which the HTML page and the Markdown file both set."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import yaml

from proxcov import files
from proxcov.experiment.config import project_root
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import (
    CLOSE,
    NO_VERDICT,
    NOT_COMPARABLE,
    NOT_REPRODUCED,
    REASONS,
    REPRODUCED,
)
from proxcov.report import (
    agreement,
    cautions,
    exhibits,
    facts,
    findings,
    outcome,
    scorecard,
    tables,
)
from proxcov.report.exhibits import Exhibit
from proxcov.report.findings import Findings
from proxcov.report.tables.plain import as_text

_HEADINGS = {
    "evidence": REPRODUCED,
    "exact evidence": "of those, exactly",
    "minor": "reproduced, but minor",
    CLOSE: CLOSE,
    NOT_REPRODUCED: NOT_REPRODUCED,
    NOT_COMPARABLE: NO_VERDICT,
}


@dataclass(frozen=True)
class Chapter:
    anchor: str
    title: str
    sentences: list[str]
    exhibits: list[Exhibit]


@dataclass(frozen=True)
class Article:
    run: Run
    entries: pd.DataFrame
    papers: list[tuple[Findings, list[Chapter]]]
    additions: list[Chapter]
    answers: list[Chapter]  # to the questions that those raise
    agreement: agreement.Answer | None
    errata: str  # Markdown, with its headings one level down
    provenance: dict[str, str]
    settings: str

    @property
    def anchors(self) -> dict[str, str]:
        """By key, where each number or claim stands."""
        shown = (x for _, sections in self.papers for own in sections for x in own.exhibits)
        return {entry.key: x.anchor for x in shown for entry in x.entries}

    @property
    def bars(self) -> list[outcome.Bar]:
        return outcome.bars(scorecard.counted(self.entries), self.anchors)

    @property
    def counts(self) -> pd.DataFrame:
        counts = scorecard.counts(scorecard.counted(self.entries), "paper", "setting")
        return counts[list(_HEADINGS)].rename(columns=_HEADINGS)

    @property
    def reasons(self) -> pd.DataFrame:
        """For each paper, why some numbers have no verdict."""
        return scorecard.counts(scorecard.counted(self.entries))[list(REASONS)]

    @property
    def apart(self) -> str:
        return findings.apart(scorecard.headlines(self.entries))

    @cached_property
    def cautions(self) -> list[str]:
        return cautions.of(self.run)

    @property
    def last_words(self) -> list[list[str]]:
        """For the terminal: paragraphs, each a sentence and its points."""
        papers = [x.for_terminal for x, _ in self.papers if any(y.is_whole for y in x.experiments)]
        stated = (
            (x.name, x.stated(self.run.settings[x.name], self.run.rows(next(iter(x.studies)))))
            for x in self.run.experiments
            if x.is_whole
        )
        if conditions := [f"{name}: {text}" for name, text in stated if text]:
            papers.append(["How the methods were compared:", *conditions])
        papers += self._asked_for()
        paragraphs = [[x] for x in self.cautions] + papers
        if found := self.agreement:
            listing = ["The report lists what differs."] if found.lists else []
            # A single target ends with a shorter command, for the rows that it lacks.
            is_whole = all(x.is_whole for x in self.run.experiments)
            sentences = filter(None, [found.headline, *listing, found.full_run if is_whole else ""])
            paragraphs.append([" ".join(sentences)])
        return paragraphs

    def _asked_for(self) -> Iterator[list[str]]:
        """Each table that was asked for by name, and the verdicts that no table shows."""
        parts = [x for x in self.run.experiments if not x.is_whole]
        names = {name for x in parts for name in (*x.tables, *x.figures)}
        chapters = *(x for _, own in self.papers for x in own), *self.additions
        shown = [x for chapter in chapters for x in chapter.exhibits if x.name in names]
        yield from ([as_text(x.arranged)] for x in shown if x.arranged)
        for x in shown:
            if claims := [y for y in x.claims if not (x.arranged and y.reason)]:
                yield [f"The paper's claims on {claims[0].item}:", *facts.in_lines(claims)]


def compose(run: Run) -> Article:
    entries, stated = scorecard.build(run), {tables.preset_caveat(run)}
    ours = (
        Chapter(f"{x.name}-ours", x.title, x.ask(x.additions, run), exhibits.ours(run, x, stated))
        for x in run.experiments
    )
    additions = [x for x in ours if x.sentences or x.exhibits]
    asked = (
        Chapter(f"{x.name}-answer", x.question, x.ask(x.answer, run), []) for x in run.experiments
    )
    answers = [x for x in asked if x.sentences]
    papers = [
        (of_paper, [_section(run, x, of_paper, entries, stated) for x in of_paper.experiments])
        for of_paper in findings.by_paper(run, entries)
    ]
    errata = (project_root() / "docs/errata.md").read_text(encoding="utf-8")
    text = errata.partition("\n")[2].replace("\n#", "\n##")
    agrees = agreement.answer(run, entries)
    return Article(
        run, entries, papers, additions, answers, agrees, text.strip(), *provenance_of(run)
    )


def provenance_of(run: Run) -> tuple[dict[str, str], str]:
    """What made a run, and its settings as YAML."""
    recorded = files.read_json(run.folder / "provenance.json")
    settings = yaml.safe_dump(recorded.pop("settings"), sort_keys=False, default_flow_style=None)
    return {key.replace("_", " "): _listed(value) for key, value in recorded.items()}, settings


def _section(
    run: Run, experiment: Experiment, found: Findings, entries: pd.DataFrame, stated: set[str]
) -> Chapter:
    name = experiment.name
    verdicts = scorecard.by_key(entries[entries["experiment"] == name])
    shown = exhibits.of_paper(run, experiment, verdicts, stated)
    anchor = f"{name}-section" if any(x.anchor == name for x in shown) else name
    return Chapter(anchor, experiment.title, found.sentences[name], shown)


def _listed(value: Any) -> str:
    if isinstance(value, Mapping):
        value = [f"{name} {version}" for name, version in value.items()]
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return ", ".join(value) if is_list else str(value)
