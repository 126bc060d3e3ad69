"""python workloads.py NAME ROWS COLUMNS: one piece of a user's work, in a process of its own.

The last line that it prints is JSON, with `seconds` unless the whole process is what counts.
"""

import json
import sys
import warnings
from time import perf_counter
from typing import Any

import numpy as np


def autoregressive(rows: int, p: int) -> Any:
    X = np.random.default_rng(0).standard_normal((rows, p))
    for j in range(1, p):
        X[:, j] = 0.5 * X[:, j - 1] + 0.75**0.5 * X[:, j]
    return X


def expression_like(rows: int, p: int) -> Any:
    """Standardised noise, with one column in 15 in a group of three that correlate by 0.94."""
    rng = np.random.default_rng(0)
    X = rng.standard_normal((rows, p))
    for group in rng.permutation(p)[: p // 45 * 3].reshape(-1, 3):
        X[:, group] += 4 * rng.standard_normal((rows, 1))
    return (X - X.mean(axis=0)) / X.std(axis=0)


def first_call(rows: int, p: int) -> dict[str, Any]:
    import proxcov

    return {"residual": proxcov.graphical_lasso(np.cov(autoregressive(rows, p).T), 0.1).residual}


def scikit_learn(rows: int, p: int) -> dict[str, Any]:
    from sklearn.covariance import graphical_lasso

    graphical_lasso(np.cov(autoregressive(rows, p).T), 0.1)
    return {}


def fit(estimator: str, alpha: float | str, X: Any) -> dict[str, Any]:
    import proxcov

    kind = getattr(proxcov, estimator)
    options = {"n_jobs": 2} if alpha == "cv" else {}
    kind(alpha, **options).fit(X[:, :30])  # loads the kernels
    start = perf_counter()
    model = kind(alpha, **options).fit(X)
    seconds, edges = perf_counter() - start, np.count_nonzero(np.triu(model.precision_, 1))
    facts = {"residual": model.residual_, "alpha": model.alpha_, "edges": int(edges)}
    return {"seconds": seconds} | facts


WORKLOADS = {
    "first call": first_call,
    "scikit-learn": scikit_learn,
    "glasso": lambda *shape: fit("GraphicalLasso", "cv", autoregressive(*shape)),
    "dtrace": lambda *shape: fit("DTrace", "cv", autoregressive(*shape)),
    "wide": lambda *shape: fit("GraphicalLasso", 0.9, expression_like(*shape)),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(WORKLOADS[sys.argv[1]](*map(int, sys.argv[2:]))))
