"""The one rule that turns a printed number or claim into a verdict (docs/scorecard.md)."""

from dataclasses import dataclass, replace
from decimal import Decimal
from math import exp, inf, log, nan, sqrt
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

REPRODUCED, CLOSE, NOT_REPRODUCED, NOT_COMPARABLE = VERDICTS = (
    "reproduced", "close", "not reproduced", "not comparable",
)  # fmt: skip

_QUANTILE = 0.975  # of a two-sided 95 % interval
_CLOSE_SHARE = 0.1
_CLOSE_TIME_FACTOR = 2.0


class Entry(NamedTuple):
    paper: str
    item: str
    claim: str
    published: str
    ours: float
    low: float
    high: float
    verdict: str
    note: str


def rounding(printed: str) -> float:
    """Half a unit of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def margin(values: pd.Series, draws: float, their_sd: float | None = None) -> float:
    """How far a mean of `draws` further draws may lie from the mean of ours."""
    if len(values) < 2:
        return nan
    their_sd = values.std() if their_sd is None else their_sd
    error = sqrt(values.var() / len(values) + their_sd**2 / draws)
    return float(stats.t.ppf(_QUANTILE, len(values) - 1)) * error


@dataclass(frozen=True)
class Item:
    """A table, figure or passage. With an `obstacle`, nothing in it is comparable."""

    paper: str
    name: str
    obstacle: str = ""
    setting: str = ""

    def unless(self, obstacle: str) -> "Item":
        return replace(self, obstacle=self.obstacle or obstacle)

    def under(self, setting: str) -> "Item":
        return replace(self, setting=setting)

    def assuming(self, assumption: str, unpublished: str) -> list["Item"]:
        """As stated, where something is `unpublished`; and with what we infer for it."""
        stated = self.under("as stated").unless(f"Unpublished: {unpublished}.")
        return [stated, self.under(f"inferred: {assumption}")]

    def mean(
        self,
        claim: str,
        printed: str,
        values: pd.Series,
        draws: int = 1,
        *,
        their_sd: str = "",
        redrawn: pd.Series | None = None,
        percent: bool = False,
    ) -> Entry:
        """A printed mean of `draws` draws. `redrawn` adds the spread over an unpublished truth."""
        ours, theirs = values.mean(), float(printed)
        reach = margin(values, draws, float(their_sd) if their_sd else None)
        if redrawn is not None:  # our truth and theirs are one draw each
            reach = max(reach, sqrt(2) * margin(redrawn, 1))
        reach += rounding(printed)
        size = min(theirs, 100 - theirs) if percent else abs(theirs)
        is_close = abs(theirs - ours) <= reach + _CLOSE_SHARE * size
        return self._interval(claim, printed, theirs, ours, ours - reach, ours + reach, is_close)

    def exact(self, claim: str, printed: str, ours: float) -> Entry:
        """A number with no Monte Carlo error."""
        return self.mean(claim, printed, pd.Series([ours, ours]))

    def deviation(self, claim: str, printed: str, values: pd.Series, draws: int) -> Entry:
        """A printed standard deviation, by the F distribution."""
        ours, theirs = values.std(), float(printed)
        shares = np.sqrt(stats.f.ppf([1 - _QUANTILE, _QUANTILE], draws - 1, len(values) - 1))
        low, high = ours * shares + np.array([-1, 1]) * rounding(printed)
        is_close = low - _CLOSE_SHARE * theirs <= theirs <= high + _CLOSE_SHARE * theirs
        return self._interval(claim, printed, theirs, ours, max(low, 0), high, is_close)

    def time_ratio(
        self, claim: str, printed: tuple[str, str], times: tuple[pd.Series, pd.Series], draws: int
    ) -> Entry:
        """A printed time over another method's, against the same ratio of ours."""
        ratios = (times[0] / times[1]).dropna()
        ours = times[0].mean() / times[1].mean() if len(ratios) else nan
        theirs = float(printed[0]) / float(printed[1])
        reach = margin(np.log(ratios), draws)
        reach += sum(-log(1 - rounding(time) / float(time)) for time in printed)
        is_close = abs(np.log(theirs / ours)) <= reach + log(_CLOSE_TIME_FACTOR)
        text = f"{printed[0]} / {printed[1]} = {theirs:.3g}"
        return self._interval(
            claim, text, theirs, ours, ours / exp(reach), ours * exp(reach), is_close
        )

    def within(
        self, claim: str, published: str, ours: float, low: float = -inf, high: float = inf
    ) -> Entry:
        """A claim that one of our figures lies in a range."""
        verdict = REPRODUCED if low <= ours <= high else NOT_REPRODUCED
        return self._entry(claim, published, ours, low, high, verdict, np.isnan(ours))

    def beats(self, claim: str, advantages: list[pd.Series], least: float = 0.0) -> Entry:
        """A claim that each paired advantage exceeds `least`. The row shows the weakest."""
        bounds = [(gain.mean(), margin(gain, inf)) for gain in map(pd.Series.dropna, advantages)]
        is_missing = bool(np.isnan(bounds).any())
        ours, reach = min(bounds, key=lambda bound: bound[0] - bound[1])
        is_ahead = all(mean > least for mean, _ in bounds)
        verdict = REPRODUCED if ours - reach > least else CLOSE if is_ahead else NOT_REPRODUCED
        published = f"advantage above {least:g}"
        return self._entry(claim, published, ours, ours - reach, ours + reach, verdict, is_missing)

    def aside(self, claim: str, printed: str, values: pd.Series | None, reason: str) -> Entry:
        """A number that nothing of ours can confirm or refute."""
        ours = nan if values is None else values.mean()
        return replace(self, obstacle=reason)._entry(claim, printed, ours, nan, nan, "", False)

    def _interval(
        self,
        claim: str,
        text: str,
        theirs: float,
        ours: float,
        low: float,
        high: float,
        close: bool,
    ) -> Entry:
        verdict = REPRODUCED if low <= theirs <= high else CLOSE if close else NOT_REPRODUCED
        return self._entry(claim, text, ours, low, high, verdict, np.isnan(high))

    def _entry(
        self, claim: str, text: str, ours: float, low: float, high: float, verdict: str, gap: bool
    ) -> Entry:
        note = self.obstacle or ("Reduced setting: this run lacks the draws for it." if gap else "")
        claim = f"{claim} [{self.setting}]" if self.setting else claim
        verdict = NOT_COMPARABLE if note else verdict
        return Entry(self.paper, self.name, claim, text, ours, low, high, verdict, note)
