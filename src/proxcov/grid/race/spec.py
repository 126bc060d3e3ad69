"""A race: algorithms for one problem on a grid, and the rules that they run under."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

from proxcov.compare.own_data import DataFile
from proxcov.compare.race import course
from proxcov.compare.race.course import Course, Finish
from proxcov.compare.subject import Request
from proxcov.compare.users.calling import plugins_in
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec
from proxcov.grid import checks
from proxcov.grid.spec import Grid
from proxcov.papers import registry
from proxcov.signatures import Use

_HOME = "proxcov.grid.race"
_TABLES = {
    name: TableSpec(f"{_HOME}.tables:{x}", f"{_HOME}.tables:{x}_sheet", printed=False)
    for name, x in (("race", "times"), ("race_ratios", "ratios"))
}
_FIGURE = FigureSpec(
    f"{_HOME}.figure:draw",
    "Convergence: at each cost, the median over the draws, until that reaches the tolerance. A "
    "solver that only returns an answer has a marker at the median time to each power of ten that "
    "it reaches notably sooner than the next. Its steps are of another kind, and are not shown.",
    marks_draws=True,
    has_panels=True,
)


def owners() -> dict[str, Experiment]:
    """The experiment of each problem."""
    return {problem: x for x in registry.experiments().values() for problem in x.races}


def course_of(problem: str) -> Course:
    if problem not in (known := owners()):
        raise InputError(
            f"There is no problem {problem!r} to race on. Choose from {', '.join(known)}."
        )
    return known[problem].load(known[problem].races[problem])


@dataclass(frozen=True, eq=False, kw_only=True)
class Race(Grid):
    noun = "race"
    own_file = "race.csv"

    subject: Course
    time_limit: float
    draws: int = course.DRAWS
    measure: str = "error"
    tol: float = course.TOL
    max_iter: int = course.MAX_ITER

    @classmethod
    def of(cls, settings: Settings) -> Self:
        own = {"plugins": {}} | settings["race"]
        subject = course_of(name := own.pop("problem"))
        own |= {"subject_name": name, "owner": owners()[name]}
        return cls(**cls.grid_fields(settings, subject, own))

    @staticmethod
    def on_files(subject: Course, name: str, files: Mapping[str, DataFile]) -> Course:
        return subject.on_files(files)

    @cached_property
    def experiments(self) -> list[Experiment]:
        package, title, figures = self.owner.package, self.subject.title, {"race": _FIGURE}
        columns = (*course.COLUMNS, *self.subject.keys)
        return [Experiment(package, title, {"race": "race"}, _TABLES, figures, columns=columns)]

    def case_for(self, request: Request[Settings]) -> Case:
        tol, seconds = float(self.tol), float(self.time_limit)
        finish = Finish(tol=tol, max_iter=self.max_iter, seconds=seconds, measure=self.measure)
        return self.subject.case(request, finish)

    def drawn(self, case: Case, draw: int) -> Settings:
        found = self.subject.drawn(case.parameters["data"] | {"keeps_rows": True}, self.seed, draw)
        return found | {"arguments": self.subject.among(found)}

    @property
    def users_code(self) -> list[Use]:
        algorithms = plugins_in(self.owner.name, self.throughout, self.subject.role, "race")
        return algorithms + self.generators_in_use

    @property
    def plugin_settings(self) -> dict[str, Settings]:
        return {}

    @property
    def run_settings(self) -> Settings:
        own = {"measure": self.measure, "tol": self.tol, "max_iter": self.max_iter}
        return super().run_settings | own | {"time_limit": self.time_limit}

    @property
    def summaries(self) -> list[str]:
        return [self.own_file, "macros.tex", "curves.csv"]

    @property
    def first_columns(self) -> list[str]:
        return ["status", "seconds", "iterations", "error", "gap"]

    def commands(self, results: Path) -> dict[str, str]:
        (repeat,) = (usual := super().commands(results)).values()
        return usual | {"To time it again": f"{repeat} --recompute all"}

    def faults(self) -> Iterator[str]:
        yield from (found := list(checks.faults(self)))
        unset = [
            x for x in self.subject.penalties if self.fixed.get(x) is None and x not in self.over
        ]
        if self.data_files and unset and not found:
            flags = " ".join(f"--set {key}=VALUE" for key in unset)
            yield (
                f"race.fixed.{unset[0]}: the paper's value means nothing for your data. "
                f"Pass {flags}.{''.join(self._ceilings())}"
            )

    def _ceilings(self) -> Iterator[str]:
        if (ceiling := self.subject.ceiling) is None:
            return
        for name, standardize in dict.fromkeys((x["data"], x["standardize"]) for x in self.points):
            file = self.data_files[name]
            S, _ = course.read_own(file.name, bool(file.rows), standardize)
            what = f"{name}, standardised," if standardize else name
            limit = f"{self.subject.penalties[-1]} = {ceiling(S):.3g}"
            yield f" For {what} the solution is diagonal above {limit}."

    def remarks(self) -> Iterator[str]:
        yield from checks.remarks(self)
        if self.truths:
            yield (
                "Note: --truth takes its file as a precision matrix, and the race is on rows drawn "
                "from that. To race on the matrix itself as S, pass --covariance."
            )
