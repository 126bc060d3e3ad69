"""What a cell tells whoever guards its process, so that a method can be stopped in time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_watcher: Callable[[float, bool], object] | None = None
_keeper: Callable[[Any], object] | None = None


def report_to(
    watcher: Callable[[float, bool], object] | None, keeper: Callable[[Any], object]
) -> None:
    """Name the receivers of `tell` and of `if_stopped`."""
    global _watcher, _keeper
    _watcher, _keeper = watcher, keeper


def tell(seconds: float, is_running: bool) -> None:
    """The clock of a call starts or stops, with this many seconds used."""
    if _watcher:
        _watcher(seconds, is_running)


def if_stopped(outcome: Any) -> None:
    """What the cell gives if it ends now, by the time limit, an error or a crash."""
    if _keeper:
        _keeper(outcome)


@contextmanager
def limited() -> Iterator[None]:
    """One call. Imports and compiling do not count, or on a new machine all would be stopped."""
    if _watcher is None:
        yield
        return
    from proxcov.numerics.stopwatch import Stopwatch

    with Stopwatch(_watcher):
        yield
