"""The noisy graphical lasso's study: its truth, models, tuning and sweep."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, cvx_glasso, noisy_objective, sample_of

import proxcov
from proxcov import datasets
from proxcov.compare import searches
from proxcov.compare.methods import Penalties
from proxcov.compare.subject import Request
from proxcov.experiment.config import preset_section
from proxcov.papers.benfenati.noise_sweep import models, study
from proxcov.papers.benfenati.noise_sweep.sweep import SWEEP
from proxcov.pipeline import inputs

PAPER = preset_section("noise_sweep")
SMALL = PAPER | {"n": 8, "density": 0.05, "samples": 200, "tuning_draws": 1}


def case_of(*methods, paper_algorithms=False, truth=None, **point):
    point = SWEEP.defaults(SMALL) | point
    source = {"truth_file": truth} if truth else {}
    return SWEEP.case(Request(SMALL, point, methods, 2, source, paper_algorithms))


def row_of(method, **settings):
    case = case_of(method, **settings)
    tuned = study.tune(case.parameters, case.methods[0], 1)
    draw = study.generate(case.parameters, 1, 0) | {"seed": 1, "draw": 0, "tuned": tuned}
    return study.solve(case.parameters, case.methods[0], draw).rows[0]


@given(st.integers(0, 10**6))
def test_the_truth_is_of_the_papers_kind_for_any_seed(seed):
    truth = study.generate(study.parameters_of(PAPER, samples=2), seed, 0)["truth"]
    sizes = [np.abs(matrix).sum(axis=0).max() for matrix in (truth, np.linalg.inv(truth))]
    assert np.prod(sizes) == pytest.approx(8)
    assert np.count_nonzero(truth) == 100 + 20


@pytest.mark.parametrize(("name", "diagonal"), list(product(models.MODELS, (True, False))))
def test_the_fast_solver_and_the_papers_algorithm_agree(name, diagonal):
    point = {"mu0": 0.05, "mu1": 0.05, "sigma": 0.3, "penalize_diagonal": diagonal}
    fast, slow = (row_of(name, paper_algorithms=x, **point) for x in (False, True))
    assert (fast["solver"], slow["solver"]) == ("auto", models.MODELS[name].algorithm)
    assert fast["rmse"] == pytest.approx(slow["rmse"], rel=2e-3)


@pytest.mark.parametrize(("name", "mu0"), [("corrected", 0.0), ("corrected-dr", 0.1)])
def test_the_corrected_models_match_cvxpy_on_an_indefinite_matrix(name, mu0):
    S = datasets.compound_symmetry(4, 0.8)
    corrected = S - 0.25 * np.eye(4)
    assert np.linalg.eigvalsh(corrected)[0] < 0
    ours = models.MODELS[name].model.solve(sample_of(S, 0.5, False), Penalties(mu0, 0.2))
    assert_close(ours.matrix, cvx_glasso(corrected, 0.2, mu0=mu0)[1], 1e-4)


def test_a_tuned_penalty_rises_until_an_estimate_exists_and_a_given_one_does_not():
    draw = study.generate(case_of("corrected", sigma=2.0).parameters, 1, 0)
    draw |= {"seed": 1, "draw": 0, "tuned": {"mu0": 0.0, "mu1": 0.01, "on_edge": 0}}
    tuned, fixed = (case_of("corrected", sigma=2.0, mu1=mu1) for mu1 in (None, 0.01))
    row = study.solve(tuned.parameters, tuned.methods[0], draw).rows[0]
    assert row["mu1"] > 0.01
    assert "raised" in row["note"]
    with pytest.raises(proxcov.UnboundedProblem):
        study.solve(fixed.parameters, fixed.methods[0], draw)


@pytest.mark.parametrize(
    ("name", "diagonal"), [("mm", True), ("mm", False), ("dr", True), ("corrected", True)]
)
def test_tuning_is_as_good_as_a_grid(name, diagonal):
    case, model = case_of(name, penalize_diagonal=diagonal), models.MODELS[name].model
    draw = study.generate(case.parameters, 1, "tuning 0")

    def error(mu0, mu1):
        fit = model.solve(sample_of(draw["S"], 0.5, diagonal), Penalties(mu0, mu1))
        return study.rmse_from(draw["truth"])(fit.matrix)

    tuned = study.tune(case.parameters, case.methods[0], 1)
    grid = product(np.geomspace(0.003, 3, 8 if model.has_mu0 else 1), np.geomspace(0.01, 0.3, 10))
    assert error(tuned["mu0"], tuned["mu1"]) <= 1.002 * min(error(*point) for point in grid)


def test_the_search_climbs_out_of_penalties_with_no_estimate():
    best = searches.simplex(
        lambda x: np.inf if x[1] < 2 else (x[0] + 1) ** 2 + (x[1] - 3) ** 2, 2, 0.02
    )
    assert best == pytest.approx((-1, 3), abs=0.03)


def test_only_the_models_that_use_sigma_feel_a_wrong_one():
    for name, feels in (("mm", True), ("corrected", True), ("dr", False), ("glasso", False)):
        right, wrong = (row_of(name, mu0=0.05, mu1=0.05, sigma_ratio=x)["rmse"] for x in (1, 0.5))
        assert wrong > right if feels else wrong == right


def test_a_users_truth_gives_the_same_scores_in_any_unit(tmp_path):
    rows = []
    for unit in (1.0, 1000.0):
        np.save(path := tmp_path / f"{unit}.npy", datasets.banded_precision(6, 1) / unit**2)
        rows.append(row_of("mm", truth=str(path), sigma=0.5 * unit))
    assert rows[0]["truth_nonzeros"] == 10
    for score in ("rmse", "tpr", "fpr"):
        assert rows[0][score] == pytest.approx(rows[1][score], rel=0.01)


def test_a_truth_must_be_positive_definite(tmp_path):
    np.savetxt(tmp_path / "truth.txt", datasets.compound_symmetry(3, -0.9))
    with pytest.raises(proxcov.InputError, match="must be a positive definite"):
        inputs.read_truth(tmp_path / "truth.txt", "precision")


def test_a_sweep_shares_its_cells_with_the_reproduction():
    theirs = next(x for x in study.cases(SMALL) if x.labels == {"samples": 200, "sigma": 0.5})
    ours, auto = case_of("mm"), theirs.methods[-1]
    assert ours.parameters == theirs.parameters
    assert ours.methods[0]._replace(label="auto") == auto


def test_our_departures_from_algorithm_2_leave_its_estimate():
    S, sigma, mu0, mu1 = (
        study.generate(study.parameters_of(SMALL, sigma=0.3), 1, 0)["S"],
        0.3,
        0.07,
        0.03,
    )

    def prox(x):
        """The positive root of d - x = 1 / (d (1 + sigma^2 d)) + mu0 / d^2."""
        roots = np.roots([sigma**2, 1 - sigma**2 * x, -x, -1 - mu0 * sigma**2, -mu0])
        return roots[roots.imag == 0].real.max()

    C = origin = np.linalg.inv(S)
    for _ in range(10):
        M, last = np.linalg.inv(np.eye(8) + sigma**2 * C), np.inf
        for _ in range(2000):
            eigenvalues, U = np.linalg.eigh(origin - M @ S @ M)
            C = U * list(map(prox, eigenvalues)) @ U.T
            value = noisy_objective(C, 0 * S, sigma, mu0, mu1) + np.trace(M @ S @ M @ C)
            if abs(value - last) <= 1e-10 * abs(value):
                break
            reflected, last = 2 * C - origin, value
            origin = origin + reflected - np.clip(reflected, -mu1, mu1) - C
    as_in_paper = models.built_in(models.as_in_paper(PAPER, "mm"))
    ours = as_in_paper.fit(sample_of(S, sigma), Penalties(mu0, mu1)).estimate
    assert_close(ours, C, 1e-3)
    assert ((np.abs(ours) > 1e-4) == (np.abs(C) > 1e-4)).all()
