"""A race's two tables, and the points of its curves."""

from math import exp, inf, nan
from typing import Any

import numpy as np
import pandas as pd

from proxcov.compare.race.course import CURVE_COLUMNS, NOT_REACHED, REACHED, levels
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, with_best
from proxcov.experiment.table import Line, Mean, Table, outcome
from proxcov.experiment.verdicts import margin
from proxcov.phrases import power_of_ten, shown
from proxcov.sweeps import summary
from proxcov.sweeps.race import notes
from proxcov.sweeps.race.race import Race

AT_LEAST, AT_MOST = "at least", "at most"
_SIGNS = {"": "", AT_LEAST: ">", AT_MOST: "<"}


def costs(rows: Rows, cost: str, level: float) -> tuple[pd.Series, pd.Series]:
    """By draw, the seconds or iterations to a level, and whether they are only a lower bound."""
    rows = rows.where_in("status", [REACHED, NOT_REACHED])
    spent, to_level = (
        rows.by_draw(cost),
        rows.by_draw(f"{cost}@{level:g}").reindex(rows.by_draw(cost).index),
    )
    return to_level.fillna(spent), to_level.isna()


def is_ranked(rows: Rows) -> bool:
    """Not a method that has ended below the optimum's objective, and so at another point."""
    return rows.having(lower_objective=1).empty


def times(run: Run) -> Table:
    race = Race(run.settings)
    table = Table(notes.title(race), [*race.keys, "tolerance", "method"], "")
    for point, of_point in groups(summary.tidy(run), *race.keys):
        for level in levels(race.asked["tol"]):
            for method, rows in groups(of_point, "method"):
                line = labels = point | {"tolerance": level} | method
                for cost in ("seconds", "iterations"):
                    values, is_bound = costs(rows, cost, level)
                    mean = Mean.over(values, rows)
                    line = line | _bounded(cost, mean, AT_LEAST * bool(is_bound.any()), [AT_LEAST])
                line["reached"] = int((~costs(rows, "seconds", level)[1]).sum())
                table.add(
                    labels | {"is_ranked": is_ranked(rows)},
                    line | {"draws": outcome(rows)["draws"]},
                )
    return table


def ratios(run: Run) -> Table:
    race, (first, *others) = Race(run.settings), summary.shown_methods(run)
    table = Table("Ratios of times", [*race.keys, "method", "baseline"], "")
    for point, rows in groups(summary.tidy(run), *race.keys):
        for method in others:
            labels = point | {"method": method, "baseline": first}
            sides = rows.having(method=method), rows.having(method=first)
            facts = {"is_ranked": all(map(is_ranked, sides))}
            table.add(labels | facts, labels | ratio_of(*sides, tol=race.asked["tol"])[0])
    return table


def ratio_of(rows: Rows, baseline: Rows, *, tol: float) -> tuple[Line, pd.Series]:
    """The geometric mean on the draws that both have, with Student's interval, and their logs."""
    (above, is_late), (below, is_baseline_late) = (
        costs(x, "seconds", tol) for x in (rows, baseline)
    )
    logs = pd.Series(np.log(above / below)).dropna()
    bounds = [
        x
        for x, late in ((AT_LEAST, is_late), (AT_MOST, is_baseline_late))
        if late[logs.index].any()
    ]
    is_known = len(bounds) < 2 and is_ranked(rows) and is_ranked(baseline)
    mean = Mean.over(logs, rows, baseline).moved_to(exp(logs.mean()) if is_known else nan)
    reach = exp(margin(logs, inf)) if not bounds else nan
    line = _bounded("ratio", mean, "".join(bounds[:1]), [AT_LEAST, AT_MOST])
    return line | {"low": mean / reach, "high": mean * reach, "draws": mean.count}, logs


def _bounded(name: str, mean: Mean, bound: str, kinds: list[str]) -> Line:
    """A bound has a column of its own, so that nobody takes it for the value."""
    return {f"{name} {kind}".strip(): mean if kind == bound else nan for kind in ("", *kinds)}


def times_sheet(run: Run) -> Sheet:
    race, table, methods = Race(run.settings), times(run), summary.shown_methods(run)
    header: list[Any] = [*race.axes, race.asked["measure"], *map(run.label_of, methods)]
    sheet = Sheet(
        notes.title(race),
        [header],
        len(race.keys) + 1,
        notes.on_times(run),
        caveats=notes.caveats(run),
    )
    for point, part in table.parts(*race.keys):
        block: Block = []
        for level, own in part.parts("tolerance"):
            keys = ["" if block else shown(x) for x in point.values()]
            cells = _time_cells(own, methods)
            block.append([*keys, power_of_ten(level["tolerance"]), *cells])
        sheet.blocks.append(block)
    return sheet


def ranked_seconds(times: Table) -> dict[str, Number]:
    """At one setting and level, the time of each method that has one in every draw, or a bound."""
    lines = (x for x, labels in zip(times.lines, times.labels, strict=True) if labels["is_ranked"])
    seconds = {x["method"]: number_in(x, "seconds") for x in lines}
    seconds = {method: x for method, x in seconds.items() if x.value >= 0 and not x.remark}
    arrived = {method: x for method, x in seconds.items() if not x.bound}
    return seconds | dict(zip(arrived, with_best(list(arrived.values()), min), strict=True))


def _time_cells(times: Table, methods: list[str]) -> list[Field]:
    """Seconds (iterations), with the shortest time in bold."""
    ranked = ranked_seconds(times) if len(methods) > 1 else {}
    lines = [times.having(method=method).lines[0] for method in methods]
    return [
        "skipped"
        if x["draws"] == "skipped"
        else (ranked.get(x["method"]) or number_in(x, "seconds"), number_in(x, "iterations", ".0f"))
        for x in lines
    ]


def ratios_sheet(run: Run) -> Sheet:
    race, table = Race(run.settings), ratios(run)
    header: list[Any] = [*race.axes, "method", "ratio", "from", "to"]
    caption = f"Each method's time over that of {run.label_of(summary.shown_methods(run)[0])}"
    sheet = Sheet(
        caption, [header], len(race.keys) + 1, notes.on_ratios(run), caveats=notes.caveats(run)
    )
    for point, part in table.parts(*race.keys):
        block: Block = []
        for labels, line in zip(part.labels, part.lines, strict=True):
            cells: list[Field] = [number_in(line, name) for name in ("ratio", "low", "high")]
            cells[0] = cells[0] if labels["is_ranked"] else "not ranked"
            keys = ["" if block else shown(x) for x in point.values()]
            block.append([*keys, run.label_of(line["method"]), *cells])
        sheet.blocks.append(block)
    return sheet


def number_in(line: Line, name: str, form: str = "") -> Number:
    """The value or its bound, by default with three digits, or two for a small one."""
    columns = ((line.get(f"{name} {kind}".strip(), nan), sign) for kind, sign in _SIGNS.items())
    value, sign = next(
        ((x, sign) for x, sign in columns if isinstance(x, Mean) or x == x), (nan, "")
    )
    decimals = 2 - int(np.floor(np.log10(value))) - (value < 0.1) if value > 0 else 0
    return Number(value, form or f".{max(decimals, 0)}f", bound=sign)


def points(run: Run) -> pd.DataFrame:
    """The rows of curves.csv."""
    rows, keys = summary.tidy(run), [*Race(run.settings).keys, "method", "draw"]
    lines = [
        [*rows.loc[index, keys], *(float(f"{x:.6g}") for x in sample)]
        for index, curve in run.arrays_by_row("race", rows, "curve").items()
        for sample in curve
    ]
    return pd.DataFrame(lines, columns=[*keys, *CURVE_COLUMNS]).astype({"iteration": "Int64"})
