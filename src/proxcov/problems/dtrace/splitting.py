"""Douglas-Rachford splitting for D-trace: for dense solutions, and for those on the cone's edge."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from proxcov.algorithms.douglas_rachford import Split, accelerated_douglas_rachford
from proxcov.algorithms.driver import Iterate, Point
from proxcov.numerics.linalg import EPS, TINY, clip_spectrum, shifted
from proxcov.problems.dtrace import kernels
from proxcov.problems.dtrace.paper import Lyapunov
from proxcov.problems.dtrace.problem import DTraceProblem
from proxcov.prox.entrywise import soft
from proxcov.result import Array


def step_work(p: int) -> float:
    """The work of a step without the cone, in the unit that `schedule` counts in."""
    return 0.07 * p**3 + 20 * p**2 + 1e5


class FreeSplitting:
    """Splitting without the cone. Packing symmetric matrices halves the entrywise work."""

    def __init__(self, problem: DTraceProblem, Theta: Array) -> None:
        self.problem, self.packing = problem, _Packing(len(Theta))
        alpha, start = (self.packing.pack(A) for A in (problem.weights.dense(), Theta))
        gamma = 2 / float(problem.S.diagonal().mean())
        slope = np.clip(self.packing.pack(problem.gradient(Theta)), -alpha, alpha)
        level = alpha if len(problem.weights.rows) > 1 else problem.weights.rows[0, 0]

        def shrink(C: Array, gamma: float) -> Array:
            shrunk = soft(C, gamma * level)
            shrunk[self.packing.diagonal] = C[self.packing.diagonal]
            return shrunk

        smooth = _SmoothProx(problem.S, self.packing)
        self.splits = accelerated_douglas_rachford(smooth, shrink, start + gamma * slope, gamma)
        self.factor = 1.0  # the violation, over the distance between the step's two points

    def step(self, accuracy: float) -> bool:
        """Take a step, and return whether the KKT violation is within `accuracy`.

        The violation is costly, so it is computed only when the step's size predicts success.
        """
        self.split = split = next(self.splits)
        distance = float(np.abs(split.first - split.second).max()) / split.gamma
        if self.factor * distance > accuracy:
            return False
        Theta, rows = self.dense(), self.problem.weights.rows
        _, violation = kernels.objective_and_violation(self.problem.gradient(Theta), Theta, rows)
        self.factor = 0.7 * violation / max(distance, EPS)
        return violation <= accuracy

    def dense(self) -> Array:
        return self.packing.unpack(self.split.second)


class _Packing:
    """Stores a symmetric matrix as the vector of its lower triangle.

    An off-diagonal entry stands for two, so the diagonal is divided by sqrt(2). The vector's length
    is then proportional to the Frobenius norm.
    """

    def __init__(self, p: int) -> None:
        self.lower = np.flatnonzero(is_lower := np.tri(p, dtype=bool))
        row_starts, columns = np.arange(p).cumsum(), np.arange(p)
        positions = row_starts[:, None] + columns
        self.positions = np.where(is_lower, positions, positions.T)
        self.diagonal = row_starts + columns

    def pack(self, A: Array) -> Array:
        packed = A.take(self.lower, mode="wrap")
        packed[self.diagonal] *= 0.5**0.5
        return packed

    def unpack(self, packed: Array) -> Array:
        A = packed.take(self.positions, mode="wrap")
        A.flat[:: len(A) + 1] *= 2**0.5
        return A


class _SmoothProx:
    """The X with X + gamma (S X + X S) / 2 = C + gamma I, from the eigenvectors of S.

    X is affine in C. So while gamma stays the same, we solve only for the change in C, and in
    single precision. Its errors are relative to that change, which shrinks. A new gamma brings a
    full solve in double precision, which removes them.
    """

    C: Array
    X: Array
    single_gains: list[Array]

    def __init__(self, S: Array, packing: _Packing) -> None:
        eigenvalues, U = np.linalg.eigh(S)
        kept = eigenvalues > 4 * EPS * eigenvalues[-1]
        self.is_thin = kept.sum() < 0.7 * len(S)
        if self.is_thin:
            eigenvalues, U = eigenvalues[kept], U[:, kept]
        self.halves, self.packing, self.gamma = np.maximum(eigenvalues, 0) / 2, packing, np.nan
        self.U, self.single_U = U, U.astype(np.float32)

    def __call__(self, C: Array, gamma: float) -> Array:
        if gamma == self.gamma:
            change = C - self.C
            unit = float(max(change.max(), -change.min(), TINY))
            change /= unit
            solved = self._solve(change.astype(np.float32), self.single_U, *self.single_gains)
            self.X = self.X + np.multiply(solved, unit, dtype=float)
        else:
            gains = self._gains(gamma)
            self.gamma, self.single_gains = gamma, [x.astype(np.float32) for x in gains]
            pulled = C.copy()
            pulled[self.packing.diagonal] += gamma * 0.5**0.5
            self.X = self._solve(pulled, self.U, *gains)
        self.C = C
        return self.X

    def _gains(self, gamma: float) -> tuple[Array, Array]:
        """The factors that `_solve` applies in the eigenbasis of S.

        The first is for two eigenvectors that were kept, and the second for one of them together
        with a vector of the null space.
        """
        pairs = 1 / (1 + gamma * np.add.outer(self.halves, self.halves))
        edge = 1 / (1 + gamma * self.halves[:, None]) - 1
        return (pairs - 1) / 2 - edge if self.is_thin else pairs, edge

    def _solve(self, packed: Array, U: Array, pairs: Array, edge: Array) -> Array:
        half = U.T @ self.packing.unpack(packed)
        core = (half @ U * pairs) @ U.T
        if not self.is_thin:
            return self.packing.pack(U @ core)
        correction = U @ (core + edge * half)
        return packed + self.packing.pack(correction + correction.T)


def split_with_cone(problem: DTraceProblem, Theta: Array) -> Iterator[Iterate]:
    """Splitting with two copies of Theta: one is thresholded, and one projected on the cone.

    Each copy is scaled entry by entry, so that the steps do not depend on the variables' units.
    With the variances v, the loss has the curvature (v_i + v_j) / 2. Only a congruence keeps the
    cone, so the second copy has the weight sqrt(v_i v_j). The first has the rest of v_i + v_j.
    """
    S, alpha, variances = problem.S, problem.weights.dense(), problem.S.diagonal()
    total, cone = np.add.outer(variances, variances), np.outer(variances**0.5, variances**0.5)
    roots = np.sqrt([total - cone, cone])
    floor, X = problem.eps * np.diag(roots[1].diagonal()), Theta

    @lru_cache(maxsize=1)
    def equation(gamma: float) -> Lyapunov:
        return Lyapunov(shifted(S, 2 / gamma * variances))

    def smooth(copies: Array, gamma: float) -> Array:
        # Solve for the change in X, so that the rounding of uneven variances shrinks with it.
        nonlocal X
        pull = ((roots * copies).sum(axis=0) - total * X) / gamma - problem.gradient(X)
        X = X + equation(gamma).solve(0.0, pull)
        return roots * X

    def simple(copies: Array, gamma: float) -> Array:
        thresholded = soft(copies[0], gamma * alpha / roots[0])
        return np.stack([thresholded, floor + clip_spectrum(copies[1] - floor)])

    def point(split: Split) -> Point:
        return problem.inside_cone(split.second[0] / roots[0], -split.dual[1] * roots[1])

    start = roots * (floor + clip_spectrum(roots[1] * Theta - floor)) / roots[1]
    for split in accelerated_douglas_rachford(smooth, simple, start, 1.0):
        yield Iterate(partial(point, split))
