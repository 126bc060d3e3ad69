"""What we found on Won's Section 4.1, in words."""

from proxcov.experiment.points import Gap, Numbers, Statement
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
    theirs = ratios["published"].str.rpartition("= ")[2].astype(float)
    return [
        f"Bisection takes {ratios['ours'].min():.1f} to {ratios['ours'].max():.1f} times as long "
        f"as Newton; the print has {theirs.min():.1f} to {theirs.max():.1f}."
    ]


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
