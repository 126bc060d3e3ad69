"""From a grid's keys to its points and cases."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, product
from math import prod
from pathlib import Path
from shlex import quote
from typing import Any

from proxcov.compare import own_data
from proxcov.compare.data import Choices
from proxcov.compare.graphs import COVSEL
from proxcov.compare.own_data import DataFile
from proxcov.compare.subject import SWEPT, Key, Request, Subject
from proxcov.compare.users.calling import GENERATOR
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.config import merged
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.spec import Spec
from proxcov.phrases import duration
from proxcov.signatures import Use

_POINTS_FOR_A_GUESS = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class Grid(Spec):
    """One study at each point of a grid. The fields from `methods` on are keys of the config."""

    rules = "grid"

    subject: Subject
    subject_name: str  # what the command names
    owner: Experiment  # the one that offers the subject
    plugins: Mapping[str, str]
    plugin_parameters: Settings = field(default_factory=dict)  # the config's, beside `fixed`
    data_files: Mapping[str, DataFile]  # the user's, by name
    methods: Sequence[str]
    draws: int
    over: Mapping[str, list] = field(default_factory=dict)
    fixed: Settings = field(default_factory=dict)
    log: Sequence[str] = ()
    zip: bool = False
    truths: Mapping[str, str] = field(default_factory=dict)  # the copies of the user's, by name
    generators: Mapping[str, str] = field(default_factory=dict)
    max_cells: int = 20_000

    @classmethod
    def grid_fields(cls, settings: Settings, subject: Subject, own: Settings) -> Settings:
        """From its `own` section of the config, with the plug-ins."""
        own, named = dict(own), {}
        if files := own.setdefault("data_files", own_data.files_in(own)):
            subject = cls.on_files(subject, own["subject_name"], files)
        name = own.pop("truth_name", None)
        if plain := own.pop("truth", None):
            named = {name or Path(plain).name: plain}
        own["truths"] = named | own.get("truths", {})
        own.setdefault("methods", [*subject.default_methods, *own["plugins"]])
        return cls.shared_fields(settings) | own | {"subject": subject}

    @classmethod
    def label_of(cls, settings: Settings) -> str:
        return cls.noun if settings["preset"] == "paper" else f"{settings['preset']}, {cls.noun}"

    @staticmethod
    @abstractmethod
    def on_files(subject: Any, name: str, files: Mapping[str, DataFile]) -> Subject:
        """The subject on the user's own data."""

    @abstractmethod
    def case_for(self, request: Request[Settings]) -> Case: ...

    @abstractmethod
    def drawn(self, case: Case, draw: int) -> Settings:
        """One draw again, for a user to see, by the fields of `report.loaded.DrawnData`."""

    @property
    @abstractmethod
    def first_columns(self) -> list[str]:
        """Those that follow the labels in its tidy file."""

    @property
    def all_scores(self) -> dict[str, str]:
        """The label of each score that the rows have."""
        return {}

    @property
    def definitions(self) -> dict[str, str]:
        """Of the scores that its page shows."""
        return {}

    @property
    def study(self) -> str:
        return next(iter(self.experiments[0].studies))

    @property
    def section(self) -> Settings:
        return self.settings[self.owner.name]

    def name_of(self, experiment: Experiment) -> str:
        return self.subject_name

    # The keys

    @property
    def keys(self) -> list[str]:
        return list(self.over)

    @property
    def axes(self) -> list[str]:
        return [self.key(key).axis for key in self.keys]

    @property
    def text_columns(self) -> list[str]:
        return [key for key, values in self.over.items() if all(isinstance(x, str) for x in values)]

    def key(self, name: str) -> Key:
        """One of the subject's keys, or else a method's or a generator's, as NAME.parameter."""
        key = self.subject.keys.get(name) or self.subject.options.get(name) or Key("", name, object)
        return replace(key, choices=(*key.choices, *self.own_graphs)) if name == "graph" else key

    def uses(self, key: str) -> bool:
        """Whether one of the subject's keys has an effect at any point."""
        if key in self.subject.decided_keys or key == "tune_for":
            return self.throughout[key] is not None
        graphs = {point.get("graph") for point in self.points}
        if key == "density":
            return COVSEL in graphs
        return not (key in self.subject.graph_keys and any(graphs))

    # The user's own matrices and code

    @property
    def own_graphs(self) -> list[str]:
        return [*self.truths, *self.generators]

    @property
    def files(self) -> list[str]:
        return [*self.truths.values(), *(x.name for x in self.data_files.values())]

    def parameters(self, given: Settings) -> Settings:
        """By method or generator: the config's parameters, and those among the keys of `given`."""
        found = self.plugin_parameters
        for key, value in given.items():
            if key not in self.subject.keys:
                owner, _, parameter = key.rpartition(".")
                found = merged(found, {owner: {parameter: value}})
        return found

    def source(self, given: Settings) -> Choices:
        """What the user's own data are at one of the `levels`."""
        if file := self.data_files.get(given.get("data", "")):
            return {"data_file": file.name, "standardize": given.get("standardize", False)}
        if (graph := given.get("graph", "")) in self.truths:
            return {"truth_file": self.truths[graph]}
        if graph in self.generators:
            own = self.parameters(given).get(graph, {})
            return {"generator": self.generators[graph], "generator_parameters": own}
        return {}

    @property
    def generators_in_use(self) -> list[Use]:
        own, key = self.throughout["plugin_parameters"], f"{self.noun}.generators"
        return [
            Use(GENERATOR, name, target, self.owner.name, f"{key}.{name}", own.get(name, {}))
            for name, target in self.generators.items()
        ]

    # The points

    def levels(self) -> Iterator[Settings]:
        """At each point, the keys that the user gave. A single truth or file of theirs is used."""
        choices = {"graph": self.own_graphs, "data": list(self.data_files)}
        only = {key: names[0] for key, names in choices.items() if len(names) == 1}
        only |= {"tuning": "oracle"} if "tune_for" in (*self.fixed, *self.over) else {}
        for values in (zip if self.zip else product)(*self.over.values()):
            yield only | self.fixed | dict(zip(self.keys, values, strict=True))

    def point(self, given: Settings) -> Settings:
        """Each of the subject's keys, with its value at one of the `levels`."""
        keys = self.subject.keys
        point = self.subject.point(self.section, {k: x for k, x in given.items() if k in keys})
        return {k: x if x is None or k not in keys else keys[k].kind(x) for k, x in point.items()}

    @cached_property
    def points(self) -> list[Settings]:
        """All of them, unless the grid is too large to run."""
        return [self.point(given) for given in islice(self.levels(), self.max_cells)]

    @cached_property
    def throughout(self) -> Settings:
        """The section and the keys, as they hold at all points. One that varies is `SWEPT`."""
        points = [x | {"has_users_truth": x.get("graph") in self.own_graphs} for x in self.points]
        same = {k: x if all(p[k] == x for p in points) else SWEPT for k, x in points[0].items()}
        swept = dict.fromkeys(self.keys, SWEPT)
        return self._section_at(self.fixed | swept) | self.fixed | same | swept

    def cases(self, experiment: Experiment, study: str) -> list[Case]:
        points = (min if self.zip else prod)(map(len, self.over.values()))
        if (cells := points * len(self.methods) * self.draws) > self.max_cells:
            first = [self._case(given) for given in islice(self.levels(), _POINTS_FOR_A_GUESS)]
            seconds = sum(_seconds(case, experiment.is_tuned(study)) for case in first) / len(first)
            raise InputError(
                f"This {self.noun} has {cells} cells, and the limit is {self.max_cells}. "
                f"It would take about {duration(points * seconds)} on one core. Ask for less, or "
                f"pass --max-cells {cells}."
            )
        return [self._case(given) for given in self.levels()]

    def _case(self, given: Settings) -> Case:
        point, section = self.point(given), self._section_at(given)
        case = self.case_for(Request(section, point, self.methods, self.draws, self.source(given)))
        return replace(case, tags=case.tags | {key: (given | point)[key] for key in self.keys})

    def _section_at(self, given: Settings) -> Settings:
        plugins = {name: x for name, x in self.plugins.items() if name in self.methods}
        return self.section | {"plugins": plugins, "plugin_parameters": self.parameters(given)}

    # What it shows

    @property
    def title(self) -> str:
        title = self.experiments[0].title
        return f"{title}, by {' and '.join(self.axes)}" if self.keys else title

    def prints(self, table: str) -> bool:
        """Whether the terminal shows it too."""
        return True

    @property
    def run_settings(self) -> Settings:
        """For its page: those of the run itself, beside the subject's keys."""
        return {"draws": self.draws, "seed": self.seed}

    def places(self, results: Path, figures: Path) -> dict[str, object]:
        drawn = {
            "Figure"
            if name == self.noun
            else name.capitalize(): f"{name}.{self.style['formats'][0]}"
            for name in self.experiments[0].figures
        }
        return {
            "Rows": results / self.own_file,
            "Tables": results / "tables",
            **{heading: figures / file for heading, file in drawn.items()},
            "Page": results / "report.html",
            **self.commands(results),
        }

    def commands(self, results: Path) -> dict[str, str]:
        """By their purpose."""
        return {
            "To repeat it": f"proxcov {self.noun} --config {quote(str(results / 'config.yaml'))}"
        }


def _seconds(case: Case, has_tune: bool) -> float:
    tuning = sum(map(case.tuning_seconds_of, case.methods)) if has_tune and case.is_tuned else 0
    return tuning + case.draws * sum(map(case.seconds_of, case.methods))
