"""Whether a run gives the committed reference's numbers, in the cells that the two share."""

import numpy as np
import pandas as pd

from proxcov import files
from proxcov.escaping import for_spreadsheet
from proxcov.experiment.config import project_root
from proxcov.experiment.rows import Rows, Run
from proxcov.run.settings import REFERENCE
from proxcov.run.stored import open_run

# Solves are certified to 1e-6, and another BLAS may stop them a step apart.
_RELATIVE, _ABSOLUTE = 1e-3, 1e-6
_COLUMNS = ["study", "cell", "method", "draw", "agrees", "differences"]


def compare(run: Run, reference: Run) -> pd.DataFrame:
    """One line for each shared cell that was computed."""
    lines = []
    left_out = {study: x.machine_dependent for x in run.experiments for study in x.studies}
    for study in run.studies:
        ours, theirs = (_by_cell(side.rows(study)) for side in (run, reference))
        shared = ours.index.intersection(theirs.index, sort=False)
        ours, theirs = ours.loc[shared], theirs.loc[shared]
        compared = [x for x in _compared(ours, theirs) if x not in left_out[study]]
        differs = pd.DataFrame({x: _differs(ours, theirs, x) for x in compared})
        for cell, columns in differs.groupby(level=0, sort=False).any().iterrows():
            first, names = ours.xs(cell).iloc[0], " ".join(columns.index[columns])
            lines.append([study, cell, first["method"], first["draw"], not names, names])
    return pd.DataFrame(lines, columns=_COLUMNS)


def write(run: Run, path: str) -> None:
    folder = project_root() / "results" / REFERENCE
    has_reference = (folder / "provenance.json").is_file()
    cells = compare(run, open_run(folder)) if has_reference else pd.DataFrame(columns=_COLUMNS)
    files.write_text(path, cells.map(for_spreadsheet).to_csv(index=False))


def sentence(run: Run) -> str:
    path = run.folder / "agreement.csv"
    cells = pd.read_csv(path) if path.is_file() else pd.DataFrame()
    if cells.empty:
        return ""
    text = f"{cells['agrees'].sum()} of the {len(cells)} cells that this run shares with the "
    text += "committed reference agree with it."
    return text if cells["agrees"].all() else f"{text} The others are in agreement.csv."


def _by_cell(rows: Rows) -> pd.DataFrame:
    rows = rows.assign(cell=rows.values_of("cell"))
    rows = rows[rows["cell"].notna() & (rows.values_of("status") != "skipped")]
    return rows.assign(line=rows.groupby("cell").cumcount()).set_index(["cell", "line"])


def _compared(ours: pd.DataFrame, theirs: pd.DataFrame) -> list[str]:
    """The status and the numbers, but no time."""
    their_numbers = theirs.select_dtypes("number")
    numbers = [name for name in ours.select_dtypes("number").columns if name in their_numbers]
    wanted = [name for name in numbers if "seconds" not in name and name != "format_version"]
    return ["status", *wanted] if len(ours) else []


def _differs(ours: pd.DataFrame, theirs: pd.DataFrame, column: str) -> pd.Series:
    if column == "status":
        return ours[column] != theirs[column]
    is_close = np.isclose(ours[column], theirs[column], _RELATIVE, _ABSOLUTE, equal_nan=True)
    # The fast solvers' iteration counts vary between machines, and no table relies on them.
    if column.startswith("iterations"):
        is_close |= (ours["solver"] == "auto").to_numpy()
    return pd.Series(~is_close, ours.index)
