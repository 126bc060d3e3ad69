"""What we found of Benfenati's Section 5.1, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.points import Gap, Numbers, Statement
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import NOT_COMPARABLE, WIDE
from proxcov.papers.benfenati.covariance.claims import FIG1, TABLE4, paper_case
from proxcov.papers.benfenati.covariance.study import FIXED, OTHER_SIGNALS

POINTS = (
    Statement(
        {"quantity": ["ipd_more_iterations", "ipd_more_seconds"]},
        "Douglas-Rachford and ADMM beat IPD",
        "Douglas-Rachford and ADMM do not always beat IPD",
        is_main=True,
    ),
    Statement(
        {"quantity": "dr_and_admm_alike"},
        "Douglas-Rachford is about as fast as ADMM",
        "Douglas-Rachford and ADMM differ in speed",
        is_main=True,
    ),
    Numbers({"part": FIG1.part}, "Fig. 1's scores"),
    Gap(
        {"part": TABLE4.part, "reason": WIDE},
        "Part of Table 4 depends too much on the signal, which the paper does not give",
    ),
    Numbers(
        {"part": TABLE4.part, "method": ["dr", "admm", ""]},
        "Table 4's iteration counts for Douglas-Rachford and ADMM",
    ),
)


def findings(run: Run, entries: Rows) -> list[str]:
    if (entries["verdict"] == NOT_COMPARABLE).all():
        return []
    small, large = (run.rows("covariance").having(**paper_case(n)) for n in (100, 300))
    return [*_ranking(small, large), *_supports(small)]


def _ranking(*cases: Rows) -> Iterator[str]:
    ratios = [
        _count(rows, "ipd") / _count(rows, rival) for rows in cases for rival in ("dr", "admm")
    ]
    if not pd.isna(ratios).any():
        yield (
            f"To a tolerance of 1e-8, IPD takes {min(ratios):.0f} to {max(ratios):.0f} times the "
            "iterations of DR and ADMM."
        )


def _count(rows: Rows, method: str) -> float:
    return rows.having(truth=FIXED, method=method).by_draw("iterations@1e-08").mean()


def _supports(rows: Rows) -> Iterator[str]:
    """What Fig. 1 shows of IPD beside DR, which played no part in our choice of signals."""
    ipd, dr = (rows.having(truth=OTHER_SIGNALS, method=x).by_draw("tpr") for x in ("ipd", "dr"))
    if len(gaps := (ipd - dr).dropna()) > 1:
        theirs = [float(printed("benfenati_fig1", n=100, method=x)["tpr"]) for x in ("ipd", "dr")]
        yield (
            f"In Fig. 1 at n = 100, IPD's tpr is {theirs[0] - theirs[1]:.1f} points above DR's. On "
            f"our {len(gaps)} signals that gap is {gaps.min():.1f} to {gaps.max():.1f}."
        )
