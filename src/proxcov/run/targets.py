"""What users ask for by name: a table, a figure, a paper or an experiment."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache, reduce
from typing import Any, NamedTuple

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged, nested
from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec, Target
from proxcov.papers import registry
from proxcov.phrases import listed


class Named(NamedTuple):
    """A table or a figure that can be asked for."""

    name: str
    experiment: Experiment
    target: Target

    @property
    def exhibits(self) -> list[tuple[str, TableSpec | FigureSpec]]:
        names = self.name, *self.target.shows
        return [(name, x) for name, x in self.experiment.exhibits if name in names]


@cache
def catalogue() -> dict[str, Named]:
    """All tables and figures, but for one that has an experiment's name."""
    found: dict[str, Named] = {}
    for x in registry.experiments().values():
        own = dict(x.load(x.targets)) if x.targets else {}
        for name, exhibit in x.exhibits:
            own.setdefault(name, Target("", exhibit.caption))
        found |= {k: Named(k, x, y) for k, y in own.items() if k not in registry.experiments()}
    return found


def wholes() -> dict[str, Sequence[str]]:
    """The experiments that each paper's or experiment's name stands for."""
    papers = {paper.name: paper.experiments for paper in registry.papers()}
    return {**papers, **{name: [name] for name in registry.experiments()}}


def require_known(names: Iterable[str]) -> None:
    for name in names:
        if name not in (known := [*catalogue(), *wholes()]):
            word = name.lower().replace("figure", "fig").replace("-", "_")
            numbers = {
                k: re.sub(r"\W+", "", x.target.number.lower()) for k, x in catalogue().items()
            }
            near = [x for x in known if x == word] or [x for x in known if word in x]
            near = near or [k for k, x in numbers.items() if x == word.replace("_", "")]
            near = near or get_close_matches(word, known)
            guess = f" Did you mean {' or '.join(near[:4])}?" if near else ""
            raise InputError(f"There is no target {name!r}.{guess} `proxcov list` shows them all.")


def split(names: Sequence[str]) -> tuple[list[str], list[Named]]:
    """The experiments that run whole, and the tables and figures of the others."""
    whole = list(dict.fromkeys(x for name in names for x in wholes().get(name, ())))
    parts = (catalogue()[name] for name in names if name not in wholes())
    return whole, [x for x in parts if x.experiment.name not in whole]


def experiments_of(names: Sequence[str]) -> list[Experiment]:
    """Each with only those of its studies, tables, figures and claims that are asked for."""
    whole, parts = split(names)
    found = [registry.experiments()[name] for name in whole]
    for x in {part.experiment.name: part.experiment for part in parts}.values():
        own = [part for part in parts if part.experiment is x]
        shown = [exhibit for part in own for exhibit in part.exhibits]
        studies = {study for _, exhibit in shown for study in x.studies_of(exhibit)}
        claims = (y.target.claims or {"part": [z.part or k for k, z in y.exhibits]} for y in own)
        narrowed = replace(
            x,
            studies={k: y for k, y in x.studies.items() if k in studies},
            tables={k: y for k, y in shown if isinstance(y, TableSpec)},
            figures={k: y for k, y in shown if isinstance(y, FigureSpec)},
            only_claims=tuple(claims),
            findings="",  # these sentences need all its rows
            additions="",
        )
        found.append(narrowed)
    return found


def unread_levels(names: Sequence[str], experiment: str) -> set[str]:
    """The keys of that experiment which hold only the noise levels of its other targets."""
    own = {x.target.sigma for x in split(names)[1] if x.experiment.name == experiment}
    every = {x.target.sigma for x in catalogue().values() if x.experiment.name == experiment}
    return every - own if own and all(own) else set()


def levels_and_draws(settings: Settings) -> tuple[Settings, list[str]]:
    """The experiments' settings that `sigma` and `draws` stand for, and notes on where they apply.

    A table or a figure that is asked for by name must take them. Of the others, some must.
    """
    if not settings.keys() & {"sigma", "draws"}:
        return {}, []
    whole, parts = split(settings.get("targets") or settings["experiments"])
    others = [x for x in catalogue().values() if x.experiment.name in whole]
    changes: Settings = {}
    notes = []
    for key, change in (("sigma", _sigma), ("draws", _draws)):
        taken, refusals = [], {}
        for x in (*parts, *others) if settings.get(key) is not None else ():
            try:
                own = change(x, settings, x in parts)
            except InputError as refusal:
                if x in parts:
                    raise
                refusals[x.name] = refusal
            else:
                changes = merged(changes, {x.experiment.name: own})
                taken.append(x.name)
        if refusals and not taken:
            raise next(iter(refusals.values()))
        if refusals:
            where = (
                f"all but {listed(list(refusals))}"
                if len(taken) > len(refusals)
                else f"{listed(taken)} alone"
            )
            notes.append(f"Note: --{key} applies to {where}.")
    return changes, notes


def _sigma(named: Named, settings: Settings, is_asked_for: bool) -> Settings:
    name, experiment, target = named
    levels = settings["sigma"] if isinstance(settings["sigma"], list) else [settings["sigma"]]
    command = f"proxcov {target.instead} --over sigma={','.join(f'{x:.12g}' for x in levels)}"
    command += f" --draws {draws}" if (draws := settings.get("draws")) else ""
    if not target.sigma:
        advice = f"To scale its noise, run: {command}" if target.instead else "Leave it out."
        raise InputError(f"--sigma: {name} has no noise level. {advice}")
    usual: Any = reduce(dict.__getitem__, target.sigma.split("."), settings[experiment.name])
    if not isinstance(usual, list) and len(levels) > 1:
        raise InputError(f"--sigma: {name} has one noise level. To compare several, run: {command}")
    return nested(target.sigma, levels if isinstance(usual, list) else levels[0])


def _draws(named: Named, settings: Settings, is_asked_for: bool) -> Settings:
    """In a whole experiment, the slow methods keep their fewer draws."""
    keys = named.target.draws if is_asked_for else named.target.draws[:1]
    if not keys:
        raise InputError(f"--draws: {named.name} shows no mean over draws. Leave it out.")
    return reduce(merged, (nested(key, settings["draws"]) for key in keys))
