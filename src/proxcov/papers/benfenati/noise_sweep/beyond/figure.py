"""The ROC curves, with the point that each tuning picks on them."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare import curve_plot
from proxcov.compare.curves import CURVES
from proxcov.experiment.rows import Run, groups
from proxcov.papers.benfenati.noise_sweep.beyond.study import CROSS_VALIDATION, ORACLE
from proxcov.papers.benfenati.noise_sweep.beyond.tables import NAMES, STUDY, TUNED

_ROOMY_PANEL = 13  # ems: a narrower panel has no room for all its ticks


def roc(run: Run) -> Figure:
    everything = run.rows(STUDY)
    settings = sorted(groups(everything, "graph", "sigma"), key=lambda x: x[0]["sigma"])
    across = max(everything.values_of("graph").nunique(), 1)
    figure, axes = style.panels(len(settings), across, 0.8 if settings else 0.2, ems=1)
    if not settings:
        style.blank(axes[0], "not run")
        return figure
    for ax, (labels, rows) in zip(axes, settings, strict=True):
        if ax in axes[:across]:
            ax.set_title(labels["graph"])
        level = rf"$\sigma$ = {labels['sigma']:g}"
        ax.text(0.97, 0.06, level, ha="right", size="small", transform=ax.transAxes)
        for method in run.shown(rows):
            own, look = rows.having(method=method), run.look_of(method)
            draws = curve_plot.followed(run, STUDY, own.having(tuning=ORACLE))
            label = run.name_of(method, NAMES[method])
            curve_plot.one_method(ax, CURVES["roc"], draws, look | {"label": label})
            validated = own.having(tuning=CROSS_VALIDATION)
            point = [validated.values_of(rate).mean() for rate in ("edge_fpr", "edge_tpr")]
            ax.plot(*point, clip_on=False, **look)[0].set(fillstyle="none", markersize=9)
        curve_plot.frame(ax, CURVES["roc"])
        ax.label_outer()
    _save_room(figure, axes, across)
    for tuning, fill in ((ORACLE, "full"), (CROSS_VALIDATION, "none")):
        axes[-1].plot(
            [], [], "o", color="0.3", fillstyle=fill, markersize=7, label=TUNED[tuning], gid="named"
        )
    style.legend(figure, axes, 5)
    return figure


def _save_room(figure: Figure, axes: list[Axes], across: int) -> None:
    """Each axis label stands once, at the middle of its side. Narrow panels get fewer ticks."""
    em, rows = style.em_inches(), ceil(len(axes) / across)
    bottom = axes[-across:][across // 2]
    figure.supylabel(axes[0].get_ylabel(), size="medium")
    for ax in axes:
        ax.set(xlabel=ax.get_xlabel() if ax is bottom else "", ylabel="")
        if figure.get_figwidth() / across < _ROOMY_PANEL * em:
            ax.set_xticks([0, 0.2, 1], ["0", "0.2", "1"])
            ax.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
    figure.set_figheight(max(figure.get_figheight(), (9 * rows + 9) * em))
