"""Races and sweeps on the user's own rows or covariance."""

import shutil

import numpy as np
import pandas as pd
import pytest
from runs import in_process, proxcov
from scipy import stats
from sklearn.covariance import LedoitWolf, log_likelihood
from typer.testing import CliRunner

from proxcov import InputError, datasets, load_run
from proxcov.cli import app
from proxcov.grid.race.spec import course_of

SWEEP = (
    "sweep noise_sweep --data mine=rows.csv --set standardize=true --over sigma=0,0.5 --draws 3 "
    "--methods glasso --plugin lw=sklearn.covariance:LedoitWolf --plugin spy=spy:fit "
    "--tune spy.share=0.1,0.5,0.9 --keep-estimates --strict"
)
SPY = """
import numpy as np

def fit(S, sigma, X, share=0.5):
    with open(__file__ + ".seen", "ab") as seen:
        seen.write(X.tobytes())
    return np.linalg.inv((1 - share) * S + share * np.diag(S.diagonal()))

def ridge(S, sigma, share=0.5):
    return np.linalg.inv(S + share * np.eye(len(S)))
"""
ROWS = datasets.sample(np.random.default_rng(0), datasets.autoregressive(5, 0.8), 60)
ROWS = 100 + ROWS * [1, 2, 3, 4, 5]
pytestmark = pytest.mark.xdist_group("own data")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    frame = pd.DataFrame(ROWS, columns=list("abcde"))
    frame.to_csv(folder / "rows.csv", index=False)
    frame.mask(frame == ROWS[3, 1]).to_csv(folder / "holes.csv", index=False)
    frame.assign(c=1.0).to_csv(folder / "flat.csv", index=False)
    np.save(folder / "S.npy", np.cov(ROWS[:, :4].T))
    (folder / "spy.py").write_text(SPY)
    return folder


@pytest.fixture(scope="module")
def printed(folder):
    return " ".join(proxcov(*SWEEP.split(), cwd=folder).split())


@pytest.fixture(scope="module")
def run(folder, printed):
    return load_run(folder / "results/sweep")


@pytest.fixture(scope="module")
def rows(run):
    return pd.read_csv(run.folder / "sweep.csv")


def test_held_out_is_scikit_learns_likelihood_of_the_clean_rows(run, rows):
    for number, row in rows.iterrows():
        drawn, estimate = run.data(number), run.estimate(number)
        assert (len(drawn.rows), len(drawn.held_out), drawn.truth) == (48, 12, None)
        expected = -log_likelihood(drawn.held_out.T @ drawn.held_out / 12, estimate)
        assert row["held_out"] == pytest.approx(expected)
        assert row["edges"] == np.count_nonzero(np.triu(estimate, 1))
        if row["method"] == "lw":
            np.testing.assert_allclose(estimate, LedoitWolf().fit(drawn.rows).precision_)


def test_both_parts_are_scaled_by_the_kept_rows_and_only_those_get_noise(run, rows):
    clean, noisy = (run.data(rows.query(f"sigma == {x} and draw == 1").index[0]) for x in (0, 0.5))
    np.testing.assert_allclose([clean.rows.mean(0), clean.rows.std(0) - 1], 0, atol=1e-10)
    both = np.sort(np.vstack([clean.rows, clean.held_out]), axis=0)
    np.testing.assert_allclose(stats.zscore(both), stats.zscore(np.sort(ROWS, axis=0)))
    np.testing.assert_array_equal(noisy.held_out, clean.held_out)
    assert np.std(noisy.rows - clean.rows) == pytest.approx(0.5, abs=0.08)


def test_the_folds_do_not_follow_the_files_order(run):
    places = stats.rankdata(np.vstack([run.data(0).rows, run.data(0).held_out])[:, 0]) - 1
    lines = np.argsort(ROWS[:, 0])[places.astype(int)][:48]
    assert abs(stats.spearmanr(lines, range(48)).statistic) < 0.5


def test_unequal_variances_get_a_warning_and_no_note_names_an_option_of_fit(tmp_path):
    frame = pd.DataFrame(ROWS * [1, 1, 1, 1, 100], columns=list("abcde"))
    frame.mask(frame > np.sort(frame["e"])[-3], -999).to_csv(tmp_path / "indexed.csv")
    sweep = "sweep dtrace --data indexed.csv --draws 1 --methods glasso --set penalty=1"
    said = " ".join(proxcov(*sweep.split(), cwd=tmp_path).split())
    assert "the variances in indexed.csv differ by a factor of" in said
    assert "an id or a label." in said and "Kept -999" in said
    assert "--columns" not in said and "--na" not in said


def test_no_held_out_row_reaches_a_method_or_its_tuning(folder, run, rows):
    seen = {tuple(x) for x in np.fromfile(folder / "spy.py.seen").reshape(-1, 5)}
    draws = [run.data(k) for k in rows.query("method == 'spy'").index]
    assert seen == {tuple(x) for drawn in draws for x in drawn.rows}
    assert seen.isdisjoint(tuple(x) for drawn in draws for x in drawn.held_out)


def test_errors_and_intervals_have_nadeau_and_bengios_correction(run, rows, printed):
    scores = rows.query("sigma == 0").pivot(index="draw", columns="method", values="held_out")
    factor, gaps = np.sqrt(1 / 3 + 12 / 48), scores["lw"] - scores["glasso"]
    assert run.tables["sweep"]["held_out se"][0] == pytest.approx(scores["glasso"].std() * factor)
    line = run.tables["sweep_differences"].iloc[0]
    reach = stats.t.ppf(0.975, 2) * gaps.std() * factor
    assert (line["difference"], line["high"]) == pytest.approx((gaps.mean(), gaps.mean() + reach))
    assert "Data: mine, 60 rows of 5 variables." in printed and "Nadeau and Bengio" in printed


def test_the_tuned_values_have_a_table_macros_and_a_warning(run, rows, printed):
    assert set(rows.query("method == 'spy' and sigma == 0")["spy.share"]) == {0.1}
    assert "spy.share lies at the end of its range" in printed
    assert "{sweep/sweep-tuned/0/spy/spy.share}" in (run.folder / "macros.tex").read_text()


def test_the_copy_repeats_a_sweep_and_an_edited_file_has_new_cells(folder, run, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    pd.DataFrame(ROWS[1:], columns=list("abcde")).to_csv(tmp_path / "rows.csv", index=False)
    repeat = "sweep --config results/sweep/config.yaml --dry-run"
    assert ": 0 of 18 cells" in in_process(*repeat.split(), cwd=tmp_path)
    assert ": 18 of 18 cells" in in_process(*SWEEP.split(), "--dry-run", cwd=tmp_path)


def test_a_race_takes_rows_and_a_covariance(folder):
    race = "race dtrace --data a=rows.csv --covariance b=S.npy --over data=a,b --set alpha=0.1"
    race += " --methods admm --draws 1 --strict"
    printed = " ".join(proxcov(*race.split(), cwd=folder).split())
    assert "Data: a, 60 rows of 5 variables; b, a covariance of 4 variables." in printed
    assert "repeat only the timing" in printed and "sigma" not in printed
    run = load_run(folder / "results/race")
    for number, S in enumerate([np.cov(ROWS.T, bias=True), np.cov(ROWS[:, :4].T)]):
        np.testing.assert_allclose(run.data(number).S, S)
        assert run.data(number).arguments["alpha"] == 0.1
    assert list(pd.read_csv(run.folder / "race.csv")["p"]) == [5, 4]


@pytest.mark.parametrize(
    ("problem", "others"),
    [
        ("glasso", {}),
        ("dtrace", {}),
        ("low_rank", {"mu0": 0.1, "sigma": 0.0}),
        ("noisy", {"mu0": 0.0, "sigma": 0.0}),
        ("pseudolikelihood", {}),
    ],
)
def test_the_solution_is_diagonal_just_above_the_stated_penalty(problem, others):
    course, X = course_of(problem), ROWS - ROWS.mean(axis=0)
    S, solve = datasets.second_moment(X), course.function()
    for factor in (0.98, 1.02):
        penalty = {course.penalties[-1]: factor * course.ceiling(S)}
        found = solve(X if course.from_rows else S, **penalty, **others).matrix
        assert (np.abs(np.triu(found, 1)).max() < 1e-8) == (factor > 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("race glasso --data rows.csv", "Pass --set alpha=VALUE. For rows.csv the solution is"),
        ("race glasso --data rows.csv --set alpha=1 --set graph=hub", "your own data decide it"),
        ("race glasso --data rows.csv --set alpha=1 --set sigma=1", "adds no noise"),
        ("race glasso --data rows.csv --covariance S.npy --set alpha=1", "say which to use"),
        ("race glasso --data S.npy", "A race takes --covariance"),
        ("race glasso --set standardize=true", "Give a file with --data"),
        ("race joint_mle --covariance S.npy", "needs the rows"),
        ("race scaled_lasso --data rows.csv", "needs a response"),
        ("sweep covariance --data rows.csv", "takes no data of yours"),
        ("sweep dtrace --data holes.csv", "1 missing value, the first in the column 'b'"),
        ("sweep dtrace --data flat.csv", "the column 'c' is constant"),
        ("sweep dtrace --data rows.csv --scores f1", "f1 needs a truth"),
        ("sweep dtrace --data rows.csv --curve roc", "a curve needs a truth"),
        ("sweep dtrace --data rows.csv --set tuning=oracle", "the oracle needs a truth"),
        ("sweep dtrace --data rows.csv --set tune_for=f1", "needs a truth"),
        ("sweep dtrace --plugin a=spy:ridge --tune a.share=0:1", "write * before it"),
        ("sweep dtrace --tune glasso.eps=0:1", "one of your plug-ins"),
        ("sweep dtrace --plugin a=spy:fit --tune a.share=0:1:log", "must start above 0"),
        ("sweep dtrace --plugin a=spy:fit --tune a.share=0:1:5", "FROM:TO:log or A,B,C"),
        ("sweep dtrace --plugin a=spy:fit --tune a.share=0:1 --set a.share=1", "both tuned and"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_reason(folder, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    result = CliRunner().invoke(app, [*arguments.split(), "--dry-run"])
    assert isinstance(result.exception, InputError) and message in str(result.exception)


def test_a_truth_in_a_race_points_to_the_covariance(folder):
    said = in_process("race", "glasso", "--truth", "S.npy", "--dry-run", cwd=folder)
    assert "pass --covariance" in said
