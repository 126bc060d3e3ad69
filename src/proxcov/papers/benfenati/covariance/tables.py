"""Benfenati's Table 4, and the scores of Fig. 1."""

from typing import Any

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Run, groups, method_name
from proxcov.experiment.table import Table, mean, outcome
from proxcov.papers.benfenati.covariance.claims import CASE, paper_case
from proxcov.papers.benfenati.covariance.study import ALGORITHMS, FIXED, OTHER_SIGNALS


def printed_for(labels: dict[str, Any], name: str, **where: Any) -> dict[str, str]:
    is_papers = paper_case(labels["n"]) == {key: labels[key] for key in CASE}
    return printed(name, n=labels["n"], method=labels["method"], **where) if is_papers else {}


def fig1_scores(run: Run) -> Table:
    table = Table(
        "Benfenati, Fig. 1: quality of the sparse low-rank estimates",
        ["n", "method", "truth"],
        "Mean (standard deviation) over draws; rates in per cent. The printed values are one "
        "draw. Other signals, each with its own Y*, show how far the scores move with both. A "
        "redrawn truth takes any signal, however many links it has between blocks.",
    )
    for labels, rows in groups(run.rows("covariance"), *CASE, "truth", "method"):
        theirs = printed_for(labels, "benfenati_fig1")
        table.add(
            labels,
            {"n": labels["n"], "method": method_name(labels["method"]), "truth": labels["truth"]}
            | mean(rows, "rmse", spread="sd", printed=theirs.get("rmse", ""))
            | mean(rows, "rmse_squared", "rmse squared")
            | mean(rows, "tpr", spread="sd", printed=theirs.get("tpr", ""))
            | mean(rows, "fpr", spread="sd", printed=theirs.get("fpr", ""))
            | outcome(rows),
        )
    return table


def table4(run: Run) -> Table:
    table = Table(
        "Benfenati, Table 4: time and iterations to each tolerance",
        ["n", "tolerance", "method"],
        "Mean (standard error) over draws. The tolerance bounds the objective's relative change; "
        "the gap is the certificate's residual at that stop. The fast solver stops at a gap "
        "of 1e-6, and its time includes the certificate.",
    )
    for case, everything in groups(run.rows("covariance").having(truth=FIXED), *CASE):
        for tolerance in [*run.settings["covariance"]["tolerances"], None]:
            for labels, rows in groups(everything, "method"):
                if (labels["method"] in ALGORITHMS) == (tolerance is None):
                    continue
                at, name = (f"@{tolerance:g}" if tolerance else ""), method_name(labels["method"])
                theirs = printed_for(case | labels, "benfenati_table4", tolerance=tolerance or "")
                others = run.rows("covariance").having(truth=OTHER_SIGNALS, **case, **labels)
                stops = rows.values_of(f"met{at}").map({1: "met", 0: "capped"})
                table.add(
                    case | labels | {"tolerance": tolerance},
                    {"n": case["n"], "tolerance": tolerance or "own", "method": name}
                    | mean(rows, f"seconds{at}", "seconds", "se", theirs.get("seconds", ""))
                    | mean(
                        rows, f"iterations{at}", "iterations", "se", theirs.get("iterations", "")
                    )
                    | {"median gap": rows.values_of(f"gap{at}" if at else "residual").median()}
                    | {"draws": outcome(rows.assign(status=stops.fillna(rows["status"])))["draws"]}
                    | mean(others, f"iterations{at}", "iterations on other signals", "sd"),
                )
    return table
