"""Verdicts on Won's Table 2 and Section 4.2, and what we found, in words."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from proxcov.experiment.claims import ROUNDING, Claim, Entry
from proxcov.experiment.points import Numbers, Statement
from proxcov.experiment.published import Printed, as_read, departure, in_text, printed, published
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import (
    CAP,
    GAVE_SETTING,
    MACHINE,
    NO_DATA,
    NONNEGATIVE,
    REPEAT,
    SIZE,
    WIDE,
    Item,
    rounding,
)
from proxcov.papers.won import method_name
from proxcov.papers.won.applications.joint_mle import IN_SUBSPACE
from proxcov.papers.won.applications.pseudolikelihood import WITH_OFFSET
from proxcov.papers.won.applications.settings import Section
from proxcov.papers.won.reading import FRESH, PAPER, at_sizes, conic, solver_name
from proxcov.phrases import shown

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
_SYMMETRIC_COLUMNS = ("objective_symmetric", "nonzero_share_symmetric", "relerr")
_CORRECT = "symmetric-lasso"
_INFERENCE = (
    "The offset is a fault of the R package gconcord 0.41, and nothing was fitted. That he used "
    "this package is our inference (see the errata)."
)
POINTS = (
    Statement(
        {"quantity": "objective_converged"},
        "The joint MLE's objective had converged at p = 1000",
        "The joint MLE's objective had not converged at p = 1000, though he says that only "
        "its iterates had not",
    ),
    Statement(
        {"quantity": ["objective_symmetric", "nonzero_share_symmetric"]},
        "The symmetric lasso's printed objectives and sparsity come out if we copy a fault of the "
        "R package gconcord",
        "The symmetric lasso's printed objectives and sparsity do not come out",
    ),
    Statement(
        {"quantity": "is_suboptimal"},
        "The symmetric lasso is suboptimal",
        "The symmetric lasso itself is not suboptimal, and reaches PDHG's optimum",
    ),
    Numbers(
        {"part": GRAPHICAL.part, "quantity": "relerr"},
        "the symmetric lasso's printed Relerr values",
    ),
    Numbers(
        {"part": [x.part for x in (SCALED_LASSO, JOINT_MLE, GRAPHICAL)], "bounds": ROUNDING},
        "Table 2's numbers for PDHG",
    ),
)


def section_of(run: Run) -> Section:
    return run.settings["applications"]


def heading(key: str) -> str:
    return _HEADINGS.get(key, key.replace("_", " "))


def claim_of(key: str, theirs: Printed) -> Claim:
    N, p = int(theirs["N"]), int(theirs["p"])
    return Claim(f"{heading(key)}, N = {N}, p = {p}", key, size=p, samples=N)


def shared_draws(run: Run, study: str) -> Rows:
    """The rows of the draws that every method ran, PDHG included."""
    rows = run.rows(study)
    return rows[rows.values_of("draw") < section_of(run)["slow_draws"]]


def one_size(rows: Rows) -> Rows:
    """What a line of Table 2 shows: the author's draw if these rows have it, and else all."""
    return rows if rows.having(data="author").empty else rows.having(draw=0)


def in_place_of_mosek(rows: Rows) -> Rows:
    """The best that ran: an interior-point solver, or else SCS, or else our own exact solver."""
    candidates = conic(rows), rows.having(method="scs"), rows.having(method="auto")
    return next((x for x in candidates if len(x.by_draw("objective"))), Rows())


def rows_behind(key: str, rows: Rows) -> Rows:
    """Of the rows of one size, those that give a printed column."""
    if key == "objective_conic":
        return in_place_of_mosek(rows)
    if key.endswith("_symmetric") or (key == "relerr" and "nonzero_share" in rows):
        faulty = rows.having(method=WITH_OFFSET)
        return rows.having(method=_CORRECT) if faulty.empty else faulty
    return rows.having(method="auto" if key in ("numvars", "largest_diagonal") else "pdhg")


def ours(key: str, rows: Rows) -> pd.Series:
    return rows_behind(key, rows).by_draw(key.removesuffix("_conic").removesuffix("_symmetric"))


def entries(run: Run) -> Iterator[Entry]:
    section = section_of(run)
    for study, own, judge in (
        ("scaled_lasso", section["scaled_lasso"], _scaled_lasso),
        ("joint_mle", section["joint_mle"], _joint_mle),
        ("pseudolikelihood", section["pseudolikelihood"], _graphical),
    ):
        yield from judge(
            run, run.rows(study).having(draw=0), FRESH if own["data"] == "fresh" else ""
        )


def _of_size(rows: Rows, theirs: Printed) -> Rows:
    return rows.having(N=int(theirs["N"]), p=int(theirs["p"]))


def _scores(theirs: Printed) -> list[str]:
    return [key for key, value in theirs.items() if value and key not in ("N", "p", "numvars")]


def _fixed(item: Item, key: str, theirs: Printed, rows: Rows) -> Entry:
    item = item.read_as(_ZERO if theirs[key] == "0" else as_read(item.part, theirs)[key])
    sign = {} if key.startswith("objective") else {"domain": NONNEGATIVE}
    return item.fixed(claim_of(key, theirs), theirs[key], ours(key, rows).mean(), 0.0, **sign)


def _numvars(item: Item, theirs: Printed, rows: Rows) -> Iterator[Entry]:
    """For the two blocks whose printed count leaves out the matrix's diagonal."""
    item, count = item.adding_little(SIZE), ours("numvars", rows).mean()
    yield item.fixed(claim_of("numvars", theirs), theirs["numvars"], count, domain=NONNEGATIVE)
    yield _fixed(item.after_erratum("with the diagonal").used_to_infer(), "numvars", theirs, rows)


def _why_not_run(rows: Rows) -> str:
    pdhg = rows.having(method="pdhg")
    if (pdhg.having(status="capped").by_draw("iterations") != _CAP).any():
        return f"Changed setting: PDHG's cap is not his {_CAP} iterations."
    return "".join(pdhg.having(status="skipped").values_of("note"))


def _scaled_lasso(run: Run, rows: Rows, obstacle: str) -> Iterator[Entry]:
    item = SCALED_LASSO.on_authors_draws().unless(obstacle)
    for theirs in published(item.part):
        of_size = _of_size(rows, theirs)
        yield from _numvars(SCALED_LASSO, theirs, of_size)
        stand_in = method_name(solver_name(in_place_of_mosek(of_size))) or "no solver"
        label = "" if stand_in == "MOSEK" else f"printed for MOSEK; ours is from {stand_in}"
        readings = {
            "objective_conic": item.on_authors_draws(label).adding_little(REPEAT),
            "relerr": item.unless("It is the distance from MOSEK's inexact answer.", MACHINE),
        }
        solved = item.unless(_why_not_run(of_size))
        yield from (_fixed(readings.get(x, solved), x, theirs, of_size) for x in _scores(theirs))
    small = [_of_size(rows, theirs) for theirs in published(item.part) if theirs["objective_conic"]]
    ratios = pd.concat([ours("objective", x) / ours("objective_conic", x) for x in small])
    text = "PDHG is as accurate as a conic solver for small N: objectives differ by"
    reading = item.unless(max(map(_why_not_run, small)))
    yield (SCALED_LASSO.as_stated("our beta and lambda") if obstacle else reading).within(
        Claim(text, "is_accurate"), "equal to 6 digits", (ratios - 1).abs().max(), high=1e-5
    )
    why = "The optimal Omega has rank one for any noise, so no run can tell (see the errata)."
    claim = Claim("Omega recovers the noise's low rank", "low_rank")
    yield SCALED_LASSO.aside(claim, "appears to", None, why, WIDE)
    claim = Claim("MOSEK fails for N > 200", "fails", "mosek")
    yield SCALED_LASSO.aside(claim, "fails", None, "No conic solver is run there.", MACHINE)


def _joint_mle(run: Run, rows: Rows, obstacle: str) -> Iterator[Entry]:
    of_pdhg = "slow_draws", "pdhg_minutes", "full_pdhg_up_to"
    harmless = ("scaled_lasso", "pseudolikelihood", "sizes", "data", *of_pdhg)
    stated = JOINT_MLE.unless(departure(run, "applications", harmless))
    item, rows = stated.on_authors_draws().unless(obstacle), rows.having(form="printed")
    for theirs in published(item.part):
        of_size = _of_size(rows, theirs)
        yield _fixed(stated.adding_little(SIZE), "numvars", theirs, of_size)
        data, solved = item, item.unless(_why_not_run(of_size))
        if int(theirs["p"]) == NOT_HIS:
            data = item.as_stated("his script's seed")
            why = "His seed does not give this size's Largestdiag, so not his data."
            solved = data.unless(why, NO_DATA)
            why = "This number told us that his seed does not give the data of this size."
            data = data.unless(why, GAVE_SETTING)
        readings = {"largest_diagonal": data}
        if theirs["iterations"] == str(_CAP):
            readings["iterations"] = solved.adding_little(CAP)
        yield from (_fixed(readings.get(x, solved), x, theirs, of_size) for x in _scores(theirs))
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
    why = "No conic solver is run on this problem."
    yield stated.aside(
        Claim("MOSEK cannot solve it", "fails", "mosek"), "cannot", None, why, MACHINE
    )


def _symmetric(item: Item, rows: Rows) -> list[tuple[Item, Rows]]:
    """The two readings of his symmetric lasso, each without the other's rows. The first counts."""
    faulty = replace(item, detail="with an offset", reading="offset", remark=_INFERENCE)
    return [
        (faulty, rows[rows.values_of("method") != _CORRECT]),
        (replace(item, reading="correct"), rows[rows.values_of("method") != WITH_OFFSET]),
    ]


def _at_his_sizes(key: str, rows: Rows) -> pd.Series:
    return pd.Series([ours(key, _of_size(rows, x)).mean() for x in published(GRAPHICAL.part)])


def _graphical(run: Run, rows: Rows, obstacle: str) -> Iterator[Entry]:
    item, lines = GRAPHICAL.on_authors_draws().unless(obstacle), published(GRAPHICAL.part)
    why = "His steps and his stopping rule are in a Supplement that we do not have."
    for theirs in lines:
        of_size = _of_size(rows, theirs)
        yield from _numvars(GRAPHICAL, theirs, of_size)
        is_capped = len(of_size.having(method="pdhg", status="capped"))
        solved = item.unless("Changed setting: PDHG stopped at its cap." if is_capped else "")
        readings = {"objective": solved, "nonzero_share": solved}
        readings["iterations"] = item.unless(why, NO_DATA)
        for key in _scores(theirs):
            if key in _SYMMETRIC_COLUMNS:
                yield from (_fixed(x, key, theirs, own) for x, own in _symmetric(item, of_size))
            else:
                yield _fixed(readings[key], key, theirs, of_size)
    ran = [int(x["p"]) for x in lines if len(_of_size(rows, x))]
    item = replace(item, scope=at_sizes(ran)) if len(ran) < len(lines) else item
    claim = Claim("the symmetric lasso is suboptimal", "is_suboptimal")
    correct = rows.where_in("method", ["pdhg", _CORRECT])
    excess = _at_his_sizes("objective_symmetric", correct) - _at_his_sizes("objective", correct)
    yield item.within(claim, "larger objectives", excess.max(), low=rounding(lines[0]["objective"]))
    stated = in_text("won", "won_symmetric_error")
    least, most = map(int, stated.split("-"))
    claim = Claim("the symmetric lasso's relative error in per cent", "symmetric_error")
    for reading, own in _symmetric(item, rows):
        error = 100 * _at_his_sizes("relerr", own).max()
        entry = reading.within(claim, stated, error, least, most + 1)
        yield entry._replace(why=entry.why or "We accept up to 9, since his own table exceeds 8.")
    largest = rows.having(N=30, p=50)
    order = (largest.values_of("N") * largest.values_of("p")).max()
    claim = Claim("order of the dual variable, N = 30, p = 50", "dual_order")
    yield GRAPHICAL.adding_little(SIZE).fixed(claim, in_text("won", "won_dual_size"), order)


def findings(run: Run, entries: Rows) -> Iterator[str]:
    rows = run.rows("scaled_lasso").having(data="author")
    stopped, optimum = (rows.having(method=x).by_draw("eigenvalue_2") for x in ("pdhg", "auto"))
    if len(stopped) and len(optimum):
        yield (
            "The scaled lasso's trailing eigenvalues show only where PDHG stopped: the second is "
            f"up to {stopped.max():.1g} there, but at most {optimum.abs().max():.0e} at the "
            "optimum."
        )


def additions(run: Run) -> list[str]:
    found = []
    joint = run.rows("joint_mle").having(form="printed", draw=0)
    stopped = joint.having(method="pdhg")
    p = stopped.values_of("p")[stopped.values_of("objective").notna()].max()
    pdhg, fast = stopped.having(p=p), joint.having(p=p, method="auto", status="certified")
    if len(pdhg) == len(fast) == 1:
        where = ", in a small subspace," if pdhg["solver"].item() == IN_SUBSPACE else ""
        found.append(
            f"Our solver for the joint MLE is Newton's method on the dual. At p = {p} it "
            f"certifies the optimum, {fast['objective'].item():.2f}, in "
            f"{fast['seconds'].item():.2g} s; PDHG{where} stops at "
            f"{pdhg['objective'].item():.2f} after {shown(pdhg['seconds'].item())} s."
        )
    return found
