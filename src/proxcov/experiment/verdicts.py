"""The one rule that turns a printed number or claim into a verdict (docs/scorecard.md)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import inf, isnan, nan, sqrt

import numpy as np
import pandas as pd
from scipy import special

from proxcov.experiment.claims import ACCEPTED, INTERVAL, ROUNDING, Claim, Entry, slug

REPRODUCED, CLOSE, NOT_REPRODUCED, NOT_COMPARABLE = VERDICTS = (
    "reproduced", "close", "not reproduced", "not comparable",
)  # fmt: skip
NO_VERDICT = "no verdict"  # what readers are shown for `NOT_COMPARABLE`
EXACT = "exact"  # and for `REPRODUCED` to the last digit, on the author's draws
# The order of evidence. A number's headline row is the one whose setting comes first here.
AUTHORS_DRAWS, AFTER_ERRATUM, AS_STATED, INFERRED = SETTINGS = (
    "on the author's draws", "after an erratum", "as stated", "with an inferred setting",
)  # fmt: skip

# Why a number is not comparable.
MACHINE, NO_DATA, GAVE_SETTING, WIDE, NOT_RUN = REASONS = (
    "depends on the machine or MOSEK", "data not available", "used to infer a setting", "too wide",
    "not run",
)  # fmt: skip
# Why a number adds little evidence, even if it is reproduced.
SIZE, CAP, ZERO, REPEAT = "size", "cap", "zero", "repeat"
# Why a row is counted apart: no run could judge a time, and the rest is not in the paper.
TIME, NOT_PRINTED = APART = ("time", "not printed")

Domain = tuple[float, float]  # the values that a quantity can take
NONNEGATIVE, SHARE, PERCENT, REAL = (0.0, inf), (0.0, 1.0), (0.0, 100.0), (-inf, inf)

TOO_WIDE = "Too wide to tell: the interval accepts both half and twice the printed value."
TOO_MANY_FOLD = "Too wide to tell: the upper end of the interval is over 4 times its lower end."
TOO_FEW = "This run lacks the rows or the draws for it, which the preset paper has."
TOO_OPEN = "Too wide to tell: with under 10 draws, the interval leaves the answer open."
_ABSOLUTE_TIME = "A time, which depends on the machine. Only claims of who is faster are judged."
_TIME_RATIO = (
    "A ratio of times, which compares our implementations with theirs in another language. Only "
    "claims of who is faster are judged."
)
USED_TO_INFER = "We inferred the setting from this number, so it is no evidence for it."

_QUANTILE = 0.975  # of a two-sided 95 % interval
DRAWS_FOR_RANKS = 39  # one more draw is then the least or the largest of all with a chance of 5 %
_CLOSE_SHARE = 0.1
_ORDER_OF_MAGNITUDE = 10.0
_WIDEST_FOLD = 4.0  # of an interval from ranks that can still confirm a number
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
    if not np.isfinite(values).all():
        return nan
    their_sd = values.std() if their_sd is None else their_sd
    error = sqrt(values.var() / len(values) + their_sd**2 / draws)
    return float(special.stdtrit(len(values) - 1, _QUANTILE)) * error


def rank_interval(values: pd.Series) -> tuple[float, float]:
    """Where one more draw lies with a chance of at least 95 %, whatever the distribution."""
    rank, ordered = (len(values) + 1) // (DRAWS_FOR_RANKS + 1), np.sort(values)
    return (ordered[rank - 1], ordered[-rank]) if rank else (nan, nan)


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
    reason: str = NOT_RUN  # the kind of `obstacle`, of `REASONS`
    minor: str = ""
    read: str = ""
    apart: str = ""
    remark: str = ""  # for the note, whatever the verdict
    scope: str = ""  # where it was judged, if the run has only some of the paper's cases

    def unless(self, obstacle: str, reason: str = NOT_RUN) -> "Item":
        """This item, made not comparable by `obstacle` if that is not empty.

        The first obstacle is kept, unless a full run would remove it and not the new one.
        """
        is_kept = not obstacle or (self.obstacle and (self.reason != NOT_RUN or reason == NOT_RUN))
        return self if is_kept else replace(self, obstacle=obstacle, reason=reason)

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
        return self.unless(USED_TO_INFER, GAVE_SETTING)

    def adding_little(self, why: str) -> "Item":
        """For a number that is a `SIZE`, a `CAP` or a `REPEAT`. Zeros are found without this."""
        return replace(self, minor=why)

    def set_apart(self, why: str) -> "Item":
        """For a row that the headline counts leave out. `why` is one of `APART`."""
        return replace(self, apart=why)

    def read_as(self, value: str) -> "Item":
        """For a number that is judged as `value`, where the print has another."""
        return replace(self, read=value)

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
        reach = rounding(self.read or printed) * (1 + 1e-9)  # slack for a tie, inexact in binary
        entry = self._around(claim, printed, ours, reach + noise, domain)
        has_digits = bool(abs(ours - float(self.read or printed)) <= reach)
        is_exact = entry.verdict == REPRODUCED and has_digits and self.setting == AUTHORS_DRAWS
        return entry._replace(exact=is_exact, bounds=entry.bounds and ROUNDING)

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

        If the paper keeps one truth that it does not give, `redrawn` has our values over others,
        and the interval covers their spread too.
        """
        self._require_fresh_draws()
        reach = margin(values, draws, float(their_sd) if their_sd else None)
        if redrawn is not None:  # the difference of two truths varies sqrt(2) times as much
            reach = float(np.maximum(reach, sqrt(2) * margin(redrawn, 1)))
        reach += rounding(self.read or printed)
        return self._around(claim, printed, values.mean(), reach, domain)

    def ranked(
        self, claim: Claim | str, printed: str, values: pd.Series, bounds: Domain = NONNEGATIVE
    ) -> Entry:
        """A single draw of a positive quantity with a heavy tail. Ours is the geometric mean."""
        self._require_fresh_draws()
        ours, theirs = float(np.exp(np.log(values).mean())), float(self.read or printed)
        slack = np.array([-1, 1]) * rounding(self.read or printed)
        low, high = np.clip(rank_interval(values) + slack, *bounds)
        verdict = _by_miss(max(low - theirs, theirs - high), _CLOSE_SHARE * theirs)
        return self._entry(
            claim, printed, ours, low, high, verdict, _fold_doubt(verdict, low, high)
        )

    def deviation(self, claim: Claim | str, printed: str, values: pd.Series, draws: int) -> Entry:
        """A printed standard deviation, by the F distribution."""
        self._require_fresh_draws()
        shares = np.sqrt(special.fdtri(draws - 1, len(values) - 1, [1 - _QUANTILE, _QUANTILE]))
        low, high = values.std() * shares + np.array([-1, 1]) * rounding(printed)
        return self._interval(claim, printed, values.std(), max(low, 0), high, NONNEGATIVE)

    def same_order(self, claim: Claim | str, printed: str, ours: float) -> Entry:
        """A number whose digits depend on a solver's version, so that only its size can agree."""
        low, high = ours / _ORDER_OF_MAGNITUDE, ours * _ORDER_OF_MAGNITUDE
        verdict = REPRODUCED if low <= float(printed) <= high else NOT_REPRODUCED
        return self._entry(claim, printed, ours, low, high, verdict, bounds=ACCEPTED)

    def time(
        self, claim: Claim | str, printed: str, values: pd.Series | None, why: str = _ABSOLUTE_TIME
    ) -> Entry:
        """A printed time beside ours, with no verdict."""
        return self.set_apart(TIME).aside(claim, printed, values, why, MACHINE)

    def time_ratio(
        self, claim: Claim | str, printed: tuple[str, str], times: tuple[pd.Series, pd.Series]
    ) -> Entry:
        """A printed time over another method's, beside the same ratio of ours, with no verdict."""
        paired = pd.concat(times, axis=1, ignore_index=True).dropna().mean()
        text = f"{printed[0]} / {printed[1]} = {float(printed[0]) / float(printed[1]):.3g}"
        entry = self.time(claim, text, pd.Series([paired[0] / paired[1]]), _TIME_RATIO)
        return entry._replace(divisor=paired[1])

    def within(
        self, claim: Claim | str, published: str, ours: float, low: float = -inf, high: float = inf
    ) -> Entry:
        """A claim that one of our figures lies in a range."""
        verdict = REPRODUCED if low <= ours <= high else NOT_REPRODUCED
        return self._entry(claim, published, ours, low, high, verdict, bounds=ACCEPTED)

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
        doubt = TOO_OPEN if is_open and min(map(len, gains)) < _DRAWS_TO_REFUTE_A_TIE else ""
        return self._entry(claim, published, ours, ours - reach, ours + reach, verdict, doubt)

    def aside(
        self,
        claim: Claim | str,
        printed: str,
        values: pd.Series | None,
        why: str,
        reason: str = NO_DATA,
    ) -> Entry:
        """A number that nothing of ours can confirm or refute."""
        ours = nan if values is None else values.mean()
        return replace(self, obstacle=why, reason=reason)._entry(claim, printed, ours, nan, nan, "")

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
        theirs = float(self.read or printed)
        size = min(abs(theirs), abs(domain[1] - theirs))
        verdict = _by_miss(max(low - theirs, theirs - high), _CLOSE_SHARE * size)
        doubt = TOO_WIDE if is_too_wide(self.read or printed, low, high, domain) else ""
        item = self if theirs else self.adding_little(ZERO)
        return item._entry(claim, printed, ours, low, high, verdict, doubt)

    def _entry(
        self,
        claim: Claim | str,
        text: str,
        ours: float,
        low: float,
        high: float,
        verdict: str,
        doubt: str = "",
        bounds: str = INTERVAL,
    ) -> Entry:
        """`doubt` says that the interval is too wide for the verdict to count."""
        item = self.unless(TOO_FEW if isnan(ours) or isnan(high) else "")
        item = item if item.obstacle else item.unless(doubt, WIDE)
        wording, *fields = Claim.of(claim)
        # A value that is only read to fewer digits is no correction.
        read = self.read if self.read and float(self.read) != float(text) else ""
        notes = item.obstacle, self.remark, self.tried and f"Also tried: {self.tried}."
        return Entry(
            paper=self.paper,
            item=self.name,
            claim=f"{wording} [{self.detail}]" if self.detail else wording,
            published=f"{text}, read as {read}" if read else text,
            ours=ours,
            low=low,
            high=high,
            verdict=NOT_COMPARABLE if item.obstacle else verdict,
            note=" ".join(filter(None, notes)),
            why=item.obstacle,
            number=self.number(claim),
            setting=self.setting,
            key=self.key(claim),
            reason=item.reason if item.obstacle else "",
            minor=self.minor,
            read=read,
            part=self.part,
            reading=self.reading,
            detail=self.detail,
            wording=wording,
            apart=self.apart,
            scope=self.scope,
            bounds="" if isnan(low) or isnan(high) else bounds,
            **dict(zip(Claim._fields[1:], fields, strict=True)),  # type: ignore[arg-type]
        )


def _fold_doubt(verdict: str, low: float, high: float) -> str:
    """A wide interval from ranks confirms nothing, but a value outside it is still a miss."""
    return TOO_MANY_FOLD if verdict == REPRODUCED and high > _WIDEST_FOLD * low else ""


def _by_miss(miss: float, close: float) -> str:
    return REPRODUCED if miss <= 0 else CLOSE if miss <= close else NOT_REPRODUCED
