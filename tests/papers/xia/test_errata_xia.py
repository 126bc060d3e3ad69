"""Evidence for docs/errata.md: Xia, Huang, Wang and Wu."""

import cvxpy as cp
import numpy as np
import pytest
from support import assert_close, minimum, sample_covariance

import proxcov
from proxcov import datasets, metrics
from proxcov.algorithms.accelerated_gradient import next_momentum
from proxcov.experiment.published import printed
from proxcov.numerics.linalg import clip_spectrum
from proxcov.papers.xia.dtrace import counterexample
from proxcov.prox.entrywise import soft


def test_xias_theorem_1_is_false():
    B = np.array([[0.0, 2, 0], [2, 0, 2], [0, 2, 0]])
    Theta, weights = cp.Variable((3, 3), PSD=True), 1 - np.eye(3)
    objective = cp.sum_squares(Theta - B) / 2 + cp.sum(cp.multiply(weights, cp.abs(Theta)))
    optimum = minimum(objective)
    Theta.value = clip_spectrum(soft(B, weights))
    assert (objective.value, optimum) == pytest.approx((7.707, 7.172), abs=1e-3)
    assert counterexample.objectives() == pytest.approx((objective.value, optimum), abs=1e-5)


@pytest.mark.filterwarnings("ignore")  # APG warns that the cone binds
def test_theorem_2_fails_where_the_cone_binds():
    S, penalty, eps = counterexample.S, counterexample.PENALTY, counterexample.EPS
    Theta, L = cp.Variable((3, 3), symmetric=True), np.linalg.eigvalsh(S)[-1]
    loss = cp.sum_squares(Theta @ np.linalg.cholesky(S)) / 2 - cp.trace(Theta)
    optimum = minimum(loss + 2 * penalty * cp.norm1(cp.upper_tri(Theta)), Theta >> eps * np.eye(3))
    bound = 4 * L * np.sum((np.eye(3) - Theta.value) ** 2) / 501**2

    def gap(**options):
        options |= {"solver": "apg-printed", "init": np.eye(3), "max_iter": 500}
        return proxcov.dtrace(S, penalty, eps, **options).objective - optimum

    assert gap() > 100 * bound
    ours = gap(solver_options={"L0": L}), bound
    assert counterexample.gap_and_bound() == pytest.approx(ours, rel=1e-3)


def test_apgs_printed_row_sum_errors_are_those_of_the_identity():
    truths = *(datasets.banded_precision(500, x) for x in (2, 4)), datasets.grid_precision(484)
    theirs = [float(printed("xia_table1", model=x, method="apg")["l1_inf"]) for x in (1, 2, 3)]
    errors = [metrics.row_sum_error(np.eye(len(truth)), truth) for truth in truths]
    assert errors == pytest.approx(theirs, abs=0.0101)


def test_apg_and_admm_have_one_solution(rng):
    truth = np.linalg.inv(datasets.banded_precision(100, 2))
    S = datasets.second_moment(datasets.sample(rng, truth, 80))
    apg, admm = (proxcov.dtrace(S, 0.25, solver=solver).matrix for solver in ("apg", "admm"))
    assert np.array_equal(apg != 0, admm != 0)
    assert_close(apg, admm, 1e-4)


def test_dtrace_is_unbounded_for_small_lambda_when_n_is_below_p(rng):
    S = sample_covariance(rng, 10, 5)
    null = np.linalg.eigh(S)[1][:, :5]
    D = null @ null.T

    def objective(Theta):
        return np.vdot(Theta @ Theta, S) / 2 - Theta.trace() + 0.1 * np.abs(np.triu(Theta, 1)).sum()

    assert objective(np.eye(10) + 1e6 * D) < -1e6
    with pytest.raises(proxcov.UnboundedProblem):
        proxcov.dtrace(S, 0.05)


def test_line_4_of_algorithm_1_tests_the_wrong_point():
    """Line 4 tries L at the last search point, so the step from the new one can break (11)."""
    S, gradient = np.diag([0.9, 10.0]), lambda Theta: (Theta @ S + S @ Theta) / 2 - np.eye(2)

    def breaks_11(search, L):  # for a quadratic loss and an idle prox, (11) compares curvatures
        move = gradient(search) / L
        return np.vdot(move, move @ S) > L * np.vdot(move, move)

    L, alpha, broken = 1.0, 1.0, []
    last = search = Theta = np.diag([2.0, 0.1001])
    for _ in range(10):
        while breaks_11(last, L):
            L *= 2
        broken.append(breaks_11(search, L))
        new, following = search - gradient(search) / L, next_momentum(alpha)
        last, search = search, new + (alpha - 1) / following * (new - Theta)
        Theta, alpha = new, following
    assert any(broken)


@pytest.mark.parametrize("eps", [1e-8, 0.9])
@pytest.mark.filterwarnings("ignore")  # at 0.9 the cone binds, where APG is inexact
def test_apgs_shortcut_changes_no_iterate(rng, eps):
    S = datasets.second_moment(rng.standard_normal((60, 20)))
    short, plain = (
        proxcov.dtrace(S, 0.1, eps, solver=solver, max_iter=60) for solver in ("apg", "apg-printed")
    )
    assert short.iterations == plain.iterations
    assert np.array_equal(short.matrix, plain.matrix)
