"""Running code in a process of its own, so that nothing it does can harm the run.

A pool such as loky's cannot do this job. It does not stop one task, and its workers' children
outlive them. So a `Guard` starts a `warden`, which starts the `worker` and ends all that the worker
leaves behind.
"""

import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from time import monotonic, time
from typing import Any, Generic, TypeVar

from proxcov.compare.users import folders, warden, worker
from proxcov.errors import InputError

Value = TypeVar("Value")


class Failed(Exception):
    """The guarded code raised an error, or its process ended. The message names the cause."""


class TimedOut(Failed):
    """A call went past the time limit, and was stopped."""


class Guard(Generic[Value]):
    """Calls `work` in another process, which serves call after call, and is replaced if it dies.

    `limit` bounds the seconds of each `time_limit.limited()` block that `work` enters. What
    the process prints goes where our own output does, unless it `is_quiet`.
    """

    # A fork has the libraries loaded already. It is safe only in a process with no busy threads.
    may_fork = False

    def __init__(
        self, work: Callable[..., Value], limit: float | None = None, is_quiet: bool = False
    ) -> None:
        self.work, self.limit, self.is_quiet = work, limit, is_quiet
        self.so_far: Any = None  # what the latest call has left for `time_limit.if_stopped`
        self.loaded: dict[str, str] = {}  # the source files of the user's modules, by name
        self.since = time()  # none of them was read before this
        self._ends: tuple[Connection, socket.socket, Callable[[], object]] | None = None

    def __enter__(self) -> "Guard[Value]":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __call__(self, *arguments: Any) -> Value:
        self._ends = self._ends or self._start()
        connection, deadline, self.so_far = self._ends[0], None, None
        try:
            connection.send(arguments)
            while connection.poll(deadline and max(deadline - monotonic(), 0)):
                kind, content = connection.recv()
                if kind == worker.CLOCK:
                    deadline = None if content is None else monotonic() + content
                elif kind == worker.SO_FAR:
                    self.so_far = content
                elif kind == worker.LOADED:
                    self.loaded |= content
                else:
                    break
            else:
                self.stop()
                raise TimedOut(f"It was stopped at the time limit of {self.limit:g} s")
        except (EOFError, OSError):
            raise Failed(_cause(self.stop(wait=True))) from None
        if kind == worker.ANSWER:
            return content
        raise (InputError if kind == worker.BAD_INPUT else Failed)(content)

    def stop(self, wait: bool = False) -> int | None:
        """End the worker and all that it started. Returns its exit code, as `subprocess` would.

        With `wait`, a worker that is dying gets a moment to do so by itself.
        """
        if self._ends is None:
            return None
        (connection, lifeline, reap), self._ends = self._ends, None
        with connection, lifeline:
            if wait:
                lifeline.settimeout(1)
                with suppress(OSError):
                    lifeline.recv(1, socket.MSG_PEEK)
                lifeline.settimeout(None)
            with suppress(OSError):
                lifeline.shutdown(socket.SHUT_WR)
            code = lifeline.recv(16)
        reap()
        return int(code) if code else None

    def _start(self) -> tuple[Connection, socket.socket, Callable[[], object]]:
        (connection, far_connection), (lifeline, far_lifeline) = Pipe(), socket.socketpair()
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
        with far_connection, far_lifeline:
            if self.is_quiet or not self.may_fork:
                descriptors = far_connection.fileno(), far_lifeline.fileno()
                command = [sys.executable, "-P", "-m", warden.__name__, *map(str, descriptors)]
                output = subprocess.DEVNULL if self.is_quiet else None
                process = subprocess.Popen(
                    command,
                    stdout=output,
                    stderr=output,
                    pass_fds=descriptors,
                    env=os.environ | folders.environment(),
                )
                connection.send((self.work, self.limit))
                return connection, lifeline, process.wait
            if (pid := os.fork()) == 0:
                connection.close()
                lifeline.close()
                warden.watch(far_connection, far_lifeline, (self.work, self.limit))
        return connection, lifeline, lambda: os.waitpid(pid, 0)


def _cause(code: int | None) -> str:
    if code is None or code == -signal.SIGKILL:
        return "Its process was killed, perhaps for lack of memory"
    if code >= 0:
        return f"It ended its own process with the status {code}, as os._exit does"
    name = next((x.name for x in signal.Signals if x == -code), f"signal {-code}")
    return f"Its process crashed with {name} ({signal.strsignal(-code)})"
