"""The graphical lasso's kernel for few variables, against KKT and the general solver."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import kkt_violation

import proxcov
from proxcov import datasets
from proxcov.problems.glasso import kernels, small_descent


def covariance(seed, p, rows, correlation=0.6):
    rng = np.random.default_rng(seed)
    X = datasets.sample(rng, datasets.autoregressive(p, correlation), rows)
    return np.corrcoef(X.T)


@pytest.mark.parametrize("p", [2, 7, 8, 31, small_descent.LARGEST])
def test_one_kernel_solves_it_with_forced_zeros_and_mixed_units(p, monkeypatch):
    monkeypatch.delattr(kernels.Sweeper, "__call__")
    scale = np.logspace(-2, 3, p)
    S, weights = (x * np.outer(scale, scale) for x in (covariance(0, p, 200), 0.05))
    weights[0, 1] = weights[1, 0] = np.inf
    result = proxcov.graphical_lasso(S, weights)
    assert result.converged and result.matrix[0, 1] == 0
    assert kkt_violation(S, np.minimum(weights, 1e300), result.matrix) < 1e-5


@given(st.integers(0, 999), st.integers(2, 40), st.integers(5, 80), st.floats(0.01, 0.5))
def test_it_agrees_with_the_general_solver(seed, p, rows, alpha):
    S = covariance(seed, p, rows)
    small = proxcov.graphical_lasso(S, alpha)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(small_descent, "suits", lambda problem: False)
        general = proxcov.graphical_lasso(S, alpha)
    for result in (small, general):
        assert result.converged and kkt_violation(S, alpha, result.matrix) < 1e-5
    assert small.objective == pytest.approx(general.objective, abs=1e-5)


def test_a_nearly_singular_problem_goes_on_to_the_general_solver(monkeypatch):
    S = covariance(0, 20, 6)
    result = proxcov.graphical_lasso(S, 1e-5)
    assert result.converged and kkt_violation(S, 1e-5, result.matrix) < 1e-5
    monkeypatch.delattr(kernels.Sweeper, "__call__")
    with pytest.raises(TypeError, match="not callable"):
        proxcov.graphical_lasso(S, 1e-5)
