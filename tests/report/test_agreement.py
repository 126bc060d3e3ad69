"""What a run says of itself beside the committed reference."""

import shutil

import pandas as pd
import pytest
from runs import ROOT

from proxcov.report import agreement, facts, scorecard, tables
from proxcov.report.tables.plain import as_markdown
from proxcov.run.settings import resolve
from proxcov.run.stored import open_run, run_at

REFERENCE = ROOT / "results/reference"
pytestmark = pytest.mark.xdist_group("reference")


def changed(folder, experiment, change, **settings):
    """The reference's rows of one experiment, with those of its first study changed."""
    shutil.copytree(REFERENCE / "rows", folder / "rows")
    path = folder / f"rows/{experiment}.csv"
    change(pd.read_csv(path)).to_csv(path, index=False)
    return run_at(folder, resolve({"preset": "paper", "experiments": [experiment]} | settings))


def answer_of(run):
    agreement.write(run, str(run.folder / agreement.FILE))
    return agreement.answer(run, scorecard.build(run))


def test_a_changed_score_is_listed_with_both_values_and_times_are_ignored(tmp_path):
    def change(rows):
        rows.loc[0, "tp"] = 50.0
        return rows.assign(seconds=1.0)

    run = changed(tmp_path, "dtrace", change)
    cells, theirs = agreement.compare(run, open_run(REFERENCE)), open_run(REFERENCE).rows("dtrace")
    assert len(cells.query("study == 'dtrace'")) == theirs["cell"].nunique()
    assert cells.query("not agrees")[["cell", "differences"]].values.tolist() == [
        [theirs["cell"][0], "tp"]
    ]
    found = answer_of(run)
    assert found.headline.startswith(f"{len(cells) - 1} of the {len(cells)} solves")
    assert found.lists["These solves disagree:"] == [
        "D-trace, model = 1, p = 500, samples = 400, APG, draw 0: TP is 50 here and "
        f"{theirs['tp'][0]:.5g} there."
    ]


@pytest.mark.parametrize(
    ("edges", "objective", "agrees"), [(1, 1.0, True), (30, 1.0, False), (1, 1.0005, False)]
)
def test_a_certificate_leaves_an_entry_at_the_threshold_open(tmp_path, edges, objective, agrees):
    def change(rows):
        first = rows.query("method == 'auto' and status == 'certified'").index[0]
        rows.loc[first, ["fpr", "shd"]] += [0.03 * edges, edges]
        rows.loc[first, "objective"] *= objective
        return rows

    found = answer_of(changed(tmp_path, "covariance", change))
    assert found.headline.startswith("All") == agrees
    assert ("1 differs only in what a certificate leaves open" in found.headline) == agrees
    assert ["FPR is" in line for lines in found.lists.values() for line in lines] == [True]


def test_the_rounding_errors_of_unstable_formulas_are_ignored(tmp_path):
    run = changed(tmp_path, "prox_tables", lambda x: x.assign(printed_error=8 * x["printed_error"]))
    assert list(agreement.compare(run, open_run(REFERENCE))["agrees"]) == [True]
    assert "verdict changes for none of the 24" in answer_of(run).headline


def test_a_verdict_that_changes_is_named(tmp_path):
    def change(rows):
        rows.loc[0, "formula_error"] = 0.5
        return rows

    *_, (line,) = answer_of(changed(tmp_path, "prox_tables", change)).lists.values()
    assert "Table 1, nuclear norm" in line
    assert "Here it is not reproduced, with 0.5, and in the reference reproduced" in line


def without_p_2000(rows):
    return rows.query("p < 2000")


def test_a_number_that_only_the_full_run_judges_has_the_references_verdict(tmp_path):
    run = changed(tmp_path, "perspective", without_p_2000, preset="quick")
    verdicts = scorecard.by_key(scorecard.build(run))
    missing = verdicts["won_table1/iterations/method=newton/size=2000"]
    assert (missing.reason, facts.asides(missing)) == (
        "not run",
        " In the full run: exact, with 8.",
    )
    assert not verdicts["won_table1/iterations/method=newton/size=1000"].in_reference
    assert "proxcov reproduce --preset paper" in answer_of(run).full_run


def test_a_table_shows_the_references_verdict_unless_the_user_changed_the_setting(tmp_path):
    def table(folder, **settings):
        run = changed(folder, "covariance", lambda x: x.query("draw < 7"), **settings)
        verdicts = scorecard.by_key(scorecard.build(run))
        return as_markdown(tables.arranged(run, "benfenati_table4", verdicts))

    assert "full run: ✓" in table(tmp_path / "a", preset="quick")
    assert "full run" not in table(tmp_path / "b", covariance={"sigma": 0.3})


def test_the_reference_is_not_compared_with_itself():
    run = open_run(REFERENCE)
    assert agreement.answer(run, scorecard.build(run)) is None
