"""What a user's code leaves behind when its guard stops."""

import os
import sys
from pathlib import Path

import psutil
import pytest

from proxcov.compare.users.guard import Guard

PARALLEL = """
import os, subprocess, joblib, multiprocessing, psutil

def work():
    global lock
    lock = multiprocessing.get_context("spawn").Lock()
    joblib.Parallel(2)(joblib.delayed(abs)(k) for k in range(2))
    subprocess.Popen(["sleep", "600"], start_new_session=True)
    names = [f"sem.{lock._semlock.name[1:]}"]
    names += [x for x in os.listdir("/dev/shm") if f"loky-{os.getpid()}-" in x]
    return names, [child.pid for child in psutil.Process().children()]
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only there can the warden wait for orphans")
def test_no_semaphore_and_no_process_outlives_the_guard(tmp_path, monkeypatch):
    (tmp_path / "in_parallel.py").write_text(PARALLEL)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with Guard(eval, is_quiet=True) as guarded:
        names, children = guarded("__import__('in_parallel').work()")
        semaphores = [Path("/dev/shm", name) for name in names]
        assert len(semaphores) > 1 and all(x.exists() for x in semaphores)
    assert not any(x.exists() for x in semaphores)
    assert not any(map(psutil.pid_exists, children))
