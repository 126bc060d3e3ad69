"""The files of SPSS (sav), Stata (dta) and R (rds). A value that they declare missing is NaN."""

import io
import warnings
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.io.arrays import from_frame
from proxcov.io.table import FileTable, explaining, listed

Attributes = dict[str, Any]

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
    """A data frame or a matrix."""
    parsed = rdata.parser.parse_data(raw, extension=".rds")
    if parsed.object.info.type.name == "S4":
        raise InputError(
            "The file holds an S4 object of R, such as a Matrix, which proxcov does not read. In "
            'R: library(Matrix); write.csv(as.matrix(readRDS("data.rds")), "data.csv")'
        )
    classes = {**rdata.conversion.DEFAULT_CLASS_MAP, **_CLASSES}
    convert = rdata.conversion.SimpleConverter(
        classes, default_encoding=parsed.extra.encoding
    ).convert
    with warnings.catch_warnings(action="ignore"):  # of classes that it reads as plain vectors
        attributes = rdata.conversion.convert_attrs(parsed.object, convert)
        if "data.frame" not in attributes.get("class", ()):
            return _matrix(convert(parsed.object))
        # Column by column, since rdata would keep only the last of two with one name.
        named = zip(attributes["names"], map(convert, parsed.object.value), strict=True)
        columns = [column for name, values in named for column in _columns(name, values)]
    if ordered := [str(x.name) for x in columns if _is_ordered(x)]:
        notes.append(f"Numbered the levels of the ordered factors {listed(ordered)}.")
    columns = [
        (x.cat.codes.where(x.notna()) + 1).rename(str(x.name)) if _is_ordered(x) else x
        for x in columns
    ]
    frame, rows = pd.concat(columns, axis=1), attributes["row.names"]
    return frame if rows.dtype.kind in "iu" else frame.set_axis(list(rows))


def without_declared(values: Any, attributes: Attributes) -> Any:
    """A column that R's haven read from SPSS, without the codes that it declares missing."""
    if np.asarray(values).dtype.kind not in "fiu":
        return values
    values = _floats(values)
    low, high = attributes.get("na_range", (np.inf, np.inf))
    is_missing = np.isin(values, attributes.get("na_values", [])) | (
        (low <= values) & (values <= high)
    )
    return np.where(is_missing, np.nan, values)


def _matrix(found: Any) -> pd.DataFrame:
    if getattr(found, "ndim", 0) != 2:
        raise ValueError("it holds no data frame and no matrix")
    frame = found.to_pandas() if hasattr(found, "to_pandas") else pd.DataFrame(found)
    if frame.index.dtype.kind in "iu":
        frame = frame.reset_index(drop=True)
    if frame.columns.dtype.kind in "iu":
        frame.columns = [f"V{j + 1}" for j in range(frame.shape[1])]
    return frame


def _columns(name: str, values: Any) -> Iterator[pd.Series]:
    """A column of a data frame can be a matrix, as `scale()` returns, or a frame."""
    if getattr(values, "ndim", 1) == 2:
        inner = values if isinstance(values, pd.DataFrame) else _matrix(values)
        for part, column in inner.reset_index(drop=True).items():
            yield column.rename(name if inner.shape[1] == 1 else f"{name}.{part}")
    elif np.ma.isMaskedArray(values) and values.dtype.kind in "biuf":
        yield pd.Series(_floats(values), name=name)
    else:
        yield pd.Series(list(values.values()) if isinstance(values, dict) else values, name=name)


def _is_ordered(column: pd.Series) -> bool:
    return bool(getattr(column.dtype, "ordered", False))


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


def _dates(unit: Any, values: Any, attributes: Attributes) -> Any:
    return pd.to_datetime(_floats(values), unit=unit, errors="coerce")


def _integer64(values: Any, attributes: Attributes) -> Any:
    """R's bit64 keeps an integer in the bits of a double. The least integer is its NA."""
    whole = np.asarray(values, float).view(np.int64)
    # An rds file in ASCII has NaN in place of every negative one.
    if whole.ndim != 1 or (whole == np.array(np.nan).view(np.int64)).any():
        raise ValueError("its integer64 values need as.numeric first")
    return np.where(whole == np.iinfo(np.int64).min, np.nan, whole)


_CLASSES = {
    "integer64": _integer64,
    "haven_labelled_spss": without_declared,
    "Date": partial(_dates, "D"),
    "POSIXct": partial(_dates, "s"),
    "POSIXlt": lambda parts, attributes: np.full(len(parts["sec"]), "a time"),
    "ts": lambda values, attributes: values,  # its times are no variable
}
