"""`--tune`, `tune_for`, and a scikit-learn class as a plug-in."""

import sys
from types import ModuleType

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import covariance

import proxcov
from proxcov import datasets, metrics
from proxcov.compare import own_parameters
from proxcov.compare.methods import Penalties
from proxcov.compare.searches import Chosen
from proxcov.run.settings import parsed, resolve

CHAIN = {"n": 12, "samples": 2000, "graph": "chain", "sigma": 0.5, "penalize_diagonal": False}


def solved(fixed, target=None, tune=None):
    """The first cell of that plug-in, or else of glasso, with its draw."""
    asked = {"experiment": "noise_sweep", "fixed": CHAIN, "methods": ["glasso"]}
    settings = resolve({"name": "x", "preset": "paper", "sweep": asked}).settings
    settings["sweep"] |= {"fixed": CHAIN | fixed, "tune": tune or {}}
    if target:
        settings["noise_sweep"]["plugins"] = {"own": target}
        settings["sweep"]["methods"] = ["own"]
    sweep = parsed(settings)
    (case,), study = sweep.cases(sweep.owner, "noise_sweep"), sweep.owner.study("noise_sweep")
    stored = study.generate(case.parameters, sweep.seed, 0) | {"seed": sweep.seed, "draw": 0}
    stored["tuned"] = study.tune(case.parameters, case.methods[0], sweep.seed)
    return study.solve(case.parameters, case.methods[0], stored).rows[0], sweep.drawn(case, 0)


@pytest.mark.parametrize("tuning", ["oracle", "cv", "ebic"])
def test_tune_finds_the_parameters_at_which_a_plug_in_returns_the_truth(tuning, monkeypatch):
    def scaled(S, sigma, *, factor=1.0, kind="wrong"):
        return factor / 0.3 * (datasets.chain_precision(12) if kind == "right" else np.eye(12))

    monkeypatch.setitem(sys.modules, "plugged", module := ModuleType("plugged"))
    module.scaled = scaled
    tune = {"own.kind": ["right", "wrong"], "own.factor": {"low": 0.03, "high": 9, "log": True}}
    row, _ = solved({"tuning": tuning}, "plugged:scaled", tune)
    assert row["own.factor"] == pytest.approx(0.3, rel=0.1)  # a step of the search is 20 %
    assert (row["own.kind"], row["tuned_by"], row["at_range_end"]) == ("right", tuning, None)


@pytest.mark.parametrize("tuning", ["oracle", "cv"])
def test_a_parameter_is_tuned_together_with_the_penalty(tuning, monkeypatch):
    def inflated(S, sigma, penalty, factor=1.0):
        signal = S - sigma**2 * np.eye(len(S))
        return factor / 2 * proxcov.graphical_lasso(signal, penalty).matrix

    monkeypatch.setitem(sys.modules, "plugged", module := ModuleType("plugged"))
    module.inflated = inflated
    row, _ = solved({"tuning": tuning}, "plugged:inflated", {"own.factor": [0.5, 1, 2, 4, 8]})
    assert row["own.factor"] == 2 and 0 < row["mu1"] < 0.1


@given(st.floats(0, 1), st.integers(0, 16))
def test_a_range_is_searched_to_a_32nd_without_a_slope(best_x, best_k):
    def choose(values):
        steps = round(200 * abs(values["x"] - best_x)) + abs(values["k"] - best_k)
        return Chosen(Penalties(0, 0), error=lambda: steps)

    ranges = {"x": {"low": 0, "high": 1}, "k": {"low": 0, "high": 16, "is_whole": True}}
    found = own_parameters.best(ranges, choose).own
    assert abs(found["x"] - best_x) <= 1 / 32 and found["k"] == best_k


@pytest.mark.parametrize("sigma", [0.2, 0.8])
def test_tuned_for_f1_the_graphical_lasso_is_near_its_best_on_a_fine_grid(sigma):
    fixed = {"n": 60, "samples": 1000, "graph": "hub", "sigma": sigma}
    row, drawn = solved(fixed | {"tune_for": "f1"})
    path = (proxcov.graphical_lasso(drawn["S"], x).matrix for x in np.geomspace(0.03, 0.8, 120))
    best = max(metrics.f1(x, drawn["truth"], 1e-4) for x in path)
    assert row["f1"] >= best - 0.03 and solved(fixed)[0]["f1"] < best - 0.3


def test_a_class_gets_its_penalty_tuned_unless_that_is_set():
    target = "sklearn.covariance:GraphicalLasso"
    ours, theirs = solved({})[0], solved({}, target)[0]
    assert theirs["mu1"] == pytest.approx(ours["mu1"], rel=0.3) and theirs["noise_is"] == "ignored"
    row, drawn = solved({"own.alpha": 0.2, "own.assume_centered": True}, target)
    fitted = covariance.GraphicalLasso(0.2, assume_centered=True).fit(drawn["rows"])
    assert row["kl"] == pytest.approx(metrics.kl(fitted.precision_, drawn["truth"]))
    assert np.isnan(row["mu1"])


def test_a_class_with_sigma_models_the_noise():
    row, drawn = solved({"mu0": 0.01, "mu1": 0.02}, "proxcov:NoisyGraphicalLasso")
    model = proxcov.NoisyGraphicalLasso(sigma=0.5, mu0=0.01, mu1=0.02)
    expected = metrics.kl(model.fit(drawn["rows"]).precision_, drawn["truth"])
    assert row["noise_is"] == "modelled" and row["kl"] == pytest.approx(expected, rel=1e-4)
