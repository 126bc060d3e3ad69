"""What we found on Won's Section 4.2, in words."""

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import AUTHORS_DRAWS, REPRODUCED
from proxcov.papers.won.applications.claims import JOINT_MLE
from proxcov.papers.won.reading import judged, tally


def findings(run: Run, entries: Rows) -> list[str]:
    his = entries.having(part=JOINT_MLE.part, setting=AUTHORS_DRAWS)
    count, _, exact = tally(his[his["size"].notna()])
    found = []
    if count:
        steps, value = (judged(his, quantity=x, size=50) for x in ("iterations", "objective"))
        found.append(
            f"On Won's own data, {exact} of the {count} numbers of the joint MLE that we could "
            "judge come out digit for digit."
        )
        if steps is not None and value is not None:
            found.append(
                f"At p = 50, PDHG stops after {steps['ours']:.0f} iterations at "
                f"{value['ours']:.2f}; the print has {steps['published']} and {value['published']}."
            )
    if (converged := judged(his, quantity="objective_converged")) is not None:
        theirs = printed("won_table2_joint_mle", p=1000)["objective"]
        bearing = "holds" if converged["verdict"] == REPRODUCED else "does not hold"
        optimum = run.rows("joint_mle").having(p=1000, form="printed", draw=0, method="auto")
        found.append(
            f"The remark that the objective had converged at p = 1000 {bearing}: the print has "
            f"{theirs}, and the certified optimum is {optimum['objective'].mean():.0f}."
        )
    if (accuracy := judged(entries, quantity="is_accurate")) is not None:
        bearing = "matches" if accuracy["verdict"] == REPRODUCED else "misses"
        found.append(
            "The scaled lasso's and the graphical model's data are unpublished, so their results "
            f"cannot be compared. On our data for the first, PDHG {bearing} a conic solver's "
            f"objective, with a relative difference of {accuracy['ours']:.0e}."
        )
    return found


def additions(run: Run) -> list[str]:
    found = []
    joint = run.rows("joint_mle").having(form="printed", draw=0)
    stopped = joint.having(method="pdhg")
    p = stopped.values_of("p")[stopped.values_of("objective").notna()].max()
    pdhg, fast = stopped.having(p=p), joint.having(p=p, method="auto", status="certified")
    if len(pdhg) == len(fast) == 1:
        found.append(
            f"Our own solver for the joint MLE is Newton's method on the dual. At p = {p} it "
            f"certifies the optimum, {fast['objective'].item():.2f}, in "
            f"{fast['seconds'].item():.2g} s; PDHG stops at {pdhg['objective'].item():.2f} after "
            f"{pdhg['seconds'].item():.3g} s."
        )
    certified = run.rows("pseudolikelihood").having(method="pdhg", status="certified")
    if not certified.empty:
        found.append(
            "We ran the symmetric lasso as coordinate descent on the pseudolikelihood, to a "
            "certificate. On our data it then agrees with PDHG to a relative error of "
            f"{certified['relerr'].max():.0e}."
        )
    return found
