"""Won's Table 2, with a line for each method and all its diagnostics."""

from proxcov.experiment.published import Printed, printed
from proxcov.experiment.rows import Rows, Run, groups, method_name
from proxcov.experiment.table import Line, Table, mean, number, outcome
from proxcov.papers.won.applications.claims import shared_draws
from proxcov.papers.won.reading import CONIC

_ONE_DRAW = "All methods on the draws that PDHG ran on; the paper prints one draw. "


def _groups(run: Run, study: str, *case: str) -> list[tuple[Line, Rows]]:
    return groups(shared_draws(run, study), "N", "p", *case, "method")


def _line(labels: Line, rows: Rows, theirs: Printed, own: Line) -> Line:
    """The columns that all three blocks have, around a block's `own`."""
    line = labels | {"method": method_name(labels["method"])}
    for key, name in {"numvars": "Numvars", "iterations": "Iters", "objective": ""}.items():
        line |= mean(rows, key, name, printed=theirs.get(key, ""))
    return line | own | mean(rows, "seconds") | outcome(rows)


def scaled_lasso(run: Run) -> Table:
    table = Table(
        "Won, Table 2: heteroskedastic scaled lasso",
        ["N", "p", "method"],
        _ONE_DRAW + "Only on the author's data can the objectives agree. Relerr is "
        "Omega's distance from the exact square-root lasso (the fast solver).",
    )
    for labels, rows in _groups(run, "scaled_lasso"):
        both = printed("won_table2_scaled_lasso", N=labels["N"], p=labels["p"])
        theirs = both if labels["method"] == "pdhg" else {}
        own = mean(rows, "relerr", "Relerr", printed=theirs.get("relerr", ""))
        own |= _listed("eigenvalues", rows, [f"eigenvalue_{k}" for k in (1, 2, 3, 4)], theirs)
        if labels["method"] in CONIC:
            theirs = {"objective": both.get("objective_conic", "")}
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def joint_mle(run: Run) -> Table:
    table = Table(
        "Won, Table 2: Gaussian joint MLE",
        ["N", "p", "form", "method"],
        _ONE_DRAW + "The printed form has phi in (2), and the likelihood has 2 phi. A capped row "
        "stopped at the configured number of iterations.",
    )
    for labels, rows in _groups(run, "joint_mle", "form"):
        theirs = printed("won_table2_joint_mle", N=labels["N"], p=labels["p"])
        theirs = theirs if labels["method"] == "pdhg" else {}
        own = _listed("violations", rows, [f"violation_{k}" for k in range(1, 6)], theirs)
        own |= mean(rows, "largest_diagonal", "Largestdiag", "", theirs.get("largest_diagonal", ""))
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def graphical(run: Run) -> Table:
    table = Table(
        "Won, Table 2: graphical model selection",
        ["N", "p", "method"],
        _ONE_DRAW + "Only on the author's data can the objectives agree. Relerr is "
        "the distance from the optimum.",
    )
    for labels, rows in _groups(run, "pseudolikelihood"):
        both, theirs = printed("won_table2_graphical", N=labels["N"], p=labels["p"]), {}
        if labels["method"] == "pdhg":
            theirs = both | {"relerr": ""}
        elif labels["method"] == "symmetric-lasso" and both:
            theirs = {key: both[f"{key}_symmetric"] for key in ("objective", "nonzero_share")}
            theirs["relerr"] = both["relerr"]
        own = mean(rows, "nonzero_share", "NZ", printed=theirs.get("nonzero_share", ""))
        own |= mean(rows, "relerr", "Relerr", printed=theirs.get("relerr", ""))
        table.lines.append(_line(labels, rows, theirs, own))
    return table


def _listed(name: str, rows: Rows, columns: list[str], theirs: dict[str, str]) -> Line:
    ours = (number(rows.values_of(column).mean(), 3) for column in columns)
    return {
        name: ", ".join(filter(None, ours)),
        f"{name} printed": ", ".join(theirs[column] for column in columns if theirs),
    }
