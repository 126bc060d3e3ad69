"""Rough fits at one penalty after another, and the scales on which to look for a penalty."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import acosh, cosh, exp, inf, sqrt
from typing import Any, NamedTuple

import numpy as np

from proxcov.compare.methods import BuiltIn, Estimator, Penalties, PlugIn, Sample
from proxcov.errors import ConvergenceWarning, UnboundedProblem
from proxcov.experiment.cases import Settings
from proxcov.result import Array, Result

TrialLoss = Callable[[Array, int], float]  # of an estimate, from the sample at this position


class Effort(NamedTuple):
    """How our solvers run in a trial. A plug-in always runs as it is written."""

    options: Settings
    needs_certificate: bool = False  # or else a fit that stops short still counts
    starts_warm: bool = True


# A fit that needs more iterations than these is close to unbounded.
CERTIFIED = Effort({"tol": 1e-4, "max_iter": 50}, needs_certificate=True)


class Trials:
    """One method on some samples. Many solvers fail at extreme penalties, which is no error."""

    def __init__(self, estimator: Estimator, samples: Sequence[Sample], effort: Effort) -> None:
        self.estimator, self.samples, self.effort = estimator, samples, effort
        self._starts: list[Any] = [None] * len(samples)
        self._first_error: Exception | None = None

    def total(self, loss: TrialLoss, penalties: Penalties) -> float:
        """The sum of the losses, or infinity if there is no estimate."""
        try:
            value = sum(loss(self._fit(k, penalties), k) for k in range(len(self.samples)))
        except (UnboundedProblem, ConvergenceWarning, np.linalg.LinAlgError) as error:
            self._first_error, value = self._first_error or error, inf
        except Exception as error:
            if isinstance(self.estimator, BuiltIn):
                raise
            self._first_error, value = self._first_error or error, inf
        return value if value < inf else inf  # and not NaN

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """If a search finds nothing, a plug-in's own first error says more than the search's."""
        try:
            yield
        except ValueError:
            if self._first_error and isinstance(self.estimator, PlugIn):
                raise self._first_error from None
            raise

    def _fit(self, position: int, penalties: Penalties) -> Array:
        from proxcov.selection.fits import as_start, restored  # here, since it loads Numba

        options = self.effort.options | {"init": restored(self._starts[position])}
        action: Any = "error" if self.effort.needs_certificate else "ignore"
        with warnings.catch_warnings():
            warnings.simplefilter(action, ConvergenceWarning)
            fit = self.estimator.trial(self.samples[position], penalties, **options)
        if self.effort.starts_warm and isinstance(fit, Result):
            self._starts[position] = as_start(fit, len(self.samples))
        return fit.matrix if isinstance(fit, Result) else fit


class Scales(NamedTuple):
    """Maps from a search's coordinates to penalties. The coordinate 0 gives a first guess.

    mu1 has a log scale. The best mu0 may be zero, which a log scale cannot reach. So mu0 follows a
    cosh, which has zero as an ordinary minimum.
    """

    first_mu1: float
    first_mu0: Callable[[float], float]  # for a given mu1
    mu0_unit: float

    @classmethod
    def of(cls, estimator: Estimator, sample: Sample, signal: float, noise: float) -> "Scales":
        """`signal` and `noise` are mean variances.

        For a precision matrix, the guess for mu1 is twice the sampling error of the gradient, and
        that for mu0 cancels the bias of the estimated variances.
        """
        if sample.setup.kind == "covariance":
            error = (signal + noise) / sqrt(sample.count)
            return cls(error, lambda mu1: 2 * error, error / 4)
        # A plug-in's penalty could be anything, so it starts where the graphical lasso does.
        model = estimator.model if isinstance(estimator, BuiltIn) else None
        treatment = model.noise if model else "ignored"
        spread = signal**2 / (signal + noise) if treatment == "modelled" else signal + noise
        guess = 2 * (1 if model and not model.has_units else spread) / sqrt(sample.count)
        share = 1.0 if sample.setup.penalize_diagonal else 0.1
        ignored = noise if treatment == "ignored" else 0
        return cls(guess, lambda mu1: (share * mu1 + ignored) / signal**2, guess / signal**2 / 4)

    @classmethod
    def from_rows(cls, estimator: Estimator, sample: Sample) -> "Scales":
        total = float(sample.S.diagonal().mean())
        signal = max(total - sample.setup.sigma**2, total / 10)
        return cls.of(estimator, sample, signal, total - signal)

    def mu1(self, x: float) -> float:
        return self.first_mu1 * exp(x)

    def mu0(self, x: float, mu1: float) -> float:
        return self.mu0_unit * (cosh(acosh(1 + self.first_mu0(mu1) / self.mu0_unit) + x) - 1)
