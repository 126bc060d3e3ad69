"""A sweep: an experiment's estimators on a grid, and the scores that they get."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from typing import Self, cast

from proxcov.compare import data, own_data, own_parameters, scores
from proxcov.compare.curves import CURVES
from proxcov.compare.own_data import DataFile
from proxcov.compare.subject import Request, Sweepable
from proxcov.compare.tuning import PAPER, TUNINGS, FromTruth, Tuning
from proxcov.compare.users.calling import SCORER, plugins_in
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.experiment.config import merged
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
    for name, x in (
        ("sweep", "means"),
        ("sweep_differences", "differences"),
        ("sweep_tuned", "tuned"),
    )
}
_FIGURE = FigureSpec(
    f"{_HOME}.figures:scores",
    "Means over the draws, with their 95 % intervals.",
    marks_draws=True,
    has_panels=True,
)
_CURVES = FigureSpec(
    f"{_HOME}.figures:curves",
    "Each method's mean curve along its l1 penalty, as far as all its draws reach. A marker is the "
    "mean at the tuned penalty.",
    has_panels=True,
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
    tune: Mapping[str, own_parameters.Range] = field(default_factory=dict)  # by NAME.parameter

    @classmethod
    def of(cls, settings: Settings) -> Self:
        own = dict(settings["sweep"])
        subject = sweepable(name := own.pop("experiment"))
        own |= {key: settings[name].get(key, {}) for key in ("plugins", "plugin_parameters")}
        own["keep_estimates"] = bool(own.get("keep_estimates") or own.get("scorers"))
        own |= {"subject_name": name, "owner": registry.experiments()[name]}
        return cls(**cls.grid_fields(settings, subject, own))

    @staticmethod
    def on_files(subject: Sweepable, name: str, files: Mapping[str, DataFile]) -> Sweepable:
        return own_data.held_out(subject, name, files)

    @cached_property
    def experiments(self) -> list[Experiment]:
        """The swept study alone, with a sweep's tables and figures in place of the paper's."""
        owner, study = self.owner, self.subject.study
        figures = {"sweep": _FIGURE, "curves": _CURVES} if self.curve else {"sweep": _FIGURE}
        studies = {study: owner.studies[study]}
        columns = (*owner.columns, *self.all_scores, *self.tune)
        return [Experiment(owner.package, owner.title, studies, _TABLES, figures, columns=columns)]

    def case_for(self, request: Request[Settings]) -> Case:
        has_curve = bool(self.curve)
        request = replace(request, paper_algorithms=self.paper_algorithms, has_curve=has_curve)
        section = request.section | {"plugin_ranges": self.ranges}
        case = self.subject.case(replace(request, section=section))
        case = self._with_cost_of_tune(case, request.point) if self.tune else case
        return replace(case, has_curve=has_curve, keeps_estimates=self.keep_estimates)

    def _with_cost_of_tune(self, case: Case, point: Settings) -> Case:
        """Each value that is tried repeats the search: in a tuning job, or else in every cell."""

        def repeated(seconds_of: Callable[[Method], float]) -> dict[str, float]:
            tries = {name: own_parameters.count(x) for name, x in self.ranges.items()}
            return {x.name: tries.get(x.name, 1) * seconds_of(x) for x in case.methods}

        if isinstance(self.tuning_at(point), FromTruth):
            usual = cast(Settings, case.tuning_seconds)
            return replace(case, tuning_seconds={**usual, **repeated(case.tuning_seconds_of)})
        return replace(case, seconds=repeated(case.seconds_of))

    def drawn(self, case: Case, draw: int) -> Settings:
        parameters = case.parameters | {"keeps_rows": True}
        found = dict(self.owner.study(self.study).generate(parameters, self.seed, draw))
        return found | {"rows": found["X"]} | ({"truth": None} if self.data_files else {})

    @property
    def ranges(self) -> dict[str, Settings]:
        """By plug-in and parameter, what `tune` says."""
        found: dict[str, Settings] = {}
        for key, tried in self.tune.items():
            owner, _, parameter = key.rpartition(".")
            found.setdefault(owner, {})[parameter] = tried
        return found

    def tuning_at(self, point: Settings) -> Tuning:
        return TUNINGS.get(point["tuning"], self.subject.papers_tuning)

    @property
    def oracles_scores(self) -> set[str]:
        """Those that an oracle has optimised."""
        oracles = (x for x in self.points if isinstance(self.tuning_at(x), FromTruth))
        return {x["tune_for"] or next(iter(self.subject.scores)) for x in oracles}

    @property
    def new_draws(self) -> float:
        """For `verdicts.margin`. Draws that share rows get Nadeau and Bengio's correction by it."""
        return data.KEPT_PER_HELD_OUT if self.data_files else inf

    @property
    def users_code(self) -> list[Use]:
        scorers = (
            Use(SCORER, name, target, self.owner.name, f"sweep.scorers.{name}", {})
            for name, target in self.scorers.items()
        )
        given = merged(self.throughout, {"plugin_parameters": self.ranges})
        return [*plugins_in(self.owner.name, given), *self.generators_in_use, *scorers]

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

    def prints(self, table: str) -> bool:
        return table != "sweep_tuned" or bool(self.tune)

    # The scores

    @property
    def added_scores(self) -> dict[str, str]:
        """Those that this sweep's options add, with their labels."""
        area = {"auc": f"mean height of the {CURVES[self.curve].name}"} if self.curve else {}
        return area | {name: name for name in self.scorers}

    @property
    def all_scores(self) -> dict[str, str]:
        shared = {} if self.data_files else scores.offered(self.subject.kind)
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
        """1 if more of it is better, -1 if less is, and 0 if we cannot tell."""
        if score in (*self.scorers, "edges"):
            return 0
        shared = (name for name, x in scores.SCORES.items() if x.is_gain)
        return 1 if score in (*self.owner.gains, *shared, "auc") else -1

    def why_no_score(self, name: str) -> str:
        why = f"this sweep has no score {name!r}"
        if name in scores.SCORES:
            why = f"{name} needs the truth's inverse, which a singular covariance lacks"
        if self.data_files and name in (*scores.SCORES, *self.owner.columns):
            why = f"{name} needs a truth, which your own rows lack"
        if name == "auc":
            why = "auc needs --curve roc or --curve pr"
        return f"{why}. Choose from {', '.join(self.all_scores)}."

    def faults(self) -> Iterator[str]:
        yield from checks.faults(self)
        yield from (f"sweep.{text}" for text in (*self._needs_truth(), *self._bad_ranges()))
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
        yield from checks.remarks(self)
        if self.uses("tune_for") and not self.oracles_scores:
            yield "Note: tune_for has no effect, since only the oracle tunes for a score."
        for name, ranges in self.ranges.items():
            tunings, tries = map(self.tuning_at, self.points), own_parameters.count(ranges)
            fits = sum(x.fits * (1 if isinstance(x, FromTruth) else self.draws) for x in tunings)
            yield (
                f"Tuning {name} tries about {tries} values. With a search for its penalty at each, "
                f"that is about {tries * fits} fits in all."
            )

    def _needs_truth(self) -> Iterator[str]:
        tunings = self.over.get("tuning") or [self.fixed.get("tuning")]
        has_oracle = any(x in (PAPER, "oracle") for x in tunings)
        asked = {
            "curve: a curve": self.curve,
            "scorers: a scorer": self.scorers,
            "fixed.tuning: only cv and ebic are offered, since the oracle": has_oracle,
        }
        for start, is_asked_for in asked.items():
            if is_asked_for and self.data_files:
                yield f"{start} needs a truth, which your own rows lack."

    def _bad_ranges(self) -> Iterator[str]:
        for key, tried in self.tune.items():
            if (owner := key.rpartition(".")[0]) not in self.plugins or not owner[0].isalnum():
                yield f"tune.{key}: write NAME.parameter, where NAME is one of your plug-ins."
            elif key in (*self.fixed, *self.over):
                yield f"tune.{key}: it is both tuned and set or swept. Leave out one."
            elif isinstance(tried, dict) and tried["low"] >= tried["high"]:
                yield f"tune.{key}: FROM must be below TO."
            elif isinstance(tried, dict) and tried.get("log") and tried["low"] <= 0:
                yield f"tune.{key}: a log range must start above 0."
