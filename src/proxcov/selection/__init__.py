"""Choosing a penalty: criteria, and searches that need no grid in advance."""

from proxcov.problems.dtrace.problem import loss as dtrace_loss
from proxcov.selection.ebic import extended_bic
from proxcov.selection.fits import PenalisedFit
from proxcov.selection.losses import FitLoss, gaussian_loss
from proxcov.selection.scales import dtrace_ceiling, glasso_ceiling
from proxcov.selection.search import best_of, search_penalty, walk_downhill
from proxcov.selection.validation import Validation, contiguous_folds

__all__ = [
    "FitLoss",
    "PenalisedFit",
    "Validation",
    "best_of",
    "contiguous_folds",
    "dtrace_ceiling",
    "dtrace_loss",
    "extended_bic",
    "gaussian_loss",
    "glasso_ceiling",
    "search_penalty",
    "walk_downhill",
]
