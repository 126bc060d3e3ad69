"""The parameters that the estimators share, declared and described once."""

import re
from dataclasses import dataclass
from inspect import cleandoc, signature
from typing import Any, TypeVar

from numpy.typing import ArrayLike

Class = TypeVar("Class", bound=type)

_PENALTY = """\
The l1 penalty: a number, one per entry, or the rule that chooses it. Cross-validation aims at
    prediction, and the other rules at a graph with few false edges."""

_DATA = """\
>>> from numpy.random import default_rng
>>> from proxcov.datasets import autoregressive, sample
>>> X = sample(default_rng(0), autoregressive(4, 0.5), rows=500)  # a chain of 4 columns"""


# A default is also an attribute of the class. So an estimator that was pickled before one of these
# parameters existed has its default.
@dataclass(eq=False, repr=False, kw_only=True)
class EstimatorParameters:
    """What all estimators take, after their own parameters, and what they have once fitted.

    Parameters
    ----------
    weights : matrix, optional
        Multiplies the penalty, entry by entry. A DataFrame is matched to the columns by name.
    known_zeros : pairs of columns, or a boolean matrix, optional
        Entries that must be zero.
    grid : sequence of floats, optional
        The penalties to choose from. By default they are searched for.
    cv : int, "ordered", splitter or iterable of (training, held-out) rows, default=5
        A number gives shuffled folds, or whole groups if `fit` gets `groups`. "ordered" is for time
        series: 5 contiguous folds, and stretches of rows for "stars" and `bootstrap`.
    ebic_gamma : float, default=0.5
        eBIC's extra price for an edge. 0 gives the ordinary BIC.
    n_samples : int or matrix, optional
        For eBIC, the rows behind a precomputed covariance, or the rows that each pair shares.
    covariance : "precomputed", optional
        X is a covariance matrix, not a table of observations.
    assume_centered : bool, default=False
        Take the mean to be zero.
    solver : str, default="auto"
        The final fit's solver: the fastest, or a paper's algorithm by its name.
    tol : float, default=1e-6
        The bound on the certificate, `residual_`.
    max_iter : int, default={max_iter}
        The most iterations of the final fit.
    verbose : bool, default=False
        Show a progress bar.
    correlation : "pearson", "spearman", "kendall" or "polychoric", default="pearson"
        The last three estimate the correlations of the Gaussian variables that the columns are
        increasing functions of. Ranks suit skewed data and outliers, and "polychoric" suits items
        with up to 7 levels.
    stars_threshold : float, default=0.05
        The most instability that "stars" accepts. A smaller one gives fewer edges.
    n_jobs : int, optional
        Threads for folds and resamples; -1 is one per core. By default, large problems use as many
        as BLAS may.
    random_state : int, RandomState or None, default=0
        Seeds the folds and resamples.

    Attributes
    ----------
    covariance_, precision_ : ndarray of shape (n_features, n_features)
        The estimate and its inverse. `to_frame` adds the columns' names.
    location_ : ndarray of shape (n_features,)
        The mean, or zero if it is assumed or unknown.
    scores_ : DataFrame
        Each `parameter` and `penalty` tried, with its `score` (held-out loss, eBIC or instability)
        and any folds' losses.
    residual_ : float
        The certificate: how far the estimate is from optimal, free of the data's units.
    converged_ : bool
        Whether `residual_` is at most `tol`.
    n_iter_ : int
        The final fit's iterations.
    result_ : Result
        All that the solver returned.
    n_features_in_, feature_names_in_ : int, ndarray of str
        The number of columns, and their names if X had any.
    """

    weights: ArrayLike | None = None
    known_zeros: Any = None
    grid: ArrayLike | None = None
    cv: Any = 5
    covariance: str | None = None
    assume_centered: bool = False
    solver: str = "auto"
    tol: float = 1e-6
    max_iter: int = 5000
    verbose: bool = False
    correlation: str = "pearson"
    stars_threshold: float = 0.05
    n_jobs: int | None = None
    random_state: Any = 0


@dataclass(eq=False, repr=False, kw_only=True)
class LikelihoodParameters(EstimatorParameters):
    """Only a model with a likelihood can use eBIC."""

    ebic_gamma: float = 0.5
    n_samples: ArrayLike | None = None


def described(estimator: Class) -> Class:
    """Fill in the class's docstring, with those of the shared parameters that it takes."""
    taken = signature(estimator).parameters
    shared = cleandoc(EstimatorParameters.__doc__ or "").partition("----------\n")[2]
    shared, _, attributes = shared.partition("\n\nAttributes\n----------\n")
    entries = re.split(r"\n(?! )", shared.format(max_iter=taken["max_iter"].default))
    own = "\n".join(entry for entry in entries if entry.split()[0] in taken)
    estimator.__doc__ = cleandoc(estimator.__doc__ or "").format(
        penalty=_PENALTY, parameters=own, attributes=attributes, data=_DATA
    )
    return estimator
