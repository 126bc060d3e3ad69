"""Which method a sweep or a race calls the best, on rows whose answer is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from proxcov.experiment import RUN_FORMAT
from proxcov.grid import summary
from proxcov.grid.race import answer as race_answer
from proxcov.grid.sweep import answer
from proxcov.report import tables
from proxcov.run.settings import resolve
from proxcov.run.stored import run_at

NOISE = np.array([0.0, 0.3, -0.2, 0.1])  # of each draw. It is common to the methods.
SCATTER = np.array([0.02, -0.03, 0.03, -0.02])


def stored(folder, study, settings, rows):
    (folder / "rows").mkdir()
    rows = pd.DataFrame(rows).assign(format_version=RUN_FORMAT, solver="auto", residual=0.0)
    rows.to_csv(folder / f"rows/{study}.csv", index=False)
    return run_at(folder, resolve({"preset": "paper", "name": "x"} | settings))


def swept(folder, values, score="rmse", **more):
    """`values` has each method's scores by draw, for each noise level."""
    rows = [
        {"sigma": sigma, "method": method, "draw": k, score: x}
        | {"status": "failed" if np.isnan(x) else "certified"}
        for sigma, methods in values.items()
        for method, own in methods.items()
        for k, x in enumerate(own)
    ]
    asked = {"experiment": "noise_sweep", "over": {"sigma": list(values)}, "scores": [score]}
    asked |= {"methods": list(next(iter(values.values()))), **more}
    return stored(folder, "noise_sweep", {"sweep": asked}, rows)


def bold(run, name):
    lines = tables.arranged(run, name).lines
    return [x.boxes[1].text for x in lines if any(y.best for box in x.boxes for y in box.numerals)]


def test_a_lead_is_clear_by_the_paired_interval(tmp_path):
    close = {"mm": 1.01 + NOISE + SCATTER, "dr": 2 + NOISE, "glasso": 1 + NOISE}
    clear = {"mm": 1 + NOISE, "dr": 1.1 + NOISE + SCATTER, "glasso": 3 + NOISE}
    run = swept(tmp_path, {0.1: close, 0.5: clear, 1.0: clear})
    found = answer.of(run)
    assert found.sentences == [
        "By rmse, glasso is best at sigma = 0.1, but not clearly ahead of the next method (mm); "
        "mm is best at sigma = 0.5 and 1, clearly ahead of the next method (dr)."
    ]
    expected = stats.ttest_rel(clear["dr"], clear["mm"]).confidence_interval()
    assert [found.table.lines[1][x] for x in ("low", "high")] == pytest.approx(list(expected))
    assert bold(run, "sweep")[-2:] == ["mm", "mm"]
    assert bold(run, "sweep_differences") == []


@pytest.mark.parametrize(
    ("score", "best"), [("fpr", "mm"), ("kl", "mm"), ("tpr", "dr"), ("f1", "dr")]
)
def test_more_is_better_only_for_some_scores(tmp_path, score, best):
    run = swept(tmp_path, {0.5: {"mm": 1 + NOISE, "dr": 2 + NOISE}}, score)
    assert answer.of(run).sentences[0].startswith(f"By {score}, {best} is best, clearly")
    assert bold(run, "sweep") == [best]


def test_a_users_score_has_no_best(tmp_path):
    scorers = {"own": "proxcov.metrics:kl"}
    run = swept(tmp_path, {0.5: {"mm": 1 + NOISE, "dr": 2 + NOISE}}, "own", scorers=scorers)
    assert "more or less of own" in answer.of(run).sentences[0]
    assert bold(run, "sweep") == []


@pytest.mark.parametrize(
    ("mm", "said"),
    [
        (2 + NOISE + 1e-7, "dr and mm tie."),
        ([0.1, 0.1, 0.1, np.nan], "(glasso). Not ranked where some draws gave no value: mm."),
    ],
)
def test_neither_rounding_nor_a_failed_draw_makes_a_winner(tmp_path, mm, said):
    run = swept(tmp_path, {0.5: {"mm": mm, "dr": 2 + NOISE, "glasso": 3 + NOISE}})
    assert answer.of(run).sentences[0].endswith(said)


def test_one_draw_shows_no_clear_lead(tmp_path):
    run = swept(tmp_path, {0.5: {"mm": [1.0], "dr": [9.0]}})
    assert "not clearly ahead" in answer.of(run).sentences[0]


def test_a_method_that_gave_up_early_is_not_the_fastest(tmp_path):
    times = {"dr": 5 + NOISE, "admm": 0.01 + 0 * NOISE, "ipd": 10 + NOISE, "auto": 1 + NOISE}
    rows = [
        {"method": method, "draw": k, "seconds": x, "iterations": 9, "status": "not reached"}
        | {"stopped_by": "itself"}
        | ({"seconds@0.0001": x, "status": "reached"} if method in ("dr", "auto") else {})
        for method, own in times.items()
        for k, x in enumerate(own)
    ]
    run = stored(tmp_path, "race", {"race": {"problem": "low_rank", "methods": [*times]}}, rows)
    found = race_answer.of(run)
    assert found.sentences == [
        "To an error of 10⁻⁴, auto is fastest, clearly ahead of the next method (dr). Not ranked "
        "where it did not get there in every draw: admm."
    ]
    assert found.table.lines[0]["ratio"] == pytest.approx(stats.gmean(times["dr"] / times["auto"]))


@pytest.mark.parametrize(
    ("fixed", "idle"), [({"graph": "hub"}, {"model", "density"}), ({}, {"graph", "density"})]
)
def test_only_the_settings_that_had_an_effect_are_shown(fixed, idle):
    asked = {"experiment": "dtrace", "over": {"p": [10, 20]}, "fixed": fixed}
    sweep = resolve({"preset": "paper", "name": "x", "sweep": asked})
    assert set(sweep.subject.keys) - set(summary.settings_used(sweep)) == {
        *idle,
        "noise",
    }  # sigma is 0
