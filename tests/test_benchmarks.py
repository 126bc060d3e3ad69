"""How the benchmark judges a solver. No test depends on how fast one is."""

import signal
from functools import partial

import pytest

import proxcov
from benchmarks import cases, measure, report
from benchmarks.measure import Curve, Sample
from benchmarks.peers import Peer

CASE = cases.Case("small", partial(proxcov.graphical_lasso, cases.banded(8, 50), 0.1), (), {"x": 5})
OURS = Curve([Sample(0.5, 1e-3), Sample(1.0, 1e-7)])


@pytest.mark.parametrize(
    ("curve", "outcome", "ratio", "met"),
    [
        (Curve([Sample(2, 1e-3), Sample(4, 1e-7), Sample(9, 1e-9)]), "certified", 4, "NO"),
        (Curve([Sample(2, 1e-3)], cut_at=10), "time limit", 10, "yes"),
        (Curve([Sample(3, 2e-3)]), "less accurate", 6, "yes"),
    ],
)
def test_a_ratio_is_taken_at_equal_accuracy(curve, outcome, ratio, met):
    line = report.line(CASE, "x", curve, OURS)
    assert (line["outcome"], line["ratio"], line["met"]) == (outcome, ratio, met)


def test_all_solvers_reach_one_optimum_under_one_certificate(tmp_path, monkeypatch):
    monkeypatch.setattr(measure, "_MOST_REPEATS", 1)
    curves = measure.measure(CASE, ["auto", "admm", "scikit-learn"], limit=60)
    objectives = [curve.first_at(1e-6).objective for curve in curves.values()]
    assert objectives == pytest.approx([objectives[0]] * 3, abs=1e-6)
    report.write("glasso", [(CASE, curves)], tmp_path)
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".md", ".png"}


def test_a_peer_that_stalls_at_a_loose_tolerance_is_tried_at_a_tight_one():
    def solve(S, alpha, tol):
        if tol > 1e-7 and len(S) == 8:
            signal.pause()
        return proxcov.graphical_lasso(S, alpha, tol=tol).matrix, 1.0

    curve = measure._peer_with_retries(Peer(solve, lambda: True), *CASE.solve.args, limit=2)
    assert report.line(CASE, "x", curve, OURS)["outcome"] == "certified"
