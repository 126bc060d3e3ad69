"""Kernels compile and run wherever the package is installed, and their cache stays sound."""

import os
import subprocess
import sys

import pytest

MODULE = """
from proxcov.numerics.jit import kernel

@kernel
def double(x):
    return 2 * x
"""
CALL = "import tiny; print(tiny.double(21), len(tiny.double.stats.cache_misses))"


@pytest.fixture
def python(tmp_path):
    """Runs code beside a module with one kernel, with no cache folder chosen."""
    (tmp_path / "tiny.py").write_text(MODULE)
    inherited = {name: x for name, x in os.environ.items() if not name.startswith("NUMBA_")}

    def run(code=CALL, **variables):
        command, environment = [sys.executable, "-c", code], inherited | variables
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    return run


def test_a_kernel_runs_where_no_cache_folder_can_be_made(python, tmp_path):
    # Permissions would not stop root. A file in the folder's place stops everybody.
    (blocked := tmp_path / "__pycache__").touch()
    assert python(HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == ["42", "1"]


def test_a_kernel_runs_when_its_cache_can_be_neither_read_nor_written(python, tmp_path):
    python()
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert python() == ["42", "1"]


def test_two_types_of_cpu_share_no_cache_file(python, tmp_path):
    def cache():
        return {path: path.read_bytes() for path in tmp_path.rglob("*.nb[ic]")}

    python()
    native = cache()
    assert python(NUMBA_CPU_NAME="generic") == ["42", "1"]
    assert native.items() < cache().items()
    assert python() == ["42", "0"]


def test_compiling_is_announced_once_and_loading_is_not(python):
    code = (
        "import tiny; from proxcov.numerics.jit import on_compile\n"
        "with on_compile(lambda: print('compiling')): print(tiny.double(21), tiny.double(0.5))"
    )
    assert python(code) == ["compiling", "42", "1.0"]
    assert python(code) == ["42", "1.0"]
