"""What we found on Won's Section 4.1, in words."""

from proxcov.experiment.points import Gap, Numbers, Statement
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import MACHINE
from proxcov.papers.won.perspective.claims import TABLE

_LEADS = ["newton_seconds", "newton_kkt"]
POINTS = (
    Statement(
        {"quantity": _LEADS, "method": "bisection"},
        "Newton's method is faster and more accurate than bisection",
        "Newton's method does not beat bisection in both speed and accuracy",
        is_main=True,
    ),
    Gap(
        {"quantity": _LEADS, "method": "mosek", "reason": MACHINE},
        "The comparison with MOSEK needs its licence",
    ),
    Statement(
        {"quantity": _LEADS, "method": "mosek"},
        "Newton's method beats MOSEK by orders of magnitude",
        "Newton's method does not beat MOSEK by orders of magnitude",
    ),
    Numbers({"part": TABLE.part}, "Table 1's numbers on his own random draws"),
)


def findings(run: Run, entries: Rows) -> list[str]:
    ratios = entries.having(part=TABLE.part, quantity="seconds", method="bisection")
    if (ratios := ratios[ratios["ours"].notna()]).empty:
        return []
    theirs = [_printed_time(p, "bisection") / _printed_time(p, "newton") for p in ratios["size"]]
    return [
        f"Bisection takes {ratios['ours'].min():.1f} to {ratios['ours'].max():.1f} times as long "
        f"as Newton; the print has {min(theirs):.1f} to {max(theirs):.1f}."
    ]


def _printed_time(p: int, method: str) -> float:
    return float(printed(TABLE.part, p=p, method=method)["seconds"])


def additions(run: Run) -> list[str]:
    rows = run.rows("perspective")
    largest = groups(rows.having(p=rows.values_of("p").max()), "input", "p")
    for labels, part in largest[:1]:
        ours, theirs = (part.having(method=m).by_draw("seconds").mean() for m in ("auto", "newton"))
        if ours > 0 and theirs > 0:
            return [
                f"Our solver needs one eigendecomposition in all. At p = {labels['p']} it takes "
                f"{ours:.2g} s with its certificate, and Newton {theirs:.2g} s without."
            ]
    return []
