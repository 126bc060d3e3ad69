"""A sweep over the user's own truths and generators, with their scorer, and its curves."""

import re
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest
from runs import ROOT, in_process, proxcov, written
from typer.testing import CliRunner

from proxcov import InputError, datasets, load_run, metrics
from proxcov.cli import app

PARTS = """
import numpy as np
from helpers import FACTOR

def band(size, width=1):
    distance = np.abs(np.subtract.outer(range(size), range(size)))
    return np.eye(size) + 0.2 * ((0 < distance) & (distance <= width))

def heavy(rng, size, samples, sigma):
    return band(size), rng.standard_t(4, (samples // 2, size))

def trace(estimate, truth):
    return FACTOR * np.trace(estimate - truth)

def alone(S, sigma):
    return np.linalg.inv(S)

def vector(size):
    return np.ones(size)

def indefinite(size):
    return -np.eye(size)

def narrow(size, samples):
    return np.eye(size), np.ones((samples, 2))

def unseeded(size):
    return np.eye(size) * (1 + np.random.default_rng().random())

def several(estimate, truth):
    return estimate - truth
"""
SWEEP = (
    "sweep dtrace --over graph=small,band,heavy,chain --set p=8 --draws 2 --name own --curve roc "
    "--truth small=a=b.csv --generator band=parts:band --generator heavy=parts:heavy "
    "--set band.width=3 --scorer trace=parts:trace --plugin alone=parts:alone --set tuning=ebic "
    "--scores f1,trace,auc"
)
pytestmark = pytest.mark.xdist_group("own parts")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    (folder / "parts.py").write_text(PARTS)
    (folder / "helpers.py").write_text("FACTOR = 1")
    np.savetxt(folder / "a=b.csv", datasets.hub_precision(5), delimiter=",")
    return folder


@pytest.fixture(scope="module")
def printed(folder):
    return " ".join(proxcov(*SWEEP.split(), "--strict", cwd=folder).split())


@pytest.fixture(scope="module")
def rows(folder, printed):
    return pd.read_csv(folder / "results/own/sweep.csv")


def test_each_name_is_a_graph_and_the_note_gives_its_edges(printed, rows):
    assert "small, 5 variables, 3 edges; band, 8 variables, 18 edges; heavy, 8" in printed
    assert "alone tunes itself, so no search was run for it." in printed
    assert re.search(r"graph method F1 trace AUC small D-trace", printed)
    assert rows.query("graph == 'heavy' and method == 'alone'")[
        "kl"
    ].is_unique  # each draw has rows of its own


def test_a_row_gives_its_data_again(folder, rows):
    run, number = load_run(folder / "results/own"), rows.query("graph == 'heavy'").index[-1]
    drawn = run.data(number)
    np.testing.assert_allclose(np.linalg.inv(drawn.S), run.estimate(number))  # the plug-in's own
    np.testing.assert_allclose(datasets.second_moment(drawn.rows), drawn.S)
    assert rows["kl"][number] == pytest.approx(metrics.kl(run.estimate(number), drawn.truth))


def test_a_kept_estimate_gives_the_scores_of_its_row(folder, rows):
    run, truth = load_run(folder / "results/own"), datasets.chain_precision(8)
    for number, row in rows.query("graph == 'chain'").iterrows():
        estimate = run.estimate(number)
        assert row["trace"] == pytest.approx(np.trace(estimate - truth))
        for score in ("edge_tpr", "edge_fpr", "f1", "mcc", "shd", "kl", "covariance_error"):
            assert row[score] == pytest.approx(getattr(metrics, score)(estimate, truth))
    with pytest.raises(InputError, match="from 0 to 23"):
        run.estimate(24)
    with pytest.raises(InputError, match="--keep-estimates"):
        load_run(ROOT / "tests/released/98246d3/sweep").estimate(0)


def test_the_curves_have_their_points_and_the_note_their_range(folder, printed, rows):
    points = pd.read_csv(folder / "results/own/curves.csv")
    tuned = points.query("is_tuned")
    np.testing.assert_allclose(tuned[["edge_tpr", "edge_fpr"]], rows[["edge_tpr", "edge_fpr"]])
    assert points.query("method == 'alone'")["is_tuned"].all()
    reach = (
        points.query("not is_tuned").groupby(["graph", "draw", "method"])["edge_fpr"].max().min()
    )
    assert f"false positive rate from 0 to {reach:.3g}," in printed
    assert list(rows["auc"].isna()) == list(rows["method"] == "alone")
    assert len(load_run(folder / "results/own").figures["curves"].axes) == 4


def test_restyle_chooses_among_all_scores_methods_and_labels(folder, printed, tmp_path):
    def table(name, *more):
        in_process("restyle", "results/own", "--out", tmp_path, "--table", name, *more, cwd=folder)
        return (tmp_path / f"{name}.tex").read_text()

    text = table("sweep", "--scores", "kl,tp", "--label", "glasso=Lasso & co")
    assert re.search(r"\{KL\}.*\{TP", text) and "{F1}" not in text
    assert text.count(r"Lasso \& co") >= 4 and "GLASSO" not in text
    assert r"TP (\%) counts the diagonal" in text
    text = table("sweep_differences", "--methods", "alone,glasso")
    assert "Each method minus alone" in text
    assert len(re.findall(r"GLASSO & .*\d\.\d", text)) == 4


def test_the_folder_alone_repeats_the_sweep_and_an_edited_scorer_solves_nothing(
    folder, rows, tmp_path
):
    supplement = shutil.copytree(folder / "results/own", tmp_path / "supplement")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    repeat = "sweep", "--config", supplement / "config.yaml"
    assert re.search(
        r"24 estimates take about \d+ kB", proxcov(*repeat, "--dry-run", cwd=elsewhere)
    )
    assert "so its copy" in proxcov(*repeat, cwd=elsewhere)
    again, columns = (
        pd.read_csv(path := elsewhere / "results/own/sweep.csv"),
        ["kl", "trace", "auc"],
    )
    np.testing.assert_allclose(again[columns], rows[columns])

    # The user's own module wins over the copy. Only the scorer uses it, from a file of its own.
    (elsewhere / "scorers.py").write_text("def size(estimate, truth):\n    return len(truth)")
    before = written(elsewhere / "results/.cells")
    proxcov(*repeat, "--scorer", "trace=scorers:size", cwd=elsewhere)
    assert list(pd.read_csv(path)["trace"]) == list(rows["truth_size"])
    assert written(elsewhere / "results/.cells") == before


def test_an_edit_shows_in_the_source_and_the_provenance(folder, rows, tmp_path):
    (tmp_path / "helpers.py").write_text("FACTOR = 2")  # it wins over the copy of the helper
    config = folder / "results/own/config.yaml"
    proxcov("sweep", "--config", config, "--over", "graph=chain", cwd=tmp_path)
    old, new = rows.query("graph == 'chain'"), pd.read_csv(tmp_path / "results/own/sweep.csv")
    np.testing.assert_allclose(new["trace"], 2 * old["trace"])
    assert list(old["source"].to_numpy() != new["source"]) == list(old["method"] == "alone")
    digests = (
        pd.read_json(x / "results/own/provenance.json", typ="series")["users_code"]["parts:alone"]
        for x in (folder, tmp_path)
    )
    assert next(digests) != next(digests)


def test_the_documented_generator_and_scorer_run_on_zipped_keys(tmp_path):
    page = (ROOT / "docs/sweeps.md").read_text().partition("## From Python")[0]
    (tmp_path / "mine.py").write_text("\n".join(re.findall(r"(?s)```python\n(.*?)```", page)))
    command = re.search(r"proxcov (sweep .*--generator .*--scorer .*)", page)[1]
    proxcov(*shlex.split(command), "--draws", 2, "--strict", cwd=tmp_path)
    (path,) = tmp_path.glob("results/*/sweep.csv")
    rows = pd.read_csv(path)
    assert set(zip(rows["truth_size"], rows["samples"], strict=True)) == {(20, 100), (40, 200)}
    assert rows["degree_error"].notna().all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--generator g=parts:vector", r"generator g \(parts:vector\).*shape \(8,\)"),
        ("--generator g=parts:indefinite", "generator g .*positive definite"),
        ("--generator g=parts:narrow", "rows from parts:narrow must have shape n x 8"),
        ("--generator g=parts:unseeded", "generator g .*the parameter rng"),
        ("--scorer s=parts:several", r"scorer s .*one number, got an array of shape \(8, 8\)"),
        ("--scorer kl=parts:trace", "a column of that name"),
        ("--generator hub=parts:band", "another graph's"),
        ("--generator a=parts:band --generator b=parts:heavy", "--over graph=a,b"),
        ("--truth a=b.csv --set model=2", "your own truth decides it"),
        ("--set graph=hub --set model=2", "graph and model"),
        ("--scores f2", "no score 'f2'"),
        ("--scores auc", "needs --curve"),
        ("--curve lift", "roc or pr"),
        ("--over samples=10,20,30 --zip", "1 of p and 3 of samples"),
    ],
)
def test_a_mistake_is_one_error_before_any_job(folder, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    size = ["--over", "sigma=0" if "--truth" in arguments else "p=8"]
    command = ["sweep", "dtrace", *size, *arguments.split(), "--out", str(tmp_path)]
    with pytest.raises(InputError, match=message):
        raise CliRunner().invoke(app, command).exception
    assert list(tmp_path.iterdir()) == []
