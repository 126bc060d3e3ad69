"""What a paper prints or claims, and the scorecard's row for it.

Tables, causes and findings find a claim by its key or its fields, and never by its wording.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

INTERVAL, ROUNDING, ACCEPTED = "95 % interval", "range of rounding", "accepted range"


class Claim(NamedTuple):
    """One printed number or statement. All but `text` identify it within its table or passage."""

    text: str  # as the reader sees it
    quantity: str  # a name for what is printed or claimed, such as "rmse" or "is_faster"
    method: str = ""  # the method that it is about, or the rival in a comparison
    size: int | None = None  # the number of variables
    samples: int | None = None
    model: int | None = None  # where the paper numbers its models
    tolerance: float | None = None

    @classmethod
    def of(cls, claim: "Claim | str") -> "Claim":
        """Plain text also serves as a claim, if no cause or finding has to find it."""
        return claim if isinstance(claim, Claim) else cls(claim, slug(claim))

    @property
    def key(self) -> str:
        fields = zip(self._fields[2:], self[2:], strict=True)
        return "/".join([self.quantity, *(f"{name}={value}" for name, value in fields if value)])


class Entry(NamedTuple):
    """One reading of one claim, with its verdict. docs/scorecard.md describes the columns."""

    paper: str
    item: str
    claim: str
    published: str
    ours: float
    low: float
    high: float
    verdict: str
    note: str
    number: str
    setting: str
    key: str  # shared by all readings of the claim
    reason: str
    minor: str
    read: str  # the corrected value that was judged, if the print has an error
    part: str  # the key of its `Item`
    reading: str  # tells apart two readings that have the same setting
    quantity: str  # this and the next five are the fields of its `Claim`
    method: str
    size: int | None
    samples: int | None
    model: int | None
    tolerance: float | None
    why: str = ""  # the note without what we tried: a miss's cause, or why there is no verdict
    exact: bool = False
    bounds: str = ""  # what `low` and `high` are: `INTERVAL`, `ROUNDING` or `ACCEPTED`
    divisor: float = 1.0  # for a ratio of times, the time that ours was divided by
    detail: str = ""  # the name of its reading, which ends `claim`
    wording: str = ""  # `claim` without that
    apart: str = ""  # why the headline counts leave it out
    scope: str = ""  # of its `Item`
    in_reference: str = ""  # the full run's outcome, if only that run has the rows for it
    reference_facts: str = ""  # the same in words, with that run's value

    @property
    def is_miss(self) -> bool:
        return self.verdict in ("close", "not reproduced")

    def has(self, fields: Mapping[str, Any]) -> bool:
        """Whether each field has the given value, or one of the listed ones."""
        return all(
            getattr(self, field) in (wanted if isinstance(wanted, list) else [wanted])
            for field, wanted in fields.items()
        )


def slug(*parts: object) -> str:
    """The parts in lower case, with hyphens for spaces and signs, joined by slashes."""
    return "/".join(re.sub(r"[^a-z0-9.]+", "-", str(part).lower()).strip("-") for part in parts)
