"""The graphical model's PDHG, with its low-rank dual, against (6) with the dense Np x Np dual."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, generators

import proxcov
from proxcov.algorithms.pdhg import Composite, pdhg, steps
from proxcov.problems.pseudolikelihood.paper import _dual_step
from proxcov.prox.perspective import perspective_prox


@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
@given(generators, st.integers(2, 7), st.floats(0.05, 1))
def test_the_iterates_are_those_of_plain_pdhg(rng, N, alpha):
    p = 4
    Y, start = rng.standard_normal((N, p)), np.diag(rng.uniform(0.01, 30, p))

    def prox_g(x, tau):
        Omega, d = np.sign(x[0]) * np.maximum(np.abs(x[0]) - tau * alpha / 2, 0), x[0].diagonal()
        np.fill_diagonal(Omega, (d + np.sqrt(d**2 + 2 * tau)) / 2)
        return [Omega]

    def adjoint(z):
        product = Y.T @ z[1].reshape(N, p)
        return [(np.diag(z[0].diagonal().reshape(N, p).sum(0)) + (product + product.T) / 2) / N]

    plain = Composite(
        prox_g=prox_g,
        prox_h=lambda z, gamma: perspective_prox(*z, gamma),
        K=lambda x: (np.kron(np.eye(N), np.diag(x[0].diagonal())) / N, (Y @ x[0]).ravel() / N),
        adjoint=adjoint,
    )
    sizes = steps(12 / (N * Y.size), K_norm=(N + np.linalg.norm(Y, 2) ** 2) ** 0.5 / N)
    x, _, change = next(islice(pdhg(plain, [start], *sizes), 29, None))
    result = proxcov.pseudolikelihood(Y, alpha, solver="pdhg", max_iter=30, paper_tol=0, init=start)
    assert_close(result.matrix, x[0], 1e-10)
    assert result.trace[-1].criterion == pytest.approx(change, rel=1e-6)


@given(generators, st.integers(0, 2), st.sampled_from([-1, 0.01]))
def test_the_dual_step_is_the_dense_projection_for_any_sign(rng, rank, lowest):
    H, (w, y) = rng.standard_normal((3, 6, rank)), rng.standard_normal((2, 3, 6))
    d, flat = np.array([lowest, 0.5, 2]), H.reshape(18, rank)
    X = np.diag(np.repeat(d, 6)) - flat @ flat.T
    Omega, eta = perspective_prox(X, (w + y).ravel(), 1.0)
    new_H, new_w, _ = _dual_step(H, w, d, y)
    assert_close(new_H.reshape(18, -1) @ new_H.reshape(18, -1).T, Omega - X, 1e-11)
    assert_close(new_w.ravel(), (w + y).ravel() - eta, 1e-11)
