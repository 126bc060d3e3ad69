"""`proxcov fit`: its options, and what it writes."""

import json
import re
import sys

import numpy as np
import pandas as pd
import pytest
import runs
from support import assert_close
from user_files import TABLE, with_column

import proxcov
from proxcov import cli, datasets

NAMES = ["=A1", "a_b%", "$x$", "<b>", "$\\oops{$"]


@pytest.fixture
def frame(rng):
    return pd.DataFrame(datasets.sample(rng, datasets.autoregressive(5, 0.6), 120), columns=NAMES)


@pytest.fixture
def fit(tmp_path, monkeypatch, capsys):
    def run(frame, *options, status=0, file=tmp_path / "data.csv"):
        if frame is not None:
            frame.to_csv(file, index=False)
        arguments = ["proxcov", "fit", file, "--out", tmp_path / "out", *options]
        monkeypatch.setattr(sys, "argv", list(map(str, arguments)))
        with pytest.raises(SystemExit) as ending:
            cli.main()
        printed = run.printed = "".join(capsys.readouterr())
        assert ending.value.code == status, printed
        return printed if status else json.loads((tmp_path / "out/summary.json").read_text())

    return run


def saved(tmp_path, name):
    return pd.read_csv(tmp_path / f"out/{name}.csv", index_col=0)


@pytest.mark.parametrize(
    "method", [["glasso"], ["dtrace"], ["noisy-glasso", "--sigma", 0.2], ["low-rank"]]
)
def test_each_method_selects_a_penalty_and_keeps_names_as_text(fit, frame, tmp_path, method):
    summary = fit(frame, "--method", *method)
    assert summary["converged"]
    assert summary["columns"] == NAMES
    assert len(summary["scores"]) > 3
    precision, edges = saved(tmp_path, "precision"), saved(tmp_path, "edges")
    assert list(precision.index) == list(precision) == ["'=A1", *NAMES[1:]]
    assert_close(precision.to_numpy() @ saved(tmp_path, "covariance").to_numpy(), np.eye(5), 1e-9)
    assert len(edges) == summary["edges"] > 0
    for source, (target, partial, _) in edges.iterrows():
        scale = np.sqrt(precision[source][source] * precision[target][target])
        assert partial == pytest.approx(-precision[source][target] / scale)
    assert (tmp_path / "out/picture.png").read_bytes().startswith(b"\x89PNG")


def test_options_give_the_librarys_answer(fit, frame, tmp_path):
    fit(frame * 50, "--alpha", 0.1, "--standardize", "--columns", "2-5", "--drop", "<b>")
    expected = proxcov.graphical_lasso(frame.iloc[:, [1, 2, 4]].corr(), 0.1).matrix
    assert_close(saved(tmp_path, "precision"), expected, 1e-6)


def test_names_survive_an_ascii_locale(tmp_path):
    (tmp_path / "data.csv").write_text(with_column("città", "uvuv"), encoding="utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    runs.proxcov("fit", "data.csv", "--alpha", 1, "--out", "out", cwd=tmp_path, **locale)
    assert list(saved(tmp_path, "precision")) == list(TABLE)


def test_a_written_covariance_reads_back(fit, frame, tmp_path):
    fit(frame, "--alpha", 0)
    assert "would overwrite" in fit(None, status=2, file=tmp_path / "out/covariance.csv")
    file = (tmp_path / "out/covariance.csv").rename(tmp_path / "S.csv")
    assert fit(None, "--covariance", "--samples", 120, file=file)["selection"] == "ebic"
    assert fit(None, "--covariance", "--alpha", 0, file=file)["columns"] == NAMES
    assert_close(saved(tmp_path, "covariance"), frame.cov(ddof=0), 1e-9)
    assert "--covariance" in fit(None, "--alpha", 0.1, file=file)["warnings"][0]


@pytest.mark.parametrize("policy", ["drop", "mean", "pairwise"])
def test_missing_values_get_their_policy_and_a_count(fit, frame, tmp_path, policy):
    frame.iloc[[3, 9], 1] = frame.iloc[3, 2] = np.nan
    summary = fit(frame, "--alpha", 0, "--missing", policy)
    assert summary["missing"] == {
        "policy": policy,
        "values": 3,
        "rows_dropped": 2 * (policy == "drop"),
    }
    used = {"drop": frame.dropna(), "mean": frame.fillna(frame.mean()), "pairwise": frame}[policy]
    assert_close(np.diag(saved(tmp_path, "covariance")), used.var(ddof=0), 1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method", "noisy-glasso"], "--sigma"),
        (["--alpha", "-1"], "--alpha"),
        (["--columns", "nope"], "no column 'nope'"),
        (["--covariance"], "square"),
        (["--method", "dtrace", "--select", "ebic"], "likelihood"),
        (["--ebic-gamma", 1], "--select ebic"),
        (["--covariance", "--correlation", "kendall"], "needs observations"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(fit, frame, tmp_path, options, message):
    assert message in fit(frame, *options, status=2)
    assert "constant in column 'c'" in fit(frame.assign(c=2.5), status=2)
    assert not (tmp_path / "out").exists()


def test_pairwise_selection_counts_the_rows_that_pairs_share(fit, rng):
    frame = pd.DataFrame(rng.normal(size=(1000, 10))).add_prefix("x")
    summary = fit(frame.mask(rng.random(frame.shape) < 0.7), "--missing", "pairwise")
    assert summary["effective_rows"] == pytest.approx(1000 * 0.3**2, rel=0.1)
    assert summary["rows"] > 950
    assert summary["edges"] == 0


@pytest.mark.parametrize("policy", ["drop", "pairwise"])
def test_a_sum_of_columns_is_named(fit, frame, policy):
    frame["total"] = frame["$x$"] + frame["<b>"]
    frame.iloc[:9, 2] = np.nan
    (warning,) = fit(frame, "--alpha", 0.1, "--missing", policy)["warnings"]
    assert "'total' is a weighted sum of columns '$x$' and '<b>'" in warning
    assert warning in fit.printed


def test_stars_ordered_folds_and_the_bootstrap_are_the_librarys(fit, rng, tmp_path):
    frame = pd.DataFrame(datasets.sample(rng, datasets.autoregressive(8, 0.6), 400)).add_prefix("x")
    frame = frame.join(pd.DataFrame(rng.normal(size=(400, 12))).add_prefix("noise"))
    summary = fit(frame, "--select", "stars", "--ordered", "--bootstrap", 20, "--cores", 2)
    model = proxcov.GraphicalLasso("stars", cv="ordered").fit(frame)
    assert summary["penalties"]["alpha"] == pytest.approx(model.alpha_)
    expected = model.bootstrap(frame, 20).sort_values("estimate", key=abs, ascending=False)
    edges = pd.read_csv(tmp_path / "out/edges.csv")
    assert list(edges)[2:] == ["partial_correlation", "correlation", "frequency", "low", "high"]
    assert list(edges["target"]) == list(expected["target"]) != []
    assert_close(edges.iloc[:, [2, 4, 5, 6]], expected.iloc[:, 2:], 1e-4)


@pytest.mark.parametrize(
    ("kind", "policy", "to_gaussian"),
    [
        ("spearman", "drop", lambda rho: 2 * np.sin(np.pi / 6 * rho)),
        ("kendall", "pairwise", lambda tau: np.sin(np.pi / 2 * tau)),
    ],
)
def test_rank_correlations(fit, frame, tmp_path, kind, policy, to_gaussian):
    frame.iloc[:9, 2] = np.nan
    summary = fit(np.exp(3 * frame), "--alpha", 0, "--correlation", kind, "--missing", policy)
    ranks = (frame.dropna() if policy == "drop" else frame).corr(kind)
    assert_close(saved(tmp_path, "covariance"), to_gaussian(ranks), 1e-6)
    assert "--standardize" not in " ".join(summary["notes"])


@pytest.mark.filterwarnings("ignore:The best alpha")
def test_the_rows_of_largest_variance_by_a_stricter_ebic(fit, frame, tmp_path):
    frame *= [3, 1, 3, 1, 4]
    frame.T.to_csv(tmp_path / "data.csv")
    summary = fit(None, "--transpose", "--top-variance", 3, "--select", "ebic", "--ebic-gamma", 2)
    assert summary["columns"] == NAMES[::2]
    model = proxcov.GraphicalLasso("ebic", ebic_gamma=2).fit(frame[NAMES[::2]])
    assert_close([row["score"] for row in summary["scores"]], model.scores_["score"], 1e-6)


def test_long_work_is_announced_and_a_lack_of_memory_explained(fit, rng, monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr(proxcov.GraphicalLasso, "fit", run_out)
    printed = fit(pd.DataFrame(rng.normal(size=(9, 4000))).add_prefix("x"), status=2)
    assert re.search(
        r"Expect roughly \d+ (s|min), [\d.]+ GiB of memory.*\n(.*\n)?Error: The memory", printed
    )
