"""The formats that store numbers as numbers: npy, npz, mat, Matrix Market, ARFF and Parquet."""

import io
import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import ceil, sqrt
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import InputError
from proxcov.io.layout import as_name
from proxcov.io.table import FileColumn, FileTable, ReadOptions, explaining, pick
from proxcov.numerics import checks

_REAL = "biuf"
_MTX_INTEGER = rb"[+-]?\d+"
_MTX_REAL = rb"(?i:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity))"


def read_npy(source: Path | bytes, path: Path) -> FileTable:
    with explaining(f"Cannot read {path}", "Save a plain array of numbers."):
        if isinstance(source, Path):
            array = np.load(source, mmap_mode="r", allow_pickle=False)
        else:
            array = np.load(io.BytesIO(source), allow_pickle=False)
    if array.ndim not in (1, 2) or array.dtype.kind not in _REAL or not array.size:
        raise InputError(
            f"{path} must hold a table of real numbers, got {array.dtype} {array.shape}."
        )
    return _table(array[:, None] if array.ndim == 1 else array, None)


def read_npz(raw: bytes, path: Path, options: ReadOptions, notes: list[str]) -> FileTable:
    arrays = {}
    remedy = "Save it again with numpy.savez."
    with explaining(f"Cannot read {path}", remedy), np.load(io.BytesIO(raw)) as archive:
        for name in archive:
            with suppress(ValueError):  # pickled objects are never loaded
                arrays[name] = archive[name]
    return _chosen(arrays, path, options, notes)


def read_mat(raw: bytes, path: Path, options: ReadOptions, notes: list[str]) -> FileTable:
    from scipy.io import loadmat

    with explaining(f"Cannot read {path}", "In MATLAB: save('data.mat', 'X', '-v7')"):
        arrays = dict(_variables(loadmat(io.BytesIO(raw), simplify_cells=True)))
    return _chosen(arrays, path, options, notes)


def read_mtx(raw: bytes, path: Path) -> FileTable:
    from scipy.io import mminfo, mmread

    fault, remedy = f"{path} is a Matrix Market file that we cannot read", "Save the matrix as CSV."
    lines = raw.removeprefix(BOM_UTF8).splitlines()
    with explaining(fault, remedy):
        rows, columns, _, form, field, symmetry = mminfo(io.BytesIO(b"\n".join([*lines, b""])))
        if field == "complex" or not rows * columns:
            raise ValueError("it holds no matrix of real numbers")
    checks.room_for(ceil(sqrt(rows * columns)))  # a small file can declare a huge sparse matrix
    with explaining(fault, remedy):
        head, entries = _mtx_entries(lines, form, field)
        if form == "array" and symmetry == "symmetric" and 2 * len(entries) < rows * (rows + 1):
            raise ValueError("it ends before its triangle does")  # SciPy would fill in zeros
        matrix = mmread(io.BytesIO(b"\n".join([*head, *entries, b""])))
        if form == "coordinate" and symmetry != "general" and matrix.tocsr().nnz < matrix.nnz:
            # SciPy would add each entry to its mirror image.
            raise ValueError(
                f"it is declared {symmetry}, but lists an entry twice or both triangles"
            )
    return _table(matrix.toarray() if hasattr(matrix, "toarray") else matrix, None)


def _mtx_entries(lines: list[bytes], form: str, field: str) -> tuple[list[bytes], list[bytes]]:
    """The lines down to the sizes, and the entries, with Fortran's exponent D as E.

    Each entry is checked, since SciPy reads a number as far as it can and ignores the rest.
    """
    start = 1 + next(k for k, line in enumerate(lines) if line.strip()[:1] not in b"%")
    value = [] if field == "pattern" else [_MTX_INTEGER if "integer" in field else _MTX_REAL]
    place = [_MTX_INTEGER] * 2 if form == "coordinate" else []
    is_entry, exponents = (
        re.compile(rb"\s+".join(place + value)).fullmatch,
        bytes.maketrans(b"Dd", b"Ee"),
    )
    entries = [line.strip().translate(exponents) for line in lines[start:]]
    for k, entry in enumerate(entries, start):
        if entry and not is_entry(entry):
            text = lines[k].strip()[:60].decode(errors="replace")
            raise ValueError(f"line {k + 1}, {text!r}, is no entry of the kind '{form} {field}'")
    return lines[:start], list(filter(None, entries))


def read_arff(raw: bytes, path: Path) -> FileTable:
    from scipy.io.arff import loadarff

    with explaining(f"{path} is an ARFF file that we cannot read", "Save it as CSV."):
        frame = pd.DataFrame(loadarff(io.StringIO(raw.decode("utf-8-sig"), newline=None))[0])
    return from_frame(frame.map(lambda x: x.decode() if isinstance(x, bytes) else x))


def read_parquet(raw: bytes, path: Path) -> FileTable:
    try:
        from pyarrow import BufferReader, parquet
    except ImportError:
        raise InputError(
            f"{path} is a Parquet file, which needs pyarrow: pip install pyarrow"
        ) from None
    with explaining(f"Cannot read {path}", "Copy it again, or save it as CSV."):
        frame = parquet.ParquetFile(BufferReader(raw)).read().to_pandas()
    return from_frame(frame)


def from_frame(frame: pd.DataFrame) -> FileTable:
    names = [as_name(str(name)) for name in frame.columns]
    columns = [_column(series) for _, series in frame.items()]
    if not isinstance(frame.index, pd.RangeIndex):  # pandas' row labels are never a variable
        names, columns = ["", *names], [[str(label) for label in frame.index], *columns]
        if frame.index.dtype.kind == "f":
            del names[0], columns[0]
    return FileTable(names, columns, range(1, len(frame) + 1))


def _column(series: pd.Series) -> FileColumn:
    if series.dtype.kind in _REAL:
        return series.to_numpy(float, na_value=np.nan)
    return [
        "" if is_missing else str(value).strip()
        for value, is_missing in zip(series, series.isna(), strict=True)
    ]


def _variables(struct: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, np.ndarray]]:
    """MATLAB's arrays, with those in structs as `outer.inner`."""
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _variables(value, f"{prefix}{name}.")
        elif hasattr(value, "toarray"):
            yield prefix + name, value.toarray()
        elif isinstance(value, np.ndarray) and not name.startswith("__"):
            yield prefix + name, value


def _chosen(
    arrays: dict[str, np.ndarray], path: Path, options: ReadOptions, notes: list[str]
) -> FileTable:
    """The one matrix among named arrays. A list of as many strings names its variables."""
    matrices = [
        name
        for name, array in arrays.items()
        if array.ndim == 2 and min(array.shape) > 1 and array.dtype.kind in _REAL
    ]
    if not matrices:
        found = ", ".join(f"{name} {array.dtype} {array.shape}" for name, array in arrays.items())
        raise InputError(
            f"{path} holds no matrix of real numbers (found: {found or 'nothing readable'}). "
            "Save one dense two-dimensional array, or a CSV file."
        )
    sizes = ["{} x {}".format(*arrays[name].shape) for name in matrices]
    name = matrices[pick(matrices, sizes, options.member or options.table, "--member")]
    if len(arrays) > 1:
        notes.append(f"Read the array {name!r}.")
    is_sideways = options.transpose and not options.is_covariance
    count = arrays[name].shape[0 if is_sideways else 1]
    labels = [
        key
        for key, array in arrays.items()
        if array.shape == (count,) and all(isinstance(x, str) for x in array)
    ]
    if len(labels) != 1:
        return _table(arrays[name], None)
    notes.append(f"Named its {'rows' if is_sideways else 'columns'} after {labels[0]!r}.")
    names = [as_name(label) for label in arrays[labels[0]]]
    if is_sideways:
        return replace(_table(arrays[name], None), row_names=names)
    return _table(arrays[name], names)


def _table(array: np.ndarray, names: list[str] | None) -> FileTable:
    return FileTable(names, list(np.asarray(array).T), range(1, len(array) + 1), has_labels=False)
