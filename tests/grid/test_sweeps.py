"""`proxcov sweep`, and `load_run`."""

import re
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from runs import in_process, proxcov, written
from scipy import stats
from typer.testing import CliRunner

from proxcov import InputError, datasets, load_run
from proxcov.cli import app
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import resolve

NOISE = "sweep noise_sweep --set n=10 --set density=0.03 --draws 3 --methods mm,corrected"
noise = pytest.mark.xdist_group("sweep")


@pytest.fixture(scope="module")
def loud(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweeps")
    return folder, proxcov(*NOISE.split(), "--over", "sigma=0.2,1", "--name", "loud", cwd=folder)


@noise
def test_a_sweep_writes_tidy_rows_a_figure_and_a_page_and_prints_its_summary(loud):
    folder, printed = loud
    rows = pd.read_csv(folder / "results/loud/sweep.csv")
    assert list(rows.columns[:5]) == ["sigma", "draw", "method", "solver", "rmse"]
    assert len(rows) == len(rows.groupby(["sigma", "draw", "method"])) == 2 * 3 * 2
    assert (set(rows["solver"]), set(rows["status"])) == ({"auto"}, {"certified"})
    assert {x.name for x in (folder / "results/loud/rows").glob("*.csv")} == {"noise_sweep.csv"}
    assert {x.name for x in (folder / "figures/loud").iterdir()} == {"sweep.pdf", "sweep.png"}
    page = (folder / "results/loud/report.html").read_text()
    assert "<img" in page
    assert "Scorecard" not in page
    assert f"{rows.groupby(['sigma', 'method'])['rmse'].mean()[1, 'mm']:.3f}" in printed
    assert f"proxcov sweep --config {folder / 'results/loud/config.yaml'}" in printed


@noise
def test_its_page_starts_with_the_answer_and_says_what_ran(loud):
    folder, printed = loud
    page = (folder / "results/loud/report.html").read_text()
    answer = re.search(r'</h1>\s*<p id="answer"[^>]*>(By rmse, .*?)</p>', page)[1]
    assert answer in " ".join(printed.split())
    terms = dict(re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", page))
    assert terms["mm"].startswith("the noisy graphical lasso") and "glasso" not in terms
    assert terms["density"].startswith("0.03 (") and terms["draws"] == "3"
    assert "icassp" not in page and "dtrace" not in page
    assert "<pre>proxcov sweep --config results/loud/config.yaml</pre>" in page
    saved = dict(re.findall(r'download="(.*?)" href="data:[^,]*,(.*?)"', page))
    assert (
        b64decode(saved["sweep_means.tex"])
        == (folder / "results/loud/tables/sweep.tex").read_bytes()
    )
    assert "sweep.csv" not in saved  # which is the name of the rows
    for name in ("tables/sweep_differences.csv", "config.yaml"):
        content = (folder / "results/loud" / name).read_bytes()
        assert b64decode(saved[name.removeprefix("tables/")]) == content
    assert b64decode(saved["sweep.pdf"]) == (folder / "figures/loud/sweep.pdf").read_bytes()


@noise
def test_paired_differences_have_students_intervals(loud):
    run = load_run(loud[0] / "results/loud")
    rmse = (
        run.rows["noise_sweep"]
        .query("sigma == 1")
        .pivot(index="draw", columns="method", values="rmse")
    )
    line = run.tables["sweep_differences"].query("sigma == 1 and score == 'rmse'").iloc[0]
    expected = stats.ttest_rel(rmse["corrected"], rmse["mm"]).confidence_interval()
    assert (line["low"], line["high"]) == pytest.approx(tuple(expected))


@noise
def test_a_sweep_is_restyled_like_a_run(loud, tmp_path):
    run = load_run(loud[0] / "results/loud")
    figure = run.figure("sweep", methods=["corrected"], width=3.5, style="serif")
    assert figure.get_figheight() <= 8
    assert [text.get_text() for text in figure.legends[0].texts] == ["corrected", "95 % interval"]
    assert not figure.get_supxlabel()
    in_process("restyle", run.folder, "--out", ".", "--format", "svg", cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["sweep.svg"]


@noise
def test_a_further_level_computes_only_that_level(loud):
    folder, config = loud[0], loud[0] / "results/loud/config.yaml"
    before = written(folder / "results/.cells")
    proxcov("sweep", "--config", config, "--over", "sigma=0.2,0.6,1", "--name", "more", cwd=folder)
    after = written(folder / "results/.cells")
    assert before.items() < after.items()
    assert len(after) - len(before) == 2 * (3 + 1)  # a tuning is a cell too


@noise
def test_a_reproduction_does_not_overwrite_a_sweep(loud):
    result = CliRunner().invoke(
        app, ["reproduce", "dtrace", "--name", "loud", "--out", str(loud[0])]
    )
    assert "holds a sweep" in str(result.exception)


def test_dtrace_sweeps_its_noise_on_the_users_own_truth(tmp_path):
    names = list("abcdefgh")
    truth = pd.DataFrame(4 * datasets.banded_precision(8, 1), names, names)
    truth.to_csv(tmp_path / "mine.csv")
    arguments = "sweep dtrace --over sigma=0,1 --set samples=2000 --truth mine.csv --draws 2"
    assert "Truth: mine.csv" in proxcov(*arguments.split(), cwd=tmp_path).replace("\n", " ")
    error = pd.read_csv(tmp_path / "results/sweep/sweep.csv").groupby("sigma")["operator"].mean()
    blurred = np.linalg.inv(np.linalg.inv(truth) + np.eye(8))
    assert error[0] < 1
    assert error[1] == pytest.approx(np.linalg.norm(truth - blurred, 2), rel=0.05)


def test_covariance_sweeps_two_keys_with_the_papers_algorithm(tmp_path):
    arguments = "sweep covariance --over sigma=0.1:0.3:3 --over samples=20,200 --set n=10"
    proxcov(*arguments.split(), "--draws", 2, "--paper-algorithms", cwd=tmp_path)
    run = load_run(tmp_path / "results/sweep")
    table = run.tables["sweep"]
    assert list(table["sigma"]) == [0.1, 0.1, 0.2, 0.2, 0.3, 0.3]
    assert set(table["solver"]) == {"dr"}
    assert {ax.get_title() for ax in run.figures["sweep"].axes} == {"N = 20", "N = 200", ""}
    assert run.figure("sweep", width=3.5).get_figheight() <= 8


def test_a_sweep_at_the_papers_settings_reuses_the_reproductions_cells():
    def keys(**overrides):
        plan = Plan(resolve({"preset": "paper", "name": "x"} | overrides))
        return {cell.key for job in plan.jobs(*plan.experiments) for cell in job.cells}

    sweep = {"experiment": "noise_sweep", "over": {"sigma": [0.1, 0.5]}, "methods": ["mm"]}
    assert keys(sweep=sweep) < keys(experiments=["noise_sweep"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("noise_sweep --over sigmaz=1", "over.sigmaz.*Did you mean sigma"),
        ("noise_sweep --over sigma=0.5,-1", "a number from 0 to .*, not -1"),
        ("noise_sweep --over sigma=nan", "not nan"),
        ("noise_sweep --over sigma=1,x2", "x2 is no number"),
        ("noise_sweep --over sigma=1 --over n=9 --over mu1=1", "one or two keys, not 3"),
        ("noise_sweep --over sigma=0.8:0.1:8", "the range is empty"),
        ("noise_sweep --over sigma=", "there is no value"),
        ("noise_sweep --over samples=10.5", "a whole number"),
        ("noise_sweep --over sigma=1 --set sigma=2", "both swept and set"),
        ("noise_sweep --over sigma=1 --set n=null", "fixed.n"),
        ("noise_sweep --over sigma=1 --methods mm,ista", "no 'ista'"),
        ("noise_sweep --over sigma=1 --name paper", "name"),
        (
            "noise_sweep --over sigma=0:1:900",
            r"72000 cells.*about [\d.]+ (h|min).*--max-cells 72000",
        ),
        ("dtrace --over p=100,500 --set model=3", "square, such as 484"),
        ("perspective --over p=10", "cannot be swept"),
        ("--over sigma=1", "Name an experiment"),
    ],
)
def test_bad_input_stops_before_any_job(tmp_path, arguments, message):
    result = CliRunner().invoke(app, ["sweep", *arguments.split(), "--out", str(tmp_path)])
    with pytest.raises(InputError, match=message):
        raise result.exception
    assert list(tmp_path.iterdir()) == []


def test_the_help_lists_each_experiments_keys():
    text = CliRunner().invoke(app, ["sweep", "--help"]).output
    assert all(key in text for key in ("Keys of dtrace", "sigma_ratio", "rank", "corrected"))


def test_the_reference_loads_by_name():
    run = load_run("reference")
    rows = run.rows["dtrace"].query("model == 1 and method == 'glasso'")
    line = run.tables["xia_table1"].query("model == 1 and method.str.startswith('graphical')")
    assert line["TP"].iloc[0] == pytest.approx(rows["tp"].mean())
    assert isinstance(run.figures["won_fig1"], Figure)
    with pytest.raises(KeyError, match="xia_paths"):
        run.figures["fig9"]


def test_a_truth_with_no_edge_and_a_penalty_at_its_limit_are_warned_of_first(tmp_path):
    arguments = "sweep noise_sweep --over sigma=0.8 --set n=20 --draws 2 --methods glasso,corrected"
    printed = " ".join(proxcov(*arguments.split(), cwd=tmp_path).split())
    assert printed.index("--set density=0.05") < printed.index("cells to compute")
    for text in (printed, (tmp_path / "results/sweep/report.html").read_text()):
        assert text.index("the truth has no edge") < text.index("Mean (standard error)")
        assert "the penalty of glasso lies at the end of its search" in text
    for name in ("sweep", "sweep_differences"):
        assert "0 edges" in (tmp_path / f"results/sweep/tables/{name}.tex").read_text()


@noise
def test_a_method_has_one_colour_in_all_figures(loud):
    def colours(figure):
        return {x.get_label().lower(): x.get_color() for x in figure.axes[0].lines}

    swept, reference = colours(load_run(loud[0] / "results/loud").figures["sweep"]), load_run()
    assert swept["corrected"] == colours(reference.figures["noise_rivals"])["corrected"]
    fig2 = colours(reference.figures["benfenati_fig2"])
    assert swept["mm"] == fig2["mm"]
    assert fig2["glasso"] == colours(reference.figures["xia_paths"])["graphical lasso: path"]


def test_the_y_labels_of_a_grid_of_panels_do_not_meet(tmp_path):
    arguments = "sweep dtrace --over sigma=0,0.5 --over model=1,2,3 --set p=9 --draws 2"
    proxcov(*arguments.split(), cwd=tmp_path)
    axes = load_run(tmp_path / "results/sweep").figures["sweep"].axes
    boxes = [ax.yaxis.label.get_window_extent() for ax in axes if ax.get_ylabel()]
    assert len(axes) == 12
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 4
