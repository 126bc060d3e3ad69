"""The table of Xia, Huang, Wang and Wu, and the times that it lacks."""

from proxcov.compare import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span, Symbol, with_best
from proxcov.experiment.table import Line, Mean, Table, mean, outcome
from proxcov.papers.xia.dtrace import claims, estimates
from proxcov.papers.xia.dtrace.claims import SCORES, section_of
from proxcov.papers.xia.dtrace.study import ALGORITHMS, CROSS_VALIDATION, PATHS
from proxcov.phrases import counted

METHODS = {
    "apg": "D-trace, APG",
    "apg-printed": "D-trace, APG as printed",
    "admm": "D-trace, ADMM",
    "auto": "D-trace, fast (auto)",
    "glasso": "graphical lasso (auto)",
}
_LINES = {"apg": "Xia et al.", "admm": "Zhang and Zou", "glasso": "Graphical lasso"}
_SOLVERS = {"apg-printed": "APG, as printed", "apg": "APG, shortcut", "admm": "ADMM"}
_SOLVERS |= {"auto": "fast (auto)"}
_HEADS: list[str | Symbol] = ["λ", "Operator", Symbol("ℓ₁,∞", r"\ell_{1,\infty}"), "TP", "TN"]
_SECOND_HALF = (
    "The second half is interpolated on the fast solvers' paths. We judge it, since it does not "
    "rest on our λ."
)


def fits(run: Run) -> Rows:
    """The rows of single fits, without those that hold a path."""
    rows = run.rows("dtrace")
    return rows[~rows["method"].isin(PATHS.values())]


def table1(run: Run) -> Table:
    table = Table(keys=["model", "p", "method"])
    for labels, rows in groups(fits(run), "model", "p", "method"):
        theirs = printed("xia_table1", **labels)
        line = labels | {"method": METHODS.get(labels["method"], labels["method"])}
        for column, name in SCORES.items():
            line |= mean(rows, column, name, "se", theirs.get(column, ""))
        table.add(labels, line | mean(rows, "lambda") | mean(rows, "seconds") | outcome(rows))
    return table


def table1_sheet(run: Run) -> Sheet:
    """Table 1 at our lambda and, for the paper's models, at the one that its TN implies."""
    section, models = section_of(run), groups(run.rows("dtrace"), "model", "p")
    has_print = any(printed("xia_table1", **labels) for labels, _ in models)
    ours = "λ by cross-validation" if section["penalty"] is None else "λ as set"
    titles = [ours, "λ that gives the printed TN"][: 1 + has_print]
    sheet = Sheet(
        "Xia, Table 1: D-trace against the graphical lasso.",
        [["", *(Span(title, len(_HEADS)) for title in titles)], ["", *_HEADS * len(titles)]],
        1,
    )
    solvers, table = set(), table1(run)
    for labels, rows in models:
        block: Block = [[Span(f"Model {labels['model']}, p = {labels['p']}", 1 + 5 * len(titles))]]
        for method in [*_LINES, *_plugins(rows)]:
            if (own := estimates.validated(rows, method)).empty:
                continue
            theirs = printed("xia_table1", **labels, method=method)
            means = table.having(**labels, method=own["method"].iloc[0]).lines[0]
            implied = (
                _scores(_means(estimates.implied(run, rows, theirs)), theirs) if has_print else []
            )
            block.append([run.label_of(method, _LINES.get(method)), *_scores(means, {}), *implied])
            solvers |= set(own["method"]) if method in ALGORITHMS else set()
        sheet.blocks.append(block)
    sheet.names = ["method", *("lambda", *SCORES) * len(titles)]
    sheet.brief = f"The mean of {counted(section['draws'], 'draw')}. TP and TN are in per cent."
    sheet.note = f"{sheet.brief} {stated({**section}, run.rows('dtrace'))} "
    if solvers == {"auto"}:
        sheet.note += "Both D-trace lines are by our fast solver, since APG and ADMM give its "
        sheet.note += "estimate. "
    sheet.note += _SECOND_HALF if has_print else ""
    return sheet


def _plugins(rows: Rows) -> list[str]:
    return [x for x in rows.values_of("method").unique() if x not in (*METHODS, *PATHS.values())]


def _means(rows: Rows) -> Line:
    return {name: Mean.of(rows, column) for column, name in (SCORES | {"lambda": "lambda"}).items()}


def _scores(means: Line, theirs: dict[str, str]) -> list[Field]:
    cells: list[Field] = [Number(float(means["lambda"]), ".3f")]
    for score, name in SCORES.items():
        key = claims.TABLE.key(claims.claim_of(score, theirs)) if theirs else ""
        cells.append(Number(means[name], ".2f", theirs.get(score, ""), key))
    return cells


def _timed(run: Run) -> list[tuple[dict, dict[str, Rows]]]:
    """Each model's rows by D-trace solver or plug-in, on the draws that all of them ran."""
    found = []
    for labels, rows in groups(fits(run), "model", "p"):
        ran = {
            x: own for x in (*_SOLVERS, *_plugins(rows)) if not (own := rows.having(method=x)).empty
        }
        draws = min(map(len, ran.values()), default=0)
        found.append((labels, {x: own[own["draw"] < draws] for x, own in ran.items()}))
    return found


def times(run: Run) -> Table:
    table = Table(keys=["model", "p", "method"])
    for labels, solvers in _timed(run):
        for method, rows in solvers.items():
            line = labels | {"method": METHODS.get(method, method)}
            line |= mean(rows, "seconds", spread="se") | mean(rows, "iterations", spread="se")
            table.add(labels | {"method": method}, line | mean(rows, "objective") | outcome(rows))
    return table


def times_sheet(run: Run) -> Sheet:
    table = times(run)
    methods = [labels["method"] for labels, _ in table.parts("method")]
    count = sum(method in _SOLVERS for method in methods)  # plug-ins come last
    block: Block = []
    for labels, own in table.parts("model", "p"):
        seconds = [Number(own.value("seconds", method=x), ".2f") for x in methods]
        seconds[:count] = with_best(seconds[:count], min)
        steps = [Number(float(own.value("iterations", method=x)), ".0f") for x in methods]
        block.append([str(labels["model"]), str(labels["p"]), *zip(seconds, steps, strict=True)])
    draws = max((line["seconds"].draws for line in table.lines), default=0)
    plugins = " A plug-in solves its own problem, at its own λ and accuracy."
    return Sheet(
        "Ours: time in seconds (iterations) of the D-trace solvers.",
        [["Model", "p", *(run.label_of(method, _SOLVERS.get(method)) for method in methods)]],
        2,
        f"The mean of {counted(draws, 'draw')}, to a KKT residual of 10⁻⁶, with the shortest time "
        "in bold. As printed, APG decomposes every iterate; our shortcut first tries a Cholesky "
        "factorisation, and has the same iterates." + (plugins if count < len(methods) else ""),
        [block],
        brief=f"The mean of {counted(draws, 'draw')}, to a KKT residual of 10⁻⁶.",
    )


def stated(setting: Settings, rows: Rows) -> str:
    chosen = conditions.tuned(setting, rows, CROSS_VALIDATION.words, "operator norm error")
    plugins = ", also for a plug-in" if len(rows.of_plugins()) else ""
    return (
        f"The diagonal is not penalised. {conditions.penalty('λ', setting['penalty'], chosen)}. "
        f"The support has no threshold{plugins}.{conditions.others(setting, rows)}"
    )
