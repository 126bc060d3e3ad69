"""The objective and certificate of the graphical lasso."""

from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

import numpy as np

from proxcov.algorithms.driver import INFEASIBLE, Certificate, Point
from proxcov.errors import UnboundedProblem
from proxcov.numerics.jit import loop, pointer
from proxcov.numerics.linalg import cholesky, exceeds, invert, log_det, shifted, submatrix
from proxcov.numerics.weights import Weights
from proxcov.problems.glasso.inversion import inverted
from proxcov.result import Array

SINGULAR = 1e-12  # an eigenvalue of the correlation matrix below this counts as zero
_PACK = 150  # an inversion finds the sparsity of a block itself, so this many variables are one


@dataclass(frozen=True)
class Glasso:
    S: Array
    weights: Weights
    penalty_name: str = "alpha"

    @cached_property
    def variances(self) -> Array:
        """The diagonal of the solution's inverse."""
        return self.S.diagonal() + self.weights.diagonal

    def certify(self, point: Point) -> Certificate:
        """The larger of the duality gap per variable and the worst standardised KKT violation."""
        objective = gap = violation = 0.0
        variances = self.variances
        for index in self.weights.blocks(self.S, point.matrix, _PACK):
            if (inverse := inverted(point.matrix, index)) is None:
                return INFEASIBLE
            W, primal, places = inverse.W, -inverse.log_det, inverse.places
            linear, worst, spread = self._to_dual(W, places, point.matrix, variances, index)
            objective, violation = objective + primal + linear, max(violation, worst)
            if spread < 0.5 and spread**2 <= worst * len(index):
                gap += spread**2  # this bound on the gap is small enough, and saves a factorisation
            elif (factor := cholesky(_in_order(W, places), overwrite=True)) is not None:
                gap += primal + linear - log_det(factor) - len(index)
            else:
                gap = np.inf
        return Certificate(objective, max(gap / len(self.S), violation))

    def _to_dual(
        self, W: Array, places: Array, Theta: Array, variances: Array, index: Array
    ) -> tuple[float, float, float]:
        """Turn W = Theta^-1 into a dual point: the nearest in S + the penalty's subdifferential.

        Returns three numbers:
        - tr(S Theta) plus the penalty;
        - the largest change of an entry, in units of correlation, which is the KKT violation;
        - a bound on |Theta^1/2 change Theta^1/2|. If it is under 1/2, its square bounds the gap.
        """
        room = np.empty((2, len(index)))
        return _move_to_dual(W, places, Theta, self.S, self.weights.rows, variances, index, room)

    def closed_form(self) -> Array:
        """The solution when no off-diagonal entry is penalised."""
        W = shifted(self.S, self.weights.diagonal)
        factor = cholesky(W) if exceeds(W, SINGULAR * self.variances) else None
        if factor is None:
            self.refuse()
        return invert(factor)

    def refuse(self) -> NoReturn:
        _refuse(self.S, self.penalty_name)


def _in_order(W: Array, places: Array) -> Array:
    return W if (np.diff(places) > 0).all() else submatrix(W, places)


def _refuse(S: Array, penalty: str) -> NoReturn:
    """Say that no positive definite matrix lies within the penalty of S, and what would do."""
    scale = np.sqrt(S.diagonal())
    smallest = np.linalg.eigvalsh(S / np.outer(scale, scale))[0]
    # Moving this share of the way from S to its diagonal gives a positive definite matrix.
    share = max(0.0, -smallest) / (1 + max(0.0, -smallest))
    working = float(f"{np.abs(np.triu(S, 1)).max() * max(1.06 * share, 0.01):.2g}")
    cause, repair = "singular", "drop collinear columns"
    if smallest < -1e-8:
        cause, repair = "indefinite, as after pairwise deletion", "make S positive semidefinite"
    raise UnboundedProblem(
        f"No estimate exists: S is {cause} (its correlation matrix has the eigenvalue "
        f"{smallest:.2g}), and the penalty is too small to make up for it.",
        working,
        remedy=f"Use {penalty} = {working:g} on all off-diagonal entries, or {repair}.",
    )


@loop
def _move_to_dual(
    W: Array,
    places: Array,
    Theta: Array,
    S: Array,
    rows: Array,
    variances: Array,
    index: Array,
    room: Array,
) -> tuple[float, float, float]:
    linear = worst = squares = 0.0
    # `sums` are the row sums of the standardised |Theta|, which bound its eigenvalues.
    at, unit, sums, largest = pointer(index, 0), pointer(room, 0), pointer(room, 1), 0.0
    for a in range(len(index)):
        unit[a], sums[a] = 1 / np.sqrt(variances[at[a]]), 0.0
    for a in range(len(index)):
        i, place = at[a], pointer(places, 0)
        w, theta, s = pointer(W, place[a]), pointer(Theta, i), pointer(S, i)
        weight = pointer(rows, i * (len(rows) > 1))
        for b in range(a, len(index)):  # Cholesky reads only this triangle
            j, k, units = at[b], place[b], unit[a] * unit[b]
            target = min(max(w[k], s[j] - weight[j]), s[j] + weight[j])
            if theta[j] != 0:
                target = variances[i] if a == b else s[j] + np.copysign(weight[j], theta[j])
                linear += (1 if a == b else 2) * target * theta[j]
                sums[a] += abs(theta[j]) / units
                sums[b] += abs(theta[j]) / units * (a != b)
            move = abs(w[k] - target) * units
            worst, squares, w[k] = max(worst, move), squares + 2 * move * move, target
        largest = max(largest, sums[a])
    return linear, worst, largest * np.sqrt(squares)
