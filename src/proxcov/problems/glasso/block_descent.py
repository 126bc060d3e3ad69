"""The fast graphical lasso: block coordinate ascent on the dual, one component at a time.

The dual maximises log det W over the box |W - S| <= alpha. W stays positive definite throughout,
which is why singular and indefinite S need no special care after the start.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from proxcov.algorithms.anderson import Extrapolator
from proxcov.algorithms.driver import Iterate, Point
from proxcov.numerics.linalg import PACK, TINY, cholesky, exceeds, inverse, log_det, submatrix
from proxcov.problems.glasso import box, kernels, small_descent
from proxcov.problems.glasso.dual import Dual
from proxcov.problems.glasso.inversion import sparse_exceeds
from proxcov.problems.glasso.problem import SINGULAR, Glasso
from proxcov.result import Array

_SWEEPS_PER_ITERATION = 100
_PATIENCE = 300  # this many sweeps with no progress mean that rounding errors have taken over
# Extrapolate once a sweep's change is more than this share of the previous sweep's.
_SLOW = 0.35
_MARGIN = 0.7  # on the tolerance, since an error is only estimated, and a certificate is costly
# Below this, Gershgorin's bound is too far off for a finer one to spare the factorisation.
_WORTH_REFINING = -1.0
_EXTRAPOLATION_LIMIT = 2000  # beyond this size, past iterates take too much memory
# A large sweep spends its time waiting for rows of W, which come twice as fast in single precision.
# That is used from this size, for variances in this range, and until the error is this small.
_SINGLE_SIZE, _SINGLE_RANGE, _SINGLE_ERROR = 250, 1e20, 5e-7
_SINGLE_SHARE = 0.6  # if more of S exceeds its penalty, the time goes to the lassos instead


def solve(problem: Glasso, init: Array | None, tol: float, dual: Dual) -> Iterator[Iterate]:
    if small_descent.suits(problem) and not problem.weights.vanish_off_diagonal():
        left, dual.blocks = dual.blocks, []  # which would not belong to the small solver's answer
        start = yield from small_descent.solve(problem, init, tol)
        dual.keep(left if start is init else [])
        init = start
    # A warm start saves about a quarter of the sweeps, and costs a dense factorisation.
    if dual.blocks and dual.effort < problem.S.size:
        init = None
    indices = problem.weights.blocks(problem.S, pack=PACK)
    blocks = [_DenseBlock(problem, index, init, dual) for index in indices]
    dual.keep([])

    def point() -> Point:
        Theta = np.zeros(problem.S.shape)
        for block in blocks:
            box.assemble(block.B, block.schur, block.index, Theta)
        return Point(Theta)

    accuracy = max(_MARGIN * tol, 1e-16)
    while accuracy > 1e-17:
        reached = [block.ascend(accuracy) for block in blocks]
        dual.keep([(block.index, block.W) for block in blocks])
        dual.effort = sum(block.sweeps * block.links for block in blocks)
        yield Iterate(point)
        if any(block.has_stalled for block in blocks):
            return
        if all(reached):
            accuracy = max(block.error for block in blocks) / 5


def require_bounded(problem: Glasso) -> None:
    """Raise `UnboundedProblem` unless the dual has a feasible start."""
    for index in problem.weights.blocks(problem.S, pack=PACK):
        _DenseBlock(problem, index, None, Dual([]))


def _is_in_single_range(variances: Array) -> bool:
    return bool(variances.min() > 1 / _SINGLE_RANGE and variances.max() < _SINGLE_RANGE)


class _DenseBlock:
    """W on a union of components, with each column's lasso coefficients as a row of B."""

    W: Array
    B: Array
    links: int  # the entries of S that exceed their weights

    def __init__(self, problem: Glasso, index: Array, init: Array | None, dual: Dual) -> None:
        self.problem, self.index = problem, index
        self.data = problem.S, problem.weights.rows, index
        self.variances = problem.variances[index]
        self.schur = self.variances.copy()
        self.change, self.error, self.sweeps = 1.0, np.inf, 0
        self.record, self.record_sweep = np.inf, 0
        self.extrapolator: Extrapolator | None = None
        if init is None or not self._start_from(submatrix(init, index), dual):
            self._start_cold()
        self.sweep = kernels.Sweeper(*self.data, self.W.dtype)

    @property
    def has_stalled(self) -> bool:
        return self.sweeps > self.record_sweep + _PATIENCE

    def ascend(self, accuracy: float) -> bool:
        """Sweep until the precision matrix is expected to be within `accuracy`."""
        if len(self.index) <= PACK:  # its sweeps cost far less than a second certificate would
            accuracy /= 10
        for _ in range(_SWEEPS_PER_ITERATION):
            if self.error <= accuracy:
                return True
            if self.extrapolator or self.error < _SINGLE_ERROR:
                self._use_double_precision()
            last = self.change
            if self.extrapolator:
                self._extrapolated_sweep(self.extrapolator)
            else:
                self._sweep()
            rate = self.change / last if last and self.sweeps > 1 else 1.0
            self.error = self.change * min(rate, 1.0)
            is_slow = self.sweeps > 3 and rate > _SLOW
            if is_slow and not self.extrapolator and len(self.index) <= _EXTRAPOLATION_LIMIT:
                self.extrapolator, self.height = Extrapolator(memory=8), -np.inf
        return False

    def _use_double_precision(self) -> None:
        if self.W.dtype != float:
            self.W, self.B = self.W.astype(float), self.B.astype(float)
            np.fill_diagonal(self.W, self.variances)
            self.sweep = kernels.Sweeper(*self.data)

    def _sweep(self) -> None:
        # Solve the lassos only to a share of the last change. Extrapolation amplifies their errors,
        # so it needs a smaller share.
        precision = min(self.change, 5) * (0.0003 if self.extrapolator else 0.005)
        state = self.W, self.B, self.schur
        self.change, refused = self.sweep(*state, max(precision, 1e-15))
        # Inexact lassos have let W drift out of the box, so far that no update is accepted.
        if refused:
            self._use_double_precision()
            self._pull_into_box(self.W.copy())
        self.sweeps += 1
        if self.change < 0.8 * self.record:
            self.record, self.record_sweep = self.change, self.sweeps

    def _extrapolated_sweep(self, extrapolator: Extrapolator) -> None:
        """A sweep, then an extrapolation, which is kept unless it lowers log det W.

        `height` is log det W after the last extrapolation that was kept.
        """
        step = -self.W
        self._sweep()
        scale = self.schur**-0.25
        step += self.W
        step *= scale
        step *= scale[:, None]
        jump = extrapolator.propose(self.W, step).copy()
        box.move_into(*self.data, 1.0, jump)
        factor = cholesky(jump)
        if factor is not None and log_det(factor) >= self.height - 1e-9 * len(jump):
            self.W, self.height = jump, log_det(factor)
        else:
            extrapolator.forget()
            self.height = -np.inf

    def _start_from(self, Theta: Array, dual: Dual) -> bool:
        """Start from the nearby solution Theta. False if that gives no positive definite W.

        W is the one that the earlier solve left, or else the inverse of Theta.
        """
        if dual.blocks:
            known = partial(dual.part, self.index)
        elif (W := inverse(Theta)) is not None:
            known = partial(np.copy, W)
        else:
            return False
        if not (self._clip_into_box(known()) or self._pull_into_box(known())):
            return False
        self.change = 0.1  # so that the first sweep is more exact than a cold start's
        self.schur = 1 / Theta.diagonal()
        Theta *= -self.schur[:, None]
        np.fill_diagonal(Theta, 0)
        self.B = Theta.astype(self.W.dtype, copy=False)
        return True

    def _clip_into_box(self, W: Array, definite: Callable[[Array, Array], bool] = exceeds) -> bool:
        """Clip each entry of W to the box, and adopt the result unless it is nearly singular."""
        least, self.links = box.clip_and_test(*self.data, self.variances, W, np.empty(len(W)))
        if _WORTH_REFINING < least <= 0.05:
            least = box.perron_floor(W, self.variances, 0.05, np.empty((3, len(W))))
        if is_clear := least > 0.05 or definite(W, 0.05 * self.variances):
            # Only a W as far from singular as this one can bear the rounding.
            is_single = len(W) >= _SINGLE_SIZE and self.links < _SINGLE_SHARE * W.size
            is_single = is_single and _is_in_single_range(self.variances)
            self.W = W.astype(np.float32) if is_single else W
        return is_clear

    def _pull_into_box(self, W: Array) -> bool:
        """Move W towards S until it is in the box, and adopt the result unless it is singular."""
        np.fill_diagonal(W, self.variances)
        box.move_into(*self.data, box.share_that_fits(*self.data, W, TINY), W)
        if is_definite := exceeds(W, SINGULAR * self.variances):
            self.W = W
        return is_definite

    def _start_cold(self) -> None:
        """Try S soft-thresholded, then S shrunk evenly, for a positive definite start."""
        if self._clip_into_box(np.zeros((len(self.index),) * 2), sparse_exceeds):
            self.B = np.zeros(self.W.shape, self.W.dtype)
            return
        self.B = np.zeros((len(self.index),) * 2)
        self.W = np.diag(self.variances)
        box.move_into(*self.data, box.share_that_fits(*self.data, self.W, 0.0), self.W)
        if exceeds(self.W, 0.01 * self.variances):
            return
        if not exceeds(self.W, 1e-6 * self.variances):
            self._follow_inflated_problems()
        # W is nearly singular, so its conditional variances are far below its variances. Start from
        # the true ones, since all tolerances are relative to them.
        self.schur = 1 / np.linalg.inv(self.W).diagonal()

    def _follow_inflated_problems(self) -> None:
        """Find a positive definite W in the box, where S is singular or indefinite.

        Add enough to the diagonal to make W definite. Sweeps then raise its smallest eigenvalue,
        which allows some of the addition to be taken back, until none is left.
        """
        sweep, scale = kernels.Sweeper(*self.data), np.outer(self.variances, self.variances) ** 0.5
        inflation = 0.1 - np.linalg.eigvalsh(self.W / scale)[0]
        while inflation > 0:
            np.fill_diagonal(self.W, (1 + inflation) * self.variances)
            for _ in range(3):
                sweep(self.W, self.B, self.schur, 1e-6)
            room = np.linalg.eigvalsh(self.W / scale)[0]
            if room < 100 * SINGULAR:
                self.problem.refuse()
            inflation -= 0.5 * room
        np.fill_diagonal(self.W, self.variances)
