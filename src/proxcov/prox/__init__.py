"""Benfenati's catalogue: losses f, spectral penalties g0 and entrywise penalties g1."""

from proxcov.prox.entrywise import L1, MatrixPenalty
from proxcov.prox.losses import LogDet, Loss, NoisyLogDet, Quadratic, VonNeumann
from proxcov.prox.penalties import (
    Cauchy,
    EigenvalueBounds,
    FrobeniusBall,
    FrobeniusNorm,
    InverseSchatten,
    Nuclear,
    Penalty,
    Rank,
    Schatten,
    SpectralNorm,
    SquaredFrobenius,
)
from proxcov.prox.spectral import (
    bregman_divergence,
    bregman_prox,
    congruent_prox,
    eigenvalue_prox,
    spectral_prox,
)

__all__ = [
    "L1",
    "Cauchy",
    "EigenvalueBounds",
    "FrobeniusBall",
    "FrobeniusNorm",
    "InverseSchatten",
    "LogDet",
    "Loss",
    "MatrixPenalty",
    "NoisyLogDet",
    "Nuclear",
    "Penalty",
    "Quadratic",
    "Rank",
    "Schatten",
    "SpectralNorm",
    "SquaredFrobenius",
    "VonNeumann",
    "bregman_divergence",
    "bregman_prox",
    "congruent_prox",
    "eigenvalue_prox",
    "spectral_prox",
]
