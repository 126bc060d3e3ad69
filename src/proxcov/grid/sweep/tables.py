"""A sweep's two tables. Their notes state what was done, from what the rows record."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, product
from math import floor, isfinite, isnan, log10, nan, sqrt
from numbers import Real
from typing import Any

import numpy as np

from proxcov.compare import conditions
from proxcov.compare.curves import CURVES
from proxcov.compare.scores import HEADINGS
from proxcov.compare.subject import SWEPT
from proxcov.compare.tuning import PAPER, TUNINGS
from proxcov.errors import InputError
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import MISSING, STANDARD_ERROR, Block, Field, Sheet, with_spread
from proxcov.experiment.table import Line, Mean, Table, mean, outcome
from proxcov.experiment.verdicts import margin
from proxcov.grid.summary import (
    by_axes,
    files_used,
    in_symbols,
    keyed_block,
    parameters_used,
    shown_methods,
    symbols_of,
    tidy,
)
from proxcov.grid.sweep.spec import COSTS, Sweep
from proxcov.phrases import counted, listed, shown

_PENALTIES = {"mu0": "μ₀", "mu1": "μ₁", "lambda": "λ"}
_CLEAR = "•"
_IN_CAVEATS = ("tuning", "tune_for", "standardize")


def shown_scores(run: Run[Sweep]) -> dict[str, str]:
    """With their labels: the choice of `restyle`, or else the sweep's own."""
    sweep = run.spec
    for name in run.scores:
        if name not in sweep.all_scores:
            raise InputError(f"--scores: {sweep.why_no_score(name)}")
    return {x: sweep.all_scores[x] for x in run.scores or sweep.scores or sweep.first_columns}


def heading_of(run: Run[Sweep], score: str) -> str:
    unit = " (%)" if run.spec.all_scores[score].endswith("(%)") else ""
    return run.label_of(score, HEADINGS.get(score, score) + unit)


def means(run: Run[Sweep]) -> Table:
    sweep = run.spec
    table = Table(keys=[*sweep.keys, "method"])
    for labels, rows in groups(tidy(run), *table.keys):
        line: Line = labels | {"solver": ", ".join(rows["solver"].dropna().unique())}
        for score in shown_scores(run) | COSTS:
            line |= mean(rows, score, spread="se")
            line[f"{score} se"] *= sqrt(1 + line[score].count / sweep.new_draws)
        table.add(labels, line | outcome(rows))
    return table


def differences(run: Run[Sweep]) -> Table:
    keys = [*run.spec.keys, "method", "baseline", "score"]
    table = Table(keys=keys)
    for point, rows in groups(tidy(run), *run.spec.keys):
        own = {name: rows.having(method=name) for name in shown_methods(run)}
        for (baseline, method), score in product(combinations(own, 2), shown_scores(run)):
            gap, gaps = Mean.of_difference(own[method], own[baseline], score)
            labels = point | {"method": method, "baseline": baseline, "score": score}
            reach = margin(gaps, run.spec.new_draws)
            bounds = {"low": gap - reach, "high": gap + reach, "draws": gap.count}
            table.add(labels, labels | {"difference": gap} | bounds)
    return table


def tuned_rows(run: Run[Sweep]) -> Rows:
    """Those for which a tuning has chosen something."""
    return tidy(run).where_in("tuned_by", [PAPER, *TUNINGS])


def tuned(run: Run[Sweep]) -> Table:
    """The mean of each penalty or parameter that was chosen. Of words, the most frequent one."""
    table, rows = Table(keys=[*run.spec.keys, "method"]), tuned_rows(run)
    names = [
        x
        for x in (*_PENALTIES, *run.spec.tune)
        if rows.values_of(x).dropna().any() or x in run.spec.tune
    ]
    for labels, own in groups(rows, *table.keys):
        line = dict(labels)
        for name in names:
            values = own.values_of(name).dropna()
            if not all(isinstance(x, Real) and not isinstance(x, bool) for x in values):
                line[name] = shown(values.mode()[0])
            elif values.any() or (len(values) and name != "mu0"):  # mu0 is 0 where a model has none
                line |= mean(own, name, spread="sd")
                line[f"{name} sd"] *= values.nunique() > 1  # or it would be a rounding error
        table.add(labels, line)
    return table


def tuned_sheet(run: Run[Sweep]) -> Sheet:
    table = tuned(run)
    names = [x for x in (*_PENALTIES, *run.spec.tune) if any(x in line for line in table.lines)]

    def field(line: Line, name: str) -> Field:
        if not isinstance(value := line.get(name, MISSING), Mean):
            return value
        return with_spread(value, line[f"{name} sd"] or nan, form_of([value]))

    errors = ", with the standard deviation where each has its own value"
    note = f"The mean of those that the {counted(run.spec.draws, 'scored draw')} used{errors}."
    headings = {x: _PENALTIES.get(x, x) for x in names}
    sheet = _sheet(
        run, "The tuned values", note if table.lines else "Nothing was tuned.", errors, headings
    )
    for point, part in table.parts(*run.spec.keys):
        lines = {line["method"]: [field(line, x) for x in names] for line in part.lines}
        sheet.blocks.append(_block(run, point, lines))
    return sheet


def correction(sweep: Sweep) -> str:
    """A sentence for a note, with a space before it."""
    text = " The draws share rows, so errors and intervals have Nadeau and Bengio's correction."
    return text if sweep.data_files else ""


def ranking(run: Run[Sweep], table: Table, score: str, form: str) -> tuple[list[str], list[str]]:
    """At one setting, the best method with all that tie in its shown digits, and then the others.

    A method that lacks some draws is not ranked, since it may have failed on the hard ones.
    """
    lines = [x for x in table.lines if x[score].count == x[score].draws and not isnan(x[score])]
    if not (lines and (direction := run.spec.direction(score))):
        return [], []
    lines.sort(key=lambda x: -direction * x[score])
    digits = with_spread(lines[0][score], lines[0][f"{score} se"], form)[0].form
    if (decimals := run.digits_of(score)) is not None:
        digits = f".{decimals}{digits[-1]}"
    ties = sum(format(x[score], digits) == format(lines[0][score], digits) for x in lines)
    methods = [x["method"] for x in lines]
    return methods[:ties], methods[ties:]


def means_sheet(run: Run[Sweep]) -> Sheet:
    sweep, table, scores = run.spec, means(run), shown_scores(run)
    forms = {score: form_of(line[score] for line in table.lines) for score in scores}
    headings = {x: heading_of(run, x) for x in scores}
    title = listed(list(headings.values()))
    brief = f"Mean{STANDARD_ERROR} over {counted(sweep.draws, 'draw')}."
    sheet = _sheet(
        run, by_axes(run, title[:1].upper() + title[1:]), brief, STANDARD_ERROR, headings
    )
    sheet.note = " ".join([brief, *_on_means(run)])
    sheet.details += _for_programmers(run)
    if len(shown_methods(run)) > 1:
        sheet.note += " Bold: the best mean at a setting, unless all tie."
    for point, part in table.parts(*sweep.keys):
        ranks = {x: ranking(run, part, x, forms[x]) for x in scores}
        best = {x: first if others else [] for x, (first, others) in ranks.items()}
        lines = {
            line["method"]: [
                with_spread(line[x], line[f"{x} se"], forms[x], line["method"] in best[x])
                for x in scores
            ]
            for line in part.lines
        }
        sheet.blocks.append(_block(run, point, lines))
    return sheet


def differences_sheet(run: Run[Sweep]) -> Sheet:
    baseline, scores = shown_methods(run)[0], shown_scores(run)
    table = differences(run).having(baseline=baseline)
    forms = {s: form_of(x["difference"] for x in table.having(score=s).lines) for s in scores}

    def difference(line: Line) -> Field:
        value, reach = line["difference"], line["high"] - line["difference"]
        first, second = with_spread(value, reach, forms[line["score"]])
        return replace(first, sign=_CLEAR if abs(value) > reach else ""), second

    errors = ", and in brackets half the width of its 95 % interval"
    note = (
        f"The mean difference on the same {counted(run.spec.draws, 'draw')}{errors}. "
        f"{_CLEAR} The 95 % interval leaves out zero."
    )
    headings = {x: heading_of(run, x) for x in scores}
    sheet = _sheet(run, f"Each method minus {run.heading_of(baseline)}", note, errors, headings)
    sheet.note += correction(run.spec)
    for point, part in table.parts(*run.spec.keys):
        lines = {x["method"]: list(map(difference, own.lines)) for x, own in part.parts("method")}
        sheet.blocks.append(_block(run, point, lines))
    return sheet


def _sheet(
    run: Run[Sweep], caption: str, brief: str, errors: str, headings: dict[str, str]
) -> Sheet:
    """`headings` are those of the columns with numbers, by their names."""
    keys = [*run.spec.keys, "method"]
    header: list[Any] = [*symbols_of(run.spec), "method", *headings.values()]
    sheet = Sheet(caption, [header], len(keys), brief, brief=brief, errors=errors)
    return replace(sheet, names=[*keys, *headings], caveats=_caveats(run))


def _block(run: Run[Sweep], point: Line, lines: dict[str, list[Any]]) -> Block:
    methods = [method for method in shown_methods(run) if method in lines]
    return keyed_block(point, [[run.heading_of(method), *lines[method]] for method in methods])


def form_of(values: Iterable[float]) -> str:
    """One precision for a column: three digits of its median size."""
    size = float(np.median([abs(value) for value in values if isfinite(value) and value] or [1]))
    return f".{max(2 - floor(log10(size)), 0)}f" if 1e-4 <= size < 1e6 else ".2e"


def _on_means(run: Run[Sweep]) -> list[str]:
    rows, scores = tidy(run), shown_scores(run)
    others = rows["status"][~rows["status"].isin(["certified", "unchecked"])].value_counts()
    headings = {heading_of(run, name): text for name, text in scores.items()}
    fixed = run.spec.fixed | parameters_used(run)
    fixed = {key: x for key, x in fixed.items() if key not in _IN_CAVEATS}
    parts = {
        "Scores": [f"{name} = {text}" for name, text in headings.items() if name not in text],
        "Setting": [in_symbols(run, fixed)] if fixed else [],
        f"Of {len(rows)} rows": [f"{count} {status}" for status, count in others.items()],
    }
    return [f"{name}: {'; '.join(items)}." for name, items in parts.items() if items]


def _for_programmers(run: Run[Sweep]) -> list[str]:
    sweep, rows = run.spec, _labelled(run)
    solvers = rows["method"].groupby(rows["solver"], sort=False).unique()
    ran = "; ".join(f"{run.usual_name(str(x))} for {', '.join(own)}" for x, own in solvers.items())
    is_penalised = sweep.throughout.get("penalize_diagonal", sweep.owner.penalizes_diagonal)
    return [
        f"Solvers: {ran}." if ran else "",
        conditions.untold_diagonal(rows) if is_penalised else "",
    ]


def _caveats(run: Run[Sweep]) -> list[str]:
    """The truth, the settings that can decide the comparison, and how to read the scores."""
    sweep, rows = run.spec, _labelled(run)
    stated = sweep.owner.stated(sweep.throughout, rows)
    source = _own_rows(sweep) if sweep.data_files else _truths(run, rows)
    return [source, stated, _own_parameters(sweep), *_on_scores(run, sweep, rows)]


def _own_rows(sweep: Sweep) -> str:
    scaled = {False: "", True: " and scaled", SWEPT: " (and scaled, where shown)"}
    noise = "" if sweep.throughout["sigma"] == 0 else " Only the rest get the noise."
    return (
        f"{files_used(sweep)} Each draw holds out a random fifth. Both parts are centred"
        f"{scaled[sweep.throughout['standardize']]} by the rest.{noise}{correction(sweep)}"
    )


def _own_parameters(sweep: Sweep) -> str:
    def among(tried: Any) -> str:
        if isinstance(tried, list):
            return f"among {listed(list(map(shown, tried)))}"
        return f"from {shown(tried['low'])} to {shown(tried['high'])}"

    return " ".join(f"{k} is tuned with the penalties, {among(x)}." for k, x in sweep.tune.items())


def _labelled(run: Run[Sweep]) -> Rows:
    rows = tidy(run)
    return rows.assign(method=rows["method"].map(run.heading_of))


def _truths(run: Run[Sweep], rows: Rows) -> str:
    sweep = run.spec
    graph = sweep.throughout.get("graph")
    keys = [key for key in sweep.keys if key in ("graph", *sweep.subject.graph_keys)][:1]
    parts = []
    for labels, own in groups(rows, *keys):
        names = [
            run.level_of(key, x) if key == "graph" else f"{key} {x}" for key, x in labels.items()
        ]
        usual = [f"{key} {sweep.throughout[key]}" for key in sweep.subject.graph_keys]
        names = names or ([run.level_of("graph", graph)] if graph else usual)
        parts.append(", ".join(filter(None, [*names, conditions.edges(own)])))
    is_redrawn = sweep.throughout.get("redraw_truth") is True
    redrawn = " Each draw has its own, where it is random." if is_redrawn else ""
    return f"Truth: {'; '.join(parts)}.{redrawn}" if any(parts) else ""


def _on_scores(run: Run[Sweep], sweep: Sweep, rows: Rows) -> list[str]:
    scores, found = shown_scores(run), []
    if rates := [heading_of(run, name) for name in scores if name in sweep.subject.with_diagonal]:
        found.append(
            f"As in the paper, {listed(rates)} counts the diagonal, which even an empty graph has."
        )
    if sweep.curve and "auc" in scores and rows.values_of("auc_range").notna().any():
        found.append(
            f"{heading_of(run, 'auc')} is taken over a {CURVES[sweep.curve].x_label} from 0 to "
            f"{rows['auc_range'].max():.3g}, which every method reaches in every draw."
        )
    return found
