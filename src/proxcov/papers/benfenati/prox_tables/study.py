"""Benfenati's Tables 1 to 3 as a check: each row's worst error against brute force."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple, TypedDict

import numpy as np

import proxcov
from proxcov.experiment.cases import Case, Method, Outcome, Row, random_stream
from proxcov.papers.benfenati.prox_tables import brute_force, printed
from proxcov.result import Array

SIGMA = 0.5
CURVE = np.linspace(-4, 4, 401)
_MILD_WEIGHTS = (0.3, 2.0)
# The norms' formulas have one branch for a long vector, and one for a short one.
_MILD_EIGENVALUES = np.linspace(-4, 4, 80), np.array([-0.05, 0.2])
_LOSSES = {"1": "Quadratic", "2": "LogDet", "3": "VonNeumann", "(57)": "NoisyLogDet"}


class Operator(NamedTuple):
    """A row of the tables. `arguments` turns a weight mu into the penalty's arguments."""

    title: str
    penalty: str
    arguments: Callable[[float], tuple[float, ...]]
    tables: tuple[str, ...]


OPERATORS = [
    Operator("nuclear norm", "Nuclear", lambda mu: (mu,), ("1", "2", "3")),
    Operator("Frobenius norm", "FrobeniusNorm", lambda mu: (mu,), ("1",)),
    Operator("squared Frobenius", "SquaredFrobenius", lambda mu: (mu,), ("1", "2", "3")),
    Operator("Schatten 3", "Schatten", lambda mu: (mu, 3), ("1",)),
    Operator("Schatten 4", "Schatten", lambda mu: (mu, 4), ("1",)),
    Operator("Schatten 4/3", "Schatten", lambda mu: (mu, 4 / 3), ("1",)),
    Operator("Schatten 3/2", "Schatten", lambda mu: (mu, 3 / 2), ("1",)),
    Operator("Schatten p (2.5)", "Schatten", lambda mu: (mu, 2.5), ("1", "2", "3")),
    Operator("inverse Schatten p (1)", "InverseSchatten", lambda mu: (mu, 1), ("1", "2", "(57)")),
    Operator("Frobenius ball", "FrobeniusBall", lambda mu: (mu,), ("1",)),
    Operator("eigenvalue bounds", "EigenvalueBounds", lambda mu: (mu / 2, 3 * mu), ("1", "2", "3")),
    Operator("rank", "Rank", lambda mu: (mu,), ("1", "3")),
    Operator("Cauchy", "Cauchy", lambda mu: (mu, 0.05), ("1", "2")),
    Operator("spectral norm (Remark 3.2)", "SpectralNorm", lambda mu: (mu,), ("1",)),
]
ROWS = [
    (table, operator) for table in _LOSSES for operator in OPERATORS if table in operator.tables
]


class Parameters(TypedDict):
    eigenvalues: int
    weights: list[float]


class Data(TypedDict):
    x: Array


def cases(section: Parameters) -> list[Case[Parameters]]:
    parameters = Parameters(eigenvalues=section["eigenvalues"], weights=section["weights"])
    cost = 0.8 + 0.18 * section["eigenvalues"] * len(section["weights"]) ** 2
    return [Case.of(parameters, (), [Method("catalogue", {})], 1, cost, 1)]


def generate(case: Parameters, seed: int, draw: int) -> Data:
    """Eigenvalues of both signs, with sizes from 1e-8 to 1e8, jittered to avoid exact ties."""
    sizes = np.logspace(-8, 8, case["eigenvalues"])
    x = np.concatenate([-sizes, sizes])
    return {"x": x * random_stream(seed, "prox tables").uniform(1, 2, len(x))}


def solve(case: Parameters, method: Method, data: Data) -> Outcome:
    rows, curves, x = [], [], data["x"]
    for table, operator in ROWS:
        errors, printed_errors = [], []
        for gamma, mu in product(case["weights"], repeat=2):
            exact = exact_prox(table, operator, mu, gamma, x)
            errors.append(worst_error(our_prox(table, operator, mu, gamma, x), exact))
            if (table, operator.title) in printed.CLOSED_FORMS:
                theirs = printed_prox(table, operator, mu, gamma, x)
                printed_errors.append(worst_error(theirs, exact))
        rows.append(
            {
                "table": table,
                "f": _LOSSES[table],
                "g0": operator.title,
                "solver": "eigenvalue_prox",
                "status": "certified" if max(errors) <= 1e-9 else "uncertified",
                "points": len(errors) * len(x),
                "residual": max(errors),
                "printed_error": max(printed_errors, default=None),
            }
            | (_formula_errors(table, operator) if (table, operator.title) in printed.FORMS else {})
        )
        # A norm couples the eigenvalues, so each point of its curve is a call of its own.
        parts = CURVE[:, None] if operator.penalty in brute_force.NORMS else [CURVE]
        curves.append(np.concatenate([our_prox(table, operator, 0.5, 1.0, part) for part in parts]))
    return Outcome(rows, {"curves": np.array([CURVE, *curves])})


def our_prox(
    table: str, operator: Operator, mu: float, gamma: float, x: Array | list[float]
) -> Array:
    prox = proxcov.prox
    f = prox.NoisyLogDet(SIGMA) if table == "(57)" else getattr(prox, _LOSSES[table])()
    return prox.eigenvalue_prox(
        x, f, getattr(prox, operator.penalty)(*operator.arguments(mu)), gamma
    )


def exact_prox(table: str, operator: Operator, mu: float, gamma: float, x: Array) -> Array:
    arguments = operator.arguments(mu)
    return np.array(
        brute_force.prox(_LOSSES[table], operator.penalty, arguments, gamma, list(x), SIGMA)
    )


def worst_error(d: Array, exact: Array) -> float:
    errors = np.abs(d - exact) / np.maximum(np.abs(exact), brute_force.FLOOR)
    return float(errors.max()) if np.isfinite(errors).all() else np.inf


def printed_prox(table: str, operator: Operator, mu: float, gamma: float, x: Array) -> Array:
    with np.errstate(all="ignore"):
        return printed.FORMS[table, operator.title](x, gamma, *operator.arguments(mu))


def _formula_errors(table: str, operator: Operator) -> Row:
    """The printed formula against our operator, on sizes at which rounding does not hide it."""
    as_stated, mended = [], []
    for gamma, mu, x in product(_MILD_WEIGHTS, _MILD_WEIGHTS, _MILD_EIGENVALUES):
        ours = our_prox(table, operator, mu, gamma, x)
        theirs = partial(printed_prox, table, operator, mu, gamma)
        as_stated.append(worst_error(theirs(x), ours))
        if (table, operator.title) in printed.MISPRINTED:
            mended.append(worst_error(np.sign(x) * theirs(np.abs(x)), ours))
    return {"formula_error": max(as_stated), "mended_error": max(mended, default=None)}
