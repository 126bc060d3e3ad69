"""The cells of all runs in a results folder, and the batches of one run."""

import json
import os
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter
from typing import Any

from proxcov import files
from proxcov.experiment.cases import Row, Settings
from proxcov.pipeline import machine
from proxcov.pipeline.jobs import Cell

STORE = Path("results/.cells")  # no run's name starts with a dot
_FAILED = ".failed"
_BATCH_END = b'"}}]'


@dataclass(frozen=True)
class Computed:
    """What a cell gave: rows and arrays, or else an error."""

    rows: list[Row] = field(default_factory=list)
    arrays: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    timed_on: str = ""
    error: str = ""


@dataclass(frozen=True)
class Finished:
    """A cell in a batch."""

    key: str
    identity: str
    source: str
    labels: Settings
    computed: Computed


@dataclass(frozen=True)
class Store:
    """The cells of this machine, for jobs with this many threads."""

    threads: int
    out: Path = Path()

    def path(self, cell: Cell) -> Path:
        return self.out / STORE / self._name(cell)

    def missing(self, cells: Iterable[Cell]) -> list[Cell]:
        names = set(_names(self.out))
        return [cell for cell in cells if self._name(cell) not in names]

    def fetch(
        self, cell: Cell, compute: Callable[[], tuple[list[Row], dict[str, Any]]]
    ) -> Computed:
        """A cell from the store, or newly computed. A failure is reported, and not stored."""
        with suppress(OSError, ValueError, TypeError):  # it is missing or damaged
            if (stored := Computed(**files.read_json(self.path(cell)))).rows:
                return stored
        started = perf_counter()
        try:
            rows, arrays = compute()
        except Exception as error:
            traceback.print_exc()
            return Computed(error=f"{type(error).__name__}: {error}")
        seconds, timed_on = perf_counter() - started, machine.timed_on(self.threads)
        files.write_text(self.path(cell), text := _text(Computed(rows, arrays, seconds, timed_on)))
        return Computed(**json.loads(text))

    def _name(self, cell: Cell) -> str:
        return f"{cell.key}@{machine.tag(self.threads, cell.method.name == 'mosek')}.json"


def forget(cells: Iterable[Cell], out: Path = Path()) -> None:
    """Delete these cells, whichever machine computed them."""
    keys = {cell.key for cell in cells}
    for name in (name for name in _names(out) if name.partition("@")[0] in keys):
        (out / STORE / name).unlink(missing_ok=True)


def write_batch(path: str, cells: list[Finished]) -> None:
    marker = Path(path).with_suffix(_FAILED)
    if any(cell.computed.error for cell in cells):
        files.write_text(marker, "")
    else:
        marker.unlink(missing_ok=True)
    files.write_text(path, _text(cells))


def read_batches(paths: Iterable[str]) -> list[Finished]:
    cells = (cell for path in paths for cell in files.read_json(path))
    return [Finished(**cell | {"computed": Computed(**cell["computed"])}) for cell in cells]


def has_failed(batch: Path) -> bool:
    """Whether this batch is there, and has a failed cell or is cut short."""
    try:
        with batch.open("rb") as content:
            content.seek(max(batch.stat().st_size - len(_BATCH_END), 0))
            return content.read() != _BATCH_END or batch.with_suffix(_FAILED).exists()
    except FileNotFoundError:
        return False


def _names(out: Path) -> list[str]:
    return os.listdir(out / STORE) if (out / STORE).is_dir() else []  # noqa: PTH208


def _text(content: Any) -> str:
    def plain(value: Any) -> Any:
        return vars(value) if isinstance(value, Computed | Finished) else value.tolist()

    return json.dumps(content, default=plain)
