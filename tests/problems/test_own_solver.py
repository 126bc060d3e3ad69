"""`solver_options`, and a user's own algorithm as `solver`."""

import inspect
from functools import partial

import numpy as np
import pytest

import proxcov
from proxcov import InputError, datasets

RNG = np.random.default_rng(0)
X = datasets.sample(RNG, datasets.autoregressive(6, 0.5), 30)
S, y = datasets.second_moment(X), X @ np.arange(6.0) + RNG.standard_normal(30)
CALLS = {
    "low_rank": partial(proxcov.sparse_low_rank, S, 0.3, 0.1, 0.5),
    "glasso": partial(proxcov.graphical_lasso, S, 0.1),
    "noisy": partial(proxcov.noisy_graphical_lasso, S, 0.3, 0.05, 0.05),
    "dtrace": partial(proxcov.dtrace, S, 0.1),
    "dtrace on its cone": partial(proxcov.dtrace, S, 0.1, 1.0),
    "perspective": partial(proxcov.prox_perspective, S - np.eye(6), S[0]),
    "scaled_lasso": partial(proxcov.scaled_lasso, X[:9] / 10, y[:9], 0.05),
    "joint_mle": partial(proxcov.gaussian_joint_mle, X, 2 * np.eye(2, 6), 0.1),
    "pseudolikelihood": partial(proxcov.pseudolikelihood, X[:8, :4], 0.1),
}


@pytest.mark.parametrize(
    ("name", "solver", "options"),
    [
        ("low_rank", "dr", {"gamma": 0.3}),
        ("low_rank", "dr", {"relaxation": 0.7}),
        ("low_rank", "admm", {"rho": 4}),
        ("low_rank", "ipd", {"step": 2}),
        ("glasso", "admm", {"rho": 0.2}),
        ("dtrace", "admm", {"rho": 3}),
        ("dtrace", "apg", {"L0": 20}),
        ("dtrace", "apg-printed", {"growth": 9}),
        ("scaled_lasso", "pdhg", {"primal_step": 5}),
        ("scaled_lasso", "pdhg-won", {"primal_step": 3, "dual_step": 0.2}),
        ("joint_mle", "pdhg", {"primal_step": 3}),
        ("pseudolikelihood", "pdhg", {"dual_step": 3}),
    ],
)
@pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
def test_an_option_changes_the_way_and_not_the_optimum(name, solver, options):
    solve, optimum = partial(CALLS[name], solver=solver), CALLS[name](tol=1e-10).matrix
    usual, changed = (solve(max_iter=4, solver_options=x).matrix for x in (None, options))
    assert np.abs(usual - changed).max() > 1e-4
    last = solve(solver_options=options, max_iter=5000, tol=1e-8).matrix
    assert np.abs(last - optimum).max() < 2e-3 * np.abs(optimum).max()


@pytest.mark.parametrize("name", CALLS)
def test_a_users_point_is_certified_only_if_it_is_the_solution(name):
    best = CALLS[name](tol=1e-11)

    def scaled(factor):
        return factor * best.matrix if best.vector is None else (factor * best.matrix, best.vector)

    def iterates(distance=1.0):
        while True:
            yield scaled(1 + (distance := distance / 3))

    assert CALLS[name](solver=lambda: best).converged
    result = CALLS[name](solver=iterates, solver_options={"distance": 0.5})
    assert result.converged and result.iterations > 3
    assert result.solver == "test_own_solver:iterates"
    with pytest.warns(proxcov.ConvergenceWarning):
        assert CALLS[name](solver=lambda: scaled(1.05)).residual > 1e-4


def test_a_dense_point_near_a_solution_of_many_blocks_is_certified(rng):
    T = np.kron(np.eye(3), np.ones((20, 20))) + 0.01 * datasets.gaussian_symmetric(rng, 60)
    best = proxcov.sparse_low_rank(T, 0.2, 0.1, tol=1e-12).matrix
    assert (best == 0).mean() > 0.6
    assert proxcov.sparse_low_rank(T, 0.2, 0.1, solver=lambda: best + 1e-10).converged


def test_an_algorithm_gets_copies_of_what_it_asks_for():
    def overwriting(mu1, S, sigma=0.0, tol=None):
        assert (mu1, sigma, tol) == (0.1, 0.5, 1e-6)
        answer = proxcov.sparse_low_rank(S, 0.3, mu1, sigma, tol=1e-10)
        S[:] = 0
        return answer

    assert CALLS["low_rank"](solver=overwriting).converged
    assert S.all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": lambda alpha: S}, "asks for alpha.*S, mu0, mu1, sigma, init, tol and max_iter"),
        ({"solver": lambda: S[:2]}, r"Iterate 1 of .* shape 6 x 6"),
        ({"solver": lambda: iter([S, S * np.nan])}, "Iterate 2 of .* has NaN"),
        ({"solver": lambda: (S, S[0])}, "must be a matrix"),
        ({"solver": lambda: iter([])}, "gave no iterate"),
        ({"solver": lambda: S, "solver_options": {"k": 1}}, "no option 'k'"),
        ({"solver": "dr", "solver_options": {"rho": 1}}, "It has gamma and relaxation"),
        ({"solver": "dr", "solver_options": {"gamma": 0}}, "gamma must be above 0"),
        ({"solver": "dr", "solver_options": {"relaxation": 2}}, "below 2"),
        ({"solver_options": {"gamma": 1}}, "'auto' has no option 'gamma'. It has none"),
    ],
)
def test_a_mistake_is_named(options, message):
    with pytest.raises(InputError, match=message):
        CALLS["low_rank"](**options)


@pytest.mark.parametrize("name", CALLS)
def test_no_point_has_an_objective_below_the_optimum_once_it_is_feasible(name, rng):
    call, best = CALLS[name], CALLS[name](tol=1e-11)
    posed = inspect.getmodule(call.func).pose(*call.args)
    optimum = posed.point_of(best, "it")
    assert posed.objective_near(optimum) == pytest.approx(best.objective, abs=1e-8)
    for size in np.repeat([1e-4, 1e-2], 20):
        moved = (x if x is None else x + size * rng.standard_normal(x.shape) for x in optimum)
        assert posed.objective_near(type(optimum)(*moved)) >= best.objective - 1e-9


def test_an_error_in_a_users_algorithm_reaches_them_as_it_is():
    def singular(S):
        yield np.eye(len(S))
        yield np.linalg.inv(0 * S)

    with pytest.raises(np.linalg.LinAlgError, match="Singular"):
        proxcov.graphical_lasso(datasets.autoregressive(4, 0.5), 0.1, solver=singular)
