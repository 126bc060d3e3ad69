import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, cvx_perspective, generators

import proxcov
from proxcov import datasets
from proxcov.algorithms.driver import Point
from proxcov.problems import conic
from proxcov.problems.perspective.problem import Perspective


@st.composite
def points(draw):
    rng, p = draw(generators), draw(st.integers(1, 6))
    Q = np.linalg.qr(rng.standard_normal((p, p)))[0]
    X = draw(
        st.sampled_from(
            [
                datasets.gaussian_symmetric(rng, p),
                np.diag(rng.standard_normal(p)),
                (Q * rng.choice([-1.0, 0.0, 1e-13, 2.0], p)) @ Q.T,
                np.zeros((p, p)),
                -20 * np.eye(p),
            ]
        )
    )
    return X, rng.standard_normal(p) * draw(st.sampled_from([1, 0, 1e-9, rng.integers(0, 2, p)]))


@given(points(), st.floats(0.1, 10))
def test_all_root_finders_match_cvxpy(point, gamma):
    value, Omega, eta = cvx_perspective(*point, gamma)
    for solver in ("auto", "newton", "bisection"):
        result = proxcov.prox_perspective(*point, gamma, solver=solver)
        assert result.objective == pytest.approx(value, abs=1e-5)
        np.testing.assert_allclose(result.matrix, Omega, atol=2e-5)
        np.testing.assert_allclose(result.vector, eta, atol=2e-5)


@given(points(), st.sampled_from([1e-8, 1e-4, 1e4, 1e8]))
def test_extreme_gamma_is_certified_and_agrees_with_newton(point, gamma):
    fast, newton = (proxcov.prox_perspective(*point, gamma, solver=s) for s in ("auto", "newton"))
    np.testing.assert_allclose(fast.matrix, newton.matrix, atol=1e-5)
    np.testing.assert_allclose(fast.vector, newton.vector, atol=1e-5)


@pytest.mark.parametrize("gamma", [1e-8, 1e-3, 1.0, 1e3, 1e8])
def test_one_dimension_matches_the_cubic(gamma):
    # At (0, 1), t = gamma w^2 / 2 and eta = t w = 1 - gamma w.
    w = max(np.roots([gamma / 2, 0, gamma, -1]).real)
    result = proxcov.prox_perspective([[0.0]], [1.0], gamma)
    assert result.matrix[0, 0] == pytest.approx(gamma * w**2 / 2, rel=1e-5)


@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_the_prox_is_homogeneous(rng, scale):
    X, y = datasets.gaussian_symmetric(rng, 80), rng.standard_normal(80)
    scaled = proxcov.prox_perspective(scale * X, scale * y, scale)
    assert_close(
        scaled.matrix / scale, proxcov.prox_perspective(X, y, solver="newton").matrix, 1e-6
    )


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
@pytest.mark.parametrize("solver", ["conic", "scs"])
def test_conic_solvers_agree_and_name_themselves(rng, solver):
    X, y = datasets.gaussian_symmetric(rng, 6), rng.standard_normal(6)
    result = proxcov.prox_perspective(X, y, 2.0, solver=solver)
    assert result.solver == conic.resolve(solver) != "conic"
    assert_close(result.matrix, proxcov.prox_perspective(X, y, 2.0).matrix, 1e-3)
    assert result.trace[-1].criterion < 1e-3


def test_the_certificate_exposes_wrong_answers(rng):
    X, y = datasets.gaussian_symmetric(rng, 6), rng.standard_normal(6)
    best, problem = proxcov.prox_perspective(X, y), Perspective(X, y, 1.0)
    for Omega, eta in [
        (1.001 * best.matrix, best.vector),
        (best.matrix, 1.001 * best.vector),
        (0 * X, 0 * y),
    ]:
        assert problem.certify(Point(Omega, eta)).residual > 1e-4
