"""Won's Table 2, third block: graphical model selection by the pseudolikelihood."""

from functools import partial

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Data, Method, Outcome, Settings, random_stream


def cases(applications: Settings) -> list[Case]:
    section = applications["pseudolikelihood"]
    exact = [Method("auto", {}), Method("symmetric-lasso", {})]
    exact_seconds = {method.name: 0.01 for method in exact}
    return [
        Case(
            {"N": N, "p": p},
            {"penalty_factor": section["penalty_factor"]},
            [*exact, Method("pdhg", {"max_iter": cap}, applications["slow_draws"])],
            applications["draws"],
            exact_seconds | {"pdhg": min(cap, 90 * p) * (6e-4 + 3e-6 * p**2)},
            N * p,
        )
        for N, p, cap in section["sizes"]
    ]


def generate(case: Settings, seed: int, draw: int) -> Data:
    rng = random_stream(seed, "pseudolikelihood", case["N"], case["p"], draw)
    covariance = np.linalg.inv(datasets.banded_precision(case["p"], 1))
    return {"Y": datasets.sample(rng, covariance, case["N"])}


def solve(case: Settings, method: Method, data: Data) -> Outcome:
    N, p = data["Y"].shape
    alpha = case["penalty_factor"] * np.sqrt(np.log(p) / N)
    problem = partial(proxcov.pseudolikelihood, data["Y"], alpha)
    result, row = solving.solved(
        partial(problem, solver=method.name, **method.options), method.options.get("max_iter")
    )
    row["relerr"] = metrics.relative_error(result.matrix, problem(tol=1e-10).matrix)
    row["nonzero_share"] = np.count_nonzero(result.matrix) / p**2
    return Outcome([row | {"alpha": alpha, "numvars": N * p * (N * p + 1) // 2}])
