"""On awkward input, every solver is right against CVXPY or says that it has not converged.

For a larger batch with its counts: SEEDS=100:400 pytest -s tests/test_awkward.py
"""

import os
import warnings
from collections import Counter

import awkward
import cvxpy as cp
import numpy as np
import pytest

import proxcov

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:8").split(":")))
UNITS = [1, 1, 1, 1e-8, 1e8, 1e-30, 1e30]
UNREACHABLE = 1e-20
ACCURACY = 3e-5  # of the objective; CVXPY's own answer is no better on some of these


def reference(instance):
    """CVXPY's minimum (NaN if it fails), and whether its point may have run away.

    It cannot always tell a logarithm that is unbounded from a minimiser that is large.
    """
    problem = cp.Problem(cp.Minimize(instance.objective), instance.constraints)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            problem.solve("CLARABEL")
        except cp.SolverError:
            return np.nan, True
    if "unbounded" in problem.status:
        return -np.inf, True
    size = max(np.abs(x.value).max() for x in problem.variables())
    if problem.status != "optimal":
        return np.nan, True
    return problem.value if size < 1e5 else -np.inf, size > 1e4


def fault_of(instance, result, best, s):
    """What is wrong with the result, as CVXPY values it."""
    found = result.matrix, result.vector
    for variable, value, unit in zip(instance.variables, found, instance.units, strict=False):
        if variable is not None:
            variable.value = value / unit
    size = 1 + np.abs(result.matrix / instance.units[0]).max()
    if any(np.max(c.violation()) > 1e-5 * size for c in instance.constraints):
        return "infeasible"
    value, allowed = instance.objective.value, ACCURACY * (1 + abs(instance.objective.value))
    if not np.isfinite(value) or value > best + allowed:
        return f"has the value {value}, and CVXPY {best}"
    if s == 1 and abs(value - result.objective) > allowed:
        return f"has the value {value}, and reports {result.objective}"
    return None


def effort(name, solve, tol):
    """A cap on iterations. "auto" has its default, or runs on a little past the usual tol."""
    if name != "auto":
        return {"max_iter": 1 if name in ("mm", "general auto") else 150}
    return {"max_iter": solve().iterations + 12} if tol == UNREACHABLE else {}


def outcomes(problem, seed):
    """Yield each solve's name and outcome. The outcomes of faults start with "FAULT"."""
    rng = np.random.default_rng([seed, awkward.PROBLEMS.index(problem)])
    s, tol = rng.choice(UNITS), rng.choice([1e-6, 1e-6, 1e-10, UNREACHABLE])
    instance = problem(rng, s)
    (best, may_be_unbounded), options = reference(instance), {"tol": tol}
    restart = rng.random() < 0.3
    solves = list(instance.solvers.items())
    for name, solve in solves + solves[:1] * restart:
        is_auto, case = name == "auto", f"{name}, seed {seed}, unit {s:g}, {list(options)}, {tol:g}"
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            warnings.filterwarnings("ignore", ".* binds, where APG's step")
            try:
                result = solve(**options | effort(name, solve, tol))
            except proxcov.UnboundedProblem:
                yield case, "unbounded" if may_be_unbounded else "FAULT: refused a bounded problem"
                continue
        expected = [] if result.converged else [proxcov.ConvergenceWarning]
        if [warning.category for warning in caught] != expected:
            yield case, f"FAULT: warned {sorted({str(warning.message) for warning in caught})}"
        elif not result.converged and not is_auto:
            yield case, "not converged"
        elif not result.converged and tol == 1e-6:
            yield case, f"FAULT: stopped at {result.residual:g}"
        elif fault := fault_of(instance, result, best, s):  # "auto" must be right at any tol
            yield case, f"FAULT: {fault} (residual {result.residual:g})"
        else:
            yield case, "no reference" if np.isnan(best) else "right"
        if is_auto and restart and instance.start:  # the solvers that follow start at the solution
            options["init"] = getattr(result, instance.start)


@pytest.mark.parametrize("problem", awkward.PROBLEMS)
def test_each_solver_is_right_or_says_that_it_is_not(problem):
    found = [outcome for seed in SEEDS for outcome in outcomes(problem, seed)]
    counts = Counter(outcome.split(":")[0] for _, outcome in found)
    print(problem.__name__, dict(counts))
    faults = [f"{case}: {outcome}" for case, outcome in found if outcome.startswith("FAULT")]
    assert not faults, "\n".join(faults)
    assert counts["right"] >= len(SEEDS) / 2
