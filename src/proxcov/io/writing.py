"""The files that `proxcov fit` writes."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov import files, style
from proxcov.escaping import for_spreadsheet
from proxcov.io.picture import draw

OUTPUTS = ("precision.csv", "covariance.csv", "edges.csv", "picture.png", "summary.json")


def correlations(matrix: pd.DataFrame, sign: int) -> pd.DataFrame:
    """A matrix scaled to a unit diagonal. With sign -1, a precision gives partial correlations."""
    root = np.sqrt(np.diag(matrix))
    root[root == 0] = 1
    return sign * matrix / np.outer(root, root) + 0.0  # adding zero clears the sign of -0.0


def edge_list(model: Any, is_precision: bool) -> pd.DataFrame:
    """The nonzero pairs of the sparse matrix, strongest first."""
    first, second = np.nonzero(np.triu(model.result_.matrix, 1))
    names, columns = (
        model.to_frame("covariance" if model.precision_ is None else "precision").columns,
        {},
    )
    for column, matrix, sign in (
        ("partial_correlation", "precision", -1),
        ("correlation", "covariance", 1),
    ):
        columns[column] = np.full(len(first), np.nan)
        if getattr(model, f"{matrix}_") is not None:
            columns[column] = correlations(model.to_frame(matrix), sign).to_numpy()[first, second]
    edges = pd.DataFrame({"source": names[first], "target": names[second], **columns})
    strength = "partial_correlation" if is_precision else "correlation"
    return edges.sort_values(strength, key=abs, ascending=False, kind="stable")


def write_fit(model: Any, is_precision: bool, summary: dict[str, Any], folder: Path) -> None:
    """Everything is prepared before the first file is replaced, and the summary comes last."""
    tables = {"edges.csv": edge_list(model, is_precision).map(for_spreadsheet).to_csv(index=False)}
    for matrix in ("precision", "covariance"):
        if getattr(model, f"{matrix}_") is not None:
            frame = model.to_frame(matrix).rename(index=for_spreadsheet, columns=for_spreadsheet)
            tables[f"{matrix}.csv"] = frame.to_csv()
    shown = correlations(
        model.to_frame("precision" if is_precision else "covariance"), 1 - 2 * is_precision
    )
    with style.applied(13, 9), files.atomic(folder / "picture.png") as temporary:
        title = "partial correlation" if is_precision else "correlation"
        style.save(draw(shown, title, model.scores_, summary), temporary, "png")
    for name in OUTPUTS[:3]:
        if name in tables:
            files.write_text(folder / name, tables[name])
        else:  # an earlier fit's file would pass for this one's
            (folder / name).unlink(missing_ok=True)
    files.write_json(folder / "summary.json", summary)
