"""Warnings about data that fit without trouble, but would mislead."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxcov.errors import UNEQUAL_VARIANCES, ScaleWarning, warn
from proxcov.estimators import polychoric
from proxcov.estimators.observations import Observations
from proxcov.numerics.correlations import closest_columns
from proxcov.numerics.linalg import cholesky, exceeds
from proxcov.phrases import listed
from proxcov.result import Array
from proxcov.selection.ebic import count_edges, semidefinite

Names = Sequence[Any] | None

# A column is redundant if the others explain all but this share of its variance. That allows for a
# total that was rounded.
_UNEXPLAINED = 1e-4
# Look for sums only with this many more rows than columns. With fewer, they arise by chance.
_SPARE_ROWS = 5
# So few rows dominate a column if they make up this share of its variance, and each lies this many
# of the others' standard deviations away. Daily returns with a crash stay below that.
_FEW_ROWS, _DOMINANT_SHARE, _DOMINANT_DISTANCE = 3, 0.8, 10
_LEAST_INFORMATION = 0.2  # yes/no items fall below it when under one answer in six is a yes
_MOST_PAIRS = 10  # that a warning names
_DENSE_SHARE, _DENSE_EDGES = 1 / 3, 20


def unequal_scales(S: Array, names: Names) -> None:
    variances = S.diagonal()
    if (ratio := variances.max() / variances.min()) > UNEQUAL_VARIANCES:
        ends = _listed([variances.argmin(), variances.argmax()], names)
        warn(
            f"The variances of columns {ends} differ by a factor of {ratio:.3g}, so no one penalty "
            "suits all columns. Standardise them first (on the command line, --standardize).",
            ScaleWarning,
        )


def dominant_rows(X: Array, labels: pd.Index | None) -> None:
    """Warn if a few rows make up most of the variance in half of the columns, and so link them."""
    n, p = X.shape
    if n < 6 or p < 2:
        return
    squares = (X - X.mean(axis=0)) ** 2
    squares /= squares.sum(axis=0)
    order = np.argsort(-squares.sum(axis=1))
    for count in range(1, min(_FEW_ROWS, max(n // 6, 1)) + 1):
        rows, needed = order[:count], max(2, p / 2)
        if np.count_nonzero(squares[rows].sum(axis=0) > _DOMINANT_SHARE / 2) < needed:
            continue
        rest = np.delete(X, rows, axis=0)
        share = 1 - rest.var(axis=0) * len(rest) / (X.var(axis=0) * n)
        is_far = np.abs(X[rows] - rest.mean(axis=0)) > _DOMINANT_DISTANCE * rest.std(axis=0)
        if np.count_nonzero((share > _DOMINANT_SHARE) & is_far.all(axis=0)) >= needed:
            names = _listed(sorted(rows), None if labels is None else list(labels))
            return warn(
                f"{'One row' if count == 1 else f'{count} rows'}, {names}, "
                f"{'makes' if count == 1 else 'make'} up {100 * np.median(share):.0f} % of a "
                "typical column's variance, and can link all columns by that alone. Leave out a "
                "row that holds names, totals or annotations (on the command line, --drop-rows; "
                "for names, --header)."
            )


def checked_polychoric(X: Array, rows: int, names: Names) -> Array:
    """The semidefinite matrix of polychoric correlations, with warnings on how it came about."""
    R = polychoric.correlations(X, is_ordinal := polychoric.ordinal_columns(X))
    if len(pairs := polychoric.pairs_at_bound(R, is_ordinal)):
        more = f"; and {len(pairs) - _MOST_PAIRS} more pairs" if len(pairs) > _MOST_PAIRS else ""
        warn(
            "The polychoric correlation is at its bound of 1 or -1 for columns "
            f"{'; '.join(_listed(pair, names) for pair in pairs[:_MOST_PAIRS])}{more}. One of them "
            "all but fixes the other, so leave one out (on the command line, --drop)."
        )
    R = semidefinite(R)
    if rows > len(R) + _SPARE_ROWS and not exceeds(R, 1e-8):
        warn(
            "The polychoric correlations do not fit together: their matrix was indefinite, and we "
            "set its negative eigenvalues to zero. Edges may then be too many and too strong. The "
            "usual cause is a rare answer. Merge it with its neighbour, or use Spearman's."
        )
    return R


def rows_for_ebic(X: Array, rows: int) -> int:
    """The rows of ordinal items. With very rare answers they count for fewer, with a warning."""
    share = polychoric.information(X, polychoric.ordinal_columns(X))
    if share >= _LEAST_INFORMATION:
        return rows
    worth = max(round(share * rows), 2)
    warn(
        f"Some answers are so rare that these {rows} rows tell as much of a polychoric correlation "
        f"as {worth} continuous rows would. eBIC counts {worth}, since it would else keep chance "
        "edges. Leave out the items that nearly everyone answers alike, or collect more rows."
    )
    return worth


def autocorrelation(data: Observations, *, needs_independence: bool = False) -> None:
    """Warn if a quarter of the columns are clearly correlated with their previous row."""
    if not needs_independence and (data.is_ordered or data.groups is not None):
        return
    if (r := np.quantile(data.lag_correlations, 0.75)) > max(0.2, 3.5 / len(data.X) ** 0.5):
        harm = "eBIC overrates their number" if needs_independence else "shuffling them misleads"
        rules = ' with "cv" or "stars"' if needs_independence else ""
        warn(
            f"The rows are autocorrelated ({r:.2f} or more at lag 1, in a quarter of the columns), "
            f"so {harm}, and edges look surer than they are. For a time series, pass "
            f'cv="ordered"{rules} (on the command line, --ordered).'
        )


def dense_graph(estimate: Array, has_ebic: bool) -> None:
    edges, pairs = count_edges(estimate), len(estimate) * (len(estimate) - 1) // 2
    if edges >= max(_DENSE_EDGES, _DENSE_SHARE * pairs):
        rules = '"ebic" or "stars"' if has_ebic else '"stars"'
        warn(
            f"Cross-validation kept {edges} of {pairs} pairs ({100 * edges / pairs:.0f} %). It "
            "aims at prediction, and keeps many false edges. To learn which edges are real, choose "
            f"the penalty by {rules} (on the command line, --select)."
        )


def empty_stable_graph(estimate: Array, has_ebic: bool) -> None:
    if len(estimate) > 1 and not count_edges(estimate):
        rules = '"ebic" or "cv"' if has_ebic else '"cv"'
        warn(
            "Stability selection kept no edge. That need not mean there is none: with few columns, "
            "or many edges of equal strength, the first to enter already exceed stars_threshold. "
            f"Raise it, or choose the penalty by {rules} (on the command line, --select)."
        )


def dependent_columns(S: Array, rows: int | None, names: Names) -> None:
    """Warn of columns that are weighted sums of others.

    With fewer rows than columns every column is such a sum, so then only copies are reported.
    """
    if rows is None or rows >= len(S) + _SPARE_ROWS:
        relations = _sums(S, most=len(S) if rows else max(1, len(S) // 4))
    else:
        relations = _copies(S) if rows >= 2 * _SPARE_ROWS else []
    if relations:
        found = "; ".join(
            f"column {_listed([total], names)} is "
            + ("a weighted sum of columns " if len(parts) > 1 else "a linear function of column ")
            + _listed(parts, names)
            for total, *parts in relations[:3]
        )
        warn(
            f"Some columns are redundant: {found}{'; and more' if len(relations) > 3 else ''}. "
            "That forces partial correlations towards 1 or -1, and a selected penalty towards 0. "
            "Leave out one column of each such set (on the command line, --drop)."
        )


def _sums(S: Array, most: int) -> list[list[int]]:
    """Up to four sets of linearly dependent columns. Each starts with the one that is the total.

    If more than `most` columns are redundant, the cause is a lack of rows, and none is reported.
    """
    scale = np.sqrt(S.diagonal())
    R = S / scale
    R /= scale[:, None]
    np.fill_diagonal(R, 1 + 1e-9)
    if (factor := cholesky(R)) is None:
        return []
    is_explained = factor.diagonal() ** 2 < _UNEXPLAINED  # by the columns before it
    relations = []
    for column in np.flatnonzero(is_explained)[:4] if is_explained.sum() <= most else []:
        others = np.flatnonzero(~is_explained[:column])
        shares = np.append(np.abs(np.linalg.solve(R[np.ix_(others, others)], R[others, column])), 1)
        members = np.append(others, column)
        total = members[shares.argmax()]
        parts = members[(shares > min(3 * factor[column, column], shares[:-1].max() / 2))]
        relations.append([total, *parts[parts != total]])
    return relations


def _copies(S: Array) -> list[list[int]]:
    partners, correlations = closest_columns(S)
    copies = np.flatnonzero(1 - correlations**2 < _UNEXPLAINED).tolist()
    return [[column, partners[column]] for column in copies if partners[column] < column]


def _listed(columns: Sequence[Any], names: Names) -> str:
    labels = [str(column) if names is None else repr(names[column]) for column in columns]
    if len(labels) > 12:
        labels[10:] = [f"{len(labels) - 10} more"]
    return listed(labels)
