"""The noisy graphical lasso's verdicts and findings follow its rows, whatever those say."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.points import FAILS, HOLDS
from proxcov.papers.benfenati.noise_sweep import authors_draw
from proxcov.papers.benfenati.noise_sweep.beyond import study as beyond
from proxcov.papers.benfenati.noise_sweep.beyond.tables import additions
from proxcov.report import findings, scorecard, tables
from proxcov.run.settings import resolve
from proxcov.run.stored import run_at

SPEC = resolve({"preset": "paper", "experiments": ["noise_sweep"]})


def run_with(folder, rng, slopes):
    """A run in which each method's rmse and fpr rise with the noise at the given slope."""
    rows = pd.DataFrame(
        product(SPEC.settings["noise_sweep"]["sigmas"], slopes, range(10)),
        columns=["sigma", "method", "draw"],
    ).assign(format_version=RUN_FORMAT, samples=1000, penalize_diagonal=True)
    score = rows["sigma"] * rows["method"].map(slopes) + 1e-4 * rng.standard_normal(len(rows))
    rows = rows.assign(rmse=score, fpr=score)
    (folder / "rows").mkdir()
    rows.to_csv(folder / "rows/noise_sweep.csv", index=False)
    for study in ("noise_panels", "noise_authors_draw", "noise_rivals", "noise_graphs"):
        (folder / f"rows/{study}.csv").write_text("\n")
    return run_at(folder, SPEC)


@pytest.mark.parametrize(
    ("mm", "verdicts", "side"),
    [
        (0.1, {"reproduced"}, HOLDS),
        (0.3, {"reproduced", "not reproduced"}, FAILS),
        (-0.1, {"reproduced", "not reproduced"}, HOLDS),
    ],
)
def test_fig_2s_claims_can_fail_and_the_findings_follow(tmp_path, rng, mm, verdicts, side):
    run = run_with(tmp_path, rng, {"mm": mm, "dr": 0.2, "glasso": 0.5})
    entries = scorecard.headlines(scorecard.build(run))
    judged = entries[entries["verdict"] != "not comparable"]
    assert set(judged["item"]) == {"Fig. 2", "slides"}
    assert set(judged["verdict"]) == verdicts
    (found,) = findings.by_paper(run, entries)
    assert "Modelling the noise" in found.points[side]
    assert additions(run) == []


@pytest.mark.parametrize(("rise", "verdict"), [(-1e-9, "reproduced"), (1e-9, "not reproduced")])
def test_one_rise_of_mms_objective_refutes_theorem_4_3(tmp_path, rng, rise, verdict):
    run = run_with(tmp_path, rng, {"mm": 0.1})
    rows = pd.DataFrame({"draw": range(3), "objective_rise": [-1e-3, rise, -1e-5]})
    rows = rows.assign(format_version=RUN_FORMAT, method="mm", mu0=1, mu1=1, samples=1)
    rows.to_csv(tmp_path / "rows/noise_panels.csv", index=False)
    assert scorecard.build(run).query("quantity == 'descends'")["verdict"].item() == verdict


def test_our_comparison_is_paired(tmp_path, rng):
    rmse = {
        True: {"mm": 0.8, "corrected": 1.0, "corrected-dr": 0.8},
        False: {"mm": 0.55, "corrected": 0.5, "corrected-dr": 0.5},
    }
    luck = rng.uniform(0.1, 1, 5)  # far above the differences, but the same for every model
    rows = [
        (RUN_FORMAT, diagonal, 0.5, model, draw, value * luck[draw])
        for diagonal, draw in product(rmse, range(5))
        for model, value in rmse[diagonal].items()
    ]
    columns = ["format_version", "penalize_diagonal", "sigma", "method", "draw", "rmse"]
    (tmp_path / "rows").mkdir()
    rows = pd.DataFrame(rows, columns=columns).assign(status="certified", residual=0)
    rows.to_csv(tmp_path / "rows/noise_rivals.csv", index=False)
    table = tables.build(run_at(tmp_path, SPEC), "noise_rivals").having(method="corrected")
    for line, lead in zip(table.lines, (20, -10), strict=True):
        assert [line[x] for x in ("lead low", "lead", "lead high")] == pytest.approx([lead] * 3)


def test_the_authors_draw_has_254_false_entries_and_the_fpr_is_exact(tmp_path, rng):
    rows = []
    for case in authors_draw.cases(resolve({"preset": "quick"}).settings["noise_sweep"]):
        data = authors_draw.generate(case.parameters, 1, 0) | {"seed": 1, "draw": 0}
        (row,) = authors_draw.solve(case.parameters, case.methods[0], data).rows
        rows.append(case.labels | {"format_version": RUN_FORMAT, "draw": 0, "method": "mm"} | row)
    assert (data["X"][0, 0], data["S"].trace()) == pytest.approx((-0.19137512, 78.738662))
    assert rows[1]["fpr"] * 9880 == pytest.approx(254)
    run = run_with(tmp_path, rng, {"mm": 0.1})
    pd.DataFrame(rows).to_csv(tmp_path / "rows/noise_authors_draw.csv", index=False)
    his = scorecard.headlines(scorecard.build(run)).having(setting="on the author's draws")
    assert list(his.query("exact")["published"]) == ["20", "0.125", "10", "0.0257", "1.00"]
    assert list(his.having(quantity="rmse")["verdict"]) == ["close"] * 2
    assert list(his.having(quantity="rmse_sample")["reason"]) == ["used to infer a setting"]


@pytest.mark.parametrize(
    "change", [{"n": 99}, {"noise": "laplace"}, {"icassp": {"panel_sigma": 1}}]
)
def test_another_setting_has_no_draw_of_the_authors(change):
    assert authors_draw.cases(resolve({"noise_sweep": change}).settings["noise_sweep"]) == []


def test_the_study_on_other_graphs_treats_all_alike_and_obeys_stored_configs():
    cases = beyond.cases(section := SPEC.settings["noise_sweep"])
    assert {x.parameters["penalize_diagonal"] for x in cases} == {True}
    assert {x.tags["graph"] for x in cases if "redraw_truth" in x.parameters} == {"covsel"}
    assert {(x.tags["tuning"], x.has_curve) for x in cases} == {("oracle", True), ("cv", False)}
    assert beyond.cases(section | {"rival_sigmas": []}) == []


@pytest.mark.parametrize(
    ("false_edges", "wording"), [(0, "better in no setting"), (20, "better in every setting")]
)
def test_its_sentences_follow_the_rows(tmp_path, false_edges, wording):
    """A truth of 5 edges and 40 other pairs. MM finds all 5 before any false edge."""
    scores = {"mm": (0.1, 0.1), "glasso": (0.5, 0.3), "corrected": (0.125, 0.1)}
    rows = pd.DataFrame(
        [
            (tuning, method, draw, rmse + draw / 1e4, fpr if tuning == "oracle" else 0.2)
            for tuning, draw in product(("oracle", "cv"), range(3))
            for method, (rmse, fpr) in scores.items()
        ],
        columns=["tuning", "method", "draw", "rmse", "edge_fpr"],
    ).assign(graph="hub", sigma=0.5, truth_size=10, truth_edges=5, format_version=RUN_FORMAT)
    paths = {
        f"{k}/curve": [[1, 5, false_edges * (method == "glasso")], [0.1, 5, 40]]
        for k, method in rows.query("tuning == 'oracle'")["method"].items()
    }
    (tmp_path / "rows").mkdir()
    rows.assign(status="certified", residual=0).to_csv(tmp_path / "rows/noise_graphs.csv")
    np.savez(tmp_path / "rows/noise_graphs.npz", **paths)
    wins, at_best, rates, corrected = additions(run_at(tmp_path, SPEC))
    assert wins.endswith(
        "in 1 of 1 setting of graph and noise, and clearly fewer false edges in 1."
    )
    assert wording in at_best
    assert "0.10 and 0.30 when tuned for rmse, and 0.20 and 0.20" in rates
    assert "0.80 to 0.80 times" in corrected
