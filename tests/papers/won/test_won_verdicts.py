"""Won's studies on his own draws, and the verdicts and tables that are made from them."""

import re

import numpy as np
import pandas as pd
import pytest

import proxcov
from proxcov.papers import registry
from proxcov.papers.won.applications import joint_mle
from proxcov.papers.won.perspective import claims, study
from proxcov.papers.won.reading import CONIC
from proxcov.pipeline.plan import Plan
from proxcov.report import figures, scorecard, tables
from proxcov.run.settings import resolve
from proxcov.run.stored import run_at

pytestmark = pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")

SMALL = {
    "perspective": {"sizes": [10, 30], "methods": ["newton", "bisection"]},
    "applications": {
        "scaled_lasso": {
            "sizes": [[8, 3, 5]],
            "conic_limits": {"mosek": 2, "clarabel": 2, "scs": 2},
        },
        "joint_mle": {"sizes": [[30, 50, 20], [60, 100, 50000]], "pdhg_minutes": 0.1},
        "pseudolikelihood": {"sizes": [[4, 3, 5]]},
    },
}


def run_of(folder, name, change=lambda rows: rows, **section):
    """A run of one experiment, without the pipeline. `change` may spoil its rows."""
    spec = resolve({"experiments": [name], name: SMALL[name] | section})
    experiment = registry.experiments()[name]
    (folder / "rows").mkdir()
    for study_name, reference in experiment.studies.items():
        module, rows = experiment.load(reference), []
        for case in module.cases(spec.settings[name]):
            for draw in range(case.draws):
                data = module.generate(case.parameters, spec.seed, draw)
                for method in case.methods:
                    row = {"status": "skipped", "note": method.options.get("skip")}
                    label = method.label or method.name
                    if not row["note"]:
                        row = module.solve(case.parameters, method, data).rows[0]
                    rows.append(case.labels | {"draw": draw, "method": label} | row)
        frame = change(pd.DataFrame(rows)).assign(format_version=2)
        frame.to_csv(folder / f"rows/{study_name}.csv", index=False)
        np.savez(folder / f"rows/{study_name}.npz")
    return run_at(folder, spec)


def verdicts(run, pattern):
    entries = scorecard.headlines(scorecard.build(run))
    return entries[entries["claim"].str.contains(pattern)]


def markdown(run, name):
    tables.write(run, [path := run.folder / f"{name}_compared.md"])
    return path.read_text(encoding="utf-8")


ROOT_FINDERS = r"(?:Iters|KKT|Obj), (?:Newton|bisection), p = (?:10|30)$"


def test_table_1_comes_out_digit_for_digit(tmp_path):
    found = verdicts(run_of(tmp_path, "perspective"), ROOT_FINDERS)
    assert list(found["exact"]) == [True] * 24


def test_a_claim_on_all_sizes_is_judged_on_those_that_ran(tmp_path):
    run = run_of(tmp_path, "perspective")
    (steps,) = verdicts(run, "Newton steps").itertuples()
    assert (steps.verdict, steps.scope) == ("reproduced", "p = 10 and 30")
    (accuracy,) = verdicts(run, "less accurate").itertuples()
    assert (accuracy.reason, accuracy.scope) == ("", "p = 10 and 30")


def test_an_objective_that_is_off_in_its_last_digit_is_a_miss(tmp_path):
    def spoil(rows):
        return rows.assign(primal_objective=rows["primal_objective"] + 0.001)

    found = verdicts(run_of(tmp_path, "perspective", spoil), r"^Obj, Newton, p = (?:10|30)$")
    assert list(found["verdict"]) == ["close"] * 2
    assert not found["exact"].any()


@pytest.mark.parametrize("change", [{"data": "fresh"}, {"inputs": ["dense"]}, {"draws": 9}])
def test_other_draws_get_no_verdict(tmp_path, change):
    run = run_of(tmp_path, "perspective", sizes=[10], **change)
    assert set(verdicts(run, ROOT_FINDERS)["verdict"]) == {"not comparable"}
    assert "Newton" in markdown(run, "won_table1")


def with_mosek(solvers, kkt=3e-6):
    """Adds rows as MOSEK would leave them at p = 10 and 50, with these solvers in its ten draws."""

    def change(rows):
        newton = rows.query("method == 'newton'")
        spread = np.tile([0.2, 1.8], len(newton) // 2)
        conic = newton.assign(method="mosek", solver=solvers * 2, kkt=kkt * spread)
        conic = conic.assign(seconds=2 * conic["seconds"], call_seconds=50 * conic["seconds"])
        return pd.concat([rows, conic])

    return change


@pytest.mark.parametrize(("kkt", "verdict"), [(3e-6, "reproduced"), (1e-8, "not reproduced")])
def test_moseks_accuracy_is_judged_by_its_size_and_its_time_as_he_took_it(tmp_path, kkt, verdict):
    run = run_of(tmp_path, "perspective", with_mosek(["mosek"] * 10, kkt), sizes=[10, 50])
    found = verdicts(run, "KKT, MOSEK, p = [15]0$")
    assert list(found["verdict"]) == [verdict] * 3 + ["not comparable"]
    assert "errata" in found["note"].iloc[3]
    (faster,) = verdicts(run, "Newton is faster than MOSEK").itertuples()
    assert (faster.verdict, faster.ours) == ("reproduced", pytest.approx(50))
    assert "the whole CVXPY call" in faster.claim


def test_a_stored_mixture_of_mosek_and_clarabel_is_not_judged(tmp_path):
    mixed = with_mosek(["mosek"] * 6 + ["clarabel"] * 4)
    run = run_of(tmp_path, "perspective", mixed, sizes=[10, 50])
    assert set(verdicts(run, "MOSEK")["verdict"]) == {"not comparable"}
    draws = tables.build(run, "won_table1").having(method="mosek").value("draws")
    assert sum(map(int, re.findall(r"\d+", draws))) == 6


def test_his_draws_ignore_the_seed_and_further_ones_follow_it():
    case = {"input": "diagonal", "p": 10, "data": "author"}
    for draw, is_his in ((9, True), (10, False)):
        first, second = (study.generate(case, seed, draw) for seed in (1, 2))
        assert np.array_equal(first["y"], second["y"]) == first["is_authors"] == is_his


def test_his_script_would_redraw_none_of_his_draws():
    # It redraws while X + yy' / 2 is semidefinite. One rank cannot lift two negative eigenvalues.
    for d, y in study.authors_draws().values():
        assert (d < 0).sum() > 1 or np.linalg.eigvalsh(np.diag(d) + np.outer(y, y) / 2)[0] < 0


def test_the_allowance_on_kkt_is_the_size_of_rounding_noise(rng):
    d, y = study.authors_draws()[50, 0]
    reordered = (
        proxcov.prox_perspective(-np.diag(d[order]), -y[order], solver="newton", paper_tol=1e-8)
        for order in (rng.permutation(50) for _ in range(30))
    )
    spread = np.ptp([result.trace[-1].criterion for result in reordered])
    assert 0.5 < spread / claims.rounding_noise(50) < 5


def test_a_pdhg_that_is_cut_short_or_not_run_says_so(tmp_path):
    run = run_of(tmp_path, "applications")
    assert list(verdicts(run, "Largestdiag, N = (?:30|60),")["exact"]) == [True, True]
    short, skipped = verdicts(run, "Obj-PDHG, N = (?:30|60), p = (?:50|100)$")["note"][:2]
    assert "cap is not his 50000" in short
    assert skipped.startswith("PDHG was not run")
    assert "not run" in markdown(run, "won_table2_joint_mle")
    # The setting that the note names does run it.
    minutes = int(skipped.split("pdhg_minutes to ")[1].split()[0])
    section = run.settings["applications"]
    section["joint_mle"]["pdhg_minutes"] = minutes
    assert not any("skip" in m.options for case in joint_mle.cases(section) for m in case.methods)


def test_the_first_lines_of_the_inferred_blocks_come_out_digit_for_digit(tmp_path):
    lasso = SMALL["applications"]["scaled_lasso"] | {"sizes": [[50, 20, 50000]]}
    graphical = {"sizes": [[10, 10, 20000]]}
    run = run_of(tmp_path, "applications", scaled_lasso=lasso, pseudolikelihood=graphical)
    found = verdicts(run, "N = 50, p = 20|N = 10, p = 10").set_index("key")
    assert list(found.query("exact")["published"]) == [
        *("8001", "3.41240", "3.41240", "21.72", "6.299e-7", "3.335e-9", "7.991e-10"),
        *("-6.2803", "-6.2510", "0.2600", "0.2600"),
    ]
    assert set(found.query("quantity == 'numvars'")["reason"]) == {"used to infer a setting"}
    assert "printed for MOSEK" in found.query("quantity == 'objective_conic'")["claim"].item()
    claimed = verdicts(run, "symmetric lasso")
    assert list(claimed["verdict"]) == ["not reproduced", "reproduced"]
    assert set(claimed["scope"]) == {"p = 10"}
    assert "gconcord" in markdown(run, "won_table2_graphical")
    assert set(run.rows("scaled_lasso").having(method="pdhg")["solver"]) == {"pdhg-won"}


@pytest.mark.parametrize(
    ("block", "data"),
    [
        ({}, "author"),
        ({"sizes": [[50, 20, 50000]]}, "author"),
        ({"sizes": [[50, 20, 5000]]}, "fresh"),
        ({"penalty_factor": 2}, "fresh"),
        ({"penalty_factor": 2, "data": "author"}, "author"),
    ],
)
def test_a_setting_of_the_fresh_data_asks_for_them(block, data):
    section = resolve({"applications": {"scaled_lasso": block}}).settings["applications"]
    assert (section["scaled_lasso"]["data"], section["pseudolikelihood"]["data"]) == (
        data,
        "author",
    )


def test_the_paper_preset_plans_every_printed_row_and_starts_with_the_longest():
    plan = Plan(resolve({"preset": "paper"}))

    def planned(study, methods, size):
        cells = [cell for job in plan.study(study).jobs for cell in job.cells]
        ran = [x for x in cells if x.labels["method"] in methods and "skip" not in x.method.options]
        return {cell.labels[size] for cell in ran}

    assert planned("joint_mle", ["pdhg"], "p") == {50, 100, 200, 500, 1000}
    assert 100 in planned("perspective", CONIC, "p") & planned("scaled_lasso", CONIC, "N")
    longest = max(plan.jobs(*plan.experiments), key=lambda job: job.seconds)
    assert {cell.labels["p"] for cell in longest.cells} <= {500, 1000}


def test_a_printed_zero_allows_no_violation(tmp_path):
    def finished(rows):
        return rows.assign(status="uncertified", violation_3=1e-9, violation_4=0.0)

    found = verdicts(run_of(tmp_path, "applications", finished), "violation [34], N = 30,")
    assert list(found["verdict"]) == ["not reproduced", "reproduced"]


@pytest.mark.parametrize("name", SMALL)
def test_a_run_whose_draws_all_failed_still_reports(tmp_path, name):
    def failed(rows):
        labels = rows.filter(["input", "N", "p", "form", "draw", "method"])
        return labels.assign(status="failed", note="no memory", solver=None, residual=None)

    run = run_of(tmp_path, name, failed, draws=1)
    (experiment,), entries = run.experiments, scorecard.build(run)
    assert not entries["exact"].any()
    assert experiment.ask(experiment.findings, run, entries) == []
    assert experiment.load(experiment.additions)(run) == []
    assert all("–" in markdown(run, table) for table in experiment.tables)
    figures.write(run, figures.Look(3.5), [tmp_path / f"{x}.svg" for x in experiment.figures])


@pytest.mark.parametrize(("seconds", "text"), [(0.25, "0.25"), (13.28, "13.28"), (2708.4, "2708")])
def test_the_report_gives_pdhgs_time_as_measured(tmp_path, seconds, text):
    run = run_of(tmp_path, "applications", lambda rows: rows.assign(seconds=seconds), draws=1)
    (experiment,) = run.experiments
    (sentence,) = experiment.ask(experiment.additions, run)
    assert sentence.endswith(f"after {text} s.")
