"""What we found of Xia's paper, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import NOT_COMPARABLE, REPRODUCED
from proxcov.papers.xia.dtrace.claims import TABLE
from proxcov.papers.xia.dtrace.claims import entries as all_readings


def findings(run: Run, entries: Rows) -> list[str]:
    judged, rows = entries[entries["verdict"] != NOT_COMPARABLE], run.rows("dtrace")
    if judged.empty:
        return []
    return [
        *_table(run, judged),
        *_one_estimate(rows),
        *_lead(judged),
        *_speed(rows),
        *_bound(judged),
    ]


def largest_gap(rows: Rows, first: str, second: str, column: str) -> float:
    """The largest difference between two methods on one draw."""
    models = (model for _, model in groups(rows, "model", "p"))
    pairs = ([x.having(method=name).by_draw(column) for name in (first, second)] for x in models)
    return float(pd.concat([a - b for a, b in pairs]).abs().max())


def _table(run: Run, judged: Rows) -> Iterator[str]:
    """Both readings of lambda, on the same numbers. The headline verdicts have only the first."""
    by_tn = judged.having(part=TABLE.part)
    validated = Rows(all_readings(run)).having(reading="validation")
    validated = validated[validated["key"].isin(by_tn["key"]) & (validated["reason"] == "")]
    if by_tn["method"].nunique() == 1 or by_tn.empty or validated.empty:
        return
    (own, baselines), (own_too, baselines_too) = map(_tallies, (by_tn, validated))
    yield (
        f"Of Table 1's numbers for Zhang and Zou's method and the graphical lasso, {baselines} are "
        f"reproduced at the lambda that each line's printed TN implies, and {baselines_too} with "
        f"lambda by cross-validation. For the paper's own method, APG, it is {own} and {own_too}. "
        "The first reading is the headline, since the paper does not say how it chose lambda, and "
        "a verdict should not rest on our choice. It uses up each TN, so TN is not counted."
    )


def _tallies(entries: Rows) -> list[str]:
    """How many are reproduced: of APG's numbers, and of the others."""
    is_own, is_reproduced = entries["method"] == "apg", entries["verdict"] == REPRODUCED
    return [f"{is_reproduced[part].sum()} of {part.sum()}" for part in (is_own, ~is_own)]


def _one_estimate(rows: Rows) -> Iterator[str]:
    if (gap := largest_gap(rows, "apg", "admm", "l1_inf")) < 0.005:
        yield (
            "APG and Zhang and Zou's ADMM minimise one function, and on no draw do their "
            f"l1,inf errors differ by more than {gap:.1g}. So the printed lead of one over the "
            "other cannot come from the algorithm."
        )


def _lead(judged: Rows) -> Iterator[str]:
    leads = judged.having(quantity="estimates_better", method="glasso")
    if len(leads):
        yield (
            "With lambda by cross-validation, D-trace wins more scores than it loses against the "
            f"graphical lasso in {(leads['verdict'] == REPRODUCED).sum()} of {len(leads)} models."
        )


def _speed(rows: Rows) -> Iterator[str]:
    seconds = rows.pivot_table("seconds", ["model", "p", "draw"], "method")
    totals = seconds.reindex(columns=["apg-printed", "apg", "admm"]).dropna().sum()
    if totals["admm"] > 0:
        printed, shortcut, _ = totals / totals["admm"]
        yield (
            f"As printed, with an eigendecomposition in every step, APG takes {printed:.1f} times "
            f"as long as ADMM. With our shortcut, which skips it, APG takes {shortcut:.1f} times "
            "as long."
        )


def _bound(judged: Rows) -> Iterator[str]:
    for entry in judged.having(quantity="bound").itertuples():
        bearing = "holds" if entry.verdict == REPRODUCED else "fails"
        yield (
            f"Theorem 2's O(1/k^2) bound {bearing} on the printed algorithm's iterates: the gap "
            f"reaches {100 * entry.ours:.2g} % of it."
        )
