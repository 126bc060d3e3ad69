"""One process loads the libraries, and forks a copy of itself for each job of a local run.

Importing Numba, pandas and Matplotlib takes longer than most jobs of a short run. Snakemake still
schedules each job and runs its command, but that command hands the work over to this server. Where
there is no server, as on a cluster, the command does the same work itself.
"""

import json
import logging
import os
import signal
import socket
import subprocess
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from select import select
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

from proxcov.pipeline import process

_ADDRESS = "PROXCOV_SERVER"  # the environment variable with the path of its socket
_STARTED, _SUCCEEDED, _FAILED = b"s", b"0", b"1"
_IDLE = "--idle"
_PRELOADED = ("pipeline.stages", "pipeline.aggregate", "report.grid_page", "report.figures")


@contextmanager
def running(
    folder: Path, environment: dict[str, str], expects_jobs: bool = True
) -> Iterator[dict[str, str]]:
    """Start a server for jobs that run in `folder`. Yields `environment` with its address.

    Unless it `expects_jobs`, it loads nothing until the first one comes.
    """
    with TemporaryDirectory() as private, socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address := f"{private}/jobs")
        except OSError:  # the path is too long for a socket
            yield environment
            return
        listener.listen(socket.SOMAXCONN)
        command = [sys.executable, "-m", "proxcov.pipeline", "serve", str(listener.fileno())]
        command += [] if expects_jobs else [_IDLE]
        options: dict[str, Any] = {"stdin": subprocess.PIPE, "pass_fds": [listener.fileno()]}
        with subprocess.Popen(command, cwd=folder, env=environment, **options) as server:
            listener.close()
            try:
                yield environment | {_ADDRESS: address}
            finally:
                server.kill()


def hand_over(arguments: list[str]) -> bool:
    """Have the server run a job, with our output as its own. False if there is no server."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[_ADDRESS])
            socket.send_fds(connection, [_STARTED], [sys.stdout.fileno()])
            connection.sendall(json.dumps(arguments).encode() + b"\n")
            if not connection.recv(1):
                return False
        except (KeyError, OSError):
            return False
        if (outcome := connection.recv(1)) != _SUCCEEDED:
            sys.exit(1 if outcome else "Its process was killed, perhaps for lack of memory.")
    return True


def serve(descriptor: str, *flags: str) -> None:
    """Serve on this socket until standard input closes, as it does when our parent dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends Snakemake's jobs, and so ours
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the forks
    listener = socket.socket(fileno=int(descriptor))
    if _IDLE in flags and sys.stdin in select([sys.stdin, listener], [], [])[0]:
        return
    _preload()
    while sys.stdin not in select([sys.stdin, listener], [], [])[0]:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                listener.close()
                _work(connection)


def _preload() -> None:
    """Users' code is left to each guard, since their libraries may not survive a fork."""
    from proxcov.compare.users.guard import Guard
    from proxcov.numerics import jit
    from proxcov.pipeline.fingerprint import modules_of
    from proxcov.run.settings import parsed

    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # on building its cache
    experiments = parsed(process.inherited_settings()).experiments
    solving = (x for e in experiments for name in e.studies for x in modules_of(e.module_of(name)))
    for module in (*solving, *(f"proxcov.{name}" for name in _PRELOADED)):
        import_module(module)
    import_module("matplotlib.backends.backend_pdf")
    jit.load_compiler()
    Guard.may_fork = True


def _work(connection: socket.socket) -> None:
    """In the fork: run one job, and end at once if the command that asked for it ends."""
    from proxcov.pipeline import stages

    outcome = _FAILED
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        (output,) = socket.recv_fds(connection, 1, 1)[1]
        arguments = json.loads(connection.makefile().readline())
        for stream in (sys.stdout, sys.stderr):
            os.dup2(output, stream.fileno())
        connection.send(_STARTED)
        Thread(target=_end_with, args=[connection], daemon=True).start()
        stages.run(arguments)
        outcome = _SUCCEEDED
    except BaseException:
        traceback.print_exc()
    with suppress(OSError):
        sys.stdout.flush()
        connection.send(outcome)
    os._exit(0)


def _end_with(connection: socket.socket) -> None:
    """Wait until the other end closes, and end this process."""
    with suppress(OSError):
        connection.recv(1)
    os._exit(0)
