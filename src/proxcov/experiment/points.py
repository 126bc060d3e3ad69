"""What holds in a paper and what does not, in plain words that follow from the verdicts.

A point selects headline entries by their fields, as a cause does. Its texts have no full stop.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from proxcov.experiment.claims import Entry
from proxcov.experiment.verdicts import MACHINE, NOT_REPRODUCED, REPRODUCED
from proxcov.phrases import listed

HOLDS, FAILS, OPEN = SIDES = ("What holds", "What does not", "Left open")
UNJUDGED = "Unjudged"  # a main claim that needs a licence. Its sentence opens the paper's answer.
_NEARLY_ALL = 0.9

Said = tuple[str, str]  # one of `SIDES` or `UNJUDGED`, and a sentence


class Takeaway(Protocol):
    @property
    def claims(self) -> Mapping[str, Any]: ...

    @property
    def is_main(self) -> bool:
        """Whether it is among the `claims` of its `Paper`."""

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]: ...


@dataclass(frozen=True)
class Statement:
    """A claim that holds only if all its checks do."""

    claims: Mapping[str, Any]
    holds: str
    fails: str
    is_main: bool = False
    unlicensed: str = ""  # what to say if its checks need a solver that did not run

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        verdicts = [x.verdict for x in entries if not x.reason]
        misses = len(verdicts) - verdicts.count(REPRODUCED)
        if NOT_REPRODUCED in verdicts:
            share = f" (in {misses} of {len(verdicts)} checks)" if REPRODUCED in verdicts else ""
            yield FAILS, f"{self.fails}{_scope(entries)}{share}."
        elif misses:
            yield OPEN, f"{self.holds}: close, but not confirmed."
        elif verdicts:
            yield HOLDS, f"{self.holds}{_scope(entries)}."
        elif self.unlicensed and any(x.reason == MACHINE for x in entries):
            yield UNJUDGED, f"{self.unlicensed}."


@dataclass(frozen=True)
class Numbers:
    """Printed numbers, of which any share may come out. Minor ones count only if they miss."""

    claims: Mapping[str, Any]
    subject: str  # a plural, such as "Table 1's numbers"
    is_main: bool = False

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        printed = [x for x in entries if not (x.reason or x.apart)]
        judged = [x for x in printed if x.is_miss or not x.minor]
        hits = [x for x in judged if x.verdict == REPRODUCED]
        if hits and 2 * len(hits) >= len(judged):
            exact = sum(x.exact for x in hits)
            share = f", {_share(exact, len(hits))}" if exact < len(hits) else ""
            digits = f"{share} digit for digit" if 2 * exact > len(hits) else ""
            yield HOLDS, self._sentence(len(hits), len(judged), f"come out{digits}")
        if 2 * len(hits) < len(judged) or any(x.verdict == NOT_REPRODUCED for x in judged):
            is_far = any(x.verdict == NOT_REPRODUCED for x in judged)
            verb = "do not come out" if is_far else "do not come out, though they are close"
            yield FAILS, self._sentence(len(judged) - len(hits), len(judged), verb)

    def _sentence(self, count: int, total: int, verb: str) -> str:
        text = f"{self.subject} {verb}"
        if count < total:
            text = f"{_share(count, total)} of {text} ({count} of {total} judged)"
        return f"{text[0].upper()}{text[1:]}."


@dataclass(frozen=True)
class Gap:
    """Something notable that gets no verdict. Its `claims` select by the `reason` too."""

    claims: Mapping[str, Any]
    text: str
    is_main: bool = False

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        if entries:
            yield OPEN, f"{self.text}."


def _scope(entries: Sequence[Entry]) -> str:
    """Which of the paper's cases a reduced run has judged."""
    judged = [x for x in entries if not x.reason]
    scopes = list(dict.fromkeys(x.scope for x in judged if x.scope))
    return f" at {listed(scopes)}" if scopes else ""


def _share(count: int, total: int) -> str:
    if count >= _NEARLY_ALL * total:
        return "all" if count == total else "nearly all"
    return "most" if 2 * count > total else "half" if 2 * count == total else "some"
