"""The graphical lasso's sparse factorisation, against dense linear algebra and dual sweeps."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, kkt_violation

import proxcov
from proxcov import datasets
from proxcov.problems.glasso import box, inversion, kernels

P = 420


def sparse_definite(seed, p, density):
    rng = np.random.default_rng(seed)
    A = np.triu(rng.standard_normal((p, p)) * (rng.random((p, p)) < density), 1)
    return A + A.T + (0.3 - np.linalg.eigvalsh(A + A.T)[0]) * np.eye(p)


def chain(correlation=0.5, spread=0):
    """A covariance, and the products of its standard deviations."""
    rng = np.random.default_rng(0)
    X = datasets.sample(rng, datasets.autoregressive(P, correlation), 400)
    scale = 10 ** rng.uniform(0, spread, P)
    return np.corrcoef(X.T) * np.outer(scale, scale), np.outer(scale, scale)


@given(st.integers(0, 999), st.integers(65, 110), st.sampled_from([0, 0.01, 0.03, 0.06, 0.15, 0.5]))
def test_the_elimination_gives_the_inverse_and_the_log_determinant(seed, p, density):
    W, log_det, places = inversion.inverted(A := sparse_definite(seed, p, density), np.arange(p))
    assert log_det == pytest.approx(np.linalg.slogdet(A)[1], abs=1e-9)
    assert_close(W[np.ix_(places, places)], np.linalg.inv(A), 1e-10)
    assert inversion.inverted(A - 0.31 * np.eye(p), np.arange(p)) is None
    for bad in (np.nan, np.inf):
        A[seed % p, 0] = A[0, seed % p] = bad
        assert inversion.inverted(A, np.arange(p)) is None


@pytest.mark.parametrize(
    ("p", "density"),
    [(9, 0.5), (64, 0.1), (90, 0.1), (260, 0), (260, 0.006), (260, 0.02), (260, 0.4)],
)
def test_every_way_to_invert_agrees_with_numpy_and_refuses_an_indefinite_matrix(rng, p, density):
    scale = 10 ** rng.uniform(-3, 3, p + 3)
    A, block = sparse_definite(0, p + 3, density), rng.permutation(p + 3)[:p]
    W, log_det, places = inversion.inverted(A * np.outer(scale, scale), block)
    own, units = A[np.ix_(block, block)], np.outer(scale[block], scale[block])
    assert_close(W[np.ix_(places, places)] * units, np.linalg.inv(own), 1e-10)
    assert log_det == pytest.approx(np.linalg.slogdet(own * units)[1])
    least = np.linalg.eigvalsh(own)[0]
    assert inversion.inverted(A - 1.01 * least * np.eye(p + 3), block) is None
    for share in (0.99, 1.01):
        floor = share * least * units.diagonal()
        assert inversion.sparse_exceeds(own * units, floor) == (share < 1)


@given(st.integers(0, 999), st.integers(2, 30), st.floats(0, 0.6), st.floats(-1, 1))
def test_the_perron_floor_is_below_every_eigenvalue_and_above_gershgorins(seed, p, density, wanted):
    W = sparse_definite(seed, p, density) * np.outer(units := np.logspace(-2, 2, p), units)
    R = W / np.sqrt(np.outer(W.diagonal(), W.diagonal()))
    floor = box.perron_floor(W, W.diagonal().copy(), wanted, np.empty((3, p)))
    assert 2 - np.abs(R).sum(axis=1).max() - 1e-9 <= floor <= np.linalg.eigvalsh(R)[0] + 1e-9


@pytest.mark.parametrize(("alpha", "spread"), [(0.3, 0), (0.17, 0), (0.2, 5)])
def test_a_large_chain_is_solved_in_any_units(alpha, spread):
    S, units = chain(spread=spread)
    result = proxcov.graphical_lasso(S, weights := alpha * units if spread else alpha)
    assert result.converged and kkt_violation(S, weights, result.matrix) <= 1e-6


@pytest.mark.parametrize("p", [200, 256, 400])
def test_compound_symmetry_has_its_closed_form_after_one_sweep_at_most(p, monkeypatch):
    sweep, sweeps = kernels.Sweeper.__call__, []
    monkeypatch.setattr(kernels.Sweeper, "__call__", lambda *x: sweeps.append(x) or sweep(*x))
    result = proxcov.graphical_lasso(datasets.compound_symmetry(p, 0.5), 0.45)
    assert_close(result.matrix, np.linalg.inv(datasets.compound_symmetry(p, 0.05)), 1e-7)
    assert len(sweeps) <= 1


def test_known_zeros_hold_and_links_that_s_does_not_suggest_are_found():
    S, weights = chain(0.7)[0], np.full((P, P), 0.4)
    weights[5, 6] = weights[6, 5] = np.inf
    S[10, 12] = S[12, 10] = -0.35  # within the penalty, but far from what the chain implies
    result = proxcov.graphical_lasso(S, weights)
    assert result.matrix[5, 6] == 0 and result.matrix[10, 12] > 0
    assert kkt_violation(S, np.minimum(weights, 9), result.matrix) <= 1e-6


def test_a_path_goes_from_sparse_graphs_to_dense_ones_and_back():
    S, result = chain()[0], None
    for alpha in (0.9, 0.3, 0.12, 0.11, 0.25):
        result = proxcov.graphical_lasso(S, alpha, init=result)
        assert result.converged and kkt_violation(S, alpha, result.matrix) <= 1e-6


def banded_correlations(p=300):
    truth = np.linalg.inv(datasets.banded_precision(p, 2))
    return np.corrcoef(datasets.sample(np.random.default_rng(0), truth, 400).T)


@pytest.mark.parametrize(
    ("unit", "tol", "kept"), [(1, 1e-4, np.float32), (1, 1e-10, float), (1e30, 1e-4, float)]
)
def test_single_precision_serves_only_where_it_is_accurate_enough(unit, tol, kept):
    S = banded_correlations()
    result = proxcov.graphical_lasso(S * unit, 0.1 * unit, tol=tol)
    assert {W.dtype for index, W in result.state.blocks if len(index) > 250} == {np.dtype(kept)}
    assert result.converged and kkt_violation(S, 0.1, result.matrix * unit) <= 1.01 * tol


def test_a_solve_in_single_precision_is_a_good_start_and_stays_as_it_was():
    S = banded_correlations()
    first = proxcov.graphical_lasso(S, 0.12, tol=1e-4)
    before = first.matrix.copy()
    warm = proxcov.graphical_lasso(S, 0.1, tol=1e-9, init=first)
    assert_close(warm.matrix, proxcov.graphical_lasso(S, 0.1, tol=1e-9).matrix, 1e-7)
    assert np.array_equal(first.matrix, before)
