"""What a study computes: its cases, their methods, and the random numbers of a draw."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Generic, NamedTuple, Protocol, TypedDict, TypeVar, cast, runtime_checkable

import numpy as np

from proxcov.result import Array

Settings = dict[str, Any]
Row = dict[str, Any]
Data = dict[str, Any]  # one draw's arrays. A study with fixed ones declares a TypedDict instead.
Parameters = TypeVar("Parameters", bound=Mapping[str, object])  # a study's own TypedDict
Read = TypeVar("Read", bound=Mapping[str, object], contravariant=True)

# A key of a row, and no column: the labels whose values the user's data have decided.
ACTUAL = "actual"
LATE_RUNS = "late_runs"  # a column: how often a cell with a `limit_key` met the time limit
EVERY_DRAW = 10_000  # the most that a config allows


class WithPlugins(TypedDict):
    """The keys of an experiment's section that takes a user's methods."""

    methods: list[str]
    plugins: dict[str, str]
    plugin_parameters: dict[str, Settings]


class Method(NamedTuple):
    """One way to solve a case. Its cells depend on `name` and `options` alone."""

    name: str
    options: Settings
    draws: int | None = None  # run it on only this many of the case's draws
    label: str = ""  # its name in the rows, if that is not `name`
    tuned_as: str = ""  # the method whose tuning it shares

    @property
    def plugin(self) -> Callable[..., Any] | None:
        if "plugin" not in self.options:
            return None
        module, function = self.options["plugin"].split(":")
        return getattr(import_module(module), function)


@dataclass(frozen=True)
class Case(Generic[Parameters]):
    """One setting of a study, with the methods and the number of draws to run on it.

    The study's functions receive `labels` and `options` together, as `parameters`. Only `labels`
    become columns of the rows. Make a case with `of`, so that its parameters' types are checked.
    """

    labels: Settings
    options: Settings
    methods: list[Method]
    draws: int
    # A guess at the time of one draw: by method, or for all methods together.
    seconds: float | Mapping[str, float]
    columns: int  # the order of its largest matrix, for memory limits
    tuning_seconds: float | Mapping[str, float] = 1.0  # a guess likewise, for one tuning
    tags: Settings = field(default_factory=dict)  # further columns, which no cell depends on
    is_tuned: bool = True  # its methods have tuning jobs, if the study has `tune`
    has_curve: bool = False  # its cells follow each method along its penalty
    keeps_estimates: bool = False
    # Methods whose times are compared. If one of them runs on a draw, all do.
    timed_together: tuple[str, ...] = ()
    limit_key: str = ""  # the parameter that holds the time limit, if its rows depend on that
    most_limits: int = 2  # how many time limits one cell may last, for a cluster's scheduler

    @classmethod
    def of(
        cls,
        parameters: Parameters,
        labels: Sequence[str],
        methods: Sequence[Method],
        draws: int,
        seconds: float | Mapping[str, float],
        columns: int,
    ) -> "Case[Parameters]":
        options = {key: value for key, value in parameters.items() if key not in labels}
        shown = {key: parameters[key] for key in labels}
        return cls(shown, options, list(methods), draws, seconds, columns)

    @property
    def parameters(self) -> Parameters:
        return cast(Parameters, self.labels | self.options)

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
    estimate: tuple[Array, Array] | None = None  # with its truth, for a case that keeps estimates
    # Of one that goes to `time_limit.if_stopped`: what its rows say instead if the cell fails, and
    # what a new process needs to go on after the time limit. It finds that in data["resume"].
    if_failed: Row = field(default_factory=dict)
    resume: Any = None


class Study(Protocol[Parameters]):
    """The functions of a study's module. docs/development.md explains them."""

    def cases(self, section: Any, /) -> list[Case[Parameters]]: ...

    def generate(self, case: Parameters, seed: int, draw: int, /) -> Mapping[str, Any]: ...

    def solve(self, case: Parameters, method: Method, data: Any, /) -> Outcome: ...


@runtime_checkable
class Tuned(Protocol[Read]):
    """A study with a job that tunes each method once for each case."""

    def tune(self, case: Read, method: Method, seed: int, /) -> Row: ...


def methods_of(section: Mapping[str, Any], options: Callable[[str], Settings]) -> list[Method]:
    return [Method(name, options(name)) for name in section["methods"]] + plugins_of(section)


def plugins_of(section: Mapping[str, Any]) -> list[Method]:
    def options(name: str, code: str) -> Settings:
        given = {x: section.get(f"plugin_{x}", {}).get(name) for x in ("parameters", "ranges")}
        return {"plugin": code} | {key: x for key, x in given.items() if x}

    return [Method(name, options(name, code)) for name, code in section.get("plugins", {}).items()]


def random_stream(seed: int, *identity: Any) -> np.random.Generator:
    """A generator that depends on the master seed and `identity`, and on nothing else."""
    digest = hashlib.sha256(json.dumps([seed, *identity]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))
