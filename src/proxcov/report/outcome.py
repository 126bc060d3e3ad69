"""The scorecard in one picture: a bar for each table, figure or section of the papers."""

from collections.abc import Mapping
from statistics import mode
from typing import NamedTuple

import pandas as pd

from proxcov.experiment.verdicts import CLOSE, NO_VERDICT, NOT_COMPARABLE, NOT_REPRODUCED
from proxcov.report import scorecard

# By column of `scorecard.counts`: the words in the key, the colour, and the colour of the count.
KINDS = {
    "evidence": ("reproduced", "#00629B", "#fff"),
    "minor": ("reproduced, but minor", "#A5D2EE", "#222"),
    CLOSE: ("close", "#F2C14E", "#222"),
    NOT_REPRODUCED: ("not reproduced", "#C74A00", "#fff"),
    NOT_COMPARABLE: (NO_VERDICT, "#E2E2E2", "#222"),
}
_LEAST_SHARE = 0.09  # of a bar, so that a count fits its segment


class Segment(NamedTuple):
    kind: str
    numbers: int
    start: float  # as a share of the bar
    share: float


class Bar(NamedTuple):
    paper: str
    item: str
    segments: list[Segment]
    anchor: str  # of the table or figure that has most of its numbers


def bars(entries: pd.DataFrame, anchors: Mapping[str, str]) -> list[Bar]:
    counts, rows = scorecard.counts(entries, "paper", "item"), scorecard.headlines(entries)
    places = rows["key"].map(anchors).groupby([rows["paper"], rows["item"]]).agg(mode)
    return [
        Bar(paper, item, _segments(line), places[paper, item])
        for (paper, item), (_, line) in zip(counts.index, counts.iterrows(), strict=True)
    ]


def _segments(line: pd.Series) -> list[Segment]:
    counts = line[list(KINDS)].loc[lambda x: x > 0]
    shares = (counts / counts.sum()).clip(lower=_LEAST_SHARE)
    shares /= shares.sum()
    starts = shares.cumsum() - shares
    return [Segment(kind, counts[kind], starts[kind], shares[kind]) for kind in counts.index]
