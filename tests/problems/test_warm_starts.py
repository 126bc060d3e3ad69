"""Starting from an earlier `Result`."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, sample_covariance

import proxcov
from proxcov import datasets
from proxcov.problems.glasso import block_descent, kernels, small_descent


@pytest.fixture(autouse=True, scope="module")
def general_solver():
    """The small one has neither sweeps nor a state."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(small_descent, "suits", lambda problem: False)
        yield


def chain(seed, p=70, rows=100):
    rng = np.random.default_rng(seed)
    return datasets.second_moment(datasets.sample(rng, datasets.autoregressive(p, 0.5), rows))


@given(st.floats(0.05, 0.6), st.floats(0.05, 0.6), st.integers(0, 1), st.sampled_from([1, 1e3]))
def test_any_earlier_result_leads_to_the_cold_solution(before, alpha, seed, unit):
    """The components may merge or split, and the data and their units may change."""
    earlier = proxcov.graphical_lasso(unit * chain(seed, rows=40), unit * before)
    kept = [W.copy() for _, W in earlier.state.blocks]
    warm = proxcov.graphical_lasso(chain(0, rows=40), alpha, init=earlier, tol=1e-9)
    cold = proxcov.graphical_lasso(chain(0, rows=40), alpha, tol=1e-9)
    assert_close(warm.matrix, cold.matrix, 1e-6)
    assert all(np.array_equal(W, x) for (_, W), x in zip(earlier.state.blocks, kept, strict=True))


def test_a_path_takes_fewer_sweeps_than_cold_starts_and_inverts_no_start(monkeypatch):
    S, penalties, sweep, columns = (
        chain(0),
        np.geomspace(0.4, 0.06, 20),
        kernels.Sweeper.__call__,
        [],
    )

    def counted(self, W, *rest):
        columns.append(len(W))
        return sweep(self, W, *rest)

    monkeypatch.setattr(kernels.Sweeper, "__call__", counted)
    monkeypatch.setattr(block_descent, "inverse", None)
    path = proxcov.solve_path(proxcov.graphical_lasso, S, penalties)
    warm = sum(columns)
    for penalty in penalties:
        proxcov.graphical_lasso(S, penalty)
    assert warm < sum(columns) - warm
    assert all(result.state is None for result in path.values())


def test_a_pickle_leaves_the_state_out_and_is_still_a_start():
    result = proxcov.graphical_lasso(S := chain(0), 0.1)
    assert len(stored := pickle.dumps(result)) < 1.1 * result.matrix.nbytes
    assert proxcov.graphical_lasso(S, 0.09, init=pickle.loads(stored)).converged


@pytest.mark.parametrize("solve", [proxcov.graphical_lasso, proxcov.dtrace])
def test_a_result_of_another_problem_is_a_start_but_one_of_another_size_is_not(rng, solve):
    S = sample_covariance(rng, 8, 40)
    for other in (proxcov.graphical_lasso, proxcov.dtrace):
        assert_close(solve(S, 0.1, init=other(S, 0.05)).matrix, solve(S, 0.1).matrix, 1e-4)
    with pytest.raises(proxcov.InputError, match="init must be 7 x 7"):
        solve(S[:7, :7], 0.1, init=solve(S, 0.1))


@pytest.mark.parametrize("penalties", [0.1, "0.1"])
def test_a_path_asks_for_a_list_of_penalties(penalties):
    with pytest.raises(proxcov.InputError, match="must be a list of numbers"):
        proxcov.solve_path(proxcov.graphical_lasso, np.eye(3), penalties)
