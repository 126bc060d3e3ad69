"""Which method is best where, in words and as a table. Sweeps and races each rank their own way."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from proxcov.experiment.cases import Settings
from proxcov.experiment.sheet import MISSING, Field, Sheet
from proxcov.experiment.table import Line, Table
from proxcov.phrases import listed, shown

_MOST_NAMED = 8  # values in a sentence. Beyond these it counts the settings.


class Standing(NamedTuple):
    """The order of the methods at one setting."""

    point: Settings
    best: list[str]  # several if they tie, and none if no method can be ranked
    unranked: list[str]
    next: str = ""
    is_clear: bool = False
    lead: Field = MISSING  # over the next one
    numbers: Line | None = None  # the same, for the CSV


class Answer(NamedTuple):
    sentences: list[str]  # the main one first
    table: Table | None = None
    sheet: Sheet | None = None
    cautions: Sequence[str] = ()


def in_words(standings: Sequence[Standing], superlative: str, why_unranked: str) -> str:
    """Settings with the same winner and the same certainty share a clause."""
    alike: dict[tuple[tuple[str, ...], bool], list[Standing]] = {}
    for x in standings:
        alike.setdefault((tuple(x.best), x.is_clear), []).append(x)
    text = "; ".join(_clause(own, len(standings), superlative) for own in alike.values()) + "."
    if unranked := list(dict.fromkeys(name for x in standings for name in x.unranked)):
        text += f" Not ranked where {why_unranked}: {listed(unranked)}."
    return text


def _clause(alike: list[Standing], total: int, superlative: str) -> str:
    best, where = alike[0].best, _where([x.point for x in alike], total)
    if len(best) != 1:
        return f"{listed(best)} tie{where}" if best else f"no method can be ranked{where}"
    if not (rivals := list(dict.fromkeys(x.next for x in alike if x.next))):
        return f"only {best[0]} can be ranked{where}"
    lead = "clearly ahead" if alike[0].is_clear else "but not clearly ahead"
    rival = f" ({rivals[0]})" if len(rivals) == 1 else ""
    return f"{best[0]} is {superlative}{where}, {lead} of the next method{rival}"


def _where(points: list[Settings], total: int) -> str:
    if len(points) == total:
        return " at every setting" if total > 1 else ""
    if len(points) * len(points[0]) > _MOST_NAMED:
        return f" at {len(points)} of the {total} settings"
    key, *others = points[0]
    if not others:
        return f" at {key} = {listed([shown(point[key]) for point in points])}"
    pairs = (", ".join(f"{k} = {shown(x)}" for k, x in point.items()) for point in points)
    return f" at {listed([f'({text})' for text in pairs])}"


def tabulated(
    standings: Sequence[Standing], caption: str, axes: list[str], lead: str, note: str
) -> tuple[Table, Sheet]:
    """`lead` heads the column that says how far the best is ahead."""
    table = Table(caption, list(standings[0].point), note)
    for x in standings:
        order = {"best": ", ".join(x.best), "next": x.next}
        table.add(x.point, x.point | order | (x.numbers or {}) | {"clearly ahead": x.is_clear})
    header: list[Any] = [*axes, "best", "next", lead, "clearly ahead"]
    return table, Sheet(caption, [header], len(axes), note, [[list(_fields(x)) for x in standings]])


def _fields(x: Standing) -> Iterator[Field]:
    yield from map(shown, x.point.values())
    yield from (listed(x.best) or MISSING, x.next or MISSING, x.lead)
    yield shown(x.is_clear) if x.next else MISSING
