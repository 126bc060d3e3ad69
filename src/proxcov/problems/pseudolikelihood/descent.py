"""Cyclic coordinate descent on the pseudolikelihood: the symmetric lasso, and our fast solver."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from proxcov.algorithms.anderson import Extrapolator
from proxcov.algorithms.driver import Iterate, Point, iterate_at
from proxcov.numerics.jit import kernel
from proxcov.numerics.linalg import exceeds, hermitian_part
from proxcov.problems.pseudolikelihood import interior_point
from proxcov.problems.pseudolikelihood.problem import Pseudolikelihood
from proxcov.result import Array

_PLAIN_SWEEPS = 20  # an easy problem ends before extrapolation would pay
_HOPELESS = 500  # sweeps after the interior-point method that find no certificate


def solve(problem: Pseudolikelihood, Omega: Array, is_fast: bool) -> Iterator[Iterate]:
    """With `is_fast`, sweeps are extrapolated, and give way once to an interior-point method.

    Sweeps crawl where the penalty is tiny and there are fewer rows than columns.
    """

    def objective(Omega: Array) -> float:
        return problem.certify(Point(Omega)).objective

    extrapolator, patience = Extrapolator(memory=8), interior_point.cost_in_sweeps(problem)
    for sweep in count():
        if is_fast and sweep == patience:
            Omega = min(Omega, interior_point.solve(problem), key=objective)
            extrapolator.forget()
            yield iterate_at(Point(Omega))
        swept = Omega.copy()
        _sweep(swept, swept @ problem.S, problem.S, problem.alpha)
        yield iterate_at(Point(swept))._replace(
            obstacle=_obstacle(problem, sweep - patience) if is_fast else ""
        )
        if not is_fast or sweep < _PLAIN_SWEEPS:
            Omega = swept
            continue
        jump = hermitian_part(extrapolator.propose(swept, swept - Omega)) * (swept != 0)
        Omega = min(swept, jump, key=objective)


def _obstacle(problem: Pseudolikelihood, sweeps_since_interior_point: int) -> str:
    variances = problem.S.diagonal()
    if sweeps_since_interior_point != _HOPELESS or problem.alpha > 1e-4 * variances.mean():
        return ""
    return (not exceeds(problem.S, 1e-9 * variances)) * (
        "alpha is too small for data with fewer rows than columns, or collinear ones: the estimate "
        f"is then too large to certify. Try alpha = {1e-3 * variances.mean():.1g}."
    )


@kernel
def _sweep(Omega: Array, product: Array, S: Array, alpha: float) -> None:
    """Minimise exactly over each entry in turn, keeping product = Omega S."""
    for i in range(len(S)):
        for j in range(i + 1):
            if i == j:
                # (Omega S Omega)_ii without the terms in omega_ii
                own = Omega[i, i] * (2 * product[i, i] - Omega[i, i] * S[i, i])
                rest = (product[i] * Omega[i]).sum() - own
                new = (1 + np.sqrt(1 + 4 * S[i, i] * max(rest, 0.0))) / (2 * S[i, i])
            else:
                curvature = S[j, j] / Omega[i, i] + S[i, i] / Omega[j, j]
                slope = product[i, j] / Omega[i, i] + product[j, i] / Omega[j, j]
                pull = curvature * Omega[i, j] - slope
                new = (pull - min(max(pull, -alpha), alpha)) / curvature
            step = new - Omega[i, j]
            if step != 0:
                Omega[i, j] = Omega[j, i] = new
                product[i] += step * S[j]
                if i != j:
                    product[j] += step * S[i]
