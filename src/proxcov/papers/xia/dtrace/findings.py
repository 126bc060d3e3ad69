"""What we found of Xia's paper, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.points import Gap, Numbers, Statement
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import NO_DATA, REPRODUCED
from proxcov.papers.xia.dtrace.claims import TABLE, THEOREM1, THEOREM2
from proxcov.papers.xia.dtrace.claims import entries as all_readings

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
        {"part": THEOREM2.part},
        "Theorem 2's bound holds on our draws",
        "Theorem 2's bound is exceeded",
        is_main=True,
    ),
    Gap(
        {"quantity": "is_faster", "reason": NO_DATA},
        "Its speed cannot be judged, since the paper prints no time",
    ),
)


def findings(run: Run, entries: Rows) -> list[str]:
    judged = entries.having(part=TABLE.part, reason="")
    return [*_by_validation(run, judged), *_one_estimate(run.rows("dtrace"))] if len(judged) else []


def largest_gap(rows: Rows, first: str, second: str, column: str) -> float:
    """The largest difference between two methods on one draw."""
    models = (model for _, model in groups(rows, "model", "p"))
    pairs = ([x.having(method=name).by_draw(column) for name in (first, second)] for x in models)
    return float(pd.concat([a - b for a, b in pairs]).abs().max())


def _by_validation(run: Run, by_tn: Rows) -> Iterator[str]:
    """The other reading of lambda, on the numbers that the first one judges."""
    validated = Rows(all_readings(run)).having(reading="validation")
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
