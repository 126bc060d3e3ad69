"""The scores behind Benfenati's Fig. 2 and the ICASSP figures."""

from math import nan

from proxcov.experiment.published import printed
from proxcov.experiment.rows import Run, groups, method_name
from proxcov.experiment.table import Table, mean, outcome
from proxcov.papers.benfenati.noise_sweep import comparison

PANEL_COLUMNS = {"rmse": "rmse", "rmse_sample": "rmse of S", "fpr": "fpr", "tpr": "tpr"}


def noise_sweep(run: Run) -> Table:
    table = Table(
        "Benfenati, Fig. 2, and the ICASSP sweep: precision estimates under noise",
        ["N", "sigma", "method"],
        "Mean (standard error) over draws. Penalties are tuned on other draws. MM and DR stop by "
        "the paper's rules, often short of a residual of 1e-6. The papers print no values.",
    )
    for labels, rows in groups(run.rows("noise_sweep"), "samples", "sigma", "method"):
        on_edge = " (penalty at the search's limit)" if rows.values_of("on_edge").max() == 1 else ""
        name = method_name(labels["method"])
        line = {"N": labels["samples"], "sigma": labels["sigma"], "method": name}
        line |= mean(rows, "mu0") | mean(rows, "mu1")
        line |= mean(rows, "rmse", spread="se") | mean(rows, "fpr", spread="se") | mean(rows, "tpr")
        line |= mean(rows, "seconds") | outcome(rows)
        table.add(labels, line | {"draws": line["draws"] + on_edge})
    return table


def panel_scores(run: Run) -> Table:
    table = Table(
        "ICASSP, Fig. 1, and its slides: one noise level with the printed penalties",
        ["N", "mu0", "mu1", "method"],
        "Mean (standard deviation) over fresh draws of both truth and noise, and then the authors' "
        "own draw. The printed values are that draw at sigma = 0.5, stated to have N = 10000.",
    )
    for is_authors, study in ((False, "noise_panels"), (True, "noise_authors_draw")):
        for labels, rows in groups(run.rows(study), "samples", "mu0", "mu1", "method"):
            mus = {"mu0": labels["mu0"], "mu1": labels["mu1"]}
            theirs = printed("icassp_panels", **mus) if labels["method"] == "mm" else {}
            method = method_name(labels["method"]) + (" on the authors' draw" if is_authors else "")
            line = {"N": labels["samples"], **mus, "method": method}
            for column, name in PANEL_COLUMNS.items():
                line |= mean(rows, column, name, "sd", theirs.get(column, ""))
            table.add(labels | {"is_authors": is_authors}, line | outcome(rows))
    return table


def rivals(run: Run) -> Table:
    table = Table(
        "Ours: the noisy model against models of S - sigma^2 I",
        ["diagonal", "sigma", "model"],
        "Mean (standard error) over draws, with each model's fast solver. The lead is how far the "
        "noisy model's rmse is below that line's, in per cent, with its paired 95 % interval.",
    )
    for diagonal, name in comparison.DIAGONAL.items():
        for sigma, level in comparison.levels(run, diagonal):
            for labels, rows in groups(level, "method"):
                line = {"diagonal": name, "sigma": sigma, "model": labels["method"]}
                line |= mean(rows, "mu0") | mean(rows, "mu1") | mean(rows, "rmse", spread="se")
                line |= mean(rows, "fpr", spread="se") | mean(rows, "tpr")
                line |= dict.fromkeys(("lead", "lead low", "lead high"), nan)
                if labels["method"] != "mm":
                    _, lead, reach = comparison.lead_over(labels["method"], sigma, level)
                    line |= {"lead": lead, "lead low": lead - reach, "lead high": lead + reach}
                table.add({"diagonal": name, "sigma": sigma} | labels, line | outcome(rows))
    return table
