"""A user's file as named numeric columns, with a note for all that was left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import pandas as pd

from proxcov import checks
from proxcov.errors import InputError
from proxcov.escaping import from_spreadsheet
from proxcov.io import numbers
from proxcov.io.cells import Line, read_cells
from proxcov.io.layout import Layout
from proxcov.result import Array

_LABEL_NAME = re.compile(
    r"(?i:|#|unnamed: ?\d+|index|idx|row|row.?names?|no\.?|nr\.?|obs|label|class|group|target"
    r"|subject|(.*[ _.-])?id|id[ _.-].*)|.*[a-z]I[dD]"
)
_TIME_NAME = re.compile(r"(?i)(.*[ _.-])?(date|datum|time|timestamp|datetime|year|day|month)")
_SENTINELS = (-999, -9999, -99999, -999.9)


@dataclass(frozen=True)
class ReadOptions:
    columns: Sequence[str] = ()
    drop: Sequence[str] = ()
    is_covariance: bool = False
    header: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    missing: Sequence[str] = ()


@dataclass
class Dataset:
    """Missing values are NaN."""

    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: list[str] = field(default_factory=list)


def read_dataset(path: Path, options: ReadOptions) -> Dataset:
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    with path.open("rb") as file:
        is_npy = file.read(6) == b"\x93NUMPY"
    dataset = Dataset()
    frame = (_read_npy if is_npy else _read_table)(path, options, dataset.notes)
    if frame.empty:
        raise InputError(f"{path} has no numeric column left. {' '.join(dataset.notes)}")
    if options.is_covariance:
        frame = _as_covariance(frame, dataset.notes)
        chosen = _selection(list(frame), options)
        frame = frame.loc[chosen, chosen]
    for name in frame.columns[frame.min().isin(_SENTINELS)]:
        code = f"{frame[name].min():g}"
        dataset.notes.append(
            f"Kept {code} in {name!r} as a number. If it means missing, pass --na={code}."
        )
    dataset.frame = frame
    return dataset


def _read_npy(path: Path, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    except ValueError as error:
        raise InputError(f"Cannot read {path} ({error}). Save a plain array of numbers.") from None
    if array.ndim not in (1, 2) or array.dtype.kind not in "biuf":
        raise InputError(
            f"{path} must hold a table of real numbers, got {array.dtype} {array.shape}."
        )
    array = array[:, None] if array.ndim == 1 else array
    names = _unique([""] * array.shape[1], notes)
    chosen = names if options.is_covariance else _selection(names, options)
    checks.room_for(len(chosen))
    frame = pd.DataFrame(array, columns=names, copy=False)[chosen].astype(float)
    return frame.mask(frame.isin([numbers.parse(code, ".") for code in options.missing]))


def _read_table(path: Path, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    lines, delimiter = read_cells(path, options.encoding, options.sheet, notes)
    missing = numbers.MISSING | {code.lower() for code in options.missing}
    layout = Layout(lines, missing, options.header, notes)
    given = layout.names or [""] * layout.width
    names = _unique(given, notes)
    wanted = names if options.is_covariance else _selection(names, options)
    checks.room_for(len(wanted))
    positions = {name: j for j, name in enumerate(names)}
    mark = _decimal_mark(
        layout.body, [positions[name] for name in wanted], delimiter, options, notes
    )
    columns, row_labels = {}, None
    for name in wanted:
        j, is_forced = positions[name], bool(options.columns) and not options.is_covariance
        values = _column(layout.body, j, name, mark, missing, is_forced)
        reason = None if is_forced else _why_label(values, given[j] if layout.names else None, j)
        if options.is_covariance and values is not None and not np.isnan(values).all():
            reason = reason if j == 0 and layout.width > len(layout.body) else None
        if reason is None:
            columns[name] = values
        elif given[j] or any(line.cells[j] for line in layout.body):
            notes.append(f"Left out column {name!r}: {reason}.")
            row_labels = row_labels or [from_spreadsheet(line.cells[j]) for line in layout.body]
    return pd.DataFrame(columns, index=row_labels if options.is_covariance and columns else None)


def _unique(given: list[str], notes: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for position, name in enumerate(given, start=1):
        unique = name or f"V{position}"
        while unique in names:
            unique += f".{position}"
        if name and unique != name:
            notes.append(
                f"The name {name!r} occurs again in column {position}: it is now {unique!r}."
            )
        names[unique] = None
    return list(names)


def _selection(names: list[str], options: ReadOptions) -> list[str]:
    def resolve(requests: Sequence[str], flag: str) -> list[str]:
        found = []
        for request in requests:
            for part in [request] if request in names else map(str.strip, request.split(",")):
                span = re.fullmatch(r"(\d+)(?:-(\d+))?", part)
                if part in names:
                    found.append(part)
                elif span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= len(names):
                    found += names[int(span[1]) - 1 : int(span[2] or span[1])]
                else:
                    near = get_close_matches(part, names) or names[:10]
                    raise InputError(f"{flag}: there is no column {part!r}. Try {', '.join(near)}.")
        return found

    dropped = set(resolve(options.drop, "--drop"))
    chosen = dict.fromkeys(resolve(options.columns, "--columns") or names)
    return [name for name in chosen if name not in dropped]


def _decimal_mark(
    body: list[Line],
    columns: list[int],
    delimiter: str | None,
    options: ReadOptions,
    notes: list[str],
) -> str:
    if options.decimal is not None:
        return checks.choice(options.decimal, {".": ".", ",": ","}, "--decimal")
    found = numbers.evidence((line.number, line.cells[j]) for line in body for j in columns)
    if "." in found and "," in found:
        raise InputError(
            "Line {} has a decimal point ({}) and line {} a decimal comma ({}). Use one of them, "
            "or --drop a column of labels.".format(*found["."], *found[","])
        )
    if "," in found:
        notes.append("Read commas as decimal marks.")
        return ","
    doubt = found.get("either,") or (found.get("either") if delimiter == ";" else None)
    if doubt and "." not in found:
        raise InputError(
            "Line {}: {} could have decimals or thousands. Pass --decimal . or --decimal ,".format(
                *doubt
            )
        )
    return "."


def _column(
    body: list[Line], j: int, name: str, mark: str, missing: frozenset[str], is_forced: bool
) -> Array | None:
    """A column's numbers, or None for one of text. A mix of the two is an error."""
    cells = ["nan" if line.cells[j].lower() in missing else line.cells[j] for line in body]
    if mark == "." and "_" not in "".join(cells):  # Python reads 1_2 as 12
        try:
            return np.array(cells, dtype=float)
        except ValueError:
            pass
    values = [np.nan if cell == "nan" else numbers.parse(cell, mark) for cell in cells]
    unread = [k for k, value in enumerate(values) if value is None]
    if not unread:
        return np.array(values)
    if is_forced or 2 * len(unread) <= sum(cell != "nan" for cell in cells):
        raise InputError(
            f"Line {body[unread[0]].number}, column {name!r}: {cells[unread[0]]!r} is no number. "
            "Correct it, mark it as missing with --na, or leave the column out with --drop."
        )
    return None


def _why_label(values: Array | None, name: str | None, position: int) -> str | None:
    """Why a column is no variable, if it is none. `name` is None without a header."""
    if values is None:
        return "it holds text or dates"
    if np.isnan(values).all():
        return "it is empty"
    known, remedy = values[np.isfinite(values)], " (to use it, name it in --columns)"
    is_whole, steps = (known == np.round(known)).all(), np.diff(known)
    if name is not None and is_whole and _LABEL_NAME.fullmatch(name) and (name or position == 0):
        return "it looks like an id or a label" + remedy
    if name and _TIME_NAME.fullmatch(name) and ((steps >= 0).all() or (steps <= 0).all()):
        return "it looks like a date or a time" + remedy
    if len(values) > 3 and is_whole and len(known) == len(values) and (steps == 1).all():
        return "it counts the rows" + remedy
    return None


def _as_covariance(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if len(frame) != frame.shape[1]:
        raise InputError(
            f"--covariance needs a square matrix, and the file has {len(frame)} rows and "
            f"{frame.shape[1]} numeric columns. For observations, leave that flag out."
        )
    if frame.index.is_unique and set(frame.index) == set(frame.columns):
        frame = frame.loc[list(frame.columns)]
    frame = frame.set_axis(frame.columns)
    filled = frame.fillna(frame.T)
    if filled.count().sum() > frame.count().sum():
        notes.append("Filled the empty entries from their mirror images.")
    return filled
