"""Verdicts on Won's Table 2 and Section 4.2."""

from collections.abc import Iterator

import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.published import Printed, as_read, departure, in_text, printed, published
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import NONNEGATIVE, Item
from proxcov.papers.won.reading import FRESH, PAPER, conic

SCALED_LASSO = Item(PAPER, "Table 2, scaled lasso", part="won_table2_scaled_lasso")
JOINT_MLE = Item(PAPER, "Table 2, joint MLE", part="won_table2_joint_mle")
GRAPHICAL = Item(PAPER, "Table 2, graphical model", part="won_table2_graphical")
NOT_HIS = 500  # his script's seed does not give the data of this size

_CAP = 50_000
_ZERO = "0e-15"  # a printed 0 says that the bound holds, and is not a rounded value
_HEADINGS = {
    "numvars": "Numvars",
    "iterations": "Iters",
    "objective": "Obj-PDHG",
    "objective_conic": "Obj-Mosek",
    "objective_symmetric": "Obj-sym",
    "nonzero_share": "NZ-PDHG",
    "nonzero_share_symmetric": "NZ-sym",
    "relerr": "Relerr",
    "largest_diagonal": "Largestdiag",
}


def heading(key: str) -> str:
    return _HEADINGS.get(key, key.replace("_", " "))


def claim_of(key: str, theirs: Printed) -> Claim:
    N, p = int(theirs["N"]), int(theirs["p"])
    return Claim(f"{heading(key)}, N = {N}, p = {p}", key, size=p, samples=N)


def shared_draws(run: Run, study: str) -> Rows:
    """The rows of the draws that every method ran, PDHG included."""
    rows = run.rows(study)
    return rows[rows.values_of("draw") < run.settings["applications"]["slow_draws"]]


def ours(key: str, rows: Rows) -> pd.Series:
    """Our values for a printed column, from the rows of one size."""
    if key == "objective_conic":
        interior_point = conic(rows).by_draw("objective")
        first_order = rows.having(method="scs").by_draw("objective")
        return first_order if interior_point.empty else interior_point
    if key.endswith("_symmetric"):
        return rows.having(method="symmetric-lasso").by_draw(key.removesuffix("_symmetric"))
    is_of_the_data = key in ("numvars", "largest_diagonal")
    return rows.having(method="auto" if is_of_the_data else "pdhg").by_draw(key)


def entries(run: Run) -> Iterator[Entry]:
    def item(block: Item, *others: str) -> Item:
        harmless = (*others, "sizes", "slow_draws", "conic_limits", "pdhg_minutes", "data")
        return block.unless(departure(run, "applications", harmless))

    lasso, joint, graphical = "scaled_lasso", "joint_mle", "pseudolikelihood"
    yield from _scaled_lasso(item(SCALED_LASSO, joint, graphical), run.rows(lasso))
    is_fresh = run.settings["applications"][joint]["data"] == "fresh"
    yield from _joint_mle(item(JOINT_MLE, lasso, graphical), run.rows(joint), is_fresh)
    yield from _graphical(item(GRAPHICAL, lasso, joint), run.rows(graphical))


def _of_size(rows: Rows, theirs: Printed) -> Rows:
    return rows.having(N=int(theirs["N"]), p=int(theirs["p"]))


def _scores(theirs: Printed) -> list[str]:
    return [key for key, value in theirs.items() if value and key not in ("N", "p", "numvars")]


def _fixed(item: Item, key: str, theirs: Printed, rows: Rows) -> Entry:
    read = _ZERO if theirs[key] == "0" else as_read(item.part, theirs)[key]
    sign = {} if key == "objective" else {"domain": NONNEGATIVE}
    entry = item.fixed(claim_of(key, theirs), read, ours(key, rows).mean(), 0.0, **sign)
    return entry._replace(published=theirs[key])


def _unpublished(item: Item, rows: Rows, reason: str) -> Iterator[Entry]:
    """A block whose data we lack. Only its counts of variables do not depend on them."""
    for theirs in published(item.part):
        of_size = _of_size(rows, theirs)
        yield _fixed(item, "numvars", theirs, of_size)
        for key in _scores(theirs):
            yield item.aside(claim_of(key, theirs), theirs[key], ours(key, of_size), reason)


def _scaled_lasso(item: Item, rows: Rows) -> Iterator[Entry]:
    yield from _unpublished(item, rows, "Unpublished: beta, lambda and the step sizes.")
    small = [_of_size(rows, theirs) for theirs in published(item.part) if theirs["objective_conic"]]
    ratios = pd.concat([ours("objective", x) / ours("objective_conic", x) for x in small])
    yield item.as_stated("our beta and lambda").within(
        Claim(
            "PDHG is as accurate as a conic solver for small N: objectives differ by", "is_accurate"
        ),
        "equal to 6 digits",
        (ratios - 1).abs().max(),
        high=1e-5,
    )
    reason = "The optimal Omega has rank one for any noise, so no run can tell (see the errata)."
    yield item.aside(
        Claim("Omega recovers the noise's low rank", "low_rank"), "appears to", None, reason
    )
    claim = Claim("MOSEK fails for N > 200", "fails", "mosek")
    yield item.aside(claim, "fails", None, "No conic solver is run there.")


def _joint_mle(stated: Item, rows: Rows, is_fresh: bool) -> Iterator[Entry]:
    rows = rows.having(form="printed", draw=0)
    item = stated.on_authors_draws().unless(FRESH if is_fresh else "")
    for theirs in published(item.part):
        of_size = _of_size(rows, theirs)
        yield _fixed(stated, "numvars", theirs, of_size)
        data, solved = item, item.unless(_why_not_run(of_size))
        if int(theirs["p"]) == NOT_HIS:
            data = item.as_stated("his script's seed")
            solved = data.unless("His seed does not give this size's Largestdiag, so not his data.")
        for key in _scores(theirs):
            yield _fixed(data if key == "largest_diagonal" else solved, key, theirs, of_size)
    largest = printed(item.part, p=1000)
    of_size = _of_size(rows, largest)
    yield item.unless(_why_not_run(of_size)).within(
        Claim("PDHG's iterates had not converged at p = 1000: iterations", "reaches_cap"),
        f"stopped at {_CAP}",
        ours("iterations", of_size).mean(),
        low=_CAP,
    )
    optimum = of_size.having(method="auto", status="certified").by_draw("objective").mean()
    excess = (float(largest["objective"]) - optimum) / abs(optimum)
    text = "PDHG's objective had converged at p = 1000: share of the optimum that the print lacks"
    yield item.within(
        Claim(text, "objective_converged"), "converged (within 0.1)", excess, -0.1, 0.1
    )
    reason = "No conic solver is run on this problem."
    yield stated.aside(Claim("MOSEK cannot solve it", "fails", "mosek"), "cannot", None, reason)


def _why_not_run(rows: Rows) -> str:
    pdhg = rows.having(method="pdhg")
    if (pdhg.having(status="capped").by_draw("iterations") != _CAP).any():
        return f"Changed setting: PDHG's cap is not his {_CAP} iterations."
    return "".join(pdhg.having(status="skipped").values_of("note"))


def _graphical(item: Item, rows: Rows) -> Iterator[Entry]:
    reason = "Unpublished: the data, lambda and the step sizes."
    yield from _unpublished(item, rows, reason)
    reason = "Unpublished: the data, lambda, and his symmetric lasso with its stopping rule."
    claim = Claim("the symmetric lasso is suboptimal", "is_suboptimal")
    yield item.aside(claim, "larger objectives", None, reason)
    claim = Claim("the symmetric lasso's relative error in per cent", "symmetric_error")
    yield item.aside(claim, in_text("won", "won_symmetric_error"), None, reason)
    largest = rows.having(N=30, p=50)
    order = (largest.values_of("N") * largest.values_of("p")).max()
    claim = Claim("order of the dual variable, N = 30, p = 50", "dual_order")
    yield item.fixed(claim, in_text("won", "won_dual_size"), order)
