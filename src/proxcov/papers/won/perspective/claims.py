"""Verdicts on Won's Table 1, Fig. 1 and Section 4.1, and what we found, in words."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, nan, sqrt
from sys import float_info

import numpy as np
import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.points import Numbers, Statement
from proxcov.experiment.published import Printed, departure, in_text, printed, published
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import (
    GAVE_SETTING,
    MACHINE,
    NONNEGATIVE,
    REPEAT,
    Item,
)
from proxcov.papers.won import method_name
from proxcov.papers.won.perspective.study import DRAWS, FIGURE_SIZE, Section, seconds_per_draw
from proxcov.papers.won.reading import FRESH, PAPER, at_sizes, conic, solver_name

TABLE = Item(PAPER, "Table 1", part="won_table1").on_authors_draws()
# The paper's columns: our rows' name for each, and the printed file's.
COLUMNS = {
    "Iters": ("iterations", "iterations"),
    "Secs": ("seconds", "seconds"),
    "KKT": ("kkt", "kkt"),
    "Obj": ("primal_objective", "objective"),
}
_STAND_IN = "MOSEK did not run; ours is Clarabel's."
_ORDERS = "orders of magnitude (at least 10)"
_INFERRED_FROM = 500  # we inferred from Obj at this size that X is diagonal
_LEADS = ["newton_seconds", "newton_kkt"]
POINTS = (
    Statement(
        {"quantity": _LEADS, "method": "bisection"},
        "Newton's method is faster and more accurate than bisection",
        "Newton's method does not beat bisection in both speed and accuracy",
        is_main=True,
    ),
    Statement(
        {"quantity": _LEADS, "method": "mosek"},
        "Newton's method beats MOSEK by orders of magnitude",
        "Newton's method does not beat MOSEK by orders of magnitude",
        is_main=True,
        unlicensed="Its comparison with MOSEK needs a licence, and is unjudged",
    ),
    Numbers({"part": TABLE.part}, "Table 1's numbers on his own random draws"),
)


def section_of(run: Run) -> Section:
    return run.settings["perspective"]


def claim_of(column: str, method: str, p: int, is_spread: bool = False) -> Claim:
    """On a column's mean in Table 1, or on its standard deviation."""
    quantity = COLUMNS[column][1]
    if is_spread:
        quantity, column = f"{quantity}_sd", f"sd of {column}"
    elif column == "Secs" and method != "newton":
        column = "Secs over Newton's"
    return Claim(f"{column}, {method_name(method)}, p = {p}", quantity, method, p)


def rounding_noise(p: int) -> float:
    """The rounding error of f(mu), 2 eps |Xbar|. Reordering the variables changes f by as much."""
    return 2 * float_info.epsilon * sqrt(2 * p)


def entries(run: Run) -> Iterator[Entry]:
    harmless = "data", "sizes", "inputs", "conic_limits", "dense_conic_draws"
    obstacle = departure(run, "perspective", harmless)
    obstacle = FRESH if section_of(run)["data"] == "fresh" else obstacle
    rows = run.rows("perspective").having(data="author")
    for theirs in published("won_table1"):
        yield from _line(TABLE.unless(obstacle), theirs, rows.having(p=int(theirs["p"])))
    yield from _text(
        Item(PAPER, "Section 4.1", obstacle, part="won_section4.1").on_authors_draws(), rows
    )
    newton = rows.having(p=FIGURE_SIZE, method="newton", draw=0)
    order = _order(run.array("perspective", newton, "criteria"))
    figure = Item(PAPER, "Fig. 1", obstacle, part="won_fig1").on_authors_draws()
    claim = Claim("Newton's order of convergence", "order")
    yield figure.within(claim, "quadratic (over 1.5)", order, low=1.5)


def _his(rows: Rows, column: str) -> pd.Series:
    """A column's values on all ten of his draws.

    Empty if any is missing, since the mean of the others is not the printed one.
    """
    values = rows.by_draw(column)
    return values if len(values) == DRAWS else values.iloc[:0]


def _line(item: Item, theirs: Printed, rows: Rows) -> Iterator[Entry]:
    method, p = theirs["method"], int(theirs["p"])
    ours, own = rows.having(method=method), item
    if method == "mosek":
        ours = conic(rows)
        item = item.unless(_conic_not_run(p) if ours.empty else "")
        # The optimum is the same for any solver; time and accuracy are not.
        own = item
        if solver_name(ours) != "mosek":
            own = item.unless(_STAND_IN, MACHINE)
            item = item.on_authors_draws("printed for MOSEK; ours is from Clarabel")
    if method != "newton":
        item = item.adding_little(REPEAT)
    for name in ("Iters", "KKT", "Obj"):
        column, key = COLUMNS[name]
        if not theirs[key]:
            continue
        if (method, name) == ("mosek", "KKT"):
            yield from _moseks_accuracy(own, theirs, _his(ours, column))
            continue
        values, noise = _his(ours, column), rounding_noise(p) if name == "KKT" else 0.0
        spread = item if name == "Obj" else own
        mean = spread.used_to_infer() if (name, p) == ("Obj", _INFERRED_FROM) else spread
        yield mean.fixed(claim_of(name, method, p), theirs[key], values.mean(), noise, NONNEGATIVE)
        claim = claim_of(name, method, p, is_spread=True)
        yield spread.fixed(claim, theirs[f"{key}_sd"], values.std(), noise, NONNEGATIVE)
    if not theirs["seconds"]:
        return
    times = ours.by_draw("seconds"), rows.having(method="newton").by_draw("seconds")
    if method == "newton":
        claim = claim_of("Secs", method, p)
        yield own.time(claim, theirs["seconds"], times[0])
    else:
        pair = theirs["seconds"], printed("won_table1", p=p, method="newton")["seconds"]
        yield own.time_ratio(claim_of("Secs", method, p), pair, times)
    claim = claim_of("Secs", method, p, is_spread=True)
    yield own.time(claim, theirs["seconds_sd"], None)


def _moseks_accuracy(item: Item, theirs: Printed, values: pd.Series) -> Iterator[Entry]:
    """The printed KKT is where MOSEK's release of 2020 stopped, so no other gives its digits."""
    p, level, deviation = int(theirs["p"]), theirs["kkt"], theirs["kkt_sd"]
    yield item.same_order(claim_of("KKT", "mosek", p), level, values.mean())
    claim = claim_of("KKT", "mosek", p, is_spread=True)
    if float(deviation) > sqrt(DRAWS) * float(level):  # the most that nonnegative values allow
        why = "No ten residuals have this deviation and the printed mean (see the errata)."
        yield item.aside(claim, deviation, pd.Series([values.std()]), why, GAVE_SETTING)
    else:
        yield item.same_order(claim, deviation, values.std())


def _conic_not_run(p: int) -> str:
    minutes = ceil(DRAWS * seconds_per_draw(p)["clarabel"] / 60)
    return (
        f"Not run: Clarabel takes up to {minutes} min. "
        f"perspective.conic_limits.clarabel: {p} runs it."
    )


def _text(item: Item, rows: Rows) -> Iterator[Entry]:
    """A claim about all sizes is judged on those of his that ran."""
    his = [int(line["p"]) for line in published("won_table1") if line["method"] == "newton"]
    newton, bisection = rows.having(method="newton"), rows.having(method="bisection")
    sizes = [p for p in his if len(_his(newton.having(p=p), "iterations"))] or his
    on_sizes = item if sizes == his else replace(item, scope=at_sizes(sizes))

    def over_newton(rivals: Rows, column: str) -> pd.Series:
        def means(part: Rows) -> pd.Series:
            return pd.Series({p: _his(part.having(p=p), column).mean() for p in sizes})

        return means(rivals) / means(newton).clip(lower=float_info.epsilon)

    steps = in_text("won", "won_newton_steps")
    most = np.max([_his(newton.having(p=p), "iterations").max() for p in sizes])
    yield on_sizes.within(
        Claim(f"at most {steps} Newton steps", "steps"), steps, most, high=int(steps)
    )
    limit, times = in_text("won", "won_seconds"), newton.having(p=his[-1]).by_draw("seconds")
    yield item.time(Claim(f"seconds at p = {his[-1]}", "seconds"), f"under {limit}", times)
    slower = [
        np.log(bisection.having(p=p).by_draw("seconds") / newton.having(p=p).by_draw("seconds"))
        for p in sizes
    ]
    text = "bisection is slower than Newton at every size: log ratio"
    yield on_sizes.beats(Claim(text, "newton_seconds", "bisection"), slower)
    text = "bisection is in general less accurate: median ratio of KKT over sizes"
    ratio = over_newton(bisection, "kkt").median(skipna=False)
    yield on_sizes.within(Claim(text, "newton_kkt", "bisection"), _ORDERS, ratio, low=10)
    mosek = item.unless(_STAND_IN if solver_name(conic(rows)) != "mosek" else "", MACHINE)
    # He timed the whole call of his modelling language, and not MOSEK's own part of it.
    whole = conic(rows).assign(seconds=conic(rows).values_of("call_seconds"))
    as_he_timed = mosek.on_authors_draws("the whole CVXPY call, with its set-up")
    for reading, column, quality in (
        (as_he_timed, "seconds", "faster"),
        (mosek, "kkt", "more accurate"),
    ):
        least = over_newton(whole, column).loc[:100].min()
        text = f"Newton is {quality} than MOSEK for p < 500: least ratio"
        yield reading.within(Claim(text, f"newton_{column}", "mosek"), _ORDERS, least, low=10)
    claim = Claim("MOSEK fails for p >= 500", "fails", "mosek")
    yield item.aside(claim, "fails", None, "No conic solver is run there.", MACHINE)


def _order(errors: np.ndarray | None) -> float:
    """The order of convergence, from the last three errors that are well above rounding."""
    logs = [] if errors is None else np.log(errors[errors > 100 * rounding_noise(FIGURE_SIZE)])
    return float((logs[-1] - logs[-2]) / (logs[-2] - logs[-3])) if len(logs) > 2 else nan


def findings(run: Run, entries: Rows) -> list[str]:
    ratios = entries.having(part=TABLE.part, quantity="seconds", method="bisection")
    if (ratios := ratios[ratios["ours"].notna()]).empty:
        return []
    theirs = [_printed_time(p, "bisection") / _printed_time(p, "newton") for p in ratios["size"]]
    return [
        f"Bisection takes {ratios['ours'].min():.1f} to {ratios['ours'].max():.1f} times as long "
        f"as Newton; the print has {min(theirs):.1f} to {max(theirs):.1f}."
    ]


def _printed_time(p: int, method: str) -> float:
    return float(printed(TABLE.part, p=p, method=method)["seconds"])


def additions(run: Run) -> list[str]:
    rows = run.rows("perspective")
    largest = groups(rows.having(p=rows.values_of("p").max()), "input", "p")
    for labels, part in largest[:1]:
        ours, theirs = (part.having(method=m).by_draw("seconds").mean() for m in ("auto", "newton"))
        if ours > 0 and theirs > 0:
            return [
                f"Our solver needs one eigendecomposition in all. At p = {labels['p']} it takes "
                f"{ours:.2g} s with its certificate, and Newton {theirs:.2g} s without."
            ]
    return []
