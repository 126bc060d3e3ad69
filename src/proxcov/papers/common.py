"""What the studies share: cases, seeds, and timed solves."""

import hashlib
import json
import os
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from proxcov.errors import ConvergenceWarning
from proxcov.result import Array, Result

Settings = dict[str, Any]
Row = dict[str, Any]
Data = dict[str, Any]  # one draw's arrays; a study may add what its methods share
Answer = TypeVar("Answer")

_CONIC = "PROXCOV_CONIC_SOLVER"


class Method(NamedTuple):
    name: str
    options: Settings
    draws: int | None = None  # run it on only this many of the case's draws
    label: str = ""  # its name in the rows, where that differs. Stored cells do not depend on it.
    tuned_as: str = ""  # the method whose tuning it shares

    @property
    def plugin(self) -> Callable[..., Any] | None:
        if "plugin" not in self.options:
            return None
        module, function = self.options["plugin"].split(":")
        return getattr(import_module(module), function)


@dataclass(frozen=True)
class Case:
    """One setting of a study. `labels` become columns of the rows; `options` do not."""

    labels: Settings
    options: Settings
    methods: list[Method]
    draws: int
    seconds: float | Mapping[str, float]  # a guess at one draw: of each method, or of all together
    columns: int  # the largest matrix, for memory limits
    tuning_seconds: float | Mapping[str, float] = 1.0  # of one tuning, or of each by its method
    tags: Settings = field(default_factory=dict)  # further columns, which no cell depends on

    @property
    def parameters(self) -> Settings:
        return self.labels | self.options

    def tuning_seconds_of(self, method: Method) -> float:
        guess = self.tuning_seconds
        return guess.get(method.name, 1.0) if isinstance(guess, Mapping) else guess

    def seconds_of(self, method: Method) -> float:
        if "skip" in method.options:
            return 0.0
        if isinstance(self.seconds, Mapping):
            return self.seconds.get(method.name, 0.1)
        return self.seconds / len(self.methods)


@dataclass
class Outcome:
    rows: list[Row]
    arrays: dict[str, Array] = field(default_factory=dict)  # for figures
    kept_draws: int = 1  # the arrays are kept for this many of the first draws


def methods_of(section: Settings, options: Callable[[str], Settings]) -> list[Method]:
    plugins = section.get("plugins", {})
    return [Method(name, options(name)) for name in section["methods"]] + [
        Method(label, {"plugin": target}) for label, target in plugins.items()
    ]


def random_stream(seed: int, *identity: Any) -> np.random.Generator:
    """A generator that depends on the master seed and `identity`, and on nothing else."""
    digest = hashlib.sha256(json.dumps([seed, *identity]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))


def timed(call: Callable[[], Answer]) -> tuple[Answer, float]:
    """Time a call. One that had to import or compile something is timed again."""
    from proxcov.numerics.jit import KERNELS

    def loaded() -> int:
        return len(sys.modules) + sum(len(kernel.signatures) for kernel in KERNELS)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the row records it
        for _ in range(2):
            before, start = loaded(), perf_counter()
            answer = call()
            seconds = perf_counter() - start
            if loaded() == before or seconds > 120:
                break
    return answer, seconds


def solved(call: Callable[[], Result], cap: int | None = None) -> tuple[Result, Row]:
    """A result and its row. A paper's algorithm is timed without our certificates; ours with."""
    result, seconds = timed(call)
    is_capped = result.iterations == cap and not result.converged
    return result, {
        "solver": result.solver,
        "status": "certified" if result.converged else "capped" if is_capped else "uncertified",
        "objective": result.objective,
        "residual": result.residual,
        "iterations": result.iterations,
        "seconds": seconds if result.solver == "auto" else result.trace[-1].seconds,
    }


def plugin_estimate(method: Method, S: Array, sigma: float, penalty: float) -> Array:
    """Call a user's method on its own copy of the data, and check what it returns."""
    from proxcov.numerics import checks

    assert method.plugin is not None
    answer = method.plugin(S.copy(), sigma, penalty)
    name = f"the matrix from {method.options['plugin']}"
    return checks.symmetric(getattr(answer, "matrix", answer), name, len(S))


def plugin_solved(method: Method, S: Array, sigma: float, penalty: float) -> tuple[Array, Row]:
    estimate, seconds = timed(lambda: plugin_estimate(method, S, sigma, penalty))
    return estimate, {"solver": method.options["plugin"], "status": "unchecked", "seconds": seconds}


def conic_method(name: str, size: int, limits: Settings) -> Method:
    """A method under the name of the solver that will run, skipped above its size limit."""
    name = conic_solver() if name == "conic" else name
    too_large = size > limits.get(name, size)
    return Method(
        name, {"skip": f"larger than the configured limit for {name}"} if too_large else {}
    )


def conic_solver() -> str:
    """What "conic" stands for. Jobs inherit the answer, so that none checks for a licence again."""
    if _CONIC not in os.environ:
        from proxcov.problems import conic

        os.environ[_CONIC] = conic.resolve("conic")
    return os.environ[_CONIC]


def solver_of(method: Method) -> str:
    """The `solver` argument. A node that MOSEK refuses falls back, and its row says so."""
    return "conic" if method.name == "mosek" else method.name
