"""The figures of Benfenati, Chouzenoux and Pesquet."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.escaping import for_plot
from proxcov.report.run import Rows, Run, groups, method_name
from proxcov.report.tables.benfenati import CASE
from proxcov.result import Array

_NOISE_METHODS = ["mm", "dr", "glasso", "auto"]


def fig1(run: Run) -> Figure:
    """The truth and each method's estimate on the first draw, one row per case."""
    first = run.rows("covariance").having(truth="fixed", draw=0)
    methods = list(first["method"].unique())
    methods = [method for method in methods if method != "auto"] or methods
    cases, per_case = groups(first, *CASE), len(methods) + 1
    figure, axes = style.panels(len(cases) * per_case, per_case, 1.22, ems=10)
    for position, (case, rows) in enumerate(cases):
        maps = [(f"$Y^*$, n = {case['n']}", "", run.array("covariance", rows, "truth"))]
        for method in methods:
            own = rows.having(method=method)
            rmse, tpr, fpr = (own.values_of(score).mean() for score in ("rmse", "tpr", "fpr"))
            scores = f"rmse {rmse:.4f}\ntpr {tpr:.2f} %\nfpr {fpr:.2f} %"
            estimate = run.array("covariance", own, "estimate")
            maps.append((for_plot(method_name(method)), scores, estimate))
        _heat_maps(figure, axes[position * per_case : (position + 1) * per_case], maps)
    return figure


def icassp_panels(run: Run) -> Figure:
    """Truth, sample covariance and MM's estimate on the first draw, one row per N."""
    section = run.settings["noise_sweep"]["icassp"]
    mu0, mu1 = section["panel_penalties"][-1]
    cases = groups(
        run.rows("noise_panels").having(method="mm", draw=0, mu0=mu0, mu1=mu1), "samples"
    )
    figure, axes = style.panels(3 * len(cases), 3, 1.12, ems=10)
    if not cases:
        style.blank(axes[0], "not run")
    for position, (case, rows) in enumerate(cases):
        rmse, rmse_sample, fpr = (rows.values_of(x).mean() for x in ("rmse", "rmse_sample", "fpr"))
        captions = {
            "truth": (r"$\Sigma_0$", rf"$\sigma$ = {section['panel_sigma']:g}"),
            "S": (f"S, N = {case['samples']}", f"rmse {rmse_sample:.4f}"),
            "estimate": ("MM", f"rmse {rmse:.4f}\nfpr {fpr:.4f}"),
        }
        maps = [(*text, run.array("noise_panels", rows, key)) for key, text in captions.items()]
        _heat_maps(figure, axes[3 * position : 3 * position + 3], maps, saturate=True)
    return figure


def _heat_maps(
    figure: Figure,
    axes: Sequence[Axes],
    maps: Sequence[tuple[str, str, Array | None]],
    saturate: bool = False,
) -> None:
    """Matrices on one colour scale. `saturate` lets the diagonal clip, so that the rest shows."""
    shown = [np.triu(matrix, int(saturate)) for *_, matrix in maps if matrix is not None]
    limit, image = max((np.abs(matrix).max() for matrix in shown), default=1), None
    for ax, (title, caption, matrix) in zip(axes, maps, strict=True):
        ax.set_title(title)
        if matrix is None:
            style.blank(ax, "failed")
            continue
        image = ax.imshow(
            matrix, cmap=style.DIVERGING, vmin=-limit, vmax=limit, interpolation="none"
        )
        ax.set(xticks=[], yticks=[], xlabel=caption)
        ax.spines[:].set(visible=True, color="0.6")
    if image:
        figure.colorbar(
            image, ax=list(axes), shrink=0.8, pad=0.02, extend="max" if saturate else "neither"
        )


def fig2(run: Run) -> Figure:
    section = run.settings["noise_sweep"]
    return _sweeps(run.rows("noise_sweep"), [section["samples"]], section["sigmas"])


def icassp_sweep(run: Run) -> Figure:
    section = run.settings["noise_sweep"]["icassp"]
    return _sweeps(run.rows("noise_sweep"), section["samples"], section["sigmas"])


def _sweeps(everything: Rows, samples: list[int], sigmas: list[float]) -> Figure:
    """Mean rmse and fpr against the noise level, in bands of one standard deviation."""
    figure, axes = style.panels(2 * len(samples), 2, 0.72)
    if not samples:
        style.blank(axes[0], "not run")
    order = list(dict.fromkeys([*_NOISE_METHODS, *everything["method"]]))
    everything = everything[everything["sigma"].isin(sigmas)]
    for ax, (N, score) in zip(
        axes, [(N, s) for N in samples for s in ("rmse", "fpr")], strict=False
    ):
        for labels, rows in groups(everything.having(samples=N), "method"):
            look = style.line(order.index(labels["method"]))
            if labels["method"] == "auto":  # it lies on MM's curve
                look |= {"linestyle": "none", "markerfacecolor": "none", "markersize": 7}
            values = rows.values_of(score).groupby(rows["sigma"])
            mean, spread = values.mean(), values.std().fillna(0)
            ax.plot(mean, label=for_plot(method_name(labels["method"])), gid="named", **look)
            if labels["method"] != "auto":
                band = (mean - spread).clip(lower=0), mean + spread
                ax.fill_between(mean.index, *band, color=look["color"], alpha=0.2, linewidth=0)
        name = "rmse of the covariance" if score == "rmse" else "fpr of the precision"
        ax.set(xlabel=r"noise level $\sigma$", ylabel=name, ylim=(0, None))
        ax.set_title(f"N = {N}, mean $\\pm$ sd")
    style.legend(figure, axes, 5)
    return figure
