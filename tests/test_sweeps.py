"""A user's own sweep: new cells only, plug-in methods, failures and bad settings."""

import shutil
import subprocess
import sys

import pandas as pd
import pytest
from runs import ROOT, estimates, proxcov, written

from proxcov import InputError
from proxcov.pipeline import fingerprint
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.settings import load_settings

SWEEP = """
preset: smoke
name: mine
experiments: [noise_sweep]
style: {formats: [svg]}
noise_sweep:
  sigmas: [0.2]
  methods: [mm, glasso]
  icassp: {samples: []}
  plugins:
    ridge: proxcov.examples:ridge_precision
    "=a_b% $x$ <b>": mine:scaled
    broken: mine:broken
"""
PLUGINS = """
import numpy as np
def scaled(S, sigma, penalty):
    return FACTOR * np.linalg.inv(S)
def broken(S, sigma, penalty):
    raise RuntimeError("no luck")
FACTOR = 1
"""


def test_a_sweep_with_plugins_computes_only_what_is_new_or_changed(tmp_path):
    (tmp_path / "sweep.yaml").write_text(SWEEP)
    (tmp_path / "mine.py").write_text(PLUGINS)
    command, results = ("reproduce", "--config", "sweep.yaml"), tmp_path / "results/mine"
    assert "2 rows of noise_sweep failed" in proxcov(*command, cwd=tmp_path)
    first, cells = estimates(results, "noise_sweep"), written(results / "cells")
    assert [path.name for path in results.parent.iterdir()] == ["mine"]

    table = pd.read_csv(results / "tables/noise_sweep.csv").set_index("method")
    assert table.loc["broken", "draws"] == "2 failed"
    assert table.loc["ridge", "rmse"] < table.loc["'=a_b% $x$ <b>", "rmse"]
    assert r"=a\_b\% \$x\$ \textless{}b" in (results / "tables/noise_sweep.tex").read_text()
    assert "=a_b% $x$ &lt;b&gt;" in (results / "report.html").read_text()
    assert "=a_b% $x$ <b>" in (tmp_path / "figures/mine/benfenati_fig2.svg").read_text().replace(
        "\\", ""
    ).replace("&lt;", "<").replace("&gt;", ">")

    (tmp_path / "mine.py").write_text(PLUGINS.replace("FACTOR = 1", "FACTOR = 2.5"))
    more = ("--set", "noise_sweep.sigmas=[0.2,0.9]", "--set", "noise_sweep.draws=3")
    proxcov(*command, *more, cwd=tmp_path)
    now = written(results / "cells")
    assert cells.items() <= now.items()
    new_level, new_draw, edited = 4 * (3 + 1), 3, 3 + 1  # a tuning is a cell too
    assert len(now) - len(cells) == new_level + new_draw + edited
    second = estimates(results, "noise_sweep").query("sigma == 0.2 and draw < 2")
    changed = second["rmse"].fillna(0).to_numpy() != first["rmse"].fillna(0).to_numpy()
    assert set(first["solver"][changed]) == {"mine:scaled"}


def job_names(**overrides):
    return set(Plan(load_settings({"preset": "smoke"} | overrides)).jobs)


def studies(names):
    return {name.split("-")[0] for name in names}


def test_a_setting_renews_just_the_jobs_that_depend_on_it():
    assert studies(job_names(dtrace={"folds": 3}) - job_names()) == {"dtrace"}
    assert job_names(style={"width": 3}) == job_names()
    assert not job_names(seed=1) & job_names()


def test_a_solvers_source_renews_just_the_jobs_that_depend_on_it(tmp_path, monkeypatch):
    def names_after(edit):
        root = tmp_path / str(len(list(tmp_path.iterdir())))
        shutil.copytree(ROOT / "src", root, ignore=shutil.ignore_patterns("__pycache__"))
        with (root / "proxcov/problems/dtrace/kernels.py").open("a") as source:
            source.write(edit)
        monkeypatch.setattr(fingerprint, "LIBRARY_ROOT", root)
        return job_names()

    before = job_names()
    assert names_after("# a comment\n") == before
    assert studies(names_after("STEP = 2\n") - before) == {"dtrace"}


def test_the_paper_graph_has_hundreds_of_jobs():
    plan = Plan(load_settings({"preset": "paper"}))
    assert 100 < 2 * len(plan.jobs) + len(plan.tunings) < 900


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"noise_sweep": {"sigmaz": [1]}}, "noise_sweep.sigmaz is unknown. Did you mean sigmas"),
        ({"noise_sweep": {"sigmas": [0.1, -1]}}, "noise_sweep.sigmas.1"),
        ({"noise_sweep": {"sigmas": [float("nan")]}}, "noise_sweep.sigmas.0"),
        ({"dtrace": {"models": [{"model": 3, "p": 500}]}}, "dtrace.models.0.p.*484"),
        ({"dtrace": {"plugins": {"x": "no_such_module:f"}}}, "dtrace.plugins.x"),
        ({"dtrace": {"plugins": {"apg": "math:sin"}}}, "dtrace.plugins.apg"),
        ({"name": "reference"}, "name"),
        ({"name": "../x"}, "name"),
        ({"preset": "fast"}, "preset"),
    ],
)
def test_a_bad_setting_is_named(overrides, message):
    with pytest.raises(InputError, match=message):
        job_names(**overrides)


def test_a_bad_setting_stops_before_any_job(tmp_path):
    assert "sead" in proxcov("reproduce", "--set", "sead=1", cwd=tmp_path, status=2)
    command = [sys.executable, "-m", "snakemake", "-c1", "-d", tmp_path, "--config", "sead=1"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode
    assert "sead is unknown" in done.stdout + done.stderr
    assert not (tmp_path / "results").exists()
