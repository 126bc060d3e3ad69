"""A race's two tables, and the points of its curves. The notes follow from the rows."""

from dataclasses import replace
from math import exp, inf, nan
from typing import Any

import numpy as np
import pandas as pd

from proxcov.compare.race.course import CURVE_COLUMNS, NOT_REACHED, REACHED, levels
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Field, Number, Sheet, with_best
from proxcov.experiment.table import Line, Mean, Table, outcome
from proxcov.experiment.verdicts import margin
from proxcov.grid.race.spec import Race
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
from proxcov.phrases import counted, listed, power_of_ten

AT_LEAST, AT_MOST = "at least", "at most"
_SIGNS = {"": "", AT_LEAST: ">", AT_MOST: "<"}
_MEASURES = {
    "error": "The error is an iterate's distance from the optimum, over the optimum's norm.",
    "gap": "The gap is the objective's relative excess, once the iterate is made feasible.",
}


def costs(rows: Rows, cost: str, level: float) -> tuple[pd.Series, pd.Series]:
    """By draw, the seconds or iterations to a level, and whether they are only a lower bound."""
    rows = rows.where_in("status", [REACHED, NOT_REACHED])
    spent = rows.by_draw(cost)
    to_level = rows.by_draw(f"{cost}@{level:g}").reindex(spent.index)
    return to_level.fillna(spent), to_level.isna()


def is_ranked(rows: Rows) -> bool:
    """Not a method that has ended below the optimum's objective, and so at another point."""
    return rows.having(lower_objective=1).empty


def times(run: Run[Race]) -> Table:
    race = run.spec
    table = Table(keys=[*race.keys, "tolerance", "method"])
    for point, of_point in groups(tidy(run), *race.keys):
        for level in levels(race.tol):
            for method, rows in groups(of_point, "method"):
                line = labels = point | {"tolerance": level} | method
                for cost in ("seconds", "iterations"):
                    values, is_bound = costs(rows, cost, level)
                    mean = Mean.over(values, rows)
                    line = line | _bounded(
                        cost, mean, AT_LEAST if is_bound.any() else "", [AT_LEAST]
                    )
                line["reached"] = int((~costs(rows, "seconds", level)[1]).sum())
                line["draws"] = outcome(rows)["draws"]
                table.add(labels | {"is_ranked": is_ranked(rows)}, line)
    return table


def ratios(run: Run[Race]) -> Table:
    race, (first, *others) = run.spec, shown_methods(run)
    table = Table(keys=[*race.keys, "method", "baseline"])
    for point, rows in groups(tidy(run), *race.keys):
        for method in others:
            labels = point | {"method": method, "baseline": first}
            sides = rows.having(method=method), rows.having(method=first)
            facts = {"is_ranked": all(map(is_ranked, sides))}
            table.add(labels | facts, labels | ratio_of(*sides, tol=race.tol))
    return table


def ratio_of(rows: Rows, baseline: Rows, *, tol: float) -> Line:
    """The geometric mean on the draws that both have, with Student's interval."""
    above, is_late = costs(rows, "seconds", tol)
    below, is_baseline_late = costs(baseline, "seconds", tol)
    logs = pd.Series(np.log(above / below)).dropna()
    late = {AT_LEAST: is_late, AT_MOST: is_baseline_late}
    bounds = [bound for bound, x in late.items() if x[logs.index].any()]
    is_known = len(bounds) < 2 and is_ranked(rows) and is_ranked(baseline)
    mean = Mean.over(logs, rows, baseline).moved_to(exp(logs.mean()) if is_known else nan)
    reach = exp(margin(logs, inf)) if not bounds else nan
    line = _bounded("ratio", mean, "".join(bounds[:1]), [AT_LEAST, AT_MOST])
    return line | {"low": mean / reach, "high": mean * reach, "draws": mean.count}


def _bounded(name: str, mean: Mean, bound: str, kinds: list[str]) -> Line:
    """A bound has a column of its own, so that nobody takes it for the value."""
    return {f"{name} {kind}".strip(): mean if kind == bound else nan for kind in ("", *kinds)}


def times_sheet(run: Run[Race]) -> Sheet:
    race, table, methods = run.spec, times(run), shown_methods(run)
    caption = by_axes(run, f"{race.subject.title}: seconds (iterations) to each {race.measure}")
    headings = {race.measure: race.measure} | {x: run.heading_of(x) for x in methods}
    sheet = _sheet(run, caption, headings, _on_times(run))
    sheet.brief = f"Mean seconds (iterations) over {counted(race.draws, 'draw')}."
    if len(tidy(run).having(status=NOT_REACHED)):
        sheet.brief += " > marks a lower bound."
    for point, part in table.parts(*race.keys):
        lines = [
            [power_of_ten(level["tolerance"]), *_time_fields(own, methods)]
            for level, own in part.parts("tolerance")
        ]
        sheet.blocks.append(keyed_block(point, lines))
    return sheet


def ranked_seconds(times: Table) -> dict[str, Number]:
    """At one setting and level, the time of each method that has one in every draw, or a bound."""
    lines = (x for x, labels in zip(times.lines, times.labels, strict=True) if labels["is_ranked"])
    seconds = {x["method"]: number_in(x, "seconds") for x in lines}
    seconds = {method: x for method, x in seconds.items() if x.value >= 0 and not x.remark}
    arrived = {method: x for method, x in seconds.items() if not x.bound}
    return seconds | dict(zip(arrived, with_best(list(arrived.values()), min), strict=True))


def _time_fields(times: Table, methods: list[str]) -> list[Field]:
    """Seconds (iterations), with the shortest time in bold."""
    ranked = ranked_seconds(times) if len(methods) > 1 else {}
    lines = [times.having(method=method).lines[0] for method in methods]
    return [
        "skipped"
        if x["draws"] == "skipped"
        else (ranked.get(x["method"]) or number_in(x, "seconds"), number_in(x, "iterations", ".0f"))
        for x in lines
    ]


def ratios_sheet(run: Run[Race]) -> Sheet:
    race, table = run.spec, ratios(run)
    caption = f"Each method's time over that of {run.heading_of(shown_methods(run)[0])}"
    sheet = _sheet(run, caption, {x: x for x in ("method", "ratio", "from", "to")}, _on_ratios(run))
    for point, part in table.parts(*race.keys):
        lines: list[list[Field]] = []
        for labels, line in zip(part.labels, part.lines, strict=True):
            ratio = number_in(line, "ratio") if labels["is_ranked"] else "not ranked"
            bounds = number_in(line, "low"), number_in(line, "high")
            lines.append([run.heading_of(line["method"]), ratio, *bounds])
        sheet.blocks.append(keyed_block(point, lines))
    return sheet


def number_in(line: Line, name: str, form: str = "") -> Number:
    """The value or its bound, by default with three digits, or two for a small one."""
    columns = ((line.get(f"{name} {kind}".strip(), nan), sign) for kind, sign in _SIGNS.items())
    found = ((x, sign) for x, sign in columns if isinstance(x, Mean) or x == x)
    value, sign = next(found, (nan, ""))
    decimals = 2 - int(np.floor(np.log10(value))) - (value < 0.1) if value > 0 else 0
    return Number(value, form or f".{max(decimals, 0)}f", bound=sign)


def curve_points(run: Run[Race]) -> pd.DataFrame:
    """The rows of curves.csv."""
    rows, keys = tidy(run), [*run.spec.keys, "method", "draw"]
    lines = [
        [*rows.loc[index, keys], *(float(f"{x:.6g}") for x in sample)]
        for index, curve in run.arrays_by_row("race", rows, "curve").items()
        for sample in curve
    ]
    return pd.DataFrame(lines, columns=[*keys, *CURVE_COLUMNS]).astype({"iteration": "Int64"})


def _sheet(run: Run[Race], caption: str, headings: dict[str, str], note: str) -> Sheet:
    """`headings` are those after the swept keys, by their names. The first is a key too."""
    keys = run.spec.keys
    header: list[Any] = [*symbols_of(run.spec), *headings.values()]
    sheet = Sheet(caption, [header], len(keys) + 1, note, names=[*keys, *headings])
    return replace(sheet, caveats=_caveats(run), details=[_solvers(run, tidy(run).of_plugins())])


def goal(race: Race) -> str:
    measure = race.measure
    return f"{'an' if measure == 'error' else 'a'} {measure} of {power_of_ten(race.tol)}"


def _on_times(run: Run[Race]) -> str:
    race, rows = run.spec, tidy(run)
    text = f"The mean of {counted(race.draws, 'draw')}."
    if race.data_files:
        text += f" All have the same data, so they repeat only the timing. {files_used(race)}"
    if rows["method"].nunique() > 1:
        text += " Bold: the shortest time."
    if len(rows.having(status=NOT_REACHED)):
        text += (
            " > marks a lower bound: in some draw the method did not get there. It ended, or was "
            f"stopped at {race.time_limit:g} s or {race.max_iter} iterations."
        )
    return text


def _on_ratios(run: Run[Race]) -> str:
    text = (
        f"The times are those to {goal(run.spec)}. The ratio is their geometric mean on "
        f"the same {counted(run.spec.draws, 'draw')}, with its 95 % interval."
    )
    if len(tidy(run).having(status=NOT_REACHED)):
        text += " > and < mark a bound, where one side did not get there."
    return text


def _solvers(run: Run[Race], rows: Rows) -> str:
    """Who really ran, where a method's name does not tell."""
    ran = []
    for labels, own in groups(rows, "method"):
        others = [x for x in own["solver"].dropna().unique() if x != labels["method"]]
        if names := list(map(run.usual_name, others)):
            ran.append(f"{run.heading_of(labels['method'])} ran {listed(names)}")
    return f"Solvers: {'; '.join(ran)}." if ran else ""


def _caveats(run: Run[Race]) -> list[str]:
    """The problem, the yardstick, the clock, and who really ran."""
    race, rows = run.spec, tidy(run)
    fixed = [key for key in race.subject.keys if key not in race.keys and race.uses(key)]
    values = {key: x for key in fixed if len(x := rows.values_of(key).dropna().unique())}
    same = {key: x[0] if len(x) == 1 else "varies" for key, x in values.items()}
    setting = in_symbols(run, same | parameters_used(run)).replace("= varies", "varies")
    lower = list(map(run.heading_of, rows.having(lower_objective=1).values_of("method").unique()))
    return [
        f"Setting: {setting}." if setting else "",
        _MEASURES[race.measure],
        f"The optimum is certified, with a residual up to {rows['optimum_residual'].max():.0e}."
        if rows.values_of("optimum_residual").max() > 0
        else "",
        "A clock covers a method's set-up, but no compiling, imports or measuring.",
        _solvers(run, rows.where_in("method", race.subject.algorithms)),
        f"Not ranked, for ending at a lower objective than that optimum: {listed(lower)}."
        if lower
        else "",
    ]
