"""Won's three applications against CVXPY."""

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_close, generators, minimum

import proxcov
from proxcov import datasets
from proxcov.algorithms.pdhg import steps

few = settings(max_examples=4)


def phi(Omega, eta):
    return cp.matrix_frac(eta, Omega) / 2


@few
@given(generators, st.floats(0.1, 1.5))
def test_scaled_lasso(rng, alpha):
    X = rng.standard_normal((9, 4))
    y = X[:, 0] + rng.standard_normal(9)
    Omega, beta = cp.Variable((9, 9), symmetric=True), cp.Variable(4)
    objective = phi(Omega, X @ beta - y) + cp.norm(Omega, "fro") / 6 + alpha * cp.norm1(beta)
    value = minimum(objective, interior_point=True)
    for solver in ("auto", "pdhg", "pdhg-won", "scs"):
        result = proxcov.scaled_lasso(X, y, alpha, solver=solver)
        assert result.objective == pytest.approx(value, rel=2e-6)
        assert_close(result.matrix, Omega.value, 1e-3)
        np.testing.assert_allclose(result.vector, beta.value, atol=1e-3)


@given(generators, st.integers(2, 12), st.integers(1, 15), st.sampled_from([0, 0.01, 0.5, 50]))
def test_scaled_lasso_for_any_shape_is_the_square_root_lasso(rng, N, p, alpha):
    X, y, beta = rng.standard_normal((N, p)), rng.standard_normal(N), cp.Variable(p)
    X[:, -1] = X[:, 0]
    value = minimum(cp.norm(X @ beta - y) / N**0.25 + alpha * cp.norm1(beta))
    assert proxcov.scaled_lasso(X, y, alpha).objective == pytest.approx(value, abs=1e-6)


@few
@given(generators, st.booleans(), st.sampled_from([(30, 0.0), (30, 0.1), (3, 0.3)]))
def test_joint_mle(rng, as_printed, setting):
    rows, ridge = setting
    X = datasets.sample(rng, datasets.compound_symmetry(4, 0.3), rows) * [1.5, 1.3, 0.6, 1] + 0.1
    contrasts = np.vstack([np.eye(3, 4), [0.5, 0.5, 0, 0]])
    Omega, eta = cp.Variable((4, 4), symmetric=True), cp.Variable(4)
    objective = -cp.log_det(Omega) + cp.trace(datasets.second_moment(X) @ Omega)
    objective += (1 if as_printed else 2) * phi(Omega, eta) - 2 * X.mean(axis=0) @ eta
    value = minimum(
        objective + ridge / 2 * cp.sum_squares(Omega), *(Omega >> np.outer(c, c) for c in contrasts)
    )
    for solver in ("auto", "pdhg"):
        result = proxcov.gaussian_joint_mle(
            X, contrasts, ridge, as_printed=as_printed, solver=solver
        )
        assert result.objective == pytest.approx(value, abs=1e-5)
        assert_close(result.matrix, Omega.value, 1e-4)
        assert_close(result.vector, eta.value, 1e-3)


@given(generators, st.integers(5, 40), st.floats(0.5, 30), st.sampled_from([0, 1e-3]))
def test_joint_mle_keeps_its_bounds(rng, p, scale, ridge):
    X = scale * datasets.sample(rng, datasets.compound_symmetry(p, 0.6), p // 2 if ridge else 3 * p)
    result = proxcov.gaussian_joint_mle(X, np.eye(5, p), ridge)
    assert np.linalg.inv(result.matrix).diagonal()[:5].max() <= 1 + 1e-6


def test_a_capped_pdhg_still_returns_a_precision_matrix(rng):
    X = rng.standard_normal((10, 30))
    for cap in (1, 10, 40):
        with pytest.warns(proxcov.ConvergenceWarning):
            result = proxcov.gaussian_joint_mle(X, np.eye(5, 30), 0.01, solver="pdhg", max_iter=cap)
        assert np.linalg.cond(result.matrix) < 1e10
        assert np.isfinite(result.objective)


def test_joint_mle_without_bounds_is_the_sample_estimate(rng):
    X = rng.standard_normal((30, 4)) + 5
    result = proxcov.gaussian_joint_mle(X)
    assert_close(np.linalg.inv(result.matrix), np.cov(X.T, bias=True), 1e-10)
    assert_close(np.linalg.solve(result.matrix, result.vector), X.mean(axis=0), 1e-10)


@few
@given(generators, st.floats(0.1, 0.8), st.sampled_from([3, 6]))
def test_pseudolikelihood(rng, alpha, N):
    Y, Omega = rng.standard_normal((N, 4)), cp.Variable((4, 4), symmetric=True)
    squares = sum(cp.quad_over_lin(Y @ Omega[i], Omega[i, i]) for i in range(4)) / (2 * N)
    value = minimum(
        squares - cp.sum(cp.log(cp.diag(Omega))) / 2 + alpha * cp.norm1(cp.upper_tri(Omega))
    )
    for solver in ("auto", "symmetric-lasso", "pdhg"):
        result = proxcov.pseudolikelihood(Y, alpha, solver=solver)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, Omega.value, 1e-3)


@given(st.floats(1e-3, 1e3), st.floats(1e-6, 1e6))
def test_pdhg_steps_meet_the_papers_condition(K_norm, ratio):
    tau, sigma = steps(ratio, K_norm)
    assert 0 < tau * sigma * K_norm**2 < 1
