"""The scores, set for an article. The papers have figures here, and no table."""

from math import nan

from proxcov.experiment.claims import Claim
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups, method_name
from proxcov.experiment.sheet import Block, Cell, Number, Sheet, Span, with_best
from proxcov.experiment.sweepable import SWEPT
from proxcov.papers.benfenati.noise_sweep import claims, comparison, conditions
from proxcov.phrases import counted


def noise_sweep(run: Run) -> Sheet:
    section, everything = run.settings["noise_sweep"], run.rows("noise_sweep")
    if (everything.values_of("method") == "mm").any():  # the fast solver only repeats MM's scores
        everything = everything[everything["method"] != "auto"]
    sheet = Sheet(
        "The scores behind Benfenati's Fig. 2 and the ICASSP sweep.",
        [["N", "σ", "method", "μ₀", "μ₁", "rmse", "fpr", "tpr"]],
        3,
        f"Mean (standard error) of {_draws(run)}, with the least in bold. The rmse is the "
        "covariance's, and the rates are the precision matrix's. "
        + conditions.DIAGONAL[section["penalize_diagonal"]]
        + _failures(everything),
        caveats=[conditions.beside_diagonal(section, everything)],
    )
    for case, level in groups(everything, "samples", "sigma"):
        methods = groups(level, "method")
        rmse, fpr = (
            with_best([Number(rows.by_draw(score).mean(), ".4f") for _, rows in methods], min)
            for score in ("rmse", "fpr")
        )
        block: Block = []
        for k, (labels, rows) in enumerate(methods):
            keys = ["", ""] if k else [str(case["samples"]), f"{case['sigma']:g}"]
            mu0, mu1, tpr = (rows.by_draw(column).mean() for column in ("mu0", "mu1", "tpr"))
            block.append(
                [
                    *keys,
                    method_name(labels["method"]),
                    Number(mu0 or nan, ".4f"),  # zero where the model has none
                    Number(mu1, ".4f"),
                    (rmse[k], Number(rows.by_draw("rmse").sem(), ".4f")),
                    (fpr[k], Number(rows.by_draw("fpr").sem(), ".4f")),
                    Number(tpr, ".2f"),
                ]
            )
        sheet.blocks.append(block)
    return sheet


def panel_scores(run: Run) -> Sheet:
    everything = run.rows("noise_panels").having(method="mm")
    sigma = run.settings["noise_sweep"]["icassp"]["panel_sigma"]
    sheet = Sheet(
        f"ICASSP, Fig. 1, and its slides: MM at σ = {sigma:g}.",
        [["source", "μ₀", "μ₁", "N", "rmse", "rmse of S", "fpr", "tpr"]],
        4,
        f"Mean (standard deviation) of {_draws(run)} of both truth and data. The papers show one "
        f"draw and state N = {claims.STATED_ROWS}, but their values fit N = {claims.TRUE_ROWS}."
        + _failures(everything),
    )
    for penalties, both in groups(everything, "mu0", "mu1"):
        theirs, block = printed("icassp_panels", **penalties), []
        keys = [theirs.get("source", ""), *(f"{mu:g}" for mu in penalties.values())]
        for labels, rows in groups(both, "samples"):
            shown = theirs if labels["samples"] == claims.TRUE_ROWS else {}
            line: list[Cell] = [*keys, str(labels["samples"])]
            for score, text in claims.PANEL_SCORES.items():
                values, form = rows.by_draw(score), ".2f" if score == "tpr" else ".4f"
                key = claims.PANELS[theirs["source"]].key(Claim(text, score)) if theirs else ""
                ours = Number(values.mean(), form, shown.get(score, ""), key)
                line.append((ours, Number(values.std(), form)))
            block.append(line)
            keys = ["", "", ""]
        sheet.blocks.append(block)
    return sheet


def rivals(run: Run) -> Sheet:
    names, everything = comparison.names(run), run.rows("noise_rivals")
    _, *rivals = names
    short = [{"corrected-dr": "with μ₀"}.get(rival, rival) for rival in rivals]
    sheet = Sheet(
        "Ours, not the paper's: the noisy model against the graphical lasso on S − σ²I.",
        [
            ["", "", Span("rmse", len(names)), Span("noisy model's lead (%) over", len(rivals))],
            ["diagonal", "σ", *names.values(), *short],
        ],
        2,
    )
    for diagonal, name in comparison.DIAGONAL.items():
        block: Block = []
        for sigma, rows in comparison.levels(run, diagonal):
            rmse = [Number(rows.having(method=x).by_draw("rmse").mean(), ".4f") for x in names]
            leads = [comparison.lead_over(rival, sigma, rows) for rival in rivals]
            pairs = [(Number(lead.mean, ".1f"), Number(lead.reach, ".1f")) for lead in leads]
            block.append(["" if block else name, f"{sigma:g}", *with_best(rmse, min), *pairs])
        sheet.blocks.append(block)
    sheet.note = (
        f"Means of {_draws(run)}, with the least in bold. The lead is how far the noisy model's "
        "rmse is below the rival's, with half of its paired 95 % interval in brackets. The last "
        f"rival has the noisy model's penalty μ₀ too.{_failures(everything)}"
    )
    section = run.settings["noise_sweep"] | {"penalize_diagonal": SWEPT}
    sheet.caveats.append(conditions.beside_diagonal(section, everything))
    if not any(sheet.blocks):
        sheet.blocks = [[[Span("not run", 2 + len(names) + len(rivals))]]]
    return sheet


def _draws(run: Run) -> str:
    return counted(run.settings["noise_sweep"]["draws"], "draw")


def _failures(rows: Rows) -> str:
    failed = groups(rows.having(status="failed"), "method")
    counts = ", ".join(f"{len(x)} of {method_name(labels['method'])}" for labels, x in failed)
    return f" Failed solves are left out: {counts}." if failed else ""
