"""Evidence for docs/errata.md: Won."""

import cvxpy as cp
import numpy as np
import pytest
from support import assert_close, minimum

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment.cases import Method
from proxcov.experiment.published import printed, published
from proxcov.papers.won.applications import offset_lasso
from proxcov.papers.won.perspective import study as perspective
from proxcov.run.settings import preset_settings

SETTINGS = preset_settings()


def test_table_1_fits_the_primal_objective_at_a_diagonal_input():
    def mean(kind, column):
        case = {"input": kind, "p": 30, "data": "author"}
        draws = (perspective.generate(case, SETTINGS["seed"], draw) for draw in range(10))
        return np.mean(
            [perspective.solve(case, Method("auto", {}), x).rows[0][column] for x in draws]
        )

    theirs = float(printed("won_table1", p=30, method="newton")["objective"])
    assert mean("diagonal", "primal_objective") == pytest.approx(theirs, abs=5e-4)
    assert mean("diagonal", "dual_objective") != pytest.approx(theirs, abs=0.5)
    assert min(mean("dense", f"{side}_objective") for side in ("primal", "dual")) > 10 * theirs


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
    K = np.vstack([np.eye(3)] * 6)  # one copy of Omega for each of the five bounds, and one for phi
    tau, sigma = 1, 1 / 5
    assert tau * sigma * np.linalg.norm(K.T @ K, 2) == pytest.approx(1.2)


def test_the_scaled_lasso_has_rank_one_for_any_noise(rng):
    X, y = rng.standard_normal((8, 3)), rng.standard_normal(8)  # uncorrelated noise
    result = proxcov.scaled_lasso(X, y, 0.3, solver="scs")
    leading = 8**0.25 * np.linalg.norm(X @ result.vector - y)
    assert_close(np.linalg.eigvalsh(result.matrix), [0] * 7 + [leading], 1e-5)


def test_gconcords_offset_adds_a_term_to_the_objective(rng):
    """With q_i too large by 1, the sweeps minimise the objective plus 1 / (2 omega_ii)."""
    Y, alpha = rng.standard_normal((12, 5)) / 3, 0.05
    Omega = cp.Variable((5, 5), symmetric=True)
    errors = sum(cp.quad_over_lin(Y @ Omega[i], Omega[i, i]) for i in range(5)) / len(Y)
    penalty = alpha * cp.norm1(cp.upper_tri(Omega))
    offset = cp.sum(cp.inv_pos(cp.diag(Omega)))
    minimum((errors - cp.sum(cp.log(cp.diag(Omega))) + offset) / 2 + penalty)
    with pytest.warns(proxcov.ConvergenceWarning):
        faulty = offset_lasso.solve(Y, alpha, "offset")
    assert np.triu(faulty.matrix, 1).any()
    assert_close(faulty.matrix, Omega.value, 1e-3)
    assert faulty.objective > proxcov.pseudolikelihood(Y, alpha).objective + 0.005


def test_the_symmetric_lasso_reaches_pdhgs_optimum(rng):
    Y = rng.standard_normal((10, 10))
    lasso, pdhg = (proxcov.pseudolikelihood(Y, 0.5, solver=s) for s in ("symmetric-lasso", "pdhg"))
    assert np.triu(lasso.matrix, 1).any()
    assert metrics.relative_error(lasso.matrix, pdhg.matrix) < 1e-4
