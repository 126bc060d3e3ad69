"""The verdicts on Table 4's iteration counts, whose intervals come from ranks over signals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.points import FAILS, HOLDS, OPEN, Said
from proxcov.experiment.published import published
from proxcov.experiment.rows import Rows
from proxcov.experiment.verdicts import (
    DRAWS_FOR_RANKS,
    NOT_PRINTED,
    NOT_RUN,
    WIDE,
    Item,
    rank_interval,
)
from proxcov.phrases import listed

# The tolerance whose printed counts we used to infer which iterate the objective is taken at.
ITERATE_READ_FROM = "1e-06"
_JOINT = {
    "level": "DR's and ADMM's geometric mean of iterations, 1e-7 to 1e-10",
    "growth": "growth of DR's and ADMM's iterations from 1e-6 to 1e-10",
    "dr_over_admm": "DR's iterations over ADMM's, 1e-7 to 1e-10",
}
_KEPT_BACK = 20  # signals that check the intervals


def split(counts: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The counts of the signals that give the interval, and of those that are kept back."""
    used = max(DRAWS_FOR_RANKS, len(counts) - _KEPT_BACK)
    return counts.iloc[:used], counts.iloc[used:]


def _by_cell(others: Rows, n: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """DR's and ADMM's counts, by method and tolerance: as printed, and for each signal."""
    theirs = {
        (x["method"], x["tolerance"]): float(x["iterations"])
        for x in published("benfenati_table4")
        if int(x["n"]) == n and x["method"] != "ipd"
    }
    ours = {(x, at): others.having(method=x).by_draw(f"iterations@{at}") for x, at in theirs}
    return pd.DataFrame([theirs]), pd.DataFrame(ours).dropna()


def joint(item: Item, others: Rows, n: int) -> Iterator[Entry]:
    """DR's and ADMM's counts at one size together, since they all move with the signal."""
    in_print, by_signal = map(_summaries, _by_cell(others, n))
    for quantity, wording in _JOINT.items():
        claim = Claim(f"{wording}, n = {n}", quantity, size=n)
        theirs = f"{in_print[quantity].item():#.3g}".rstrip(".")
        yield item.set_apart(NOT_PRINTED).ranked(claim, theirs, split(by_signal[quantity])[0])


def _summaries(counts: pd.DataFrame) -> dict[str, pd.Series]:
    """The quantities of `_JOINT` for each signal."""

    def log_mean(wanted: str = "", unwanted: str = "") -> pd.Series:
        columns = [x for x in counts.columns if (not wanted or wanted in x) and unwanted not in x]
        return np.log(counts[columns]).mean(axis=1)

    # We inferred a setting from the counts at the first tolerance, so only growth uses them.
    first = ITERATE_READ_FROM
    return {
        "level": np.exp(log_mean(unwanted=first)),
        "growth": np.exp(log_mean("1e-10") - log_mean(first)),
        "dr_over_admm": np.exp(log_mean("dr", first) - log_mean("admm", first)),
    }


def coverage(others: Rows, n: int) -> Iterator[str]:
    """How often the intervals hold the counts of the signals that they have not seen."""
    cells = [split(counts) for _, counts in _by_cell(others, n)[1].items()]
    inside = pd.DataFrame([further.between(*rank_interval(used)) for used, further in cells])
    if inside.size:
        used, further = cells[0]
        yield (
            f"At n = {n}, Table 4's intervals rest on {len(used)} signals. On {len(further)} "
            f"further ones, they hold {inside.sum().sum()} of DR's and ADMM's {inside.size} counts "
            f"({100 * inside.to_numpy().mean():.0f} %)."
        )


@dataclass(frozen=True)
class InsideAndOutside:
    """Sums up counts. A wide interval can refute and not confirm, so both sides are given."""

    claims: Mapping[str, Any]
    subject: str
    is_main: bool = False

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        tested = [x for x in entries if x.reason in ("", WIDE) and not x.apart]
        outside = [x for x in tested if x.is_miss]
        inside, wide = len(tested) - len(outside), sum(x.reason == WIDE for x in tested)
        if tested:
            sizes = listed(sorted({f"{x.size:.0f}" for x in outside}))
            where = sizes and f", at n = {sizes}"
            text = (
                f"Of the {len(tested)} {self.subject} that we can test, {inside} lie inside our "
                f"95 % intervals, and {len(outside) or 'none'} outside{where}."
            )
            yield FAILS if outside else OPEN if wide else HOLDS, text
        if wide:
            yield (
                OPEN,
                f"For {wide} of those {inside}, the interval is too wide to confirm the count. "
                "The counts depend much on the signal, which the paper does not give.",
            )
        for x in entries:
            if x.apart and x.is_miss:
                yield OPEN, f"A statistic of ours lies outside its interval ({x.wording})."
        if not tested and any(x.reason == NOT_RUN for x in entries):
            yield OPEN, f"Only the full run can test the {self.subject}."
