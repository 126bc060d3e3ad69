"""Which method a sweep or a race calls the best, on rows whose answer is known."""

import re
from dataclasses import replace

import numpy as np
import pytest
from made_up import stored
from scipy import stats

from proxcov.grid import summary
from proxcov.grid.race import answer as race_answer
from proxcov.grid.sweep import answer
from proxcov.report import cautions, macros, tables

NOISE = np.array([0.0, 0.3, -0.2, 0.1])  # of each draw. It is common to the methods.
SCATTER = np.array([0.02, -0.03, 0.03, -0.02])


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
    assert bold(run, "sweep")[-2:] == ["MM", "MM"]
    assert bold(run, "sweep_differences") == []


@pytest.mark.parametrize(
    ("score", "best"), [("fpr", "mm"), ("kl", "mm"), ("tpr", "dr"), ("f1", "dr")]
)
def test_more_is_better_only_for_some_scores(tmp_path, score, best):
    run = swept(tmp_path, {0.5: {"mm": 1 + NOISE, "dr": 2 + NOISE}}, score)
    assert answer.of(run).sentences[0].startswith(f"By {score}, {best} is best, clearly")
    assert bold(run, "sweep") == [best.upper()]


@pytest.mark.parametrize(("fixed", "is_said"), [({}, True), ({"tune_for": "f1"}, False)])
def test_the_answer_says_if_another_score_was_tuned_for(tmp_path, fixed, is_said):
    rows = [
        {"method": method, "draw": k, "f1": x, "status": "certified", "tuned_by": "oracle"}
        for method, least in (("mm", 1), ("dr", 2))
        for k, x in enumerate(least + NOISE)
    ]
    asked = {"experiment": "noise_sweep", "methods": ["mm", "dr"], "scores": ["f1"], "fixed": fixed}
    (sentence,) = answer.of(stored(tmp_path, "noise_sweep", {"sweep": asked}, rows)).sentences
    assert sentence.startswith("By f1, with penalties that were tuned for rmse, dr is") == is_said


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
        "where it did not get there in every draw: admm and ipd."
    ]
    assert found.table.lines[0]["ratio"] == pytest.approx(stats.gmean(times["dr"] / times["auto"]))


@pytest.mark.parametrize(
    ("fixed", "idle"), [({"graph": "hub"}, {"model", "density"}), ({}, {"graph", "density"})]
)
def test_only_the_settings_that_had_an_effect_are_shown(tmp_path, fixed, idle):
    asked = {"experiment": "dtrace", "over": {"p": [10, 20]}, "fixed": fixed}
    run = stored(tmp_path, "dtrace", {"sweep": asked}, [{"method": "glasso", "p": 10}])
    hidden = set(run.spec.subject.keys) - set(summary.settings_used(run))
    assert hidden == {*idle, "noise", "tune_for"}


def test_one_winner_is_named_once_and_then_where_its_lead_is_clear(tmp_path):
    close = {"mm": 1 + NOISE, "dr": 1.01 + NOISE + SCATTER}
    run = swept(tmp_path, {0.1: close, 0.5: {"mm": 1 + NOISE, "dr": 2 + NOISE + SCATTER}})
    assert answer.of(run).sentences[0] == (
        "By rmse, mm is best at every setting, and clearly ahead of the next method (dr) at "
        "sigma = 0.5."
    )


def raced(folder, outcomes, **asked):
    """`outcomes` has, by method, the columns of all its rows."""
    rows = [
        {"method": method, "draw": k, "seconds": 1 + k / 10, "iterations": 9, "error": 0.1} | own
        for method, own in outcomes.items()
        for k in range(3)
    ]
    asked = {"problem": "glasso", "methods": list(outcomes)} | asked
    return stored(folder, "race", {"race": asked}, rows)


REACHED = {"status": "reached", "seconds@0.0001": 0.5, "iterations@0.0001": 9}


def test_a_method_that_never_finished_is_no_runner_up_and_keeps_its_column(tmp_path):
    late = {"status": "not reached", "stopped_by": "time limit"}
    outcomes = {"auto": REACHED, "admm": late, "own": {"status": "failed", "note": "no"}}
    run = raced(tmp_path, outcomes, plugins={"own": "proxcov.examples:ridge_precision"})
    assert race_answer.of(run).sentences == [
        "To an error of 10⁻⁴, only auto can be ranked. Not ranked where it did not get there in "
        "every draw: admm and own."
    ]
    tables.write(replace(run, methods=("auto", "own")), [path := tmp_path / "race.md"])
    assert "| fast (auto) | own |" in path.read_text() and "0 of 3" in path.read_text()


def test_an_algorithm_is_told_which_arguments_it_did_not_ask_for(tmp_path):
    short = {"status": "not reached", "stopped_by": "itself", "given": "S alpha tol"}
    short |= {"solver": "own:f", "penalize_diagonal": True, "alpha": 0.1}
    run = raced(tmp_path, {"own": short}, plugins={"own": "proxcov.examples:ridge_precision"})
    (warning,) = race_answer.of(run).cautions
    assert "did not ask for penalize_diagonal" in warning and "unique" not in warning
    assert "--set penalize_diagonal=false" in warning


def test_a_trivial_optimum_has_no_winner(tmp_path):
    row = REACHED | {"optimum_is": "diagonal"}
    found = race_answer.of(raced(tmp_path, {"auto": row, "admm": row | {"seconds@0.0001": 0.9}}))
    assert "the optimum is diagonal" in found.cautions[0]
    assert found.sentences == ["To an error of 10⁻⁴, no method can be ranked."]


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        (
            {"edge_tpr": 0, "edge_fpr": 0, "covariance_error": 1, "tuned_by": "set"},
            "is zero.*Lower",
        ),
        ({"edge_tpr": 0, "edge_fpr": 0, "covariance_error": 0.5}, "has no edge in 1 of 1 draw.$"),
        ({"edge_tpr": 1, "truth_size": 4, "truth_edges": 6}, "the truth has no zero"),
    ],
)
def test_empty_estimates_and_a_full_truth_are_warned_of(tmp_path, columns, said):
    asked = {"experiment": "dtrace", "over": {"p": [4]}}
    run = stored(tmp_path, "dtrace", {"sweep": asked}, [{"method": "glasso", "p": 4} | columns])
    (warning,) = cautions.of(run)
    assert re.search(said, warning)


def test_no_two_settings_share_a_macro_key_and_a_clear_old_key_stays(tmp_path):
    levels, methods = [-2, -1, 1, 0.12341, 0.12342], ["a b", "a_b"]
    rows = [
        {"a b.k": k, "method": method, "draw": 0, "operator": 10 * i + j, "status": "unchecked"}
        for i, k in enumerate(levels)
        for j, method in enumerate(methods)
    ]
    plugins = dict.fromkeys(methods, "proxcov.examples:ridge_precision")
    asked = {"experiment": "dtrace", "over": {"a b.k": levels}, "methods": methods}
    run = stored(tmp_path, "dtrace", {"sweep": asked, "dtrace": {"plugins": plugins}}, rows)

    def operators(run):
        macros.write_prefixed(run, "x", str(path := tmp_path / "macros.tex"))
        found = re.findall(r"\{x/sweep/(.*)/operator\}\{.ensuremath\{(\d+)", path.read_text())
        assert len(dict(found)) == len(found)
        return {key: int(value) for key, value in found}

    assert set(operators(run).values()) == {row["operator"] for row in rows}
    alone = operators(replace(run, methods=("a b",)).without_other_methods())
    expected = {"-2/a-b": 0, "2/a-b": 0, "-1/a-b": 10, "1/a-b": 20, "0.12342/a-b": 40}
    assert expected.items() <= alone.items()
