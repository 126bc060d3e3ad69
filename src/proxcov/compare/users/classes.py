"""A scikit-learn covariance estimator's class, as a plug-in's function."""

import inspect
from collections.abc import Callable
from inspect import Parameter
from typing import Any

_PENALTIES = ("alpha", "mu1")


def as_function(estimator: type) -> Callable[..., Any]:
    """It returns the fitted estimator. Its own parameters are the constructor's."""
    every = inspect.signature(estimator).parameters
    named = {k: x for k, x in every.items() if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)}
    penalty_name = next((name for name in _PENALTIES if name in named), None)

    def fitted(S: Any, sigma: float, *penalty: float, X: Any, **own: Any) -> Any:
        given = {"sigma": sigma} | dict(zip([penalty_name or ""], penalty, strict=False)) | own
        return estimator(**{name: x for name, x in given.items() if name in named}).fit(X)

    leading = ["S", "sigma", "penalty"] if penalty_name else ["S", "sigma"]
    asked = ["X", *(x for x in ("mu0",) if x in named)]
    if "penalize_diagonal" in named or not penalty_name:  # with no penalty, it needs no warning
        asked.append("penalize_diagonal")
    parameters = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in leading]
    parameters += [Parameter(name, Parameter.KEYWORD_ONLY) for name in asked]
    for name, x in named.items():
        if name not in (*leading, *asked):
            is_ours = name == penalty_name
            parameters.append(
                x.replace(kind=x.KEYWORD_ONLY, default=None if is_ours else x.default)
            )
    vars(fitted).update(
        __signature__=inspect.Signature(parameters),
        models_noise="sigma" in named,
        penalty_name=penalty_name,
    )
    return fitted
