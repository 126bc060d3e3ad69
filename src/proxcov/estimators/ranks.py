"""The nonparanormal model (Liu et al., 2012): Gaussian after an increasing map of each column."""

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from proxcov.numerics import checks
from proxcov.numerics.jit import kernel
from proxcov.numerics.linalg import hermitian_part
from proxcov.result import Array
from proxcov.selection.ebic import semidefinite

_TO_GAUSSIAN = {
    "spearman": lambda rho: 2 * np.sin(np.pi / 6 * rho),
    "kendall": lambda tau: np.sin(np.pi / 2 * tau),
}
_FEW_ROWS = 1000  # up to here, BLAS on all pairs of rows beats counting in n log n


def latent_correlation(R: Array, kind: str) -> Array:
    """The Gaussian correlations behind "spearman" or "kendall" ones, made semidefinite."""
    latent = hermitian_part(checks.choice(kind, _TO_GAUSSIAN, "correlation")(np.asarray(R, float)))
    np.fill_diagonal(latent, 1)
    return semidefinite(np.ascontiguousarray(latent))


def rank_correlation(X: Array, kind: str) -> Array:
    """Spearman's rho or Kendall's tau-b. A constant column is correlated with nothing."""
    if kind == "spearman":
        ranks = rankdata(X, axis=0) - (len(X) + 1) / 2
        products = ranks.T @ ranks
    elif len(X) <= _FEW_ROWS:
        products = _sign_products(rankdata(X, "dense", axis=0).astype(np.float32))
    else:
        ranks = np.ascontiguousarray(rankdata(X, "dense", axis=0).T, np.int64)
        products = _concordances(ranks, np.argsort(ranks, axis=1))
    scale = np.sqrt(np.where(products.diagonal() > 0, products.diagonal(), 1))
    products /= np.outer(scale, scale)
    np.fill_diagonal(products, 1)
    return products


def normal_scores(X: Array, margins: Array) -> Array:
    """X on the Gaussian scale, by its ranks among the sorted columns `margins`."""
    scores = np.empty_like(X)
    for j, margin in enumerate(margins.T):
        values = np.concatenate([margin, X[:, j]])
        ranks = (margin.searchsorted(values, "left") + margin.searchsorted(values, "right") + 1) / 2
        own, new = np.split(ndtri(ranks / (len(margin) + 1)), [len(margin)])
        scores[:, j] = (new - own.mean()) / (own.std() if margin[0] < margin[-1] else 1)
    return scores


def _sign_products(ranks: Array) -> Array:
    """Concordant less discordant pairs of rows. Single precision holds these counts exactly."""
    n, p = ranks.shape
    products, batch = np.zeros((p, p), np.float32), max(1, 2**23 // ranks.size)
    for start in range(1, n, batch):
        lags = range(start, min(start + batch, n))
        signs = np.concatenate([ranks[lag:] - ranks[:-lag] for lag in lags])
        np.clip(signs, -1, 1, out=signs)
        products += signs.T @ signs
    return products.astype(float)


@kernel
def _concordances(ranks: Array, orders: Array) -> Array:
    """Concordant less discordant pairs of rows, in n log n time for each pair of columns.

    The rows are taken in the order of the first column. A Fenwick tree counts how many of the
    earlier rows have a lower rank in the second.
    """
    p, n = ranks.shape
    products, tree, equal = np.empty((p, p)), np.empty(n + 1, np.int64), np.empty(n + 1, np.int64)
    for i in range(p):
        first, order = ranks[i], orders[i]
        for j in range(i + 1):
            second, total, entered = ranks[j], 0, 0
            tree[:], equal[:] = 0, 0
            for row in order:
                # Add the rows that are strictly lower in the first column. Ties count for neither
                # side.
                while first[order[entered]] < first[row]:
                    node = second[order[entered]]
                    equal[node] += 1
                    entered += 1
                    while node <= n:
                        tree[node] += 1
                        node += node & -node
                node, below = second[row] - 1, 0
                while node:
                    below += tree[node]
                    node -= node & -node
                total += 2 * below + equal[second[row]] - entered
            products[i, j] = products[j, i] = total
    return products
