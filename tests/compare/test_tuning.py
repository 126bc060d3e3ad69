"""Each way of tuning against a grid, by criteria that are written out here with SciPy."""

import sys
from itertools import product
from types import ModuleType

import numpy as np
import pytest
from scipy import sparse, stats
from sklearn.covariance import graphical_lasso
from sklearn.metrics import average_precision_score, roc_auc_score
from sklearn.model_selection import KFold

import proxcov
from proxcov import datasets
from proxcov.compare import curves
from proxcov.papers import registry
from proxcov.run.settings import parsed, resolve

NOISY = {"n": 12, "samples": 300, "graph": "chain", "penalize_diagonal": False}
SIGMA = 0.7
GRID = np.geomspace(0.01, 0.6, 40)


def solved(name, method, fixed, curve=False, change=dict, **section):
    """The outcome of a sweep's first cell, with the draw's rows and its truth."""
    asked = {"experiment": name, "over": {"sigma": [SIGMA]}, "fixed": fixed, "methods": [method]}
    sweep = resolve({"name": "x", "preset": "paper", "sweep": asked, name: section})
    experiment = registry.experiments()[name]
    (case,), study = sweep.cases(experiment, name), experiment.study(name)
    stored = study.generate(case.parameters, 1, 0) | {"seed": 1, "draw": 0, "wants_curve": curve}
    stored["tuned"] = study.tune(case.parameters, case.methods[0], 1)
    outcome = study.solve(case.parameters, case.methods[0], stored := change(stored))
    return outcome, stored, lambda draw: study.generate(case.parameters, 1, draw)


def row_of(*arguments, **options):
    return solved(*arguments, **options)[0].rows[0]


def plugged(function, fixed, name="noise_sweep", parameters=None, **options):
    sys.modules["plugged"] = module = ModuleType("plugged")
    module.function = function
    asked = {"experiment": name, "over": {"sigma": [SIGMA]}, "fixed": fixed}
    settings = resolve({"name": "x", "preset": "paper", "sweep": asked}).settings
    settings[name]["plugins"] = {"own": "plugged:function"}
    settings[name]["plugin_parameters"] = {"own": parameters or {}}
    experiment, settings["sweep"]["methods"] = registry.experiments()[name], ["own"]
    sweep = parsed(settings)
    (case,), study = sweep.cases(experiment, name), experiment.study(name)
    stored = study.generate(case.parameters, 1, 0) | {"seed": 1, "draw": 0} | options
    stored["tuned"] = study.tune(case.parameters, case.methods[0], 1)
    return study.solve(case.parameters, case.methods[0], stored)


def predicted(method, S, mu0, mu1):
    """The covariance of the noisy rows, and the estimate."""
    noise = SIGMA**2 * np.eye(len(S))
    if method == "glasso":
        return graphical_lasso(S, mu1, tol=1e-6, enet_tol=1e-8)
    if method == "low-rank":
        estimate = proxcov.sparse_low_rank(S, mu0, mu1, SIGMA).matrix
        return estimate + noise, estimate
    if method == "corrected":
        estimate = proxcov.graphical_lasso(S - noise, mu1).matrix
    else:
        estimate = proxcov.noisy_graphical_lasso(S, SIGMA, mu0, mu1 * (1 - np.eye(len(S)))).matrix
    return np.linalg.inv(estimate) + noise, estimate


def log_likelihood(covariance, X):
    return stats.multivariate_normal(cov=covariance).logpdf(X).sum()


@pytest.mark.parametrize(
    ("name", "method", "fixed"),
    [
        ("noise_sweep", "glasso", NOISY),
        ("noise_sweep", "corrected", NOISY),
        ("noise_sweep", "mm", NOISY),
        ("dtrace", "glasso", {"p": 12, "graph": "hub"}),
        ("covariance", "low-rank", {"n": 8, "rank": 2, "samples": 100, "mu0": 0.05}),
    ],
)
def test_cross_validation_maximises_the_held_out_likelihood(name, method, fixed):
    outcome, stored, _ = solved(name, method, fixed | {"tuning": "cv"})
    row, X = outcome.rows[0], stored["X"]

    def held_out(mu0, mu1):
        folds = [(datasets.second_moment(X[a]), X[b]) for a, b in KFold(5).split(X)]
        return sum(log_likelihood(predicted(method, S, mu0, mu1)[0], rows) for S, rows in folds)

    mu0s = [0, 0.02, 0.1] if method == "mm" else [fixed.get("mu0", 0)]
    scores = [held_out(*point) for point in product(mu0s, GRID[::3])]
    ours = held_out(row.get("mu0", 0), row.get("mu1", row.get("lambda")))
    assert ours > max(scores) - 0.3
    assert max(scores) - np.median(scores) > 1  # so that the penalty matters here


@pytest.mark.parametrize("method", ["glasso", "corrected", "mm"])
def test_ebic_is_near_the_least_of_a_grid(method):
    outcome, stored, _ = solved("noise_sweep", method, NOISY | {"tuning": "ebic", "samples": 1000})
    row, S = outcome.rows[0], stored["S"]
    price = np.log(1000) + 2 * np.log(12)

    def ebic(mu0, mu1):
        covariance, estimate = predicted(method, S, mu0, mu1)
        deviance = np.linalg.slogdet(covariance)[1] + np.trace(np.linalg.solve(covariance, S))
        return 1000 * deviance + price * np.count_nonzero(np.triu(np.abs(estimate) > 1e-4, 1))

    scores = [ebic(0, mu1) for mu1 in GRID]
    assert ebic(row["mu0"], row["mu1"]) < min(scores) + price / 2
    assert np.median(scores) > min(scores) + 2 * price


@pytest.mark.parametrize("tuning", ["cv", "ebic"])
def test_a_tuning_from_the_rows_does_not_depend_on_the_truth(tuning):
    def with_other_truth(stored):
        return stored | {"truth": 50 * datasets.hub_precision(12)}

    fixed = NOISY | {"tuning": tuning}
    usual, other = (row_of("noise_sweep", "mm", fixed, change=x) for x in (dict, with_other_truth))
    assert (usual["mu0"], usual["mu1"]) == (other["mu0"], other["mu1"])
    assert usual["kl"] != other["kl"]


def test_the_oracle_minimises_the_main_score_on_other_draws():
    outcome, _, generate = solved("dtrace", "dtrace", {"p": 12, "tuning": "oracle"})
    draws = [generate(f"tuning {k}") for k in range(3)]

    def error(penalty):
        fits = (proxcov.dtrace(x["S"], penalty).matrix - x["truth"] for x in draws)
        return sum(np.linalg.norm(difference, 2) for difference in fits)

    assert error(outcome.rows[0]["lambda"]) < 1.002 * min(map(error, GRID / 5))


def test_the_noise_is_added_for_a_plugin_unless_it_says_that_it_ignores_it():
    def wrapper(S, sigma, penalty):
        return proxcov.graphical_lasso(S, penalty)

    fixed = NOISY | {"tuning": "cv"}
    plain, counted_twice = row_of("noise_sweep", "glasso", fixed), plugged(wrapper, fixed).rows[0]
    wrapper.models_noise = False
    assert plugged(wrapper, fixed).rows[0]["mu1"] == pytest.approx(plain["mu1"], rel=0.01)
    assert counted_twice["edge_fpr"] > plain["edge_fpr"] + 0.1


@pytest.mark.parametrize("tuning", ["paper", "oracle", "cv", "ebic"])
def test_no_search_runs_for_a_plugin_that_tunes_itself(tuning):
    seen = set()

    def own(S, sigma):
        seen.add(S.tobytes())
        return sparse.eye_array(len(S))

    outcome = plugged(own, NOISY | {"tuning": tuning}, wants_curve=True)
    assert (len(seen), outcome.rows[0]["tuned_by"], outcome.arrays) == (1, "itself", {})
    assert outcome.rows[0]["shd"] == 11


def test_a_plugin_that_asks_for_mu0_can_solve_the_problem_of_table_4():
    def own(S, sigma, penalty, mu0):
        return proxcov.sparse_low_rank(S, mu0, penalty, sigma)

    for fixed in ({"n": 10}, {"n": 10, "tuning": "oracle"}):
        theirs = plugged(own, fixed, "covariance").rows[0]
        assert theirs["rmse"] == pytest.approx(
            row_of("covariance", "low-rank", fixed)["rmse"], 0.02
        )
    overruled = plugged(own, {"n": 10}, "covariance", {"mu0": 1.5}).rows[0]
    assert overruled["rmse"] == row_of("covariance", "low-rank", {"n": 10, "mu0": 1.5})["rmse"]


def test_a_plugins_result_and_first_warning_are_recorded():
    def hasty(S, sigma, penalty):
        return proxcov.graphical_lasso(S, penalty, solver="admm", max_iter=2)

    row = plugged(hasty, NOISY | {"mu1": 0.1}).rows[0]
    assert (row["status"], row["iterations"]) == ("uncertified", 2)
    assert row["residual"] > 1e-3
    assert row["warning"].startswith("ConvergenceWarning: Solver 'admm' stopped after 2")


def test_the_global_generators_are_seeded_by_the_seed_and_the_draw():
    import random

    def lucky(S, sigma, penalty):
        return (1 + np.random.rand()) * np.eye(len(S)) + random.random()  # noqa: NPY002

    fixed = NOISY | {"mu1": 0.1}
    errors = [
        plugged(lucky, fixed, **x).rows[0]["rmse"] for x in ({}, {}, {"draw": 1}, {"seed": 2})
    ]
    assert errors[0] == errors[1]
    assert len(set(errors)) == 3


@pytest.mark.parametrize(
    ("kind", "score"), [("roc", roc_auc_score), ("pr", average_precision_score)]
)
def test_the_area_of_a_thresholds_curve_is_scikit_learns(kind, score):
    def thresholded(S, sigma, penalty):
        return np.where(np.abs(S) > penalty, S, 0) + len(S) * np.eye(len(S))

    fixed = {"n": 60, "samples": 200, "graph": "banded", "mu1": 0.1}
    outcome = plugged(thresholded, fixed, wants_curve=True)
    _, stored, _ = solved("noise_sweep", "glasso", fixed)
    pairs = np.triu_indices(60, 1)
    labels, sizes = stored["truth"][pairs] != 0, np.abs(stored["S"][pairs])
    path = outcome.arrays["curve"]
    assert [(labels & (sizes > x)).sum() for x in path[:, 0]] == list(path[:, 1])
    whole = np.vstack([path, [0, labels.sum(), (~labels).sum()]])
    area = curves.areas(curves.CURVES[kind], outcome.rows, {0: whole})[0]
    assert area == pytest.approx({"auc": score(labels, sizes), "auc_range": 1}, abs=0.015)
    assert 0.2 < area["auc"] < 0.9


def test_the_area_is_taken_over_the_range_that_all_paths_reach():
    rows = [{"truth_size": 5, "truth_edges": 2}] * 2  # and 8 other pairs
    paths = {0: np.array([[1, 2, 0], [0.1, 2, 8]]), 1: np.array([[1, 2, 4]])}
    areas = curves.areas(curves.CURVES["roc"], rows, paths)
    assert list(areas.values()) == [
        pytest.approx({"auc": height, "auc_range": 0.5}) for height in (1, 0.5)
    ]


def test_the_path_of_dtrace_ends_where_it_becomes_unbounded():
    outcome, stored, _ = solved("dtrace", "dtrace", {"p": 30, "samples": 15}, curve=True)
    last = outcome.arrays["curve"][-1, 0]
    assert proxcov.dtrace(stored["S"], last).converged
    with pytest.raises(proxcov.UnboundedProblem):
        proxcov.dtrace(stored["S"], last / 2)


@pytest.mark.parametrize(("name", "size"), [("noise_sweep", "n"), ("dtrace", "p")])
@pytest.mark.parametrize("is_redrawn", [False, True])
def test_a_random_truth_is_shared_by_the_draws_unless_it_is_redrawn(name, size, is_redrawn):
    fixed = {size: 15, "graph": "random", "redraw_truth": is_redrawn}
    first, second = map(solved(name, "glasso", fixed)[2], (0, 1))
    assert (first["truth"] != second["truth"]).any() == is_redrawn
    assert (first["S"] != second["S"]).all()
