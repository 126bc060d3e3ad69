"""The verdict rule."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proxcov.experiment.verdicts import (
    NONNEGATIVE,
    PERCENT,
    REAL,
    SETTINGS,
    TOO_WIDE,
    VERDICTS,
    Item,
    rank_interval,
)
from proxcov.report import scorecard

ITEM = Item("paper", "table")


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("0.77", 0.774, "reproduced"),
        ("0.770", 0.774, "close"),
        ("0.77", 0.84, "close"),
        ("0.77", 0.86, "not reproduced"),
        ("2e-6", 2.4e-6, "reproduced"),
        ("0.77", np.nan, "not comparable"),
    ],
)
def test_rounding_and_the_margin_of_close(printed, ours, verdict):
    assert ITEM.fixed("x", printed, ours).verdict == verdict
    assert ITEM.unless("reduced").fixed("x", printed, ours).verdict == "not comparable"


def test_a_rate_near_100_is_judged_by_its_complement():
    assert (
        ITEM.mean("TN", "99.20", pd.Series([98.0, 98.0]), domain=PERCENT).verdict
        == "not reproduced"
    )


@pytest.mark.parametrize("draws", [1, 20])
def test_an_equal_experiment_is_reproduced_19_times_in_20(rng, draws):
    def verdicts():
        ours, theirs = pd.Series(rng.normal(9, 1, 20)), rng.normal(9, 1, draws)
        yield ITEM.mean("x", f"{theirs.mean():.6f}", ours, draws).verdict
        if draws > 1:
            yield ITEM.deviation("x", f"{theirs.std(ddof=1):.6f}", ours, draws).verdict

    shares = (np.array([list(verdicts()) for _ in range(600)]) == "reproduced").mean(axis=0)
    assert shares == pytest.approx(0.95, abs=0.025)


@pytest.mark.parametrize("fast", [100, 40])
def test_a_ratio_of_times_is_shown_and_gets_no_verdict(fast):
    times = pd.Series([300.0, 300.0, 1.0]), pd.Series([fast, fast])
    entry = ITEM.time_ratio("t", ("0.300", "0.100"), times)
    assert (entry.verdict, entry.ours) == ("not comparable", 300 / fast)
    assert entry.published == "0.300 / 0.100 = 3"


def test_a_claim_stands_or_falls_with_its_weakest_case():
    clear, unsure, behind = (pd.Series([x - 1, x, x + 1.0] * 4) for x in (9, 0.3, -0.1))
    assert ITEM.beats("x", [clear]).verdict == "reproduced"
    assert ITEM.beats("x", [clear, unsure]).verdict == "close"
    assert ITEM.beats("x", [clear, behind]).verdict == "not reproduced"
    assert ITEM.beats("x", [clear, behind[:3]]).verdict == "not comparable"
    assert ITEM.beats("x", [-clear[:3]]).verdict == "not reproduced"


def test_an_interval_holds_only_what_the_quantity_can_take():
    rates = pd.Series([0.0, 0.0, 0.1, 12.0, 2.5])
    assert ITEM.mean("fpr", "3.00", rates, domain=PERCENT).low == 0
    assert ITEM.mean("tpr", "97.00", 100 - rates, domain=PERCENT).high == 100


@pytest.mark.parametrize(
    ("printed", "values", "domain"),
    [
        ("0.125", [3, 5, 8, 15], NONNEGATIVE),
        ("0.00", [0, 0, 0.1, 12, 2.5], PERCENT),
        ("-55.25", [-60, -200, -140, -150], REAL),
        ("99.20", [97, 99.9, 98, 100], PERCENT),
    ],
)
def test_an_interval_that_cannot_fail_gives_no_verdict(printed, values, domain):
    entry = ITEM.mean("x", printed, pd.Series(values, dtype=float), domain=domain)
    assert entry.low <= float(printed) <= entry.high
    assert (entry.verdict, entry.note) == ("not comparable", TOO_WIDE)


def test_a_printed_zero_can_be_reproduced_and_missed():
    assert ITEM.mean("x", "0.00", pd.Series([0.0, 0.0, 0.0])).verdict == "reproduced"
    assert ITEM.mean("x", "0.00", pd.Series([2.9, 3.0, 3.1])).verdict == "not reproduced"


def test_only_the_authors_draws_are_exact_and_they_allow_no_chance():
    his = ITEM.on_authors_draws()
    assert his.fixed("x", "-55.25", -55.2525).exact
    assert not ITEM.fixed("x", "-55.25", -55.2525).exact
    assert his.fixed("x", "-55.25", -55.256).verdict == "close"
    noisy = his.fixed("x", "2.114e-12", 2.118e-12, noise=1e-14)
    assert (noisy.verdict, noisy.exact) == ("reproduced", False)
    with pytest.raises(ValueError, match="no Monte Carlo"):
        his.mean("x", "1", pd.Series([1.0, 2.0]))


def test_an_inference_names_its_alternatives_and_is_not_its_own_evidence():
    inferred = ITEM.inferred("lambda = 0.1", ["cross-validation"])
    assert "cross-validation" in inferred.fixed("x", "1.0", 1.0).note
    assert inferred.used_to_infer().fixed("x", "1.0", 1.0).verdict == "not comparable"
    with pytest.raises(ValueError, match="alternatives"):
        ITEM.inferred("lambda = 0.1", [])


@given(
    st.permutations(range(4)), st.lists(st.sampled_from([1.0, 5.0, np.nan]), min_size=4, max_size=4)
)
def test_the_headline_follows_the_order_of_evidence_and_never_the_outcome(order, ours):
    readings = [ITEM.on_authors_draws(), ITEM.after_erratum("a"), ITEM, ITEM.inferred("b", ["c"])]
    entries = scorecard.with_headlines([readings[k].fixed("x", "1.0", ours[k]) for k in order[:3]])
    assert list(entries.query("headline")["setting"]) == [SETTINGS[min(order[:3])]]
    assert scorecard.counts(entries)[list(VERDICTS)].sum(axis=None) == 1


@pytest.mark.parametrize("draws", [39, 79])
def test_an_interval_from_ranks_holds_19_of_20_draws_with_a_heavy_tail(rng, draws):
    samples = 20 * (1 + rng.pareto(1, (2000, draws + 1)))
    intervals = np.array([rank_interval(pd.Series(x)) for x in samples[:, 1:]])
    inside = (intervals[:, 0] <= samples[:, 0]) & (samples[:, 0] <= intervals[:, 1])
    assert inside.mean() == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("printed", "counts", "outcome"),
    [
        ("50", range(40, 79), "reproduced"),
        ("37", range(40, 79), "close"),
        ("50", range(40, 78), "not run"),
        ("50", [*range(40, 78), 900], "too wide"),
        ("20", [*range(40, 78), 900], "not reproduced"),
    ],
)
def test_a_count_needs_39_draws_and_a_wide_interval_can_only_refute(printed, counts, outcome):
    entry = ITEM.ranked("x", printed, pd.Series(counts, dtype=float))
    assert (entry.reason or entry.verdict) == outcome
