"""A group's measurements, as cells of the pipeline's store. So a run can be resumed."""

from collections.abc import Callable
from pathlib import Path

from proxcov.experiment.cases import Case, Method
from proxcov.pipeline import store
from proxcov.pipeline.fingerprint import digest
from proxcov.pipeline.jobs import Cell
from proxcov.pipeline.store import Computed, Content, Store

Task = tuple[str, Callable[[], Content]]  # a case's name, and how to get its lines and its curves


def clear(groups: list[str], folder: Path) -> None:
    """At the start, so that a resumed run never mixes in an earlier run's times."""
    for group in groups:
        for path in (folder / store.STORE).glob(f"{group}-*"):
            path.unlink()


def measured(
    group: str, task: Task, folder: Path, is_due: bool, may_reuse: bool
) -> Computed | None:
    """A case that `is_due` is measured, unless we `may_reuse` it. Others are taken if stored."""
    key, cells = f"{group}-{digest(task[0])}", Store(1, folder)
    cell = Cell(Case({}, {}, [], 1, 0, 0), Method(task[0], {}), 0, key, key, "")
    if is_due and not may_reuse:
        store.forget([cell], folder)
    if not is_due and cells.missing([cell]):
        return None
    if (found := cells.fetch(cell, task[1])).error:
        raise SystemExit(f"{group}: {task[0]} failed with {found.error}")
    return found
