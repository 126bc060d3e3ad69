"""The joint MLE by Won's PDHG (6), with the splitting, start, steps and stop of his code.

f is zero. g is -log det, the linear terms and the ridge. h has a copy of Omega for each bound
Omega >= cc', and one more, with eta, for phi.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import hypot, inf, sqrt

import numpy as np

from proxcov.algorithms.driver import Iterate, Point
from proxcov.algorithms.pdhg import as_asked
from proxcov.numerics.linalg import TINY, compose, hermitian_part, norm, shifted, unit_of
from proxcov.problems.joint_mle.duals import BoundDual, PerspectiveDual
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.prox.losses import LogDet
from proxcov.result import Array

# tau sigma |K|^2, for his tau = 1 and sigma = 1 / 5 with five bounds. The paper's condition asks
# for less than 1, but with f = 0 anything under 4 / 3 converges (Banert et al., arXiv:2309.03998).
_STEP_PRODUCT = 6 / 5
_FIRST_STOP = 11
START_RIDGE = 0.01  # he starts at the inverse of the covariance plus this


def solve(
    problem: JointMLE,
    init: Array | None,
    X: Array,
    *,
    primal_step: float | None = None,
    dual_step: float | None = None,
) -> Iterator[Iterate]:
    """The criterion is the larger relative change of Omega and of eta.

    From his start, Omega stays a multiple of I off the span of the rows of X and the contrasts.
    So the iteration runs in a basis of that span and one more vector, which stands for the rest.
    """
    p, spanning = X.shape[1], np.hstack([X.T, problem.contrasts])
    basis = np.eye(p)
    if init is None and spanning.shape[1] + 1 < p:
        basis = np.linalg.qr(spanning, mode="complete")[0][:, : spanning.shape[1] + 1]
    left_out = p - basis.shape[1]
    reduced, unit = in_basis(problem, basis)

    def size(Omega: Array) -> float:
        return hypot(norm(Omega), sqrt(left_out) * Omega[-1, -1])

    def point(Omega: Array, eta: Array) -> Point:
        rest = Omega[-1, -1] if left_out else 0.0
        full = shifted(hermitian_part(basis @ shifted(Omega, -rest) @ basis.T), rest)
        return Point(full / unit, basis @ eta / sqrt(unit))

    start = np.linalg.inv(shifted(reduced.covariance, START_RIDGE)) if init is None else init * unit
    Omega, eta = hermitian_part(start), start @ reduced.mean
    steps = steps_for(problem, primal_step, dual_step)
    for iteration, (new_Omega, new_eta) in zip(count(1), iterates(reduced, Omega, eta, *steps)):
        change = criterion(iteration, size(new_Omega - Omega) / size(Omega), new_eta, eta)
        Omega, eta = new_Omega, new_eta
        yield Iterate(partial(point, Omega, eta), criterion=change)


def in_basis(problem: JointMLE, basis: Array) -> tuple[JointMLE, float]:
    """The problem in these orthonormal columns and a unit of variance near 1; and that unit."""
    unit = float(unit_of(problem.covariance.diagonal().mean() or 1.0))
    reduced = JointMLE(
        covariance=hermitian_part(basis.T @ problem.covariance @ basis) / unit,
        mean=problem.mean @ basis / sqrt(unit),
        contrasts=basis.T @ problem.contrasts * sqrt(unit),
        ridge=problem.ridge / unit**2,
        phi_weight=problem.phi_weight,
    )
    return reduced, unit


def steps_for(problem: JointMLE, tau: float | None, sigma: float | None) -> tuple[float, float]:
    return as_asked((1.0, _STEP_PRODUCT / (problem.contrasts.shape[1] + 1)), tau, sigma)


def criterion(iteration: int, change_of_Omega: float, new_eta: Array, eta: Array) -> float:
    change = max(change_of_Omega, norm(new_eta - eta) / (norm(eta) + TINY))
    return change if iteration >= _FIRST_STOP else inf


def iterates(
    problem: JointMLE, Omega: Array, eta: Array, tau: float, sigma: float
) -> Iterator[tuple[Array, Array]]:
    """(6). Every dual starts at the primal's start."""
    bounds = [BoundDual(Omega, c) for c in problem.contrasts.T]
    phi = PerspectiveDual(Omega, eta, problem.phi_weight)
    while True:
        x, U = np.linalg.eigh(Omega / tau - problem.S - sum((dual.V for dual in bounds), phi.V))
        new_Omega = compose(LogDet().minimiser(x, 1 / tau + problem.ridge), U)
        new_eta = eta - tau * phi.w + 2 * tau * problem.mean
        yield new_Omega, new_eta
        ascent = sigma * (2 * new_Omega - Omega)
        for dual in bounds:
            dual.step(ascent, sigma)
        phi.step(ascent, sigma * (2 * new_eta - eta))
        Omega, eta = new_Omega, new_eta
