"""The scores behind Benfenati's Fig. 2 and the ICASSP figures. The papers have no table."""

from math import inf, nan
from typing import NamedTuple

from proxcov.compare.conditions import edges, others, penalty, tuned, unit, untold_diagonal
from proxcov.compare.subject import SWEPT
from proxcov.compare.tuning import ORACLE
from proxcov.experiment.cases import Settings
from proxcov.experiment.claims import Claim
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import (
    STANDARD_DEVIATION,
    STANDARD_ERROR,
    Block,
    Field,
    Number,
    Sheet,
    Span,
    with_best,
)
from proxcov.experiment.table import Mean, Table, mean, outcome
from proxcov.experiment.verdicts import margin
from proxcov.papers.benfenati import method_name
from proxcov.papers.benfenati.noise_sweep import claims
from proxcov.papers.benfenati.noise_sweep.claims import section_of
from proxcov.phrases import counted

PANEL_COLUMNS = {"rmse": "rmse", "rmse_sample": "rmse of S", "fpr": "fpr", "tpr": "tpr"}
DIAGONAL_NAMES = {True: "penalised", False: "free"}
_MODEL_NAMES = {"mm": "noisy model", "corrected": "corrected", "corrected-dr": "corrected + μ₀"}
_CAPTIONS = {  # by whether the run has Fig. 2, and the ICASSP sweep
    (True, True): "Benfenati, Fig. 2: the scores behind it, and those of the ICASSP sweep.",
    (True, False): "Benfenati, Fig. 2: the scores behind it.",
    (False, True): "Benfenati (ICASSP), slides: the scores behind the sweep.",
}
CREDIT = (
    "Subtracting σ²I from S goes back to Loh and Wainwright (2012) and Fan et al. (2019), and only "
    "the comparison is ours."
)
DIAGONAL = {
    True: "The diagonal is penalised.",
    False: "The diagonal is not penalised.",
    SWEPT: "The diagonal is penalised where shown.",
}


def noise_sweep(run: Run) -> Table:
    table = Table(keys=["N", "sigma", "method"])
    for labels, rows in groups(run.rows("noise_sweep"), "samples", "sigma", "method"):
        on_edge = " (penalty at the search's limit)" if rows.values_of("on_edge").max() == 1 else ""
        name = method_name(labels["method"])
        line = {"N": labels["samples"], "sigma": labels["sigma"], "method": name}
        line |= mean(rows, "mu0") | mean(rows, "mu1")
        line |= mean(rows, "rmse", spread="se") | mean(rows, "fpr", spread="se") | mean(rows, "tpr")
        line |= mean(rows, "seconds") | outcome(rows)
        table.add(
            labels,
            line | {"draws": line["draws"] + on_edge} | mean(rows, "edge_tpr", "edges found"),
        )
    return table


def panel_scores(run: Run) -> Table:
    """Fresh draws of both truth and noise come first, and then the authors' own draw."""
    table = Table(keys=["N", "mu0", "mu1", "method"])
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
    """The lead is how far the noisy model's rmse is below that line's, in per cent."""
    table = Table(keys=["diagonal", "sigma", "model"])
    for diagonal, name in DIAGONAL_NAMES.items():
        for sigma, level in levels(run, diagonal):
            for labels, rows in groups(level, "method"):
                line = {"diagonal": name, "sigma": sigma, "model": labels["method"]}
                line |= mean(rows, "mu0") | mean(rows, "mu1") | mean(rows, "rmse", spread="se")
                line |= mean(rows, "fpr", spread="se") | mean(rows, "tpr")
                line |= dict.fromkeys(("lead", "lead low", "lead high"), nan)
                if labels["method"] != "mm":
                    _, lead, reach = lead_over(labels["method"], sigma, level)
                    line |= {"lead": lead, "lead low": lead - reach, "lead high": lead + reach}
                table.add({"diagonal": name, "sigma": sigma} | labels, line | outcome(rows))
    return table


def noise_sweep_sheet(run: Run) -> Sheet:
    section, everything = section_of(run), run.rows("noise_sweep")
    table = noise_sweep(run)
    hidden = "auto" if table.having(method="mm").lines else ""  # it only repeats MM's scores
    truth = f" Truth: {edges(everything)}." if edges(everything) else ""
    sheet = Sheet(
        _CAPTIONS["benfenati_fig2" in run.figures, "icassp_sweep" in run.figures],
        [["N", "σ", "method", "μ₀", "μ₁", "rmse", "fpr", "tpr", "edges found"]],
        3,
        f"Mean{STANDARD_ERROR} of {_draws(run)}, with the least in bold. The rmse is the "
        "covariance's, and the rates are the precision matrix's. The tpr counts the diagonal, and "
        "the share of edges found does not. " + DIAGONAL[section["penalize_diagonal"]] + truth,
        caveats=[beside_diagonal({**section}, everything)],
        brief=f"Mean{STANDARD_ERROR} of {_draws(run)}.",
        errors=STANDARD_ERROR,
        details=[untold_diagonal(everything)] if section["penalize_diagonal"] else [],
    )
    for case, level in table.parts("samples", "sigma"):
        lines = {
            x["method"]: own.lines[0] for x, own in level.parts("method") if x["method"] != hidden
        }
        rmse, fpr = (
            with_best([Number(line[score], ".4f") for line in lines.values()], min)
            for score in ("rmse", "fpr")
        )
        block: Block = []
        for k, (method, line) in enumerate(lines.items()):
            keys = ["", ""] if k else [str(case["samples"]), f"{case['sigma']:.4g}"]
            block.append(
                [
                    *keys,
                    run.label_of(method, line["method"]),
                    Number(float(line["mu0"]) or nan, ".4f"),  # zero where the model has none
                    Number(float(line["mu1"]), ".4f"),
                    (rmse[k], Number(line["rmse se"], ".4f")),
                    (fpr[k], Number(line["fpr se"], ".4f")),
                    Number(line["tpr"], ".2f"),
                    Number(line["edges found"], ".2f"),
                ]
            )
        sheet.blocks.append(block)
    return sheet


def panel_scores_sheet(run: Run) -> Sheet:
    sigma = section_of(run)["icassp"]["panel_sigma"]
    sheet = Sheet(
        f"Benfenati (ICASSP), Fig. 1, and the slides: MM at σ = {sigma:g}.",
        [["source", "μ₀", "μ₁", "N", "draws", "rmse", "rmse of S", "fpr", "tpr"]],
        5,
        f"Fresh lines have the mean{STANDARD_DEVIATION} of {_draws(run)} of both truth and data. "
        f"The papers show one draw and state N = {claims.STATED_ROWS}, but that draw has "
        f"N = {claims.TRUE_ROWS}.",
        brief=f"Fresh lines have the mean{STANDARD_DEVIATION} of {_draws(run)}.",
        errors=STANDARD_DEVIATION,
    )
    for penalties, both in panel_scores(run).having(method="mm").parts("mu0", "mu1"):
        theirs, block = printed("icassp_panels", **penalties), []
        keys = [theirs.get("source", ""), *(f"{mu:g}" for mu in penalties.values())]
        judged = both.having(samples=claims.TRUE_ROWS).labels[-1:]  # the authors' draw, if it ran
        for labels, means in zip(both.labels, both.lines, strict=True):
            shown = theirs if labels in judged else {}
            whose = "the authors'" if labels["is_authors"] else "fresh"
            line: list[Field] = [*keys, str(means["N"]), whose]
            for score, text in claims.PANEL_SCORES.items():
                name, form = PANEL_COLUMNS[score], ".2f" if score == "tpr" else ".4f"
                key = claims.PANELS[theirs["source"]].key(Claim(text, score)) if theirs else ""
                ours = Number(means[name], form, shown.get(score, ""), key)
                line.append((ours, Number(means[f"{name} sd"], form)))
            block.append(line)
            keys = ["", "", ""]
        sheet.blocks.append(block)
    return sheet


def rivals_sheet(run: Run) -> Sheet:
    names, everything = model_names(run), run.rows("noise_rivals")
    _, *others = names
    short = [run.label_of(x, {"corrected-dr": "with μ₀"}.get(x)) for x in others]
    sheet = Sheet(
        "Ours: the noisy model against the graphical lasso on S − σ²I.",
        [
            ["", "", Span("rmse", len(names)), Span("noisy model's lead (%) over", len(others))],
            ["diagonal", "σ", *map(run.label_of, names, names.values()), *short],
        ],
        2,
    )
    for labels, part in rivals(run).parts("diagonal"):
        block: Block = []
        for level, own in part.parts("sigma"):
            rmse = [Number(own.value("rmse", method=x), ".4f") for x in names]
            leads = [
                (own.value("lead", method=x), own.value("lead high", method=x)) for x in others
            ]
            pairs = [(Number(lead, ".1f"), Number(high - lead, ".1f")) for lead, high in leads]
            keys = "" if block else labels["diagonal"], f"{level['sigma']:.4g}"
            block.append([*keys, *rmse, *pairs])
        sheet.blocks.append(block)
    sheet.errors = ", with half of its paired 95 % interval in brackets"
    sheet.brief = (
        f"Means of {_draws(run)}. The lead is how far the noisy model's rmse is below the "
        f"rival's{sheet.errors}."
    )
    sheet.note = (
        f"{sheet.brief} It holds for one truth and one tuning, so a small lead says nothing of the "
        "models. The last rival has the noisy model's penalty μ₀ too."
    )
    section = section_of(run) | {"penalize_diagonal": SWEPT}
    sheet.caveats += [beside_diagonal(section, everything), CREDIT]
    if not any(sheet.blocks):
        sheet.blocks = [[[Span("not run", 2 + len(names) + len(others))]]]
    return sheet


def _draws(run: Run) -> str:
    return counted(section_of(run)["draws"], "draw")


class Lead(NamedTuple):
    """How far the noisy model's rmse is below a rival's, in per cent of the rival's."""

    sigma: float
    mean: Mean
    reach: float  # half of its paired 95 % interval


def model_names(run: Run) -> dict[str, str]:
    """How to show each method: the noisy model first, and then its rivals and the plug-ins."""
    ran = run.rows("noise_rivals").values_of("method").unique()
    return _MODEL_NAMES | {method: method for method in ran if method not in _MODEL_NAMES}


def levels(run: Run, diagonal: bool) -> list[tuple[float, Rows]]:
    rows = run.rows("noise_rivals").having(penalize_diagonal=diagonal)
    return sorted(((x["sigma"], group) for x, group in groups(rows, "sigma")), key=lambda x: x[0])


def lead_over(rival: str, sigma: float, rows: Rows) -> Lead:
    ours, theirs = rows.having(method="mm"), rows.having(method=rival)
    gain = (100 * (1 - ours.by_draw("rmse") / theirs.by_draw("rmse"))).dropna()
    return Lead(sigma, Mean.over(gain, ours, theirs), margin(gain, inf))


def leads(run: Run, rival: str, diagonal: bool) -> list[Lead]:
    return [lead_over(rival, sigma, rows) for sigma, rows in levels(run, diagonal)]


def stated(setting: Settings, rows: Rows) -> str:
    return f"{DIAGONAL[setting['penalize_diagonal']]} {beside_diagonal(setting, rows)}"


def beside_diagonal(setting: Settings, rows: Rows) -> str:
    chosen = tuned(setting, rows, ORACLE.words, "rmse")
    mu1 = penalty("μ₁", setting.get("mu1"), chosen)
    mu0 = penalty("μ₀", setting.get("mu0"), chosen if setting.get("mu1") is not None else "too")
    units = unit(setting, "smallest")
    penalties = (
        f"{mu1}. {mu0}, where the model has it." if rows.values_of("mu0").any() else f"{mu1}."
    )
    return (
        f"{penalties} "
        f"An entry is nonzero above {setting['support_threshold']:g}{units}."
        + others(setting, rows)
    )
