"""The penalties with the least rmse. Every method gets the same draws and the same search."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from math import acosh, cosh, exp, inf, sqrt
from typing import Any

import numpy as np

import proxcov
from proxcov.experiment import plugin
from proxcov.experiment.cases import Data, Method, Row, Settings
from proxcov.papers.benfenati.noise_sweep import data, models
from proxcov.papers.benfenati.noise_sweep.models import Model

Point = tuple[float, ...]

_FIRST_STEP, _PRECISION, _REACH = 0.3, 0.02, 12.0  # in the logarithm of a penalty
_SOLVER: Settings = {"tol": 1e-4, "max_iter": 20}  # rough, since extreme penalties are slow


def tune(case: Settings, method: Method, seed: int) -> Row:
    """Minimise the rmse on draws that are never scored. A penalty that the case sets is kept."""
    model = models.model_of(method)
    given = {"mu0": case.get("mu0") if model and model.has_mu0 else 0.0, "mu1": case.get("mu1")}
    free = [name for name, value in given.items() if value is None]
    if not free:
        return given | {"on_edge": 0}
    names = [f"tuning {k}" for k in range(case["tuning_draws"])]
    draws = [data.observe(case, seed, "fixed", name) for name in names]
    offers = [] if model else [models.given_to_plugins(case, seed, name) for name in names]
    scales = _scales(case, model, draws[0])
    last: list[Any] = [None] * len(draws)

    def penalties(point: Point) -> Settings:
        return given | {name: scales[name](x) for name, x in zip(free, point, strict=True)}

    def error_on(k: int, mu0: float, mu1: float) -> float:
        if model is None:
            return data.rmse(offers[k].prepared(method, mu1)(), draws[k])
        problem = models.problem_of(case, draws[k]["S"], mu0, mu1)
        last[k] = problem.solve(model, init=last[k], **_SOLVER)
        return data.rmse(last[k].matrix, draws[k])

    def error(point: Point) -> float:
        try:
            return sum(error_on(k, **penalties(point)) for k in range(len(draws)))
        except (proxcov.UnboundedProblem, np.linalg.LinAlgError):
            return inf

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", proxcov.ConvergenceWarning)
        minimise = partial(search, dimensions=len(free))
        best = minimise(error) if model else plugin.searched(minimise, error)
    # Three digits are finer than the search, and come out the same on every machine.
    found = {name: float(f"{penalties(best)[name]:.3g}") for name in free}
    return given | found | {"on_edge": int(max(map(abs, best)) > _REACH - 1)}


def search(error: Callable[[Point], float], dimensions: int) -> Point:
    """Nelder and Mead's method from the origin, or from the nearest start with an estimate."""
    from scipy.optimize import minimize  # no other job needs it

    error = cache(error)
    above = np.arange(0, _REACH - 1, _FIRST_STEP)  # first, since small penalties fail more often
    starts = ((*[0.0] * (dimensions - 1), x) for x in (*above, *-above[1:]))
    start = next((point for point in starts if error(point) < inf), None)
    if start is None:
        raise proxcov.InputError("No penalty that was tried gives an estimate. Tune mu1 as well.")
    found = minimize(
        lambda x: error(tuple(x)),
        start,
        method="Nelder-Mead",
        bounds=[(-_REACH, _REACH)] * dimensions,
        options={
            "initial_simplex": start + _FIRST_STEP * np.eye(dimensions + 1, dimensions, -1),
            "xatol": _PRECISION,
            "fatol": inf,
        },
    )
    return tuple(found.x)


def _scales(case: Settings, model: Model | None, draw: Data) -> dict[str, Callable[[float], float]]:
    """For each penalty, the map from the search's coordinate to its value. 0 gives a first guess.

    mu1 has a log scale, and its guess is twice the sampling error of the gradient. The guess for
    mu0 cancels the bias of the estimated variances. The best mu0 may be zero, which a log scale
    cannot reach. So mu0 follows a cosh, which has zero as an ordinary minimum.
    """
    signal, noise = float(draw["covariance"].diagonal().mean()), case["sigma"] ** 2
    treatment = model.noise if model else "ignored"
    spread = signal**2 / (signal + noise) if treatment == "modelled" else signal + noise
    mu1 = 2 * spread / sqrt(case["samples"])
    bias = mu1 * (1.0 if case.get("penalize_diagonal", True) else 0.1)
    bias += noise if treatment == "ignored" else 0
    unit = mu1 / signal**2 / 4
    centre = acosh(1 + bias / signal**2 / unit)
    return {"mu0": lambda x: unit * (cosh(centre + x) - 1), "mu1": lambda x: mu1 * exp(x)}
