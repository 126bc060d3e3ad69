"""A run of the papers' own cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self

from proxcov.compare.users.calling import plugins_in
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.config import preset_section, shipped
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.signatures import Use


@dataclass(frozen=True, eq=False, kw_only=True)
class Reproduction(Spec):
    noun: ClassVar = "reproduction"
    rules: ClassVar = "reproduction"
    own_file: ClassVar = "scorecard.csv"

    chosen: Sequence[str]  # the names of its experiments

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(**cls.shared_fields(settings), chosen=settings["experiments"])

    @staticmethod
    def label_of(settings: Settings) -> str:
        preset = settings["preset"]
        own = {name: preset_section(name, preset) for name in registry.experiments()}
        own["seed"] = shipped("config/config.yaml")["seed"]
        return preset if own.items() <= settings.items() else f"{preset}, modified"

    @property
    def experiments(self) -> list[Experiment]:
        return [registry.experiments()[name] for name in self.chosen]

    def cases(self, experiment: Experiment, study: str) -> list[Case]:
        return experiment.study(study).cases(self.settings[experiment.name])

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
        own = {"Report": results / "report.html", "Tables": results / "tables", "Figures": figures}
        return {name: path for name, path in own.items() if path.exists()}
