"""D-trace near and past the penalty below which it has no minimiser."""

import cvxpy as cp
import numpy as np
import pytest
from support import assert_close, cvx_dtrace, sample_covariance

import proxcov
from proxcov import datasets
from proxcov.problems.dtrace import kernels, splitting
from proxcov.problems.dtrace.problem import loss


def awkward_problem(seed):
    """Fewer rows than columns, unequal variances, and weights that may be zero or infinite."""
    rng = np.random.default_rng(seed)
    p = rng.integers(4, 10)
    X = rng.normal(size=(rng.integers(2, p), p)) * 10 ** rng.uniform(-2.5, 2.5, p)
    alpha = 10 ** rng.uniform(-1.5, 0.3) * rng.choice([0, 1, 2, np.inf], (p, p))
    return X, np.triu(alpha, 1) + np.triu(alpha, 1).T


def least_penalty_on_a_ray(X, alpha):
    """The objective is unbounded below exactly if this is under 1."""
    N = np.linalg.svd(X)[2][len(X) :].T
    M, zeros = cp.Variable((N.shape[1], N.shape[1]), PSD=True), np.isinf(alpha)
    cost = cp.sum(cp.multiply(np.where(zeros, 0, alpha), cp.abs(N @ M @ N.T)))
    constraints = [cp.trace(M) == 1, cp.multiply(zeros, N @ M @ N.T) == 0]
    return cp.Problem(cp.Minimize(cost), constraints).solve(solver="CLARABEL")


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning", "ignore:Solution may be")
@pytest.mark.parametrize("seed", range(10))
def test_known_zeros_and_unequal_variances_do_not_hide_an_unbounded_problem(seed):
    X, alpha = awkward_problem(seed)
    S = X.T @ X / len(X)
    try:
        proxcov.dtrace(S, alpha, 1e-8 / S.max(), max_iter=20)
        is_refused = False
    except proxcov.UnboundedProblem:
        is_refused = True
    assert is_refused == (least_penalty_on_a_ray(X, alpha) < 1)


def test_known_zeros_alone_can_make_a_singular_problem_bounded():
    """The only null direction puts a small weight on the known zero, which is enough."""
    null = np.array([1, 0.1, 0.1])
    S, alpha = np.eye(3) - np.outer(null, null) / (null @ null), np.zeros((3, 3))
    alpha[1, 2] = alpha[2, 1] = np.inf
    assert proxcov.dtrace(S, alpha).objective == pytest.approx(cvx_dtrace(S, alpha)[0], rel=1e-5)


@pytest.fixture(scope="module")
def wide():
    rng = np.random.default_rng(0)
    return datasets.second_moment(datasets.sample(rng, datasets.autoregressive(250, 0.5), 80))


def test_a_penalty_just_above_the_threshold_is_certified_in_few_iterations(wide):
    result = proxcov.dtrace(wide, 0.15, max_iter=30)
    Theta, off = result.matrix, 1 - np.eye(len(wide))
    slope = (Theta @ wide + wide @ Theta) / 2 - np.eye(len(wide))
    assert np.abs(slope + 0.15 * off * np.sign(Theta))[Theta != 0].max() < 1e-6
    assert np.abs(slope).max() < 0.15 + 1e-6
    assert np.linalg.eigvalsh(Theta)[0] > 0


def test_a_penalty_just_below_the_threshold_is_refused_in_few_iterations(wide):
    with pytest.raises(proxcov.UnboundedProblem):
        proxcov.dtrace(wide, 0.135, max_iter=20)


def test_max_iter_bounds_the_work(wide, monkeypatch):
    calls = []

    def count(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a: calls.append(name) or original(*a))

    count(kernels, "sweep")
    count(splitting.FreeSplitting, "step")
    count(np.linalg, "eigh")
    with pytest.warns(proxcov.ConvergenceWarning, match="Raise max_iter"):
        assert proxcov.dtrace(wide, 0.145, max_iter=2).iterations == 2
    assert 0 < len(calls) < 40


@pytest.mark.parametrize("solve", [proxcov.graphical_lasso, proxcov.dtrace])
@pytest.mark.parametrize("p", [10, 70])
def test_a_tolerance_far_below_rounding_gives_the_best_point_and_a_warning(rng, solve, p):
    S = sample_covariance(rng, p, 4 * p)
    with pytest.warns(proxcov.ConvergenceWarning, match="Raise tol"):
        result = solve(S, 0.01, tol=1e-20)
    assert result.residual < 1e-12
    assert_close(result.matrix, solve(S, 0.01, tol=1e-9).matrix, 1e-6)


@pytest.mark.parametrize("alpha", [0.01, 0.4])
def test_the_held_out_loss_is_the_formula(rng, alpha):
    Theta = proxcov.dtrace(sample_covariance(rng, 40, 100), alpha).matrix
    S = sample_covariance(rng, 40, 30)
    assert loss(Theta, S) == pytest.approx(np.trace(Theta @ S @ Theta) / 2 - np.trace(Theta))
