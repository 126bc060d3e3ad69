"""What we found of Benfenati's Section 5.1, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import NOT_COMPARABLE, REPRODUCED, rounding
from proxcov.papers.benfenati.covariance.claims import FIG1, TABLE4, paper_case
from proxcov.papers.benfenati.covariance.study import FIXED, OTHER_SIGNALS, REDRAWN


def findings(run: Run, entries: Rows) -> list[str]:
    judged = entries[entries["verdict"] != NOT_COMPARABLE]
    if judged.empty:
        return []
    small, large = (run.rows("covariance").having(**paper_case(n)) for n in (100, 300))
    return [*_ranking(small, large), *_tally(judged), *_spread(large), *_links(small)]


def _ranking(*cases: Rows) -> Iterator[str]:
    ratios = [
        _count(rows, "ipd") / _count(rows, rival) for rows in cases for rival in ("dr", "admm")
    ]
    if not pd.isna(ratios).any():
        verb = "beat" if min(ratios) > 1 else "do not always beat"
        yield (
            f"On the covariance problem, Douglas-Rachford and ADMM {verb} IPD: to a tolerance of "
            f"1e-8, it takes {min(ratios):.0f} to {max(ratios):.0f} times their iterations."
        )


def _count(rows: Rows, method: str) -> float:
    return rows.having(truth=FIXED, method=method).by_draw("iterations@1e-08").mean()


def _tally(judged: Rows) -> Iterator[str]:
    figure, table = (judged.having(part=item.part)["verdict"] for item in (FIG1, TABLE4))
    if len(figure) and len(table):
        yield (
            f"Of the numbers that can be judged, {(figure == REPRODUCED).sum()} of {len(figure)} "
            f"in Fig. 1 and {(table == REPRODUCED).sum()} of {len(table)} in Table 4 lie within "
            "our spread between signals."
        )


def _spread(rows: Rows) -> Iterator[str]:
    counts = rows.having(truth=OTHER_SIGNALS, method="dr").by_draw("iterations@1e-08")
    if len(counts) > 1:
        yield (
            "That shows consistency and no more, since the paper's signal is not published: at "
            f"n = 300 and 1e-8, Douglas-Rachford takes from {counts.min():.0f} to "
            f"{counts.max():.0f} iterations on our {len(counts)} signals."
        )


def _links(rows: Rows) -> Iterator[str]:
    rates = rows.having(truth=REDRAWN).by_draw("fpr")
    if len(rates) >= 10:
        yield (
            "Fig. 1's fpr of 0.00 % at n = 100 takes a signal that links no two blocks. Without "
            f"that condition, {(rates < rounding('0.00')).sum()} of our {len(rates)} draws have "
            f"it, and the mean fpr is {rates.mean():.1f} %."
        )
