"""A row of the scorecard in words, for its pop-up and the lists of claims."""

import re
from collections.abc import Iterator, Sequence
from math import isfinite, isnan
from typing import Any

from proxcov.experiment.claims import ACCEPTED, Entry
from proxcov.experiment.verdicts import NO_VERDICT, NOT_PRINTED
from proxcov.papers import registry
from proxcov.phrases import short_exponent
from proxcov.report.tables.arranging import MARKS, outcome_of

_DIGITS = range(4, 10)


def reading(entry: Entry) -> str:
    return entry.setting + (f" ({entry.detail})" if entry.detail else "")


def asides(entry: Entry) -> str:
    """What a reader must know beside the verdict and its cause."""
    sentences = [
        entry.scope and not entry.reason and f"Judged at {entry.scope}.",
        entry.in_reference and f"In the full run: {entry.reference_facts}.",
        entry.apart == NOT_PRINTED and "The paper does not print this, so it is not counted.",
    ]
    return "".join(f" {x}" for x in sentences if x)


def keywords(entry: Any) -> str:
    """For the search, of a line of the scorecard: its experiment, and its methods' other names."""
    experiment, words = registry.experiments()[entry.experiment], re.findall(r"\w+", entry.wording)
    others = (x.also for x in experiment.paper.methods.values() if x.name in words)
    return " ".join([experiment.title, *others])


def ours(entry: Entry) -> str:
    """Our value. Only a range that belongs to it stands in brackets behind it."""
    if isnan(entry.ours):
        return ""
    value = _shown(entry.ours, entry)
    if entry.divisor != 1:
        times = (_shown(x, entry) for x in (entry.ours * entry.divisor, entry.divisor))
        return f"{' / '.join(times)} = {entry.ours:.3g}"
    has_own_range = entry.bounds not in ("", ACCEPTED)
    return f"{value} ({entry.bounds}: {_range(entry)})" if has_own_range else value


def in_lines(entries: Sequence[Entry]) -> Iterator[str]:
    """Each verdict with its claim and a miss's cause. The others share a line for each reason."""
    unjudged: dict[str, list[str]] = {}
    for x in entries:
        if x.reason:
            there = f" In the full run: {x.in_reference}." if x.in_reference else ""
            unjudged.setdefault(x.why + there, []).append(x.wording)
        else:
            value = f" (ours: {ours(x)}; accepted: {accepted(x)})" if accepted(x) else ""
            verdict = f"{MARKS[outcome_of(x)]} {outcome_of(x)}"
            yield f"{verdict}: {x.wording}{value}.{asides(x)} {x.why}".strip()
    for why, claims in unjudged.items():
        which = claims[0] if len(claims) == 1 else f"{len(claims)} claims"
        yield f"{MARKS[NO_VERDICT]} {NO_VERDICT}: {which}. {why}"


def accepted(entry: Entry) -> str:
    """The values that a claim allows, if that is what decides it."""
    return _range(entry) if entry.bounds == ACCEPTED else ""


def _range(entry: Entry) -> str:
    low, high = (_shown(x, entry) for x in (entry.low, entry.high))
    if isfinite(entry.low) and isfinite(entry.high):
        return f"{low} to {high}"
    return f"at least {low}" if isfinite(entry.low) else f"at most {high}"


def _shown(value: float, entry: Entry) -> str:
    """With enough digits to place both ends of the entry's range within a tenth of its width."""
    ends, slack = (entry.low, entry.high), (entry.high - entry.low) / 10
    digits = next(
        (n for n in _DIGITS if all(abs(float(f"{x:.{n}g}") - x) <= slack for x in ends)), _DIGITS[0]
    )
    text = f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value:.{digits}g}"
    return short_exponent(text)
