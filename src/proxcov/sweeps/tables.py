"""A sweep's two tables."""

from collections.abc import Iterable
from dataclasses import replace
from math import floor, isfinite, isnan, log10
from typing import Any

import numpy as np

from proxcov.experiment.rows import Run, groups
from proxcov.experiment.sheet import Block, Field, Sheet, with_spread
from proxcov.experiment.table import Line, Table, mean, outcome
from proxcov.phrases import shown
from proxcov.sweeps import notes
from proxcov.sweeps import summary as paired
from proxcov.sweeps.sweep import COSTS, Sweep

_CLEAR = "•"


def summary(run: Run) -> Table:
    sweep = Sweep(run.settings)
    table = Table(sweep.title, [*sweep.keys, "method"], "")
    for labels, rows in groups(paired.tidy(run), *table.keys):
        line = labels | {"solver": ", ".join(rows["solver"].dropna().unique())}
        for score in paired.shown_scores(run) | COSTS:
            line |= mean(rows, score, spread="se")
        table.add(labels, line | outcome(rows))
    return table


def differences(run: Run) -> Table:
    keys = [*Sweep(run.settings).keys, "method", "baseline", "score"]
    table = Table("Paired differences", keys, "")
    for x in paired.differences(run):
        labels = x.point | {"method": x.method, "baseline": x.baseline, "score": x.score}
        bounds = {"low": x.mean - x.reach, "high": x.mean + x.reach, "draws": x.mean.count}
        table.add(labels, labels | {"difference": x.mean} | bounds)
    return table


def ranking(means: Table, score: str, direction: int, form: str) -> tuple[list[str], list[str]]:
    """At one setting, the best method with all that tie in its shown digits, and then the others.

    A method that lacks some draws is not ranked, since it may have failed on the hard ones.
    """
    lines = [x for x in means.lines if x[score].count == x[score].draws and not isnan(x[score])]
    if not (lines and direction):
        return [], []
    lines.sort(key=lambda x: -direction * x[score])
    digits = with_spread(lines[0][score], lines[0][f"{score} se"], form)[0].form
    ties = sum(format(x[score], digits) == format(lines[0][score], digits) for x in lines)
    methods = [x["method"] for x in lines]
    return methods[:ties], methods[ties:]


def summary_sheet(run: Run) -> Sheet:
    sweep, table, scores = Sweep(run.settings), summary(run), paired.shown_scores(run)
    forms = {score: form_of(line[score] for line in table.lines) for score in scores}
    has_rivals = len(paired.shown_methods(run)) > 1
    note = notes.on_means(run) + " Bold: the best mean at a setting, unless all tie." * has_rivals
    sheet = _sheet(run, sweep.title, note)
    for point, part in table.parts(*sweep.keys):
        ranks = {x: ranking(part, x, sweep.direction(x), forms[x]) for x in scores}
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


def differences_sheet(run: Run) -> Sheet:
    baseline, scores = paired.shown_methods(run)[0], paired.shown_scores(run)
    table = differences(run).having(baseline=baseline)
    forms = {s: form_of(x["difference"] for x in table.having(score=s).lines) for s in scores}

    def cell(line: Line) -> Field:
        value, reach = line["difference"], line["high"] - line["difference"]
        first, second = with_spread(value, reach, forms[line["score"]])
        return replace(first, sign=_CLEAR * bool(abs(value) > reach)), second

    note = (
        "The mean difference on the same draws, and in brackets half the width of its 95 % "
        f"interval. {_CLEAR} The interval leaves out zero."
    )
    sheet = _sheet(run, f"Each method minus {run.label_of(baseline)}", note)
    for point, part in table.parts(*Sweep(run.settings).keys):
        lines = {x["method"]: list(map(cell, own.lines)) for x, own in part.parts("method")}
        sheet.blocks.append(_block(run, point, lines))
    return sheet


def _sheet(run: Run, caption: str, note: str) -> Sheet:
    axes = Sweep(run.settings).axes
    header: list[Any] = [*axes, "method", *paired.shown_scores(run)]
    return Sheet(caption, [header], len(axes) + 1, note, caveats=notes.caveats(run))


def _block(run: Run, point: Line, lines: dict[str, list[Any]]) -> Block:
    """The lines of one setting, by method. Only the first shows the setting."""
    methods = [method for method in paired.shown_methods(run) if method in lines]
    return [
        [*("" if k else shown(x) for x in point.values()), run.label_of(method), *lines[method]]
        for k, method in enumerate(methods)
    ]


def form_of(values: Iterable[float]) -> str:
    """One precision for a column: three digits of its median size."""
    size = float(np.median([abs(value) for value in values if isfinite(value) and value] or [1]))
    return f".{max(2 - floor(log10(size)), 0)}f" if 1e-4 <= size < 1e6 else ".2e"
