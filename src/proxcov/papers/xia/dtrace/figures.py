"""Xia's printed points against the lambda path, and APG's gap against its bound."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from proxcov import style
from proxcov.compare.race import plot
from proxcov.experiment.published import as_read, printed
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.papers.xia.dtrace import estimates
from proxcov.papers.xia.dtrace.study import ALGORITHMS
from proxcov.papers.xia.dtrace.tables import fits

# The name and the marker of each path, and the method whose colour and dashes it has.
_PATHS = {
    "auto": ("D-trace", "D", "dtrace"),
    "glasso": ("graphical lasso", "s", "glasso"),
}
_PRINTED = {
    "apg": ("Xia et al.", "*", 11),
    "admm": ("Zhang and Zou", "D", 7),
    "glasso": ("graphical lasso", "s", 8),
}
_MARGIN = 0.3  # of TN, in points: how far the paths reach past the outermost point


def paths(run: Run) -> Figure:
    models, shown = _models(run), run.shown(fits(run))
    figure, axes = style.panels(len(models), min(len(models), 3), 0.9, 15)
    figure.set_figheight(min(figure.get_figheight() + 0.4, max(7.5, figure.get_figwidth())))
    for ax, (labels, rows) in zip(axes, models, strict=True):
        ax.set(
            title=f"model {labels['model']}, p = {labels['p']}", xlabel="TN (%)", ylabel="TP (%)"
        )
        _panel(run, ax, labels, rows, shown)
    style.legend(figure, axes, 4)
    return figure


def bound(run: Run) -> Figure:
    models = _models(run)
    figure, axes = style.panels(len(models), min(len(models), 3), 0.65, 15)
    for ax, (labels, rows) in zip(axes, models, strict=True):
        ax.set_title(f"model {labels['model']}, p = {labels['p']}")
        if (sides := run.array("dtrace", rows.having(method="apg-printed"), "bound")) is None:
            style.blank(ax, "not run")
            continue
        steps = range(1, len(sides) + 1)
        names = run.name_of("apg-printed"), "bound of Theorem 2"
        for side, name, look in zip(sides.T, names, style.lines([0, 1]), strict=True):
            look |= {"marker": "", "gid": style.NAMED, "label": name}
            ax.loglog(steps, side, nonpositive="mask", **look)
        ax.set(xlabel="iteration k", ylabel=r"$F(\Theta_k) - F(\Theta^*)$")
    style.legend(figure, axes, 2)
    return figure


def convergence(run: Run) -> Figure:
    return plot.of_paper(run, "dtrace_convergence")


def _models(run: Run) -> list[tuple[dict[str, Any], Rows]]:
    """Those that the user chose, by their numbers."""
    models = groups(run.rows("dtrace"), "model", "p")
    (chosen,) = run.panels_among([str(labels["model"]) for labels, _ in models])
    return [model for model in models if str(model[0]["model"]) in chosen]


def _panel(run: Run, ax: Axes, labels: dict[str, Any], rows: Rows, shown: list[str]) -> None:
    ours = {"auto" if method in ALGORITHMS else method: method for method in shown}
    points = {key: estimates.validated(rows, method) for key, method in ours.items()}
    theirs = {x: line for x in shown if (line := printed("xia_table1", **labels, method=x))}
    tns = [own.by_draw("tn").mean() for own in points.values() if len(own.by_draw("tn"))]
    tns += [float(line["tn"]) for line in theirs.values()]
    if not tns:
        style.blank(ax, "no estimates")
        return
    looks = run.looks(["dtrace", "glasso", *(key for key in points if key not in _PATHS)])
    for key, own in points.items():
        name, marker, like = _PATHS.get(key) or (key, looks[key]["marker"], key)
        # D-trace's algorithms share one curve, which takes the label and colour given to any.
        sharing = [key, *ALGORITHMS] if key == "auto" else [key]
        named = next((x for x in sharing if x in {*run.labels, *run.colours}), key)
        name, colour = run.name_of(named, name), run.colours.get(named, looks[like]["color"])
        if path := estimates.Path.of(run, rows, key):
            curve = path.mean()
            curve = curve[curve["tn"].between(min(tns) - _MARGIN, max(tns) + _MARGIN)]
            look = {"c": colour, "linestyle": looks[like]["linestyle"], "gid": style.NAMED}
            ax.plot(curve["tn"], curve["tp"], label=f"{name}: path", **look)
        mean = own.by_draw("tn").mean(), own.by_draw("tp").mean()
        ax.plot(*mean, marker, c=colour, gid=style.NAMED, label=f"{name}: our λ")
    for method, line in theirs.items():
        name, marker, size = _PRINTED[method]
        colour = run.looks([method])[method]["color"]
        point = float(line["tn"]), float(as_read("xia_table1", line)["tp"])
        look = {"c": colour, "markersize": size, "markerfacecolor": "none", "gid": style.NAMED}
        ax.plot(*point, marker, label=f"printed: {name}", **look)
    ax.margins(0.07)
