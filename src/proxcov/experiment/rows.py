"""A run's stored rows, as its tables, figures and claims read them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.escaping import for_plot, from_spreadsheet
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.cases import Settings
from proxcov.experiment.declaration import Experiment
from proxcov.result import Array

_TEXT_COLUMNS = ("method", "solver", "blocks", "table", "source", "note", "cell", "given")
_PROPER_NAMES = ("DR", "ADMM", "IPD", "MM", "GLASSO", "APG", "PDHG", "Newton", "MOSEK", "Clarabel")
_METHOD_NAMES = {name.lower(): name for name in (*_PROPER_NAMES, "SCS")}
_METHOD_NAMES |= {"auto": "fast (auto)", "symmetric-lasso": "symmetric lasso"}


class Rows(pd.DataFrame):
    """A DataFrame of rows. A column that is absent, as when all draws failed, reads as NaN."""

    @property
    def _constructor(self) -> type["Rows"]:
        return Rows

    def having(self, **values: Any) -> "Rows":
        """The rows in which each named column has the given value."""
        keep = np.ones(len(self), dtype=bool)
        for column, value in values.items():
            keep &= self[column].to_numpy() == value if column in self else False
        return self.take(np.flatnonzero(keep))

    def values_of(self, column: str) -> pd.Series:
        return self[column] if column in self else pd.Series(np.nan, index=self.index)

    def by_draw(self, column: str) -> pd.Series:
        """A column's values without NaN, indexed by draw, so that two methods subtract in pairs."""
        values, draws = self.values_of(column).to_numpy(float), self.values_of("draw").to_numpy()
        is_there = ~np.isnan(values)
        return pd.Series(values[is_there], pd.Index(draws[is_there], name="draw"), name=column)


@dataclass(frozen=True, eq=False)
class Run:
    folder: Path
    settings: Settings
    experiments: list[Experiment]
    methods: tuple[str, ...] | None = None  # the user's choice for figures
    version: int = RUN_FORMAT  # an older run lacks the studies that came later
    only: Collection[str] | None = None  # the studies to read, if others may not be computed yet
    labels: Mapping[str, str] = field(default_factory=dict)  # the user's, by method
    colours: Mapping[str, str] = field(default_factory=dict)
    scores: tuple[str, ...] = ()  # the user's choice of panels
    _rows: dict[str, Rows] = field(default_factory=dict, repr=False)

    @property
    def label(self) -> str:
        return self.settings["label"]

    @property
    def stamp(self) -> str:
        """What a figure must say of a reduced or modified run."""
        return "" if self.label in ("paper", "sweep") else f"preset: {self.label}"

    def owner(self, name: str, kind: str) -> Experiment:
        """The experiment that has `name` among its "studies", "tables" or "figures"."""
        return next(x for x in self.experiments if name in getattr(x, kind))

    @property
    def studies(self) -> list[str]:
        return [study for experiment in self.experiments for study in experiment.studies]

    @property
    def all_methods(self) -> list[str]:
        columns = (self.rows(study).values_of("method") for study in self.studies)
        return list(dict.fromkeys(method for column in columns for method in column))

    def rows(self, study: str) -> Rows:
        if study not in self._rows:
            path = self.folder / "rows" / f"{study}.csv"
            is_absent = self.only is not None and study not in self.only
            is_absent |= self.version == 1 and not path.exists()
            rows = Rows() if is_absent else _read_rows(path)
            if (rows.values_of("format_version") == 1).any():
                rows = rows.assign(**self.owner(study, "studies").version1_columns.get(study, {}))
            # Copying merges pandas' blocks, which speeds up `having`.
            self._rows[study] = rows.copy()
        return self._rows[study].copy(deep=False)

    def arrays(self, study: str, rows: Rows, name: str) -> list[Array]:
        """The arrays that these rows left for a figure."""
        if rows.empty:
            return []
        with np.load(self.folder / "rows" / f"{study}.npz") as stored:
            return [stored[key] for index in rows.index if (key := f"{index}/{name}") in stored]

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

    def name_of(self, method: str, usual: str | None = None) -> str:
        """A method's label in a figure."""
        return for_plot(self.labels.get(method, usual or method_name(method)))

    def look_of(self, method: str, usual: dict[str, Any]) -> dict[str, Any]:
        return usual | {"color": self.colours.get(method, usual["color"])}

    def scores_among(self, offered: Collection[str]) -> list[str]:
        """The scores whose panels the user chose, or else all."""
        for score in self.scores:
            if score not in offered:
                raise InputError(f"No panel shows {score!r}. Choose from {', '.join(offered)}.")
        return list(self.scores or offered)

    def without_other_methods(self) -> "Run":
        """The run as if only the chosen methods had been in it."""
        every = {study: self.rows(study) for study in self.studies}
        kept = {k: x[x.values_of("method").isin(self.shown(x, ()))] for k, x in every.items()}
        return replace(self, _rows=kept)


def require_known(version: int, path: Path) -> None:
    if version > RUN_FORMAT:
        raise InputError(f"{path} was written by a newer proxcov. Upgrade to read it.")


def _read_rows(path: Path) -> Rows:
    if not path.is_file():
        raise InputError(f"{path} is missing. Run `proxcov reproduce` for that experiment first.")
    text = dict.fromkeys(_TEXT_COLUMNS, str)
    try:
        rows = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""])
    except pd.errors.EmptyDataError:  # a study with no case
        return Rows()
    require_known(rows["format_version"].max(), path)
    return Rows(rows.assign(method=rows["method"].map(from_spreadsheet)))


def method_name(method: str) -> str:
    return _METHOD_NAMES.get(method, method)


def groups(rows: Rows, *columns: str) -> list[tuple[dict[str, Any], Rows]]:
    """The rows of each combination of labels, in the order of the config."""
    if rows.empty:
        return []
    grouped = rows.groupby(list(columns), sort=False)
    return [(dict(zip(columns, labels, strict=True)), group) for labels, group in grouped]
