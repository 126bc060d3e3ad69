"""One writer for each run, whether it is `proxcov` or plain `snakemake`."""

import atexit
import errno
import os
import socket
from pathlib import Path
from typing import IO

from proxcov.errors import InputError

HELD = "PROXCOV_LOCKED"  # tells the Snakemake that we start which folder we hold for it
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
_held: dict[Path, IO[str]] = {}


def hold(folder: Path) -> list[int]:
    """Lock a run's folder until this process ends.

    Returns the lock's file descriptors. A child that inherits them holds the lock too.
    """
    import fcntl

    folder = folder.resolve()
    if os.environ.get(HELD) == str(folder):
        return []
    if folder not in _held:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / ".lock").open("w")
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise _taken(folder) from None
        except OSError as error:
            if error.errno not in _NO_FLOCK:
                raise
            _claim(folder / ".owner")
        _held[folder] = lock
    return [_held[folder].fileno()]


def _claim(path: Path) -> None:
    """Lock by a file, where the file system has no flock.

    The file names its host and process, so that a later run can tell when the owner has died.
    """
    import psutil

    if path.exists():
        host, _, process = path.read_text().rpartition(" ")
        if host == socket.gethostname() and not psutil.pid_exists(int(process)):
            path.unlink(missing_ok=True)
    try:
        with path.open("x") as owner:
            owner.write(f"{socket.gethostname()} {os.getpid()}")
    except FileExistsError:
        raise _taken(path.parent, f" If it has died, delete {path}.") from None
    atexit.register(path.unlink, missing_ok=True)


def _taken(folder: Path, more: str = "") -> InputError:
    return InputError(
        f"Another run is writing {folder}. Wait for it, or choose another name.{more}"
    )
