"""Inside a guard: answering its calls, and telling it when the clock of the time limit runs."""

import faulthandler
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from proxcov.compare.users import modules
from proxcov.errors import InputError
from proxcov.experiment import time_limit

Task = tuple[Callable[..., Any], float | None]  # the work, and its time limit

# The kinds of message. CLOCK comes with the seconds that the guard should wait, or None.
ANSWER, ERROR, BAD_INPUT, CLOCK, SO_FAR, LOADED = range(6)


def serve(connection: Connection, task: Task | None) -> None:
    """Answer calls until the guard leaves. A worker that is no fork is sent its task first."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # a read would otherwise wait forever
    os.set_inheritable(connection.fileno(), False)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # children would inherit "ignore"
    faulthandler.enable(2)  # a crash leaves its traceback in the log
    folder, streams = Path.cwd(), (sys.stdout, sys.stderr)
    with suppress(EOFError, ConnectionError):
        (work, limit), tell = task or connection.recv(), _Teller(connection)
        modules.start_watching()

        def watcher(used: float, is_running: bool) -> None:
            tell(CLOCK, max((limit or 0) - used, 0) if is_running else None)

        time_limit.report_to(None if limit is None else watcher, partial(tell, SO_FAR))
        while True:
            arguments = connection.recv()
            try:
                os.chdir(folder)
                message = ANSWER, work(*arguments)
            except InputError as error:
                message = BAD_INPUT, str(error)
            except BaseException as error:
                traceback.print_exc(file=streams[1])
                message = ERROR, described(error)
            for stream in streams:
                with suppress(OSError, ValueError):  # the user's code has closed it
                    stream.flush()
            tell(*message)


def described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"SystemExit: it called sys.exit({'' if error.code is None else repr(error.code)})"
    return f"{type(error).__name__}: {error}"


class _Teller:
    """Sends a message. News of the user's modules goes first, since any message may be the last."""

    def __init__(self, connection: Connection) -> None:
        self.connection, self.pid, self.modules = connection, os.getpid(), 0

    def __call__(self, kind: int, content: Any) -> None:
        if os.getpid() != self.pid:  # a fork that the user's code has made
            return
        if self.modules != (count := len(sys.modules)):
            self.modules = count
            self.connection.send((LOADED, modules.loaded()))
        self.connection.send((kind, content))
