"""The direct LAPACK calls and the work by components, against NumPy."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from support import sample_covariance

from proxcov.numerics import lapack, linalg


@pytest.mark.parametrize("p", [1, 69, 70, 71, 143, 290])
@pytest.mark.parametrize("order", ["C", "F"])
def test_inverse_and_log_det_leave_their_input_alone(rng, p, order):
    S = sample_covariance(rng, p, 2 * p + 3)
    A = S.copy(order)
    np.testing.assert_allclose(linalg.inverse(A), np.linalg.inv(S), atol=1e-8)
    assert linalg.log_det(linalg.cholesky(A)) == pytest.approx(np.linalg.slogdet(S)[1])
    assert np.array_equal(A, S)
    for spoiled in (-1.0, np.nan, np.inf):
        A[-1, -1] = spoiled
        assert linalg.cholesky(A) is None


def test_work_by_components_gives_the_whole_matrix_s_answer(rng):
    A = block_diag(*(sample_covariance(rng, p, 300) for p in [1] * 60 + [2, 5, 47, 90]))
    order = rng.permutation(len(A))
    A = A[np.ix_(order, order)]
    np.testing.assert_allclose(linalg.inverse_by_blocks(A), np.linalg.inv(A), atol=1e-9)
    assert linalg.log_det_by_blocks(A) == pytest.approx(np.linalg.slogdet(A)[1])
    A[0, 1] = A[1, 0] = 100
    assert linalg.inverse_by_blocks(A) is None
    assert linalg.log_det_by_blocks(A) is None


def test_lapack_with_wide_integers_is_called_through_scipys_wrappers(rng, monkeypatch):
    signature = b"void (char *, %s *, __pyx_t_5scipy_6linalg_13cython_lapack_d *, int *)"
    assert lapack.takes_ints(signature % b"int")
    assert not any(lapack.takes_ints(signature % x) for x in (b"int64_t", b"long", b"npy_int64"))
    monkeypatch.setattr(linalg, "IS_USABLE", False)
    monkeypatch.setattr(linalg, "Triangle", None)
    A = np.cov(rng.standard_normal((300, 900)))
    np.testing.assert_allclose(linalg.inverse(A) @ A, np.eye(300), atol=1e-10)
