"""What holds in a paper and what does not, in plain words that follow from the verdicts.

A point selects headline entries by their fields, as a cause does. Its texts have no full stop.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from proxcov.experiment.claims import Entry
from proxcov.experiment.verdicts import NOT_REPRODUCED, REPRODUCED

HOLDS, FAILS, OPEN = SIDES = ("What holds", "What does not", "Left open")
_NEARLY_ALL = 0.9

Said = tuple[str, str]  # one of `SIDES`, and a sentence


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

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        verdicts = [x.verdict for x in entries if not x.reason]
        misses = len(verdicts) - verdicts.count(REPRODUCED)
        if NOT_REPRODUCED in verdicts:
            share = f" (in {misses} of {len(verdicts)} checks)" if REPRODUCED in verdicts else ""
            yield FAILS, f"{self.fails}{share}."
        elif misses:
            yield OPEN, f"{self.holds}: close, but not confirmed."
        elif verdicts:
            yield HOLDS, f"{self.holds}."


@dataclass(frozen=True)
class Numbers:
    """Printed numbers, of which any share may come out. Minor ones count only if they miss."""

    claims: Mapping[str, Any]
    subject: str  # a plural, such as "Table 1's numbers"
    is_main: bool = False

    def said(self, entries: Sequence[Entry]) -> Iterator[Said]:
        judged = [x for x in entries if not (x.reason or (x.minor and x.verdict == REPRODUCED))]
        hits = [x for x in judged if x.verdict == REPRODUCED]
        if hits and 2 * len(hits) >= len(judged):
            exact = sum(x.exact for x in hits)
            share = f", {_share(exact, len(hits))}" if exact < len(hits) else ""
            digits = f"{share} digit for digit" if 2 * exact > len(hits) else ""
            yield HOLDS, self._sentence(len(hits), len(judged), f"come out{digits}")
        if 2 * len(hits) < len(judged) or any(x.verdict == NOT_REPRODUCED for x in judged):
            yield FAILS, self._sentence(len(judged) - len(hits), len(judged), "do not come out")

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


def _share(count: int, total: int) -> str:
    if count >= _NEARLY_ALL * total:
        return "all" if count == total else "nearly all"
    return "most" if 2 * count > total else "half" if 2 * count == total else "some"
