"""A sweep: an experiment's estimators on a grid, and the scores that they get."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from proxcov.compare import scores
from proxcov.compare.curves import CURVES
from proxcov.compare.subject import Request, Sweepable
from proxcov.compare.users.calling import SCORER, plugins_in
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.declaration import SHARED_COLUMNS, Experiment, FigureSpec, TableSpec
from proxcov.grid import checks
from proxcov.grid.spec import Grid
from proxcov.papers import registry
from proxcov.signatures import Use

COSTS = {"iterations": "iterations", "seconds": "time (s)"}
_DEFINITIONS = {
    "iterations": "those of the final fit, without the tuning",
    "seconds": "the time of the final fit, without the tuning",
    "auc": "the curve's mean height, over the range that all methods reach in all draws",
}
_HOME = "proxcov.grid.sweep"
_TABLES = {
    name: TableSpec(f"{_HOME}.tables:{x}", f"{_HOME}.tables:{x}_sheet", printed=False)
    for name, x in (("sweep", "means"), ("sweep_differences", "differences"))
}
_FIGURE = FigureSpec(
    f"{_HOME}.figures:scores",
    "Means, with 95 % intervals that are cut at the draws' range.",
    marks_draws=True,
)
_CURVES = FigureSpec(
    f"{_HOME}.figures:curves",
    "Each method's mean curve along its l1 penalty, as far as all its draws reach. A marker is the "
    "mean at the tuned penalty.",
)


def sweepable_names() -> list[str]:
    return [name for name, experiment in registry.experiments().items() if experiment.sweep]


def sweepable(name: str) -> Sweepable:
    if name not in (offered := sweepable_names()):
        raise InputError(f"{name!r} cannot be swept. Choose {' or '.join(offered)}.")
    experiment = registry.experiments()[name]
    return experiment.load(experiment.sweep)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sweep(Grid):
    noun = "sweep"
    own_file = "sweep.csv"

    subject: Sweepable
    draws: int = 20
    paper_algorithms: bool = False
    scores: Sequence[str] = ()  # those to show, if not the `first_columns`
    scorers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, settings: Settings) -> Self:
        own = dict(settings["sweep"])
        subject = sweepable(name := own.pop("experiment"))
        own |= {key: settings[name].get(key, {}) for key in ("plugins", "plugin_parameters")}
        own["keep_estimates"] = bool(own.get("keep_estimates") or own.get("scorers"))
        owner = registry.experiments()[name]
        return cls(**cls.grid_fields(settings, subject, own), subject_name=name, owner=owner)

    @cached_property
    def experiments(self) -> list[Experiment]:
        """The swept study alone, with a sweep's tables and figures in place of the paper's."""
        owner, study = self.owner, self.subject.study
        figures = {"sweep": _FIGURE, "curves": _CURVES} if self.curve else {"sweep": _FIGURE}
        studies, columns = {study: owner.studies[study]}, (*owner.columns, *self.scorers)
        return [Experiment(owner.package, owner.title, studies, _TABLES, figures, columns=columns)]

    def case_for(self, request: Request[Settings]) -> Case:
        has_curve = bool(self.curve)
        request = replace(request, paper_algorithms=self.paper_algorithms, has_curve=has_curve)
        case = self.subject.case(request)
        return replace(case, has_curve=has_curve, keeps_estimates=self.keep_estimates)

    @property
    def users_code(self) -> list[Use]:
        scorers = (
            Use(SCORER, name, target, self.owner.name, f"sweep.scorers.{name}", {})
            for name, target in self.scorers.items()
        )
        return [*plugins_in(self.owner.name, self.throughout), *self.generators_in_use, *scorers]

    @property
    def plugin_settings(self) -> dict[str, Settings]:
        return {self.owner.name: self.throughout}

    @property
    def run_settings(self) -> Settings:
        return {f"score {name}": x for name, x in self.scorers.items()} | super().run_settings

    @property
    def summaries(self) -> list[str]:
        return [self.own_file, "macros.tex", *(["curves.csv"] if self.curve else [])]

    @property
    def leftovers(self) -> list[str]:
        curves = [f"results/{self.name}/curves.csv", f"figures/{self.name}/curves.*"]
        return [] if self.curve else curves

    # The scores

    @property
    def added_scores(self) -> dict[str, str]:
        """Those that this sweep's options add, with their labels."""
        area = {"auc": f"mean height of the {CURVES[self.curve].name}"} if self.curve else {}
        return area | {name: name for name in self.scorers}

    @property
    def all_scores(self) -> dict[str, str]:
        shared = scores.offered(self.subject.kind)
        return {**self.subject.scores, **self.added_scores, **shared, **COSTS}

    @property
    def definitions(self) -> dict[str, str]:
        known = {name: x.definition for name, x in scores.SCORES.items()} | _DEFINITIONS
        known |= self.subject.definitions
        known |= {name: f"your own, {target}" for name, target in self.scorers.items()}
        return {name: known[name] for name in self.scores or self.first_columns}

    @property
    def first_columns(self) -> list[str]:
        return [*self.subject.scores, *self.added_scores, *(COSTS if self.paper_algorithms else ())]

    def direction(self, score: str) -> int:
        """1 if more of it is better, -1 if less is, and 0 if it is a user's own score."""
        if score in self.scorers:
            return 0
        shared = (name for name, x in scores.SCORES.items() if x.is_gain)
        return 1 if score in (*self.owner.gains, *shared, "auc") else -1

    def why_no_score(self, name: str) -> str:
        why = f"this sweep has no score {name!r}"
        if name in scores.SCORES:
            why = f"{name} needs the truth's inverse, which a singular covariance lacks"
        if name == "auc":
            why = "auc needs --curve roc or --curve pr"
        return f"{why}. Choose from {', '.join(self.all_scores)}."

    def faults(self) -> Iterator[str]:
        yield from checks.faults(self)
        if self.curve and self.curve not in CURVES:
            yield f"sweep.curve: give {' or '.join(CURVES)}, not {self.curve}."
            return
        taken = {*self.subject.keys, *self.keys, *self.owner.columns, *scores.SCORES}
        for name in self.scorers:
            key = f"sweep.scorers.{name}"
            if name in taken or name in SHARED_COLUMNS:
                yield f"{key}: the rows have a column of that name already. Choose another."
            elif not checks.NAME.fullmatch(name):
                yield f"{key}: {checks.NAME_RULE}"
        unknown = [name for name in self.scores if name not in self.all_scores]
        yield from (f"sweep.scores: {self.why_no_score(name)}" for name in unknown)

    def remarks(self) -> Iterator[str]:
        return checks.remarks(self)
