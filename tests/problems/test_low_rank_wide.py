"""The low-rank solver's short cut for p > n, against Douglas-Rachford."""

import numpy as np
import pytest
from support import assert_close, sample_covariance

import proxcov
from proxcov.problems.low_rank import components

S = sample_covariance(np.random.default_rng(0), 70, 20, correlation=0.3)
KNOWN_ZEROS = np.where(np.add.outer(range(70), range(70)) % 10 == 1, np.inf, 0.1)


@pytest.mark.parametrize("mu1", [0.1, KNOWN_ZEROS], ids=["one penalty", "known zeros"])
@pytest.mark.parametrize("unit", [1, 1e-60, 1e60])
def test_a_wide_problem_is_solved_without_splitting(monkeypatch, mu1, unit):
    best = proxcov.sparse_low_rank(S, 0.2, mu1, solver="dr", tol=1e-8)
    monkeypatch.delattr(components, "accelerated_douglas_rachford")
    result = proxcov.sparse_low_rank(unit * S, unit * 0.2, unit * mu1)
    Y = result.matrix / unit
    assert result.converged and result.objective / unit**2 == pytest.approx(best.objective, 1e-6)
    assert_close(Y, best.matrix, 1e-3)
    assert np.array_equal(Y, Y.T) and abs(np.linalg.eigvalsh(Y)[0]) < 1e-12  # singular
    assert np.mean((Y == 0) != (best.matrix == 0)) < 0.002


def test_splitting_finishes_what_single_precision_cannot():
    assert proxcov.sparse_low_rank(S, 0.2, 0.1, tol=1e-11).converged
