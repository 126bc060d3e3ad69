"""The files of SPSS (sav), Stata (dta) and R (rds). A value that they declare missing is NaN."""

import io
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.io.arrays import from_frame
from proxcov.io.table import Table, explaining, listed

# For each kind: what it is, the package that reads it, and how to do without that.
_KINDS = {
    "sav": ("an SPSS file", "pyreadstat", "In SPSS: File > Export > CSV Data, with values."),
    "dta": ("a Stata file", "pandas", "In Stata: export delimited data.csv, nolabel"),
    "rds": ("an R data file (.rds)", "rdata", 'In R: write.csv(readRDS("data.rds"), "data.csv")'),
}


def read(raw: bytes, kind: str, path: Path, notes: list[str]) -> Table:
    name, package, export = _KINDS[kind]
    try:
        library = import_module(package)
    except ImportError:
        raise InputError(
            f"{path} is {name}, which needs {package}: pip install {package}, or the extra "
            f"`statistics`. Or export it. {export}"
        ) from None
    with explaining(f"{path} is {name} that we cannot read", export):
        frame = {"sav": _sav, "dta": _dta, "rds": _rds}[kind](library, raw, notes)
    return from_frame(frame)


def _sav(pyreadstat: Any, raw: bytes, notes: list[str]) -> pd.DataFrame:
    frame, _ = pyreadstat.read_sav(io.BytesIO(raw), user_missing=False)
    _, about = pyreadstat.read_sav(io.BytesIO(raw), user_missing=True, metadataonly=True)
    if declared := list(about.missing_ranges):
        notes.append(f"Read as missing the codes that the file declares for {listed(declared)}.")
    return frame


def _dta(pandas: Any, raw: bytes, notes: list[str]) -> pd.DataFrame:
    """Values in place of their labels. Stata's .a to .z are missing."""
    return pandas.read_stata(io.BytesIO(raw), convert_categoricals=False)


def _rds(rdata: Any, raw: bytes, notes: list[str]) -> pd.DataFrame:
    classes = dict(rdata.conversion.DEFAULT_CLASS_MAP) | {"haven_labelled_spss": without_declared}
    with warnings.catch_warnings(action="ignore"):  # of classes that it reads as plain vectors
        found = rdata.conversion.convert(rdata.parser.parse_data(raw, extension=".rds"), classes)
    if not isinstance(found, pd.DataFrame) and getattr(found, "ndim", 0) != 2:
        raise ValueError("it holds no data frame and no matrix")
    frame = found.to_pandas() if hasattr(found, "to_pandas") else pd.DataFrame(found)
    if frame.index.dtype.kind in "iu":
        frame = frame.reset_index(drop=True)
    if isinstance(frame.columns, pd.RangeIndex):
        frame.columns = [f"V{j + 1}" for j in frame.columns]
    ordered = [name for name, x in frame.items() if getattr(x.dtype, "ordered", False)]
    for name in ordered:
        frame[name] = frame[name].cat.codes.where(frame[name].notna()) + 1
    if ordered:
        notes.append(
            f"Numbered the levels of the ordered factors {listed(list(map(str, ordered)))}."
        )
    return frame


def without_declared(values: Any, attributes: dict[str, Any]) -> Any:
    """A column that R's haven read from SPSS, without the codes that it declares missing."""
    if np.asarray(values).dtype.kind not in "fiu":
        return values
    values = np.ma.filled(np.ma.asarray(values).astype(float), np.nan)
    low, high = attributes.get("na_range", (np.inf, np.inf))
    is_missing = np.isin(values, attributes.get("na_values", [])) | (
        (low <= values) & (values <= high)
    )
    return np.where(is_missing, np.nan, values)
