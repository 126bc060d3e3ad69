"""Opening a run's folder."""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from proxcov import files
from proxcov.compare.scores import SCORES
from proxcov.errors import InputError
from proxcov.escaping import from_spreadsheet
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.config import project_root
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.run import upgrades
from proxcov.run.settings import parsed

_TEXT_COLUMNS = "method solver blocks table source note cell given warning stopped_by graph"


def run_at(folder: str | Path, spec: Spec) -> Run[Any]:
    """A run whose spec is known. It need not be finished, as long as its rows are there."""
    studies = [study for x in spec.experiments for study in x.studies]
    read = cache(partial(_read_rows, Path(folder), spec))
    return Run(Path(folder), spec, spec.experiments, studies, read)


def open_run(name: str | Path, base: Path = Path()) -> Run:
    """A finished run of any released version, by its name under `base`/results or its folder."""
    folders = [base / name, base / "results" / name, project_root() / "results" / name]
    folder = next((x for x in folders if (x / "provenance.json").is_file()), None)
    if folder is None:
        names = ", ".join(x.name for x in finished_in(base)) or "none"
        raise InputError(
            f"No finished run is called {name}. Those in {base / 'results'} are: {names}. Give one "
            "of them, or the folder with its provenance.json."
        )
    provenance = files.read_json(folder / "provenance.json")
    _require_known(version := provenance["format_version"], folder)
    run = run_at(folder, parsed(upgrades.current_settings(provenance["settings"], version)))
    if version < RUN_FORMAT:  # it lacks the studies that came later
        return replace(run, studies=[x for x in run.studies if _rows_file(folder, x).exists()])
    return run


def finished_in(base: Path) -> list[Path]:
    return [path.parent for path in sorted(base.glob("results/[!.]*/provenance.json"))]


def _rows_file(folder: Path, study: str) -> Path:
    return folder / "rows" / f"{study}.csv"


def _read_rows(folder: Path, spec: Spec, study: str) -> Rows:
    if not (path := _rows_file(folder, study)).is_file():
        raise InputError(f"{path} is missing. Run `proxcov reproduce` for that experiment first.")
    text = dict.fromkeys([*_TEXT_COLUMNS.split(), *spec.text_columns], str)
    try:
        stored = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""])
    except pd.errors.EmptyDataError:
        return Rows()
    if stored.empty:
        return Rows()
    _require_known(version := stored["format_version"].max(), path)
    words = {x: stored[x].map(from_spreadsheet) for x in ("method", *spec.text_columns)}
    # Copying merges pandas' blocks, which speeds up `Rows.having`.
    rows = Rows(upgrades.current_rows(study, stored.assign(**words), version)).copy()
    owner = next(
        x for x in (*spec.experiments, *registry.experiments().values()) if study in x.studies
    )
    rows.declared |= {*SCORES, *owner.columns}
    return rows


def _require_known(version: int, path: Path) -> None:
    if version > RUN_FORMAT:
        raise InputError(f"{path} was written by a newer proxcov. Upgrade to read it.")
