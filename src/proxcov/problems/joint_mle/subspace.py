"""Won's PDHG for the joint MLE, approximated in a small subspace.

From his start, each iterate is a function g of the sample covariance, plus a correction that the
contrasts and the mean cause. That correction lies almost wholly in the span of the resolvents
(covariance + s I)^-1 times those vectors, and a few functions of s span all the resolvents. So (6)
runs on the problem in that subspace, and g follows the same steps on each eigenvalue.
"""

from collections.abc import Iterator
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg import orth

from proxcov.algorithms.driver import Iterate, Point
from proxcov.errors import InputError
from proxcov.numerics.linalg import TINY, compose, hermitian_part, inner
from proxcov.problems.joint_mle import paper
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.prox.losses import LogDet
from proxcov.result import Array

_SHIFTS = np.geomspace(1e-3, 1e2, 60)  # the values of s, in the unit of variance
# The largest even power of ten at which Omega and eta stay within 1e-6 of the full iterates, at all
# of Won's sizes and in all steps. That gives an order of about 100.
_CUTOFF = 1e-10
_ZERO = 1e-10  # an eigenvalue below this, in that unit


class _Split(NamedTuple):
    """The matrix diag(g) + Q E Q', in the covariance's eigenbasis. G is Q' diag(g) Q."""

    g: Array
    G: Array
    E: Array

    def __sub__(self, other: "_Split") -> "_Split":
        return _Split(self.g - other.g, self.G - other.G, self.E - other.E)

    @property
    def norm(self) -> float:
        return sqrt(max(self.g @ self.g + inner(2 * self.G + self.E, self.E), 0.0))


def solve(
    problem: JointMLE,
    init: Array | None,
    *,
    primal_step: float | None = None,
    dual_step: float | None = None,
    cutoff: float = _CUTOFF,
) -> Iterator[Iterate]:
    """A function of s counts if its singular value is over `cutoff` times the first one's."""
    if init is not None:
        raise InputError('"pdhg-subspace" needs the start of Won\'s code. With init, use "pdhg".')
    values, U = np.linalg.eigh(problem.covariance)
    whole, unit = paper.in_basis(problem, U)
    values = np.where(values > _ZERO * unit, values / unit, 0.0)
    Q = _subspace(values, np.column_stack([whole.contrasts, whole.mean]), cutoff)
    ritz, rotation = np.linalg.eigh(Q.T * values @ Q)
    Q = Q @ rotation
    small, steps = (
        paper.in_basis(problem, U @ Q)[0],
        paper.steps_for(problem, primal_step, dual_step),
    )

    def split(g: Array, Omega: Array) -> _Split:
        """`g` is the function at the eigenvalues, and then at those of the small problem."""
        own, in_subspace = np.split(g, [len(values)])
        return _Split(own, Q.T * own @ Q, Omega - np.diag(in_subspace))

    def point(Omega: _Split, eta: Array) -> Point:
        full = compose(Omega.g, U) + hermitian_part(U @ Q @ Omega.E @ (U @ Q).T)
        return Point(full / unit, U @ (Q @ eta) / sqrt(unit))

    variances = np.append(values, ritz)
    g = 1 / (variances + paper.START_RIDGE)
    start = np.diag(g[len(values) :])
    last, eta = split(g, start), start @ small.mean
    both = zip(
        _scalars(small, variances, g, *steps),
        paper.iterates(small, start, eta, *steps),
        strict=False,
    )
    for iteration, (g, (Omega, new_eta)) in enumerate(both, 1):
        new = split(g, Omega)
        change = paper.criterion(iteration, (new - last).norm / last.norm, new_eta, eta)
        last, eta = new, new_eta
        yield Iterate(partial(point, last, eta), criterion=change)


def _subspace(values: Array, vectors: Array, cutoff: float) -> Array:
    """An orthonormal basis, which keeps the top eigenvector and the null space's parts exactly."""
    is_top = np.arange(len(values)) == len(values) - 1
    is_bulk = (values > 0) & ~is_top
    functions = [values == 0, is_top]
    if is_bulk.any():
        resolvents = is_bulk[:, None] / (values[:, None] + _SHIFTS)
        functions += list(orth(resolvents / np.linalg.norm(resolvents, axis=0), cutoff).T)
    directions = vectors / (np.linalg.norm(vectors, axis=0) + TINY)
    return orth(np.column_stack([is_top, *(f[:, None] * directions for f in functions)]))


def _scalars(
    problem: JointMLE, variances: Array, g: Array, tau: float, sigma: float
) -> Iterator[Array]:
    """(6) for a variable of each variance, with no mean or contrast. Its duals are all equal."""
    dual, count = g, problem.contrasts.shape[1] + 1
    while True:
        new = LogDet().minimiser(g / tau - variances - count * dual, 1 / tau + problem.ridge)
        yield new
        dual, g = np.minimum(dual + sigma * (2 * new - g), 0), new
