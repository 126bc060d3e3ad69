"""A file for a sweep or a race. It is read as `fit` reads it, but with no options."""

import warnings
from pathlib import Path
from typing import Any

from proxcov.errors import InputError
from proxcov.io.reading import Dataset, read_dataset
from proxcov.io.table import Advised, ReadOptions, UnclearPart

_PARTS = {".xlsx": "sheet", ".mat": "member", ".npz": "member", ".zip": "member"}


def file_and_part(path: Path) -> tuple[Path, str | None]:
    """FILE:PART names a member, a sheet or a table. An existing file wins."""
    file, colon, part = str(path).rpartition(":")
    return (
        (Path(file), part)
        if colon and not path.is_file() and Path(file).is_file()
        else (path, None)
    )


def read(given: Path, flag: str = "--truth", is_matrix: bool = True) -> Dataset:
    path, part = file_and_part(given)
    chosen: dict[str, Any] = {_PARTS.get(path.suffix.lower(), "table"): part}
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            dataset = read_dataset(path, ReadOptions(is_covariance=is_matrix, **chosen))
    except UnclearPart as error:
        remedy = f"Choose one with {path.name}:NAME, by its number or name:{error.menu}"
        raise InputError(f"{flag} {given}: {error.cause}", remedy=remedy) from None
    except InputError as error:
        what = "square matrix" if is_matrix else "table of observations"
        remedy = error.remedy and f"Save the {what} alone, as CSV or npy."
        raise InputError(f"{flag} {given}: {error.cause}", remedy=remedy) from None
    said = [*dataset.notes, *(x.message.args[0] for x in caught if isinstance(x.message, Warning))]
    facts = (x.fact if isinstance(x, Advised) else str(x) for x in said)
    dataset.notes = list(filter(None, facts))
    return dataset
