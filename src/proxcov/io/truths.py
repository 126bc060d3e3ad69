"""A true matrix for a sweep. It is read as `fit --covariance` reads, but with no options."""

import re
import warnings
from pathlib import Path
from typing import Any

from proxcov.errors import InputError
from proxcov.io.reading import Dataset, read_dataset
from proxcov.io.table import ReadOptions

_PARTS = {".xlsx": "sheet", ".mat": "member", ".npz": "member", ".zip": "member"}


def file_and_part(path: Path) -> tuple[Path, str | None]:
    """FILE:PART names a member, a sheet or a table. An existing file wins."""
    file, colon, part = str(path).rpartition(":")
    return (
        (Path(file), part)
        if colon and not path.is_file() and Path(file).is_file()
        else (path, None)
    )


def read(given: Path) -> Dataset:
    path, part = file_and_part(given)
    chosen: dict[str, Any] = {_PARTS.get(path.suffix.lower(), "table"): part}
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            dataset = read_dataset(path, ReadOptions(is_covariance=True, **chosen))
    except InputError as error:
        message = _without_options(str(error), path)
        is_bare = message != str(error) and f"{path.name}:" not in message
        remedy = " Save the square matrix alone, as CSV or npy." if is_bare else ""
        raise InputError(f"--truth {given}: {message}{remedy}") from None
    # A truth's diagonal is what it is, and never a journal's reliabilities.
    said = (
        x for x in [*dataset.notes, *(str(x.message) for x in caught)] if "--unit-diagonal" not in x
    )
    dataset.notes = [_without_options(text, path) for text in said]
    return dataset


def _without_options(text: str, path: Path) -> str:
    """The text without the advice that only `fit` can follow."""
    text = re.sub(r"with --(member|table|sheet)\b", lambda _: f"with {path.name}:NAME", text)
    text = re.sub(r"^--(member|table|sheet):? ", "", text)
    first, newline, menu = text.partition("\n")
    sentences = (
        x for x in re.split(r"(?<=\.) (?=[A-Z-])", first) if not re.search(r"(^| )--[a-z]", x)
    )
    return " ".join(sentences) + newline + menu
