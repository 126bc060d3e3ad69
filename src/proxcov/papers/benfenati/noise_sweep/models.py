"""The models, each with the papers' algorithm and a fast solver."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import proxcov
from proxcov.compare.methods import GLASSO, BuiltIn, Model, Noise, Penalties, Sample
from proxcov.errors import UnboundedProblem
from proxcov.experiment.cases import Method
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.result import Result

_LEAST_SIGNAL = 0.01  # the share of a variance that subtracting the noise must leave


def _with_mu0(noise: Noise, sample: Sample, penalties: Penalties, /, **options: Any) -> Result:
    S, weights = sample.S, np.full_like(sample.S, penalties.mu1)
    if not sample.setup.penalize_diagonal:
        np.fill_diagonal(weights, 0)
    if options.get("solver") == "dr":
        prox = proxcov.prox
        terms = prox.LogDet(), prox.InverseSchatten(penalties.mu0), prox.L1(weights)
        return proxcov.minimize_spectral(-S, *terms, gamma=1.0, **options)
    sigma = sample.setup.sigma if noise == "modelled" else 0.0
    return proxcov.noisy_graphical_lasso(S, sigma, penalties.mu0, weights, **options)


def _corrected(model: Model) -> Model:
    """The model on S - sigma^2 I. That may be indefinite, and then needs a large enough mu1."""

    def solve(sample: Sample, penalties: Penalties, /, **options: Any) -> Result:
        noise = np.minimum(sample.setup.sigma**2, (1 - _LEAST_SIGNAL) * sample.S.diagonal())
        S = sample.S - np.diag(noise)
        try:
            return model.solve(replace(sample, S=S), penalties, **options)
        except UnboundedProblem as error:
            if not noise.any():
                raise
            cause = (
                "No estimate exists: subtracting the noise leaves S - sigma^2 I indefinite, and "
                "the penalty is too small to make up for it."
            )
            raise UnboundedProblem(cause, error.working_penalty) from None

    return model._replace(solve=solve, noise="subtracted")


class ModelSolvers(NamedTuple):
    model: Model
    algorithm: str
    fast_name: str  # of the method that runs its fast solver


_NOISY = Model(partial(_with_mu0, "modelled"), "modelled", has_mu0=True)
_WITH_MU0 = Model(partial(_with_mu0, "ignored"), has_mu0=True)
MODELS = {
    "mm": ModelSolvers(_NOISY, "mm", "auto"),
    "dr": ModelSolvers(_WITH_MU0, "dr", "fast dr"),
    "glasso": ModelSolvers(GLASSO, "admm", "fast glasso"),
    "corrected": ModelSolvers(_corrected(GLASSO), "admm", "fast corrected"),
    "corrected-dr": ModelSolvers(_corrected(_WITH_MU0), "dr", "fast corrected-dr"),
}
_BY_METHOD = MODELS | {x.fast_name: x for x in MODELS.values()}


def built_in(method: Method) -> BuiltIn:
    model, algorithm, fast_name = _BY_METHOD[method.name]
    return BuiltIn(model, "auto" if method.name == fast_name else algorithm, method.options)


def fast(model: str, label: str = "") -> Method:
    return Method(MODELS[model].fast_name, {}, label=label or model, tuned_as=model)


def as_in_paper(section: Section, name: str) -> Method:
    """A model with the papers' algorithm and stopping rule. "auto" is MM's model, solved fast."""
    if name == "auto":
        return fast("mm", "auto")
    rule = {"corrected": "glasso", "corrected-dr": "dr"}.get(name, name)
    return Method(name, dict(section["stopping"].get(rule, {})), tuned_as=name)
