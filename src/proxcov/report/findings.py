"""What a run found of each paper, in sentences that follow from its scorecard."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import pandas as pd

from proxcov.experiment.claims import Entry
from proxcov.experiment.declaration import Experiment, Paper
from proxcov.experiment.points import FAILS, HOLDS, SIDES, UNJUDGED, Numbers, Said, Takeaway
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import (
    CLOSE,
    NOT_COMPARABLE,
    NOT_PRINTED,
    NOT_REPRODUCED,
    REASONS,
    TIME,
)
from proxcov.papers import registry
from proxcov.phrases import counted
from proxcov.report import scorecard


@dataclass(frozen=True)
class Findings:
    paper: Paper
    answer: str  # whether it reproduces
    points: dict[str, str]  # the sentences on each of `SIDES`
    tally: str
    sentences: dict[str, list[str]]  # the details, by experiment
    experiments: list[Experiment]

    @property
    def for_terminal(self) -> list[str]:
        """A sentence and its points. An experiment that has no points gives its first finding."""
        sides = [f"{side}: {text}" for side, text in self.points.items()]
        others = [self.sentences[x.name][:1] for x in self.experiments if not x.points]
        points = filter(None, [*sides, *chain(*others), self.tally])
        return [f"{self.paper.authors}. {self.answer}", *points]


def by_paper(run: Run, entries: pd.DataFrame) -> list[Findings]:
    found, headlines = [], scorecard.headlines(entries)
    for paper in registry.papers():
        if experiments := [x for x in run.experiments if x.name in paper.experiments]:
            sentences = {
                x.name: x.ask(x.findings, run, headlines[headlines["experiment"] == x.name])
                for x in experiments
            }
            own = headlines[headlines["paper"].isin(paper.labels)]
            answer, points = outcome(paper, list(scorecard.by_key(own).values()))
            if not any(x.is_whole for x in experiments):
                answer = "This run has only some of its tables and figures."
            tally = _tally(scorecard.counted(own))
            found.append(Findings(paper, answer, points, tally, sentences, experiments))
    return found


def outcome(paper: Paper, entries: list[Entry]) -> tuple[str, dict[str, str]]:
    """Whether the paper reproduces, and what holds and what does not."""
    if all(x.reason for x in entries):
        return "This run judges none of its printed numbers.", {}
    said = list(_said(paper, entries))
    sides = {side: " ".join(x for _, own in said for s, x in own if s == side) for side in SIDES}
    main = [{side for side, _ in own} for point, own in said if point.is_main]
    unjudged = [x for _, own in said for side, x in own if side == UNJUDGED]
    misses = {x.verdict for x in entries if x.is_miss and not x.apart} if sides[FAILS] else set()
    answer = _answer([x for x in main if UNJUDGED not in x], misses, bool(unjudged))
    return " ".join([*unjudged, answer]), {side: x for side, x in sides.items() if x}


def _said(paper: Paper, entries: list[Entry]) -> Iterator[tuple[Takeaway, list[Said]]]:
    """Each entry goes to the first point that selects it. A miss that none does gets its own."""
    for experiment in map(registry.experiments().__getitem__, paper.experiments):
        for point in experiment.load(experiment.points) if experiment.points else ():
            yield point, list(point.said([x for x in entries if x.has(point.claims)]))
            entries = [x for x in entries if not x.has(point.claims)]
    for item in dict.fromkeys(x.item for x in entries):
        rest = Numbers({"item": item}, f"the other numbers and claims of {item}")
        yield rest, [x for x in rest.said([x for x in entries if x.item == item]) if x[0] == FAILS]


def _answer(main: list[set[str]], misses: set[str], are_the_rest: bool) -> str:
    """`main` has the sides on which each of the main points came out.

    `misses` are the verdicts of all that does not hold. With `are_the_rest`, a further main point
    is unjudged.
    """
    holds, fails = (any(side in sides for sides in main) for side in (HOLDS, FAILS))
    claims, reproduce, do = "main claims", "reproduce", "do"
    if are_the_rest:
        claims = f"other {claims}"
    if len(main) == 1:
        claims, reproduce, do = claims.removesuffix("s"), "reproduces", "does"
    if not all(sides & {HOLDS, FAILS} for sides in main):
        if fails:
            return "At least one of its main claims fails, and this run cannot judge them all."
        if holds:
            return f"Its {claims} {reproduce} as far as this run can judge them."
        return f"This run is too small to judge its {claims}."
    if fails and holds:
        return "It reproduces only in part: some of its main claims fail."
    if fails:
        return f"Its {claims} {do} not reproduce."
    if misses == {CLOSE}:
        return f"Its {claims} {reproduce}, but some of its numbers are only close."
    if misses:
        return f"Its {claims} {reproduce}, but some of its results do not."
    return "The rest reproduces." if are_the_rest else "It reproduces."


def apart(headlines: pd.DataFrame) -> str:
    """What the counts leave out."""
    times, others = ((headlines["apart"] == why).sum() for why in (TIME, NOT_PRINTED))
    kinds = [
        f"{counted(times, 'printed time')}, which no run can judge" if times else "",
        f"{counted(others, 'row')} on what the papers do not print" if others else "",
    ]
    listing = ", and ".join(filter(None, kinds))
    return listing and f"The counts leave out {listing}."


def _tally(headlines: pd.DataFrame) -> str:
    count = scorecard.counts(headlines).sum()
    if not (judged := len(headlines) - count[NOT_COMPARABLE]):
        return ""
    digits = f" ({exact} to the last digit)" if (exact := count["exact evidence"]) else ""
    text = (
        f"Of {len(headlines)} printed numbers and claims, {judged} can be judged: "
        f"{count['evidence']} reproduced{digits}, {count[CLOSE]} close, and "
        f"{count[NOT_REPRODUCED]} not reproduced"
    )
    if count["minor"]:
        text += f", beside {count['minor']} that are reproduced but add little evidence"
    reasons = "; ".join(f"{reason}: {count[reason]}" for reason in REASONS if count[reason])
    return text + (f". The others get no verdict ({reasons})." if reasons else ".")
