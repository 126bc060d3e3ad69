"""Rows of data: their covariance, and the folds, subsamples and resamples that they allow."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import GroupKFold, KFold, check_cv
from sklearn.utils import check_random_state

from proxcov.errors import InputError
from proxcov.estimators import polychoric, ranks
from proxcov.estimators.inputs import scatter
from proxcov.numerics import checks
from proxcov.result import Array
from proxcov.selection.ebic import semidefinite
from proxcov.selection.fits import Covariance
from proxcov.selection.stability import SUBSAMPLES, subsample_size

ORDERED_FOLDS = 5
KEPT_BYTES = 2**27


def keeps_covariances(rows: int, columns: int, count: int, correlation: str) -> bool:
    """Whether to keep `count` covariances in memory, or else form each again when it is needed.

    With few rows and many columns they are large, and quick to form.
    """
    return correlation != "pearson" or rows > columns or count * 8 * columns**2 <= KEPT_BYTES


@dataclass(frozen=True)
class Observations:
    X: Array
    correlation: str
    is_centred: bool
    cv: Any
    groups: Any
    random_state: Any

    def __post_init__(self) -> None:
        if self.groups is not None and np.shape(self.groups) != (len(self.X),):
            raise InputError(
                f"groups must have one label for each of the {len(self.X)} rows, got shape "
                f"{np.shape(self.groups)}."
            )

    @property
    def is_ordered(self) -> bool:
        return isinstance(self.cv, str) and self.cv == "ordered"

    @cached_property
    def lag_correlations(self) -> Array:
        """Each column's correlation with the row before."""
        centred = self.X - self.X.mean(axis=0)
        return np.einsum("ij,ij->j", centred[1:], centred[:-1]) / (centred**2).sum(axis=0)

    def covariance(self, rows: Array | slice = slice(None)) -> Array:
        X = self.X[rows]
        if self.correlation == "polychoric":
            return semidefinite(polychoric.correlations(X, self._is_ordinal))
        if self.correlation != "pearson":
            R = ranks.rank_correlation(X, self.correlation)
            return ranks.latent_correlation(R, self.correlation)
        S = scatter(X, self._centre(X))
        # A column that rarely changes can be constant in a subsample. Keep its variance positive.
        np.fill_diagonal(S, np.maximum(S.diagonal(), self._least_variances))
        return S

    def folds(self) -> list[tuple[Covariance, Covariance]]:
        """The (training, held-out) covariances."""
        try:
            splits = list(self._splitter().split(self.X, groups=self.groups))
            splits = [(self._rows(training), self._rows(held)) for training, held in splits]
        except (ValueError, IndexError, TypeError) as error:
            raise InputError(f"cv cannot split these {len(self.X)} rows: {error}") from None
        if not splits:
            raise InputError("cv has no folds. A generator can be read only once: pass a list.")
        for fold, (training, held_out) in enumerate(splits):
            if not len(training) or not len(held_out):
                raise InputError(
                    f"Fold {fold} of cv has {len(training)} training and {len(held_out)} held-out "
                    "rows. Each fold needs some of both."
                )
        keep = self._keeper(2 * len(splits))
        return [
            (keep(partial(self.covariance, split[0])), keep(partial(self._held_out, *split)))
            for split in splits
        ]

    def subsamples(self) -> list[Covariance]:
        """Covariances of rows drawn without replacement: whole groups, or a stretch if ordered."""
        rng, n, keep = self._generator(), len(self.X), self._keeper(SUBSAMPLES)
        size = subsample_size(n)

        def draw() -> Array:
            if self.groups is not None:
                count = len(self._members)
                chosen = rng.permutation(count)[: np.clip(round(count * size / n), 1, count - 1)]
                return np.concatenate([self._members[group] for group in chosen])
            if self.is_ordered:
                return (rng.randint(n) + np.arange(size)) % n
            return rng.permutation(n)[:size]

        return [keep(partial(self.covariance, draw())) for _ in range(SUBSAMPLES)]

    def resampler(self, count: int) -> Callable[[int], Array]:
        """The rows of each bootstrap sample: whole groups, or circular blocks if ordered."""
        n, length = len(self.X), self._block_length() if self.is_ordered else 1
        seeds = self._generator().randint(2**31 - 1, size=count)

        def resample(position: int) -> Array:
            rng = np.random.default_rng(seeds[position])
            if self.groups is not None:
                chosen = rng.integers(len(self._members), size=len(self._members))
                return np.concatenate([self._members[group] for group in chosen])
            starts = rng.integers(n, size=(ceil(n / length), 1))
            return (starts + np.arange(length)).ravel()[:n] % n

        return resample

    def _block_length(self) -> int:
        """The length that best estimates a variance under AR(1) errors, and at least n^(1/3)."""
        r, n = np.clip(np.quantile(self.lag_correlations, 0.75), 0, 0.99), len(self.X)
        return ceil(min(max(1, 6 * (r / (1 - r**2)) ** 2) ** (1 / 3) * n ** (1 / 3), n / 4))

    def _splitter(self) -> Any:
        if isinstance(self.cv, str) and not self.is_ordered:
            raise InputError(f'it must be a number, "ordered" or a splitter; got {self.cv!r}.')
        if not self.is_ordered and not isinstance(self.cv, int | np.integer):
            return check_cv(self.cv)
        count = ORDERED_FOLDS if self.is_ordered else checks.count(self.cv, "cv", least=2)
        if self.groups is not None:
            return GroupKFold(min(count, len(self._members)))
        if self.is_ordered:
            return KFold(min(count, len(self.X)))
        return KFold(min(count, len(self.X)), shuffle=True, random_state=self._generator())

    def _generator(self) -> np.random.RandomState:
        try:
            return check_random_state(self.random_state)
        except ValueError:
            raise InputError(
                "random_state must be a whole number from 0 to 2**32 - 1, a RandomState or None; "
                f"got {self.random_state!r}."
            ) from None

    def _rows(self, index: Iterable[int]) -> Array:
        return np.arange(len(self.X))[list(index)]

    def _held_out(self, training: Array, held_out: Array) -> Array:
        if self.correlation == "pearson":
            return scatter(self.X[held_out], self._centre(self.X[training]))
        if (
            self.correlation == "polychoric"
        ):  # the scores of a few levels would be too weakly linked
            return self.covariance(held_out)
        return scatter(
            ranks.normal_scores(self.X[held_out], np.sort(self.X[training], axis=0)), 0.0
        )

    def _centre(self, X: Array) -> Array | float:
        return 0.0 if self.is_centred else X.mean(axis=0)

    def _keeper(self, count: int) -> Callable[[Callable[[], Array]], Covariance]:
        rows, columns = self.X.shape
        return cache if keeps_covariances(rows, columns, count, self.correlation) else lambda S: S

    @cached_property
    def _is_ordinal(self) -> Array:
        return polychoric.ordinal_columns(self.X)

    @cached_property
    def _least_variances(self) -> Array:
        return self.X.var(axis=0) / len(self.X)

    @cached_property
    def _members(self) -> list[Array]:
        labels, names = pd.factorize(np.asarray(self.groups))
        if len(names) < 2 or (labels < 0).any():
            raise InputError("groups must name at least 2 groups, and have no missing label.")
        return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
