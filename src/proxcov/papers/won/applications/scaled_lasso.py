"""Won's Table 2, first block: the heteroskedastic scaled lasso."""

from functools import partial
from typing import NotRequired, TypedDict

import numpy as np

import proxcov
from proxcov import datasets, metrics
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Method, Outcome, random_stream
from proxcov.papers.won.applications import recipes
from proxcov.papers.won.applications.settings import Section
from proxcov.result import Array, Result


class Parameters(TypedDict):
    N: int
    p: int
    recipe: NotRequired[str]  # for his data. The others are for fresh data.
    nonzeros: NotRequired[int]
    correlation: NotRequired[float]
    penalty_factor: NotRequired[float]


class Data(TypedDict):
    X: Array
    y: Array
    alpha: float
    is_authors: bool


def cases(applications: Section) -> list[Case[Parameters]]:
    section, found = applications["scaled_lasso"], []
    for N, p, cap in section["sizes"]:
        parameters = Parameters(
            N=N,
            p=p,
            nonzeros=section["nonzeros"],
            correlation=section["correlation"],
            penalty_factor=section["penalty_factor"],
        )
        pdhg = Method("pdhg", {"max_iter": cap})
        if section["data"] == "author" and (N, p) in recipes.LASSO_SIZES:
            parameters = Parameters(N=N, p=p, recipe="author")
            stopping = {"max_iter": cap, "paper_tol": 1e-6 if N <= 200 else 1e-5}
            pdhg = Method("pdhg-won", stopping, label="pdhg")
        conic = [solving.conic_method(x, N, section["conic_limits"]) for x in ("conic", "scs")]
        slow = [method._replace(draws=applications["slow_draws"]) for method in (pdhg, *conic)]
        methods, columns = [Method("auto", {}), *slow], solving.largest_matrix(slow, N)
        draws, seconds = applications["draws"], seconds_per_draw(N)
        found.append(Case.of(parameters, ("N", "p"), methods, draws, seconds, columns))
    return found


def seconds_per_draw(N: int) -> dict[str, float]:
    interior_point = 0.1 + 7e-9 * N**5
    return {
        "auto": 0.02,
        "pdhg": 0.1 + 4e-5 * N**2,
        "pdhg-won": 4.0,
        "scs": 0.1 + 2e-6 * N**3,
        "clarabel": interior_point,
        "mosek": interior_point / 4,
    }


def generate(case: Parameters, seed: int, draw: int) -> Data:
    N, p = case["N"], case["p"]
    if "recipe" in case:
        X, y = recipes.regression(N, p, recipes.seed_of(seed, draw))
        return {"X": X, "y": y, "alpha": recipes.LASSO_PENALTY, "is_authors": draw == 0}
    rng = random_stream(seed, "scaled lasso", N, p, draw)
    X = rng.standard_normal((N, p))
    noise = datasets.sample(rng, datasets.compound_symmetry(N, case["correlation"]), 1)[0]
    alpha = case["penalty_factor"] * np.sqrt(2 * np.log(p)) / N**0.25
    y = X[:, : case["nonzeros"]].sum(axis=1) + noise
    return {"X": X, "y": y, "alpha": alpha, "is_authors": False}


def solve(case: Parameters, method: Method, data: Data) -> Outcome:
    X, y, alpha = data["X"], data["y"], float(data["alpha"])
    problem = partial(proxcov.scaled_lasso, X, y, alpha)
    result, row = solving.solved(
        partial(problem, solver=solving.solver_of(method), **method.options),
        method.options.get("max_iter"),
    )
    if method.name == "pdhg-won":
        row["objective"] = _objective_at_iterate(result, X, y, alpha)
    leading = np.linalg.eigvalsh(result.matrix)[::-1][:4]
    row |= {f"eigenvalue_{k}": value for k, value in enumerate(leading, start=1)}
    row["relerr"] = metrics.relative_error(result.matrix, problem().matrix)
    row |= {"alpha": alpha, "numvars": len(y) * (len(y) + 1) // 2 + case["p"]}
    return Outcome([row | {"data": "author" if data["is_authors"] else "fresh"}])


def _objective_at_iterate(fit: Result, X: Array, y: Array, alpha: float) -> float:
    """(4) with the fit's own Omega, as he prints it. `fit.objective` has the best Omega instead.

    Omega is nearly singular, so forming its inverse would lose the printed digits.
    """
    beta = np.asarray(fit.vector)
    eigenvalues, U = np.linalg.eigh(fit.matrix)
    phi = ((U.T @ (X @ beta - y)) ** 2 / eigenvalues).sum() / 2
    return phi + np.linalg.norm(eigenvalues) / (2 * len(y) ** 0.5) + alpha * np.abs(beta).sum()
