"""Every problem, with standard deviations that are spread over five orders of magnitude.

An answer must be certified, and within 1 % of an independent one in each entry's own unit.
"""

from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from sklearn.datasets import load_breast_cancer
from support import cvx_glasso, generators, minimum

import proxcov
from proxcov import prox

few, penalties = (
    settings(max_examples=4, phases=[Phase.generate]),
    st.sampled_from([1e-5, 1e-2, 1.0]),
)


def rows_and_scale(rng, rows=30, p=6):
    """Correlated rows, and their standard deviations."""
    X = rng.standard_normal((rows, p)) @ (np.eye(p) + 0.25 * rng.standard_normal((p, p)))
    scale = rng.permutation(np.logspace(-2.5, 2.5, p))
    return (X - X.mean(axis=0)) / X.std(axis=0) * scale, scale


def assert_within_1_per_cent(result, expected, unit=None):
    """`unit` has each variable's; by default, the root of the expected diagonal."""
    unit = np.sqrt(expected.diagonal()) if unit is None else unit
    assert result.converged
    assert np.abs((result.matrix - expected) / np.outer(unit, unit)).max() < 0.01


def low_rank_by_dual_ascent(S, mu0, mu1, steps=4000):
    """Accelerated projected gradient on the multiplier of the l1 norm."""
    Z = search = np.zeros_like(S)
    for k in range(steps):
        values, U = np.linalg.eigh(S - mu0 * np.eye(len(S)) - search)
        Y = (U * np.maximum(values, 0)) @ U.T
        Z, last = np.clip(search + Y, -mu1, mu1), Z
        search = Z + k / (k + 4) * (Z - last)
    return Y


def test_sparse_low_rank_on_the_raw_breast_cancer_data():
    S = np.cov(load_breast_cancer().data.T)
    result = proxcov.sparse_low_rank(S, 0.01, 0.01)
    assert_within_1_per_cent(result, low_rank_by_dual_ascent(S, 0.01, 0.01), S.diagonal() ** 0.5)
    assert result.matrix[19, 19] == pytest.approx(5.6e-6, rel=0.01)


@few
@given(generators, penalties, st.sampled_from([4, 30]))
def test_sparse_low_rank_and_the_same_through_minimize_spectral(rng, mu, rows):
    X, scale = rows_and_scale(rng, rows)
    expected = low_rank_by_dual_ascent(S := X.T @ X / rows, mu, mu)
    assert_within_1_per_cent(proxcov.sparse_low_rank(S, mu, mu), expected, scale)
    terms = prox.Quadratic(), prox.Nuclear(mu), prox.L1(mu)
    assert_within_1_per_cent(proxcov.minimize_spectral(S, *terms, psd=True), expected, scale)


@few
@given(generators, penalties)
def test_the_graphical_lasso_and_the_noisy_one_without_noise(rng, alpha):
    X, scale = rows_and_scale(rng)
    S, units = X.T @ X / len(X), np.outer(scale, scale)
    # Beyond a correlation of 1, a larger weight off the diagonal changes nothing.
    expected = cvx_glasso(S / units, np.minimum(alpha / units, 2), interior_point=True)[1] / units
    assert_within_1_per_cent(proxcov.graphical_lasso(S, alpha), expected)
    weights = alpha * (1 - np.eye(len(S)))
    assert_within_1_per_cent(proxcov.noisy_graphical_lasso(S, 0, 0, weights), expected)


@few
@given(generators, st.sampled_from([0.01, 0.3]))
def test_dtrace_against_its_optimality_conditions_in_exact_arithmetic(rng, alpha):
    """On the answer's support the conditions are linear. Their solution must meet the others."""
    X, _ = rows_and_scale(rng, p=4)
    result = proxcov.dtrace(S := X.T @ X / len(X), alpha, eps=0)
    free, signs = result.matrix.ravel() != 0, np.sign(result.matrix) * (1 - np.eye(4))
    hessian = (np.kron(S, np.eye(4)) + np.kron(np.eye(4), S)) / 2
    system = np.c_[hessian[free][:, free], (np.eye(4) - alpha * signs).ravel()[free]]
    system = np.vectorize(Fraction, otypes=[object])(system)
    for k in range(len(system)):
        pivot = system[k] / system[k, k]
        system -= np.outer(system[:, k], pivot)
        system[k] = pivot
    expected = np.zeros((4, 4))
    expected.flat[free] = system[:, -1]
    assert (np.sign(expected) == np.sign(result.matrix)).all()
    assert np.abs(hessian @ expected.ravel())[~free].max(initial=0) <= alpha + 1e-5
    assert_within_1_per_cent(result, expected)


def test_dtrace_on_the_edge_of_its_cone(rng):
    """With a large eps the cone binds. CVXPY gets the problem in standard units."""
    X, scale = rows_and_scale(rng, p=5)
    S, units, Phi = X.T @ X / len(X), np.outer(scale, scale), cp.Variable((5, 5), symmetric=True)
    free = proxcov.dtrace(S, 0.3, eps=0).matrix
    result = proxcov.dtrace(S, 0.3, eps=(eps := 3 * np.linalg.eigvalsh(free)[0]))
    assert result.converged
    assert np.linalg.eigvalsh((result.matrix - eps * np.eye(5)) * units)[0] == pytest.approx(
        0, abs=1e-6
    )
    Theta = cp.multiply(Phi, 1 / units)
    cost = cp.sum_squares(X @ Theta) / (2 * len(X)) - cp.trace(Theta)
    cost += 0.3 * cp.sum(cp.multiply(1 - np.eye(5), cp.abs(Theta)))
    best = minimum(cost * scale.min() ** 2, Phi >> eps * np.diag(scale**2), interior_point=True)
    assert result.objective * scale.min() ** 2 == pytest.approx(best, rel=1e-6)


@few
@given(generators, penalties)
def test_the_pseudolikelihood(rng, alpha):
    X, scale = rows_and_scale(rng)
    units, Omega = np.outer(scale, scale), cp.Variable((6, 6), symmetric=True)
    loss = sum(cp.quad_over_lin(X / scale @ Omega[j], Omega[j, j]) for j in range(6)) / len(X)
    weights = np.minimum(alpha / units, 10) * (1 - np.eye(6))
    cost = loss - cp.sum(cp.log(cp.diag(Omega))) + cp.sum(cp.multiply(weights, cp.abs(Omega)))
    minimum(cost, interior_point=True)
    assert_within_1_per_cent(proxcov.pseudolikelihood(X, alpha), Omega.value / units)


@few
@given(generators, penalties)
def test_the_scaled_lasso(rng, alpha):
    X, scale = rows_and_scale(rng)
    y, beta = (X / scale).sum(axis=1) + rng.standard_normal(len(X)), cp.Variable(6)
    cost = cp.norm(X / scale @ beta - y) / len(X) ** 0.25 + alpha * cp.norm1(beta / scale)
    minimum(cost, interior_point=True)
    result = proxcov.scaled_lasso(X, y, alpha)
    assert result.converged
    np.testing.assert_allclose(result.vector * scale, beta.value, atol=0.01)


@few
@given(generators)
def test_the_joint_mle(rng):
    X, scale = rows_and_scale(rng)
    Z, Omega, bounds = X / scale, cp.Variable((6, 6), PSD=True), 1.3 * np.eye(2, 6)
    cost = -cp.log_det(Omega) + cp.trace(Z.T @ Z / len(Z) @ Omega)
    minimum(cost, *(cp.matrix_frac(row, Omega) <= 1 for row in bounds), interior_point=True)
    result = proxcov.gaussian_joint_mle(X, bounds / scale)
    assert_within_1_per_cent(result, Omega.value / np.outer(scale, scale))


@few
@given(generators)
def test_the_perspective_prox_at_a_point_built_from_its_answer(rng):
    """At a definite Omega and eta = Omega w, the gradient of phi is (-ww' / 2, w)."""
    X, scale = rows_and_scale(rng)
    Omega, w = X.T @ X / len(X), rng.standard_normal(6)
    result = proxcov.prox_perspective(Omega - np.outer(w, w) / 2, Omega @ w + w)
    assert_within_1_per_cent(result, Omega, scale)
