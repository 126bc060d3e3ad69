"""The verdicts, tables and figures of Benfenati's Section 5.1 and of Xia, on made-up rows."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import sample_of

from proxcov import datasets, dtrace
from proxcov.compare.methods import BuiltIn
from proxcov.compare.searches import Open
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.cases import Method
from proxcov.experiment.published import printed
from proxcov.papers.benfenati.covariance.claims import paper_case
from proxcov.papers.xia.dtrace import estimates, study
from proxcov.report import figures, scorecard, tables
from proxcov.run.settings import preset_settings, resolve
from proxcov.run.stored import run_at

PLUGIN = r"_my $\method & co"


def run_of(folder, name, rows, arrays=None):
    (folder / "rows").mkdir(exist_ok=True)
    shared = {"format_version": RUN_FORMAT, "status": "certified", "solver": "auto"}
    shared |= dict.fromkeys(("residual", "seconds", "iterations", "objective"))
    pd.DataFrame([shared | row for row in rows]).to_csv(folder / f"rows/{name}.csv", index=False)
    np.savez(folder / f"rows/{name}.npz", **(arrays or {}))
    run = run_at(folder, resolve({"preset": "paper", "experiments": [name]}))
    return replace(run, studies=[name])


def headline(run, start):
    entries = scorecard.headlines(scorecard.build(run))
    (entry,) = entries[entries["claim"].str.startswith(start)].itertuples()
    return entry


@pytest.mark.parametrize(("shift", "verdict"), [(0, "reproduced"), (3, "not reproduced")])
def test_a_printed_tn_sets_lambda_and_is_no_evidence(tmp_path, shift, verdict):
    theirs = printed("xia_table1", model=1, method="admm")
    tp, tn = float(theirs["tp"]), float(theirs["tn"])
    levels = np.array([0.15, 0.13, 0.11])
    away = 50 * (levels - 0.124)
    paths = {
        f"{draw}/path": np.c_[levels, levels, levels, tp + shift - away + (draw - 2) / 9, tn + away]
        for draw in range(5)
    }
    rows = [{"model": 1, "p": 500, "draw": k, "method": "dtrace-path"} for k in range(5)]
    run = run_of(tmp_path, "dtrace", rows, paths)
    implied = estimates.implied(run, run.rows("dtrace"), theirs)
    assert implied["lambda"].to_numpy() == pytest.approx(0.124)
    assert estimates.implied(run, run.rows("dtrace"), theirs | {"tn": "50"}).empty
    assert headline(run, "TP, Zhang, model 1").verdict == verdict
    assert "no evidence" in headline(run, "TN, Zhang, model 1").note


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [((80, 120), "reproduced"), ((300, 400), "not reproduced"), ((20, 500), "not comparable")],
)
def test_an_iteration_count_is_judged_as_one_more_signal(tmp_path, counts, verdict):
    case = paper_case(300) | {"truth": "other signals", "method": "dr"}
    rows = [case | {"draw": k, "iterations@1e-08": counts[k % 2]} for k in range(39)]
    run = run_of(tmp_path, "covariance", rows)
    entry = headline(run, "iterations, DR, n = 300, tolerance 1e-08")
    assert (entry.verdict, entry.setting) == (verdict, "with an inferred setting")
    assert entry.high <= run.settings["covariance"]["max_iter"]


def test_the_last_20_signals_check_the_intervals_and_do_not_shape_them(tmp_path):
    def row(method, k):
        count = 900 if k >= 54 else 80 + k % 39
        counts = {f"iterations@1e-{x:02}": count for x in range(6, 11)}
        return paper_case(300) | {"truth": "other signals", "method": method, "draw": k} | counts

    run = run_of(tmp_path, "covariance", [row(x, k) for x in ("dr", "admm") for k in range(59)])
    entry = headline(run, "iterations, DR, n = 300, tolerance 1e-08")
    assert (entry.low, entry.high) == (79.5, 118.5)
    (experiment,) = run.experiments
    (sentence,) = experiment.ask(experiment.findings, run, scorecard.build(run))
    assert "39 signals. On 20 further ones, they hold 150 of DR's and ADMM's 200" in sentence


def test_a_method_with_no_signals_of_its_own_gets_no_verdict_on_its_scores(tmp_path):
    kinds = [("auto", "other signals", 20), ("auto", "fixed", 1), ("ipd", "fixed", 1)]
    rows = [
        paper_case(300) | {"truth": truth, "method": method, "draw": k, "tpr": 65 + k / 2}
        for method, truth, draws in kinds
        for k in range(draws)
    ]
    assert headline(run_of(tmp_path, "covariance", rows), "tpr, IPD, n = 300").reason == "not run"


def test_the_printed_algorithm_keeps_theorem_2s_bound(tmp_path):
    (case,) = study.cases(preset_settings()["dtrace"] | {"models": [{"model": 1, "p": 20}]})
    data = study.generate(case.parameters, 0, 0) | {"seed": 0, "draw": 0}
    outcome = study.solve(case.parameters, Method("apg-printed", {}), data)
    (row,), (gaps, bounds) = outcome.rows, outcome.arrays["bound"].T
    S = data["S"]
    first = dtrace(S, row["lambda"], solver="apg-printed", max_iter=1, tol=1e3)
    optimum = dtrace(S, row["lambda"], solver="admm", tol=1e-10)
    assert gaps[0] == pytest.approx(first.objective - optimum.objective)
    distance = np.linalg.norm(np.diag(1 / S.diagonal()) - optimum.matrix)
    assert bounds[0] == pytest.approx(np.linalg.norm(S, 2) * distance**2)
    for share, verdict in ((row["bound_share"], "reproduced"), (1.01, "not reproduced")):
        rows = [{"model": 1, "p": 500, "draw": 0, "method": "apg-printed", "bound_share": share}]
        assert headline(run_of(tmp_path, "dtrace", rows), "the objective's gap").verdict == verdict


@pytest.mark.parametrize("apg", [0.1, 9.0])
def test_xias_unnamed_advantage_gets_no_verdict_and_keeps_its_times(tmp_path, apg):
    seconds = {"admm": 1.0, "apg": apg, "apg-printed": apg}
    rows = [
        {"model": 1, "p": 500, "draw": k, "method": method, "seconds": x + k / 100}
        for method, x in seconds.items()
        for k in range(10)
    ]
    entry = headline(run_of(tmp_path, "dtrace", rows), "APG is faster than ADMM, model 1")
    assert (entry.verdict, entry.ours) == ("not comparable", pytest.approx(1 - apg))


def test_cross_validation_finds_the_least_held_out_loss_of_a_fine_grid(rng):
    X = datasets.sample(rng, np.linalg.inv(datasets.banded_precision(30, 2)), 200)
    folds = [(np.delete(X, held, 0), X[held]) for held in np.array_split(np.arange(200), 5)]

    def loss(alpha):
        fits = [(dtrace(datasets.second_moment(A), alpha).matrix, B) for A, B in folds]
        return sum(np.sum((B @ Theta) ** 2) / (2 * len(B)) - Theta.trace() for Theta, B in fits)

    best = min(np.geomspace(0.04, 0.2, 40), key=loss)
    sample = sample_of(datasets.second_moment(X), 0, False, X)
    chosen = study.CROSS_VALIDATION.choose(BuiltIn(study.DTRACE), Open(0, None), sample)
    assert chosen.penalties.mu1 == pytest.approx(best, rel=0.05)


@pytest.mark.parametrize(
    ("name", "labels", "methods"),
    [
        ("covariance", paper_case(100) | {"truth": "fixed"}, ["dr", PLUGIN]),
        ("covariance", paper_case(100) | {"truth": "fixed"}, ["auto"]),
        ("dtrace", {"model": 1, "p": 500}, ["apg", PLUGIN, "glasso-path"]),
        ("dtrace", {"model": 1, "p": 9}, ["glasso"]),
        ("prox_tables", {}, ["catalogue"]),
    ],
)
def test_a_run_whose_draws_all_failed_still_has_its_tables_and_figures(
    tmp_path, name, labels, methods
):
    rows = [labels | {"draw": 0, "method": method, "status": "failed"} for method in methods]
    run = run_of(tmp_path, name, rows)
    (experiment,) = run.experiments
    entries = scorecard.build(run)
    judged = entries[entries["verdict"] != "not comparable"]
    assert set(judged["quantity"]) <= {"is_prox", "bound_on_the_cone"}  # which need no rows
    assert experiment.ask(experiment.findings, run, entries) == []
    paths = [tmp_path / f"{table}{end}" for table in experiment.tables for end in (".tex", ".csv")]
    tables.write(run, paths)
    assert all("nan" not in path.read_text().replace("Benfenati", "") for path in paths)
    with figures.applied(look := figures.Look(3.5)):
        for shown in (run, replace(run, methods=("other",))):
            assert all(figures.draw(shown, x, look).get_figheight() <= 8 for x in run.figures)
