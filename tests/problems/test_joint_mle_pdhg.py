"""The joint MLE's PDHG against (6) written out with a dense projection for every dual."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, generators

import proxcov
from proxcov.metrics import relative_error
from proxcov.numerics.linalg import clip_spectrum
from proxcov.papers.won.generator import JuliaRandom
from proxcov.problems.joint_mle import duals

pytestmark = pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")


def plain_pdhg(X, contrasts, ridge, weight, iterations, init=None):
    S, mean, sigma = X.T @ X / len(X), X.mean(axis=0), 1.2 / (len(contrasts) + 1)
    if init is None:
        init = np.linalg.inv(S - np.outer(mean, mean) + 0.01 * np.eye(len(S)))
    Omega, eta = init, init @ mean
    bounds, V, w = [Omega] * len(contrasts), Omega, eta
    for _ in range(iterations):
        x, U = np.linalg.eigh(Omega - S - V - sum(bounds))
        new_Omega = U * (x + np.sqrt(x**2 + 4 * (1 + ridge))) / (2 * (1 + ridge)) @ U.T
        new_eta = eta - w + 2 * mean
        ascent = sigma * (2 * new_Omega - Omega)
        bounds = [
            -clip_spectrum(sigma * np.outer(c, c) - Y - ascent)
            for Y, c in zip(bounds, contrasts, strict=True)
        ]
        V, w = V + ascent, w + sigma * (2 * new_eta - eta)
        prox = proxcov.prox_perspective(V, w, weight)
        V, w = V - prox.matrix, w - prox.vector
        changes = [(new_Omega, Omega), (new_eta, eta)]
        Omega, eta = new_Omega, new_eta
    return Omega, eta, max(np.linalg.norm(a - b) / np.linalg.norm(b) for a, b in changes)


@given(generators, st.sampled_from([3, 20]), st.integers(0, 5), st.booleans(), st.booleans())
def test_the_iterates_are_those_of_plain_pdhg(rng, rows, bounds, as_printed, has_init):
    X, contrasts = 1.3 * rng.standard_normal((rows, 12)) + 0.2, rng.uniform(0, 0.6, (bounds, 12))
    init = np.diag(rng.uniform(0.5, 2, 12)) if has_init else None
    Omega, eta, change = plain_pdhg(X, contrasts, 0.02, 1 if as_printed else 2, 70, init)
    settings = {"solver": "pdhg", "max_iter": 70, "paper_tol": 0, "init": init}
    result = proxcov.gaussian_joint_mle(
        X, contrasts if bounds else None, 0.02, as_printed=as_printed, **settings
    )
    assert_close(result.matrix, Omega, 1e-10)
    assert_close(result.vector, eta, 1e-10)
    assert result.trace[-1].criterion == pytest.approx(change, rel=1e-5, abs=1e-12)


@given(generators, st.sampled_from([25, 90]), st.integers(0, 2), st.booleans())
def test_the_subspace_follows_the_full_iteration(rng, rows, bounds, as_printed):
    X, contrasts = 1.3 * rng.standard_normal((rows, 70)) + 0.2, rng.uniform(0, 0.3, (bounds, 70))
    steps = {"primal_step": rng.uniform(0.7, 1.5)}
    settings = {"as_printed": as_printed, "max_iter": 25, "paper_tol": 0, "solver_options": steps}
    full, small = (
        proxcov.gaussian_joint_mle(X, contrasts if bounds else None, 0.02, solver=x, **settings)
        for x in ("pdhg", "pdhg-subspace")
    )
    assert small.solver == "pdhg-subspace"
    assert relative_error(small.matrix, full.matrix) < 1e-5
    assert relative_error(small.vector, full.vector) < 1e-5
    assert small.trace[-1].criterion == pytest.approx(full.trace[-1].criterion, rel=1e-4)


def test_the_subspace_is_within_its_error_at_wons_size_and_a_coarse_one_is_not():
    X = JuliaRandom(123).randn(300, 500) @ np.linalg.cholesky(0.3 + 0.7 * np.eye(500)).T

    def iterate(solver, **options):
        settings = {"max_iter": 20, "paper_tol": 0, "solver_options": options}  # its worst steps
        return proxcov.gaussian_joint_mle(
            X, np.eye(5, 500), 10 / 500**2, as_printed=True, solver=solver, **settings
        ).matrix

    full, fine, coarse = (
        iterate("pdhg"),
        *(iterate("pdhg-subspace", **x) for x in ({}, {"cutoff": 1e-3})),
    )
    assert relative_error(fine, full) < 1e-6 < relative_error(coarse, full)


def test_it_never_stops_in_the_first_ten_iterations(rng):
    result = proxcov.gaussian_joint_mle(rng.standard_normal((9, 3)), solver="pdhg", paper_tol=1e9)
    assert result.iterations == 11


def test_wons_first_row_comes_from_his_seed_with_few_dense_projections(monkeypatch):
    calls = Counter()
    for name in ("gram", "perspective_prox"):  # only the dense projections call these
        function = getattr(duals, name)
        monkeypatch.setattr(duals, name, lambda *x, f=function: calls.update([f]) or f(*x))
    X = JuliaRandom(123).randn(30, 50) @ np.linalg.cholesky(0.3 + 0.7 * np.eye(50)).T
    result = proxcov.gaussian_joint_mle(
        X, np.eye(5, 50), 10 / 50**2, as_printed=True, solver="pdhg", paper_tol=1e-5
    )
    assert (result.iterations, round(result.objective, 2)) == (4378, -55.25)
    excess = np.maximum(np.linalg.inv(result.matrix).diagonal()[:5] - 1, 0)
    assert [float(f"{x:.4g}") for x in excess] == [9.389e-6, 5.236e-5, 0, 0, 0]
    assert 0 < calls.total() < 0.01 * 6 * result.iterations


@pytest.mark.parametrize("scale", [1e-4, 1e3])
def test_other_units_give_the_same_iterates(rng, scale):
    X, settings = 1.2 * rng.standard_normal((6, 12)), {"solver": "pdhg", "max_iter": 30}
    plain = proxcov.gaussian_joint_mle(X, np.eye(2, 12), 0.1, **settings)
    scaled = proxcov.gaussian_joint_mle(
        scale * X, np.eye(2, 12) / scale, 0.1 * scale**4, **settings
    )
    assert_close(scaled.matrix * scale**2, plain.matrix, 1e-10)
    assert_close(scaled.vector * scale, plain.vector, 1e-10)
