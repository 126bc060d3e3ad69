"""The scores that every comparison takes, beside its paper's. To add one, list it here."""

from collections.abc import Callable
from math import nan
from typing import NamedTuple

import numpy as np

from proxcov import metrics
from proxcov.compare.data import MatrixKind
from proxcov.experiment.cases import Row
from proxcov.result import Array

Measure = Callable[[Array, Array, float], float]  # of (estimate, truth, the support's threshold)


class Score(NamedTuple):
    """`of_covariance` is None where the score needs the inverse that a singular truth lacks."""

    label: str  # for an axis, or a table's note
    definition: str
    of_precision: Measure
    of_covariance: Measure | None = None
    is_gain: bool = False  # more is better

    def measure(self, kind: MatrixKind) -> Measure | None:
        return self.of_precision if kind == "precision" else self.of_covariance


def _of_edges(label: str, definition: str, measure: Measure, is_gain: bool = False) -> Score:
    return Score(label, definition, measure, measure, is_gain)


def _of_values(measure: Callable[[Array, Array], float]) -> Measure:
    return lambda estimate, truth, _: measure(estimate, truth)


SCORES = {
    "edge_tpr": _of_edges(
        "share of true edges found", "true edges found / true edges", metrics.edge_tpr, is_gain=True
    ),
    "edge_fpr": _of_edges(
        "share of non-edges found", "false edges / pairs with no edge", metrics.edge_fpr
    ),
    "f1": _of_edges(
        "F1 of the edges",
        "2 × true edges found / (edges found + true edges)",
        metrics.f1,
        is_gain=True,
    ),
    "mcc": _of_edges(
        "Matthews correlation of the edges",
        "the correlation between being an edge and being found, over all pairs",
        metrics.mcc,
        is_gain=True,
    ),
    "shd": _of_edges(
        "false plus missed edges", "the number of pairs that are judged wrongly", metrics.shd
    ),
    "covariance_error": Score(
        "relative error of the covariance",
        "‖estimate − truth‖ / ‖truth‖ of the covariances, in the Frobenius norm",
        _of_values(metrics.covariance_error),
        _of_values(metrics.relative_error),
    ),
    "precision_error": Score(
        "relative error of the precision",
        "‖estimate − truth‖ / ‖truth‖ of the precision matrices, in the Frobenius norm",
        _of_values(metrics.precision_error),
    ),
    "kl": Score(
        "KL(truth ‖ estimate)",
        "the Kullback-Leibler divergence between their Gaussian distributions",
        _of_values(metrics.kl),
    ),
}
# For the user's own rows: each one's label and definition.
WITHOUT_TRUTH = {
    "held_out": (
        "held-out negative log-likelihood",
        "the mean negative log-likelihood of the clean held-out rows, under the estimate",
    ),
    "edges": ("number of edges", "the number of edges that are found. It has no best."),
}
# What heads a score's column, also for the papers' scores. A user's own has its name.
HEADINGS = {
    **{x: x.upper() for x in ("rmse", "tpr", "fpr", "tp", "tn", "f1", "mcc", "shd", "kl", "auc")},
    "edge_tpr": "edge TPR",
    "edge_fpr": "edge FPR",
    "covariance_error": "covariance error",
    "precision_error": "precision error",
    "operator": "operator error",
    "l1_inf": "row-sum error",
    "held_out": "held-out loss",
    "seconds": "time (s)",
}
SHARES = ("tpr", "fpr", "tp", "tn", "edge_tpr", "edge_fpr", "f1", "mcc", "auc")


def offered(kind: MatrixKind) -> dict[str, str]:
    """The label of each score that can be taken of this kind of matrix."""
    return {name: score.label for name, score in SCORES.items() if score.measure(kind)}


def of(estimate: Array, truth: Array, threshold: float, kind: MatrixKind) -> Row:
    measures = {name: score.measure(kind) for name, score in SCORES.items()}
    row: Row = {name: x(estimate, truth, threshold) if x else nan for name, x in measures.items()}
    return row | {"truth_size": len(truth), "truth_edges": np.count_nonzero(np.triu(truth, 1))}


def on_held_out(precision: Array, S: Array, threshold: float) -> Row:
    """`S` is the second moment of the held-out rows."""
    eigenvalues = np.linalg.eigvalsh(precision)
    log_det = np.log(eigenvalues).sum() if eigenvalues[0] > 0 else -np.inf
    loss = (np.vdot(precision, S) - log_det + len(S) * np.log(2 * np.pi)) / 2
    return {"held_out": loss, "edges": np.count_nonzero(np.abs(np.triu(precision, 1)) > threshold)}
