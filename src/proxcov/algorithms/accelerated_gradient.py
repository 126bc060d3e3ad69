"""Accelerated proximal gradient with backtracking, for a quadratic plus a simple function."""

from collections.abc import Callable, Iterator
from math import sqrt

from proxcov.numerics.linalg import inner
from proxcov.result import Array


def next_momentum(alpha: float) -> float:
    return (1 + sqrt(1 + 4 * alpha**2)) / 2


def accelerated_gradient(
    gradient: Callable[[Array], Array],
    prox: Callable[[Array, float], Array],
    x: Array,
    lipschitz: float,
    growth: float = 2.0,
) -> Iterator[tuple[Array, Array]]:
    """Xia's Algorithm 1. Yields each iterate with its gradient.

    The smooth part is quadratic, so its gradient is affine. The gradient at the search point is
    therefore extrapolated, at no cost. And the test (11) becomes a comparison of curvatures, which
    avoids subtracting two nearly equal objective values.
    """
    slope = gradient(x)
    search, search_slope, alpha = x, slope, 1.0
    while True:
        while True:
            new = prox(search - search_slope / lipschitz, 1 / lipschitz)
            new_slope, move = gradient(new), new - search
            if not inner(move, new_slope - search_slope) > lipschitz * inner(move, move):
                break
            lipschitz *= growth
        yield new, new_slope
        momentum, alpha = (alpha - 1) / next_momentum(alpha), next_momentum(alpha)
        search = new + momentum * (new - x)
        search_slope = new_slope + momentum * (new_slope - slope)
        x, slope = new, new_slope
