"""How the benchmark judges a solver. No test depends on how fast one is."""

import signal
from functools import partial

import pytest

import proxcov
from benchmarks import cases, command, measure, page, pipeline, report, waiting
from benchmarks.peers import PEERS, Peer
from proxcov.compare.race.running import ITSELF, TIME_LIMIT, Checkpoint, Convergence

CASE = cases.Case("small", partial(proxcov.graphical_lasso, cases.banded(8, 50), 0.1), (), {"x": 5})


def curve_of(*samples, stopped_by="", seconds=None):
    """From pairs of seconds and residual."""
    kept = [Checkpoint(1, time, residual, residual, 0.0) for time, residual in samples]
    return Convergence(seconds or kept[-1].seconds, kept, stopped_by)


OURS = curve_of((0.5, 1e-3), (1.0, 1e-7))


@pytest.mark.parametrize(
    ("curve", "outcome", "ratio", "met"),
    [
        (curve_of((2, 1e-3), (4, 1e-7), (9, 1e-9)), "certified", 4, "NO"),
        (curve_of((2, 1e-3), stopped_by=TIME_LIMIT, seconds=10), "time limit", 10, "yes"),
        (curve_of((3, 2e-3), stopped_by=ITSELF), "less accurate", 6, "yes"),
    ],
)
def test_a_ratio_is_taken_at_equal_accuracy(curve, outcome, ratio, met):
    line = report.line(CASE, "x", curve, OURS)
    assert (line["outcome"], line["ratio"], line["met"]) == (outcome, ratio, met)


def test_all_solvers_reach_one_optimum_under_one_certificate(monkeypatch):
    monkeypatch.setattr(measure, "_MOST_REPEATS", 1)
    curves = measure.measure(CASE, ["auto", "admm", "scikit-learn"], limit=60)
    objectives = [curve.first_at(1e-6).gap for curve in curves.values()]
    assert objectives == pytest.approx([objectives[0]] * 3, abs=1e-6)


def test_a_peer_that_stalls_at_a_loose_tolerance_is_tried_at_a_tight_one(monkeypatch):
    def solve(S, alpha, tol):
        if tol > 1e-7 and len(S) == 8:
            signal.pause()
        return proxcov.graphical_lasso(S, alpha, tol=tol).matrix

    monkeypatch.setitem(PEERS, "x", Peer(solve, lambda: True))
    monkeypatch.setattr(measure, "_MOST_REPEATS", 0)
    curve = measure.measure(CASE, ["x"], limit=0.1)["x"]
    assert report.line(CASE, "x", curve, OURS)["outcome"] == "certified"


def test_an_interrupted_run_resumes_and_rewrites_only_its_table(tmp_path, monkeypatch):
    measured = []

    def two_cases():
        yield cases.Case("first", CASE.solve, ("admm",))
        yield cases.Case("second", CASE.solve, ("admm",))

    def interrupted_once(case, solvers, limit):
        measured.append(case.name)
        if len(measured) == 2:
            raise KeyboardInterrupt
        return {"auto": OURS, "admm": curve_of((2, 1e-3), stopped_by=TIME_LIMIT, seconds=30)}

    monkeypatch.setitem(cases.PROBLEMS, "glasso", two_cases)
    monkeypatch.setattr(command, "measure", interrupted_once)
    (copy := tmp_path / "page.md").write_text(before := page.PATH.read_text())
    arguments = ["glasso", "--out", str(tmp_path / "out"), "--docs", str(copy)]
    with pytest.raises(KeyboardInterrupt):
        command.main(arguments)
    assert copy.read_text() == before
    command.main([*arguments, "--resume"])
    assert measured == ["first", "second", "second"]
    assert "| first | 1000 | > 30 |\n| second | 1000 | > 30 |" in copy.read_text()
    assert copy.read_text().endswith(before[before.index("<!-- peers -->") :])
    assert {x.suffix for x in (tmp_path / "out").glob("*.*")} == {".csv", ".json", ".md", ".png"}


def test_the_page_has_a_place_for_each_group():
    assert [x for x in command.GROUPS if f"<!-- {x} -->" not in page.PATH.read_text()] == []


def test_a_repeat_is_timed_where_a_run_has_ended_and_a_first_run_is_not(monkeypatch):
    seen = set()

    def seconds(source, command, folder):
        is_new = folder not in seen
        seen.add(folder)
        return {"ours": 6, "earlier": 10}[source] if is_new else {"ours": 3, "earlier": 4}[source]

    monkeypatch.setattr(pipeline, "_seconds", seconds)
    monkeypatch.setattr(pipeline, "_sides", lambda *_: ["ours", "earlier"])
    lines = [task()[0][0] for _, task in pipeline.tasks("any", [])]
    assert [(x["ratio"], x["met"]) for x in lines] == [(0.6, "yes"), (0.75, "NO")]


def test_a_fit_of_ours_that_was_stopped_gets_no_ratio(tmp_path):
    bench = waiting._Bench(tmp_path, limit=0.01)
    ours, theirs = bench._compare("case", "dtrace", (400, 20))[0]
    assert (ours["outcome"], theirs.get("ratio")) == ("time limit", None)
