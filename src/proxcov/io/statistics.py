"""The files of SPSS (sav), Stata (dta) and R (rds). A value that they declare missing is NaN."""

import io
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from proxcov.errors import InputError
from proxcov.io import r_data
from proxcov.io.arrays import from_frame
from proxcov.io.table import FileTable, explaining, listed

# For each kind: what it is, the package that reads it, and how to do without that.
_KINDS = {
    "sav": ("an SPSS file", "pyreadstat", "In SPSS: File > Export > CSV Data, with values."),
    "dta": ("a Stata file", "pandas", "In Stata: export delimited data.csv, nolabel"),
    "rds": ("an R data file (.rds)", "rdata", 'In R: write.csv(readRDS("data.rds"), "data.csv")'),
}


def read(raw: bytes, kind: str, path: Path, notes: list[str]) -> FileTable:
    name, package, export = _KINDS[kind]
    try:
        library = import_module(package)
    except ImportError:
        raise InputError(
            f"{path} is {name}, which needs {package}: pip install {package}, or the extra "
            f"`statistics`. Or export it. {export}"
        ) from None
    with explaining(f"{path} is {name} that we cannot read", export):
        frame = {"sav": _sav, "dta": _dta, "rds": r_data.frame_of}[kind](library, raw, notes)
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
