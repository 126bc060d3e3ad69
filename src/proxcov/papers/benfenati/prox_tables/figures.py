"""The catalogue's operators, one panel per penalty."""

from math import ceil
from textwrap import fill

import matplotlib
from matplotlib.figure import Figure

from proxcov import style
from proxcov.experiment.rows import Run, groups

_LOSSES = {
    "Quadratic": r"$f = \|C\|_F^2 / 2$",
    "LogDet": r"$f = -\log\det C$",
    "VonNeumann": r"$f = \mathrm{tr}(C \log C)$",
    "NoisyLogDet": r"$f$ of (57), $\sigma$ = 0.5",
}


def operators(run: Run) -> Figure:
    everything = run.rows("prox_tables")
    curves = run.array("prox_tables", everything, "curves")
    penalties = [] if curves is None else groups(everything, "g0")
    (width, height), em = matplotlib.rcParams["figure.figsize"], style.em_inches()
    columns = 5 if width >= min(45 * em, height) else 3
    figure, axes = style.panels(len(penalties), columns, 1, ems=0)
    if curves is None:
        style.blank(axes[0], "failed")
        return figure
    figure.set_figheight(ceil(len(axes) / columns) * width / columns + 7 * em)
    looks = dict(zip(_LOSSES, style.lines(range(len(_LOSSES))), strict=True))
    for position, (ax, (labels, rows)) in enumerate(zip(axes, penalties, strict=True)):
        ax.axhline(0, color="0.85", linewidth=0.6)
        for index, f in zip(rows.index, rows["f"], strict=True):
            look = looks[f] | {"marker": "", "label": _LOSSES[f]}
            style.points(ax, curves[0], curves[index + 1], look)
        title = labels["g0"].replace(" (Remark 3.2)", "")
        ax.set_title(fill(title, int(1.6 * width / columns / em)), size="small")
        ax.set(ylim=(curves[1:].min() - 0.2, curves[1:].max() + 0.2), xticks=[-4, 0, 4])
        ax.set_yticks([-2, 0, 2, 4] if height > 30 * em else [0, 4])
        is_lowest = position // columns == (len(axes) - 1) // columns
        ax.tick_params(labelleft=position % columns == 0, labelbottom=is_lowest)
        ax.set_xlabel(r"$\lambda$" if is_lowest else "")
    figure.supylabel(
        r"prox of $\gamma (f + g_0)$ at $\lambda$, for $\gamma$ = 1 and $\mu$ = 0.5", size="medium"
    )
    style.legend(figure, axes, 4)
    return figure
