"""A run's stored rows, as its tables, figures and claims read them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Generic, cast

import numpy as np
import pandas as pd
from typing_extensions import TypeVar

from proxcov.errors import InputError
from proxcov.escaping import for_plot
from proxcov.experiment.cases import Settings
from proxcov.experiment.declaration import AUTO, SHARED_COLUMNS, Experiment, FigureSpec, TableSpec
from proxcov.experiment.spec import Spec
from proxcov.phrases import shown
from proxcov.result import Array

SomeSpec = TypeVar("SomeSpec", bound=Spec, default=Spec, covariant=True)

ALL = "all"
UNFINISHED = ("failed", "timed out")  # the statuses of rows that lack the estimate they should have


class Rows(pd.DataFrame):
    """A DataFrame of rows. A declared column that is absent reads as NaN, and any other raises."""

    _metadata: ClassVar = ["declared"]  # pandas hands this on to the frames that it derives
    declared = frozenset(SHARED_COLUMNS)

    @property
    def _constructor(self) -> type["Rows"]:
        return Rows

    def having(self, **values: Any) -> "Rows":
        """The rows in which each named column has the given value."""
        keep = np.ones(len(self), dtype=bool)
        for column, value in values.items():
            keep &= self.values_of(column).to_numpy() == value
        return self.take(np.flatnonzero(keep))

    def where_in(self, column: str, values: Iterable[Any]) -> "Rows":
        return self.take(np.flatnonzero(self.values_of(column).isin(list(values))))

    def of_plugins(self) -> "Rows":
        """The rows with a user's estimate. Their solver is "module:function"."""
        return self.where_in("solver", (x for x in set(self.values_of("solver")) if ":" in str(x)))

    def unconverged(self) -> "Rows":
        return self.take(self.unconverged_positions())

    def unconverged_positions(self) -> list[int]:
        """Where a solver fell short. A paper's algorithm counts only if it reached its cap."""
        outcomes = zip(*(self.values_of(x).tolist() for x in ("status", "solver")), strict=True)
        return [
            k
            for k, (status, solver) in enumerate(outcomes)
            if status == "capped"
            or (status == "uncertified" and (solver == "auto" or ":" in str(solver)))
        ]

    def values_of(self, column: str) -> pd.Series:
        if column in self:
            return self[column]
        has_results = not self.empty and not (
            "status" in self and self["status"].isin(UNFINISHED).all()
        )
        if has_results and "".join(column.partition("@")[:2]) not in self.declared:
            raise KeyError(f"{column!r} is no column of these rows, and none that they declare.")
        return pd.Series(np.nan, index=self.index)

    def records(self) -> list[dict[str, Any]]:
        return cast(list[dict[str, Any]], self.to_dict("records"))

    def by_draw(self, column: str) -> pd.Series:
        """A column's values without NaN, indexed by draw, so that two methods subtract in pairs."""
        values, draws = self.values_of(column).to_numpy(float), self.values_of("draw").to_numpy()
        is_there = ~np.isnan(values)
        return pd.Series(values[is_there], pd.Index(draws[is_there], name="draw"), name=column)


@dataclass(frozen=True, eq=False)
class Run(Generic[SomeSpec]):
    """A run's folder, and what the user chose to see of it. `run.stored` opens one."""

    folder: Path
    spec: SomeSpec
    experiments: list[Experiment]
    studies: list[str]  # those whose rows are there
    read: Callable[[str], Rows]
    methods: tuple[str, ...] | None = None  # the user's choice for figures
    labels: Mapping[str, str] = field(default_factory=dict)  # of methods, scores, keys and values
    colours: Mapping[str, str] = field(default_factory=dict)
    scores: tuple[str, ...] = ()
    panels: tuple[str, ...] = ()
    scales: Mapping[str, str] = field(default_factory=dict)  # "log" or "linear", by axis
    digits: Mapping[str, int] = field(default_factory=dict)  # decimals, by column or for `ALL`

    @property
    def settings(self) -> Settings:
        return self.spec.settings

    @property
    def label(self) -> str:
        return self.spec.label

    @property
    def stamp(self) -> str:
        """What a figure must say of a reduced or modified run."""
        return "" if self.label in ("paper", "sweep", "race") else f"preset: {self.label}"

    def owner(self, name: str, kind: str) -> Experiment:
        """The experiment that has `name` among its "studies", "tables" or "figures"."""
        return next(x for x in self.experiments if name in getattr(x, kind))

    @property
    def tables(self) -> dict[str, TableSpec]:
        return {name: spec for x in self.experiments for name, spec in x.tables.items()}

    @property
    def figures(self) -> dict[str, FigureSpec]:
        return {name: spec for x in self.experiments for name, spec in x.figures.items()}

    @property
    def all_methods(self) -> list[str]:
        columns = (self.rows(study).values_of("method") for study in self.studies)
        return list(dict.fromkeys(method for column in columns for method in column))

    def rows(self, study: str) -> Rows:
        return self.read(study).copy(deep=False) if study in self.studies else Rows()

    def arrays(self, study: str, rows: Rows, name: str) -> list[Array]:
        """The arrays that these rows left for a figure."""
        return list(self.arrays_by_row(study, rows, name).values())

    def arrays_by_row(self, study: str, rows: Rows, name: str) -> dict[int, Array]:
        if rows.empty:
            return {}
        with np.load(self.folder / "rows" / f"{study}.npz") as stored:
            return {k: stored[key] for k in rows.index if (key := f"{k}/{name}") in stored}

    def array(self, study: str, rows: Rows, name: str) -> Array | None:
        return next(iter(self.arrays(study, rows, name)), None)

    def shown(self, rows: Rows, hidden: Collection[str] = ("auto",)) -> list[str]:
        """The methods for a figure: the user's choice, or else all that are not `hidden`."""
        present = list(rows.values_of("method").unique())
        if self.methods is not None:
            return [method for method in present if method in self.methods]
        return [method for method in present if method not in hidden] or present

    def shows(self, name: str, kind: str) -> bool:
        """Whether the experiment of a table or figure ran any of the methods to show."""
        return any(self.shown(self.rows(study)) for study in self.owner(name, kind).studies)

    def label_of(self, name: str, usual: str | None = None) -> str:
        """The user's label of a method, score or key, or else the `usual` one or its own name."""
        return self.labels.get(name, usual or name)

    def heading_of(self, method: str) -> str:
        """A method's name for a reader."""
        return self.label_of(method, self.usual_name(method))

    def name_of(self, method: str, usual: str | None = None) -> str:
        """Likewise, in a figure."""
        return for_plot(self.label_of(method, usual or self.usual_name(method)))

    def level_of(self, key: str, value: Any) -> str:
        """The label of a key's value. The user gives it for VALUE, or for KEY.VALUE."""
        return self.label_of(f"{key}.{shown(value)}", self.label_of(shown(value)))

    def digits_of(self, column: str) -> int | None:
        return self.digits.get(column, self.digits.get(ALL))

    def usual_name(self, method: str) -> str:
        """What its paper calls a method or a solver."""
        names = (x.paper.method_heading(method) for x in self.experiments)
        return next((name for name in names if name != method), method)

    def looks(self, methods: Sequence[str]) -> dict[str, dict[str, Any]]:
        """Each one's colour, marker, dashes and name, for one figure."""
        from proxcov import style  # here, since tables need no Matplotlib

        lines = style.lines([self._place_of(method) for method in methods])
        return {
            method: x
            | {"color": self.colours.get(method, x["color"]), "label": self.name_of(method)}
            for method, x in zip(methods, lines, strict=True)
        }

    def _place_of(self, method: str) -> int:
        """Plug-ins follow the declared methods, and then come those that nobody declared."""
        sections = [x for x in self.settings.values() if isinstance(x, dict)]
        plugins = [name for x in sections for name in x.get("plugins", ())]
        declared = {k: x for own in self.experiments for k, x in own.paper.methods.items()}
        declared["auto"] = AUTO
        if method in declared and method not in plugins:
            return declared[method].place
        others = [] if method in plugins else [x for x in self.all_methods if x not in declared]
        return AUTO.place + 1 + list(dict.fromkeys([*plugins, *others, method])).index(method)

    def scores_among(self, offered: Collection[str]) -> list[str]:
        """The scores whose panels the user chose, or else all."""
        for score in self.scores:
            if score not in offered:
                raise InputError(f"No panel shows {score!r}. Choose from {', '.join(offered)}.")
        return list(self.scores or offered)

    def panels_among(self, *kinds: Sequence[str]) -> list[list[str]]:
        """Of each kind of name that a figure's panels have, those that the user chose, or all."""
        offered = list(dict.fromkeys(name for kind in kinds for name in kind))
        if unknown := [name for name in self.panels if name not in offered]:
            choice = f"Choose from {', '.join(offered)}." if offered else "It has only one."
            raise InputError(f"This figure has no panel {unknown[0]!r}. {choice}")
        return [[name for name in self.panels if name in kind] or list(kind) for kind in kinds]

    def without_other_methods(self) -> "Run[SomeSpec]":
        """The run as if only the chosen methods had been in it."""

        def read(study: str) -> Rows:
            rows = self.rows(study)
            return rows.where_in("method", self.shown(rows, ()))

        return self if self.methods is None else replace(self, read=cache(read))


def groups(rows: Rows, *columns: str) -> list[tuple[dict[str, Any], Rows]]:
    """The rows of each combination of labels, in the order of the config."""
    if rows.empty:
        return []
    if not columns:
        return [({}, rows)]
    grouped = rows.groupby(list(columns), sort=False)
    return [
        (dict(zip(columns, labels, strict=True)), cast(Rows, group)) for labels, group in grouped
    ]
