"""The memory that a process may still take."""

import subprocess
import sys

import numpy as np
import pytest

from proxcov.numerics import memory

MIB = 2**20


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/job/step",
            {
                "job/step/memory.max": "max",
                "job/memory.max": 100 * MIB,
                "job/memory.current": 70 * MIB,
                "job/memory.stat": f"anon 1\ninactive_file {10 * MIB}",
            },
        ),
        (
            "5:cpu:/other\n4:memory:/docker/not-mounted",
            {"memory/memory.limit_in_bytes": 90 * MIB, "memory/memory.usage_in_bytes": 50 * MIB},
        ),
    ],
    ids=["version 2, on the parent", "version 1, in a container"],
)
def test_a_cgroups_limit_counts_less_what_is_in_use(tmp_path, monkeypatch, membership, files):
    for name, content in {"cgroup": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path)
    assert memory.available() == 40 * MIB


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize("limit", ["-v", "-d"])
def test_a_ulimit_counts_less_what_is_in_use(limit):
    code = "from proxcov import memory; print(memory.available())"
    script = f'ulimit {limit} {300 * 1024}; "$0" -c "{code}"'
    assert (
        200 * MIB < int(subprocess.check_output(["sh", "-c", script, sys.executable])) < 300 * MIB
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
def test_too_many_columns_for_a_ulimit_are_refused_in_words(tmp_path, rng):
    np.save(tmp_path / "wide.npy", rng.normal(size=(3, 15000)))
    script = f'ulimit -v {4 * 2**20}; "$0" -m proxcov fit wide.npy --out out'
    done = subprocess.run(
        ["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "15000 columns need about" in done.stderr
    assert "--top-variance" in done.stderr
