"""What users stored with each release opens with today's code. See released/record.py."""

import io
import json
import pickle
import shutil
from pathlib import Path

import interface
import numpy as np
import pandas as pd
import pytest
import yaml
from interface import RELEASES, pinned
from numpy.testing import assert_allclose, assert_array_equal
from runs import in_process, written
from runs import proxcov as command
from sklearn.base import clone

import proxcov
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import resolve

ESTIMATORS = ["GraphicalLasso", "NoisyGraphicalLasso", "DTrace", "SparseLowRankCovariance"]


def unpickled(release, name):
    """The object, and its values as they were when it was stored."""
    return pickle.loads((release / f"{name}.pickle").read_bytes())


@pytest.fixture
def old_run(release, tmp_path):
    return shutil.copytree(release / "run", tmp_path / "results/smoke")


def test_a_run_is_restyled_and_left_unchanged(release, old_run, tmp_path):
    before = written(old_run)
    in_process("restyle", "smoke", "--format", "svg", "--out", "new", cwd=tmp_path)
    figures = {Path(name).stem for name in pinned(release)["run"] if name.startswith("figures/")}
    assert figures - {path.stem for path in tmp_path.glob("new/*.svg")} == set()
    assert written(old_run) == before


def test_a_run_repeats_in_place_from_its_own_config(old_run, tmp_path):
    old = pd.read_csv(rows := old_run / "rows/prox_tables.csv")
    before = written(old_run)
    command("reproduce", "prox_tables", "--config", old_run / "config.yaml", cwd=tmp_path)
    new, labels = pd.read_csv(rows), ["preset", "table", "status"]
    assert new[labels].equals(old[labels])
    assert len(pd.read_csv(old_run / "tables/benfenati_tables1to3.csv")) == len(old)
    assert (old_run / "report.html").is_file()
    assert written(old_run)[other := old_run / "rows/dtrace.csv"] == before[other]


def test_a_config_with_every_key_is_accepted(release, tmp_path):
    """An unknown key or a bad value would end the command with status 2."""
    command("reproduce", "--config", release / "every-key.yaml", "--dry-run", cwd=tmp_path)


@pytest.mark.skipif(pd.__version__.startswith("2."), reason="they hold frames of pandas 3")
@pytest.mark.parametrize("name", ESTIMATORS)
def test_a_pickled_estimator_is_whole_and_fits_again(release, name):
    (model, facts), data = unpickled(release, name), pd.read_csv(release / "data.csv")
    assert type(model) is getattr(proxcov, name)
    assert facts["parameters"].items() <= model.get_params().items()
    assert name in repr(model)
    score = facts["score"]
    if name.endswith("GraphicalLasso") and release.name == "3c0b60c":  # see docs/upgrading.md
        score = (score - data.shape[1] * np.log(2 * np.pi)) / 2
    assert model.score(data) == pytest.approx(score)
    for matrix in ("covariance", "precision"):
        assert list(model.to_frame(matrix)) == list(data)
        assert_array_equal(model.to_frame(matrix), facts[matrix])
    assert model.mahalanobis(data).mean() == pytest.approx(data.shape[1], rel=0.5)
    assert model.error_norm(facts["covariance"]) == 0
    assert len(model.bootstrap(data, 2)) == np.count_nonzero(np.triu(model.result_.matrix, 1))
    again = pickle.loads(pickle.dumps(model))
    chosen = {"alpha": model.alpha_} if name == "GraphicalLasso" else {}
    for fitted in (again, clone(model).set_params(**chosen).fit(data)):
        assert [
            x for x in pinned(release)["fitted attributes"][name] if not hasattr(fitted, x)
        ] == []
        assert list(fitted.scores_)[:3] == ["parameter", "penalty", "score"]
        assert_allclose(fitted.precision_, facts["precision"], atol=1e-3)
    assert model.fit(data).converged_


class Mine(proxcov.GraphicalLasso):
    """A user's subclass, from before the later parameters existed."""


@pytest.mark.skipif(pd.__version__.startswith("2."), reason="they hold frames of pandas 3")
def test_a_pickle_of_a_subclass_gets_the_later_parameters(release):
    class AsMine(pickle.Unpickler):
        def find_class(self, module, name):
            return Mine if name == "GraphicalLasso" else super().find_class(module, name)

    model, _ = AsMine(io.BytesIO((release / "GraphicalLasso.pickle").read_bytes())).load()
    assert type(model) is Mine
    assert model.get_params() == unpickled(release, "GraphicalLasso")[0].get_params()
    assert model.fit(pd.read_csv(release / "data.csv")).converged_


def computed(**overrides):
    plan = Plan(resolve(overrides))
    cells = (cell for job in plan.jobs(*plan.experiments) for cell in job.cells)
    return [cell for cell in cells if cell.draw is not None and "skip" not in cell.method.options]


def test_a_stored_config_plans_every_row_that_it_gave(release):
    cells = computed(**yaml.safe_load((release / "every-key.yaml").read_text()))
    for path in release.glob("run/rows/*.csv"):
        for row in pd.read_csv(path).query("status != 'skipped'").to_dict("records"):
            assert any(all(row.get(k, x) == x for k, x in y.labels.items()) for y in cells), row


@pytest.mark.parametrize("commit", ["04a1424", "98246d3", "17feda6"])
def test_the_cells_of_a_stored_run_keep_their_settings_and_seeds(commit):
    release = RELEASES[commit]
    planned = {cell.identity for cell in computed(preset="smoke")}
    stored = pd.concat(map(pd.read_csv, release.glob("run/rows/*.csv"))).query(
        "status != 'skipped'"
    )
    assert set(stored.query("method != 'clarabel'")["cell"]) <= planned


@pytest.mark.parametrize(("more", "rows"), [({}, 3), ({"slow_draws": 2}, 2)])
def test_a_users_draws_win_over_the_presets_slow_draws(more, rows):
    section = {"draws": 3, "methods": ["apg"], "models": [{"model": 1, "p": 9}]} | more
    section["convergence"] = False
    assert len(computed(experiments=["dtrace"], dtrace=section)) == rows


def test_a_users_sizes_win_over_the_presets_limit_on_pdhg():
    section = {"joint_mle": {"sizes": [[100, 200, 50000]]}}
    labels = [cell.labels for cell in computed(experiments=["applications"], applications=section)]
    assert {"N": 100, "p": 200, "form": "printed", "draw": 0, "method": "pdhg"} in labels


@pytest.mark.parametrize("commit", ["04a1424", "98246d3", "17feda6"])
def test_a_stored_sweep_opens_and_repeats_with_its_estimates(tmp_path, commit):
    stored = proxcov.load_run(RELEASES[commit] / "sweep")
    lines = stored.figures["sweep"].axes[0].lines  # the last is the legend's key to the bars
    assert [len(line.get_xdata()) > 0 for line in lines] == [True, True, False]
    command("sweep", "--config", stored.folder / "config.yaml", cwd=tmp_path)
    old, new = (x.tables["sweep"] for x in (stored, proxcov.load_run(tmp_path / "results/sweep")))
    assert_allclose(new[["rmse", "fpr"]], old[["rmse", "fpr"]], rtol=1e-6)


def test_a_stored_race_opens_and_repeats_with_its_iterations(tmp_path):
    stored = proxcov.load_run(RELEASES["17feda6"] / "race")
    for table in ("race", "race_ratios"):
        assert set(stored.tables[table]["dr.gamma"]) == {0.3, 1}
    labels = {ax.get_xlabel() for ax in stored.figures["race"].axes}
    assert labels == {"dr.gamma", "iterations", "time (s)"}
    command("race", "--config", stored.folder / "config.yaml", cwd=tmp_path)
    old, new = (
        pd.read_csv(x / "rows/race.csv") for x in (stored.folder, tmp_path / "results/race")
    )
    same = ["cell", "method", "status", *old.filter(like="iterations")]
    pd.testing.assert_frame_equal(new[same], old[same])


def test_a_pickled_result_is_whole(release):
    result, facts = unpickled(release, "Result")
    assert type(result) is proxcov.Result
    for name, value in facts.items():
        stored = getattr(result, name)
        if name == "trace":
            stored = [[x.objective, x.residual, x.criterion, x.seconds] for x in stored]
        np.testing.assert_equal(np.asarray(stored).tolist(), value)
    assert "newton" in repr(result)
    assert_array_equal(pickle.loads(pickle.dumps(result)).matrix, facts["matrix"])


def test_a_fit_is_replaced_by_one_with_the_same_files_and_keys(release, tmp_path):
    out = shutil.copytree(release / "fit", tmp_path / "fit")
    before = written(out)
    in_process("fit", release / "data.csv", "--out", out, cwd=tmp_path)
    assert not before.items() & written(out).items()
    for name, released in pinned(release)["fit"].items():
        assert (out / name).is_file()
        assert interface.lost_or_moved(released, interface.contents(out / name)) == [], name


def test_the_covariance_of_a_fit_reads_back_and_gives_its_precision(release, tmp_path):
    arguments = ["--covariance", "--alpha", 0, "--out", tmp_path]
    in_process("fit", release / "fit/covariance.csv", *arguments, cwd=tmp_path)
    old, new = (pd.read_csv(x / "precision.csv", index_col=0) for x in (release / "fit", tmp_path))
    pd.testing.assert_frame_equal(new, old, atol=1e-5)
    summaries = (json.loads((x / "summary.json").read_text()) for x in (release / "fit", tmp_path))
    assert next(summaries)["columns"] == next(summaries)["columns"]
