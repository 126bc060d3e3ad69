"""Kernels compile and run wherever the package is installed, and their cache stays sound."""

import os
import shutil
import subprocess
import sys
from itertools import product

import pytest
from runs import ROOT

MODULE = """
from proxcov.numerics.jit import kernel

@kernel
def double(x):
    return 2 * x
"""
# So long that the compiler does not inline it.
LOOPS = "\n".join(f"    for i in range(len(x) - {k}): s += x[i] * x[i + {k}]" for k in range(12))
SUMS = f"""
from proxcov.numerics.jit import loop, subloop

@subloop
def total(x, s):
{LOOPS}
    return s

@loop
def twice(x):
    return total(x, total(x, 0.0))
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


def test_a_cache_file_that_is_cut_short_is_replaced(python, tmp_path):
    python()
    for suffix, share in product(["nbi", "nbc"], [0, 0.5]):
        (path,) = tmp_path.rglob(f"*.{suffix}")
        os.truncate(path, int(share * (size := path.stat().st_size)))
        assert python() == ["42", "1"]
        assert path.stat().st_size > 0.9 * size
    assert python() == ["42", "0"]


def test_new_compile_options_renew_the_cache(python, tmp_path):
    shutil.copytree(ROOT / "src/proxcov", tmp_path / "proxcov", ignore=lambda *_: ["__pycache__"])
    python()
    jit = tmp_path / "proxcov/numerics/jit.py"
    jit.write_text(jit.read_text().replace('"reassoc", ', ""))
    assert python() == ["42", "1"]


def test_a_kernel_rounds_alike_when_just_compiled_and_when_loaded(python, tmp_path):
    (tmp_path / "sums.py").write_text(SUMS)
    code = "import sums, numpy; print(sums.twice(numpy.sin(numpy.arange(999.0))).hex())"
    assert python(code) == python(code)
