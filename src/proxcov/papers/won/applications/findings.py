"""What we found on Won's Section 4.2, in words."""

from collections.abc import Iterator

from proxcov.experiment.claims import ROUNDING
from proxcov.experiment.points import Numbers, Statement
from proxcov.experiment.rows import Rows, Run
from proxcov.papers.won.applications.claims import GRAPHICAL, JOINT_MLE, SCALED_LASSO
from proxcov.phrases import shown

_OF_THE_SYMMETRIC_LASSO = ["objective_symmetric", "relerr", "is_suboptimal", "symmetric_error"]
POINTS = (
    Statement(
        {"quantity": "objective_converged"},
        "The joint MLE had converged at p = 1000",
        "The joint MLE had not converged at p = 1000",
    ),
    Statement(
        {"part": GRAPHICAL.part, "quantity": _OF_THE_SYMMETRIC_LASSO},
        "The symmetric lasso has the error that he reports",
        "Run to convergence, our symmetric lasso does not have the error that he reports",
    ),
    Numbers(
        {"part": [x.part for x in (SCALED_LASSO, JOINT_MLE, GRAPHICAL)], "bounds": ROUNDING},
        "Table 2's numbers for PDHG",
    ),
)


def findings(run: Run, entries: Rows) -> Iterator[str]:
    rows = run.rows("scaled_lasso").having(data="author")
    stopped, optimum = (rows.having(method=x).by_draw("eigenvalue_2") for x in ("pdhg", "auto"))
    if len(stopped) and len(optimum):
        yield (
            "The scaled lasso's trailing eigenvalues show only where PDHG stopped: the second is "
            f"up to {stopped.max():.1g} there, but at most {optimum.abs().max():.0e} at the "
            "optimum."
        )


def additions(run: Run) -> list[str]:
    found = []
    joint = run.rows("joint_mle").having(form="printed", draw=0)
    stopped = joint.having(method="pdhg")
    p = stopped.values_of("p")[stopped.values_of("objective").notna()].max()
    pdhg, fast = stopped.having(p=p), joint.having(p=p, method="auto", status="certified")
    if len(pdhg) == len(fast) == 1:
        found.append(
            f"Our solver for the joint MLE is Newton's method on the dual. At p = {p} it "
            f"certifies the optimum, {fast['objective'].item():.2f}, in "
            f"{fast['seconds'].item():.2g} s; PDHG stops at {pdhg['objective'].item():.2f} after "
            f"{shown(pdhg['seconds'].item())} s."
        )
    return found
