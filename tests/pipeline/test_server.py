"""The server that a local run's jobs are forked from."""

import os
import subprocess
import sys

import pytest

from proxcov.pipeline import process, server
from proxcov.run.settings import resolve

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux uses the server")
SETTINGS = process.environment(
    resolve({"preset": "smoke", "experiments": ["prox_tables"]}).settings
)


def job(folder, environment, *arguments):
    command = [sys.executable, "-m", "proxcov.pipeline", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("expects_jobs", [True, False])
def test_a_job_goes_to_the_server_if_there_is_one_and_else_works_itself(tmp_path, expects_jobs):
    (served := tmp_path / "server").mkdir()
    aggregate = ("aggregate", "", "--", "rows.csv", "rows.npz")
    with server.running(served, os.environ | SETTINGS, expects_jobs) as environment:
        assert job(tmp_path, environment, *aggregate).returncode == 0
        failed = job(tmp_path, environment, "aggregate", "", "absent.json", "--", "a", "b")
    assert (served / "rows.csv").exists()
    assert not (tmp_path / "rows.csv").exists()
    assert failed.returncode == 1
    assert "FileNotFoundError" in failed.stdout
    assert job(tmp_path, environment, *aggregate).returncode == 0
    assert (tmp_path / "rows.csv").exists()
