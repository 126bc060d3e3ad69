"""Conic solvers through CVXPY, which loads only when one is asked for."""

import warnings
from collections.abc import Callable
from copy import deepcopy
from functools import cache
from time import perf_counter, sleep
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from proxcov.errors import InputError
from proxcov.result import Array

# "conic" is MOSEK where it can run and Clarabel elsewhere.
NAMES = ("conic", "mosek", "clarabel", "scs")
# Interior-point solvers keep their default accuracy: with a much tighter one Clarabel can stall.
_OPTIONS: dict[str, dict[str, Any]] = {
    "mosek": {
        # By default MOSEK keeps its token until the process ends, which starves the other jobs.
        "mosek_params": {"MSK_IPAR_NUM_THREADS": 1, "MSK_IPAR_CACHE_LICENSE": "MSK_OFF"},
        "accept_unknown": True,  # what it calls its solution after a stall
    },
    "clarabel": {"max_threads": 1},
    "scs": {"eps_abs": 1e-8, "eps_rel": 1e-8},
}
_TOLERANCES = {
    "mosek": [f"MSK_DPAR_INTPNT_CO_TOL_{name}" for name in ("PFEAS", "DFEAS", "REL_GAP")],
    "clarabel": ["tol_feas", "tol_gap_abs", "tol_gap_rel"],
    "scs": ["eps_abs", "eps_rel"],
}
NOT_INSTALLED = "it is not installed"
ALL_TOKENS_TAKEN = "all the tokens of its licence are in use"
_MOSEK_FEATURES = ("pts", "pton")  # the base system, and the extension that cones need
_MOSEK_LICENCE_ERRORS = range(1000, 1030)
_MOSEK_POOL_IS_EMPTY = 1016  # MSK_RES_ERR_LICENSE_MAX
_TOKEN_SECONDS, _RETRY_SECONDS = 60, 1
_SCS_INTERRUPTED = -5
_gave_up_at = -np.inf  # when the latest wait for a token ended without one

Returned = TypeVar("Returned")


class NoToken(InputError):
    """All the tokens of a floating licence are in use, for the moment."""


class ConicRun(NamedTuple):
    """The solver that ran, and its own time, without CVXPY's set-up."""

    solver: str
    seconds: float
    iterations: int | None = None  # a failed run does not report them


def mosek_obstacle() -> str | None:
    """Why MOSEK cannot run here, or None if it is installed and licensed."""
    global _gave_up_at
    # A caller that asks twice in a row gets one answer, and waits for it once.
    if perf_counter() - _gave_up_at > _RETRY_SECONDS:
        try:
            return patiently(_lasting_obstacle)
        except NoToken:
            _gave_up_at = perf_counter()
    return ALL_TOKENS_TAKEN


@cache
def _lasting_obstacle() -> str | None:
    """It raises `NoToken` for an empty pool, so that the cache does not keep that."""
    try:
        import mosek
    except ImportError:
        return NOT_INSTALLED
    if not hasattr(mosek, "Env"):  # only a folder of that name, as MOSEK keeps its licence in
        return NOT_INSTALLED
    return _missing_feature(mosek)


def patiently(call: Callable[[], Returned]) -> Returned:
    """The call's answer. While MOSEK has no free token, it is tried again for a minute.

    MOSEK's own MSK_IPAR_LICENSE_WAIT would wait without end, and inside the call that we time.
    """
    deadline = perf_counter() + _TOKEN_SECONDS
    while perf_counter() < deadline:
        try:
            return call()
        except NoToken:
            sleep(_RETRY_SECONDS)
    return call()


def _missing_feature(mosek: Any) -> str | None:
    for feature in _MOSEK_FEATURES:
        try:
            with mosek.Env() as environment:  # leaving it returns the token
                environment.checkoutlicense(getattr(mosek.feature, feature))
        except mosek.Error as error:
            if int(error.errno) == _MOSEK_POOL_IS_EMPTY:
                raise NoToken(ALL_TOKENS_TAKEN) from None
            reason = mosek.Env.getcodedesc(error.errno)[1].strip().rstrip(".")
            cause = f"error {int(error.errno)}: {reason}"
            return f"it has no valid licence ({cause}) for {feature.upper()}"
    return None


def resolve(solver: str) -> str:
    """The name of the solver that will be tried. Only "conic" and "mosek" check a licence out."""
    if solver == "conic":
        return "clarabel" if mosek_obstacle() else "mosek"
    if solver == "mosek" and (obstacle := mosek_obstacle()):
        raise InputError(_no_mosek(obstacle))
    return solver


def solve(problem: Any, solver: str, accuracy: float | None = None) -> ConicRun:
    """Leave the solver's last point in `problem`, stalled or not: the certificate judges it.

    MOSEK can still refuse after its check, as when the last floating token has been taken.
    `accuracy` replaces the solver's own tolerances on feasibility and on the gap.
    """
    if (name := resolve(solver)) != "mosek":
        return _run(problem, name, accuracy)
    import mosek

    try:
        return _run(problem, name, accuracy)
    except mosek.Error as error:
        if (code := int(error.errno)) not in _MOSEK_LICENCE_ERRORS:
            raise
        if solver == "mosek":
            kind = NoToken if code == _MOSEK_POOL_IS_EMPTY else InputError
            raise kind(_no_mosek(f"its licence was refused (error {code})")) from None
    return _run(problem, "clarabel", accuracy)


def values(found: Any, shape: tuple[int, ...]) -> Array:
    """A variable's or a multiplier's value. Zero stands in where the solver gave none."""
    is_usable = found is not None and np.isfinite(found).all()
    return np.asarray(found, float).reshape(shape) if is_usable else np.zeros(shape)


def _run(problem: Any, solver: str, accuracy: float | None) -> ConicRun:
    from cvxpy import SolverError

    options = deepcopy(_OPTIONS[solver])  # CVXPY consumes them
    if accuracy is not None:
        options.get("mosek_params", options).update(dict.fromkeys(_TOLERANCES[solver], accuracy))
    data, chain, inverse_data = problem.get_problem_data(solver.upper(), solver_opts=options)
    start = perf_counter()
    answer = chain.solve_via_data(problem, data, solver_opts=options)
    elapsed = perf_counter() - start
    if solver == "clarabel":
        answer = _despite_stall(answer)
    if solver == "scs" and answer["info"]["status_val"] == _SCS_INTERRUPTED:
        raise KeyboardInterrupt  # SCS has caught Ctrl-C
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")  # the certificate tells
        try:
            problem.unpack_results(answer, chain, inverse_data)
        except SolverError:
            return ConicRun(solver, elapsed)
    # Only SCS reports its factorisation apart, as set-up time.
    stats = problem.solver_stats
    return ConicRun(solver, stats.solve_time + (stats.setup_time or 0.0), stats.num_iters)


def _despite_stall(answer: Any) -> Any:
    """Relabel a stalled Clarabel run as almost solved, so that CVXPY keeps its last point."""
    is_stalled = str(answer.status) in ("InsufficientProgress", "NumericalError")
    if not is_stalled or not np.isfinite(answer.x).all():
        return answer
    fields = {name: getattr(answer, name) for name in dir(answer) if not name.startswith("_")}
    return SimpleNamespace(**fields | {"status": "AlmostSolved"})


def _no_mosek(obstacle: str) -> str:
    return (
        f"MOSEK cannot run: {obstacle}. Try again when it has a licence, or in the library use "
        'solver="conic" to fall back.'
    )
