"""What we found of Xia's paper, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import CLOSE, NOT_COMPARABLE, REPRODUCED
from proxcov.papers.xia.dtrace.claims import TABLE


def findings(run: Run, entries: Rows) -> list[str]:
    judged, rows = entries[entries["verdict"] != NOT_COMPARABLE], run.rows("dtrace")
    if judged.empty:
        return []
    return [*_table(judged), *_one_estimate(rows), *_lead(judged), *_speed(rows)]


def largest_gap(rows: Rows, first: str, second: str, column: str) -> float:
    """The largest difference between two methods on one draw."""
    models = (model for _, model in groups(rows, "model", "p"))
    pairs = ([x.having(method=name).by_draw(column) for name in (first, second)] for x in models)
    return float(pd.concat([a - b for a, b in pairs]).abs().max())


def _table(judged: Rows) -> Iterator[str]:
    table = judged.having(part=TABLE.part)
    is_own = table["method"] == "apg"
    if is_own.any() and not is_own.all():
        yield (
            "At the lambda that each line's printed TN implies, Table 1's numbers for the paper's "
            f"own method, APG, are {_tally(table[is_own])}; those for Zhang and Zou's method and "
            f"the graphical lasso are {_tally(table[~is_own])}."
        )


def _tally(entries: Rows) -> str:
    reproduced, close = ((entries["verdict"] == verdict).sum() for verdict in (REPRODUCED, CLOSE))
    return f"reproduced in {reproduced} of {len(entries)} cases and close in {close}"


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
