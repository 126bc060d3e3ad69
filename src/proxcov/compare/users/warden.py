"""The process between a guard and its worker.

It runs no user's code, so it can always act. When the worker ends, or the guard's process does, it
kills everything below itself. It has a session of its own, so a signal that ends the run's other
processes leaves it to do that.
"""

import ctypes
import os
import signal
import socket
import sys
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from threading import Thread
from time import monotonic, sleep
from typing import NoReturn

from proxcov.compare.users import worker

_PR_SET_CHILD_SUBREAPER = 36  # Linux: a descendant whose parent dies becomes our child
_TRACKER_SECONDS = 5  # it may still be importing joblib


def watch(connection: Connection, lifeline: socket.socket, task: worker.Task | None) -> NoReturn:
    """Start the worker, and send its exit code down the `lifeline`, which the guard holds open."""
    try:
        os.setsid()
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
        if (pid := os.fork()) == 0:
            lifeline.close()
            os.setpgid(0, 0)
            worker.serve(connection, task)
            os._exit(0)
        connection.close()
        Thread(target=_kill_when_cut, args=[lifeline, pid], daemon=True).start()
        while (ended := os.wait())[0] != pid:
            pass
        _kill_all_but_trackers()
        _kill_descendants(pid)
        with suppress(OSError):
            lifeline.send(str(os.waitstatus_to_exitcode(ended[1])).encode())
    except BaseException:
        traceback.print_exc()
    os._exit(0)


def _kill_when_cut(lifeline: socket.socket, pid: int) -> None:
    with suppress(OSError):
        lifeline.recv(1)
    with suppress(OSError):
        os.kill(pid, signal.SIGKILL)


def _kill_all_but_trackers() -> None:
    """Let the resource trackers of joblib and multiprocessing clean up /dev/shm.

    A tracker does that and ends by itself, once all the processes that use it are gone.
    """
    deadline = monotonic() + _TRACKER_SECONDS
    with suppress(ChildProcessError):  # none is left
        while monotonic() < deadline:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                import psutil

                for child in psutil.Process().children(recursive=True):
                    with suppress(psutil.Error):
                        if ".resource_tracker import main" not in " ".join(child.cmdline()):
                            child.kill()
                sleep(0.01)


def _kill_descendants(group: int) -> None:
    """The worker's process group, and then, on Linux, any process that has left that group."""
    with suppress(OSError):
        os.killpg(group, signal.SIGKILL)
    with suppress(ChildProcessError):  # none is left
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                import psutil

                for child in psutil.Process().children(recursive=True):
                    with suppress(psutil.Error):
                        child.kill()
                os.wait()


if __name__ == "__main__":
    watch(Connection(int(sys.argv[1])), socket.socket(fileno=int(sys.argv[2])), None)
