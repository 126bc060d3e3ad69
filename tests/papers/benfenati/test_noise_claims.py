"""The noisy graphical lasso's verdicts and findings follow its rows, whatever those say."""

from itertools import product

import pandas as pd
import pytest

from proxcov.experiment import RUN_FORMAT
from proxcov.papers.benfenati.noise_sweep import findings
from proxcov.report import scorecard
from proxcov.run.settings import preset_settings
from proxcov.run.stored import run_at

SETTINGS = preset_settings() | {"label": "paper", "experiments": ["noise_sweep"]}


def run_with(folder, rng, slopes):
    """A run in which each method's rmse and fpr rise with the noise at the given slope."""
    rows = pd.DataFrame(
        product(SETTINGS["noise_sweep"]["sigmas"], slopes, range(10)),
        columns=["sigma", "method", "draw"],
    ).assign(format_version=RUN_FORMAT, samples=1000, penalize_diagonal=True)
    score = rows["sigma"] * rows["method"].map(slopes) + 1e-4 * rng.standard_normal(len(rows))
    rows = rows.assign(rmse=score, fpr=score)
    (folder / "rows").mkdir()
    rows.to_csv(folder / "rows/noise_sweep.csv", index=False)
    for study in ("noise_panels", "noise_rivals"):
        (folder / f"rows/{study}.csv").write_text("\n")
    return run_at(folder, SETTINGS)


@pytest.mark.parametrize(
    ("mm", "verdicts", "wording"),
    [
        (0.1, {"reproduced"}, "rmse is below DR's and GLASSO's at every"),
        (0.3, {"reproduced", "not reproduced"}, "rmse is not below DR's at every"),
        (-0.1, {"reproduced", "not reproduced"}, "rmse is below DR's and GLASSO's at every"),
    ],
)
def test_fig_2s_claims_can_fail_and_the_findings_follow(tmp_path, rng, mm, verdicts, wording):
    run = run_with(tmp_path, rng, {"mm": mm, "dr": 0.2, "glasso": 0.5})
    entries = scorecard.headlines(scorecard.build(run))
    judged = entries[entries["verdict"] != "not comparable"]
    assert set(judged["item"]) == {"Fig. 2", "slides"}
    assert set(judged["verdict"]) == verdicts
    assert wording in findings.findings(run, entries)[0]
    assert findings.additions(run) == []


def test_our_comparison_is_paired_and_says_who_won(tmp_path, rng):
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
    pd.DataFrame(rows, columns=columns).to_csv(tmp_path / "rows/noise_rivals.csv", index=False)
    _, penalised, with_mu0, free, best = findings.additions(run_at(tmp_path, SETTINGS))
    assert "wins at σ = 0.5 (rmse 20.0 % lower)" in penalised
    assert "shows no clear difference" in with_mu0
    assert "loses at σ = 0.5 (rmse 10.0 % higher)" in free
    assert "loses at σ = 0.5 (rmse 10.0 % higher)" in best
