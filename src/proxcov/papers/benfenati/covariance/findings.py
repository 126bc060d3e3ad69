"""What we found of Benfenati's Section 5.1, in words."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import NOT_COMPARABLE, REPRODUCED, WIDE, rounding
from proxcov.papers.benfenati.covariance.claims import FIG1, JOINT, TABLE4, paper_case
from proxcov.papers.benfenati.covariance.study import FIXED, OTHER_SIGNALS, REDRAWN

_JOINT_NAMES = {
    "level": "their geometric mean",
    "growth": "their growth from 1e-6 to 1e-10",
    "dr_over_admm": "their ratio",
}


def findings(run: Run, entries: Rows) -> list[str]:
    judged = entries[entries["verdict"] != NOT_COMPARABLE]
    if judged.empty:
        return []
    small, large = (run.rows("covariance").having(**paper_case(n)) for n in (100, 300))
    main = " ".join([*_ranking(small, large), *_joint(entries)])  # the summary quotes only this
    return list(filter(None, [main, *_tally(judged), *_spread(large), *_links(small)]))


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
    if len(figure := judged.having(part=FIG1.part)["verdict"]):
        yield (
            f"Of the numbers of Fig. 1 that can be judged, {(figure == REPRODUCED).sum()} of "
            f"{len(figure)} lie within our spread between signals."
        )


def _joint(entries: Rows) -> Iterator[str]:
    """What follows for Table 4 from each size's three joint tests."""
    tests = entries[entries["quantity"].isin(JOINT) & entries["reason"].isin(["", WIDE])]
    for labels, own in groups(tests.having(part=TABLE4.part), "size"):
        start = f"Table 4's counts for DR and ADMM at n = {labels['size']:.0f}"
        misses = own[~own["verdict"].isin([REPRODUCED, NOT_COMPARABLE])]
        if len(misses):
            parts = (
                f"{_JOINT_NAMES[x.quantity]} is {x.published} in print and {x.ours:.3g} here"
                for x in misses.itertuples()
            )
            yield f"{start} do not fit our signals: {', and '.join(parts)}."
        elif (own["reason"] == WIDE).any():
            yield f"{start} are not contradicted, but our spread is too wide to confirm them."
        else:
            yield f"{start} fit our signals in level, in growth and in their ratio."


def _spread(rows: Rows) -> Iterator[str]:
    counts = rows.having(truth=OTHER_SIGNALS, method="dr").by_draw("iterations@1e-08")
    if len(counts) > 1:
        yield (
            "The paper does not give its signal, and the counts depend on it: at "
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
