"""ICASSP's Fig. 1 and its slides, on the very data that the authors drew.

They changed Boyd's covsel example, which starts MATLAB's version 4 generators from the seed 0.
"""

from dataclasses import replace
from math import ceil, log, prod, sqrt

import numpy as np

from proxcov.compare.comparison import Data
from proxcov.experiment.cases import Case
from proxcov.papers.benfenati.noise_sweep import panels
from proxcov.papers.benfenati.noise_sweep.panels import solve
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.study import Shared
from proxcov.result import Array

__all__ = ["cases", "generate", "solve"]

SIZE, ROWS, SIGMA, DENSITY = 100, 1000, 0.5, 0.001
_START, _MULTIPLIER, _MODULUS = 1_144_108_930, 16_807, 2**31 - 1


def cases(section: Section) -> list[Case[Shared]]:
    """Those of the panels that have the authors' setting. Any other has no draw of theirs."""
    theirs = {"n": SIZE, "samples": ROWS, "sigma": SIGMA, "density": DENSITY}
    return [
        replace(case, draws=1)
        for case in panels.cases(section)
        if theirs.items() <= case.parameters.items() and "noise" not in case.parameters
    ]


def generate(case: Shared, seed: int, draw: int) -> Data:
    """It ignores our seed. The order of the noise and the centring of S are inferred."""
    uniforms, normals, half = Stream(), Stream(), np.eye(SIZE)
    for _ in range(round(DENSITY * SIZE**2)):
        column, row = divmod(ceil(SIZE**2 * uniforms.uniform()) - 1, SIZE)
        half[row, column] = 1
    truth = half + half.T
    X = normals.normals(ROWS, SIZE) @ np.linalg.cholesky(np.linalg.inv(truth)).T
    X += SIGMA * normals.normals(SIZE, ROWS).T
    return {"S": np.cov(X, rowvar=False), "truth": truth, "X": X}


class Stream:
    """`rand` and `randn` each have a stream of their own, so give each its own instance."""

    def __init__(self) -> None:
        self._state = _START

    def uniform(self) -> float:
        self._state = _MULTIPLIER * self._state % _MODULUS
        return self._state / _MODULUS

    def normal(self) -> float:
        """By the polar method, whose second value MATLAB discards."""
        while True:
            a, b = 2 * self.uniform() - 1, 2 * self.uniform() - 1
            if (radius := a * a + b * b) <= 1:
                return a * sqrt(-2 * log(radius) / radius)

    def normals(self, *shape: int) -> Array:
        """Filled by columns, as MATLAB does."""
        return np.reshape([self.normal() for _ in range(prod(shape))], shape, order="F")
