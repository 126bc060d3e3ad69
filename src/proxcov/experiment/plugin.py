"""Calling a user's method: what it may ask for, its row, and the choice of its penalty."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Any

import numpy as np

from proxcov import datasets
from proxcov.experiment.cases import Method, Row, random_stream
from proxcov.experiment.solving import timed
from proxcov.result import Array

OFFERED = ("penalize_diagonal", "samples", "X", "rng")
_POSITIONAL = 3  # S, sigma and penalty, whatever the function calls them


@dataclass(frozen=True)
class Parameters:
    """A function's parameters after the first three."""

    asked: tuple[str, ...] = ()  # those of `OFFERED` that have no default
    own: tuple[str, ...] = ()  # all others, which the user may set
    required: tuple[str, ...] = ()  # its own without a default
    takes_any: bool = False  # it has **keywords

    @classmethod
    def of(cls, function: Any) -> "Parameters":
        try:
            every = list(inspect.signature(function).parameters.values())
        except (TypeError, ValueError):  # some compiled functions have no signature
            return cls(takes_any=True)
        first = [x for x in every if x.kind <= x.POSITIONAL_OR_KEYWORD][:_POSITIONAL]
        kinds = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
        named = [x for x in every[len(first) :] if x.kind in kinds]
        asked = tuple(x.name for x in named if x.name in OFFERED and x.default is x.empty)
        own = [x for x in named if x.name not in asked]
        required = tuple(x.name for x in own if x.default is x.empty)
        takes_any = any(x.kind is x.VAR_KEYWORD for x in every)
        return cls(asked, tuple(x.name for x in own), required, takes_any)


@dataclass(frozen=True)
class Given:
    """What a plug-in can get of one draw. `seed` and `draw` identify its random numbers."""

    X: Array
    sigma: float
    penalize_diagonal: bool
    seed: int
    draw: int | str

    def solved(self, method: Method, penalty: float) -> tuple[Array, Row]:
        estimate, seconds = timed(self.prepared(method, penalty))
        row = {"solver": method.options["plugin"], "status": "unchecked", "seconds": seconds}
        given = *Parameters.of(method.plugin).asked, *method.options.get("parameters", {})
        return estimate, row | {"given": " ".join(given)}

    def prepared(self, method: Method, penalty: float) -> Callable[[], Array]:
        """A call of the plug-in on its own copy of the data, which checks what it returns."""
        from proxcov.numerics import checks  # here, since it loads Numba, unlike planning

        function: Any = method.plugin
        S, asked = datasets.second_moment(self.X), Parameters.of(function).asked
        makers: dict[str, Callable[[], Any]] = {
            "penalize_diagonal": lambda: self.penalize_diagonal,
            "samples": lambda: len(self.X),
            "X": self.X.copy,
            "rng": partial(random_stream, self.seed, "plug-in", self.draw),
        }

        def call() -> Array:
            keywords = {name: makers[name]() for name in asked}
            keywords |= method.options.get("parameters", {})
            answer = function(S.copy(), self.sigma, penalty, **keywords)
            name = f"the matrix from {method.options['plugin']}"
            return checks.symmetric(getattr(answer, "matrix", answer), name, len(S))

        return call

    def cross_validated(
        self,
        method: Method,
        folds: int,
        loss: Callable[[Array, Array], float],
        search: Callable[[Callable[[float], float]], float],
    ) -> float:
        """The penalty that `search` finds for the held-out loss(estimate, S)."""
        held_out = np.array_split(np.arange(len(self.X)), folds)
        training = [replace(self, X=np.delete(self.X, rows, axis=0)) for rows in held_out]
        tests = [datasets.second_moment(self.X[rows]) for rows in held_out]

        def total(penalty: float) -> float:
            estimates = (part.prepared(method, penalty)() for part in training)
            return sum(map(loss, estimates, tests))

        return searched(search, total)


def searched(search: Callable[..., Any], error: Callable[..., float]) -> Any:
    """`search(error)`, where a trial that raises counts as infinitely bad.

    Many solvers fail at extreme penalties. If the search then finds nothing, the plug-in's first
    error is raised, since it says more than the search's own.
    """
    failures: list[Exception] = []

    def guarded(trial: Any) -> float:
        try:
            value = error(trial)
        except Exception as failure:
            failures.append(failure)
            return inf
        return value if value < inf else inf  # and not NaN

    try:
        return search(guarded)
    except ValueError:
        if failures:
            raise failures[0] from None
        raise
