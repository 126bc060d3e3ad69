"""One writer for each run."""

import errno
import fcntl
import os
import socket
import subprocess
import sys

import pytest
from runs import ROOT, proxcov

from proxcov import InputError
from proxcov.pipeline import locks


@pytest.fixture(autouse=True)
def no_lock_outlives_its_test(monkeypatch):
    monkeypatch.setattr(locks, "_held", {})


def test_neither_command_writes_a_run_that_is_being_written(tmp_path):
    locks.hold(tmp_path / "results/smoke")
    message = proxcov("reproduce", "prox_tables", "--preset", "smoke", cwd=tmp_path, status=2)
    assert "Another run is writing" in message
    command = [sys.executable, "-m", "snakemake", "prox_tables", "-c1", "-d", tmp_path]
    done = subprocess.run(
        [*command, "-C", "preset=smoke"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode
    assert "Another run is writing" in done.stdout + done.stderr
    assert [path.name for path in (tmp_path / "results/smoke").iterdir()] == [".lock"]


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK])
def test_a_file_system_without_flock_still_has_one_writer(tmp_path, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", refuse)
    (ended := subprocess.Popen(["true"])).wait()
    (tmp_path / ".owner").write_text(f"{socket.gethostname()} {ended.pid}")
    locks.hold(tmp_path)
    assert (tmp_path / ".owner").read_text().endswith(f" {os.getpid()}")
    locks._held.clear()
    with pytest.raises(InputError, match=r"Another run.*delete .*\.owner"):
        locks.hold(tmp_path)
