"""The store is a cache: it can be forced or damaged, and never changes an answer."""

import json
import os

import pandas as pd
import pytest
from runs import proxcov, snakemake, written

from proxcov.pipeline import process, provenance, store
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import resolve

PLUGIN = """
from pathlib import Path
import numpy as np
def scaled(S, sigma, penalty):
    return float(Path("factor.txt").read_text()) * np.eye(len(S))
"""
SWEEP = (
    "sweep dtrace --over p=4 --set penalty=0.2 --draws 2 --methods glasso --plugin own=own:scaled"
)


def test_forced_damaged_and_failed_cells_are_computed_again_and_no_others(tmp_path):
    def errors():
        rows = pd.read_csv(tmp_path / "results/sweep/sweep.csv")
        return rows.groupby("method")["operator"].mean().to_dict()

    def sweep(*more):
        return proxcov(*SWEEP.split(), *more, cwd=tmp_path)

    (tmp_path / "own.py").write_text(PLUGIN)
    factor, cells = tmp_path / "factor.txt", tmp_path / "results/.cells"
    assert "own failed in 2 of 2 draws" in sweep()
    first, before = errors(), written(tmp_path / "results")

    assert "1 solve" in sweep("--dry-run", "--recompute", "glasso")
    assert written(tmp_path / "results") == before

    factor.write_text("1")
    os.truncate(min(cells.iterdir()), 9)
    sweep()
    second, before = errors(), written(cells)
    assert second["glasso"] == pytest.approx(first["glasso"])
    assert len([json.loads(path.read_text()) for path in before]) == 4

    factor.write_text("5")
    assert "2 of 4 cells to compute" in sweep("--recompute", "own")
    assert errors()["own"] > second["own"] + 3
    assert len(before.items() & written(cells).items()) == 2

    factor.write_text("1")
    config = tmp_path / "results/sweep/config.yaml"
    forced = "results/sweep/sweep.csv", "--forcerun", "solve"
    snakemake(*forced, "--cores", "2", "--configfile", config, cwd=tmp_path)
    assert errors() == pytest.approx(second)
    assert not before.items() & written(cells).items()


@pytest.mark.parametrize("content", ["", '{"rows": [{"a', "{}", "[]", "\0\0"])
def test_a_damaged_cell_counts_as_missing(tmp_path, content):
    cell = Plan(resolve({"preset": "smoke"})).study("dtrace").jobs[0].cells[0]
    cells = store.Store(2, tmp_path)
    cells.path(cell).parent.mkdir(parents=True)
    cells.path(cell).write_text(content)
    assert cells.fetch(cell, lambda: ([{"x": 1}], {})).rows == [{"x": 1}]
    assert cells.fetch(cell, None).timed_on.endswith(", 2 threads")


def test_a_batch_that_is_cut_short_is_made_again(tmp_path):
    batch = tmp_path / "batch.json"
    store.write_batch(batch, [store.Finished("", "", "", {}, "", store.Computed([{"x": 1}]))])
    assert not store.has_failed(batch)
    os.truncate(batch, batch.stat().st_size - 3)
    assert store.has_failed(batch)


def test_apples_blas_is_limited_and_named_without_threadpoolctl(monkeypatch):
    monkeypatch.setattr("threadpoolctl.threadpool_info", list)
    assert process.thread_limits(3)["VECLIB_MAXIMUM_THREADS"] == "3"
    (name,) = provenance.machine()["blas"]
    assert name
