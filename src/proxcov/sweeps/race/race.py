"""From a run's `race` section to its points and cases."""

from functools import cached_property
from typing import ClassVar

from proxcov.compare.race import course
from proxcov.compare.race.course import Course
from proxcov.compare.sweepable import Key, Sweepable
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec
from proxcov.papers import registry
from proxcov.signatures import Role
from proxcov.sweeps.sweep import Sweep

_DEFAULTS: Settings = {"over": {}, "draws": course.DRAWS, "plugins": {}, "measure": "error"}
_DEFAULTS |= {"tol": course.TOL, "max_iter": course.MAX_ITER}
_BOUNDS = {"relaxation": (1e-6, 1.999), "growth": (1.001, 1e6)}  # of options; all are above 0
_HOME = "proxcov.sweeps.race"
_TABLES = {
    name: TableSpec(f"{_HOME}.tables:{x}", f"{_HOME}.tables:{x}_sheet", printed=False)
    for name, x in (("race", "times"), ("race_ratios", "ratios"))
}
_FIGURE = FigureSpec(
    f"{_HOME}.figure:draw",
    "Convergence on the first draw, and fainter on the others. The grey line is the tolerance, and "
    "a value far below it is drawn at the bottom. Each marker of a method that only returns an "
    "answer, as the fast solver does, is a run of its own.",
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


def sweep_of(settings: Settings) -> Sweep:
    return Race(settings) if "race" in settings else Sweep(settings)


class Race(Sweep):
    noun: ClassVar = "race"
    summaries: ClassVar[tuple[str, ...]] = ("race.csv", "macros.tex")

    @cached_property
    def asked(self) -> Settings:
        return Sweep.DEFAULTS | _DEFAULTS | self.settings["race"]

    @property
    def subject(self) -> str:
        return self.asked["problem"]

    @cached_property
    def course(self) -> Course:
        return course_of(self.subject)

    @property
    def name(self) -> str:
        return owners()[self.course.name].name

    @property
    def section(self) -> Settings:
        """The experiment's, in which the race's algorithms replace the plug-ins."""
        rules = {"tol": float(self.asked["tol"]), "seconds": float(self.settings["time_limit"])}
        rules |= {key: self.asked[key] for key in ("max_iter", "measure")}
        own = {"rules": rules, "plugins": self.asked["plugins"], "plugin_parameters": {}}
        return self.settings[self.name] | own

    @cached_property
    def offer(self) -> Sweepable:
        return self.course.offer

    @property
    def role(self) -> Role:
        return self.course.role

    @property
    def plugins_key(self) -> str:
        return self.noun

    @property
    def options(self) -> dict[str, Key]:
        algorithms = self.course.algorithms.items()
        names = (f"{name}.{option}" for name, x in algorithms for option in x.options)
        return {
            name: Key("", name, float, *_BOUNDS.get(name.partition(".")[2], (1e-12, 1e12)))
            for name in names
        }

    @property
    def experiments(self) -> list[Experiment]:
        package, title = owners()[self.subject].package, self.course.title
        return [Experiment(package, title, {"race": "race"}, _TABLES, {"race": _FIGURE})]

    @property
    def conduct(self) -> Settings:
        rules = {key: self.asked[key] for key in ("measure", "tol", "max_iter")}
        return super().conduct | rules | {"time_limit": self.settings["time_limit"]}

    @property
    def all_scores(self) -> dict[str, str]:
        return {}

    @property
    def columns(self) -> list[str]:
        return ["status", "seconds", "iterations", "error", "gap"]

    @property
    def more_summaries(self) -> list[str]:
        return ["curves.csv"]

    @property
    def leftovers(self) -> list[str]:
        return []
