"""A finished run or sweep, for notebooks."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pandas as pd
from matplotlib.figure import Figure

from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.escaping import from_spreadsheet
from proxcov.experiment import estimates
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Run
from proxcov.grid.spec import Grid
from proxcov.numerics import checks
from proxcov.report import choices, figures, scorecard, tables
from proxcov.result import Array
from proxcov.run.stored import open_run

Value = TypeVar("Value")


class DrawnData(NamedTuple):
    """What `LoadedRun.data` returns. A part that the draw does not have is None."""

    S: Array | None
    rows: Array | None  # with their noise
    truth: Array | None
    held_out: Array | None  # of a sweep on the user's rows
    arguments: dict[str, Any] | None  # of a race's problem


class _OnDemand(Mapping[str, Value]):
    def __init__(self, names: list[str], make: Callable[[str], Value]) -> None:
        self._names, self._make = names, make

    def __getitem__(self, name: str) -> Value:
        if name not in self:
            raise KeyError(f"{name!r} is not one of {', '.join(self._names)}")
        return self._make(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<mapping of {', '.join(self._names)}>"


class LoadedRun:
    """What `load_run` returns.

    folder, settings: where the run lies, and what it ran.
    rows: by study, a DataFrame with one row per setting, draw and method.
    tables: by name, a DataFrame with the columns of the table's CSV.
    figures: by name, a Matplotlib figure, drawn anew on each access.
    """

    def __init__(self, run: Run) -> None:
        self._run, self.folder, self.settings = run, run.folder, run.settings
        studies = [study for study in run.studies if not run.rows(study).empty]
        self.rows = _OnDemand(
            studies, lambda study: pd.DataFrame(run.rows(study)).reset_index(drop=True)
        )
        self.tables = _OnDemand(list(run.tables), self._table)
        self.figures = _OnDemand(list(run.figures), self.figure)

    def __repr__(self) -> str:
        return f"<run {self.folder}: {', '.join(self.rows)}>"

    @property
    def scorecard(self) -> pd.DataFrame:
        """The rows of scorecard.csv. A sweep has none."""
        stored = self.folder / "scorecard.csv"
        return _read(stored) if stored.is_file() else scorecard.build(self._run)[scorecard.COLUMNS]

    def figure(
        self,
        name: str,
        methods: list[str] | None = None,
        *,
        labels: Mapping[str, str] | None = None,
        colors: Mapping[str, str] | None = None,
        scores: list[str] | str = "",
        panels: list[str] | None = None,
        scales: Mapping[str, str] | None = None,
        math: bool = False,
        **look: Any,
    ) -> Figure:
        """A figure with the options of `proxcov restyle`.

        `labels`, `colors` and `scales` are by name. `look` has width, height, font_size and style.
        """
        checks.choice(name, dict.fromkeys(self.figures), "name")
        scores = scores.replace(",", " ").split() if isinstance(scores, str) else scores
        options: Settings = {"label": dict(labels or {}), "color": dict(colors or {}), "math": math}
        options |= {
            "scores": list(scores),
            "panel": list(panels or ()),
            "scale": dict(scales or {}),
        }
        options |= {} if methods is None else {"methods": list(methods)}
        run = choices.applied(self._run, choices.checked(options))
        choices.require_known_names([run])
        with figures.applied(figures.Look(**look)):
            figure = figures.draw(run, name, figures.Look(**look))
            figure.draw_without_rendering()  # ticks take their style when they are first drawn
        return figure

    def estimate(self, row: int) -> Array:
        """The matrix behind a row of sweep.csv, counted from 0."""
        if not self._run.spec.keep_estimates:
            raise InputError(f"{self.folder} keeps no estimates. Sweep with --keep-estimates.")
        if pd.isna(name := (own := self._row(row)).get("estimate")):
            raise InputError(f"Row {row} has no estimate: its status is {own['status']}.")
        return estimates.load(self.folder / estimates.FOLDER / str(name))[0]

    def data(self, row: int) -> DrawnData:
        """What the method saw in a row of sweep.csv or race.csv, counted from 0."""
        if not isinstance(grid := self._run.spec, Grid):
            raise InputError(f"{self.folder} is no sweep or race, and only those give their data.")
        folders.add(self.folder / folders.INPUTS)
        own = self._row(row)
        # The rows follow the levels, each with the same number of draws and methods.
        level = row // (grid.draws * len(grid.methods))
        drawn = grid.drawn(grid.cases(grid.experiments[0], grid.study)[level], own["draw"])
        return DrawnData(*(drawn.get(name) for name in DrawnData._fields))

    def _row(self, row: int) -> dict[str, Any]:
        rows = self._run.rows(self._run.studies[0])
        if not checks.count(row, "row", least=0) < len(rows):
            raise InputError(f"There is no row {row}: they are numbered from 0 to {len(rows) - 1}.")
        return rows.records()[row]

    def _table(self, name: str) -> pd.DataFrame:
        if (stored := self.folder / "tables" / f"{name}.csv").is_file():
            return _read(stored)
        return tables.build(self._run, name).frame.infer_objects().assign(preset=self._run.label)


def load_run(run: str | Path = "reference") -> LoadedRun:
    """The rows, tables and figures of a run or a sweep, by its name under results/ or its folder.

    >>> reference = load_run("reference")
    >>> tables, verdicts = dict(reference.tables), reference.scorecard
    """
    return LoadedRun(open_run(run))


def _read(path: Path) -> pd.DataFrame:
    try:
        table = pd.read_csv(path, keep_default_na=False, na_values=[""], dtype={"published": str})
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    text = table.select_dtypes(exclude=["number", "bool"])
    return table.assign(**text.map(from_spreadsheet))
