"""Won's tables and results text."""

from collections.abc import Iterator

import numpy as np

from proxcov.report.claims import departure, in_text
from proxcov.report.run import Rows, Run, method_name, printed, published
from proxcov.report.tables.won import CONIC
from proxcov.report.verdicts import Entry, Item

PAPER = "Won"
_TABLE1_DRAWS = 10
_ABSOLUTE = "An absolute time."
_UNKNOWN_DATA = "Unpublished: the data, lambda and step sizes."
_READINGS = (
    ("as stated: dense X, Obj is g of (16)", "dense", "dual_objective"),
    ("inferred: diagonal X, Obj is the optimum of (12)", "diagonal", "primal_objective"),
)


def perspective(run: Run) -> Iterator[Entry]:
    obstacle = departure(run, "perspective")
    for setting, kind, objective in _READINGS:
        rows = run.rows("perspective").having(input=kind)
        for theirs in published("won_table1"):
            item = Item(PAPER, "Table 1", obstacle, setting)
            yield from _table1_line(item, theirs, rows.having(p=int(theirs["p"])), objective)
        yield from _table1_text(Item(PAPER, "Section 4.1", obstacle, setting), rows)


def _conic(rows: Rows) -> Rows:
    return rows[rows.values_of("method").isin(CONIC)]


def _table1_line(item: Item, theirs: dict[str, str], rows: Rows, objective: str) -> Iterator[Entry]:
    method, where = theirs["method"], f"{method_name(theirs['method'])}, p = {theirs['p']}"
    ours = _conic(rows) if method == "mosek" else rows.having(method=method)
    if not ours.having(status="skipped").empty:
        item = item.unless("Reduced setting: the conic solver is capped below this size.")
    # The optimum is the same for any solver; time and accuracy are not.
    is_stand_in = method == "mosek" and ours.having(method="mosek").empty
    own = item.unless("MOSEK did not run; ours is Clarabel's." if is_stand_in else "")
    columns = (own, "Iters", "iterations"), (own, "KKT", "kkt"), (item, "Obj", "objective")
    for reading, name, key in columns:
        if theirs[key]:
            values, sd = ours.by_draw(objective if key == "objective" else key), theirs[f"{key}_sd"]
            yield reading.mean(f"{name}, {where}", theirs[key], values, _TABLE1_DRAWS, their_sd=sd)
            yield reading.deviation(f"sd of {name}, {where}", sd, values, _TABLE1_DRAWS)
    if not theirs["seconds"]:
        return
    times = ours.by_draw("seconds"), rows.having(method="newton").by_draw("seconds")
    if method == "newton":
        reason = f"{_ABSOLUTE} It is the base of the other methods' ratios."
        yield item.aside(f"Secs, {where}", theirs["seconds"], times[0], reason)
    else:
        pair = theirs["seconds"], printed("won_table1", p=theirs["p"], method="newton")["seconds"]
        yield own.time_ratio(f"Secs over Newton's, {where}", pair, times, _TABLE1_DRAWS)
    yield item.aside(f"sd of Secs, {where}", theirs["seconds_sd"], None, _ABSOLUTE)


def _table1_text(item: Item, rows: Rows) -> Iterator[Entry]:
    sizes = [int(line["p"]) for line in published("won_table1") if line["method"] == "newton"]
    newton, bisection = (
        [rows.having(method=m, p=p) for p in sizes] for m in ("newton", "bisection")
    )
    steps, most = (
        in_text("won_newton_steps"),
        np.max([x.by_draw("iterations").max() for x in newton]),
    )
    yield item.within(f"at most {steps} Newton steps", steps, most, high=int(steps))
    times = newton[-1].by_draw("seconds")
    yield item.aside("seconds at p = 2000", f"under {in_text('won_seconds')}", times, _ABSOLUTE)
    pairs = list(zip(bisection, newton, strict=True))
    slower = [theirs.by_draw("seconds") - ours.by_draw("seconds") for theirs, ours in pairs]
    yield item.beats("bisection is slower than Newton at every size", slower)
    factors = [a.by_draw("kkt").mean() / max(b.by_draw("kkt").mean(), 1e-17) for a, b in pairs]
    claim = "bisection is in general less accurate: median ratio of KKT over sizes"
    yield item.within(claim, "orders of magnitude (at least 10)", np.median(factors), low=10)
    mosek = item.unless(
        "MOSEK did not run; ours is Clarabel's." * rows.having(method="mosek").empty
    )
    for column, quality in (("seconds", "faster"), ("kkt", "more accurate")):
        small = [
            (_conic(rows.having(p=p)), ours)
            for p, ours in zip(sizes, newton, strict=True)
            if p < 500
        ]
        factors = [
            a.by_draw(column).mean() / max(b.by_draw(column).mean(), 1e-17) for a, b in small
        ]
        claim = f"Newton is {quality} than MOSEK for p < 500: least ratio"
        yield mosek.within(claim, "orders of magnitude (at least 10)", np.min(factors), low=10)


def applications(run: Run) -> Iterator[Entry]:
    obstacle = departure(run, "applications")
    yield from _scaled_lasso(
        Item(PAPER, "Table 2, scaled lasso", obstacle), run.rows("scaled_lasso")
    )
    yield from _joint_mle(Item(PAPER, "Table 2, joint MLE", obstacle), run.rows("joint_mle"))
    yield from _graphical(
        Item(PAPER, "Table 2, graphical model", obstacle), run.rows("pseudolikelihood")
    )


def _lines(item: Item, name: str, rows: Rows) -> Iterator[tuple[str, dict[str, str], Rows, Entry]]:
    """Each printed line with our rows of its size, and the verdict on its count of variables."""
    for theirs in published(name):
        N, p, numvars = theirs["N"], theirs["p"], theirs["numvars"]
        ours, where = rows.having(N=int(N), p=int(p)), f"N = {N}, p = {p}"
        count = item.exact(f"Numvars, {where}", numvars, ours.values_of("numvars").max())
        scores = {key: x for key, x in theirs.items() if x and key not in ("N", "p", "numvars")}
        yield where, scores, ours, count


def _scaled_lasso(item: Item, rows: Rows) -> Iterator[Entry]:
    for where, theirs, ours, count in _lines(item, "won_table2_scaled_lasso", rows):
        yield count
        pdhg = ours.having(method="pdhg")
        for key, value in theirs.items():
            source = _conic(ours) if key == "objective_conic" else pdhg
            values = source.by_draw(key.removesuffix("_conic"))
            yield item.aside(f"{key}, {where}", value, values, _UNKNOWN_DATA)
        if "objective_conic" in theirs:
            conic = _conic(ours).by_draw("objective")
            conic = ours.having(method="scs").by_draw("objective") if conic.empty else conic
            difference = (pdhg.by_draw("objective") / conic - 1).abs().max()
            claim = f"PDHG is as accurate as the conic solver, {where}: objectives differ by"
            yield item.within(claim, "equal to 6 digits", difference, high=1e-5)
        share = (pdhg.by_draw("eigenvalue_2") / pdhg.by_draw("eigenvalue_1")).abs().max()
        claim = f"Omega has low rank, {where}: second eigenvalue over first"
        yield item.within(claim, "low rank (under 0.01)", share, high=0.01)
    yield item.aside("MOSEK fails for N > 200", "fails", None, "Conic solvers are capped by size.")


def _joint_mle(item: Item, rows: Rows) -> Iterator[Entry]:
    steps = "Our steps differ, since the author's break the paper's step condition."
    for where, theirs, ours, count in _lines(item, "won_table2_joint_mle", rows):
        yield count
        claim, objective = f"objective, {where}", theirs.pop("objective")
        reason = "With no ridge and N < p, (2) is unbounded."
        yield item.under("as stated: no ridge").aside(claim, objective, None, reason)
        for form, setting in (("printed", "(2) as printed"), ("likelihood", "the true likelihood")):
            optimum = ours.having(form=form, method="auto").by_draw("objective")
            yield item.under(f"inferred: ridge, {setting}").mean(claim, objective, optimum)
        diagonals = ours.having(form="printed", method="auto").by_draw("largest_diagonal")
        yield item.mean(f"Largestdiag, {where}", theirs.pop("largest_diagonal"), diagonals)
        for key, value in theirs.items():
            yield item.aside(
                f"{key}, {where}", value, ours.having(method="pdhg").by_draw(key), steps
            )
    reason = "Reduced setting: PDHG is capped far lower."
    yield item.aside("PDHG has not converged for p >= 500", "after 50000 iterations", None, reason)
    reason = "No conic solver is run on this problem."
    yield item.aside("MOSEK cannot solve it", "cannot", None, reason)


def _graphical(item: Item, rows: Rows) -> Iterator[Entry]:
    span = in_text("won_symmetric_error")
    for where, theirs, ours, count in _lines(item, "won_table2_graphical", rows):
        yield count
        pdhg, lasso = ours.having(method="pdhg"), ours.having(method="symmetric-lasso")
        for key, value in theirs.items():
            source = lasso if key.endswith(("_symmetric", "relerr")) else pdhg
            values = source.by_draw(key.removesuffix("_symmetric"))
            yield item.aside(f"{key}, {where}", value, values, _UNKNOWN_DATA)
        excess = (lasso.by_draw("objective") - pdhg.by_draw("objective")).mean()
        claim = f"the symmetric lasso has a larger objective than PDHG, {where}: by"
        yield item.within(claim, "larger (in the printed digits)", excess, low=1e-4)
        low, high = map(float, span.split("-"))
        claim = f"the symmetric lasso's relative error in per cent, {where}"
        yield item.within(claim, span, 100 * lasso.by_draw("relerr").mean(), low - 0.5, high + 0.5)
    largest = rows.having(N=30, p=50)
    order = (largest.values_of("N") * largest.values_of("p")).max()
    yield item.exact("order of the dual variable, N = 30, p = 50", in_text("won_dual_size"), order)
