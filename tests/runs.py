"""Running the command line as a user would."""

import os
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest
from typer.testing import CliRunner

from proxcov.cli import app
from proxcov.papers.registry import experiments

ROOT = Path(__file__).parents[1]
IS_QUICK = bool(os.environ.get("QUICK"))  # as in `make check`, which starts no process
COMMAND = [sys.executable, "-m", "proxcov"]
STUDIES = {name: tuple(experiment.studies) for name, experiment in experiments().items()}
TABLES = [name for experiment in experiments().values() for name in experiment.tables]
FIGURES = [name for experiment in experiments().values() for name in experiment.figures]


def proxcov(*arguments, cwd, status=0, **environment):
    """What the command printed, once it has ended with `status`."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    assert done.returncode == status, done.stdout[-3000:]
    return done.stdout


def in_process(*arguments, cwd):
    """Like `proxcov`, without the seconds that a new process takes to load the libraries."""
    with chdir(cwd):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def snakemake(*arguments, cwd):
    """What plain Snakemake printed, for a run in `cwd`."""
    command = [sys.executable, "-m", "snakemake", *arguments, "--directory", cwd]
    done = subprocess.run(
        command, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout


def estimates(results, study):
    """A study's tidy rows, without what may differ between equal runs."""
    rows = pd.read_csv(results / "rows" / f"{study}.csv")
    return rows.drop(columns=["preset", *rows.filter(like="seconds")])


def assert_same_estimates(first, second, study):
    """To rounding: with AVX-512, OpenBLAS sums in an order that follows an array's address.

    The tolerances are a thousand times finer than the solves' own of 1e-6.
    """
    rows = (estimates(results, study) for results in (first, second))
    pd.testing.assert_frame_equal(*rows, rtol=1e-9, atol=1e-9)


def written(folder):
    """When each file below `folder` was last written."""
    return {path: path.stat().st_mtime_ns for path in folder.rglob("[!.]*") if path.is_file()}


def needs(tool, is_there):
    """Skips a test for want of a tool. With REQUIRE_TOOLS, as in CI, it runs and so fails."""
    may_skip = not (is_there or os.environ.get("REQUIRE_TOOLS"))
    return pytest.mark.skipif(may_skip or IS_QUICK, reason=f"install {tool} to run these tests")


def needs_tex_file(name):
    command = ["kpsewhich", name]
    is_there = shutil.which("pdflatex") and subprocess.run(command, capture_output=True).stdout
    return needs(f"LaTeX with {name}", is_there)


needs_latex = needs("LaTeX", shutil.which("pdflatex"))
needs_chromium = needs("Chromium", shutil.which("chromium"))


def compiled(folder, body, more="", kind=None):
    """LaTeX's log of an article of this class, or else of a text that is 6.5 inches wide."""
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\textwidth=6.5in "
    preamble = rf"\documentclass{kind}\usepackage{{booktabs}}" if kind else preamble
    (folder / "article.tex").write_text(
        rf"{preamble}{more}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article"]
    for _ in range(2):  # for references, and for the widths of long tables
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout
