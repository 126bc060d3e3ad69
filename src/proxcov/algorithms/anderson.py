"""Anderson extrapolation of a fixed-point iteration."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np
from scipy.linalg import lapack

from proxcov.numerics.linalg import TINY, norm
from proxcov.result import Array

Report = TypeVar("Report")


class Extrapolator:
    """Remembers the last steps of x -> g(x), and proposes their combination of least residual."""

    def __init__(self, memory: int) -> None:
        self.memory = memory
        self.forget()

    def forget(self) -> None:
        self.seen = 0

    def propose(self, image: Array, residual: Array) -> Array:
        """The next point, given g(x) and g(x) - x."""
        flat_image, flat_residual = image.ravel().view(float), residual.ravel().view(float)
        self.seen += 1
        if self.seen == 1:
            self.images, self.residuals = np.empty((2, self.memory, flat_image.size))
            self.gram = np.empty((self.memory, self.memory))
            self.last = flat_image, flat_residual
            return image
        slot, known = (self.seen - 2) % self.memory, min(self.seen - 1, self.memory)
        np.subtract(flat_image, self.last[0], out=self.images[slot])
        np.subtract(flat_residual, self.last[1], out=self.residuals[slot])
        self.last = flat_image, flat_residual
        residuals = self.residuals[:known]
        self.gram[slot, :known] = self.gram[:known, slot] = residuals @ residuals[slot]
        gram = self.gram[:known, :known].copy()
        gram.flat[:: known + 1] += 1e-10 * gram.diagonal() + TINY
        _, mix, failed = lapack.dposv(gram, residuals @ flat_residual)
        if failed or not np.abs(mix).max() < 1e6:
            return image
        return image - (mix @ self.images[:known]).view(image.dtype).reshape(image.shape)


def anderson(
    step: Callable[[Array], tuple[Array, Report]], x: Array, memory: int = 8
) -> Iterator[Report]:
    """Iterate a nonexpansive `step`, dropping any extrapolation that raises the residual."""
    extrapolator = Extrapolator(memory)
    fallback, last_size = x, np.inf
    while True:
        image, report = step(x)
        residual = image - x
        if (size := norm(residual)) > last_size and x is not fallback:
            extrapolator.forget()
            x = fallback
            continue
        yield report
        fallback, last_size = image, size
        x = extrapolator.propose(image, residual)
