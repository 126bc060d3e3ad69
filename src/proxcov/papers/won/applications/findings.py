"""What we found on Won's Section 4.2, in words."""

from collections.abc import Iterator

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import AUTHORS_DRAWS, REPRODUCED
from proxcov.papers.won.applications.claims import GRAPHICAL, JOINT_MLE, SCALED_LASSO
from proxcov.papers.won.reading import judged, tally

_BLOCKS = {"scaled lasso": SCALED_LASSO, "joint MLE": JOINT_MLE, "graphical model": GRAPHICAL}


def findings(run: Run, entries: Rows) -> list[str]:
    his = entries.having(setting=AUTHORS_DRAWS)
    found = [*_exact_numbers(his), *_trailing_eigenvalues(run), *_symmetric_lasso(his)]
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
            f"On the small scaled lassos, PDHG {bearing} an exact solver's objective, with a "
            f"relative difference of {accuracy['ours']:.0e}."
        )
    return found


def _exact_numbers(his: Rows) -> Iterator[str]:
    evidence = his[his["size"].notna() & (his["minor"] == "")]
    tallies = {name: tally(evidence.having(part=item.part)) for name, item in _BLOCKS.items()}
    if parts := [
        f"{x} of {count} for the {name}" for name, (count, _, x) in tallies.items() if count
    ]:
        yield (
            "On Won's own data, Table 2's numbers come out digit for digit in these shares: "
            f"{', '.join(parts)}."
        )
    if tallies["scaled lasso"][0] or tallies["graphical model"][0]:
        yield (
            "The data of the scaled lasso and the graphical model are in a Supplement that we do "
            "not have. We inferred their recipes from the print, by trying round settings with the "
            "seed of his public script."
        )


def _trailing_eigenvalues(run: Run) -> Iterator[str]:
    rows = run.rows("scaled_lasso").having(data="author")
    stopped, optimum = (rows.having(method=x).by_draw("eigenvalue_2") for x in ("pdhg", "auto"))
    if len(stopped) and len(optimum):
        yield (
            "The scaled lasso's trailing eigenvalues show only where PDHG stopped, and nothing of "
            f"the noise: the second is up to {stopped.max():.1g} at his stop, but at most "
            f"{optimum.abs().max():.0e} at the optimum, which has rank one."
        )


def _symmetric_lasso(his: Rows) -> Iterator[str]:
    if (error := judged(his, quantity="symmetric_error")) is not None:
        yield (
            "Run to convergence on his data, the symmetric lasso has a relative error of at most "
            f"{error['ours'] / 100:.0e}, where he reports {error['published']} %."
        )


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
    return found
