"""Inputs that break other packages, for every solver that they apply to."""

from functools import partial

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from support import assert_close, cvx_glasso, minimum, sample_covariance

import proxcov
from proxcov import datasets
from proxcov.numerics import checks


def glasso(S, penalty, unit=1.0, **options):
    return proxcov.graphical_lasso(S, penalty * unit, **options)


def dtrace(S, penalty, unit=1.0, **options):
    return proxcov.dtrace(S, penalty, 1e-8 / unit, **options)


def noisy(S, penalty, unit=1.0, **options):
    return proxcov.noisy_graphical_lasso(S, 0.1 * unit**0.5, 0.01 / unit, penalty * unit, **options)


def low_rank(S, penalty, unit=1.0, **options):
    return proxcov.sparse_low_rank(S, 0.05 * unit, penalty * unit, **options)


SOLVERS = {glasso: ["admm"], dtrace: ["apg", "admm"], noisy: ["mm"], low_rank: ["dr", "admm"]}
EVERY = [(problem, solver) for problem, others in SOLVERS.items() for solver in ["auto", *others]]
every_solver = pytest.mark.parametrize(("problem", "solver"), EVERY)
every_problem = pytest.mark.parametrize("problem", list(SOLVERS))
wide = pytest.mark.parametrize(
    ("rows", "p", "correlation", "penalty"),
    [(2, 5, 0, 0.004), (10, 50, 0, 0.02), (40, 100, 0.9, 0.01)],
)


def wide_covariance(rng, rows, p, correlation):
    X = datasets.sample(rng, datasets.compound_symmetry(p, correlation), rows)
    return np.cov(X, rowvar=False, bias=True)


@wide
@pytest.mark.parametrize("problem", [glasso, noisy, low_rank])
def test_far_fewer_rows_than_columns(rng, problem, rows, p, correlation, penalty):
    result = problem(wide_covariance(rng, rows, p, correlation), penalty)
    assert result.converged
    assert np.linalg.eigvalsh(result.matrix)[0] > (-1e-12 if problem is low_rank else 0)


@wide
@pytest.mark.parametrize("solver", ["auto", "apg", "admm"])
@pytest.mark.filterwarnings("ignore:The constraint")
def test_unbounded_dtrace_names_a_penalty_that_works(rng, solver, rows, p, correlation, penalty):
    S = wide_covariance(rng, rows, p, correlation)
    with pytest.raises(proxcov.UnboundedProblem, match="Use alpha = ") as refusal:
        dtrace(S, penalty, solver=solver)
    assert dtrace(S, refusal.value.working_penalty).converged


@every_solver
@pytest.mark.parametrize("unit", [1e-8, 1e8])
def test_units_change_neither_answer_nor_effort(rng, problem, solver, unit):
    S = sample_covariance(rng, 12, 40)
    plain, scaled = problem(S, 0.1, solver=solver), problem(unit * S, 0.1, unit, solver=solver)
    assert_close(scaled.matrix * (1 / unit if problem is low_rank else unit), plain.matrix, 1e-5)
    assert scaled.iterations <= 1.2 * plain.iterations + 1


def test_dtrace_warns_where_units_make_the_default_eps_large(rng):
    with pytest.warns(UserWarning, match="default eps"):
        proxcov.dtrace(1e8 * sample_covariance(rng, 5, 40), 0.1)


@pytest.mark.parametrize(
    "solve",
    [
        glasso,
        partial(glasso, solver="admm"),
        lambda S, weights: proxcov.noisy_graphical_lasso(S, 0, 0, weights),
    ],
)
def test_variances_that_span_1e10_give_the_rescaled_answer(rng, solve):
    S, scale = sample_covariance(rng, 20, 60), np.logspace(-2.5, 2.5, 20)
    plain, unit = solve(S, np.full((20, 20), 0.1)), np.outer(scale, scale)
    assert_close(solve(S * unit, 0.1 * unit).matrix * unit, plain.matrix, 1e-4)


@every_problem
@pytest.mark.parametrize("penalty", [0.001, 0.1, 10])
def test_variances_that_span_1e10_are_certified_under_one_penalty(rng, problem, penalty):
    scale = np.logspace(-2.5, 2.5, 20)
    assert problem(sample_covariance(rng, 20, 60) * np.outer(scale, scale), penalty).converged


@pytest.mark.parametrize("seed", range(8))
def test_few_rows_together_with_unequal_variances(seed):
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((5, 30)) * 10 ** rng.uniform(-2.5, 2.5, 30)
    assert glasso(np.cov(X.T), 0.02).converged


def test_dtrace_with_unequal_variances_and_strong_correlation(rng):
    X = datasets.sample(rng, datasets.compound_symmetry(60, 0.98), 120) * np.logspace(-2.5, 2.5, 60)
    assert dtrace(np.cov(X.T), 0.0135, unit=1e5).converged


def test_a_tolerance_below_rounding_ends_soon_with_a_warning(rng):
    with pytest.warns(proxcov.ConvergenceWarning, match="Raise tol"):
        result = glasso(wide_covariance(rng, 2, 20, 0), 1e-7, tol=1e-14)
    assert result.iterations < 50


def diagonal_answer(problem, variances, penalty):
    if problem is low_rank:
        return np.maximum(variances - 0.05 - penalty, 0)
    if problem is not noisy:
        return 1 / variances
    c = np.geomspace(0.01, 100, 400_001)[:, None]
    total = 1 / c + 0.01
    return c[np.argmin(np.log(total) + variances / total + 0.01 / c + penalty * c, axis=0), 0]


@every_solver
@pytest.mark.parametrize("kind", ["diagonal S", "p = 1", "large penalty"])
def test_diagonal_closed_forms(rng, problem, solver, kind):
    S, penalty = {
        "diagonal S": (np.diag([0.5, 2.0, 1.0]), 0.1),
        "p = 1": (np.array([[2.0]]), 0.1),
        "large penalty": (datasets.autoregressive(4, 0.4), 0.45),
    }[kind]
    result = problem(S, penalty, solver=solver, tol=1e-9)
    assert_close(result.matrix, np.diag(diagonal_answer(problem, S.diagonal(), penalty)), 1e-4)
    assert np.count_nonzero(np.triu(result.matrix, 1)) == 0


@every_solver
def test_zero_penalty_closed_forms(rng, problem, solver):
    S = sample_covariance(rng, 6, 60)
    expected = np.linalg.inv(S)
    if problem is noisy:
        result = proxcov.noisy_graphical_lasso(S + 0.04 * np.eye(6), 0.2, 0, 0, solver=solver)
    elif problem is low_rank:
        result, expected = proxcov.sparse_low_rank(S, 0, 0, solver=solver), S
    else:
        result = problem(S, 0.0, solver=solver)
    assert_close(result.matrix, expected, 1e-6)


@pytest.mark.parametrize("problem", [glasso, dtrace, noisy])
def test_zero_penalty_with_singular_s_is_refused(rng, problem):
    with pytest.raises(proxcov.UnboundedProblem, match="Use"):
        problem(sample_covariance(rng, 6, 3), 0.0)


@every_solver
@pytest.mark.parametrize("mix", [[1, 0], [1, -2]])
def test_duplicate_and_collinear_columns(rng, problem, solver, mix):
    X = rng.standard_normal((60, 5))
    S = datasets.second_moment(np.column_stack([X, X[:, :2] @ mix]))
    penalty = 0.1
    if problem is dtrace:  # it has no minimiser here unless the penalty is large
        with pytest.raises(proxcov.UnboundedProblem, match="collinear") as refusal:
            dtrace(S, penalty)
        penalty = refusal.value.working_penalty
    assert problem(S, penalty, solver=solver).converged


def with_entry(i, j, value):
    S = datasets.autoregressive(3, 0.5)
    S[i, j] = value
    return pd.DataFrame(S, columns=["a", "b", "c"])


@every_problem
@pytest.mark.parametrize(
    ("S", "message"),
    [
        (pd.DataFrame(np.diag([1.0, 0, 1]), columns=["a", "b", "c"]), "column 'b'.*constant"),
        (with_entry(0, 2, np.nan), "NaN in row 0, column 'c'"),
        (with_entry(1, 1, np.inf), "infinity in row 1, column 'b'"),
        (with_entry(0, 1, 0.7), "not symmetric.*'a'.*'b'"),
        (with_entry(2, 2, -1), "negative variance in column 'c'"),
        (np.ones((3, 2)), "S must be a square"),
        (np.ones((0, 0)), "S must be a square"),
        ([["a"]], "S must be a dense array of numbers"),
        (1j * np.eye(2), "S must be real"),
        (np.broadcast_to(1.0, (10**6, 10**6)), "limit of 20000"),
    ],
)
def test_bad_matrices_are_refused_by_name(problem, S, message):
    with pytest.raises(proxcov.InputError, match=message):
        problem(S, 0.1)


@every_problem
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"penalty": -0.1}, "(alpha|mu1) must be at least 0"),
        ({"penalty": np.nan}, "(alpha|mu1) must be a finite"),
        ({"penalty": -np.ones((2, 2))}, "negative"),
        ({"penalty": np.ones((3, 3))}, "2 x 2"),
        ({"penalty": np.array([[0, 1], [2, 0]])}, "symmetric"),
        ({"solver": "magic"}, "solver must be one of 'auto'"),
        ({"tol": 0}, "tol"),
        ({"max_iter": 0}, "max_iter"),
        ({"init": np.eye(3)}, "init must be 2 x 2"),
    ],
)
def test_bad_arguments_are_refused_by_name(problem, options, message):
    with pytest.raises(proxcov.InputError, match=message):
        problem(np.eye(2), **{"penalty": 0.1} | options)


@every_problem
def test_a_problem_that_memory_cannot_hold_is_refused(problem, monkeypatch):
    monkeypatch.setattr(checks, "available_memory", lambda: 2**30)
    with pytest.raises(proxcov.InputError, match="GiB"):
        problem(np.broadcast_to(1.0, (9000, 9000)), 0.1)


INDEFINITE = np.array([[1, 0.9, -0.5], [0.9, 1, 0.9], [-0.5, 0.9, 1]])


@pytest.mark.parametrize("solver", ["auto", "admm"])
def test_indefinite_s_is_solved_where_a_solution_exists(solver):
    assert_close(
        glasso(INDEFINITE, 0.3, solver=solver).matrix, cvx_glasso(INDEFINITE, 0.3)[1], 1e-4
    )
    with pytest.raises(proxcov.UnboundedProblem, match="indefinite") as refusal:
        glasso(INDEFINITE, 0.05, solver=solver)
    assert glasso(INDEFINITE, refusal.value.working_penalty).converged


def test_indefinite_s_in_the_other_problems():
    assert low_rank(INDEFINITE, 0.05).converged
    assert noisy(INDEFINITE, 0.05).converged
    with pytest.raises(proxcov.InputError, match="indefinite"):
        noisy(INDEFINITE, 0.05, solver="mm")
    with pytest.raises(proxcov.UnboundedProblem, match="indefinite.*mu1"):
        proxcov.noisy_graphical_lasso(INDEFINITE, 0, 0, 0.01)
    with pytest.raises(proxcov.UnboundedProblem, match="indefinite.*graphical lasso"):
        dtrace(INDEFINITE, 0.5)


@pytest.mark.parametrize("penalty", [0.03, 0.1, 0.15, 0.3])
def test_pairwise_deletion_is_certified_or_refused_with_a_remedy(rng, penalty):
    X = pd.DataFrame(datasets.sample(rng, datasets.autoregressive(30, 0.8), 50))
    S = X.mask(rng.random(X.shape) < 0.35).corr()
    assert np.linalg.eigvalsh(S)[0] < -0.1
    # A solution exists just if a positive definite matrix lies within the penalty of S.
    W = cp.Variable(S.shape, symmetric=True)
    box = cp.abs(W - S.to_numpy()) <= penalty * (1 - np.eye(30))
    if minimum(-cp.lambda_min(W), box, interior_point=True) < 0:
        assert glasso(S, penalty).converged
        return
    with pytest.raises(proxcov.UnboundedProblem, match="indefinite") as refusal:
        glasso(S, penalty)
    assert glasso(S, refusal.value.working_penalty).converged


@every_solver
def test_any_success_is_symmetric_sparse_and_leaves_the_input_alone(rng, problem, solver):
    S = np.asfortranarray(sample_covariance(rng, 8, 40))
    S[0, 1] *= 1 + 1e-13  # asymmetry at rounding level
    for given in (S, (S + S.T) / 2):
        init, copy = np.eye(8), given.copy()
        result = problem(given, 0.15, solver=solver, init=init)
        assert np.array_equal(given, copy)
        assert np.array_equal(init, np.eye(8))
        assert np.array_equal(result.matrix, result.matrix.T)
        assert 0 <= result.residual <= 1e-6
        assert (result.matrix == 0).any()
    S.flags.writeable = False
    assert problem(S, 0.15, solver=solver).converged
