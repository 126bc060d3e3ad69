"""Fast solver = paper's solver = CVXPY, and what a certificate promises."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    assert_close,
    covariances,
    cvx_dtrace,
    cvx_glasso,
    cvx_low_rank,
    generators,
    noisy_objective,
    sample_covariance,
)

import proxcov
from proxcov import datasets
from proxcov.algorithms.driver import Point
from proxcov.numerics.weights import Weights
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.problems.glasso.problem import Glasso
from proxcov.problems.low_rank.problem import LowRank

penalties = st.floats(0.03, 0.6)
TIGHT = {"tol": 1e-9, "max_iter": 50_000}


@given(covariances(), penalties, st.booleans())
def test_graphical_lasso_matches_cvxpy(S, alpha, diagonal):
    value, expected = cvx_glasso(S, alpha, diagonal)
    for solver in ("auto", "admm"):
        result = proxcov.graphical_lasso(S, alpha, diagonal, solver=solver, **TIGHT)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, expected, 1e-4)


@given(covariances(singular=False), penalties)
def test_dtrace_matches_cvxpy(S, alpha):
    value, expected = cvx_dtrace(S, alpha)
    for solver in ("auto", "apg", "admm"):
        result = proxcov.dtrace(S, alpha, solver=solver, **TIGHT)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, expected, 1e-5)


@given(covariances(singular=False), penalties, st.floats(1.05, 3))
def test_dtrace_matches_cvxpy_where_the_cone_binds(S, alpha, factor):
    eps = factor * np.linalg.eigvalsh(proxcov.dtrace(S, alpha).matrix)[0]
    value, expected = cvx_dtrace(S, alpha, eps)
    for solver in ("auto", "admm"):
        result = proxcov.dtrace(S, alpha, eps, solver=solver, **TIGHT)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, expected, 1e-5)
        assert np.linalg.eigvalsh(result.matrix)[0] == pytest.approx(eps, rel=1e-6)


@given(generators, st.integers(3, 7), st.sampled_from([0.1, 0.3, 0.8, 1.5]))
def test_dtrace_with_singular_s_is_unbounded_just_when_cvxpy_says_so(rng, p, alpha):
    S = sample_covariance(rng, p, p - 2)
    value, _ = cvx_dtrace(S, alpha, interior_point=True)
    if value > -np.inf:
        assert proxcov.dtrace(S, alpha).objective == pytest.approx(value, rel=1e-5)
        return
    with pytest.raises(proxcov.UnboundedProblem, match="rank") as refusal:
        proxcov.dtrace(S, alpha)
    assert proxcov.dtrace(S, refusal.value.working_penalty).converged


@pytest.mark.parametrize("eps", [1e-8, 0.45])
def test_a_dense_dtrace_solution_matches_admm(rng, eps):
    S = sample_covariance(rng, 110, 400, 0.3)
    fast, admm = (proxcov.dtrace(S, 0.01, eps, solver=solver) for solver in ("auto", "admm"))
    assert np.count_nonzero(fast.matrix) > S.size / 2
    assert_close(fast.matrix, admm.matrix, 1e-4)


def test_apg_says_when_its_step_is_inexact(rng):
    with pytest.warns(UserWarning) as caught:
        result = proxcov.dtrace(sample_covariance(rng, 6, 40), 0.1, 1.0, solver="apg", max_iter=150)
    assert not result.converged
    assert any("Theorem 1" in str(warning.message) for warning in caught)


@given(covariances(), st.floats(0, 0.5), penalties, st.floats(0, 0.5))
def test_sparse_low_rank_matches_cvxpy(S, mu0, mu1, sigma):
    value, expected = cvx_low_rank(S, mu0, mu1, sigma)
    for solver in ("auto", "dr", "admm"):
        result = proxcov.sparse_low_rank(S, mu0, mu1, sigma, solver=solver, **TIGHT)
        assert result.objective == pytest.approx(value, abs=1e-7)
        np.testing.assert_allclose(result.matrix, expected, atol=2e-4)
        assert np.linalg.eigvalsh(result.matrix)[0] > -1e-12


@given(covariances(), st.floats(0, 0.3), st.floats(0.03, 0.2))
@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
def test_ipd_is_near_the_optimum_and_its_gap_bounds_the_error(S, mu0, mu1):
    value, _ = cvx_low_rank(S, mu0, mu1)
    result = proxcov.sparse_low_rank(S, mu0, mu1, solver="ipd", max_iter=2000)
    assert result.objective == pytest.approx(value, rel=0.02)
    assert result.objective - value <= result.residual * result.objective + 1e-8


@given(covariances(), st.sampled_from([0, 0.02, 0.3]), penalties)
def test_noisy_lasso_without_noise_matches_cvxpy(S, mu0, mu1):
    value, expected = cvx_glasso(S, mu1, True, mu0)
    for solver in ("auto", "mm"):
        result = proxcov.noisy_graphical_lasso(S, 0, mu0, mu1, solver=solver)
        assert result.objective == pytest.approx(value, abs=1e-6)
        assert_close(result.matrix, expected, 1e-3)


@given(covariances(singular=False), st.floats(0.1, 0.6), st.floats(0, 0.2), st.floats(0.03, 0.2))
def test_mm_descends_to_a_critical_point_and_the_fast_solver_is_no_worse(S, sigma, mu0, mu1):
    S = S + sigma**2 * np.eye(len(S))
    mm, fast = (proxcov.noisy_graphical_lasso(S, sigma, mu0, mu1, solver=s) for s in ("mm", "auto"))
    assert (np.diff([step.objective for step in mm.trace]) <= 1e-12).all()
    assert fast.objective <= mm.objective + 1e-8
    F = partial(noisy_objective, S=S, sigma=sigma, mu0=mu0, mu1=mu1)
    for result in (mm, fast):
        assert result.objective == pytest.approx(F(result.matrix), abs=1e-9)
        for i, j in zip(*np.triu_indices(len(S)), strict=True):  # no entry leads downhill
            E = np.zeros_like(S)
            E[i, j] = E[j, i] = 1e-5
            assert min(F(result.matrix + E), F(result.matrix - E)) > F(result.matrix) - 1e-10


def test_per_entry_penalties_and_known_zeros_match_cvxpy(rng):
    S, weights = sample_covariance(rng, 6, 40, 0.7), rng.uniform(0, 0.1, (6, 6))
    weights = weights + weights.T
    weights[0, 1] = weights[1, 0] = np.inf
    weights[2, 3] = weights[3, 2] = 0
    cases = [
        (partial(proxcov.graphical_lasso, S, weights), cvx_glasso(S, weights), ["admm"]),
        (partial(proxcov.dtrace, S, weights), cvx_dtrace(S, weights), ["apg", "admm"]),
        (partial(proxcov.sparse_low_rank, S, 0.1, weights), cvx_low_rank(S, 0.1, weights), ["dr"]),
        (
            partial(proxcov.noisy_graphical_lasso, S, 0, 0, weights),
            cvx_glasso(S, weights, True),
            ["mm"],
        ),
    ]
    for solve, (_, expected), others in cases:
        for solver in ["auto", *others]:
            result = solve(solver=solver, tol=1e-8)
            assert result.matrix[0, 1] == 0
            assert_close(result.matrix, expected, 2e-4)


@given(covariances(singular=False), generators, st.floats(1e-3, 0.3))
def test_certificates_expose_a_perturbed_solution(S, rng, size):
    p, noise = len(S), 1 + size * np.diag(rng.uniform(0.5, 1, len(S)))
    weights = Weights.parse(0.1, p, "alpha", on_diagonal=False)
    best = proxcov.graphical_lasso(S, 0.1, tol=1e-10)
    objective, residual = Glasso(S, weights).certify(Point(best.matrix * noise))
    assert 0 < objective - best.objective <= p * residual
    wrong = proxcov.dtrace(S, 0.1).matrix * noise
    assert DTraceProblem(S, weights, 1e-8).certify(Point(wrong)).residual > size / 3
    best = proxcov.sparse_low_rank(S, 0.05, 0.1, tol=1e-10)
    problem = LowRank(S, 0.05, Weights.parse(0.1, p, "mu1", on_diagonal=True), S.diagonal())
    any_dual = datasets.gaussian_symmetric(rng, p)
    objective, residual = problem.certify(Point(best.matrix + size * np.eye(p), dual=any_dual))
    assert 0 < objective - best.objective <= residual * objective + 1e-12


def test_certificates_refuse_points_outside_the_cone(rng):
    S, weights = sample_covariance(rng, 4, 40), Weights.parse(0.1, 4, "alpha", on_diagonal=False)
    free = proxcov.dtrace(S, 0.1).matrix
    assert DTraceProblem(S, weights, 2.0).certify(Point(free)).residual > 0.1
    assert Glasso(S, weights).certify(Point(-free)).residual == np.inf
    assert LowRank(S, 0, weights, S.diagonal()).certify(Point(-S, dual=S)).residual == np.inf


def test_a_capped_solve_warns_and_a_papers_rule_does_not_count_as_convergence(rng):
    S = sample_covariance(rng, 10, 12)
    for options in ({"max_iter": 2}, {"paper_tol": 1e-2}):
        with pytest.warns(proxcov.ConvergenceWarning, match="residual"):
            result = proxcov.sparse_low_rank(S, 0.1, 0.1, solver="dr", **options)
        assert not result.converged
        assert result.residual > 1e-6
        assert len(result.trace) == result.iterations
    assert result.trace[-1].criterion <= 1e-2 < result.trace[-2].criterion


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (proxcov.graphical_lasso, {}),
        (proxcov.dtrace, {}),
        (proxcov.noisy_graphical_lasso, {"sigma": 0.2, "mu0": 0.01}),
        (proxcov.sparse_low_rank, {"mu0": 0.1}),
    ],
)
def test_a_path_gives_the_cold_solutions(rng, problem, options):
    S = sample_covariance(rng, 60, 200)
    path = proxcov.solve_path(problem, S, [0.05, 0.4, 0.15], tol=1e-9, **options)
    assert list(path) == [0.4, 0.15, 0.05]
    for penalty, warm in path.items():
        cold = problem(S, **{"mu1" if options else "alpha": penalty}, tol=1e-9, **options)
        assert_close(warm.matrix, cold.matrix, 1e-4)


def test_a_path_survives_an_unbounded_penalty(rng):
    with pytest.warns(UserWarning, match="leaves out alpha = 0.01"):
        path = proxcov.solve_path(proxcov.dtrace, sample_covariance(rng, 20, 10), [2, 1, 0.01])
    assert [result.converged for result in path.values()] == [True, True]


@pytest.mark.parametrize("problem", [proxcov.graphical_lasso, proxcov.dtrace])
@pytest.mark.parametrize("solver", ["auto", "admm"])
def test_a_warm_restart_needs_one_step(rng, problem, solver):
    S = sample_covariance(rng, 20, 100)
    assert problem(S, 0.1, init=problem(S, 0.1, tol=1e-10).matrix, solver=solver).iterations == 1


@pytest.mark.parametrize("problem", [proxcov.graphical_lasso, proxcov.dtrace])
def test_a_sparse_solve_holds_at_most_six_matrices(rng, problem):
    import tracemalloc

    S = datasets.second_moment(
        datasets.sample(rng, np.linalg.inv(datasets.banded_precision(700, 2)), 900)
    )
    problem(S, 0.12)
    tracemalloc.start()
    problem(S, 0.12)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert S.nbytes < peak <= 5 * S.nbytes  # S is the sixth
