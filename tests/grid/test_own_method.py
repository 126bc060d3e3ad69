"""A user's method in a sweep: on a level field, with its own parameters, and when it fails."""

import re
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest
from runs import ROOT, compiled, needs_latex, proxcov
from scipy import stats
from typer.testing import CliRunner

from proxcov import InputError, load_run
from proxcov.cli import app
from proxcov.compare import noise

MINE = """
import numpy as np
import proxcov

def same(S, sigma, penalty, penalize_diagonal=False):
    return proxcov.graphical_lasso(S, penalty, penalize_diagonal)

def told(S, sigma, penalty, penalize_diagonal, X, samples, *, rng, k=1):
    assert np.allclose(S, X.T @ X / samples) and rng.random() < 1
    return proxcov.graphical_lasso(S, k * penalty, penalize_diagonal)

def picky(S, sigma, penalty, penalize_diagonal):
    if penalty < 2:
        raise FloatingPointError("too small")
    return proxcov.graphical_lasso(S, penalty / 1000, penalize_diagonal)

def broken(S, sigma, penalty):
    raise RuntimeError("no luck")
"""
FIELD = (
    "sweep noise_sweep --over told.k=0.01:1:3:log --set n=12 --set samples=20 --draws 3 "
    "--set noise_sweep.plugins.same=own:same --set noise_sweep.plugins.idle=own:same "
    "--set dtrace.plugins.far=own:same --methods glasso,same --name field "
    "--plugin told=own:told --plugin picky=own:picky --plugin broken=own:broken"
)
pytestmark = pytest.mark.xdist_group("own method")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "own.py").write_text(MINE)
    return folder


@pytest.fixture(scope="module")
def field(folder):
    """What a sweep with every kind of plug-in printed, on one line."""
    return " ".join(proxcov(*FIELD.split(), "--strict", cwd=folder, status=1).split())


@pytest.fixture(scope="module")
def documented(folder):
    page = (ROOT / "docs/sweeps.md").read_text().partition("## Your own method")[2]
    (folder / "mine.py").write_text(re.search(r"(?s)```python\n(.*?)```", page)[1])
    proxcov(*shlex.split(re.search(r"```sh\nproxcov (.*)", page)[1]), cwd=folder)
    return load_run(folder / "results/mine")


def test_the_documented_function_reaches_the_figure(documented):
    legend = documented.figures["sweep"].legends[0]
    assert [text.get_text() for text in legend.texts[:3]] == ["GLASSO", "corrected", "shrunk"]
    assert set(documented.rows["noise_sweep"]["status"]) == {"certified", "unchecked"}


@pytest.mark.parametrize("method", ["told", "picky"])
def test_a_wrapper_that_is_told_of_the_diagonal_ties_with_the_graphical_lasso(
    folder, field, method
):
    rmse = pd.read_csv(folder / "results/field/sweep.csv").groupby(["method", "told.k"])["rmse"]
    assert list(rmse.mean()[method]) == pytest.approx(list(rmse.mean()["glasso"]), rel=0.01)


def test_a_swept_parameter_reaches_the_function(folder, field):
    rows = pd.read_csv(folder / "results/field/sweep.csv").query("method == 'told' and draw == 0")
    assert list(rows["told.k"]) == [0.01, 0.1, 1]
    assert list(rows["told.k"] * rows["mu1"]) == pytest.approx([rows["mu1"].iloc[-1]] * 3, rel=0.2)
    assert "Levels of told.k: 0.01, 0.1, 1." in field
    assert load_run(folder / "results/field").figures["sweep"].axes[0].get_xscale() == "log"


def test_the_deciding_settings_stand_wherever_the_comparison_does(folder, field):
    names = "report.html", "tables/sweep.md", "tables/sweep_differences.tex"
    for text in (field, *((folder / "results/field" / name).read_text() for name in names)):
        assert "The diagonal is penalised" in text
        assert "is tuned for each method" in text
        assert "nonzero above 0.0001" in text
        assert ("same was not told" in text) == (text is field or "<html" in text)
        assert ("give the function the parameter" in text) == (text is field)


def test_a_plugin_that_does_not_run_or_fails_is_named(field):
    assert "the plug-in idle does not run, since --methods" in field
    assert "the plug-in far does not run, since it is set for dtrace" in field
    assert "broken failed in 9 of 9 draws" in field
    assert "tuning failed: RuntimeError: no luck" in field


@needs_latex
def test_two_sweeps_and_the_reference_share_a_document(folder, field, documented):
    shutil.copytree(ROOT / "results/reference", folder / "results/reference")
    macros = "".join(rf"\input{{results/{x}/macros}}" for x in ("mine", "reference", "field"))
    body = r"""\input{results/mine/tables/sweep}\input{results/field/tables/sweep}
    \ref{tab:sweep}\ref{tab:mine:sweep}\ref{tab:field:sweep}\proxcov{verdicts/won/reproduced}
    \proxcov{mine/sweep/0.2/glasso/rmse}\proxcov{field/sweep-differences/1/told/glasso/rmse/low}"""
    assert re.findall("multiply|undefined", compiled(folder, body, macros)) == []


def test_plugins_join_the_times_the_rivals_and_the_cross_validation(folder):
    arguments = "reproduce dtrace noise_sweep --preset smoke --plugin told=own:told --set told.k=1"
    settings = "noise_sweep.icassp.samples=[]", "noise_sweep.sigmas=[0.5]"
    printed = proxcov(*arguments.split(), *(f"--set={x}" for x in settings), "--strict", cwd=folder)
    assert "dtrace: The diagonal is not penalised" in printed
    run = load_run(folder / "results/smoke")
    assert "told" in set(run.tables["xia_times"]["method"]) & set(
        run.tables["noise_rivals"]["model"]
    )
    assert all(
        "told" in (run.folder / f"tables/{x}.md").read_text() for x in ("xia_times", "noise_rivals")
    )
    level = run.rows["dtrace"].groupby("method")["lambda"].mean()
    assert level["told"] == pytest.approx(level["glasso"], rel=0.01)
    assert set(run.rows["dtrace"]["given"].dropna()) == {"penalize_diagonal X samples rng k"}


def test_a_sweep_takes_kinds_of_noise_and_rounds_a_range_of_rows(tmp_path):
    arguments = "sweep covariance --over noise=gaussian,laplace,student-t --over samples=10:20:4"
    printed = proxcov(*arguments.split(), "--set", "n=6", "--draws", 2, cwd=tmp_path)
    assert "Levels of samples: 10, 13, 17, 20." in printed
    run = load_run(tmp_path / "results/sweep")
    assert run.tables["sweep"]["rmse"].is_unique
    ticks = run.figures["sweep"].axes[0].get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["gaussian", "laplace", "student-t"]


def test_a_log_axis_shows_a_level_of_zero(folder, field):
    run = load_run(folder / "results/field")
    rows = pd.read_csv(run.folder / "rows/noise_sweep.csv").replace({"told.k": {0.1: 0.0}})
    copy = shutil.copytree(run.folder, folder / "zero")
    rows.to_csv(copy / "rows/noise_sweep.csv", index=False)
    ax = load_run(copy).figures["sweep"].axes[0]
    left, zero, first, right = ax.transData.transform(
        [(x, 0) for x in (ax.get_xlim()[0], 0, 0.01, 1)]
    )[:, 0]
    assert left < zero < first - (right - left) / 5
    assert 0 in ax.get_xticks()


@pytest.mark.parametrize(
    ("kind", "law"),
    [
        ("gaussian", stats.norm),
        ("laplace", stats.laplace(scale=0.5**0.5)),
        ("student-t", stats.t(5, scale=0.6**0.5)),
    ],
)
def test_each_kind_of_noise_has_its_law_and_the_same_variance(rng, kind, law):
    drawn = noise.added(np.zeros(20000), 2, kind, rng) / 2
    assert law.var() == pytest.approx(1)
    assert stats.kstest(drawn, law.cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sweep dtrace --over a.kk=1,2 --plugin a=own:told", "a.kk.*You can set k"),
        ("sweep dtrace --over p=9 --set a.rng=1 --plugin a=own:told", "a.rng"),
        ("reproduce dtrace --set a.kk=1 --plugin a=own:told", "a.kk.*You can set k"),
        ("reproduce perspective --plugin a=own:told", "of covariance, noise_sweep, dtrace"),
        ("sweep dtrace --over p=9 --plugin own.told", "NAME=module:function"),
        ("sweep dtrace --over noise=cauchy", "gaussian or laplace or student-t"),
        ("sweep dtrace --over sigma=0:1:3:log", "starts above 0"),
    ],
)
def test_a_mistake_is_refused_before_any_job(folder, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    result = CliRunner().invoke(app, [*arguments.split(), "--out", str(tmp_path)])
    with pytest.raises(InputError, match=message):
        raise result.exception
    assert list(tmp_path.iterdir()) == []
