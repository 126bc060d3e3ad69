"""The fast sparse low-rank solver: accelerated splitting on each component of |T| > mu1."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import lapack

from proxcov.algorithms.douglas_rachford import Split, accelerated_douglas_rachford
from proxcov.algorithms.driver import Iterate, Point, iterate_at, until_stalled
from proxcov.numerics.linalg import EPS, TINY, gram, inner, norm, set_submatrix, submatrix
from proxcov.problems.low_rank import factored
from proxcov.problems.low_rank.problem import PACK, LowRank, LowRankBlock, lifted
from proxcov.prox.entrywise import soft
from proxcov.result import Array

_FIRST_STEP = 0.1
_FEW = 0.15  # below this share of positive eigenvalues, computing only them is faster
# The first steps are taken in single precision, while the splitting's two points are this far
# apart as a share of the data's norm. The gap is always computed in double precision.
_ROUGH = 1e-5
_STEPS_PER_ITERATION, _STEPS_PER_CHECK = 100, 10
_SAFE_SHARE, _PATIENCE = 0.03, 20


def solve(problem: LowRank, init: Array | None, tol: float) -> Iterator[Iterate]:
    iterates = _iterates(problem, init, tol)
    ratio = problem.variances.max() / problem.variances.min()
    # An entry's error must fall to sqrt(tol) in its own units, past the rounding of the largest.
    if ratio * EPS < _SAFE_SHARE * tol**0.5:
        return iterates
    advice = (
        f"The variances differ by a factor of {ratio:.1g}, so rounding in the large entries hides "
        "the small ones. Standardise the variables."
    )
    return until_stalled(iterates, problem.certify, _PATIENCE, advice)


def _iterates(problem: LowRank, init: Array | None, tol: float) -> Iterator[Iterate]:
    indices = sorted(problem.weights.blocks(problem.T, pack=PACK), key=len)
    solvers = [
        _BlockSolver(problem.block(index), None if init is None else submatrix(init, index))
        for index in indices
    ]
    # `tol` is relative to the objective, which is not known yet. The minimum without the cone is a
    # lower bound on it.
    floor = norm(problem.T) ** 2 / 2 - sum(solver.gain for solver in solvers)
    allowance = 0.98 * tol * max(floor, 0.0)
    while True:
        Y, Z = np.zeros_like(problem.T), np.zeros_like(problem.T)
        # The blocks share the allowed gap. Small ones go first, and pass on what they do not use.
        left, shares = allowance, sum(len(index) ** 2 for index in indices)
        for index, solver in zip(indices, solvers, strict=True):
            solver.advance(left * len(index) ** 2 / shares)
            left, shares = left - min(solver.gap, left / 2), shares - len(index) ** 2
            set_submatrix(Y, index, solver.Y)
            set_submatrix(Z, index, solver.Z)
        yield iterate_at(Point(Y, dual=Z))
        # The certificate has asked for more. In mixed units, that may be for small variables alone.
        polished = [solver.polish(0.9 * tol) for solver in solvers if problem.by_entry]
        if not any(polished):
            allowance = min(0.9 * tol * problem.objective(Y), sum(s.gap for s in solvers) / 2)


class _BlockSolver:
    def __init__(self, block: LowRankBlock, init: Array | None) -> None:
        self.block, self.rank, self.gap, self.gap_per_distance = block, len(block.A), np.inf, 0.0
        Y = soft(block.A, block.mu)
        np.fill_diagonal(Y, np.maximum(Y.diagonal(), 0))
        self.gain = inner(Y, Y) / 2
        self.start = Y if init is None else init
        self.size = norm(block.A) + TINY
        self.rough_steps_left = _STEPS_PER_ITERATION if init is None else 0
        self.splits: Iterator[Split] | None = None
        self.estimate: factored.Estimate | None = None

    def advance(self, target: float) -> None:
        """Take steps until the duality gap is under `target`.

        Computing the gap costs as much as a step. So it is predicted from the distance between the
        splitting's two points, and computed only when the prediction is under `target`.
        """
        if self.gap == np.inf and self.splits is None and len(self.start) >= factored.SMALLEST:
            self.estimate = factored.attempt(self.block, target)
            if self.estimate:
                self.Y, self.Z, self.gap = self.estimate
        if self.gap <= target:
            return
        for step in range(1, _STEPS_PER_ITERATION + 1):
            split, distance = self._step()
            guess = self.gap_per_distance or 0.1 * self.size
            if guess * distance <= target or step in (12, 24, 48, _STEPS_PER_ITERATION):
                self._adopt(split)
                self.gap = max(0.0, self.block.gap(self.Y, self.Z))
                self.gap_per_distance = self.gap / distance
                if self.gap <= target:
                    return

    def polish(self, target: float) -> bool:
        """Take steps towards an error of each entry under `target`. False if none was needed."""
        for checks in range(_STEPS_PER_ITERATION // _STEPS_PER_CHECK + 1):
            if checks:
                for _ in range(_STEPS_PER_CHECK):
                    split = self._step()[0]
                self._adopt(split)
            gap, error = self.block.gap_and_error(self.Y, self.Z)
            self.gap = max(0.0, gap)
            if error <= target:
                break
        return checks > 0

    def _step(self) -> tuple[Split, float]:
        """The next step of the splitting, and the distance between its two points."""
        self.splits = self.splits or self._start_splitting()
        split = next(self.splits)
        distance = norm(split.first - split.second) + TINY
        is_far = distance > _ROUGH * self.size
        self.rough_steps_left = max(self.rough_steps_left - 1, 0) if is_far else 0
        return split, distance

    def _adopt(self, split: Split) -> None:
        self.Y, self.Z = lifted(split.second), split.dual

    def _start_splitting(self) -> Iterator[Split]:
        A, mu, Y = self.block.A, self.block.mu, self.start
        if self.estimate:
            Y, Z, _ = self.estimate
        else:
            Z = np.clip(np.where(Y == 0, A, np.copysign(mu, Y)), -mu, mu)
        start = Y - _FIRST_STEP * np.where(np.isfinite(Z), Z, 0)
        return accelerated_douglas_rachford(self._fit, self._shrink, start, _FIRST_STEP)

    def _shrink(self, C: Array, gamma: float) -> Array:
        return soft(C, gamma * self.block.mu)

    def _fit(self, C: Array, gamma: float) -> Array:
        """The prox of the fit and the cone. At a low rank, negative eigenvalues are skipped."""
        M = ((C + gamma * self.block.A) / self.size).T.astype("f" if self.rough_steps_left else "d")
        some, every = lapack.get_lapack_funcs(("syevr", "syevd"), [M])
        if self.rank < _FEW * len(M):
            values, U, self.rank, _, failed = some(M, range="V", vl=0, vu=np.inf, lower=1)
            values, U = values[: self.rank], U[:, : self.rank]
        else:
            failed = True
        if failed:
            values, U, _ = every(M, lower=True, overwrite_a=True)
            first = int(np.searchsorted(values, 0))
            values, U, self.rank = values[first:], U[:, first:], len(M) - first
        return gram(U * np.sqrt(values.astype(float) * self.size / (1 + gamma)))
