"""`proxcov race`, from the command to its files."""

import re

import numpy as np
import pandas as pd
import pytest
from runs import ROOT, compiled, in_process, needs_latex, proxcov
from scipy import stats
from typer.testing import CliRunner

from proxcov import InputError, load_run
from proxcov.cli import app

OTHERS = """
import ctypes

def wrong(S):
    yield S

def spoilt(S, mu0, mu1, sigma):
    for k, Y in enumerate(iterates(S, mu0, mu1, sigma, 0.01)):
        yield Y if k < 5 else np.nan * Y

def crashing(S):
    yield S
    ctypes.string_at(0)

def hanging(S):
    yield S
    ctypes.PyDLL(None).sleep(600)

def confused(S, alpha):
    yield S
"""
RACE = "race low_rank --set p=10 --methods dr,auto --plugin ours=algo:iterates --draws 2"
pytestmark = pytest.mark.xdist_group("races")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("races")
    documented = re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs/races.md").read_text())[1]
    (folder / "algo.py").write_text(documented + OTHERS)
    return folder


@pytest.fixture(scope="module")
def swept(folder):
    more = "--over dr.gamma=0.3,1 --plugin wrong=algo:wrong --name swept --strict"
    printed = proxcov(*RACE.split(), *more.split(), cwd=folder)
    return load_run(folder / "results/swept"), " ".join(printed.split())


def test_a_race_writes_rows_curves_and_a_figure(swept):
    run = swept[0]
    rows, curves = (pd.read_csv(run.folder / f"{x}.csv") for x in ("race", "curves"))
    assert list(rows.columns[:8]) == [
        "dr.gamma",
        "draw",
        "method",
        "solver",
        "status",
        "seconds",
        "iterations",
        "error",
    ]
    assert list(rows["status"] == "not reached") == list(rows["method"] == "wrong")
    last = curves.groupby(["dr.gamma", "draw", "method"], sort=False).last()
    np.testing.assert_allclose(last[["iteration", "error"]], rows[["iterations", "error"]], 1e-5)
    counts = rows.groupby(["method", "draw"])["iterations"].nunique()
    assert (counts["dr"] == 2).all() and (counts["ours"] == 1).all()
    labels = {ax.get_xlabel() for ax in run.figures["race"].axes}
    assert labels == {"dr.gamma", "iterations", "time (s)"}
    assert r"swept/race/0.3/0.0001/ours/seconds}" in (run.folder / "macros.tex").read_text()


def test_the_ratios_are_paired_and_a_method_that_fell_short_has_only_bounds(swept):
    run, printed = swept
    seconds = (
        run.rows["race"]
        .query("`dr.gamma` == 1")
        .pivot(index="draw", columns="method", values="seconds")
    )
    ratios = run.tables["race_ratios"].query("`dr.gamma` == 1").set_index("method")
    expected = stats.ttest_rel(*np.log([seconds["ours"], seconds["dr"]])).confidence_interval()
    assert list(ratios.loc["ours", ["low", "high"]]) == pytest.approx(list(np.exp(expected)))
    assert ratios.loc["wrong"].filter(like="ratio").notna().tolist() == [False, True, False]
    final = run.tables["race"].query("method == 'wrong' and tolerance == 1e-4")
    assert final["seconds"].isna().all() and final["seconds at least"].notna().all()
    assert re.search(r"10⁻⁴ .* >[\d.e-]+ \(>1\)", printed)
    assert "wrong did not reach the tolerance in 4 of 4 draws" in printed


def test_a_race_is_restyled_against_another_baseline(swept, tmp_path):
    arguments = ["restyle", str(swept[0].folder), "--out", str(tmp_path), "--methods", "ours,dr"]
    more = ["--table", "all", "--figure", "race", "--label", "ours=Davis & Yin", "--width", "3.5"]
    in_process(*arguments, *more, cwd=tmp_path)
    assert r"time over that of Davis \& Yin" in (tmp_path / "race_ratios.tex").read_text()
    assert (tmp_path / "race.pdf").is_file()


@needs_latex
def test_the_tables_of_a_race_compile(folder, swept):
    body = r"\input{results/swept/tables/race}\input{results/swept/tables/race_ratios}"
    assert "Overfull" not in compiled(folder, body, r"\input{results/swept/macros}")


def test_an_algorithm_that_fails_or_hangs_keeps_its_curve(folder):
    plugins = [f"--plugin={x}=algo:{x}" for x in ("spoilt", "crashing", "hanging")]
    more = "--draws=1", "--time-limit=1", "--strict", "--set=style.formats=[svg]"
    proxcov(*RACE.split(), *plugins, *more, cwd=folder, status=1)
    rows = pd.read_csv(folder / "results/race/race.csv").set_index("method")
    assert list(rows["status"]) == ["reached"] * 3 + ["failed"] * 2 + ["not reached"]
    assert "Iterate 6 of algo:spoilt has NaN" in rows.loc["spoilt", "note"]
    assert "SIGSEGV" in rows.loc["crashing", "note"]
    assert list(rows.loc["hanging", ["seconds", "stopped_by"]]) == [1, "time limit"]
    assert "diverged" in rows.loc["spoilt", "note"]
    assert rows.loc[["spoilt", "crashing"], "seconds"].isna().all()
    assert set(rows.loc[["spoilt", "crashing"], "stopped_by"]) == {"failure"}
    points = pd.read_csv(folder / "results/race/curves.csv")["method"].value_counts()
    assert list(points[["spoilt", "crashing", "hanging"]]) == [5, 1, 1]


def test_a_conic_solver_past_its_size_limit_is_skipped():
    from proxcov.pipeline.plan import Plan
    from proxcov.run.settings import resolve

    asked = {"problem": "perspective", "over": {"p": [100, 101]}, "methods": ["scs"], "draws": 1}
    plan = Plan(resolve({"preset": "paper", "name": "x", "race": asked}))
    cells = [cell for job in plan.jobs(*plan.experiments) for cell in job.cells]
    assert ["skip" in cell.method.options for cell in cells] == [False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("low_rank --plugin a=algo:confused", "asks for alpha.*can ask for S, mu0, mu1, sigma"),
        ("low_rank --plugin a=algo:iterates --set a.stp=1", "a.stp.*You can set step"),
        ("low_rank --plugin dr=algo:iterates", "built-in method's name"),
        ("low_rank --set dr.gama=1", "Did you mean dr.gamma"),
        ("low_rank --over dr.relaxation=1,2", "not 2"),
        ("low_rank --methods apg", "low_rank has no 'apg'"),
        ("low_rank --measure time", "race.measure"),
        ("low_rank --tol 0", "race.tol"),
        ("perspective --generator g=algo:wrong", "has no graph"),
        ("dtrace --set graph=grid", "square"),
        ("lasso", "Choose from low_rank, glasso"),
        ("", "Name a problem"),
    ],
)
def test_a_mistake_is_refused_before_any_job(folder, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    result = CliRunner().invoke(app, ["race", *arguments.split(), "--out", str(tmp_path)])
    with pytest.raises(InputError, match=message):
        raise result.exception
    assert list(tmp_path.iterdir()) == []


def test_the_help_lists_each_problems_keys_and_algorithms():
    text = CliRunner().invoke(app, ["race", "--help"]).output
    assert all(x in text for x in ("Keys of joint_mle", "symmetric-lasso", "relaxation"))
