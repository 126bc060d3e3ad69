"""The plain words on each paper follow from its verdicts, and change when those do."""

import pytest

from proxcov.experiment.points import FAILS, HOLDS, OPEN, Numbers, Statement
from proxcov.experiment.verdicts import Item
from proxcov.papers import registry
from proxcov.report import facts, findings, scorecard
from proxcov.run.stored import open_run

ITEM = Item("p", "t")
VERDICTS = {"r": "reproduced", "c": "close", "n": "not reproduced"}
PAPERS = {paper.name: paper for paper in registry.papers()}
pytestmark = pytest.mark.xdist_group("reference")


def having(letters):
    return [ITEM.fixed("x", "1", 1)._replace(verdict=VERDICTS[x]) for x in letters]


@pytest.fixture(scope="module")
def entries():
    return list(scorecard.by_key(scorecard.build(open_run("reference"))).values())


def outcome(name, entries, selected=None, **changes):
    own = [x for x in entries if x.paper in PAPERS[name].labels]
    changed = [x._replace(**changes) if x.has(selected or {}) else x for x in own]
    return findings.outcome(PAPERS[name], changed)


@pytest.mark.parametrize(
    ("letters", "said"),
    [
        ("rr", {HOLDS: "The counts come out."}),
        ("r" * 9 + "c", {HOLDS: "Nearly all of the counts come out (9 of 10"}),
        ("rrn", {HOLDS: "Most of the counts come out (2", FAILS: "Some of the counts do not"}),
        ("rcc", {FAILS: "Most of the counts do not come out, though they are close (2 of 3"}),
        ("nc", {FAILS: "The counts do not come out."}),
        ("", {}),
    ],
)
def test_numbers_are_summed_up_by_their_share(letters, said):
    found = dict(Numbers({}, "the counts").said(having(letters)))
    assert {side: text[: len(said[side])] for side, text in found.items()} == said


@pytest.mark.parametrize(
    ("letters", "said"),
    [
        ("rr", [(HOLDS, "Yes.")]),
        ("rc", [(OPEN, "Yes: close, but not confirmed.")]),
        ("rrn", [(FAILS, "No (in 1 of 3 checks).")]),
        ("cn", [(FAILS, "No.")]),
    ],
)
def test_a_statement_holds_only_if_all_its_checks_do(letters, said):
    assert list(Statement({}, "Yes", "No").said(having(letters))) == said


def test_the_reference_names_each_papers_main_misses(entries):
    misses = {name: outcome(name, entries)[1][FAILS] for name in PAPERS}
    assert "MM's two printed rmse values" in misses["benfenati"]
    assert "symmetric lasso" in misses["won"] and "had not converged" in misses["won"]
    assert "Theorem 1 is false" in misses["xia"]


@pytest.mark.parametrize("name", PAPERS)
def test_the_answer_follows_the_verdicts(entries, name):
    judged = {"reason": ""}
    answer, points = outcome(name, entries, judged, verdict="reproduced")
    assert answer.endswith("The rest reproduces." if name == "won" else "It reproduces.")
    assert FAILS not in points
    answer, points = outcome(name, entries, judged, verdict="not reproduced")
    claims = "other main claim does" if name == "won" else "main claims do"
    assert answer.endswith(f"Its {claims} not reproduce.") and HOLDS not in points
    assert outcome(name, entries, reason="not run")[1] == {}


def test_the_answer_says_that_the_comparison_with_mosek_is_unjudged(entries):
    assert outcome("won", entries)[0].startswith("Its comparison with MOSEK needs a licence")
    leads = {"quantity": ["newton_seconds", "newton_kkt"]}
    answer, points = outcome("won", entries, leads, reason="", verdict="reproduced")
    assert answer.startswith("Its main claims reproduce") and "beats MOSEK" in points[HOLDS]


def test_table_4s_summary_gives_the_counts_inside_beside_those_outside(entries):
    counts = [x for x in entries if x.has({"quantity": "iterations", "method": ["dr", "admm"]})]
    tested = [x for x in counts if x.reason != "used to infer a setting"]
    inside = sum(x.low <= float(x.published) <= x.high for x in tested)
    text = f"{inside} lie inside our 95 % intervals, and {16 - inside or 'none'} outside"
    assert text in " ".join(outcome("benfenati", entries)[1].values())
    missed = outcome("benfenati", entries, {"key": tested[0].key}, reason="", verdict="close")
    assert f"{inside - 1} lie inside" in missed[1][FAILS] and "at n = 100" in missed[1][FAILS]


def test_a_reduced_run_says_that_it_lacks_some_main_claims(entries):
    answer, points = outcome("xia", entries, {"item": ["Table 1", "Section 3"]}, reason="not run")
    assert "cannot judge them all" in answer and "Theorem 1 is false" in points[FAILS]
    answer, _ = outcome("benfenati", entries, {"item": "Fig. 2"}, reason="not run")
    assert "as far as this run can judge" in answer
    assert "too small" in outcome("won", entries, {"item": "Section 4.1"}, reason="not run")[0]


@pytest.mark.parametrize("name", PAPERS)
def test_no_miss_goes_unmentioned(entries, name):
    fine = [x if x.reason else x._replace(verdict="reproduced") for x in entries]
    for key in [
        x.key for x in entries if x.paper in PAPERS[name].labels and not (x.reason or x.apart)
    ]:
        assert FAILS in outcome(name, fine, {"key": key}, verdict="not reproduced")[1], key


def test_an_accepted_range_does_not_look_like_our_interval():
    entry = ITEM.within("x", "7-8", 1.2e-5, 7, 9)
    assert (facts.ours(entry), facts.accepted(entry)) == ("1.2e-5", "7 to 9")
    entry = ITEM.fixed("x", "1.884e-10", 1.8841e-10)
    assert facts.ours(entry) == "1.8841e-10 (range of rounding: 1.8836e-10 to 1.8846e-10)"
    assert facts.accepted(entry) == ""
    assert facts.ours(ITEM.fixed("x", "1500", 1500)).endswith("1499.5 to 1500.5)")
