"""A progress bar on standard error, which vanishes when the work is done."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn


class ProgressBar:
    def __init__(self, progress: Progress) -> None:
        self.progress, self.task = progress, progress.add_task("", total=None)

    def begin(self, description: str, total: int | None = None) -> None:
        self.progress.remove_task(self.task)
        self.task = self.progress.add_task(description, total=total)

    def advance(self, description: str | None = None) -> None:
        self.progress.update(self.task, description=description, advance=1)


@contextmanager
def progress_bar(is_shown: bool) -> Iterator[ProgressBar]:
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, disable=not is_shown) as progress:
        yield ProgressBar(progress)
