"""The joint MLE by Won's PDHG (6)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from proxcov.algorithms.driver import Iterate, Point
from proxcov.algorithms.pdhg import Blocks, Composite, pdhg
from proxcov.linalg import clip_spectrum, compose, exceeds, shifted, unit_of
from proxcov.problems.joint_mle.problem import JointMLE
from proxcov.prox.losses import LogDet
from proxcov.prox.perspective import perspective_prox
from proxcov.result import Array


def solve(problem: JointMLE, init: Array | None) -> Iterator[Iterate]:
    """f is the linear terms and the ridge, and g is phi. h has one copy of Omega for -log det and
    one for each bound Omega >= cc'.

    The author's steps, tau = 1 and sigma = 1 / 5, break the paper's condition. Ours keep their
    ratio and meet it.
    """
    floors = [np.outer(c, c) for c in problem.contrasts.T]
    definite = np.empty_like(problem.S)

    def prox_h(copies: Blocks, gamma: float) -> Blocks:
        x, U = np.linalg.eigh(copies[0])
        bounded = [
            F + clip_spectrum(Omega - F) for Omega, F in zip(copies[1:], floors, strict=True)
        ]
        definite[:] = compose(LogDet().minimiser(x / gamma, 1 / gamma), U)
        return [definite, *bounded]

    def point(Omega: Array, eta: Array) -> Point:
        """Omega is singular for many early iterations. Until then, -log det's copy stands in."""
        if exceeds(Omega, 1e-9 * Omega.diagonal()):
            return Point(Omega, eta)
        return Point(definite.copy(), definite @ problem.fitted_mean)

    composite = Composite(
        prox_g=lambda x, tau: perspective_prox(x[0], x[1], tau * problem.phi_weight),
        prox_h=prox_h,
        K=lambda x: [x[0]] * (len(floors) + 1),
        adjoint=lambda z: (np.sum(z, axis=0), np.zeros_like(problem.mean)),
        K_norm=(len(floors) + 1) ** 0.5,
        gradient_f=lambda x: (problem.S + problem.ridge * x[0], -2 * problem.mean),
        lipschitz=problem.ridge,
    )
    unit = float(unit_of(problem.covariance.diagonal().mean() or 1.0))
    Omega = np.linalg.inv(shifted(problem.covariance, 0.01 * unit)) if init is None else init
    for x, _, change in pdhg(composite, (Omega, Omega @ problem.mean), ratio=5 / unit**4):
        yield Iterate(partial(point, *x), criterion=change)
