"""Won's Table 2, second block: the Gaussian joint MLE with five variance bounds."""

from functools import partial
from math import ceil
from typing import TypedDict

import numpy as np

import proxcov
from proxcov import datasets
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Method, Outcome, Settings, random_stream
from proxcov.papers.won.applications.recipes import SEED
from proxcov.papers.won.applications.settings import JointMleKeys, Section
from proxcov.papers.won.generator import JuliaRandom
from proxcov.result import Array

BOUNDS = 5
IN_SUBSPACE = "pdhg-subspace"
_SUBSPACE_ORDER = 130  # of a full iteration that costs as much


class Parameters(TypedDict):
    N: int
    p: int
    form: str
    data: str
    correlation: float
    ridge_factor: float


class Data(TypedDict):
    X: Array
    is_authors: bool


def cases(applications: Section) -> list[Case[Parameters]]:
    section = applications["joint_mle"]
    draws, found = applications["draws"], []
    for N, p, cap in section["sizes"]:
        solver, minutes = solver_at(section, p), pdhg_minutes(section, N, p, cap)
        seconds = {"auto": 0.02 + 2e-6 * p**2, solver: 60 * minutes}
        stopping: Settings = {"max_iter": cap, "paper_tol": section["tolerance"]}
        if minutes > section["pdhg_minutes"]:
            stopping = {"skip": not_run("", [minutes])}
        auto, pdhg = (
            Method("auto", {}),
            Method(solver, stopping, applications["slow_draws"], label="pdhg"),
        )
        for form, methods in (("printed", [auto, pdhg]), ("likelihood", [auto])):
            parameters = Parameters(
                N=N,
                p=p,
                form=form,
                data=section["data"],
                correlation=section["correlation"],
                ridge_factor=section["ridge_factor"],
            )
            found.append(Case.of(parameters, ("N", "p", "form"), methods, draws, seconds, 3 * p))
    return found


def solver_at(section: JointMleKeys, p: int) -> str:
    limit = section["full_pdhg_up_to"]
    return "pdhg" if limit is None or p <= limit else IN_SUBSPACE


def pdhg_minutes(section: JointMleKeys, N: int, p: int, cap: int) -> float:
    """A guess at the time to his stop, on one core."""
    order = min(N + BOUNDS + 1, p)  # of its matrices
    order = order if solver_at(section, p) == "pdhg" else min(order, _SUBSPACE_ORDER)
    return min(cap, 1.4 * p**2) * (6e-4 + 2e-7 * order**2) / 60


def not_run(where: str, minutes: list[float]) -> str:
    costs = ", ".join(str(ceil(x)) for x in minutes)
    return (
        f"PDHG was not run{where}: it takes about {costs} min. "
        f"Set applications.joint_mle.pdhg_minutes to {ceil(max(minutes))} to run it."
    )


def generate(case: Parameters, seed: int, draw: int) -> Data:
    X, is_authors = rows(case["N"], case["p"], case["correlation"], case["data"], seed, draw)
    return {"X": X, "is_authors": is_authors}


def rows(N: int, p: int, correlation: float, data: str, seed: int, draw: int) -> tuple[Array, bool]:
    """X, and whether it is his. His script makes one draw, and any further ones are fresh."""
    covariance = datasets.compound_symmetry(p, correlation)
    if data == "author" and draw == 0:
        return JuliaRandom(SEED).randn(N, p) @ np.linalg.cholesky(covariance).T, True
    return datasets.sample(random_stream(seed, "joint MLE", N, p, draw), covariance, N), False


def solve(case: Parameters, method: Method, data: Data) -> Outcome:
    X, p = data["X"], case["p"]
    problem = partial(
        proxcov.gaussian_joint_mle,
        X,
        np.eye(BOUNDS, p),
        case["ridge_factor"] / p**2,
        as_printed=case["form"] == "printed",
    )
    result, row = solving.solved(
        partial(problem, solver=method.name, **method.options), method.options.get("max_iter")
    )
    variances = np.linalg.solve(result.matrix, np.eye(p, BOUNDS)).diagonal()
    row |= {f"violation_{k}": max(v - 1, 0.0) for k, v in enumerate(variances, start=1)}
    row |= {"largest_diagonal": X[:, :BOUNDS].var(axis=0).max(), "numvars": p * (p + 1) // 2}
    return Outcome([row | {"data": "author" if data["is_authors"] else "fresh"}])
