"""From a run's `sweep` section to its points and cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product
from math import prod
from pathlib import Path
from shlex import quote
from typing import ClassVar

from proxcov.compare import scores
from proxcov.compare.curves import CURVES
from proxcov.compare.data import Choices
from proxcov.compare.graphs import COVSEL
from proxcov.compare.sweepable import SWEPT, Key, Request, Sweepable
from proxcov.compare.users.calling import GENERATOR, METHOD, SCORER, Use, plugins_in
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.config import merged
from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec
from proxcov.papers import registry
from proxcov.phrases import duration
from proxcov.signatures import Role

MOST_CELLS = 20_000
COSTS = {"iterations": "iterations", "seconds": "time (s)"}
_POINTS_FOR_A_GUESS = 50
_TABLES = {
    name: TableSpec(f"proxcov.sweeps.tables:{x}", f"proxcov.sweeps.tables:{x}_sheet", printed=False)
    for name, x in (("sweep", "summary"), ("sweep_differences", "differences"))
}
_FIGURE = FigureSpec(
    "proxcov.sweeps.figure:draw",
    "Means, with 95 % intervals that are cut at the draws' range.",
)
_CURVES = FigureSpec(
    "proxcov.sweeps.curves:draw",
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


@dataclass(frozen=True)
class Sweep:
    """A run of one study over a grid. `run.kinds.Kind` describes what the pipeline asks of it."""

    settings: Settings
    noun: ClassVar[str] = "sweep"
    rules: ClassVar = "sweep"
    summaries: ClassVar[tuple[str, ...]] = ("sweep.csv", "macros.tex")
    DEFAULTS: ClassVar[Settings] = {
        **{"fixed": {}, "log": [], "zip": False, "draws": 20, "max_cells": MOST_CELLS},
        **{"truth": None, "truths": {}, "generators": {}, "paper_algorithms": False},
        **{"scorers": {}, "curve": None, "keep_estimates": False},
    }

    @property
    def label(self) -> str:
        preset = self.settings["preset"]
        return self.noun if preset == "paper" else f"{preset}, {self.noun}"

    @property
    def prefix(self) -> str:
        return self.settings["name"]

    @cached_property
    def asked(self) -> Settings:
        return self.DEFAULTS | self.settings["sweep"]

    @property
    def name(self) -> str:
        return self.asked["experiment"]

    @property
    def subject(self) -> str:
        """What the command names."""
        return self.name

    @property
    def section(self) -> Settings:
        return self.settings[self.name]

    @cached_property
    def offer(self) -> Sweepable:
        return sweepable(self.name)

    @property
    def keys(self) -> list[str]:
        return list(self.asked["over"])

    @property
    def axes(self) -> list[str]:
        return [self.key(key).axis for key in self.keys]

    @property
    def options(self) -> dict[str, Key]:
        """The parameters of built-in methods, as NAME.parameter."""
        return {}

    def uses(self, key: str) -> bool:
        """Whether one of the experiment's keys has an effect at any point."""
        graphs = {point.get("graph") for point in self.points}
        return (
            COVSEL in graphs
            if key == "density"
            else not (key in self.offer.graph_keys and any(graphs))
        )

    def key(self, name: str) -> Key:
        """One of the experiment's keys, or else a parameter of a user's, as NAME.parameter."""
        key = self.offer.keys.get(name) or self.options.get(name) or Key("", name, object)
        return replace(key, choices=(*key.choices, *self.own_graphs)) if name == "graph" else key

    # The user's own matrices and code

    @property
    def plugins(self) -> Settings:
        return self.section.get("plugins", {})

    @property
    def role(self) -> Role:
        """That of its plug-ins."""
        return METHOD

    @property
    def plugins_key(self) -> str:
        """The section of the config that lists them."""
        return self.name

    @property
    def truths(self) -> dict[str, str]:
        """The files of the user's matrices, by name."""
        plain = self.asked["truth"]
        named = {self.asked.get("truth_name") or Path(plain).name: plain} if plain else {}
        return named | self.asked["truths"]

    @property
    def truth_files(self) -> list[str]:
        return list(self.truths.values())

    @property
    def own_graphs(self) -> list[str]:
        return [*self.truths, *self.asked["generators"]]

    def parameters(self, given: Settings) -> Settings:
        """By plug-in or generator: the config's parameters, and those among the keys of `given`."""
        found = self.section.get("plugin_parameters", {})
        for key in (key for key in given if key not in self.offer.keys):
            owner, _, parameter = key.rpartition(".")
            found = merged(found, {owner: {parameter: given[key]}})
        return found

    @property
    def users_code(self) -> list[Use]:
        parameters = self.setting["plugin_parameters"]
        return plugins_in(self.plugins_key, self.setting, self.role) + [
            Use(
                role,
                name,
                target,
                f"{self.noun}.{key}.{name}",
                parameters.get(name, {}) if role is GENERATOR else {},
            )
            for role, key in ((GENERATOR, "generators"), (SCORER, "scorers"))
            for name, target in self.asked[key].items()
        ]

    # The points

    def levels(self) -> Iterator[Settings]:
        """At each point, the keys that the user gave. A single truth of theirs is the graph."""
        only = {"graph": self.own_graphs[0]} if len(self.own_graphs) == 1 else {}
        for values in (zip if self.asked["zip"] else product)(*self.asked["over"].values()):
            yield only | self.asked["fixed"] | dict(zip(self.keys, values, strict=True))

    def point(self, given: Settings) -> Settings:
        """Each of the experiment's keys, with its value at one of the `levels`."""
        keys = self.offer.keys
        point = self.offer.point(self.section, {k: x for k, x in given.items() if k in keys})
        return {k: x if x is None or k not in keys else keys[k].kind(x) for k, x in point.items()}

    @cached_property
    def points(self) -> list[Settings]:
        """All of them, unless the sweep is too large to run."""
        return [self.point(given) for given in islice(self.levels(), self.asked["max_cells"])]

    @cached_property
    def setting(self) -> Settings:
        """What holds throughout the sweep. A key that varies has the value `SWEPT`."""
        points = [x | {"has_users_truth": x.get("graph") in self.own_graphs} for x in self.points]
        same = {k: x if all(p[k] == x for p in points) else SWEPT for k, x in points[0].items()}
        point = self.asked["fixed"] | same | dict.fromkeys(self.keys, SWEPT)
        given = self.asked["fixed"] | dict.fromkeys(self.keys, SWEPT)
        plugins = {name: x for name, x in self.plugins.items() if name in self.methods}
        own = {"plugins": plugins, "plugin_parameters": self.parameters(given)}
        return self.section | point | own

    @property
    def sections(self) -> Settings:
        return {self.name: self.setting}

    @property
    def methods(self) -> list[str]:
        return self.asked.get("methods") or [*self.offer.default_methods, *self.plugins]

    def cases(self, experiment: Experiment, study: str) -> list[Case]:
        points = (min if self.asked["zip"] else prod)(map(len, self.asked["over"].values()))
        cells = points * len(self.methods) * self.asked["draws"]
        if cells > self.asked["max_cells"]:
            first = [self._case(given) for given in islice(self.levels(), _POINTS_FOR_A_GUESS)]
            seconds = sum(_seconds(case, experiment.is_tuned(study)) for case in first) / len(first)
            raise InputError(
                f"This {self.noun} has {cells} cells, and the limit is {self.asked['max_cells']}. "
                f"It would take about {duration(points * seconds)} on one core. Ask for less, or "
                f"pass --max-cells {cells}."
            )
        return [self._case(given) for given in self.levels()]

    def _case(self, given: Settings) -> Case:
        point, parameters = self.point(given), self.parameters(given)
        graph, generator = given.get("graph", ""), Choices()
        if graph in self.asked["generators"]:
            own = parameters.get(graph, {})
            generator = {"generator": self.asked["generators"][graph], "generator_parameters": own}
        request = Request(
            self.section | {"plugins": self.setting["plugins"], "plugin_parameters": parameters},
            point,
            self.methods,
            self.asked["draws"],
            self.asked["paper_algorithms"],
            self.truths.get(graph),
            generator,
            has_curve=bool(self.curve),
        )
        case = self.offer.case(request)
        return replace(
            case,
            tags=case.tags | {key: (given | point)[key] for key in self.keys},
            has_curve=bool(self.curve),
            keeps_estimates=self.keeps_estimates,
        )

    # What it shows

    @property
    def title(self) -> str:
        return self.experiments[0].title + f", by {' and '.join(self.axes)}" * bool(self.keys)

    @property
    def conduct(self) -> Settings:
        """The settings of the run itself, beside the experiment's keys."""
        return {"draws": self.asked["draws"], "seed": self.settings["seed"]}

    @property
    def curve(self) -> str | None:
        return self.asked["curve"]

    @property
    def keeps_estimates(self) -> bool:
        return self.asked["keep_estimates"] or bool(self.asked["scorers"])

    @property
    def added_scores(self) -> dict[str, str]:
        """Those that this sweep's options add, with their labels."""
        area = {"auc": f"mean height of the {CURVES[self.curve].name}"} if self.curve else {}
        return area | {name: name for name in self.asked["scorers"]}

    @property
    def all_scores(self) -> dict[str, str]:
        """The label of each score that the rows have."""
        shared = scores.offered(self.offer.kind) if self.offer.kind else {}
        return {**self.offer.scores, **self.added_scores, **shared, **COSTS}

    def direction(self, score: str) -> int:
        """1 if more of it is better, -1 if less is, and 0 if it is a user's own score."""
        if score in self.asked["scorers"]:
            return 0
        shared = (name for name, x in scores.SCORES.items() if x.is_gain)
        return 1 if score in (*registry.experiments()[self.name].gains, *shared, "auc") else -1

    @property
    def columns(self) -> list[str]:
        """The scores that come first in its tidy file."""
        return [*self.offer.scores, *self.added_scores, *[*COSTS] * self.asked["paper_algorithms"]]

    @property
    def scores(self) -> list[str]:
        """Those that the tables and the figure show."""
        return self.asked.get("scores") or self.columns

    @property
    def experiments(self) -> list[Experiment]:
        """The swept study alone, with a sweep's tables and figures in place of the paper's."""
        whole, study = registry.experiments()[self.name], self.offer.study
        figures = {"sweep": _FIGURE} | ({"curves": _CURVES} if self.curve else {})
        studies = {study: whole.studies[study]}
        return [Experiment(whole.package, whole.title, studies, _TABLES, figures)]

    @property
    def more_summaries(self) -> list[str]:
        return ["curves.csv"] if self.curve else []

    @property
    def leftovers(self) -> list[str]:
        name = self.settings["name"]
        return [] if self.curve else [f"results/{name}/curves.csv", f"figures/{name}/curves.*"]

    def places(self, results: Path, figures: Path) -> dict[str, object]:
        ending = self.settings["style"]["formats"][0]
        return {
            "Rows": results / self.summaries[0],
            "Tables": results / "tables",
            "Figure": figures / f"{self.noun}.{ending}",
            **({"Curves": figures / f"curves.{ending}"} if self.curve else {}),
            "Page": results / "report.html",
            "To repeat it": self.command(results),
        }

    def command(self, results: Path) -> str:
        """The one that repeats it."""
        return f"proxcov {self.noun} --config {quote(str(results / 'config.yaml'))}"

    def remarks(self) -> Iterator[str]:
        from proxcov.sweeps import remarks

        return remarks.on(self)

    def problems(self) -> Iterator[str]:
        from proxcov.sweeps import faults

        return faults.of(self)


def _seconds(case: Case, has_tune: bool) -> float:
    tuning = sum(map(case.tuning_seconds_of, case.methods)) if has_tune and case.is_tuned else 0
    return tuning + case.draws * sum(map(case.seconds_of, case.methods))
