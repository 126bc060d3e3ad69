"""Limited-memory BFGS directions."""

from collections import deque
from collections.abc import Callable

from proxcov.numerics.linalg import inner
from proxcov.result import Array


class Secants:
    """The last few steps, with the gradient's change along each."""

    def __init__(self, memory: int) -> None:
        self.pairs: deque[tuple[Array, Array, float]] = deque(maxlen=memory)

    def add(self, step: Array, change: Array) -> None:
        if (bend := inner(step, change)) > 0:
            self.pairs.append((step, change, bend))

    def direction(self, gradient: Array, precondition: Callable[[Array], Array]) -> Array:
        """The two-loop recursion. `precondition` is the first guess of the inverse Hessian."""
        direction, shares = -gradient, []
        for step, change, bend in reversed(self.pairs):
            shares.append(inner(step, direction) / bend)
            direction -= shares[-1] * change
        direction = precondition(direction)
        for (step, change, bend), share in zip(self.pairs, reversed(shares), strict=True):
            direction += (share - inner(change, direction) / bend) * step
        return direction
