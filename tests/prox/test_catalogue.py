"""Benfenati's operators and the general framework."""

import cvxpy as cp
import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, generators, minimum, noisy_objective, sample_covariance

import proxcov
from proxcov import datasets, prox
from proxcov.papers.benfenati.prox_tables import study as prox_tables

weights = st.floats(-5, 5).map(lambda power: 10**power)


@pytest.mark.parametrize(
    ("table", "entry"), prox_tables.ROWS, ids=[f"{t} {e.title}" for t, e in prox_tables.ROWS]
)
@given(generators, weights, weights)
def test_every_row_is_the_global_minimiser(table, entry, rng, mu, gamma):
    x = np.append(10 ** rng.uniform(-8, 8, 2), np.sqrt(gamma * mu) * rng.uniform(1, 4))
    x *= rng.choice([-1, 1], 3)
    ours = prox_tables.our_prox(table, entry, mu, gamma, x)
    assert prox_tables.worst_error(ours, prox_tables.exact_prox(table, entry, mu, gamma, x)) < 1e-9


LOSSES = {
    prox.Quadratic(): lambda C: cp.sum_squares(C) / 2,
    prox.LogDet(): lambda C: -cp.log_det(C),
    prox.VonNeumann(): lambda C: -cp.von_neumann_entr(C),
}
PAIRS = [
    (prox.Quadratic(), prox.Nuclear(0.4), lambda C: 0.4 * cp.normNuc(C)),
    (prox.Quadratic(), prox.FrobeniusNorm(0.7), lambda C: 0.7 * cp.norm(C, "fro")),
    (prox.Quadratic(), prox.SpectralNorm(0.8), lambda C: 0.8 * cp.sigma_max(C)),
    (prox.LogDet(), prox.InverseSchatten(0.3), lambda C: 0.3 * cp.tr_inv(C)),
    (prox.LogDet(), prox.SquaredFrobenius(0.2), lambda C: 0.2 * cp.sum_squares(C)),
    (prox.VonNeumann(), prox.Nuclear(0.4), lambda C: 0.4 * cp.trace(C)),
]


@pytest.mark.parametrize(("f", "g0", "written"), PAIRS)
@pytest.mark.parametrize(("mu1", "psd"), [(0, False), (0, True), (0.15, False), (0.15, True)])
def test_the_framework_matches_cvxpy(rng, f, g0, written, mu1, psd):
    T = (
        -sample_covariance(rng, 3, 20)
        if f == prox.LogDet()
        else datasets.gaussian_symmetric(rng, 3)
    )
    C = cp.Variable((3, 3), symmetric=True)
    objective = LOSSES[f](C) - cp.trace(T @ C) + written(C) + mu1 * cp.sum(cp.abs(C))
    value = minimum(objective, *([C >> 0] if psd else []))
    for solver in ("auto", "dr"):
        g1 = prox.L1(mu1) if mu1 else None
        result = proxcov.minimize_spectral(T, f, g0, g1, psd=psd, solver=solver, tol=1e-8)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, C.value, 1e-3)


@pytest.mark.parametrize("solver", ["auto", "dr"])
def test_complex_hermitian_matrices_match_cvxpy(rng, solver):
    A = rng.standard_normal((3, 3)) + 1j * rng.standard_normal((3, 3))
    T, C = A + A.conj().T, cp.Variable((3, 3), hermitian=True)
    minimum(
        cp.sum_squares(C - T) / 2 + 0.2 * cp.real(cp.trace(C)) + 0.3 * cp.sum(cp.abs(C)), C >> 0
    )
    terms = prox.Quadratic(), prox.Nuclear(0.2), prox.L1(0.3)
    result = proxcov.minimize_spectral(T, *terms, psd=True, solver=solver, tol=1e-9)
    assert_close(result.matrix, C.value, 1e-5)
    assert np.array_equal(result.matrix, result.matrix.conj().T)
    X = prox.spectral_prox(T, prox.LogDet(), gamma=0.7)
    assert_close(X - 0.7 * np.linalg.inv(X), T, 1e-12)


def test_a_user_writes_each_part_in_a_few_lines(rng):
    class Quartic(prox.Loss):
        def terms(self, d):
            return d**4 / 4

        def slope(self, d):
            return d**3

    class Ridge(prox.Penalty):
        def value(self, d):
            return d @ d

        def prox(self, x, gamma):
            return x / (1 + 2 * gamma)

        def slope(self, d):
            return 2 * d

    class UnitDiagonal:
        def value(self, C):
            return 0.0

        def prox(self, C, gamma):
            return C - np.diag(C.diagonal() - 1)

    T = 3 * sample_covariance(rng, 4, 20)
    C = proxcov.minimize_spectral(T, Quartic(), Ridge()).matrix
    assert_close(C @ C @ C + 2 * C, T, 1e-10)
    nearest = cp.Variable((4, 4), PSD=True)
    minimum(cp.sum_squares(nearest - T), cp.diag(nearest) == 1)
    result = proxcov.minimize_spectral(T, prox.Quadratic(), g1=UnitDiagonal(), psd=True)
    assert_close(result.matrix, nearest.value, 1e-4)


def test_the_direct_solution_with_a_rank_penalty_is_the_truncated_matrix():
    result = proxcov.minimize_spectral(np.diag([3.0, -2, 0.9]), prox.Quadratic(), prox.Rank(0.5))
    assert_close(result.matrix, np.diag([3.0, -2, 0]), 1e-14)


@pytest.mark.parametrize("f", [prox.LogDet(), prox.VonNeumann(), prox.NoisyLogDet(0.5)])
@pytest.mark.parametrize("g0", [prox.Schatten(0.3, 3), prox.Cauchy(2.0, 0.05), prox.Rank(0.3)])
def test_the_bregman_prox_beats_a_grid_or_is_unsupported(f, g0):
    Y = np.array([[1.7]])
    if isinstance(g0, prox.Cauchy) and f != prox.LogDet():
        with pytest.raises(proxcov.InputError, match="no operator.*Cauchy"):
            prox.bregman_prox(Y, f, g0)
        return

    def cost(c):
        return g0.value(np.array([c])) + prox.bregman_divergence([[c]], Y, f)

    assert cost(prox.bregman_prox(Y, f, g0)[0, 0]) <= min(map(cost, np.geomspace(1e-3, 9, 300)))


def test_bregman_divergences_match_their_formulas(rng):
    C, Y = sample_covariance(rng, 4, 20), sample_covariance(rng, 4, 20)
    ratio, logs = np.linalg.solve(Y, C), scipy.linalg.logm(C) - scipy.linalg.logm(Y)
    expected = {
        prox.Quadratic(): np.sum((C - Y) ** 2) / 2,
        prox.LogDet(): np.trace(ratio) - np.linalg.slogdet(ratio)[1] - 4,
        prox.VonNeumann(): np.trace(C @ logs - C + Y),
    }
    for f, value in expected.items():
        assert prox.bregman_divergence(C, Y, f) == pytest.approx(value)


def test_the_change_of_variable_matches_cvxpy(rng):
    W, C = rng.standard_normal((3, 3)) + 2 * np.eye(3), datasets.gaussian_symmetric(rng, 3)
    X = cp.Variable((3, 3), symmetric=True)
    minimum(
        0.7 * (-cp.log_det(X) + 0.2 * cp.trace(W @ X @ W.T)) + cp.sum_squares(W @ X @ W.T - C) / 2
    )
    assert_close(prox.congruent_prox(C, W, prox.Nuclear(0.2), 0.7), X.value, 1e-5)


@pytest.mark.parametrize("solver", ["auto", "mm"])
def test_mm_takes_any_convex_penalties(rng, solver):
    S, g0, g1 = (
        sample_covariance(rng, 5, 50) + 0.09 * np.eye(5),
        prox.Schatten(0.01, 3),
        prox.L1(0.05),
    )
    result = proxcov.minimize_noisy_likelihood(S, 0.3, g0, g1, solver=solver)

    def F(C):
        return noisy_objective(C, S, 0.3, mu1=0.05) + 0.01 * np.trace(C @ C @ C)

    assert (np.diff([step.objective for step in result.trace]) <= 1e-12).all()
    assert result.objective == pytest.approx(F(result.matrix), abs=1e-5)
    for _ in range(30):
        assert F(result.matrix + 1e-3 * datasets.gaussian_symmetric(rng, 5)) > F(result.matrix)


@pytest.mark.parametrize("solver", ["auto", "mm"])
def test_mm_takes_a_constraint_that_its_start_breaks(rng, solver):
    S, bounds = sample_covariance(rng, 5, 50), prox.EigenvalueBounds(0.2, 0.7)
    result = proxcov.minimize_noisy_likelihood(S, 0.3, bounds, prox.L1(0.02), solver=solver)
    assert np.linalg.eigvalsh(result.matrix)[-1] == pytest.approx(0.7, abs=1e-5)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (
            lambda: prox.eigenvalue_prox([1], prox.LogDet(), prox.SpectralNorm(1)),
            "Input",
            "no operator",
        ),
        (
            lambda: prox.eigenvalue_prox([1], prox.LogDet(), prox.EigenvalueBounds(-2, 0)),
            "Input",
            "high",
        ),
        (lambda: prox.Schatten(1, 0.5), "Input", "p must be at least 1"),
        (lambda: prox.Nuclear(-1), "Input", "mu"),
        (
            lambda: proxcov.minimize_spectral([[1]], prox.Quadratic(), g1=prox.Rank(1)),
            "Input",
            "g0",
        ),
        (lambda: proxcov.minimize_noisy_likelihood([[1]], 0.1, prox.Rank(1)), "Input", "convex"),
        (lambda: proxcov.minimize_spectral([[1]], prox.LogDet()), "Unbounded", "keeps falling"),
    ],
)
def test_misuse_is_a_clear_error(call, error, message):
    with pytest.raises(
        proxcov.InputError if error == "Input" else proxcov.UnboundedProblem, match=message
    ):
        call()
