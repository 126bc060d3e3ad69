"""Won's Table 2, third block: graphical model selection by the pseudolikelihood."""

from functools import partial
from typing import NotRequired, TypedDict

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Method, Outcome, random_stream
from proxcov.papers.won.applications import recipes
from proxcov.papers.won.applications.settings import Section
from proxcov.result import Array

WITH_OFFSET = "symmetric-lasso-offset"


class Parameters(TypedDict):
    N: int
    p: int
    recipe: NotRequired[str]  # for his data
    penalty_factor: NotRequired[float]  # for fresh data


class Data(TypedDict):
    Y: Array
    alpha: float
    is_authors: bool


def cases(applications: Section) -> list[Case[Parameters]]:
    section, found = applications["pseudolikelihood"], []
    exact = [Method("auto", {}), Method("symmetric-lasso", {})]
    for N, p, cap in section["sizes"]:
        is_his = section["data"] == "author" and (N, p) in recipes.GRAPHICAL_SIZES
        parameters = Parameters(N=N, p=p, penalty_factor=section["penalty_factor"])
        parameters = Parameters(N=N, p=p, recipe="author") if is_his else parameters
        solver, iterations = ("pdhg-long", 7 * N * p) if is_his else ("pdhg", 90 * p)
        methods = [*exact, Method(solver, {"max_iter": cap}, applications["slow_draws"], "pdhg")]
        methods += [Method(WITH_OFFSET, {})] if is_his else []
        seconds = {method.name: 0.01 for method in methods}
        seconds[solver] = min(cap, iterations) * (6e-4 + 3e-6 * p**2)
        found.append(
            Case.of(parameters, ("N", "p"), methods, applications["draws"], seconds, N * p)
        )
    return found


def generate(case: Parameters, seed: int, draw: int) -> Data:
    N, p = case["N"], case["p"]
    if "recipe" in case:
        Y, _ = recipes.graphical_model(N, p, recipes.seed_of(seed, draw))
        return {"Y": Y, "alpha": recipes.GRAPHICAL_PENALTY, "is_authors": draw == 0}
    rng = random_stream(seed, "pseudolikelihood", N, p, draw)
    Y = datasets.sample(rng, np.linalg.inv(datasets.banded_precision(p, 1)), N)
    return {"Y": Y, "alpha": case["penalty_factor"] * np.sqrt(np.log(p) / N), "is_authors": False}


def solve(case: Parameters, method: Method, data: Data) -> Outcome:
    # Imported late, since planning must not load Numba.
    from proxcov.papers.won.applications import offset_lasso

    (N, p), alpha = data["Y"].shape, float(data["alpha"])
    problem = partial(proxcov.pseudolikelihood, data["Y"], alpha)
    call = partial(problem, solver=method.name, **method.options)
    if method.name == WITH_OFFSET:
        call = partial(offset_lasso.solve, data["Y"], alpha, solver=method.name)
    result, row = solving.solved(call, method.options.get("max_iter"))
    row["relerr"] = metrics.relative_error(result.matrix, problem(tol=1e-10).matrix)
    row["nonzero_share"] = np.count_nonzero(result.matrix) / p**2
    row |= {"alpha": alpha, "numvars": N * p * (N * p + 1) // 2}
    return Outcome([row | {"data": "author" if data["is_authors"] else "fresh"}])
