"""Won's Table 2, first block: the heteroskedastic scaled lasso."""

from functools import partial

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Data, Method, Outcome, Settings, random_stream


def cases(applications: Settings) -> list[Case]:
    section = applications["scaled_lasso"]

    def methods(N: int, cap: int) -> list[Method]:
        conic = [
            solving.conic_method(name, N, section["conic_limits"]) for name in ("conic", "scs")
        ]
        slow = [Method("pdhg", {"max_iter": cap}), *conic]
        return [Method("auto", {}), *(m._replace(draws=applications["slow_draws"]) for m in slow)]

    options = {key: section[key] for key in ("nonzeros", "correlation", "penalty_factor")}
    return [
        Case(
            {"N": N, "p": p},
            options,
            methods(N, cap),
            applications["draws"],
            seconds_per_draw(N),
            25 * min(N, 200),
        )
        for N, p, cap in section["sizes"]
    ]


def seconds_per_draw(N: int) -> dict[str, float]:
    interior_point = 0.1 + 7e-9 * N**5
    return {
        "auto": 0.02,
        "pdhg": 0.1 + 4e-5 * N**2,
        "scs": 0.1 + 2e-6 * N**3,
        "clarabel": interior_point,
        "mosek": interior_point / 4,
    }


def generate(case: Settings, seed: int, draw: int) -> Data:
    N, p = case["N"], case["p"]
    rng = random_stream(seed, "scaled lasso", N, p, draw)
    X = rng.standard_normal((N, p))
    noise = datasets.sample(rng, datasets.compound_symmetry(N, case["correlation"]), 1)[0]
    return {"X": X, "y": X[:, : case["nonzeros"]].sum(axis=1) + noise}


def solve(case: Settings, method: Method, data: Data) -> Outcome:
    N, p = data["X"].shape
    alpha = case["penalty_factor"] * np.sqrt(2 * np.log(p)) / N**0.25
    problem = partial(proxcov.scaled_lasso, data["X"], data["y"], alpha)
    result, row = solving.solved(
        partial(problem, solver=solving.solver_of(method), **method.options),
        method.options.get("max_iter"),
    )
    leading = np.linalg.eigvalsh(result.matrix)[::-1][:4]
    row |= {f"eigenvalue_{k}": value for k, value in enumerate(leading, start=1)}
    row["relerr"] = metrics.relative_error(result.matrix, problem().matrix)
    return Outcome([row | {"alpha": alpha, "numvars": N * (N + 1) // 2 + p}])
