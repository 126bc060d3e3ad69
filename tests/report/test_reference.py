"""The committed reference run, and what the docs say of it."""

import re
from collections import Counter

import pandas as pd
import pytest
from runs import ROOT, STUDIES

from proxcov import files
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.published import published
from proxcov.experiment.verdicts import INFERRED, REASONS, VERDICTS
from proxcov.papers.registry import papers
from proxcov.report import findings, macros, scorecard, tables
from proxcov.report.scorecard import UNEXPLAINED
from proxcov.run.stored import open_run

REFERENCE = ROOT / "results/reference"
pytestmark = pytest.mark.xdist_group("reference")


@pytest.fixture(scope="module")
def run():
    return open_run(REFERENCE)


@pytest.fixture(scope="module")
def entries(run):
    return scorecard.build(run)


def test_the_stored_scorecard_follows_from_the_stored_rows(run, entries):
    assert files.read_json(run.folder / "provenance.json")["format_version"] == RUN_FORMAT
    stored = pd.read_csv(REFERENCE / "scorecard.csv", keep_default_na=False)
    for column in ("key", "number", "claim", "setting", "verdict", "note", "headline", "exact"):
        assert list(stored[column]) == list(entries[column])


def test_every_key_of_the_stored_macros_stays(run, entries, tmp_path):
    macros.write(run, entries, str(path := tmp_path / "macros.tex"))
    old, new = (
        set(re.findall(r"proxcovset\{(.*?)\}", x.read_text()))
        for x in (REFERENCE / "macros.tex", path)
    )
    assert len(old) > 1000
    assert old - new == set()


def test_no_time_and_no_number_that_gave_an_erratum_has_a_verdict(entries):
    headlines = scorecard.headlines(entries)
    struck = headlines.query(
        "quantity in ['seconds', 'is_faster'] or (quantity == 'largest_diagonal' and size == 500) "
        "or (quantity == 'numvars' and part != 'won_table2_joint_mle')"
    )
    assert set(struck["verdict"]) == {"not comparable"}
    assert (struck["quantity"] == "numvars").sum() == 9
    who_is_faster = headlines.query("quantity == 'ipd_more_seconds' or method == 'bisection'")
    assert set(who_is_faster.query("quantity.str.endswith('_seconds')")["verdict"]) == {
        "reproduced"
    }
    assert list(headlines.query("part == 'xia_theorem1'")["verdict"]) == ["not reproduced"]


def test_the_counts_leave_out_times_and_what_is_not_printed_but_the_macros_do_not(run, entries):
    headlines = scorecard.headlines(entries)
    apart = headlines.groupby("apart")["quantity"].agg(set)
    assert apart["time"] == {"seconds", "seconds_sd"}
    assert apart["not printed"] == {"level", "growth", "dr_over_admm", "is_faster"}
    assert not apart[""] & (apart["time"] | apart["not printed"])
    text = (REFERENCE / "macros.tex").read_text()
    counts = re.findall(r"\{verdicts/won/(?:reproduced|close|not-[a-z]+)\}\{(\d+)\}", text)
    assert sum(map(int, counts)) == (headlines["paper"] == "Won").sum()


def test_wons_symmetric_lasso_is_exact_with_the_offset_and_optimal_without(entries):
    columns = entries.query("quantity in ['objective_symmetric', 'nonzero_share_symmetric']")
    faulty = columns.query("headline")
    assert list(faulty["exact"]) == [True] * 6
    assert faulty["note"].str.contains("our inference").all()
    correct = columns.query("not headline and quantity == 'objective_symmetric'")
    assert list(correct["ours"]) == pytest.approx([-6.2803, -18.8627, -33.9688], abs=1e-4)
    others = scorecard.headlines(entries).query("part == 'won_table2_graphical'")
    assert list(others.query("quantity == 'relerr'")["verdict"]) == ["close"] * 3
    assert list(others.query("quantity == 'is_suboptimal'")["verdict"]) == ["not reproduced"]


def test_every_printed_number_has_a_row(entries):
    labels = {"n", "N", "p", "method", "model", "tolerance", "source", "mu0", "mu1", "key", "where"}
    labels |= {"score", "axis_end"}
    numbers = entries.assign(text=entries["published"].str.split(" / |, read as").str[0])
    shown = Counter(numbers.drop_duplicates(["number", "text"])["text"].str.removeprefix("under "))
    names = [path.stem for path in ROOT.glob("config/published/*.csv")]
    cells = [cell for name in names for row in published(name) for cell in row.items()]
    wanted = Counter(value for column, value in cells if value and column not in labels)
    assert wanted.total() == 376
    assert wanted - shown == Counter()


def test_the_reference_ran_what_each_printed_number_needs(entries):
    assert "not run" in REASONS
    assert list(entries.query("reason == 'not run'")["number"]) == []


def test_each_number_has_one_headline_and_each_reading_one_row(entries):
    assert set(entries.groupby("key")["headline"].sum()) == {1}
    assert set(entries.groupby("number")["key"].nunique()) == {1}
    assert not entries.duplicated(["number", "claim", "setting"]).any()


def test_every_miss_has_a_cause_and_every_inference_its_alternatives(entries):
    assert entries.query("verdict.str.startswith('not')")["note"].all()
    assert not entries["note"].str.contains(UNEXPLAINED, regex=False).any()
    doubts = entries["note"][entries["note"].str.contains("(?i)unknown|chance|not established")]
    assert doubts[entries["verdict"] != "not comparable"].str.contains("(?i)tried:").all()
    assert entries[entries["setting"] == INFERRED]["note"].str.contains("Also tried:").all()


def test_wons_own_draws_give_his_digits(entries):
    exact = scorecard.headlines(entries).query("exact and paper == 'Won'")
    assert len(exact) >= 70
    assert {"4378", "-55.25"} <= set(exact["published"])


@pytest.mark.parametrize("name", [name for name in STUDIES if name != "prox_tables"])
def test_each_printed_value_in_a_table_is_marked_with_its_verdict(run, entries, name):
    (experiment,) = (x for x in run.experiments if x.name == name)
    grids = (tables.arranged(run, table, scorecard.by_key(entries)) for table in experiment.tables)
    lines = [line for grid in grids for line in grid.lines if line.is_printed]
    figures = [x for line in lines for box in line.boxes for x in box.numerals if x.text]
    assert figures
    assert [x.text for x in figures if x.entry is None] == []


def test_no_wide_interval_confirms_a_number_of_table_4(entries):
    table = entries.query("part == 'benfenati_table4'")
    ticks = table.query("verdict == 'reproduced'")
    assert len(ticks) and (ticks["high"] <= 4 * ticks["low"]).all()
    assert (table.query("reason == 'too wide'").eval("high / low") > 4).all()


def test_table_4s_counts_are_judged_jointly_at_each_size(entries):
    joint = entries.query("quantity in ['level', 'growth', 'dr_over_admm']")
    assert list(joint["published"].astype(float)) == pytest.approx(
        [40, 3, 1.05, 159, 42, 0.86], 0.02
    )
    assert list(joint["reason"]) == ["too wide"] * 3 + ["", "too wide", ""]
    assert list(joint.query("reason == ''")["verdict"]) == ["not reproduced", "reproduced"]


def test_the_counts_split_into_evidence_and_reasons(entries):
    assert list(entries["reason"].isin(REASONS)) == list(entries["verdict"] == "not comparable")
    counts = scorecard.counts(entries)
    assert list(counts[list(REASONS)].sum(axis=1)) == list(counts["not comparable"])
    minor = scorecard.headlines(entries).query("verdict == 'reproduced' and minor != ''")
    assert set(minor["minor"]) == {"size", "cap", "zero", "repeat"}
    assert counts["evidence"].sum() == counts["reproduced"].sum() - len(minor)


@pytest.mark.parametrize("paper", papers(), ids=lambda paper: paper.name)
def test_the_readme_has_each_papers_answer_and_counts(entries, paper):
    own = entries[entries["paper"].isin(paper.labels)]
    answer, points = findings.outcome(paper, list(scorecard.by_key(own).values()))
    counts = scorecard.counts(scorecard.counted(own))[["evidence", *VERDICTS[1:]]].sum()
    readme = (ROOT / "README.md").read_text().splitlines()
    line = next(x for x in readme if x.startswith(f"| {paper.authors}"))
    bold, further = re.search(r"\*\*(.*)\*\* (.*?) \|", line).groups()
    assert bold == answer
    assert [x for x in re.split(r"(?<=\.) ", further) if x not in " ".join(points.values())] == []
    assert line.endswith(f"| {' | '.join(map(str, counts))} |")


@pytest.mark.parametrize("study", sum(STUDIES.values(), ()))
def test_the_reference_is_a_full_run_without_failures(run, study):
    rows = run.rows(study)
    assert set(rows["preset"]) == {"paper"}
    assert rows.having(status="failed").empty
    assert len(set(rows["source"])) == 1
