"""The cells of all runs in a results folder, and the batches of one run."""

import json
import os
import traceback
import zipfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter
from typing import Any

from proxcov import files
from proxcov.compare.users import worker
from proxcov.compare.users.guard import Failed, Guard, TimedOut
from proxcov.errors import InputError
from proxcov.experiment.cases import LATE_RUNS, Row, Settings
from proxcov.pipeline import machine
from proxcov.pipeline.fingerprint import file_digest
from proxcov.pipeline.jobs import Cell

STORE = Path("results/.cells")  # no run's name starts with a dot
_FACTS = ".facts"  # ends the name of a small file beside a batch, which saves reading that
_LATE = ".late"  # ends the name of a cell that timed out

Content = tuple[list[Row], dict[str, Any]]  # a cell's rows and arrays
Loaded = dict[str, list[str]]  # by module of the user's: its file, and the digest of what was read


@dataclass(frozen=True)
class Computed:
    """What a cell gave: rows and arrays, or else an error."""

    rows: list[Row] = field(default_factory=list)
    arrays: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    timed_on: str = ""
    timed_out_at: float | None = None  # the limit that stopped it
    error: str = ""
    limit: float | None = None  # that it ran under
    loaded: Loaded = field(default_factory=dict)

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
        """Those that a run would compute. A sitting is computed whole."""
        cells, names = list(cells), set(_names(self.out))
        late = {name.partition("@")[0] for name in names if name.endswith(_LATE)}

        def is_settled(cell: Cell) -> bool:
            if any(self._timed_out(x) for x in (cell, cell.tuning) if x and x.key in late):
                return True
            must_read = cell.runs_users_code or cell.case.limit_key
            return self._name(cell) in names and bool(not must_read or self._stored(cell))

        due = {cell for cell in cells if not is_settled(cell)}
        sittings = {cell.sitting for cell in due} - {""}
        return [cell for cell in cells if cell in due or cell.sitting in sittings]

    def start_sitting(self, cells: Sequence[Cell]) -> None:
        """Of one draw's cells, drop the timed ones, unless all of those can be reused."""
        timed = [cell for cell in cells if cell.sitting]
        if not all(self._stored(cell) or self._timed_out(cell) for cell in timed):
            for cell in timed:
                self.path(cell).unlink(missing_ok=True)

    def fetch(
        self,
        cell: Cell,
        compute: Callable[[], Content],
        so_far: Callable[[bool], Content | None] = lambda has_failed: None,
        loaded: Callable[[], Loaded] = dict,
    ) -> Computed:
        """A cell from the store, or newly computed.

        A failure is not stored. A time-out is, since it would cost the whole limit again. `so_far`
        gives what a cell that was cut short has to show, as the curve of a race. With that, a
        time-out is an ordinary end. `loaded` gives the user's files that the cell has read.
        """
        if stored := self._stored(cell) or self._timed_out(cell):
            return stored
        started, during = perf_counter(), ("tuning failed: " if cell.draw is None else "")
        try:
            rows, arrays = compute()
        except TimedOut as error:
            if not (answer := so_far(False)):
                stopped = Computed(
                    timed_out_at=self.limit, error=f"{during}{error}", loaded=loaded()
                )
                files.write_text(self.path(cell).with_suffix(_LATE), _text(stopped))
                return stopped
            rows, arrays = answer
        except Exception as error:
            if not isinstance(error, Failed):  # whose own process has written the traceback
                traceback.print_exc()
            is_worded = isinstance(error, Failed | InputError)
            cause = str(error) if is_worded else worker.described(error)
            return Computed(*(so_far(True) or ([], {})), error=f"{during}{cause}", loaded=loaded())
        seconds, timed_on = perf_counter() - started, machine.timed_on(self.threads)
        found = Computed(rows, arrays, seconds, timed_on, limit=self.limit, loaded=loaded())
        files.write_text(self.path(cell), text := _text(found))
        return Computed(**json.loads(text))

    def _stored(self, cell: Cell) -> Computed | None:
        stored = _read(self.path(cell))
        is_sound = not cell.keeps_estimate or zipfile.is_zipfile(self.estimate_path(cell))
        if (
            cell.case.limit_key
            and stored.limit != self.limit
            and cell.case.parameters[cell.case.limit_key]
        ):
            # A larger limit would change nothing, unless the cell has met its own.
            is_sound &= (stored.limit or 0) < (self.limit or 0)
            is_sound &= not any(row.get(LATE_RUNS) for row in stored.rows)
        return stored if stored.rows and is_sound and _is_current(stored.loaded) else None

    def _timed_out(self, cell: Cell) -> Computed | None:
        """The cell's time-out, unless today's limit is larger."""
        if self.limit is None:
            return None
        stored = _read(self.path(cell).with_suffix(_LATE))
        still_holds = self.limit <= (stored.timed_out_at or 0) and _is_current(stored.loaded)
        return stored if still_holds else None

    def _name(self, cell: Cell) -> str:
        return f"{cell.key}@{machine.tag(self.threads, cell.method.name == 'mosek')}.json"


def forget(cells: Iterable[Cell], out: Path = Path()) -> None:
    """Delete these cells, whichever machine computed them."""
    keys = {cell.key for cell in cells}
    for name in _names(out):
        if name.partition("@")[0] in keys:
            (out / STORE / name).unlink(missing_ok=True)


def write_batch(path: str, cells: list[Finished]) -> None:
    text, results = _text(cells), [cell.computed for cell in cells]
    loaded = [[name, *file] for x in results for name, file in x.loaded.items()]
    facts = {"size": len(text.encode()), "has_failed": any(x.error for x in results)}
    files.write_json(
        Path(path).with_suffix(_FACTS), facts | {"loaded": sorted({*map(tuple, loaded)})}
    )
    files.write_text(path, text)


def read_batches(paths: Iterable[str]) -> list[Finished]:
    cells = (cell for path in paths for cell in files.read_json(path))
    return [Finished(**cell | {"computed": Computed(**cell["computed"])}) for cell in cells]


def has_failed(batch: Path) -> bool:
    """Whether this batch is there, and has a failed cell or is cut short."""
    facts = _facts(batch)
    return batch.exists() and (facts["has_failed"] or facts["size"] != batch.stat().st_size)


def is_due(batch: Path) -> bool:
    """Whether this batch is there, but must be made again."""
    return has_failed(batch) or (batch.exists() and is_stale(batch))


def is_stale(batch: Path) -> bool:
    """Whether a file of the user's has changed since its cells read it."""
    return any(file_digest(path) != digest for _, path, digest in _facts(batch)["loaded"])


def loaded_by(batches: Iterable[Path]) -> dict[str, str]:
    """The files of the user's modules that their cells have read, by name."""
    return {name: path for batch in batches for name, path, _ in _facts(batch)["loaded"]}


def record_of(guard: Guard[Any]) -> Loaded:
    """A file that has changed since the guard started may not be what it read."""

    def digest(path: str) -> str:
        is_as_read = Path(path).exists() and Path(path).stat().st_ctime <= guard.since
        return file_digest(path) if is_as_read else "unknown"

    return {name: [path, digest(path)] for name, path in guard.loaded.items()}


def _is_current(loaded: Loaded) -> bool:
    return all(file_digest(path) == digest for path, digest in loaded.values())


def _facts(batch: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        return files.read_json(batch.with_suffix(_FACTS))
    return {"size": 0, "has_failed": True, "loaded": []}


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
