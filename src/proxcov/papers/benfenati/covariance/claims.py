"""Benfenati's Section 5.1: Fig. 1, Table 4 and the text.

The print rests on one Y* and one signal, which it does not give. So a printed number is judged as
one more draw among our other signals.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, cast

import numpy as np
import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.config import preset_section
from proxcov.experiment.points import Numbers, Statement
from proxcov.experiment.published import Printed, as_read, departure, printed, published
from proxcov.experiment.rows import Rows, Run
from proxcov.experiment.verdicts import (
    CAP,
    NOT_COMPARABLE,
    PERCENT,
    REPEAT,
    Item,
)
from proxcov.papers.benfenati import method_name
from proxcov.papers.benfenati.covariance import counts
from proxcov.papers.benfenati.covariance.counts import ITERATE_READ_FROM, InsideAndOutside
from proxcov.papers.benfenati.covariance.settings import Section
from proxcov.papers.benfenati.covariance.study import FIXED, OTHER_SIGNALS

FIG1 = Item("Benfenati", "Fig. 1", part="benfenati_fig1")
TABLE4 = Item("Benfenati", "Table 4", part="benfenati_table4")
TEXT = Item("Benfenati", "Section 5.1", part="benfenati_section5.1")
CASE = ("n", "blocks", "mu0", "mu1")

_SIZES = (100, 300)
# The sizes whose printed numbers we used to infer the rmse's definition and IPD's steps.
_RMSE_READ_FROM, _IPD_READ_FROM = 100, 300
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
    InsideAndOutside(
        {"part": TABLE4.part, "method": ["dr", "admm", ""]},
        "iteration counts of Table 4 for Douglas-Rachford and ADMM",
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
        others = rows[n].having(truth=OTHER_SIGNALS)
        yield from counts.joint(_reading(TABLE4, "dr").unless(obstacles[n]), others, n)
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


def _scores(item: Item, rows: Rows, theirs: Printed) -> Iterator[Entry]:
    ours = rows.having(truth=OTHER_SIGNALS, method=theirs["method"]).by_draw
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
    elif method != "ipd" and theirs["tolerance"] == ITERATE_READ_FROM:
        item = item.used_to_infer()
    ours, time_claim = rows.having(method=method), cost_claim("seconds", theirs)

    used, _ = counts.split(ours.by_draw(f"iterations{at}"))
    cap = _papers_section()["max_iter"]
    readings = [item.adding_little(CAP) if int(theirs["iterations"]) == cap else item]
    if (read := as_read("benfenati_table4", theirs)["iterations"]) != theirs["iterations"]:
        readings.append(item.after_erratum(f"a lost digit; {item.detail}").read_as(read))
    claim = cost_claim("iterations", theirs)
    yield from (x.ranked(claim, theirs["iterations"], used, (1, cap)) for x in readings)

    times = ours.by_draw(f"seconds{at}"), rows.having(method="admm").by_draw(f"seconds{at}")
    if method == "admm":
        yield item.time(time_claim, theirs["seconds"], times[0])
    else:
        base = printed(
            "benfenati_table4", n=theirs["n"], tolerance=theirs["tolerance"], method="admm"
        )
        yield item.time_ratio(time_claim, (theirs["seconds"], base["seconds"]), times)


def _tpr_by_draw(rows: Rows) -> pd.DataFrame:
    rates = {x: rows.having(method=x).by_draw("tpr") for x in ("dr", "admm", "ipd")}
    return pd.DataFrame(rates).dropna()


def _text(text: Item, rows: Rows, n: int) -> Iterator[Entry]:
    def about(quantity: str, statement: str, measure: str = "") -> Claim:
        return Claim(f"{statement}, n = {n}{measure and ': '}{measure}", quantity, size=n)

    item = _reading(text, "ipd")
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

    # One draw gives no interval. A reduced run then has its other signals, if IPD ran on them.
    has_draws = len(rows.having(truth=FIXED, method="ipd")) > 1
    paired = rows.having(truth=FIXED if has_draws else OTHER_SIGNALS)
    dr, admm, ipd = (paired.having(method=method) for method in ("dr", "admm", "ipd"))
    ranking = item if has_draws else replace(item, scope=f"n = {n}")
    for cost in ("iterations", "seconds"):
        extra = [ipd.by_draw(cost + at) - x.by_draw(cost + at) for at in ats for x in (dr, admm)]
        yield ranking.beats(
            about(f"ipd_more_{cost}", f"IPD needs more {cost} than DR and ADMM"), extra
        )
    claim = about("ipd_misses", "IPD misses 1e-9", "share of draws that reach it")
    reading = item.used_to_infer() if n == _IPD_READ_FROM else item
    met = rows.having(truth=FIXED, method="ipd").by_draw("met@1e-09")
    yield reading.within(claim, "misses (on most draws)", met.mean(), 0, 0.5)


def findings(run: Run, entries: Rows) -> list[str]:
    if (entries["verdict"] == NOT_COMPARABLE).all():
        return []
    cases = {n: run.rows("covariance").having(**paper_case(n)) for n in _SIZES}
    checks = (counts.coverage(rows.having(truth=OTHER_SIGNALS), n) for n, rows in cases.items())
    return [*_ranking(*cases.values()), *_supports(cases[100]), *chain(*checks)]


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
