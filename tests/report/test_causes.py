"""A cause finds its claims by their fields, whatever their wording."""

import pytest

from proxcov import InputError
from proxcov.experiment.claims import Claim
from proxcov.experiment.verdicts import Item
from proxcov.report.scorecard import UNEXPLAINED, explained

TABLE = Item("paper", "Table 1", part="table1")


def misses(wording):
    claims = (Claim(wording, "rmse", method, size=10) for method in ("a", "b", "c"))
    return [TABLE.fixed(claim, "1.0", 5.0) for claim in claims]


@pytest.fixture
def causes(tmp_path):
    def write(selection):
        (path := tmp_path / "causes.yaml").write_text(f"- {{{selection}, cause: A slip.}}")
        return path

    return write


def test_a_reworded_claim_keeps_its_key_and_its_cause(causes):
    path = causes("claims: {part: table1, quantity: rmse, method: [a, b], size: 10}")
    for wording in ("the error", "relative error, n = 10"):
        entries = explained(misses(wording), path)
        assert [entry.note for entry in entries] == ["A slip.", "A slip.", UNEXPLAINED]
        assert entries[0].key == "table1/rmse/method=a/size=10"


def test_what_was_tried_stands_once_in_a_note(causes):
    entry = misses("x")[0]._replace(note="Also tried: a new seed.")
    (noted,) = explained([entry], causes("claims: {size: 10}, tried: [a new seed, more draws]"))
    assert noted.note == "A slip. Tried: more draws. Also tried: a new seed."


@pytest.mark.parametrize(
    "selection",
    ["claims: {quantity: rmes}", "claims: {size: 11}", "claims: {claim: x}", "rows: Table 1"],
)
def test_a_cause_that_matches_no_claim_is_an_error(causes, selection):
    with pytest.raises(InputError, match=r"Cause 1 of .*causes\.yaml matches no claim"):
        explained(misses("x"), causes(selection))
