"""Won's Table 1 and Fig. 1: the perspective prox by Newton, bisection and conic solvers."""

from dataclasses import replace
from functools import cache, partial
from typing import TypedDict

import numpy as np

import proxcov
from proxcov import datasets
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Method, Outcome, Settings, random_stream
from proxcov.papers.won.generator import JuliaRandom
from proxcov.result import Array

ROOT_FINDERS = ("newton", "bisection")
FIGURE_SIZE = 1000
# The seed, sizes and repetitions of his script. The paper leaves out the first size.
_SEED, _SIZES, DRAWS = 1234, (5, 10, 30, 50, 100, 500, 1000, 2000), 10


class Section(TypedDict):
    data: str
    inputs: list[str]
    sizes: list[int]
    draws: int
    dense_conic_draws: int | None
    methods: list[str]
    tolerance: float
    conic_limits: dict[str, int]


class Parameters(TypedDict):
    input: str
    p: int
    data: str


class Data(TypedDict):
    X: Array
    y: Array
    is_authors: bool


def cases(section: Section) -> list[Case[Parameters]]:
    def method(name: str, kind: str, p: int) -> Method:
        if name in ROOT_FINDERS:
            return Method(name, {"paper_tol": section["tolerance"]})
        draws = section["dense_conic_draws"] if (name, kind) == ("conic", "dense") else None
        return solving.conic_method(name, p, section["conic_limits"])._replace(draws=draws)

    def case(kind: str, p: int) -> Case[Parameters]:
        methods = [method(name, kind, p) for name in section["methods"]]
        columns = solving.largest_matrix(methods, p)
        parameters = Parameters(input=kind, p=p, data=section["data"])
        seconds = seconds_per_draw(p)
        found = Case.of(parameters, ("input", "p"), methods, section["draws"], seconds, columns)
        return replace(found, timed_together=(*ROOT_FINDERS, "mosek"))

    return [case(kind, p) for kind in section["inputs"] for p in section["sizes"]]


def implied(given: Settings, _: Settings) -> Settings:
    """A user's own number of draws holds for every method."""
    return (
        {"dense_conic_draws": None} if "draws" in given and "dense_conic_draws" not in given else {}
    )


def figure_size(section: Section) -> int:
    """The size that is nearest to that of his Fig. 1."""
    return min(section["sizes"], key=lambda size: abs(size - FIGURE_SIZE))


def seconds_per_draw(p: int) -> dict[str, float]:
    step = 1e-4 + 5e-8 * p**2 + 4e-11 * p**3
    interior_point = 0.03 + 6e-9 * p**5
    return {
        "auto": 5 * step,
        "newton": 14 * step,
        "bisection": 34 * step,
        "scs": 0.03 + 4e-5 * p**2,
        "clarabel": interior_point,
        "mosek": interior_point / 4,
    }


@cache
def authors_draws() -> dict[tuple[int, int], tuple[Array, Array]]:
    """The diagonal of X, and y, for each of his sizes and draws.

    His script draws again in a special case, which none of these is.
    """
    stream = JuliaRandom(_SEED)
    return {(p, draw): (stream.randn(p), stream.randn(p)) for p in _SIZES for draw in range(DRAWS)}


def generate(case: Parameters, seed: int, draw: int) -> Data:
    """His draw if he has one, or else a Gaussian point outside the cone (8)."""
    p, is_dense = int(case["p"]), case["input"] == "dense"
    if case["data"] == "author" and not is_dense and p in _SIZES and draw < DRAWS:
        diagonal, y = authors_draws()[p, draw]
        # His script builds the Xbar of (11) from the negatives of what it draws.
        return {"X": -np.diag(diagonal), "y": -y, "is_authors": True}
    rng = random_stream(seed, "perspective", case["input"], p, draw)
    while True:
        X = datasets.gaussian_symmetric(rng, p) if is_dense else np.diag(rng.standard_normal(p))
        y = rng.standard_normal(p)
        if (X.diagonal() + y**2 / 2).max() > 0:
            return {"X": X, "y": y, "is_authors": False}


def solve(case: Parameters, method: Method, data: Data) -> Outcome:
    X, y = data["X"], data["y"]
    result, row = solving.solved(
        partial(proxcov.prox_perspective, X, y, solver=solving.solver_of(method), **method.options)
    )
    criteria = np.array([step.criterion for step in result.trace])
    primal, dual = _optima(X, y, result.matrix, np.asarray(result.vector))
    row |= {"kkt": criteria[-1], "primal_objective": primal, "dual_objective": dual}
    row["data"] = "author" if data["is_authors"] else "fresh"
    return Outcome([row], {"criteria": criteria} if method.name in ROOT_FINDERS else {})


def _optima(X: Array, y: Array, Omega: Array, eta: Array) -> tuple[float, float]:
    """The value of problem (12), and g of (16), which strong duality ties to it."""
    primal = (np.vdot(Omega, Omega) + eta @ eta) / 2
    return float(primal), float((np.vdot(X, X) + y @ y + 1) / 2 - primal)
