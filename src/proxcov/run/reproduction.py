"""A run of the papers' own cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar, Self

from proxcov.compare.users.calling import plugins_in
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.config import preset_section
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.phrases import shown
from proxcov.run import targets
from proxcov.signatures import Use

_USUAL_SEED = 2026  # not read from config/config.yaml, since the user may have edited that
_MOST_LISTED = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Reproduction(Spec):
    noun: ClassVar = "reproduction"
    rules: ClassVar = "reproduction"
    own_file: ClassVar = "scorecard.csv"

    chosen: Sequence[str]  # its targets

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(
            **cls.shared_fields(settings), chosen=settings.get("targets") or settings["experiments"]
        )

    @staticmethod
    def label_of(settings: Settings) -> str:
        preset = settings["preset"]
        own = {name: preset_section(name, preset) for name in registry.experiments()}
        is_usual = own.items() <= settings.items() and settings["seed"] == _USUAL_SEED
        return preset if is_usual else f"{preset}, modified"

    @cached_property
    def experiments(self) -> list[Experiment]:
        return targets.experiments_of(self.chosen)

    def cases(self, experiment: Experiment, study: str) -> list[Case]:
        section = self.settings[experiment.name]
        cases = experiment.study(study).cases(section)
        if experiment.is_whole:
            return cases
        needs = [
            partial(x.target.needs, section)
            for x in targets.split(self.chosen)[1]
            if any(study in x.experiment.studies_of(exhibit) for _, exhibit in x.exhibits)
        ]
        return [own for case in cases if (own := _narrowed(case, needs)).methods]

    def changes(self, experiment: Experiment) -> str:
        if self.label == self.preset:
            return ""
        unread = targets.unread_levels(self.chosen, experiment.name)
        found = [
            f"{key} = {_briefly(x)}" for key, x in self._changed(experiment) if key not in unread
        ]
        return "; ".join(found if self.seed == _USUAL_SEED else [*found, f"seed = {self.seed}"])

    def remarks(self) -> list[str]:
        ignored = (
            f"Note: {x.name}.{key} has no effect on these targets. Set their noise with --sigma."
            for x in self.experiments
            for key, _ in self._changed(x)
            if key in targets.unread_levels(self.chosen, x.name)
        )
        return [*targets.levels_and_draws(self.settings)[1], *ignored]

    def _changed(self, experiment: Experiment) -> Iterator[tuple[str, Any]]:
        papers, usual = (preset_section(experiment.name, x) for x in ("paper", self.preset))
        found = _differences(self.settings[experiment.name], papers, usual)
        return ((key, x) for key, x in found if key not in experiment.shortcuts)

    @property
    def users_code(self) -> list[Use]:
        return [use for item in self.plugin_settings.items() for use in plugins_in(*item)]

    @property
    def plugin_settings(self) -> dict[str, Settings]:
        return {x.name: self.settings[x.name] for x in self.experiments}

    @property
    def summaries(self) -> list[str]:
        return [self.own_file, "macros.tex", "README.md", "outcome.svg"]

    def places(self, results: Path, figures: Path) -> dict[str, object]:
        found: dict[str, object] = {}
        for x in self.experiments:
            if x.is_whole:
                found |= {"Tables": results / "tables"} | (
                    {"Figures": figures} if x.figures else {}
                )
                continue
            for name, table in x.tables.items():
                endings = [".tex", *(["_compared.tex"] if table.is_compared else []), ".md", ".csv"]
                found[f"Table {name}"] = [results / "tables" / f"{name}{y}" for y in endings]
            for name in x.figures:
                found[f"Figure {name}"] = [figures / f"{name}.{y}" for y in self.style["formats"]]
            found["Macros"] = found.pop("Macros", results / "macros.tex")
        return {"Report": results / "report.html"} | found


def _narrowed(case: Case, needs: Sequence[Callable[[Case, Method], int]]) -> Case:
    """With only the methods and draws that some target needs."""
    methods = []
    for method in case.methods:
        if draws := max(need(case, method) for need in needs):
            methods.append(method._replace(draws=min(draws, method.draws or case.draws)))
    return replace(case, methods=methods, seconds={x.name: case.seconds_of(x) for x in methods})


def _differences(
    ours: Settings, papers: Settings, usual: Settings, stem: str = ""
) -> Iterator[tuple[str, Any]]:
    """The keys that have neither the paper's value nor the preset's."""
    for key, value in ours.items():
        if isinstance(value, dict) and key != "plugins":
            yield from _differences(value, papers.get(key, {}), usual.get(key, {}), f"{stem}{key}.")
        elif key != "plugins" and value not in (papers.get(key), usual.get(key)):
            yield stem + key, value


def _briefly(value: Any) -> str:
    if isinstance(value, dict):
        return f"({', '.join(f'{key}: {_briefly(x)}' for key, x in value.items())})"
    if not isinstance(value, list):
        return shown(value)
    if len(value) > _MOST_LISTED and all(isinstance(x, int | float) for x in value):
        return f"[{len(value)} values from {shown(min(value))} to {shown(max(value))}]"
    return f"[{', '.join(map(_briefly, value))}]"
