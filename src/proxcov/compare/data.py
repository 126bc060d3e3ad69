"""Drawing a truth and its noisy rows, from one of our graphs or from the user's own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.random import Generator

from proxcov import datasets
from proxcov.compare import graphs, noise
from proxcov.compare.users import calling, folders
from proxcov.errors import InputError, warn
from proxcov.experiment.cases import Settings, random_stream
from proxcov.experiment.time_limit import limited
from proxcov.phrases import counted
from proxcov.result import Array
from proxcov.signatures import Needs, Offers, signature_of

MatrixKind = Literal["precision", "covariance"]  # of the matrix that the methods estimate
DrawName = int | str  # a scored draw's number, or the name of one that only serves a tuning
KEPT_PER_HELD_OUT = 4  # of the user's rows
FIXED = "fixed"  # names the truth that all draws share
_SINGULAR, _MOST_ROUNDING = 1e12, 1e-8  # a condition number, and an entry over its diagonal's


class RoundingNote(UserWarning):
    """A generator's truth had entries at rounding level."""


class Choices(TypedDict, total=False):
    """The keys that the cases of all comparisons share.

    A case has one only where it departs from its paper. So the papers' own cells keep the identity
    that they have in stored runs.
    """

    noise: str
    graph: str
    redraw_truth: bool
    truth_file: str
    generator: str
    generator_parameters: Settings
    data_file: str  # the user's rows, of which each draw holds some out
    standardize: bool
    tuning: str
    tune_for: str
    keeps_rows: bool  # only for a user who asks to see a draw


def noise_choice(kind: str) -> Choices:
    return {} if kind == noise.GAUSSIAN else {"noise": kind}


def is_users(choices: Choices) -> bool:
    return "truth_file" in choices or "generator" in choices


class Drawn(NamedTuple):
    truth: Array  # or for the user's rows, the second moment of those that are held out
    X: Array
    has_sigma: bool = True  # its noise has the case's level, unlike rows that the user made without
    held_out: Array | None = None


Source = Callable[[int, DrawName], Drawn]  # from the seed and the draw


@dataclass(frozen=True)
class Simulation:
    """A `Source` of Gaussian rows with noise. The noise comes last, so that levels share a signal.

    `stream` names the rows' random numbers. `papers_truth(seed, which)` gives the truth where the
    case chooses no other.
    """

    case: Choices
    size: int
    samples: int
    sigma: float
    stream: tuple[Any, ...]
    papers_truth: Callable[[int, DrawName], Array] | None = None
    density: float | None = None
    kind: MatrixKind = "precision"

    def __call__(self, seed: int, draw: DrawName) -> Drawn:
        if "data_file" in self.case:
            return self._split(random_stream(seed, "held out", self.size, self.samples, draw))
        which = draw if self.case.get("redraw_truth") else FIXED
        if "generator" not in self.case:
            truth = self._truth(seed, which)
        else:
            truth, X = self.generated(seed, which)
            if X is not None and which != draw:  # each draw needs rows of its own
                truth, X = self.generated(seed, draw)
            if X is not None:
                return Drawn(truth, X, "sigma" in self._needs.asked)
        return Drawn(truth, self.rows(truth, random_stream(seed, *self.stream, draw)))

    def rows(self, truth: Array, rng: Generator) -> Array:
        if self.kind == "precision":
            signal = datasets.sample(rng, np.linalg.inv(truth), self.samples)
        else:  # it may be singular, and then has no Cholesky factor
            variances, U = np.linalg.eigh(truth)
            root = (U * np.sqrt(np.maximum(variances, 0))) @ U.T
            signal = rng.standard_normal((self.samples, len(truth))) @ root
        return noise.added(signal, self.sigma, self.case.get("noise", noise.GAUSSIAN), rng)

    def generated(self, seed: int, which: DrawName) -> tuple[Array, Array | None]:
        """The checked truth of the user's generator, and its rows if it draws them."""
        function, needs = folders.load(target := self.case["generator"]), self._needs
        offers: Offers = {
            "rng": partial(random_stream, seed, "generator", which),
            "size": lambda: self.size,
            "samples": lambda: self.samples,
            "sigma": lambda: self.sigma,
        }
        keywords = needs.keywords(offers, self.case.get("generator_parameters", {}))
        calling.seed_globals(seed, "generator", which)
        with limited():
            answer = function(**keywords)
        is_pair = isinstance(answer, tuple | list) and len(answer) == 2 and np.ndim(answer[0]) != 1
        matrix, X = answer if is_pair else (answer, None)
        name = f"the true matrix from {target}"
        size = keywords["size"] if "size" in needs.asked else None
        truth, note = checked_truth(_returned(matrix, name, size), self.kind, name)
        if note:
            warn(note, RoundingNote)
        return truth, _checked_rows(X, len(truth), f"the rows from {target}") if is_pair else None

    def _split(self, rng: Generator) -> Drawn:
        """Nothing of the held-out rows enters the others, not even through their mean or scale."""
        every = stored_array(self.case["data_file"])
        every = every[rng.permutation(len(every))]  # or a sorted file would give unlike folds
        rows = centred(every, every[: self.samples], self.case["standardize"])
        kept, held_out = np.split(rows, [self.samples])
        X = noise.added(kept, self.sigma, self.case.get("noise", noise.GAUSSIAN), rng)
        return Drawn(datasets.second_moment(held_out), X, held_out=held_out)

    @property
    def _needs(self) -> Needs:
        return Needs.of(signature_of(folders.load(self.case["generator"])), calling.GENERATOR)

    def _truth(self, seed: int, which: DrawName) -> Array:
        if "truth_file" in self.case:
            return stored_array(self.case["truth_file"])
        if "graph" not in self.case and self.papers_truth:
            return self.papers_truth(seed, which)
        return _of_graph(self.case["graph"], self.size, self.density, seed, which).copy()


def centred(rows: Array, by: Array, standardize: bool) -> Array:
    """With the means of the rows `by` taken off, and perhaps over their standard deviations."""
    spread = by.std(axis=0) if standardize else np.ones(by.shape[1])
    return (rows - by.mean(axis=0)) / np.where(spread > 0, spread, 1)


def stored_array(name: str) -> Array:
    if (path := folders.find(name)) is None:
        raise InputError(f"The copy {name} is gone. Give its file again.")
    return np.load(path, mmap_mode="r").view(np.ndarray)


def checked_truth(matrix: Array, kind: MatrixKind, name: str) -> tuple[Array, str]:
    """A symmetric matrix that can be the truth, without the entries that are only rounding errors.

    The text says if there were any. All is judged in each variable's own units.
    """
    name, scale = f"{name[0].upper()}{name[1:]}", np.sqrt(np.abs(matrix.diagonal()))
    scaled = matrix / np.outer(scale + (scale == 0), scale + (scale == 0))
    least, largest = np.linalg.eigvalsh(scaled)[[0, -1]]
    is_precision = kind == "precision"
    if len(matrix) < 2 or least <= (1 / _SINGULAR if is_precision else -1e-9) * largest:
        fault = f"has an eigenvalue of {np.linalg.eigvalsh(matrix)[0]:.3g}"
        if is_precision and abs(least) <= largest / _SINGULAR:
            fault = "is singular up to rounding. Add a little to its diagonal"
        raise InputError(
            f"{name} must be a positive {'definite' if is_precision else 'semidefinite'} {kind} "
            f"matrix, but it {'has one row' if len(matrix) < 2 else fault}."
        )
    # A precision matrix often comes from an inversion, whose error grows with the condition.
    level = 10 * len(matrix) * np.finfo(float).eps * (largest / least if is_precision else 1)
    is_rounding = (np.abs(scaled) <= min(level, _MOST_ROUNDING)) & (matrix != 0)
    if not (pairs := int(np.triu(is_rounding).sum())):
        return matrix, ""
    note = f"{name} has entries at rounding level for {counted(pairs, 'pair')}. They count as zero."
    return np.where(is_rounding, 0.0, matrix), note


@lru_cache(maxsize=1)
def _of_graph(graph: str, size: int, density: float | None, seed: int, which: DrawName) -> Array:
    rng = random_stream(seed, graph, size, density, which)
    return graphs.GRAPHS[graph].precision(rng, size, density or 0.0)


def _returned(matrix: Any, name: str, size: int | None) -> Array:
    from proxcov.numerics import checks  # here, since it loads Numba, unlike planning

    if len(shape := np.shape(getattr(matrix, "matrix", matrix))) != 2 or shape[0] != shape[1]:
        found = f"an array of shape {shape}" if shape else type(matrix).__name__
        raise InputError(
            f"{name[0].upper()}{name[1:]} must be square, got {found}. Return the true matrix, or "
            "the pair (true matrix, rows)."
        )
    return checks.returned_matrix(matrix, name, size)


def _checked_rows(X: Any, size: int, name: str) -> Array:
    from proxcov.numerics import checks  # here, since it loads Numba, unlike planning

    return checks.finite(X, name, [None, size])
