"""A primal-dual interior-point method, for the small penalties at which sweeps crawl.

Off the diagonal, Omega = plus - minus with both parts positive. Their multipliers are `to_top` and
`to_bottom`: how far minus the gradient lies from the two ends of [-weight, weight]. Each variable's
loss has a Hessian of rank r at most, where r is the rank of Y. So by Woodbury's identity, a Newton
step needs one Cholesky factorisation of order rp.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve

from proxcov.numerics.linalg import cholesky, hermitian_part, shifted
from proxcov.problems.pseudolikelihood.problem import Pseudolikelihood
from proxcov.result import Array

_LARGEST_ORDER, _MOST_STEPS = 4000, 70
_FINAL_GAP = 1e-10  # for each variable


class _InteriorPoint(NamedTuple):
    """Symmetric matrices, whose diagonals are not used, and the diagonal of Omega."""

    plus: Array
    minus: Array
    to_top: Array
    to_bottom: Array
    diagonal: Array

    @property
    def Omega(self) -> Array:
        Omega = self.plus - self.minus
        np.fill_diagonal(Omega, self.diagonal)
        return Omega

    @property
    def gap(self) -> float:
        products = self.plus * self.to_top + self.minus * self.to_bottom
        return float(np.tril(products, -1).sum()) * 2

    def moved(self, step: "_InteriorPoint", length: float) -> "_InteriorPoint":
        return _InteriorPoint(*(x + length * dx for x, dx in zip(self, step, strict=True)))

    def longest(self, step: "_InteriorPoint") -> float:
        """The length, up to 1, that keeps all parts positive and the diagonal near enough."""
        falls = [float((-dx / x).max()) for x, dx in zip(self, step, strict=True)]
        return 1 / max(1.0, max(falls[:4]) / 0.995, falls[4] / 0.6)


def cost_in_sweeps(problem: Pseudolikelihood) -> int:
    """After how many sweeps this method is worth trying. -1 if never."""
    p = len(problem.S)
    order = min(problem.Y.shape) * p
    if order > _LARGEST_ORDER or problem.alpha == 0 or p < 2:
        return -1
    return 100 + round(order**3 / (10 * p**3 + 2e6))


def solve(problem: Pseudolikelihood) -> Array:
    """The last iterate, with exact zeros where the multipliers show that they are due."""
    p, unit = len(problem.S), float(problem.S.diagonal().mean())
    R = np.linalg.qr(problem.Y, "r") / (len(problem.Y) * unit) ** 0.5  # R'R is S, in that unit
    weight, sizes = problem.alpha / unit / 2, (unit / problem.S.diagonal()) ** 0.5
    parts, room = np.outer(sizes, sizes) / (p * weight + 1), np.full((p, p), weight)
    state = _InteriorPoint(parts, parts, room, room, sizes**2)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            if state.gap < _FINAL_GAP * p or (newton := _newton(R, state)) is None:
                break
            # Mehrotra's rule: aim at a gap that follows from how far a step towards zero gets.
            greedy = newton(0.0, 0.0)
            share = max((state.moved(greedy, state.longest(greedy)).gap / state.gap) ** 2, 0.02)
            target = share * state.gap / (2 * p * (p - 1))
            step = newton(
                target - greedy.plus * greedy.to_top, target - greedy.minus * greedy.to_bottom
            )
            if not all(np.isfinite(part).all() for part in step):
                break
            state = state.moved(step, state.longest(step))
    Omega, slack = state.Omega, np.minimum(state.to_top, state.to_bottom) / weight
    is_zero = np.abs(Omega) < slack * np.sqrt(np.outer(state.diagonal, state.diagonal)) / p
    return np.where(is_zero & ~np.eye(p, dtype=bool), 0.0, Omega) / unit


def _newton(R: Array, state: _InteriorPoint) -> Callable[..., _InteriorPoint] | None:
    """The Newton step, as a function of the targets for plus * to_top and minus * to_bottom."""
    plus, minus, to_top, to_bottom, diagonal = state
    (r, p), root = R.shape, diagonal**-0.5
    residuals = state.Omega @ R.T / diagonal[:, None]  # of each variable's regression

    def forward(D: Array) -> Array:
        return (D @ R.T - D.diagonal()[:, None] * residuals) * root[:, None]

    def backward(W: Array) -> Array:
        W = W * root[:, None]
        return shifted(hermitian_part(W @ R), -(W * residuals).sum(axis=1))

    gradient = shifted(hermitian_part(residuals @ R), -((residuals**2).sum(axis=1) + root**2) / 2)
    give = plus / to_top + minus / to_bottom  # the inverse of the barrier's curvature
    np.fill_diagonal(give, 0)
    # I + forward(give * backward(.)), by blocks of r x r.
    system = np.einsum("ij,aj,bi->iajb", give / 2 * root * root[:, None], R, R)
    own = R.T - residuals
    blocks = (R * give[:, None, :] / 2) @ R.T + 2 * diagonal[:, None, None] ** 2 * own[
        :, :, None
    ] * own[:, None, :]
    system[np.arange(p), :, np.arange(p), :] += blocks / diagonal[:, None, None] + np.eye(r)
    if (factor := cholesky(system.reshape(r * p, r * p), overwrite=True)) is None:
        return None
    np.fill_diagonal(give, 2 * diagonal**2)

    def step(top_target: Array, bottom_target: Array) -> _InteriorPoint:
        pull = (to_bottom - to_top) / 2  # minus the gradient, as the multipliers have it
        wanted = top_target / to_top - plus - bottom_target / to_bottom + minus
        np.fill_diagonal(wanted, 0)
        np.fill_diagonal(pull, 0)
        D = np.zeros((p, p))
        for _ in range(3):  # later rounds mend the rounding of the first
            free = wanted - give * (gradient + pull + backward(forward(D))) - D
            W = cho_solve((factor, True), forward(free).ravel(), check_finite=False)
            D += free - give * backward(W.reshape(p, r))
        change = (D - wanted) / give
        d_plus = (top_target + plus * change) / to_top - plus
        d_minus = (bottom_target - minus * change) / to_bottom - minus
        for part in (change, d_plus, d_minus):
            np.fill_diagonal(part, 0)
        return _InteriorPoint(d_plus, d_minus, -change, change, D.diagonal())

    return step
