"""The one rule that turns a printed number or claim into a verdict (docs/scorecard.md)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import exp, inf, isnan, log, nan, sqrt

import numpy as np
import pandas as pd
from scipy import special

from proxcov.experiment.claims import Claim, Entry, slug

REPRODUCED, CLOSE, NOT_REPRODUCED, NOT_COMPARABLE = VERDICTS = (
    "reproduced", "close", "not reproduced", "not comparable",
)  # fmt: skip
# The order of evidence. A number's headline row is the one whose setting comes first here.
AUTHORS_DRAWS, AFTER_ERRATUM, AS_STATED, INFERRED = SETTINGS = (
    "on the author's draws", "after an erratum", "as stated", "with an inferred setting",
)  # fmt: skip

Domain = tuple[float, float]  # the values that a quantity can take
NONNEGATIVE, SHARE, PERCENT, REAL = (0.0, inf), (0.0, 1.0), (0.0, 100.0), (-inf, inf)

TOO_WIDE = "Too wide to tell: the interval accepts both half and twice the printed value."
TOO_FEW = "This run lacks the rows or the draws for it."
USED_TO_INFER = "We inferred the setting from this number, so it is no evidence for it."

_QUANTILE = 0.975  # of a two-sided 95 % interval
_CLOSE_SHARE = 0.1
_CLOSE_TIME_FACTOR = 2.0
_DRAWS_TO_REFUTE_A_TIE = 10


def rounding(printed: str) -> float:
    """Half a unit of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def margin(values: pd.Series, draws: float, their_sd: float | None = None) -> float:
    """Half the width of a 95 % interval for the mean of `draws` new draws, around our mean.

    With infinite `draws` this is the confidence interval of our own mean. `their_sd` is the
    standard deviation of the new draws, if it is known.
    """
    if len(values) < 2:
        return nan
    their_sd = values.std() if their_sd is None else their_sd
    error = sqrt(values.var() / len(values) + their_sd**2 / draws)
    return float(special.stdtrit(len(values) - 1, _QUANTILE)) * error


def is_too_wide(printed: str, low: float, high: float, domain: Domain) -> bool:
    """Whether an interval accepts both half and twice the printed value.

    A rate is measured from its nearer end, so 99 % counts as 1 %. A printed zero counts as the
    largest value that rounds to it.
    """
    value, top = float(printed), domain[1]
    if top - value < value - domain[0] < inf:
        value, low, high = top - value, top - high, top - low
    if value == 0:
        return low <= 0 <= high and max(high, -low) >= 2 * rounding(printed)
    return low <= min(value / 2, 2 * value) and max(value / 2, 2 * value) <= high


@dataclass(frozen=True)
class Item:
    """A table, figure or passage of a paper, in one reading. Its methods judge its claims.

    `obstacle` is a reason why none of them is comparable. `detail` names the reading, and `tried`
    its alternatives.
    """

    paper: str
    name: str
    obstacle: str = ""
    setting: str = AS_STATED
    detail: str = ""
    tried: str = ""
    part: str = ""  # a stable key for it, such as the name of its file in config/published/
    reading: str = ""

    def unless(self, obstacle: str) -> "Item":
        """This item, made not comparable by `obstacle` if that is not empty."""
        return replace(self, obstacle=self.obstacle or obstacle)

    def as_stated(self, detail: str) -> "Item":
        return replace(self, setting=AS_STATED, detail=detail)

    def on_authors_draws(self, detail: str = "") -> "Item":
        return replace(self, setting=AUTHORS_DRAWS, detail=detail)

    def after_erratum(self, detail: str) -> "Item":
        return replace(self, setting=AFTER_ERRATUM, detail=detail)

    def inferred(self, detail: str, tried: Sequence[str], reading: str = "") -> "Item":
        """With a setting that the paper does not give. `tried` are the alternatives to it."""
        if not tried or isinstance(tried, str):
            raise ValueError(f"List the alternatives that were tried for {detail!r}.")
        return replace(
            self, setting=INFERRED, detail=detail, tried="; ".join(tried), reading=reading
        )

    def used_to_infer(self) -> "Item":
        return self.unless(USED_TO_INFER)

    def key(self, claim: Claim | str) -> str:
        """The id of a printed number or claim, which all its readings share."""
        return f"{self.part or slug(self.paper, self.name)}/{Claim.of(claim).key}"

    def number(self, claim: Claim | str) -> str:
        """An id that is spelled from the wording, for the column `number` and links to the page."""
        return slug(self.paper, self.name, Claim.of(claim).text)

    def fixed(
        self,
        claim: Claim | str,
        printed: str,
        ours: float,
        noise: float = 0.0,
        domain: Domain = REAL,
    ) -> Entry:
        """A number with no Monte Carlo error. `noise` is rounding noise that we can show."""
        reach = rounding(printed) * (1 + 1e-9)  # slack for a tie, which is inexact in binary
        entry = self._around(claim, printed, ours, reach + noise, domain)
        is_exact = self.setting == AUTHORS_DRAWS and abs(ours - float(printed)) <= reach
        return entry._replace(exact=bool(is_exact and entry.verdict == REPRODUCED))

    def mean(
        self,
        claim: Claim | str,
        printed: str,
        values: pd.Series,
        draws: int = 1,
        *,
        their_sd: str = "",
        redrawn: pd.Series | None = None,
        domain: Domain = NONNEGATIVE,
    ) -> Entry:
        """A printed mean of `draws` draws, against our `values`.

        If the paper keeps an unpublished truth fixed, `redrawn` has our values over other truths,
        and the interval covers their spread too.
        """
        self._require_fresh_draws()
        reach = margin(values, draws, float(their_sd) if their_sd else None)
        if redrawn is not None:  # the difference of two truths varies sqrt(2) times as much
            reach = float(np.maximum(reach, sqrt(2) * margin(redrawn, 1)))
        return self._around(claim, printed, values.mean(), reach + rounding(printed), domain)

    def skewed(self, claim: Claim | str, printed: str, values: pd.Series) -> Entry:
        """A single draw of a positive quantity that varies by factors. Judged on the log scale."""
        self._require_fresh_draws()
        logs, slack = np.log(values), rounding(printed)
        ours, factor = float(np.exp(logs.mean())), exp(min(margin(logs, 1), 700))
        low, high = max(ours / factor - slack, 0), ours * factor + slack
        return self._interval(claim, printed, ours, low, high, NONNEGATIVE)

    def deviation(self, claim: Claim | str, printed: str, values: pd.Series, draws: int) -> Entry:
        """A printed standard deviation, by the F distribution."""
        self._require_fresh_draws()
        shares = np.sqrt(special.fdtri(draws - 1, len(values) - 1, [1 - _QUANTILE, _QUANTILE]))
        low, high = values.std() * shares + np.array([-1, 1]) * rounding(printed)
        return self._interval(claim, printed, values.std(), max(low, 0), high, NONNEGATIVE)

    def time_ratio(
        self,
        claim: Claim | str,
        printed: tuple[str, str],
        times: tuple[pd.Series, pd.Series],
        draws: int,
    ) -> Entry:
        """A printed time over another method's, against the same ratio of ours."""
        ratios = (times[0] / times[1]).dropna()
        paired = [side[ratios.index].mean() for side in times]
        ours, theirs = paired[0] / paired[1], float(printed[0]) / float(printed[1])
        reach = margin(np.log(ratios), draws)
        reach += sum(-log(1 - rounding(time) / float(time)) for time in printed)
        miss = abs(np.log(theirs / ours)) - reach
        verdict = _by_miss(miss, log(_CLOSE_TIME_FACTOR))
        low, high = ours / np.exp(reach), ours * np.exp(reach)
        doubt = TOO_WIDE if is_too_wide(repr(theirs), low, high, NONNEGATIVE) else ""
        text = f"{printed[0]} / {printed[1]} = {theirs:.3g}"
        return self._entry(claim, text, ours, low, high, verdict, doubt)

    def within(
        self, claim: Claim | str, published: str, ours: float, low: float = -inf, high: float = inf
    ) -> Entry:
        """A claim that one of our figures lies in a range."""
        verdict = REPRODUCED if low <= ours <= high else NOT_REPRODUCED
        return self._entry(claim, published, ours, low, high, verdict)

    def beats(self, claim: Claim | str, advantages: list[pd.Series], least: float = 0.0) -> Entry:
        """A claim that each paired advantage exceeds `least`. The row shows the weakest."""
        gains, published = [gain.dropna() for gain in advantages], f"advantage above {least:g}"
        bounds = [(gain.mean(), margin(gain, inf)) for gain in gains]
        if not bounds or np.isnan(bounds).any():
            return self._entry(claim, published, nan, nan, nan, "")
        behind = [(mean, reach) for mean, reach in bounds if mean <= least]
        ours, reach = min(behind, key=sum) if behind else min(bounds, key=lambda b: b[0] - b[1])
        verdict = NOT_REPRODUCED if behind else REPRODUCED if ours - reach > least else CLOSE
        is_open = ours - reach <= least < ours + reach
        doubt = TOO_FEW if is_open and min(map(len, gains)) < _DRAWS_TO_REFUTE_A_TIE else ""
        return self._entry(claim, published, ours, ours - reach, ours + reach, verdict, doubt)

    def aside(
        self, claim: Claim | str, printed: str, values: pd.Series | None, reason: str
    ) -> Entry:
        """A number that nothing of ours can confirm or refute."""
        ours = nan if values is None else values.mean()
        return replace(self, obstacle=reason)._entry(claim, printed, ours, nan, nan, "")

    def _require_fresh_draws(self) -> None:
        if self.setting == AUTHORS_DRAWS:
            raise ValueError("The author's draws allow no Monte Carlo error: use `fixed`.")

    def _around(
        self, claim: Claim | str, printed: str, ours: float, reach: float, domain: Domain
    ) -> Entry:
        low, high = np.clip([ours - reach, ours + reach], *domain)
        return self._interval(claim, printed, ours, low, high, domain)

    def _interval(
        self, claim: Claim | str, printed: str, ours: float, low: float, high: float, domain: Domain
    ) -> Entry:
        theirs = float(printed)
        size = min(abs(theirs), abs(domain[1] - theirs))
        verdict = _by_miss(max(low - theirs, theirs - high), _CLOSE_SHARE * size)
        doubt = TOO_WIDE if is_too_wide(printed, low, high, domain) else ""
        return self._entry(claim, printed, ours, low, high, verdict, doubt)

    def _entry(
        self,
        claim: Claim | str,
        text: str,
        ours: float,
        low: float,
        high: float,
        verdict: str,
        doubt: str = "",
    ) -> Entry:
        reason = self.obstacle or (TOO_FEW if isnan(ours) or isnan(high) else doubt)
        note = " ".join(filter(None, [reason, self.tried and f"Also tried: {self.tried}."]))
        wording, *fields = Claim.of(claim)
        shown = f"{wording} [{self.detail}]" if self.detail else wording
        judged = ours, low, high, NOT_COMPARABLE if reason else verdict, note
        ids = self.number(claim), self.setting, False, self.key(claim), self.part, self.reading
        return Entry._make([self.paper, self.name, shown, text, *judged, *ids, *fields])


def _by_miss(miss: float, close: float) -> str:
    return REPRODUCED if miss <= 0 else CLOSE if miss <= close else NOT_REPRODUCED
