"""Conic solvers through CVXPY, which loads only when one is asked for."""

import warnings
from functools import cache
from importlib.util import find_spec
from typing import Any

from proxcov.errors import InputError

# "conic" is MOSEK where it can run and Clarabel elsewhere.
NAMES = ("conic", "mosek", "clarabel", "scs")
# Interior-point solvers keep their default accuracy: with a much tighter one Clarabel breaks down.
_OPTIONS: dict[str, dict[str, Any]] = {
    "mosek": {"mosek_params": {"MSK_IPAR_NUM_THREADS": 1}},
    "clarabel": {"max_threads": 1},
    "scs": {"eps_abs": 1e-8, "eps_rel": 1e-8},
}


@cache
def mosek_obstacle() -> str | None:
    """Why MOSEK cannot run here, or None if it is installed and licensed."""
    if find_spec("mosek") is None:
        return "it is not installed"
    import mosek

    try:
        with mosek.Env() as environment:
            environment.checkoutlicense(mosek.feature.pts)
    except mosek.Error as error:
        return f"it has no valid licence (error {int(error.errno)})"
    return None


def resolve(solver: str) -> str:
    """The name of the solver that will really run."""
    if solver == "conic":
        return "clarabel" if mosek_obstacle() else "mosek"
    if solver == "mosek" and (obstacle := mosek_obstacle()):
        raise InputError(f'MOSEK cannot run: {obstacle}. Use solver="conic" to fall back.')
    return solver


def solve(problem: Any, solver: str) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")  # the certificate tells
        problem.solve(solver=solver.upper(), **_OPTIONS[solver])
    if problem.status not in ("optimal", "optimal_inaccurate", "user_limit"):
        raise ArithmeticError(f'{solver} ended as {problem.status}. Use solver="auto".')
