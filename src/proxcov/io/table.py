"""What every reader is told, and what it returns."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from proxcov.errors import InputError
from proxcov.io import numbers
from proxcov.result import Array

FileColumn = Array | list[str]  # numbers already, or cells that are yet to be read

_MOST_LISTED = 6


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
    table: str | None = None
    member: str | None = None
    transpose: bool = False
    drop_rows: Sequence[str] = ()
    unit_diagonal: bool = False

    @cached_property
    def spellings(self) -> frozenset[str]:
        """Of a missing value, in lower case."""
        return numbers.MISSING | {code.strip().lower() for code in self.missing}


@dataclass
class FileTable:
    """Columns of one length. `names` is None without a header."""

    names: list[str] | None
    columns: list[FileColumn]
    lines: Sequence[int]  # where in the file each row stands; once transposed, each column
    delimiter: str | None = None
    is_transposed: bool = False
    has_labels: bool = True  # a bare array has no column of ids or dates to look for
    row_names: list[str] | None = None  # where the file has them apart from its columns
    decimal: str | None = None  # the mark, if the reader has settled it

    def line(self, row: int, column: int) -> int:
        return self.lines[column if self.is_transposed else row]


class Advised(str):
    """A note that ends in advice on the options of `fit`. Other commands show only its `fact`."""

    fact: str

    def __new__(cls, fact: str, advice: str = "") -> "Advised":
        note = super().__new__(cls, f"{fact} {advice}".strip())
        note.fact = fact
        return note


class UnclearPart(InputError):
    """A file has several parts, or not the one that was asked for."""

    menu = ""  # a line for each


def listed(names: Sequence[object]) -> str:
    """The first few names, for a message."""
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(repr, names[:_MOST_LISTED])) + more


def pick(titles: list[str], sizes: list[str], request: str | None, flag: str) -> int:
    """The position of the only part of a file, or of the one asked for by name or number."""
    if request is None:
        found = list(range(len(titles)))
    elif titles.count(request) == 1:
        found = [titles.index(request)]
    elif request.isdecimal() and 1 <= int(request) <= len(titles):
        found = [int(request) - 1]
    else:
        found = [k for k, title in enumerate(titles) if request.casefold() in title.casefold()]
    if len(found) == 1:
        return found[0]
    problem = (
        f"The file holds {len(titles)} tables"
        if request is None
        else f"The name {request!r} fits {len(found)} of the file's tables"
    )
    menu = "".join(f"\n  {k + 1}. {title!r} ({sizes[k]})" for k, title in enumerate(titles))
    error = UnclearPart(
        f"{problem}.", remedy=f"Choose one with {flag}, by its number or name:{menu}"
    )
    error.menu = menu
    raise error


@contextmanager
def explaining(fault: str, remedy: str) -> Iterator[None]:
    """Turn a library's failure on a user's file into an `InputError` that quotes its cause."""
    try:
        yield
    except (MemoryError, InputError):
        raise
    except Exception as error:  # each library has many ways to fail on a damaged file
        cause = str(error).partition("\n")[0]
        raise InputError(f"{fault} ({cause}). {remedy}") from None
