"""How far a run is, from the cells that it has stored."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from heapq import nlargest
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from proxcov.phrases import duration
from proxcov.pipeline.jobs import Cell
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.store import Store, is_stale

_JOB_SECONDS = 1.5  # to start Python and load the kernels
_REPORT_SECONDS = 3.0  # for one experiment's tables and figures
_TRUST_SECONDS = 45.0  # after this long, the pace so far counts as much as our guess
_LINE_EVERY = 30.0


class Tally(NamedTuple):
    """How many of one experiment's cells are stored. The seconds are guesses, for one core."""

    name: str
    cells: int
    seconds_left: float
    seconds: float
    cells_left: list[float]  # the seconds of each

    @property
    def done(self) -> int:
        return self.cells - len(self.cells_left)


def tallies(plan: Plan, store: Store, again: Collection[Cell] = ()) -> list[Tally]:
    """The cells in `again` count as not stored."""
    found = []
    for experiment in plan.experiments:
        jobs = plan.jobs(experiment)
        due = {job for job in jobs if _is_open(store.out / plan.output_of(job))}
        waiting = [job for job in jobs if job in due or any(x in again for x in job.cells)]
        cells = {cell.key: cell.seconds for job in jobs for cell in job.cells}
        missing = store.missing(cell for job in due for cell in job.cells)
        missing += [cell for job in waiting for cell in job.cells if cell in again]
        left = {cell.key: cell.seconds for cell in missing}
        seconds_left = sum(left.values()) + _JOB_SECONDS * len(waiting)
        seconds = sum(cells.values()) + _JOB_SECONDS * len(jobs)
        name = plan.spec.name_of(experiment)
        found.append(Tally(name, len(cells), seconds_left, seconds, list(left.values())))
    return found


def _is_open(batch: Path) -> bool:
    return not batch.exists() or is_stale(batch)


def _under_way(found: list[Tally], cores: int, elapsed: float) -> list[tuple[float, float]]:
    """The seconds of the long cell that each core starts with, and how many of them are done.

    Such a cell is stored only at its end, but its work so far counts.
    """
    longest = nlargest(cores, (seconds for x in found for seconds in x.cells_left))
    return [(seconds, min(elapsed, 0.95 * seconds)) for seconds in longest]


def expected_seconds(found: list[Tally], cores: int, elapsed: float = 0.0) -> float:
    """The work left is shared by the cores, but they do not shorten the longest cell."""
    running = _under_way(found, cores, elapsed)
    work = sum(x.seconds_left + _REPORT_SECONDS for x in found if x.seconds_left)
    shared = (work - sum(done for _, done in running)) / cores
    return max([shared, *(seconds - done for seconds, done in running)])


def outlook(first: list[Tally], now: list[Tally], elapsed: float, cores: int) -> str:
    """The share that is done and the time left, `elapsed` seconds after the `first` tallies."""
    if not any(x.seconds_left for x in now):
        return "Making the tables, the figures and the report"
    under_way = sum(done for _, done in _under_way(now, cores, elapsed))
    left = expected_seconds(now, cores, elapsed)
    slowness = (elapsed + _TRUST_SECONDS) / (expected_seconds(first, cores) - left + _TRUST_SECONDS)
    share = 1 - (sum(x.seconds_left for x in now) - under_way) / sum(x.seconds for x in now)
    return f"{100 * share:.0f} % done, about {duration(slowness * left)} left"


@dataclass
class Progress:
    plan: Plan
    store: Store
    cores: int

    def follow(self, has_ended: Callable[[float], bool]) -> None:
        """Show progress until `has_ended`, which waits for at most the seconds it is given."""
        console, started = Console(highlight=False), monotonic()
        first = tallies(self.plan, self.store)
        if console.is_terminal and not console.is_dumb_terminal:
            with Live(self._bars(first, first, 0), console=console, auto_refresh=False) as live:
                while not has_ended(1.0):
                    now = tallies(self.plan, self.store)
                    live.update(self._bars(first, now, monotonic() - started), refresh=True)
                live.update(self._bars(first, tallies(self.plan, self.store), None))
            return
        while not has_ended(_LINE_EVERY):
            now = tallies(self.plan, self.store)
            counts = ", ".join(f"{x.name} {x.done}/{x.cells}" for x in now)
            summary = outlook(first, now, monotonic() - started, self.cores)
            print(f"{summary}. Cells: {counts}", flush=True)

    def _bars(self, first: list[Tally], now: list[Tally], elapsed: float | None) -> Table:
        caption = None if elapsed is None else outlook(first, now, elapsed, self.cores)
        table = Table(box=None, show_header=False, caption=caption, caption_justify="left")
        for x in now:
            bar = ProgressBar(x.seconds or 1, (x.seconds or 1) - x.seconds_left, width=30)
            table.add_row(x.name, bar, f"{x.done}/{x.cells} cells")
        return table
