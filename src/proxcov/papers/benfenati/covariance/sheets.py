"""Table 4 and the scores of Fig. 1, set for an article.

A plain sheet has one signal, as the paper does. A compared one has our other signals, on which the
printed values are judged.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from proxcov.experiment.rows import Run, method_name
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span, with_best
from proxcov.experiment.table import Line, Table
from proxcov.papers.benfenati.covariance import claims
from proxcov.papers.benfenati.covariance.claims import CASE, paper_case
from proxcov.papers.benfenati.covariance.conditions import stated
from proxcov.papers.benfenati.covariance.study import ALGORITHMS, FIXED, OTHER_SIGNALS
from proxcov.papers.benfenati.covariance.tables import fig1_scores, printed_for, table4
from proxcov.phrases import counted, power_of_ten

Fields = Callable[[Line, float], Sequence[Field]]  # of one case at one tolerance

_MOST_COLUMNS = 6  # of methods side by side
_FORMS = {"rmse": ".4f", "tpr": ".2f", "fpr": ".2f"}
_TABLE4 = "Benfenati, Table 4: convergence of DR, ADMM and IPD."
_UNTIL = "until the objective's relative change is at most ε"


def fig1(run: Run) -> Sheet:
    return _scores(run, f"Mean (standard deviation) of {_draws(run)}.", lambda labels, x: x)


def fig1_compared(run: Run) -> Sheet:
    if not _has_other_signals(run):
        return fig1(run)

    def over_signals(labels: Line, means: Line) -> Line:
        case = {key: labels[key] for key in CASE}
        rows, found = run.rows("covariance").having(**case), dict(means)
        for score in _FORMS if case == paper_case(case["n"]) else ():
            if len(values := claims.over_signals(rows, labels["method"], score)):
                found |= {score: means[score].moved_to(values.mean()), f"{score} sd": values.std()}
                found["signals"] = len(rows.having(truth=OTHER_SIGNALS, method=labels["method"]))
        return found

    note = (
        "Ours are the mean (standard deviation) over signals; the plain table has one. With 0, "
        "they are the optimum's, shifted by the method's error."
    )
    return _scores(run, note, over_signals, ["signals"])


def _scores(
    run: Run, note: str, summary: Callable[[Line, Line], Line], counts: Sequence[str] = ()
) -> Sheet:
    sheet = Sheet(
        "Benfenati, Fig. 1: quality of the sparse low-rank estimates.",
        [["n", "Method", "rmse", "tpr (%)", "fpr (%)", *counts]],
        2,
        f"{note} The rmse is not squared. "
        + stated(run.settings["covariance"], run.rows("covariance")),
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

    note = f"Seconds (iterations) {_UNTIL}: the mean of {_draws(run)}, with the shortest time in "
    return _by_tolerance(run, table, f"{note}bold. {_other_times(run, table)}", {"": pairs})


def speeds_compared(run: Run) -> Sheet:
    table, ours = table4(run), f"Ours are means of {_draws(run)}."
    if _has_other_signals(run):
        ours = (
            "Above a printed value, ours is a mean over several signals, geometric for a count, "
            "where the plain table has one signal. IPD at n = 300 has one in both."
        )
    sections = {x.capitalize(): partial(_costs, table, x) for x in ("iterations", "seconds")}
    note = f"The cost {_UNTIL}. {ours} {_other_times(run, table, hidden='auto')}"
    return _by_tolerance(run, table, note, sections)


def _by_tolerance(run: Run, table: Table, note: str, sections: Mapping[str, Fields]) -> Sheet:
    """The cases side by side, as in the paper, or one above the other if they would not fit.

    The `sections` follow each other, under their headings.
    """
    cases, methods = [case for case, _ in table.parts(*CASE)], _algorithms(table)
    sheet = Sheet(_TABLE4, [["ε"]], 1, note)
    if not methods:
        return sheet
    is_wide = len(cases) * len(methods) <= _MOST_COLUMNS
    names = [run.label_of(x, method_name(x)) for x in methods] * (len(cases) if is_wide else 1)
    sheet.header = [["ε", *names]]
    if is_wide:
        sheet.header.insert(0, ["", *(Span(_title(case), len(methods)) for case in cases)])
    for heading, cells in sections.items():
        for beside in [cases] if is_wide else [[case] for case in cases]:
            title = ": ".join(filter(None, [heading, "" if is_wide else _title(beside[0])]))
            block: Block = [[Span(title, 1 + len(names))]] if title else []
            for tolerance in run.settings["covariance"]["tolerances"]:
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
    section = run.settings["covariance"]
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
