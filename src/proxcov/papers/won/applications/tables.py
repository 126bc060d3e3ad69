"""Won's Table 2, with a line for each method and all its diagnostics."""

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups, method_name
from proxcov.experiment.table import Line, Table, mean, number, outcome
from proxcov.papers.won.reading import CONIC

_ONE_DRAW = "All methods on the draws that PDHG ran on; the paper prints one draw. "


def _shared_draws(run: Run, study: str, *case: str) -> list:
    rows = run.rows(study)
    rows = rows[rows["draw"] < run.settings["applications"]["slow_draws"]]
    return groups(rows, "N", "p", *case, "method")


def scaled_lasso(run: Run) -> Table:
    table = Table(
        "Won, Table 2: heteroskedastic scaled lasso",
        ["N", "p", "method"],
        _ONE_DRAW + "Its data and lambda are unpublished, so objectives cannot agree. Relerr is "
        "Omega's distance from the exact square-root lasso (the fast solver).",
    )
    for labels, rows in _shared_draws(run, "scaled_lasso"):
        both = printed("won_table2_scaled_lasso", N=labels["N"], p=labels["p"])
        theirs = both if labels["method"] == "pdhg" else {}
        objective = (
            both.get("objective_conic") if labels["method"] in CONIC else theirs.get("objective")
        )
        eigenvalues = [f"eigenvalue_{k}" for k in (1, 2, 3, 4)]
        table.lines.append(
            labels
            | {"method": method_name(labels["method"])}
            | mean(rows, "numvars", "Numvars", "", theirs.get("numvars", ""))
            | mean(rows, "iterations", "Iters", "", theirs.get("iterations", ""))
            | mean(rows, "objective", printed=objective or "")
            | mean(rows, "relerr", "Relerr", "", theirs.get("relerr", ""))
            | _listed("eigenvalues", rows, eigenvalues, theirs)
            | mean(rows, "seconds")
            | outcome(rows)
        )
    return table


def joint_mle(run: Run) -> Table:
    table = Table(
        "Won, Table 2: Gaussian joint MLE",
        ["N", "p", "form", "method"],
        _ONE_DRAW + "The printed form has phi in (2), and the likelihood has 2 phi. A capped row "
        "stopped at the configured number of iterations.",
    )
    for labels, rows in _shared_draws(run, "joint_mle", "form"):
        theirs = printed("won_table2_joint_mle", N=labels["N"], p=labels["p"])
        theirs = theirs if labels["method"] == "pdhg" else {}
        table.lines.append(
            labels
            | {"method": method_name(labels["method"])}
            | mean(rows, "numvars", "Numvars", "", theirs.get("numvars", ""))
            | mean(rows, "iterations", "Iters", "", theirs.get("iterations", ""))
            | mean(rows, "objective", printed=theirs.get("objective", ""))
            | _listed("violations", rows, [f"violation_{k}" for k in range(1, 6)], theirs)
            | mean(rows, "largest_diagonal", "Largestdiag", "", theirs.get("largest_diagonal", ""))
            | mean(rows, "seconds")
            | outcome(rows)
        )
    return table


def graphical(run: Run) -> Table:
    table = Table(
        "Won, Table 2: graphical model selection",
        ["N", "p", "method"],
        _ONE_DRAW + "Its data and lambda are unpublished, so objectives cannot agree. Relerr is "
        "the distance from the optimum.",
    )
    for labels, rows in _shared_draws(run, "pseudolikelihood"):
        both, theirs = printed("won_table2_graphical", N=labels["N"], p=labels["p"]), {}
        if labels["method"] == "pdhg":
            theirs = both | {"relerr": ""}
        elif labels["method"] == "symmetric-lasso" and both:
            theirs = {key: both[f"{key}_symmetric"] for key in ("objective", "nonzero_share")}
            theirs["relerr"] = both["relerr"]
        table.lines.append(
            labels
            | {"method": method_name(labels["method"])}
            | mean(rows, "numvars", "Numvars", "", theirs.get("numvars", ""))
            | mean(rows, "iterations", "Iters", "", theirs.get("iterations", ""))
            | mean(rows, "objective", printed=theirs.get("objective", ""))
            | mean(rows, "nonzero_share", "NZ", "", theirs.get("nonzero_share", ""))
            | mean(rows, "relerr", "Relerr", "", theirs.get("relerr", ""))
            | mean(rows, "seconds")
            | outcome(rows)
        )
    return table


def _listed(name: str, rows: Rows, columns: list[str], theirs: dict[str, str]) -> Line:
    ours = (number(rows.values_of(column).mean(), 3) for column in columns)
    return {
        name: ", ".join(filter(None, ours)),
        f"{name} printed": ", ".join(theirs[column] for column in columns if theirs),
    }
