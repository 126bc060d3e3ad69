"""The estimators serve where scikit-learn's do."""

import doctest
import subprocess
import sys
from inspect import signature

import numpy as np
import pytest
import sklearn.covariance
from scipy.stats import multivariate_normal
from support import assert_close

import proxcov
from proxcov import datasets


@pytest.fixture
def X(rng):
    return datasets.sample(rng, datasets.autoregressive(8, 0.5), 200) + 3


def test_the_methods_give_scikit_learns_values(X):
    theirs = sklearn.covariance.GraphicalLasso(0.1, tol=1e-9, enet_tol=1e-12).fit(X[:150])
    ours = proxcov.GraphicalLasso(0.1).fit(X[:150])
    assert ours.score(X[150:]) == pytest.approx(theirs.score(X[150:]), rel=1e-6)
    assert_close(ours.mahalanobis(X[150:]), theirs.mahalanobis(X[150:]), 1e-5)
    assert_close(ours.get_precision(), theirs.get_precision(), 1e-5)
    for options in ({}, {"norm": "spectral", "scaling": False, "squared": False}):
        error = theirs.error_norm(np.eye(8), **options)
        assert ours.error_norm(np.eye(8), **options) == pytest.approx(error, rel=1e-5)


def test_the_noisy_model_judges_observations_with_their_noise(X):
    model = proxcov.NoisyGraphicalLasso(0.4, mu1=0.1).fit(X)
    law = multivariate_normal(model.location_, model.covariance_ + 0.16 * np.eye(8))
    assert model.score(X) == pytest.approx(law.logpdf(X).mean())
    assert_close(model.mahalanobis(X), 2 * (law.logpdf(law.mean) - law.logpdf(X)), 1e-9)


def test_a_singular_estimate_has_a_pseudoinverse(X):
    model = proxcov.SparseLowRankCovariance(1.0, 0.01).fit(X)
    assert model.precision_ is None
    assert_close(model.get_precision(), np.linalg.pinv(model.covariance_, rtol=1e-4), 1e-8)


def test_scikit_learns_filter_catches_a_solvers_warning_though_it_is_loaded_later():
    program = """
import sys, warnings, proxcov
def stop_early():
    proxcov.graphical_lasso([[1, 0.5], [0.5, 1]], 0.1, solver="admm", max_iter=1)
stop_early()
assert "sklearn" not in sys.modules
from sklearn.exceptions import ConvergenceWarning
warnings.simplefilter("error", ConvergenceWarning)
try:
    stop_early()
except ConvergenceWarning as warning:
    print(type(warning) is proxcov.ConvergenceWarning)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "True\n", run.stderr


@pytest.mark.parametrize(
    "name", ["GraphicalLasso", "NoisyGraphicalLasso", "DTrace", "SparseLowRankCovariance"]
)
def test_help_shows_every_parameter_and_attribute_and_a_true_example(name):
    estimator = getattr(proxcov, name)
    example = doctest.DocTestParser().get_doctest(estimator.__doc__, {}, name, None, 0)
    assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
    headings = [line.split(" : ")[0] for line in estimator.__doc__.splitlines() if " : " in line]
    attributes = {key for key in vars(example.globs["model"]) if key.endswith("_")}
    expected = {*signature(estimator).parameters, *attributes, "feature_names_in_"}
    assert {entry for heading in headings for entry in heading.split(", ")} == expected
