"""A run's stored rows, as its tables, figures and claims read them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.escaping import for_plot, from_spreadsheet
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.cases import Settings
from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec
from proxcov.result import Array

_TEXT_COLUMNS = (
    "method",
    "solver",
    "blocks",
    "table",
    "source",
    "note",
    "cell",
    "given",
    "warning",
    "stopped_by",
    "graph",
)
UNFINISHED = (
    "failed",
    "timed out",
)  # the statuses of rows that should have an estimate, and lack it
_PROPER_NAMES = ("DR", "ADMM", "IPD", "MM", "GLASSO", "APG", "PDHG", "Newton", "MOSEK", "Clarabel")
_METHOD_NAMES = {name.lower(): name for name in (*_PROPER_NAMES, "SCS")}
_METHOD_NAMES |= {"auto": "fast (auto)", "symmetric-lasso": "symmetric lasso"}
_METHOD_NAMES |= {"apg-printed": "APG as printed"}
# The methods' places in the style's cycle. Those that share one never meet in a figure.
_SHARING = (
    "mm dtrace low-rank apg newton pdhg",
    "dr bisection pdhg-scaled",
    "glasso ipd conic mosek clarabel",
    "corrected admm",
    "corrected-dr apg-printed ipd-projected scs symmetric-lasso",
    "auto",
)
_PLACES = {method: place for place, names in enumerate(_SHARING) for method in names.split()}
_FIRST_PLUGIN = len(_SHARING)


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

    def where_in(self, column: str, values: Iterable[Any]) -> "Rows":
        return self.take(np.flatnonzero(self.values_of(column).isin(list(values))))

    def of_plugins(self) -> "Rows":
        """The rows with a user's estimate. Their solver is "module:function"."""
        return self.where_in("solver", (x for x in set(self.values_of("solver")) if ":" in str(x)))

    def unconverged(self) -> "Rows":
        return self.take(self.unconverged_positions())

    def unconverged_positions(self) -> list[int]:
        """Where a solver fell short. Not so a paper's algorithm, which has its own rule."""
        outcomes = zip(*(self.values_of(x).tolist() for x in ("status", "solver")), strict=True)
        return [
            k
            for k, (status, solver) in enumerate(outcomes)
            if status in ("uncertified", "capped") and (solver == "auto" or ":" in str(solver))
        ]

    def values_of(self, column: str) -> pd.Series:
        return self[column] if column in self else pd.Series(np.nan, index=self.index)

    def records(self) -> list[dict[str, Any]]:
        return cast(list[dict[str, Any]], self.to_dict("records"))

    def truth_edges(self) -> pd.Series:
        """Runs before format version 4 recorded at most the nonzeros, two for each edge."""
        return self.values_of("truth_edges").fillna(self.values_of("truth_nonzeros") / 2)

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
        return "" if self.label in ("paper", "sweep", "race") else f"preset: {self.label}"

    def owner(self, name: str, kind: str) -> Experiment:
        """The experiment that has `name` among its "studies", "tables" or "figures"."""
        return next(x for x in self.experiments if name in getattr(x, kind))

    @property
    def studies(self) -> list[str]:
        return [study for experiment in self.experiments for study in experiment.studies]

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
        if study not in self._rows:
            path = self.folder / "rows" / f"{study}.csv"
            is_absent = self.only is not None and study not in self.only
            is_absent |= self.version < RUN_FORMAT and not path.exists()
            rows = Rows() if is_absent else _read_rows(path, self._swept_words)
            if (rows.values_of("format_version") == 1).any():
                rows = rows.assign(**self.owner(study, "studies").version1_columns.get(study, {}))
            # Copying merges pandas' blocks, which speeds up `having`.
            self._rows[study] = rows.copy()
        return self._rows[study].copy(deep=False)

    @property
    def _swept_words(self) -> list[str]:
        """The swept keys whose levels are text, even if that looks like numbers."""
        over = (self.settings.get("sweep") or self.settings.get("race", {})).get("over", {})
        return [key for key, values in over.items() if all(isinstance(x, str) for x in values)]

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

    def label_of(self, method: str, usual: str | None = None) -> str:
        """A method's name in a table: the user's choice, or else the `usual` one or its own."""
        return self.labels.get(method, usual or method)

    def name_of(self, method: str, usual: str | None = None) -> str:
        """Likewise, in a figure."""
        return for_plot(self.label_of(method, usual or method_name(method)))

    def look_of(self, method: str) -> dict[str, Any]:
        """A method's colour, marker and dashes, which are the same in every figure."""
        from proxcov import style  # here, since tables need no Matplotlib

        sections = [x for x in self.settings.values() if isinstance(x, dict)]
        plugins = list(dict.fromkeys(name for x in sections for name in x.get("plugins", ())))
        place = _PLACES.get(method, 0)
        look = style.line(_FIRST_PLUGIN + plugins.index(method) if method in plugins else place)
        return look | {"color": self.colours.get(method, look["color"])}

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


def _read_rows(path: Path, words: list[str]) -> Rows:
    if not path.is_file():
        raise InputError(f"{path} is missing. Run `proxcov reproduce` for that experiment first.")
    text = dict.fromkeys([*_TEXT_COLUMNS, *words], str)
    try:
        rows = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""])
    except pd.errors.EmptyDataError:  # a study with no case, before format version 4
        return Rows()
    if rows.empty:
        return Rows()
    require_known(rows["format_version"].max(), path)
    return Rows(rows.assign(**{x: rows[x].map(from_spreadsheet) for x in ("method", *words)}))


def method_name(method: str) -> str:
    return _METHOD_NAMES.get(method, method)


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
