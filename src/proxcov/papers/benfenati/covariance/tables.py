"""Table 4 and the scores of Fig. 1, and the settings that can decide their comparison.

A plain sheet has one signal, as the paper does. A compared one has our other signals, on which the
printed values are judged.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from proxcov.compare import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import (
    STANDARD_DEVIATION,
    Block,
    Field,
    Number,
    Sheet,
    Span,
    with_best,
)
from proxcov.experiment.table import Line, Table, mean, outcome
from proxcov.experiment.verdicts import DRAWS_FOR_RANKS
from proxcov.papers.benfenati import method_name
from proxcov.papers.benfenati.covariance import claims
from proxcov.papers.benfenati.covariance.claims import CASE, paper_case, section_of
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.study import (
    ALGORITHMS,
    CROSS_VALIDATION,
    FIXED,
    OTHER_SIGNALS,
)
from proxcov.phrases import counted, listed, power_of_ten

Fields = Callable[[Line, float], Sequence[Field]]  # of one case at one tolerance

_MOST_COLUMNS = 6  # of methods side by side
_FORMS = {"rmse": ".4f", "tpr": ".2f", "fpr": ".2f"}
_TABLE4 = "Benfenati, Table 4: convergence of {}."
_UNTIL = "until the objective's relative change is at most ε"


def printed_for(labels: dict[str, Any], name: str, **where: Any) -> dict[str, str]:
    is_papers = paper_case(labels["n"]) == {key: labels[key] for key in CASE}
    return printed(name, n=labels["n"], method=labels["method"], **where) if is_papers else {}


def fig1_scores(run: Run) -> Table:
    """Rates are in per cent. Other signals show how far the scores move with the truth."""
    table = Table(keys=["n", "method", "truth"])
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
    """The gap is the certificate's residual where the paper's rule stops."""
    table = Table(keys=["n", "tolerance", "method"])
    for case, everything in groups(run.rows("covariance").having(truth=FIXED), *CASE):
        for tolerance in [*section_of(run)["tolerances"], None]:
            for labels, rows in groups(everything, "method"):
                if (labels["method"] in ALGORITHMS) == (tolerance is None):
                    continue
                at, name = (f"@{tolerance:g}" if tolerance else ""), method_name(labels["method"])
                theirs = printed_for(case | labels, "benfenati_table4", tolerance=tolerance or "")
                others = run.rows("covariance").having(truth=OTHER_SIGNALS, **case, **labels)
                if tolerance:  # a draw is capped only for the tolerances that it did not meet
                    stops = rows.values_of(f"met{at}").map({1: "met", 0: "capped"})
                    rows = rows.assign(status=stops.fillna(rows["status"]))
                table.add(
                    case | labels | {"tolerance": tolerance},
                    {"n": case["n"], "tolerance": tolerance or "own", "method": name}
                    | mean(rows, f"seconds{at}", "seconds", "se", theirs.get("seconds", ""))
                    | mean(
                        rows, f"iterations{at}", "iterations", "se", theirs.get("iterations", "")
                    )
                    | {"median gap": rows.values_of(f"gap{at}" if at else "residual").median()}
                    | {"draws": outcome(rows)["draws"]}
                    | mean(others, f"iterations{at}", "iterations on other signals", "sd"),
                )
    return table


def fig1(run: Run) -> Sheet:
    return _scores(run, f"Mean{STANDARD_DEVIATION} of {_draws(run)}.", lambda labels, x: x)


def fig1_compared(run: Run) -> Sheet:
    if not _has_other_signals(run):
        return fig1(run)

    def over_signals(labels: Line, means: Line) -> Line:
        case = {key: labels[key] for key in CASE}
        rows, found = run.rows("covariance").having(**case), dict(means)
        for score in _FORMS if case == paper_case(case["n"]) else ():
            if len(values := _on_other_signals(rows, labels["method"], score)):
                found |= {score: means[score].moved_to(values.mean()), f"{score} sd": values.std()}
                found["signals"] = len(rows.having(truth=OTHER_SIGNALS, method=labels["method"]))
        return found

    note = f"Ours are the mean{STANDARD_DEVIATION} over signals; the plain table has one."
    cases = groups(run.rows("covariance"), *CASE, "method")
    if any(own.having(truth=OTHER_SIGNALS).empty for _, own in cases):
        note += (
            " With 0, they are the optimum's, shifted by the method's error, and get no verdict."
        )
    return _scores(run, note, over_signals, ["signals"])


def _on_other_signals(rows: Rows, method: str, score: str) -> pd.Series:
    """A method that has not run on them gets the optimum's scores there.

    Each is moved by the method's distance from the optimum in one draw on the fixed signal.
    """
    own, optimum = (rows.having(method=x) for x in (method, "auto"))
    if len(ran := own.having(truth=OTHER_SIGNALS).by_draw(score)):
        return ran
    gaps = own.having(truth=FIXED).by_draw(score) - optimum.having(truth=FIXED).by_draw(score)
    others = optimum.having(truth=OTHER_SIGNALS).by_draw(score)
    return others + np.resize(gaps.dropna(), len(others)) if gaps.count() else gaps.dropna()


def _scores(
    run: Run, note: str, summary: Callable[[Line, Line], Line], counts: Sequence[str] = ()
) -> Sheet:
    sheet = Sheet(
        "Benfenati, Fig. 1: quality of the sparse low-rank estimates.",
        [["n", "Method", "rmse", "tpr (%)", "fpr (%)", *counts]],
        2,
        f"{note} The rmse is not squared. " + stated({**section_of(run)}, run.rows("covariance")),
        brief=note,
        errors=STANDARD_DEVIATION,
        details=[conditions.untold_diagonal(run.rows("covariance"))],
    )
    for case, part in fig1_scores(run).having(truth=FIXED).parts(*CASE):
        block: Block = []
        for labels, on_one_signal in zip(part.labels, part.lines, strict=True):
            theirs, means = printed_for(labels, "benfenati_fig1"), summary(labels, on_one_signal)
            line: list[Field] = [
                "" if block else str(case["n"]),
                run.label_of(labels["method"], means["method"]),
            ]
            for score, form in _FORMS.items():
                key = claims.FIG1.key(claims.score_claim(score, theirs)) if theirs else ""
                ours = Number(means[score], form, theirs.get(score, ""), key)
                line.append((ours, Number(means[f"{score} sd"], form)))
            block.append([*line, *(Number(means.get(x, 1), ".0f") for x in counts)])
        sheet.blocks.append(block)
    return sheet


def speeds(run: Run) -> Sheet:
    table = table4(run)

    def pairs(case: Line, tolerance: float) -> list[Field]:
        times, counts = (_costs(table, x, case, tolerance) for x in ("seconds", "iterations"))
        return list(zip(with_best(times, min), counts, strict=True))

    brief = f"Seconds (iterations) {_UNTIL}: the mean of {_draws(run)}"
    note = f"{brief}, with the shortest time in bold. {_other_times(run, table)}"
    return _by_tolerance(run, table, note, f"{brief}.", {"": pairs})


def speeds_compared(run: Run) -> Sheet:
    table, ours = table4(run), f"Ours are means of {_draws(run)}."
    if _has_other_signals(run):
        ours = (
            "Ours are means over several signals, geometric for a count, and a verdict needs "
            f"{DRAWS_FOR_RANKS} signals. IPD at n = 300 is on a single signal, as is all of "
            "the plain table."
        )
    sections = {x.capitalize(): partial(_costs, table, x) for x in ("iterations", "seconds")}
    note = f"The cost {_UNTIL}. {ours} {_other_times(run, table, hidden='auto')}"
    return _by_tolerance(run, table, note, f"The mean cost {_UNTIL}.", sections)


def _by_tolerance(
    run: Run, table: Table, note: str, brief: str, sections: Mapping[str, Fields]
) -> Sheet:
    """The cases side by side, as in the paper, or one above the other if they would not fit.

    The `sections` follow each other, under their headings.
    """
    cases, methods = [case for case, _ in table.parts(*CASE)], _algorithms(table)
    sheet = Sheet(_TABLE4.format("the algorithms"), [["ε"]], 1, note, brief=brief)
    if not methods:
        return sheet
    is_wide = len(cases) * len(methods) <= _MOST_COLUMNS
    names = [run.label_of(x, method_name(x)) for x in methods] * (len(cases) if is_wide else 1)
    sheet.header = [["ε", *names]]
    sheet.caption = _TABLE4.format(listed(names[: len(methods)]))
    if is_wide:
        sheet.header.insert(0, ["", *(Span(_title(case), len(methods)) for case in cases)])
    for heading, cells in sections.items():
        for beside in [cases] if is_wide else [[case] for case in cases]:
            title = ": ".join(filter(None, [heading, "" if is_wide else _title(beside[0])]))
            block: Block = [[Span(title, 1 + len(names))]] if title else []
            for tolerance in section_of(run)["tolerances"]:
                line = [cell for case in beside for cell in cells(case, tolerance)]
                block.append([power_of_ten(tolerance), *line])
            sheet.blocks.append(block)
    return sheet


def _algorithms(table: Table) -> list[str]:
    return [x["method"] for x, _ in table.parts("method") if x["method"] in ALGORITHMS]


def _costs(table: Table, cost: str, case: Line, tolerance: float) -> list[Number]:
    numbers, form = [], ".2f" if cost == "seconds" else ".0f"
    for method in _algorithms(table):
        labels = case | {"method": method}
        theirs = printed_for(labels, "benfenati_table4", tolerance=tolerance)
        key = claims.TABLE4.key(claims.cost_claim(cost, theirs)) if theirs else ""
        ours = table.value(cost, **labels, tolerance=tolerance)
        numbers.append(Number(ours, form, theirs.get(cost, ""), key))
    return numbers


def _has_other_signals(run: Run) -> bool:
    return not run.rows("covariance").having(truth=OTHER_SIGNALS).empty


def _title(case: Line) -> str:
    rank = len(case["blocks"].split())
    return f"n = {case['n']}, μ₀ = {case['mu0']:g}, μ₁ = {case['mu1']:g}, r = {rank}"


def _draws(run: Run) -> str:
    section = section_of(run)
    draws = counted(section["draws"], "draw")
    return f"{draws} of the noise on one signal" if section["fixed_signal"] else draws


def _other_times(run: Run, table: Table, hidden: str = "") -> str:
    """A sentence for each method that has its own stopping rule: the fast solver, or a plug-in."""
    names, text = {"auto": "To a certified gap of 10⁻⁶, our fast solver"}, ""
    for labels, own in table.having(tolerance=None).parts("method"):
        if labels["method"] == hidden:
            continue
        seconds = [(x["seconds"], x["n"]) for x in own.lines if x["seconds"].count]
        if times := [f"{Number(x, '.2f').text} s{x.in_words} at n = {n}" for x, n in seconds]:
            name = run.label_of(labels["method"], names.get(labels["method"]))
            text += f"{name} takes {' and '.join(times)}. "
    return text


def threshold_of(section: Section, labels: Settings) -> float:
    """The support threshold of the config's case with these labels."""
    for case in section["cases"]:
        own = " ".join(map(str, case["blocks"])), case["mu0"], case["mu1"]
        if own == (labels["blocks"], labels["mu0"], labels["mu1"]):
            return case.get("support_threshold", section["support_threshold"])
    return section["support_threshold"]


def stated(setting: Settings, rows: Rows) -> str:
    penalties = "Each case sets μ₀ and μ₁ for every method, and none is tuned"
    cases = [setting] if "mu1" in setting else [setting | case for case in setting["cases"]]
    thresholds = list(dict.fromkeys(f"{case['support_threshold']:g}" for case in cases))
    by_case = ", by case" if len(thresholds) > 1 else ""
    if "mu1" in setting:  # a sweep's point
        chosen = conditions.tuned(setting, rows, CROSS_VALIDATION.words, "rmse")
        pairs = ("μ₀", setting["mu0"]), ("μ₁", setting["mu1"])
        penalties = ", and ".join(conditions.penalty(*pair, chosen) for pair in pairs)
        if setting["mu0"] is None and setting["mu1"] is None:
            penalties = f"μ₀ and μ₁ are {chosen}"
    plugins = " A plug-in gets μ₀ only if it asks." if len(rows.of_plugins()) else ""
    return (
        f"The diagonal is penalised. {penalties}.{plugins} An entry is nonzero above "
        f"{' or '.join(thresholds)}{conditions.unit(setting, 'largest')}{by_case}."
        + conditions.others(setting, rows)
    )
