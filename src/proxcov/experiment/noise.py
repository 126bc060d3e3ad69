"""The distributions of the noise on the rows. All have mean 0 and variance 1."""

from collections.abc import Callable
from math import sqrt

from numpy.random import Generator

from proxcov.experiment.cases import Settings
from proxcov.experiment.sweepable import Key
from proxcov.result import Array

_FREEDOM = 5  # the least for which Student's t gives the sample covariance a finite variance
_DRAWS: dict[str, Callable[[Generator, tuple[int, ...]], Array]] = {
    "gaussian": lambda rng, shape: rng.standard_normal(shape),
    "laplace": lambda rng, shape: rng.laplace(0, sqrt(1 / 2), shape),
    "student-t": lambda rng, shape: rng.standard_t(_FREEDOM, shape) * sqrt(1 - 2 / _FREEDOM),
}
KEY = Key(
    f"the noise's distribution: {', '.join(_DRAWS)}",
    "noise",
    str,
    choices=tuple(_DRAWS),
    needs="sigma",
)


def option(setting: Settings) -> Settings:
    """For a case's options. Gaussian noise adds none, so its cells match those of stored runs."""
    return {} if setting["noise"] == "gaussian" else {"noise": setting["noise"]}


def added(X: Array, case: Settings, rng: Generator) -> Array:
    """X with the case's noise."""
    return X + case["sigma"] * _DRAWS[case.get("noise", "gaussian")](rng, X.shape)
