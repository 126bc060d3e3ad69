"""How Section 5.1's signals are chosen, and whose support threshold holds."""

import numpy as np
import pytest

import proxcov
from proxcov.papers.benfenati.covariance import study
from proxcov.run.settings import resolve

OWN_CASE = {"blocks": [4, 5], "mu0": 0.1, "mu1": 0.1}


def cases(**section):
    settings = resolve({"preset": "paper", "covariance": section}).settings
    return [case.parameters for case in study.cases(settings["covariance"])]


@pytest.mark.parametrize(("truth", "draw"), [("fixed", 0), ("other signals", 1)])
def test_at_n_100_s_links_blocks_and_the_optimum_does_not(truth, draw):
    case = next(x for x in cases() if (x["n"], x["truth"]) == (100, truth))
    data = study.generate(case, 0, draw)
    between = data["truth"] == 0
    assert 16 <= np.count_nonzero(np.abs(data["S"][between]) > 0.1) <= 40
    optimum = proxcov.sparse_low_rank(data["S"], 0.2, 0.1, 0.1, tol=1e-8).matrix
    assert np.abs(optimum[between]).max() < 1e-5


def test_the_fixed_signal_is_the_same_under_new_noise():
    first, second = (study.blocks(cases()[0], 0, draw).X for draw in (0, 1))
    assert (first - second).std() == pytest.approx(0.1 * 2**0.5, rel=0.05)


@pytest.mark.parametrize(
    ("section", "threshold"),
    [
        ({}, 1e-6),
        ({"support_threshold": 1e-3}, 1e-3),
        ({"cases": [OWN_CASE]}, 1e-4),
        ({"cases": [OWN_CASE | {"support_threshold": 0.5}], "support_threshold": 1e-3}, 0.5),
    ],
)
def test_the_presets_threshold_holds_only_for_its_own_cases(section, threshold):
    assert {case["support_threshold"] for case in cases(**section)} == {threshold}


def test_two_ways_to_choose_a_signal_are_refused():
    with pytest.raises(proxcov.InputError, match=r"cases\.0: links and pruned_links"):
        cases(cases=[OWN_CASE | {"links": [0, 0], "pruned_links": [1, 2]}])


def test_a_choice_that_no_signal_meets_names_its_key():
    (case, *_) = cases(cases=[OWN_CASE | {"pruned_links": [999, 999]}])
    with pytest.raises(proxcov.InputError, match="Widen `pruned_links`"):
        study.generate(case, 0, 0)
