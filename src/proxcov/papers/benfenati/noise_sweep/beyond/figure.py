"""Where the methods differ on other graphs: under each tuning, and at their best."""

from itertools import product
from math import inf
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare import curve_plot, scales
from proxcov.compare.curves import CURVES
from proxcov.errors import InputError
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import margin
from proxcov.papers.benfenati.noise_sweep.beyond.study import CROSS_VALIDATION, ORACLE
from proxcov.papers.benfenati.noise_sweep.beyond.tables import STUDY, TUNED, with_path_scores

_ROC = "roc"  # the panels that are drawn only on request
_ROW_EMS = 9.5


class _Row(NamedTuple):
    label: str
    column: str
    tuning: str


_ROWS = {
    "rmse": _Row("rmse", "rmse", ORACLE),
    "fpr": _Row("fpr", "edge_fpr", ORACLE),
    "fpr_cv": _Row("fpr, CV", "edge_fpr", CROSS_VALIDATION),
    "f1": _Row("best F1", "best_f1", ORACLE),
}


def draw(run: Run) -> Figure:
    everything = run.rows(STUDY)
    if everything.empty:
        figure, axes = style.panels(1, 1, 0.2)
        style.blank(axes[0], "not run")
        return figure
    names, graphs = run.panels_among([*_ROWS, _ROC], list(everything["graph"].unique()))
    if _ROC not in run.panels:
        return _against_noise(run, everything, [x for x in names if x != _ROC], graphs)
    if len(names) > 1:
        raise InputError(f"The panels {_ROC} need a figure of their own.")
    return _roc(run, everything.where_in("graph", graphs))


def _against_noise(run: Run, everything: Rows, names: list[str], graphs: list[str]) -> Figure:
    """A row for each of these scores, and a column for each graph."""
    figure, axes = style.panels(len(names) * len(graphs), len(graphs), 1, ems=0)
    figure.set_figheight((_ROW_EMS * len(names) + 7) * style.em_inches())
    looks, sigmas = run.looks(run.shown(everything)), sorted(everything["sigma"].unique())
    levels = {
        graph: [with_path_scores(run, everything.having(graph=graph, sigma=x)) for x in sigmas]
        for graph in graphs
    }
    for k, (ax, (name, graph)) in enumerate(zip(axes, product(names, graphs), strict=True)):
        ax.sharey(axes[k - k % len(graphs)])
        for method, look in looks.items():
            own = [x.having(method=method, tuning=_ROWS[name].tuning) for x in levels[graph]]
            _curve(ax, sigmas, own, _ROWS[name].column, look)
        ax.set_xticks(sigmas, [f"{x:g}" for x in sigmas])
        ax.margins(x=0.12)
        ax.set(xlabel=run.name_of("sigma", "σ"), ylabel=run.name_of(name, _ROWS[name].label))
        ax.set_title(for_plot(run.level_of("graph", graph)) if k < len(graphs) else "")
        ax.label_outer()
    for ax, name in zip(axes[:: len(graphs)], names, strict=True):
        if scales.is_log(run, ax.yaxis, name, usual=name == "rmse"):
            scales.make_logarithmic(ax.yaxis)
            continue
        ax.locator_params("y", nbins=4, steps=[1, 2, 5, 10])  # whatever font a later draw assumes
        if name.startswith("fpr"):  # both tunings have one scale
            ax.set_ylim(0, 1.1 * everything.values_of("edge_fpr").max())
    style.explain_spread(axes[0], "95 % interval", has_bars=True)
    style.legend(figure, axes, 4)
    return figure


def _curve(ax: Axes, x: list[float], levels: list[Rows], column: str, look: dict[str, Any]) -> None:
    values = [rows.by_draw(column) for rows in levels]
    means, reach = np.array([[own.mean(), margin(own, inf)] for own in values]).T
    ax.plot(x, means, gid=style.NAMED, **look)
    style.spread(ax, x, means - reach, means + reach, look["color"], has_bars=True)


def _roc(run: Run, everything: Rows) -> Figure:
    """The mean curves, with the point that each tuning picks on them."""
    settings = sorted(groups(everything, "graph", "sigma"), key=lambda x: x[0]["sigma"])
    figure, axes = curve_plot.panels(len(settings), everything["graph"].nunique())
    for ax, (labels, rows) in zip(axes, settings, strict=True):
        ax.set_title(for_plot(f"{run.level_of('graph', labels['graph'])}, σ = {labels['sigma']:g}"))
        for method, look in run.looks(run.shown(rows)).items():
            own = rows.having(method=method)
            draws = curve_plot.followed(run, STUDY, own.having(tuning=ORACLE))
            curve_plot.one_method(ax, CURVES["roc"], draws, look)
            validated = own.having(tuning=CROSS_VALIDATION)
            point = [validated.values_of(rate).mean() for rate in ("edge_fpr", "edge_tpr")]
            ax.plot(*point, clip_on=False, **look)[0].set(fillstyle="none", markersize=9)
    curve_plot.frame(figure, CURVES["roc"])
    for tuning, fill in ((ORACLE, "full"), (CROSS_VALIDATION, "none")):
        style.explain(axes[0], TUNED[tuning], marker="o", fillstyle=fill, markersize=7)
    style.legend(figure, axes, 5)
    return figure
