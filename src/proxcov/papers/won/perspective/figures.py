"""Won's Fig. 1."""

from sys import float_info

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from proxcov import style
from proxcov.experiment.rows import Run, groups
from proxcov.papers.won.perspective.claims import section_of
from proxcov.papers.won.perspective.study import ROOT_FINDERS, figure_size


def fig1(run: Run) -> Figure:
    """|f| at each evaluation on the first draw, at the size nearest to the paper's."""
    section = section_of(run)
    p = figure_size(section)
    first = run.rows("perspective").having(p=p, draw=0)
    (inputs,) = run.panels_among(list(first.values_of("input").unique()))
    kinds, looks = groups(first.where_in("input", inputs), "input"), run.looks(list(ROOT_FINDERS))
    figure, axes = style.panels(len(kinds), len(kinds) or 1, 0.55 if len(kinds) < 2 else 0.7)
    for ax, (labels, rows) in zip(axes, kinds, strict=False):
        for method in ROOT_FINDERS:
            values = run.array("perspective", rows.having(method=method), "criteria")
            if values is not None and method in run.shown(rows):
                steps = np.arange(1, len(values) + 1)
                look = looks[method] | {"label": run.name_of(method, method.capitalize())}
                style.points(ax, steps, np.maximum(values, float_info.epsilon), look)
        if not ax.lines:
            style.blank(ax, "Neither Newton nor bisection is shown.")
            continue
        ax.axhline(section["tolerance"], color="0.5", linewidth=0.6, zorder=1)
        corner, place = (0.5, section["tolerance"]), ("axes fraction", "data")
        ax.annotate("tolerance", corner, xycoords=place, va="bottom", color="0.35", size="small")
        ax.set(title=f"$p$ = {p}, {labels['input']} $X$", yscale="log")
        ax.set(xlabel="Iteration $k$", ylabel=r"$|f(\mu_k)|$")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    style.legend(figure, axes, 2)
    return figure
