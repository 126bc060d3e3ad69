"""The methods of a comparison. Ours and users' have one interface, and get the same data."""

import warnings
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from math import nan
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

import numpy as np

import proxcov
from proxcov.compare.data import DrawName, MatrixKind
from proxcov.compare.users import calling, modules
from proxcov.experiment import solving
from proxcov.experiment.cases import Method, Row, Settings, random_stream
from proxcov.experiment.time_limit import limited
from proxcov.result import Array, Result
from proxcov.signatures import Needs, Offers, signature_of

Noise = Literal["modelled", "subtracted", "ignored"]
FOLDS = 5


class Penalties(NamedTuple):
    mu0: float  # on the covariance's trace; 0 for a method without it
    mu1: float  # on the l1 norm; NaN for a method that tunes itself


class Setup(NamedTuple):
    """What all methods of a comparison are told, or are held to."""

    kind: MatrixKind
    sigma: float  # the noise level to assume
    penalize_diagonal: bool
    threshold: float  # an entry is nonzero above this
    folds: int = FOLDS


@dataclass(frozen=True)
class Sample:
    """All that a method or a tuning may see of one draw. The truth is no part of it."""

    setup: Setup
    S: Array
    count: int
    rows: Callable[[], Array]  # they can be large, so they are drawn again for whoever needs them
    seed: int
    draw: DrawName

    @cached_property
    def X(self) -> Array:
        return self.rows()

    def split(self, folds: int) -> list[tuple["Sample", Array]]:
        """For each contiguous fold, the sample of the other rows, and the fold's own S."""
        from proxcov.selection.validation import contiguous_folds  # here, since it loads Numba

        def others(held: Array, S: Array) -> Sample:
            rows = partial(np.delete, self.X, held, axis=0)
            return replace(self, S=S, count=self.count - len(held), rows=rows)

        parts = np.array_split(np.arange(self.count), folds)
        pairs = zip(parts, contiguous_folds(self.X, folds), strict=True)
        return [(others(held, S), held_out) for held, (S, held_out) in pairs]


class Solve(Protocol):
    def __call__(self, sample: Sample, penalties: Penalties, /, **options: Any) -> Result: ...


class Model(NamedTuple):
    """An estimator of ours, whichever solver computes it."""

    solve: Solve  # `options` are those of every solver
    noise: Noise = "ignored"
    has_mu0: bool = False
    has_units: bool = True  # its mu1 scales with S


def _graphical_lasso(sample: Sample, penalties: Penalties, /, **options: Any) -> Result:
    return proxcov.graphical_lasso(
        sample.S, penalties.mu1, sample.setup.penalize_diagonal, **options
    )


GLASSO = Model(_graphical_lasso)


class Fit(NamedTuple):
    estimate: Array
    row: Row
    result: Result | None = None  # of a built-in method


@dataclass(frozen=True)
class BuiltIn:
    model: Model
    solver: str = "auto"
    options: Settings = field(default_factory=dict)
    has_mu1 = True
    ranges: ClassVar[Settings] = {}

    @property
    def noise(self) -> Noise:
        return self.model.noise

    @property
    def has_mu0(self) -> bool:
        return self.model.has_mu0

    def trial(self, sample: Sample, penalties: Penalties, **options: Any) -> Array | Result:
        """For a tuning or a curve. All solvers give one estimate, so the fast one serves."""
        with limited():
            return self.model.solve(sample, penalties, **options)

    def fit(self, sample: Sample, penalties: Penalties) -> Fit:
        call = partial(self.model.solve, sample, penalties, solver=self.solver, **self.options)
        result, row = solving.solved(call, self.options.get("max_iter"))
        return Fit(result.matrix, row, result)


class PlugIn:
    """A user's function of (S, sigma, penalty), or of (S, sigma) if it tunes itself."""

    def __init__(self, method: Method) -> None:
        self.target = method.options["plugin"]
        self.parameters = method.options.get("parameters", {})
        self.function = modules.fresh(self.target)
        self.needs = Needs.of(signature_of(self.function), calling.METHOD)
        self.name = method.name
        self.ranges = calling.ranges_of(self.function, method.options.get("ranges", {}))
        given = {*self.parameters, *self.ranges}
        is_set = getattr(self.function, "penalty_name", None) in given
        self.has_mu1 = self.needs.leading == calling.METHOD.leading and not is_set
        self.has_mu0 = "mu0" in self.needs.asked and "mu0" not in given
        self.noise: Noise = "modelled" if getattr(self.function, "models_noise", 1) else "ignored"

    def at(self, values: Mapping[str, Any]) -> "PlugIn":
        """With these values of its tuned parameters."""
        changed = copy(self)
        changed.parameters = self.parameters | values
        return changed

    def trial(self, sample: Sample, penalties: Penalties, **_: Any) -> Array | Result:
        with warnings.catch_warnings(), limited():
            warnings.simplefilter("ignore")
            return self._matrix(self._call(sample, penalties), sample)

    def fit(self, sample: Sample, penalties: Penalties) -> Fit:
        def call() -> tuple[Any, list[warnings.WarningMessage]]:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                return self._call(sample, penalties), caught

        if "X" in self.needs.asked:
            _ = sample.X  # drawn now, before the clock starts
        (answer, caught), seconds = solving.timed(call, self._forget)
        row = {"solver": self.target, "status": "unchecked", "seconds": seconds}
        row |= _reported(answer) | calling.record_of(self.function, calling.METHOD, self.parameters)
        row |= {"warning": warning} if (warning := calling.first_warning(caught)) else {}
        return Fit(self._matrix(answer, sample), row)

    def _forget(self) -> None:
        """A scored call must not start from what a trial or another draw has left."""
        self.function = modules.fresh(self.target)

    def _call(self, sample: Sample, penalties: Penalties) -> Any:
        """The function gets copies, which it may overwrite."""
        offers: Offers = {
            "penalize_diagonal": lambda: sample.setup.penalize_diagonal,
            "samples": lambda: sample.count,
            "X": lambda: sample.X.copy(),
            "rng": partial(random_stream, sample.seed, "plug-in", sample.draw),
            "mu0": lambda: penalties.mu0,
        }
        leading = [sample.S.copy(), sample.setup.sigma]
        leading += [penalties.mu1] if self.has_mu1 else []
        keywords = self.needs.keywords(offers, self.parameters)
        calling.seed_globals(sample.seed, sample.draw)
        return self.function(*leading, **keywords)

    def _matrix(self, answer: Any, sample: Sample) -> Array:
        from proxcov.numerics import checks  # here, since it loads Numba, unlike planning

        if hasattr(answer, "fit"):  # a fitted scikit-learn estimator
            answer = getattr(answer, f"{sample.setup.kind}_")
        return checks.returned_matrix(answer, f"the matrix from {self.target}", len(sample.S))


Estimator = BuiltIn | PlugIn


def estimator_of(method: Method, built_in: Callable[[Method], BuiltIn]) -> Estimator:
    return PlugIn(method) if "plugin" in method.options else built_in(method)


def _reported(answer: Any) -> Row:
    """What a plug-in's `Result` says of itself. Even if it converged, we have not checked that."""
    if not hasattr(answer, "matrix"):
        return {}
    row: Row = {x: float(getattr(answer, x, nan)) for x in ("objective", "residual", "iterations")}
    return row if getattr(answer, "converged", True) else row | {"status": "uncertified"}
