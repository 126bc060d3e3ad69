"""The models, each with the papers' algorithm and a fast solver."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import proxcov
from proxcov.experiment import solving
from proxcov.experiment.cases import Method, Row, Settings
from proxcov.experiment.plugin import Given
from proxcov.papers.benfenati.noise_sweep import data
from proxcov.result import Array, Result

_LEAST_SIGNAL = 0.01  # the share of a variance that subtracting the noise must leave


class Model(NamedTuple):
    noise: str  # "modelled", "subtracted" or "ignored"
    has_mu0: bool
    algorithm: str
    fast_name: str  # of the method that runs its fast solver


MODELS = {
    "mm": Model("modelled", True, "mm", "auto"),
    "dr": Model("ignored", True, "dr", "fast dr"),
    "glasso": Model("ignored", False, "admm", "fast glasso"),
    "corrected": Model("subtracted", False, "admm", "fast corrected"),
    "corrected-dr": Model("subtracted", True, "dr", "fast corrected-dr"),
}
_BY_METHOD = MODELS | {model.fast_name: model for model in MODELS.values()}


def model_of(method: Method) -> Model | None:
    """None for a plug-in."""
    return None if "plugin" in method.options else _BY_METHOD[method.name]


def fast(model: str, label: str = "") -> Method:
    return Method(MODELS[model].fast_name, {}, label=label or model, tuned_as=model)


def as_in_paper(section: Settings, name: str) -> Method:
    """A model with the papers' algorithm and stopping rule. "auto" is MM's model, solved fast."""
    if name == "auto":
        return fast("mm", "auto")
    rule = {"corrected": "glasso", "corrected-dr": "dr"}.get(name, name)
    return Method(name, dict(section["stopping"].get(rule, {})), tuned_as=name)


@dataclass(frozen=True)
class Problem:
    """All that a method is given. `sigma` is the noise level that it is told to assume."""

    S: Array
    sigma: float
    mu0: float
    mu1: float
    penalize_diagonal: bool = True

    def solve(self, model: Model, solver: str = "auto", **options: Any) -> Result:
        S, weights = self.S, np.full_like(self.S, self.mu1)
        if model.noise == "subtracted":  # this may be indefinite, and then needs a large enough mu1
            S = S - np.diag(np.minimum(self.sigma**2, (1 - _LEAST_SIGNAL) * S.diagonal()))
        if not model.has_mu0:
            return proxcov.graphical_lasso(
                S, self.mu1, self.penalize_diagonal, solver=solver, **options
            )
        if not self.penalize_diagonal:
            np.fill_diagonal(weights, 0)
        if solver == "dr":
            terms = (
                proxcov.prox.LogDet(),
                proxcov.prox.InverseSchatten(self.mu0),
                proxcov.prox.L1(weights),
            )
            return proxcov.minimize_spectral(-S, *terms, gamma=1.0, solver="dr", **options)
        sigma = self.sigma if model.noise == "modelled" else 0.0
        return proxcov.noisy_graphical_lasso(S, sigma, self.mu0, weights, solver=solver, **options)

    def estimate(self, method: Method) -> tuple[Array, Row]:
        """A built-in method's precision matrix, and its row."""
        model = _BY_METHOD[method.name]
        solver = "auto" if method.name == model.fast_name else model.algorithm
        call = partial(self.solve, model, solver, **method.options)
        result, row = solving.solved(call, method.options.get("max_iter"))
        return result.matrix, row


def problem_of(case: Settings, S: Array, mu0: float, mu1: float) -> Problem:
    return Problem(S, _assumed_sigma(case), mu0, mu1, case.get("penalize_diagonal", True))


def given_to_plugins(case: Settings, seed: int, draw: int | str) -> Given:
    X = data.rows(case, seed, "fixed", draw)
    return Given(X, _assumed_sigma(case), case["penalize_diagonal"], seed, draw)


def _assumed_sigma(case: Settings) -> float:
    return case["sigma"] * case.get("sigma_ratio", 1.0)
