"""The four models as scikit-learn estimators."""

from proxcov.estimators.models import (
    DTrace,
    GraphicalLasso,
    NoisyGraphicalLasso,
    SparseLowRankCovariance,
)

__all__ = ["DTrace", "GraphicalLasso", "NoisyGraphicalLasso", "SparseLowRankCovariance"]
