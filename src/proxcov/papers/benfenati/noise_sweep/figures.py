"""Benfenati's Fig. 2, the ICASSP figures, and our comparison."""

from itertools import product
from statistics import median
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare import scales
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Mean
from proxcov.papers.benfenati.noise_sweep import tables
from proxcov.papers.benfenati.noise_sweep.claims import section_of
from proxcov.papers.benfenati.noise_sweep.rivals import RIVALS
from proxcov.result import Array

_NOISE_LEVEL = "noise level σ"
_WIDE_RANGE = 20  # levels this far apart, of which most are small, get log axes
_WHOSE = {"noise_panels": "fresh draw", "noise_authors_draw": "authors' draw"}
_SCORES = {"rmse": "rmse of the covariance", "fpr": "fpr of the precision"}


def icassp_panels(run: Run) -> Figure:
    """Truth, sample covariance and MM's estimate, in one row for each N.

    It is the authors' draw where they have one, and else our first.
    """
    section = section_of(run)["icassp"]
    mu0, mu1 = section["panel_penalties"][0]
    cases = {
        case["samples"]: (study, rows)
        for study in _WHOSE
        for case, rows in groups(
            run.rows(study).having(method="mm", draw=0, mu0=mu0, mu1=mu1), "samples"
        )
    }
    figure, axes = style.panels(3 * len(cases), 3 if cases else 1, 1.12 if cases else 0.2, ems=7)
    if not cases:
        style.blank(axes[0], "not run")
    for position, (samples, (study, rows)) in enumerate(cases.items()):
        rmse, rmse_sample, fpr = (rows.values_of(x).mean() for x in ("rmse", "rmse_sample", "fpr"))
        captions = {
            "truth": (r"$\Sigma_0$", f"$\\sigma$ = {section['panel_sigma']:g}\n{_WHOSE[study]}"),
            "S": (f"S, N = {samples}", f"rmse {rmse_sample:.4f}"),
            "estimate": (run.name_of("mm"), f"rmse {rmse:.4f}\nfpr {fpr:.4f}"),
        }
        maps = [(*text, run.array(study, rows, key)) for key, text in captions.items()]
        _heat_maps(figure, axes[3 * position : 3 * position + 3], maps)
    return figure


def _heat_maps(figure: Figure, axes: list[Axes], maps: list[tuple[str, str, Array | None]]) -> None:
    """Matrices on one colour scale. It clips the diagonal, so that the other entries show."""
    shown = [np.triu(matrix, 1) for *_, matrix in maps if matrix is not None]
    limit = max((np.abs(matrix).max() for matrix in shown), default=1)
    colours: dict[str, Any] = {"cmap": style.SIGNED, "vmin": -limit, "vmax": limit}
    for ax, (title, caption, matrix) in zip(axes, maps, strict=True):
        ax.set_title(title)
        if matrix is None:
            style.blank(ax, "failed")
            continue
        image = ax.imshow(matrix, interpolation="none", **colours)
        ax.set(xticks=[], yticks=[], xlabel=caption)
        ax.spines[:].set(visible=True, color="0.6")
    if shown:
        figure.colorbar(image, ax=axes, shrink=0.8, pad=0.02, extend="max")


def fig2(run: Run) -> Figure:
    section = section_of(run)
    return _sweeps(run, [section["samples"]], section["sigmas"])


def icassp_sweep(run: Run) -> Figure:
    section = section_of(run)["icassp"]
    return _sweeps(run, section["samples"], section["sigmas"])


def rivals(run: Run) -> Figure:
    """Above, each model's rmse. Below, the noisy model's paired lead, with 95 % intervals."""
    (figure, axes), names = _panels(2), tables.model_names(run)
    for column, (diagonal, name) in enumerate(tables.DIAGONAL_NAMES.items()):
        above, below = axes[column], axes[2 + column]
        if not (levels := tables.levels(run, diagonal)):
            style.blank(above, "not run")
            style.blank(below, "")
            continue
        sigmas = [sigma for sigma, _ in levels]
        for model, look in _looks(run, [x for x in names if x in run.shown(levels[0][1])]).items():
            look["label"] = run.name_of(model, names[model])
            rmse = [Mean.of(rows.having(method=model), "rmse") for _, rows in levels]
            style.remarks(above, sigmas, rmse, [x.remark for x in rmse], look["color"])
            above.plot(sigmas, rmse, gid=style.NAMED, **look)
            if model != "mm":
                _, lead, reach = np.transpose(tables.leads(run, model, diagonal))
                below.errorbar(sigmas, lead, reach, capsize=2, **look)
        below.axhline(0, color="0.5", linewidth=0.8, zorder=1)
        above.set_title(f"{name} diagonal")
        below.set_xlabel(run.name_of("sigma", _NOISE_LEVEL))
        below.sharex(above)
    for (left, right), label in ((axes[:2], "rmse"), (axes[2:], "noisy model's lead (%)")):
        right.sharey(left)
        left.autoscale()
        left.set_ylabel(label)
    axes[0].set_ylim(bottom=0)
    style.explain_spread(axes[0], "95 % interval", has_bars=True)
    style.legend(figure, axes, 4)
    return figure


def _sweeps(run: Run, samples: list[int], sigmas: list[float]) -> Figure:
    """Mean rmse and fpr against the noise level, with one standard deviation on either side."""
    everything = run.rows("noise_sweep").where_in("sigma", sigmas)
    sizes, scores = run.panels_among(list(map(str, samples)), run.scores_among(_SCORES))
    cells, looks = list(product(map(int, sizes), scores)), _looks(run, run.shown(everything))
    if len(cells) > 2 and len(cells) % 2 == 0:
        figure, axes = _panels(len(cells) // 2)
    else:
        figure, axes = style.panels(len(cells), 2 if len(cells) > 1 else 1, 0.66)
    if not samples:
        style.blank(axes[0], "not run")
    is_skewed = len(sigmas) > 2 and max(sigmas) > 4 * median(sigmas)
    is_wide = is_skewed and 0 < _WIDE_RANGE * min(sigmas) <= max(sigmas)
    for ax, (N, score) in zip(axes, cells, strict=False):
        means = []
        for shift, (method, look) in zip(
            style.side_by_side(len(looks)), looks.items(), strict=True
        ):
            rows = everything.having(samples=N, method=method)
            means += _curve(ax, rows, score, look, shift if len(sigmas) == 1 else None)
        ax.set(xlabel=run.name_of("sigma", _NOISE_LEVEL), ylabel=run.name_of(score, _SCORES[score]))
        ax.set_title(f"N = {N}")
        if len(sigmas) == 1:
            ax.set(xticks=[0], xticklabels=[f"{sigmas[0]:g}"], xlim=(-0.5, 0.5))
        elif scales.is_log(run, ax.xaxis, "sigma", is_wide, sigmas):
            scales.make_logarithmic(ax.xaxis)
        if scales.is_log(run, ax.yaxis, score, is_wide and score == "rmse", means):
            scales.make_logarithmic(ax.yaxis)
        else:
            # Fix the number of ticks. If it changes during layout, the label can leave the page.
            ax.locator_params(axis="y", nbins=6)
            ax.set_ylim(bottom=0)
    if everything.values_of("draw").nunique() > 1:
        style.explain_spread(axes[0], "± 1 s.d.", has_bars=len(sigmas) == 1)
    style.legend(figure, axes, 6)
    return figure


def _panels(rows: int) -> tuple[Figure, list[Axes]]:
    """A grid of two columns at any width. A narrow figure gets taller panels instead."""
    figure, axes = style.panels(2 * rows, 2, 0.66, ems=1)
    figure.set_figheight(max(figure.get_figheight(), 2.0 * rows + 0.5))
    return figure, axes


def _curve(
    ax: Axes, rows: Rows, score: str, look: dict[str, Any], shift: float | None
) -> list[float]:
    """Draws the means, and returns them. A single level stands at `shift`, with a bar."""
    values = rows.values_of(score).groupby(rows["sigma"])
    mean, spread = values.mean(), values.std().fillna(0)
    x = mean.index if shift is None else [shift] * len(mean)
    style.points(ax, x, mean, look | {"clip_on": False}, is_joined=shift is None)
    remarks = [Mean.of(rows.having(sigma=sigma), score).remark for sigma in mean.index]
    style.remarks(ax, x, mean, remarks, look["color"])
    if shift is not None or rows.having(method="auto").empty:  # its band would be MM's again
        style.spread(ax, x, mean - spread, mean + spread, look["color"], shift is not None)
    return list(mean)


def _looks(run: Run, methods: list[str]) -> dict[str, dict[str, Any]]:
    looks = run.looks(methods)
    for method, look in looks.items():
        if method == "auto":  # its points are the same as MM's, so draw rings around those
            look |= {"linestyle": "none", "marker": "o", "fillstyle": "none", "markersize": 9}
        elif method in RIVALS:  # these often lie on MM's curve too
            look |= {"fillstyle": "none", "markersize": 6}
    return looks
