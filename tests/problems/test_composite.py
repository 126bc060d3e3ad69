"""A user's own problem by `proxcov.pdhg`, against CVXPY and closed forms."""

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import generators

import proxcov
from proxcov import datasets, prox


def test_a_problem_with_the_perspective_prox_agrees_with_cvxpy(rng):
    A, (b, c), B = (
        datasets.gaussian_symmetric(rng, 5),
        rng.standard_normal((2, 5)),
        rng.random((5, 5)),
    )
    fit = proxcov.pdhg(
        (np.eye(5), b),
        gradient=lambda Omega, eta: (Omega - A, 3 * (eta - b)),
        lipschitz=3,
        prox_g=lambda Omega, eta, step: (prox.L1(0.2).prox(Omega, step), eta),
        K=lambda Omega, eta: (Omega, B @ eta - c),
        adjoint=lambda Theta, zeta: (Theta, B.T @ zeta),
        prox_h=proxcov.prox_perspective,
        tol=1e-8,
    )
    Omega, eta = cp.Variable((5, 5), PSD=True), cp.Variable(5)
    f = cp.sum_squares(Omega - A) / 2 + 3 * cp.sum_squares(eta - b) / 2
    h = cp.matrix_frac(B @ eta - c, Omega) / 2
    cp.Problem(cp.Minimize(f + 0.2 * cp.sum(cp.abs(Omega)) + h)).solve("CLARABEL")
    assert fit.converged and fit.solver == "pdhg" and np.isnan(fit.objective)
    assert np.abs(fit.matrix - Omega.value).max() < 1e-3 > np.abs(fit.vector - eta.value).max()
    assert (fit.matrix == 0).any()


def nearest(A, weight, **more):
    """|X - A|^2 / 2 + weight |2 X|_1, whose minimiser is A soft-thresholded."""
    functions = {
        "gradient": lambda X: X - A,
        "lipschitz": 1,
        "K": lambda X: 2 * X,
        "adjoint": lambda Z: 2 * Z,
        "prox_h": lambda Z, step: np.sign(Z) * np.maximum(np.abs(Z) - step * weight, 0),
        "objective": lambda X: np.sum((X - A) ** 2) / 2 + 2 * weight * np.abs(X).sum(),
    }
    return proxcov.pdhg(np.zeros_like(A), **functions | more)


@given(generators, st.sampled_from([0, 0.1, 9]), st.sampled_from([1e-6, 1, 1e6]))
def test_a_matrix_alone_reaches_its_closed_form_in_any_unit(rng, weight, unit):
    A = rng.standard_normal((3, 4))
    fit, expected = (
        nearest(unit * A, unit * weight),
        np.sign(A) * np.maximum(np.abs(A) - 2 * weight, 0),
    )
    assert fit.converged and fit.vector is None
    assert np.abs(fit.matrix / unit - expected).max() < 1e-4
    least = np.sum((expected - A) ** 2) / 2 + 2 * weight * np.abs(expected).sum()
    assert fit.objective / unit**2 == pytest.approx(least, abs=1e-2)


def test_steps_that_hardly_move_certify_nothing():
    with pytest.warns(proxcov.ConvergenceWarning):
        assert not nearest(
            np.ones((2, 2)), 0.1, primal_step=1e-12, dual_step=1e-12, max_iter=9
        ).converged


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"adjoint": lambda Z: Z}, "not the adjoint"),
        ({"primal_step": 1, "dual_step": 1}, "is about 2"),
        ({"primal_step": 3}, "Lower them"),
        ({"lipschitz": None}, "both gradient and lipschitz"),
        ({"prox_h": lambda Z, step: Z[0]}, "prox_h must return arrays of the shapes"),
        ({"prox_h": lambda Z, step: None}, "result of prox_h is None"),
        ({"K": np.eye(2)}, "K must be a function, got ndarray"),
        ({"gradient": lambda X: X * np.nan}, "result of gradient has NaN"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(proxcov.InputError, match=message):
        nearest(np.ones((2, 2)), 0.1, **change)


def test_the_warning_at_the_cap_advises_only_arguments_that_exist():
    with pytest.warns(proxcov.ConvergenceWarning, match=r"Raise max_iter or tol\.$"):
        nearest(np.arange(9.0).reshape(3, 3), 0.1, max_iter=2)
