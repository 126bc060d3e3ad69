"""The cells of all runs in a results folder, and the batches of one run."""

import json
import os
import traceback
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter
from typing import Any

from proxcov import files
from proxcov.compare.users import worker
from proxcov.compare.users.guard import Failed, TimedOut
from proxcov.errors import InputError
from proxcov.experiment.cases import Row, Settings
from proxcov.pipeline import machine
from proxcov.pipeline.jobs import Cell

STORE = Path("results/.cells")  # no run's name starts with a dot
_SOUND = ".sound"  # ends the name of the file with a batch's size, if none of its cells failed
_LATE = ".late"  # ends the name of a cell that timed out

Content = tuple[list[Row], dict[str, Any]]  # a cell's rows and arrays


@dataclass(frozen=True)
class Computed:
    """What a cell gave: rows and arrays, or else an error."""

    rows: list[Row] = field(default_factory=list)
    arrays: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    timed_on: str = ""
    timed_out_at: float | None = None  # the limit that stopped it
    error: str = ""

    def as_rows(self) -> list[Row]:
        if not self.error:
            return self.rows
        status = "failed" if self.timed_out_at is None else "timed out"
        return [row | {"status": status, "note": self.error} for row in self.rows or [{}]]


@dataclass(frozen=True)
class Finished:
    """A cell in a batch."""

    key: str
    identity: str
    source: str
    labels: Settings
    estimate: str  # the name of its file, if it is kept
    computed: Computed


@dataclass(frozen=True)
class Store:
    """The cells of this machine, for jobs with this many threads and this time limit."""

    threads: int
    out: Path = Path()
    limit: float | None = None

    def path(self, cell: Cell) -> Path:
        return self.out / STORE / self._name(cell)

    def estimate_path(self, cell: Cell) -> Path:
        return self.path(cell).with_suffix(".npz")

    def missing(self, cells: Iterable[Cell]) -> list[Cell]:
        """Those that a run would compute."""
        names = set(_names(self.out))
        late = {name.partition("@")[0] for name in names if name.endswith(_LATE)}

        def is_settled(cell: Cell) -> bool:
            stops = (x for x in (cell, cell.tuning) if x and x.key in late)
            return self._name(cell) in names or any(map(self._timed_out, stops))

        return [cell for cell in cells if not is_settled(cell)]

    def fetch(
        self,
        cell: Cell,
        compute: Callable[[], Content],
        so_far: Callable[[], Content | None] = lambda: None,
    ) -> Computed:
        """A cell from the store, or newly computed.

        A failure is not stored. A time-out is, since it would cost the whole limit again. `so_far`
        gives what a cell that was cut short has to show, as the curve of a race. With that, a
        time-out is an ordinary end.
        """
        is_whole = not cell.keeps_estimate or zipfile.is_zipfile(self.estimate_path(cell))
        if is_whole and (stored := _read(self.path(cell))).rows:
            return stored
        if stopped := self._timed_out(cell):
            return stopped
        started, during = perf_counter(), ("tuning failed: " if cell.draw is None else "")
        try:
            rows, arrays = compute()
        except TimedOut as error:
            if not (answer := so_far()):
                stopped = Computed(timed_out_at=self.limit, error=f"{during}{error}")
                files.write_text(self.path(cell).with_suffix(_LATE), _text(stopped))
                return stopped
            rows, arrays = answer
        except Exception as error:
            if not isinstance(error, Failed):  # whose own process has written the traceback
                traceback.print_exc()
            is_worded = isinstance(error, Failed | InputError)
            cause = str(error) if is_worded else worker.described(error)
            return Computed(*(so_far() or ([], {})), error=f"{during}{cause}")
        seconds, timed_on = perf_counter() - started, machine.timed_on(self.threads)
        files.write_text(self.path(cell), text := _text(Computed(rows, arrays, seconds, timed_on)))
        return Computed(**json.loads(text))

    def _timed_out(self, cell: Cell) -> Computed | None:
        """The cell's time-out, unless today's limit is larger."""
        if self.limit is None:
            return None
        stored = _read(self.path(cell).with_suffix(_LATE))
        return stored if self.limit <= (stored.timed_out_at or 0) else None

    def _name(self, cell: Cell) -> str:
        return f"{cell.key}@{machine.tag(self.threads, cell.method.name == 'mosek')}.json"


def forget(cells: Iterable[Cell], out: Path = Path()) -> None:
    """Delete these cells, whichever machine computed them."""
    keys = {cell.key for cell in cells}
    for name in _names(out):
        if name.partition("@")[0] in keys:
            (out / STORE / name).unlink(missing_ok=True)


def write_batch(path: str, cells: list[Finished]) -> None:
    marker, text = Path(path).with_suffix(_SOUND), _text(cells)
    if any(cell.computed.error for cell in cells):
        marker.unlink(missing_ok=True)
    else:
        files.write_text(marker, str(len(text.encode())))
    files.write_text(path, text)


def read_batches(paths: Iterable[str]) -> list[Finished]:
    cells = (cell for path in paths for cell in files.read_json(path))
    return [Finished(**cell | {"computed": Computed(**cell["computed"])}) for cell in cells]


def has_failed(batch: Path) -> bool:
    """Whether this batch is there, and has a failed cell or is cut short."""
    with suppress(FileNotFoundError):
        return batch.with_suffix(_SOUND).read_text() != str(batch.stat().st_size)
    return batch.exists()


def _read(path: Path) -> Computed:
    """Empty if the file is missing or damaged."""
    with suppress(OSError, ValueError, TypeError):
        return Computed(**files.read_json(path))
    return Computed()


def _names(out: Path) -> list[str]:
    return os.listdir(out / STORE) if (out / STORE).is_dir() else []  # noqa: PTH208


def _text(content: Any) -> str:
    def plain(value: Any) -> Any:
        return vars(value) if isinstance(value, Computed | Finished) else value.tolist()

    return json.dumps(content, default=plain)
