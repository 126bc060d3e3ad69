"""Truncated conjugate gradients, for Newton directions."""

from collections.abc import Callable

import numpy as np

from proxcov.numerics.linalg import inner
from proxcov.result import Array


def newton_direction(
    hessian: Callable[[Array], Array],
    gradient: Array,
    precondition: Callable[[Array], Array],
    accuracy: float,
    max_steps: int,
) -> Array:
    """A descent direction d with hessian(d) near -gradient. Stops at flat or negative curvature."""
    direction, residual = np.zeros_like(gradient), -gradient
    search = precondition(residual)
    size = first_size = inner(residual, search)
    for step in range(max_steps):
        bent = hessian(search)
        curvature = inner(search, bent)
        if not curvature > 1e-14 * size:
            return direction if step else search
        direction += size / curvature * search
        residual = residual - size / curvature * bent
        scaled = precondition(residual)
        size, last_size = inner(residual, scaled), size
        if size <= accuracy**2 * first_size:
            break
        search = scaled + size / last_size * search
    return direction
