"""The evidence for docs/errata.md. Entries that a table shows need no test here."""

import cvxpy as cp
import numpy as np
import pytest
from support import assert_close, minimum, noisy_objective, sample_covariance

import proxcov
from proxcov import datasets, metrics, prox
from proxcov.experiments import covariance, noise_panels, perspective, prox_tables
from proxcov.experiments.common import Method
from proxcov.linalg import clip_spectrum
from proxcov.pipeline.settings import paper_settings
from proxcov.prox.entrywise import soft
from proxcov.report.run import printed, published

SETTINGS = paper_settings()


def table4_draw():
    case = covariance.cases(SETTINGS["covariance"])[0].parameters
    return case, covariance.generate(case, SETTINGS["seed"], 0)


def test_the_printed_rmse_is_not_squared():
    case, data = table4_draw()
    (row,) = covariance.solve(case, Method("auto", {}), data).rows
    theirs = float(printed("benfenati_fig1", n=100, method="dr")["rmse"])
    assert 0.6 < row["rmse"] / theirs < 1.4
    assert row["rmse_squared"] / theirs < 0.6


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
def test_the_relative_change_rule_stops_far_from_the_optimum():
    case, data = table4_draw()
    arguments = data["S"], case["mu0"], case["mu1"], case["sigma"]
    stopped = proxcov.sparse_low_rank(*arguments, solver="dr", paper_tol=1e-6)
    assert stopped.trace[-1].objective / proxcov.sparse_low_rank(*arguments).objective > 1 + 1e-5


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
def test_false_links_between_blocks_slow_douglas_rachford():
    """The cause that config/published/causes.yaml gives for Table 4."""
    case, data = table4_draw()
    penalties = case["mu0"], case["mu1"], case["sigma"]
    linked, apart = (
        proxcov.sparse_low_rank(S, *penalties, solver="dr", paper_tol=1e-6).iterations
        for S in (data["S"], data["S"] * (data["truth"] != 0))
    )
    assert linked > 3 * apart


def test_one_count_of_ipds_iterations_has_lost_a_digit():
    lines = [x for x in published("benfenati_table4") if (x["method"], x["n"]) == ("ipd", "100")]
    seconds, counts = np.array([[x["seconds"], x["iterations"]] for x in lines], float).T
    steps = seconds / counts
    assert steps[2] > 2 * np.delete(steps, 2).max()
    assert np.delete(steps, 2) == pytest.approx(seconds[2] / (1000 + counts[2]), rel=0.01)


def test_the_condition_number_is_a_reciprocal_and_the_nonzeros_one_triangle(rng):
    truths = [datasets.covsel_precision(rng, 100, 0.001) for _ in range(20)]
    conditions = np.array([np.linalg.cond(truth) for truth in truths])
    assert 1 / conditions.max() < 0.125 < 1 / conditions.min()
    assert np.median([np.count_nonzero(np.triu(truth, 1)) for truth in truths]) == 10


def test_icassps_false_positives_fit_1000_rows_and_not_10000():
    def rates(samples):
        case = SETTINGS["noise_sweep"] | {"samples": samples, "sigma": 0.5}
        for draw in range(3):
            data = noise_panels.generate(case, SETTINGS["seed"], draw)
            estimate = proxcov.noisy_graphical_lasso(data["S"], 0.5, 0.0716, 0.0278).matrix
            yield metrics.support_rates(estimate, data["precision"], 1e-4)[1]

    theirs = float(printed("icassp_panels", source="slides")["fpr"])
    assert max(rates(10_000)) < theirs / 10 < theirs / 2 < min(rates(1000))


def test_icassps_line_5_has_the_wrong_sign(rng):
    S = sample_covariance(rng, 3, 50) + 0.25 * np.eye(3)
    best = proxcov.noisy_graphical_lasso(S, 0.5, 0.1, 0).matrix
    M = np.linalg.inv(np.eye(3) + 0.25 * best)
    f, g0 = prox.NoisyLogDet(0.5), prox.InverseSchatten(0.1)
    minus, plus = (prox.spectral_prox(best + sign * M @ S @ M, f, g0) for sign in (-1, 1))
    assert_close(minus, best, 1e-9)
    assert noisy_objective(plus, S, 0.5, 0.1) > noisy_objective(best, S, 0.5, 0.1) + 0.01


def test_schatten_3_is_wrong_for_negative_eigenvalues():
    x = np.array([2.0, -2.0])
    ours = prox.eigenvalue_prox(x, prox.Quadratic(), prox.Schatten(1, 3))
    theirs = prox_tables.printed_prox("1", "Schatten 3", 1, 1, x)
    assert theirs - ours == pytest.approx([0, -2 / 3])


def test_the_schatten_p_equation_needs_the_absolute_value():
    d = abs(prox.eigenvalue_prox([-2.0], prox.Quadratic(), prox.Schatten(1, 2.5))[0])
    assert 2.5 * d**1.5 + 2 * d == pytest.approx(abs(-2.0))


def test_the_lambert_w_rows_overflow():
    x = np.array([800.0])
    assert prox_tables.printed_prox("3", "nuclear norm", 1, 1, x)[0] == np.inf
    d = prox.eigenvalue_prox(x, prox.VonNeumann(), prox.Nuclear(1))[0]
    assert d + np.log(d) + 2 == pytest.approx(800)


def test_table_1_fits_the_primal_objective_at_a_diagonal_input():
    def row(kind):
        data = perspective.generate({"input": kind, "p": 500}, SETTINGS["seed"], 0)
        return perspective.solve({}, Method("auto", {}), data).rows[0]

    theirs, diagonal = printed("won_table1", p=500, method="newton"), row("diagonal")
    objective, reach = float(theirs["objective"]), 3 * float(theirs["objective_sd"])
    assert abs(diagonal["primal_objective"] - objective) < reach
    assert abs(diagonal["dual_objective"] - objective) > reach
    assert row("dense")["dual_objective"] > 100 * objective


def test_table_1_has_10_repetitions():
    # Whole numbers with mean 5.9 have a standard deviation of at least that of 5s and 6s.
    least = {n: np.std([5] * (n // 10) + [6] * (n - n // 10), ddof=1) for n in (10, 100)}
    theirs = float(printed("won_table1", p=30, method="newton")["iterations_sd"])
    assert least[10] == pytest.approx(theirs, abs=5e-5)
    # With 100, the sum of squared deviations is 9 plus an even number.
    assert all(abs(np.sqrt((9 + 2 * k) / 99) - theirs) > 5e-5 for k in range(9))
    assert least[100] == pytest.approx(np.sqrt(9 / 99))


def test_one_printed_deviation_is_impossible():
    theirs = printed("won_table1", p=50, method="mosek")
    # n numbers that are not negative have a standard deviation of at most sqrt(n) times their mean.
    assert float(theirs["kkt_sd"]) > np.sqrt(100) * float(theirs["kkt"])


def test_numvars_leaves_out_the_diagonal():
    for row in published("won_table2_graphical"):
        order = int(row["N"]) * int(row["p"])
        assert int(row["numvars"]) == order * (order - 1) // 2
    for row in published("won_table2_scaled_lasso"):
        N = int(row["N"])
        assert abs(int(row["numvars"]) - (N * (N - 1) // 2 + 20)) <= (30 if N == 500 else 0)


def test_equation_2_doubles_the_mean(rng):
    X, Omega, eta = (
        rng.standard_normal((40, 2)) + 0.3,
        cp.Variable((2, 2), PSD=True),
        cp.Variable(2),
    )
    fit = -cp.log_det(Omega) + cp.trace(datasets.second_moment(X) @ Omega)
    minimum(fit - 2 * X.mean(axis=0) @ eta + cp.matrix_frac(eta, Omega) / 2)
    assert_close(np.linalg.solve(Omega.value, eta.value), 2 * X.mean(axis=0), 1e-4)


def test_equation_2_is_unbounded_with_fewer_rows_than_columns(rng):
    X = rng.standard_normal((30, 50))
    S, null = datasets.second_moment(X), np.linalg.svd(X)[2][-1]
    # Omega >= I meets every unit bound on a variance.
    Omegas = [np.eye(50) + t * np.outer(null, null) for t in (0, 1e3, 1e6, 1e9)]
    values = [np.vdot(S, Omega) - np.linalg.slogdet(Omega)[1] for Omega in Omegas]
    assert np.diff(values) == pytest.approx(-np.log(1e3), abs=0.01)


def test_the_authors_steps_break_the_step_condition():
    K = np.vstack([np.eye(3)] * 5)  # one copy of Omega for each of the five bounds, at the least
    tau, sigma, ridge = 1, 1 / 5, 10 / 50**2
    assert tau * (ridge / 2 + sigma * np.linalg.norm(K.T @ K, 2)) > 1


def test_the_scaled_lasso_has_rank_one_for_any_noise(rng):
    X, y = rng.standard_normal((8, 3)), rng.standard_normal(8)  # uncorrelated noise
    result = proxcov.scaled_lasso(X, y, 0.3, solver="scs")
    leading = 8**0.25 * np.linalg.norm(X @ result.vector - y)
    assert_close(np.linalg.eigvalsh(result.matrix), [0] * 7 + [leading], 1e-5)


def test_the_symmetric_lasso_reaches_pdhgs_optimum(rng):
    Y = rng.standard_normal((10, 10))
    lasso, pdhg = (proxcov.pseudolikelihood(Y, 0.5, solver=s) for s in ("symmetric-lasso", "pdhg"))
    assert np.triu(lasso.matrix, 1).any()
    assert metrics.relative_error(lasso.matrix, pdhg.matrix) < 1e-4


def test_xias_theorem_1_is_false():
    B = np.array([[0.0, 2, 0], [2, 0, 2], [0, 2, 0]])
    Theta, weights = cp.Variable((3, 3), PSD=True), 1 - np.eye(3)
    objective = cp.sum_squares(Theta - B) / 2 + cp.sum(cp.multiply(weights, cp.abs(Theta)))
    optimum = minimum(objective)
    Theta.value = clip_spectrum(soft(B, weights))
    assert (objective.value, optimum) == pytest.approx((7.707, 7.172), abs=1e-3)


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
