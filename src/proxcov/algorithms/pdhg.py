"""The primal-dual hybrid gradient method for f(x) + g(x) + h(Kx), with x in blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import hypot, sqrt

from proxcov.numerics.linalg import TINY, norm
from proxcov.result import Array

Blocks = Sequence[Array]
Map = Callable[[Blocks], Blocks]
BlocksProx = Callable[[Blocks, float], Blocks]


@dataclass(frozen=True)
class Composite:
    """Won's problem (5). `K` is affine, and `adjoint` is that of its linear part."""

    prox_g: BlocksProx
    prox_h: BlocksProx
    K: Map
    adjoint: Map
    gradient: Map | None = None  # of f, unless that is zero

    def slope(self, x: Blocks, z: Blocks) -> Blocks:
        """The gradient in x of f(x) + <z, Kx>."""
        return plus(self.adjoint(z), 1, self.gradient(x)) if self.gradient else self.adjoint(z)


def steps(ratio: float, K_norm: float) -> tuple[float, float]:
    """Steps with tau / sigma near `ratio` and tau sigma |K|^2 = 0.99."""
    sigma = 1 / (sqrt(ratio) * K_norm)
    return 0.99 / (sigma * K_norm**2), sigma


def as_asked(
    usual: tuple[float, float], tau: float | None, sigma: float | None
) -> tuple[float, float]:
    """The user's steps. If they give only one, the other keeps the product of the `usual` ones."""
    if tau is None:
        return usual if sigma is None else (usual[0] * usual[1] / sigma, sigma)
    return tau, usual[0] * usual[1] / tau if sigma is None else sigma


def pdhg(
    problem: Composite, x: Blocks, tau: float, sigma: float
) -> Iterator[tuple[Blocks, Blocks, float]]:
    """Won's (6) from a zero dual. Yields the primal, the dual and their larger relative change."""
    z: Blocks = [0 * block for block in problem.K(x)]
    while True:
        new_x = problem.prox_g(plus(x, -tau, problem.slope(x, z)), tau)
        ascent = plus(z, sigma, problem.K(plus(new_x, 1, plus(new_x, -1, x))))
        # Moreau's decomposition (7) turns the prox of h into that of its conjugate.
        new_z = plus(ascent, -sigma, problem.prox_h([a / sigma for a in ascent], 1 / sigma))
        yield new_x, new_z, max(_relative_change(new_x, x), _relative_change(new_z, z))
        x, z = new_x, new_z


def plus(x: Blocks, factor: float, y: Blocks) -> Blocks:
    return [a + factor * b for a, b in zip(x, y, strict=True)]


def size(x: Blocks) -> float:
    return hypot(*map(norm, x))


def _relative_change(new: Blocks, old: Blocks) -> float:
    return size(plus(new, -1, old)) / (size(new) + TINY)
