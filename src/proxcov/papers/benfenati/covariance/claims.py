"""Benfenati's Section 5.1: Fig. 1, Table 4 and the text.

The print rests on one Y* and one signal, which it does not give. So a printed number is judged as
one more draw among our other signals.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.config import preset_section
from proxcov.experiment.points import Gap, Numbers, Statement
from proxcov.experiment.published import Printed, as_read, departure, printed, published
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import (
    ABSOLUTE_TIME,
    CAP,
    MACHINE,
    NOT_COMPARABLE,
    PERCENT,
    REPEAT,
    WIDE,
    Item,
)
from proxcov.papers.benfenati import method_name
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.study import FIXED, OTHER_SIGNALS

FIG1 = Item("Benfenati", "Fig. 1", part="benfenati_fig1")
TABLE4 = Item("Benfenati", "Table 4", part="benfenati_table4")
TEXT = Item("Benfenati", "Section 5.1", part="benfenati_section5.1")
CASE = ("n", "blocks", "mu0", "mu1")

JOINT = {
    "level": "DR's and ADMM's geometric mean of iterations, 1e-7 to 1e-10",
    "growth": "growth of DR's and ADMM's iterations from 1e-6 to 1e-10",
    "dr_over_admm": "DR's iterations over ADMM's, 1e-7 to 1e-10",
}

_SIZES = (100, 300)
# The sizes whose printed numbers we used to infer the rmse's definition and IPD's steps.
_RMSE_READ_FROM, _IPD_READ_FROM = 100, 300
# The tolerance whose printed counts we used to infer which iterate the objective is taken at.
_ITERATE_READ_FROM = "1e-06"
_SIGNAL = "one signal, with few links"
_OTHER_SIGNAL = "a new signal in each draw, with any number of links"
_CHOICES = ("links", "pruned_links", "support_threshold")  # how a case picks and scores its signal
# Those of stored configs. They are a reading of the print too, though a narrower one.
_STORED_CHOICES = {100: {"links": [0, 0]}, 300: {"links": [4, 20]}}
_OTHER_ITERATE = "the objective at the semidefinite iterate"
_OTHER_IPD = "IPD with the cone as a step of its own"
POINTS = (
    Statement(
        {"quantity": ["ipd_more_iterations", "ipd_more_seconds"]},
        "Douglas-Rachford and ADMM beat IPD",
        "Douglas-Rachford and ADMM do not always beat IPD",
        is_main=True,
    ),
    Statement(
        {"quantity": "dr_and_admm_alike"},
        "Douglas-Rachford is about as fast as ADMM",
        "Douglas-Rachford and ADMM differ in speed",
        is_main=True,
    ),
    Numbers({"part": FIG1.part}, "Fig. 1's scores"),
    Gap(
        {"part": TABLE4.part, "reason": WIDE},
        "Part of Table 4 depends too much on the signal, which the paper does not give",
    ),
    Numbers(
        {"part": TABLE4.part, "method": ["dr", "admm", ""]},
        "Table 4's iteration counts for Douglas-Rachford and ADMM",
    ),
)


def section_of(run: Run) -> Section:
    return run.settings["covariance"]


def _papers_section() -> Section:
    return cast(Section, preset_section("covariance"))


def paper_case(n: int) -> dict[str, Any]:
    """The labels of the paper's covariance case of size n."""
    for case in _papers_section()["cases"]:
        if sum(case["blocks"]) == n:
            labels = case | {"n": n, "blocks": " ".join(map(str, case["blocks"]))}
            return {key: labels[key] for key in CASE}
    return {}


def score_claim(score: str, theirs: Printed) -> Claim:
    method, n = theirs["method"], int(theirs["n"])
    return Claim(f"{score}, {method_name(method)}, n = {n}", score, method, n)


def cost_claim(cost: str, theirs: Printed) -> Claim:
    """On the "seconds" or the "iterations" in a cell of Table 4."""
    method, n, tolerance = theirs["method"], int(theirs["n"]), theirs["tolerance"]
    name = "time over ADMM's" if cost == "seconds" and method != "admm" else cost
    text = f"{name}, {method_name(method)}, n = {n}, tolerance {tolerance}"
    return Claim(text, cost, method, n, tolerance=float(tolerance))


def entries(run: Run) -> Iterator[Entry]:
    rows = {n: run.rows("covariance").having(**paper_case(n)) for n in _SIZES}
    obstacles = {n: _obstacle(run, n) for n in _SIZES}
    for theirs in published("benfenati_fig1"):
        n = int(theirs["n"])
        yield from _scores(_reading(FIG1, theirs["method"]).unless(obstacles[n]), rows[n], theirs)
    for theirs in published("benfenati_table4"):
        n = int(theirs["n"])
        yield from _costs(_reading(TABLE4, theirs["method"]).unless(obstacles[n]), rows[n], theirs)
    for n in _SIZES:
        yield from _joint(_reading(TABLE4, "dr").unless(obstacles[n]), rows[n], n)
        yield from _text(TEXT.unless(obstacles[n]), rows[n], n)


def _obstacle(run: Run, n: int) -> str:
    ours, theirs = (
        [
            {key: x[key] for key in _CHOICES if key in x}
            for x in section["cases"]
            if sum(x["blocks"]) == n
        ]
        for section in (section_of(run), _papers_section())
    )
    is_known = ours in ([], theirs, [_STORED_CHOICES[n]])
    changed = "" if is_known else f"Reduced or changed setting: {ours[0]} for {theirs[0]}."
    return departure(run, "covariance", ("cases", "tolerances")) or changed


def _reading(item: Item, method: str) -> Item:
    detail, tried = f"{_SIGNAL}; F at the thresholded iterate", [_OTHER_SIGNAL, _OTHER_ITERATE]
    if method == "ipd":
        return item.inferred(f"{detail}; one eigendecomposition", [*tried, _OTHER_IPD])
    return item.inferred(detail, tried)


def over_signals(rows: Rows, method: str, score: str) -> pd.Series:
    """The method's score on each of the other signals. Like Fig. 1, each is a single draw.

    A method that has not run on them gets the optimum's scores there, each moved by the method's
    distance from the optimum in one draw on the fixed signal.
    """
    own, optimum = (rows.having(method=x) for x in (method, "auto"))
    if len(ran := own.having(truth=OTHER_SIGNALS).by_draw(score)):
        return ran
    gaps = own.having(truth=FIXED).by_draw(score) - optimum.having(truth=FIXED).by_draw(score)
    others = optimum.having(truth=OTHER_SIGNALS).by_draw(score)
    return others + np.resize(gaps.dropna(), len(others)) if gaps.count() else gaps.dropna()


def _scores(item: Item, rows: Rows, theirs: Printed) -> Iterator[Entry]:
    ours = partial(over_signals, rows, theirs["method"])
    claim, unsquared = score_claim("rmse", theirs), item.after_erratum(f"not squared; {_SIGNAL}")
    unsquared = unsquared.used_to_infer() if int(theirs["n"]) == _RMSE_READ_FROM else unsquared
    if theirs["method"] != "dr":  # the three methods share one optimum, and so one rmse
        unsquared = unsquared.adding_little(REPEAT)
    yield unsquared.mean(claim, theirs["rmse"], ours("rmse"))
    squared = item.as_stated(f"squared; {_SIGNAL}")
    yield squared.mean(claim, theirs["rmse"], ours("rmse_squared"))
    yield item.mean(score_claim("tpr", theirs), theirs["tpr"], ours("tpr"), domain=PERCENT)
    # We inferred the kind of signal and the threshold from the printed false positive rates.
    yield item.used_to_infer().mean(
        score_claim("fpr", theirs), theirs["fpr"], ours("fpr"), domain=PERCENT
    )


def _costs(item: Item, everything: Rows, theirs: Printed) -> Iterator[Entry]:
    method, at = theirs["method"], f"@{theirs['tolerance']}"
    rows = everything.having(truth=OTHER_SIGNALS)
    if (method, int(theirs["n"])) == ("ipd", _IPD_READ_FROM):
        item, rows = item.used_to_infer(), everything.having(truth=FIXED)
    elif method != "ipd" and theirs["tolerance"] == _ITERATE_READ_FROM:
        item = item.used_to_infer()
    ours, time_claim = rows.having(method=method), cost_claim("seconds", theirs)

    counts, cap = ours.by_draw(f"iterations{at}"), _papers_section()["max_iter"]
    readings = [item.adding_little(CAP) if int(theirs["iterations"]) == cap else item]
    if (read := as_read("benfenati_table4", theirs)["iterations"]) != theirs["iterations"]:
        readings.append(item.after_erratum(f"a lost digit; {item.detail}").read_as(read))
    claim = cost_claim("iterations", theirs)
    yield from (x.skewed(claim, theirs["iterations"], counts, (1, cap)) for x in readings)

    times = ours.by_draw(f"seconds{at}"), rows.having(method="admm").by_draw(f"seconds{at}")
    if method == "admm":
        yield item.aside(time_claim, theirs["seconds"], times[0], ABSOLUTE_TIME, MACHINE)
    else:
        base = printed(
            "benfenati_table4", n=theirs["n"], tolerance=theirs["tolerance"], method="admm"
        )
        yield item.time_ratio(time_claim, (theirs["seconds"], base["seconds"]), times)


def _joint(item: Item, rows: Rows, n: int) -> Iterator[Entry]:
    """DR's and ADMM's counts at one size together, since they all move with the signal."""
    others, lines = rows.having(truth=OTHER_SIGNALS), published("benfenati_table4")
    theirs = {
        (x["method"], x["tolerance"]): float(x["iterations"])
        for x in lines
        if int(x["n"]) == n and x["method"] != "ipd"
    }
    ours = {(x, at): others.having(method=x).by_draw(f"iterations@{at}") for x, at in theirs}
    in_print = _summaries(pd.DataFrame([theirs]))
    by_signal = _summaries(pd.DataFrame(ours).dropna())
    for quantity, wording in JOINT.items():
        claim = Claim(f"{wording}, n = {n}", quantity, size=n)
        yield item.skewed(
            claim, f"{in_print[quantity].item():#.3g}".rstrip("."), by_signal[quantity]
        )


def _summaries(counts: pd.DataFrame) -> dict[str, pd.Series]:
    """The quantities of `JOINT` for each signal, from a column for each method and tolerance."""

    def log_mean(wanted: str = "", unwanted: str = "") -> pd.Series:
        columns = [x for x in counts.columns if (not wanted or wanted in x) and unwanted not in x]
        return np.log(counts[columns]).mean(axis=1)

    # We inferred a setting from the counts at the first tolerance, so only growth uses them.
    first = _ITERATE_READ_FROM
    return {
        "level": np.exp(log_mean(unwanted=first)),
        "growth": np.exp(log_mean("1e-10") - log_mean(first)),
        "dr_over_admm": np.exp(log_mean("dr", first) - log_mean("admm", first)),
    }


def _tpr_by_draw(rows: Rows) -> pd.DataFrame:
    rates = {x: rows.having(method=x).by_draw("tpr") for x in ("dr", "admm", "ipd")}
    return pd.DataFrame(rates).dropna()


def _text(text: Item, rows: Rows, n: int) -> Iterator[Entry]:
    def about(quantity: str, statement: str, measure: str = "") -> Claim:
        return Claim(f"{statement}, n = {n}{measure and ': '}{measure}", quantity, size=n)

    item = _reading(text, "ipd")
    dr, admm, ipd = (rows.having(truth=FIXED, method=method) for method in ("dr", "admm", "ipd"))
    # This is said of Fig. 1, so it is judged as that is: on the other signals, where all three ran.
    rates = _tpr_by_draw(rows.having(truth=OTHER_SIGNALS))
    rates = rates if len(rates) else _tpr_by_draw(rows.having(truth=FIXED))
    claim = about("similar_supports", "the three methods find similar supports", "range of tpr")
    yield item.within(
        claim, "similar (within 5 points)", (rates.max(axis=1) - rates.min(axis=1)).mean(), high=5
    )

    ats = [f"@{value:g}" for value in _papers_section()["tolerances"]]
    others = [rows.having(truth=OTHER_SIGNALS, method=method) for method in ("dr", "admm")]
    logs = [np.log([x.by_draw(f"iterations{at}").mean() for at in ats]).mean() for x in others]
    claim = about("dr_and_admm_alike", "DR and ADMM behave alike", "ratio of iterations")
    ratio = float(np.exp(logs[0] - logs[1]))
    yield _reading(text, "dr").within(claim, "similar (within a factor of 2)", ratio, 0.5, 2)

    for cost in ("iterations", "seconds"):
        extra = [ipd.by_draw(cost + at) - x.by_draw(cost + at) for at in ats for x in (dr, admm)]
        yield item.beats(
            about(f"ipd_more_{cost}", f"IPD needs more {cost} than DR and ADMM"), extra
        )
    claim = about("ipd_misses", "IPD misses 1e-9", "share of draws that reach it")
    reading = item.used_to_infer() if n == _IPD_READ_FROM else item
    yield reading.within(claim, "misses (on most draws)", ipd.by_draw("met@1e-09").mean(), 0, 0.5)


def findings(run: Run, entries: Rows) -> list[str]:
    if (entries["verdict"] == NOT_COMPARABLE).all():
        return []
    small, large = (run.rows("covariance").having(**paper_case(n)) for n in (100, 300))
    return [*_ranking(small, large), *_supports(small)]


def _ranking(*cases: Rows) -> Iterator[str]:
    ratios = [
        _count(rows, "ipd") / _count(rows, rival) for rows in cases for rival in ("dr", "admm")
    ]
    if not pd.isna(ratios).any():
        yield (
            f"To a tolerance of 1e-8, IPD takes {min(ratios):.0f} to {max(ratios):.0f} times the "
            "iterations of DR and ADMM."
        )


def _count(rows: Rows, method: str) -> float:
    return rows.having(truth=FIXED, method=method).by_draw("iterations@1e-08").mean()


def _supports(rows: Rows) -> Iterator[str]:
    """What Fig. 1 shows of IPD beside DR, which played no part in our choice of signals."""
    ipd, dr = (rows.having(truth=OTHER_SIGNALS, method=x).by_draw("tpr") for x in ("ipd", "dr"))
    if len(gaps := (ipd - dr).dropna()) > 1:
        theirs = [float(printed("benfenati_fig1", n=100, method=x)["tpr"]) for x in ("ipd", "dr")]
        yield (
            f"In Fig. 1 at n = 100, IPD's tpr is {theirs[0] - theirs[1]:.1f} points above DR's. On "
            f"our {len(gaps)} signals that gap is {gaps.min():.1f} to {gaps.max():.1f}."
        )
