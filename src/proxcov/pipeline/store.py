"""The cells of all runs in a results folder, and the batches of one run."""

import json
import os
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter
from typing import Any

from proxcov import files
from proxcov.experiment.cases import Row, Settings
from proxcov.pipeline.jobs import Cell

STORE = Path("results/.cells")  # no run's name starts with a dot
_FAILED = ".failed"


@dataclass(frozen=True)
class Computed:
    """What a cell gave: rows and arrays, or else an error."""

    rows: list[Row] = field(default_factory=list)
    arrays: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    error: str = ""


@dataclass(frozen=True)
class Finished:
    """A cell in a batch."""

    key: str
    identity: str
    source: str
    labels: Settings
    computed: Computed


def stored_keys(out: Path = Path()) -> set[str]:
    folder = out / STORE
    names = os.listdir(folder) if folder.is_dir() else []  # noqa: PTH208
    return {name.removesuffix(".json") for name in names}


def fetch(cell: Cell, compute: Callable[[], tuple[list[Row], dict[str, Any]]]) -> Computed:
    """A cell from the store, or newly computed. A failure is reported, and not stored."""
    path = STORE / f"{cell.key}.json"
    if not path.exists():
        started = perf_counter()
        try:
            rows, arrays = compute()
        except Exception as error:
            traceback.print_exc()
            return Computed(error=f"{type(error).__name__}: {error}")
        _write(path, Computed(rows, arrays, perf_counter() - started))
    return Computed(**files.read_json(path))


def write_batch(path: str, cells: list[Finished]) -> None:
    marker = Path(path).with_suffix(_FAILED)
    if any(cell.computed.error for cell in cells):
        files.write_text(marker, "")
    else:
        marker.unlink(missing_ok=True)
    _write(Path(path), cells)


def read_batches(paths: Iterable[str]) -> list[Finished]:
    cells = (cell for path in paths for cell in files.read_json(path))
    return [Finished(**cell | {"computed": Computed(**cell["computed"])}) for cell in cells]


def failed_batches(results: Path) -> list[Path]:
    batches = (marker.with_suffix(".json") for marker in results.glob(f"*/*{_FAILED}"))
    return [batch for batch in batches if batch.exists()]


def _write(path: Path, content: Any) -> None:
    def plain(value: Any) -> Any:
        return vars(value) if isinstance(value, Computed | Finished) else value.tolist()

    files.write_text(path, json.dumps(content, default=plain))
