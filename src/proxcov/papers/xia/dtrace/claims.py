"""Xia, Huang, Wang and Wu: Table 1, what the text draws from it, and the theorems."""

from collections.abc import Iterator
from math import inf, nan

import numpy as np
import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.points import Gap, Numbers, Statement
from proxcov.experiment.published import as_read, departure, published
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import (
    NO_DATA,
    NONNEGATIVE,
    NOT_PRINTED,
    PERCENT,
    REPRODUCED,
    Item,
    margin,
    rounding,
)
from proxcov.papers.xia.dtrace import counterexample, estimates
from proxcov.papers.xia.dtrace.settings import Section

TABLE, TEXT = Item("Xia", "Table 1", part="xia_table1"), Item("Xia", "Section 3", part="xia_text")
THEOREM1 = Item("Xia", "Theorem 1", part="xia_theorem1")
THEOREM2 = Item("Xia", "Theorem 2", part="xia_theorem2")
SCORES = {"operator": "operator", "l1_inf": "l1,inf", "tp": "TP", "tn": "TN"}
NAMES = {"apg": "APG", "admm": "Zhang", "glasso": "graphical lasso"}

_DRAWS = 100
_DRAWS_TO_RANK = 5
_FEWER_DRAWS = ("slow_draws", "printed_draws")
_ROUNDING = 1e-9
_NO_TIME = (
    'The paper prints no time, and names no rival for its "computational advantages". The table '
    "xia_times has our times."
)
_RATES = ("tp", "tn")
_BY_TN, _BY_VALIDATION = "the lambda that the printed TN implies", "lambda by cross-validation"
POINTS = (
    Numbers(
        {"part": TABLE.part, "method": ["admm", "glasso"]}, "the baselines' numbers in Table 1"
    ),
    Numbers({"part": TABLE.part, "method": "apg"}, "Table 1's numbers for its own method, APG,"),
    Statement(
        {"quantity": "estimates_better", "method": "glasso"},
        "APG estimates better than the graphical lasso",
        "APG estimates no better than the graphical lasso",
        is_main=True,
    ),
    Statement(
        {"quantity": "estimates_better", "method": "admm"},
        "APG estimates better than Zhang and Zou's ADMM",
        "APG estimates no better than Zhang and Zou's ADMM, which solves the same problem",
        is_main=True,
    ),
    Statement(
        {"part": THEOREM1.part},
        "Theorem 1 holds on our example",
        "Theorem 1 is false",
        is_main=True,
    ),
    Statement(
        {"quantity": "bound"},
        "Theorem 2's bound holds on our draws, where the cone does not bind",
        "Theorem 2's bound is exceeded on our draws",
        is_main=True,
    ),
    Statement(
        {"quantity": "bound_on_the_cone"},
        "Theorem 2's bound holds on an example where the cone binds",
        "With Theorem 1's step, Theorem 2 fails where the cone binds, on an example with a "
        "larger ε than the paper means",
    ),
    Gap(
        {"quantity": "is_faster", "reason": NO_DATA},
        "Its speed cannot be judged, since the paper prints no time",
    ),
)


def section_of(run: Run) -> Section:
    return run.settings["dtrace"]


def claim_of(score: str, theirs: dict[str, str]) -> Claim:
    method, model = theirs["method"], int(theirs["model"])
    return Claim(f"{SCORES[score]}, {NAMES[method]}, model {model}", score, method, model=model)


def entries(run: Run) -> Iterator[Entry]:
    obstacle = departure(run, "dtrace", ("models", "path", *_FEWER_DRAWS))
    for theirs in published("xia_table1"):
        rows = run.rows("dtrace").having(model=int(theirs["model"]), p=int(theirs["p"]))
        yield from _line(run, TABLE.unless(obstacle), rows, theirs)
        if theirs["method"] != "apg":
            yield _estimates_better(TEXT.unless(obstacle), rows, theirs)
        if theirs["method"] == "admm":
            yield from _is_faster(TEXT.unless(obstacle), rows, theirs["model"])
    text = "thresholding and then projecting is the prox: its objective on a 3 x 3 matrix"
    stepped, least = counterexample.objectives()
    yield THEOREM1.within(Claim(text, "is_prox"), "the minimum", stepped, high=least + _ROUNDING)
    rows = run.rows("dtrace").having(method="apg-printed")
    sizes = [int(line["p"]) for line in published("xia_table1")]
    shares = rows[rows.values_of("p").isin(sizes)].by_draw("bound_share")
    text = (
        "the objective's gap is within the O(1/k^2) bound: largest share of it, over all iterates"
    )
    yield THEOREM2.unless(obstacle).within(Claim(text, "bound"), "at most 1", shares.max(), high=1)
    gap, bound = counterexample.gap_and_bound()
    text = (
        f"the bound also holds where the cone binds: share of it after {counterexample.STEPS} "
        f"steps, on a 3 x 3 matrix with ε = {counterexample.EPS}"
    )
    yield THEOREM2.within(Claim(text, "bound_on_the_cone"), "at most 1", gap / bound, high=1)


def _line(run: Run, item: Item, rows: Rows, theirs: dict[str, str]) -> Iterator[Entry]:
    read = as_read("xia_table1", theirs)
    validated = estimates.validated(rows, theirs["method"])
    solver = ", ".join(validated.values_of("solver").dropna().unique()) or "none"
    by_validation = item.inferred(f"{_BY_VALIDATION}; solver {solver}", [_BY_TN], "validation")
    by_tn = item.inferred(f"{_BY_TN}; solver auto", [_BY_VALIDATION], "printed_tn")
    by_tn = by_tn.unless(departure(run, "dtrace", ("models", *_FEWER_DRAWS)))
    implied = estimates.implied(run, rows, theirs)
    for score in SCORES:
        claim, domain = claim_of(score, theirs), PERCENT if score in _RATES else NONNEGATIVE
        first = by_tn.used_to_infer() if score == "tn" else by_tn
        for reading, ours in ((first, implied), (by_validation, validated)):
            judge = reading.read_as(read[score]).mean
            yield judge(claim, theirs[score], ours.by_draw(score), _DRAWS, domain=domain)


def _estimates_better(item: Item, rows: Rows, theirs: dict[str, str]) -> Entry:
    """The text says "in general", which we read as more scores won than lost."""
    rival = theirs["method"]
    apg = rows.having(method="apg") if rival == "admm" else estimates.validated(rows, "apg")
    net = 0.0
    for score in SCORES:
        gain = (apg.by_draw(score) - rows.having(method=rival).by_draw(score)).dropna()
        gain *= 1 if score in _RATES else -1
        is_clear = abs(gain.mean()) - margin(gain, inf) > rounding(theirs[score])
        is_tie = gain.abs().max() <= rounding(theirs[score])  # on each draw, so even one shows it
        net += np.sign(gain.mean()) * is_clear if len(gain) >= _DRAWS_TO_RANK or is_tie else nan
    text = f"APG estimates better than {NAMES[rival]}, model {theirs['model']}: scores won - lost"
    claim = Claim(text, "estimates_better", rival, model=int(theirs["model"]))
    reading = item.inferred(_BY_VALIDATION, [f"{_BY_TN}, for the numbers of Table 1"])
    return reading.within(claim, "better in general (at least 1)", net, low=1)


def _is_faster(item: Item, rows: Rows, model: str) -> Iterator[Entry]:
    text = f"APG is faster than ADMM, model {model}: seconds saved"
    claim = Claim(text, "is_faster", "admm", model=int(model))
    item = item.unless(_NO_TIME, NO_DATA).set_apart(NOT_PRINTED)
    as_printed = "an eigendecomposition in every step"
    yield item.as_stated(as_printed).beats(claim, [_saving(rows, "apg-printed")])
    shortcut = item.inferred("no eigendecomposition inside the cone", [as_printed])
    yield shortcut.beats(claim, [_saving(rows, "apg")])


def _saving(rows: Rows, method: str) -> pd.Series:
    admm, apg = (rows.having(method=name).by_draw("seconds") for name in ("admm", method))
    return admm - apg


def findings(run: Run, headlines: Rows) -> list[str]:
    judged = headlines.having(part=TABLE.part, reason="")
    return [*_by_validation(run, judged), *_one_estimate(run.rows("dtrace"))] if len(judged) else []


def largest_gap(rows: Rows, first: str, second: str, column: str) -> float:
    """The largest difference between two methods on one draw."""
    models = (model for _, model in groups(rows, "model", "p"))
    pairs = ([x.having(method=name).by_draw(column) for name in (first, second)] for x in models)
    return float(pd.concat([a - b for a, b in pairs]).abs().max())


def _by_validation(run: Run, by_tn: Rows) -> Iterator[str]:
    """The other reading of lambda, on the numbers that the first one judges."""
    validated = Rows(entries(run)).having(reading="validation")
    validated = validated[validated["key"].isin(by_tn["key"]) & (validated["reason"] == "")]
    if by_tn["method"].nunique() == 1 or validated.empty:
        return
    own, baselines = _tallies(validated)
    yield (
        f"With λ by cross-validation, Table 1 has {baselines} numbers reproduced for the "
        f"baselines, and {own} for APG."
    )


def _tallies(entries: Rows) -> list[str]:
    """How many are reproduced: of APG's numbers, and of the others."""
    is_own, is_reproduced = entries["method"] == "apg", entries["verdict"] == REPRODUCED
    return [f"{is_reproduced[part].sum()} of {part.sum()}" for part in (is_own, ~is_own)]


def _one_estimate(rows: Rows) -> Iterator[str]:
    if (gap := largest_gap(rows, "apg", "admm", "l1_inf")) < 0.005:
        yield (
            f"APG gives Zhang and Zou's estimate (their errors differ by at most {gap:.1g}), so "
            "its printed lead cannot come from the algorithm."
        )
