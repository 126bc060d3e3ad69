"""Inputs on which a certificate could lie, or a solver stall, with their right values."""

import awkward
import numpy as np
import pytest
from sklearn.datasets import load_wine
from support import noisy_objective

import proxcov
from proxcov import prox
from proxcov.algorithms.driver import Point
from proxcov.problems.scaled_lasso import ScaledLasso


def variances(result):
    return np.linalg.inv(result.matrix).diagonal()


def test_the_unpenalised_scaled_lasso_is_least_squares(rng):
    for _ in range(200):
        X, y = rng.integers(0, 2, (6, 6)), rng.integers(0, 4, 6)
        best = np.linalg.norm(y - X @ np.linalg.lstsq(X, y)[0]) / 6**0.25
        result = proxcov.scaled_lasso(X, y, 0)
        assert result.converged and result.objective == pytest.approx(best, abs=1e-12)


@pytest.mark.parametrize("alpha", [0, 1e-300, 1e-18, 1e-9])
def test_the_scaled_lassos_gap_bounds_the_error_of_any_point(rng, alpha):
    for _ in range(50):
        X = np.triu(rng.integers(0, 2, (6, 6)), 1) + np.eye(6)  # an exact fit exists
        problem, beta = ScaledLasso(X, rng.integers(1, 4, 6) * 1.0, alpha), rng.integers(0, 2, 6)
        point = Point(problem.best_matrix(beta), beta, rng.standard_normal(6))
        assert problem.certify(point).residual > 0.999


def test_ties_do_not_break_the_lasso_path(rng):
    result = proxcov.scaled_lasso(np.kron(np.eye(3), np.ones((2, 1))), [1, 2, 2, 1, 0, 1], 0.1)
    assert result.converged and result.objective == pytest.approx(1.118032, abs=1e-6)
    for shape in [(20, 10), (6, 20)] * 50:
        X, y = rng.integers(0, 2, shape), rng.integers(0, 3, shape[0])
        assert proxcov.scaled_lasso(X, y, 0.1, tol=1e-10).converged


@pytest.mark.parametrize("ridge", [0, 1e-3])
@pytest.mark.parametrize(("deviation", "bounds"), [(3, 1), (100, 5), (1e4, 5)])
def test_joint_mle_meets_bounds_far_below_the_variances(rng, deviation, bounds, ridge):
    X = deviation * rng.standard_normal((50, 5))
    result = proxcov.gaussian_joint_mle(X, np.eye(bounds, 5), ridge, max_iter=30)
    assert result.converged
    np.testing.assert_allclose(variances(result)[:bounds], 1, rtol=1e-6)


@pytest.mark.parametrize("ridge", [0, 1e-6, 1])
def test_joint_mle_on_raw_wine(ridge):
    result = proxcov.gaussian_joint_mle(load_wine().data, np.eye(13), ridge, max_iter=30)
    assert result.converged and variances(result).max() == pytest.approx(1, rel=1e-6)


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
@pytest.mark.parametrize("gamma", [1e-20, 1e8])
def test_an_extreme_step_does_not_certify_a_wrong_point(gamma):
    T, terms = np.diag([3.0, 2]), {"f": prox.Quadratic(), "g1": prox.L1(0.1)}
    options = {"solver": "dr", "gamma": gamma, "init": np.eye(2), "max_iter": 5}
    assert proxcov.minimize_spectral(T, **terms, **options).residual > 0.1


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
def test_an_estimate_with_far_to_grow_is_not_certified(rng):
    Y = rng.standard_normal((20, 2))[:, [0, 0, 1]]
    S = Y.T @ Y / 20
    early = {"init": np.linalg.inv(S + 1e-7 * np.eye(3)), "max_iter": 1}  # 100 times too small
    assert proxcov.pseudolikelihood(Y, 1e-9, **early).residual > 0.01
    result = proxcov.noisy_graphical_lasso(S, 0, 0, 1e-9, max_iter=30)
    best = proxcov.graphical_lasso(S, 1e-9, penalize_diagonal=True).objective
    assert not result.converged or result.objective == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("unit", [1e-170, 1e170])
def test_units_whose_squares_overflow_or_vanish_are_refused(unit):
    S = unit * np.array([[2.0, 1], [1, 2]])
    for solve in (
        lambda: proxcov.sparse_low_rank(S, 0, 0),
        lambda: proxcov.noisy_graphical_lasso(S, 0, 0, unit),
        lambda: proxcov.minimize_spectral(S, prox.Quadratic()),
        lambda: proxcov.prox_perspective(S, S[0]),
        lambda: proxcov.scaled_lasso(np.eye(2), S[0], 0.1),
        lambda: proxcov.pseudolikelihood(np.sqrt(S), unit),
    ):
        with pytest.raises(proxcov.InputError, match="Rescale"):
            solve()


def test_with_noise_a_certified_point_is_a_local_minimum_along_each_entry(rng):
    for _ in range(10):
        Y = awkward.observations(rng)
        S, penalties = Y.T @ Y / len(Y), (0.3, rng.choice([0, 0.1]), rng.choice([0.02, 0.3]))
        result = proxcov.noisy_graphical_lasso(S, *penalties)
        value = noisy_objective(result.matrix, S, *penalties)
        assert result.converged and result.objective == pytest.approx(value)
        for E in 1e-3 * np.eye(S.size).reshape(-1, *S.shape):
            for move in (E + E.T, -E - E.T):
                assert noisy_objective(result.matrix + move, S, *penalties) > value - 1e-8
