"""Benfenati, Chouzenoux and Pesquet: the proximal paper, and the ICASSP paper with its slides."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from proxcov.pipeline.settings import paper_settings
from proxcov.report.claims import departure, in_text
from proxcov.report.run import Rows, Run, method_name, printed, published
from proxcov.report.tables.benfenati import paper_case
from proxcov.report.verdicts import Entry, Item

PAPER, ICASSP = "Benfenati", "Benfenati (ICASSP)"
_TABLE4_DRAWS = 20


def covariance(run: Run) -> Iterator[Entry]:
    rows, obstacle = run.rows("covariance"), departure(run, "covariance")
    yield from _fig1(Item(PAPER, "Fig. 1", obstacle), rows)
    yield from _table4(Item(PAPER, "Table 4", obstacle), rows.having(truth="fixed"))
    yield from _covariance_text(Item(PAPER, "Section 5.1", obstacle), rows.having(truth="fixed"))


def _fig1(item: Item, everything: Rows) -> Iterator[Entry]:
    for theirs in published("benfenati_fig1"):
        case = everything.having(**paper_case(int(theirs["n"])))
        ours, redrawn = (
            case.having(truth="fixed", method=theirs["method"]),
            case.having(truth="redrawn"),
        )
        readings = [
            (item.under("as stated: squared"), "rmse", "rmse_squared"),
            (item.under("inferred: not squared"), "rmse", "rmse"),
            *product(
                item.assuming("threshold 1e-4", "the support threshold"), ["tpr", "fpr"], [""]
            ),
        ]
        for reading, score, column in readings:
            yield reading.mean(
                f"{score}, {method_name(theirs['method'])}, n = {theirs['n']}",
                theirs[score],
                ours.by_draw(column or score),
                redrawn=redrawn.by_draw(column or score),
                percent=score != "rmse",
            )


def _table4(item: Item, everything: Rows) -> Iterator[Entry]:
    for theirs in published("benfenati_table4"):
        method, at = theirs["method"], f"@{theirs['tolerance']}"
        case = everything.having(**paper_case(int(theirs["n"])))
        ours = case.having(method=method)
        where = f"{method_name(method)}, n = {theirs['n']}, tolerance {theirs['tolerance']}"
        base = printed(
            "benfenati_table4", n=theirs["n"], tolerance=theirs["tolerance"], method="admm"
        )
        times = ours.by_draw(f"seconds{at}"), case.having(method="admm").by_draw(f"seconds{at}")
        for reading in item.assuming("gamma = 1", "DR's gamma") if method == "dr" else [item]:
            iterations = ours.by_draw(f"iterations{at}")
            for version, count in _iteration_counts(reading, theirs):
                yield version.mean(f"iterations, {where}", count, iterations, _TABLE4_DRAWS)
            if method == "admm":
                reason = "An absolute time; it is the base of the other methods' ratios."
                yield reading.aside(f"seconds, {where}", theirs["seconds"], times[0], reason)
            else:
                pair = theirs["seconds"], base["seconds"]
                yield reading.time_ratio(f"time over ADMM's, {where}", pair, times, _TABLE4_DRAWS)


def _iteration_counts(item: Item, theirs: dict[str, str]) -> list[tuple[Item, str]]:
    """One printed count has lost its leading digit (see the errata)."""
    count = theirs["iterations"]
    if (theirs["method"], theirs["n"], theirs["tolerance"]) != ("ipd", "100", "1e-08"):
        return [(item, count)]
    return [(item.under("as stated"), count), (item.under("inferred: a lost digit"), f"1{count}")]


def _covariance_text(item: Item, everything: Rows) -> Iterator[Entry]:
    tolerances = [f"@{value:g}" for value in paper_settings()["covariance"]["tolerances"]]
    for n in (100, 300):
        dr, admm, ipd = (
            everything.having(**paper_case(n), method=m) for m in ("dr", "admm", "ipd")
        )
        rates = [rows.by_draw("tpr").mean() for rows in (dr, admm, ipd)]
        claim = f"the three methods find similar supports, n = {n}: range of tpr"
        yield item.within(claim, "similar (within 5 points)", float(np.ptp(rates)), high=5)
        ratio = dr.by_draw("iterations").mean() / admm.by_draw("iterations").mean()
        claim = f"DR and ADMM behave alike, n = {n}: ratio of iterations"
        yield item.within(claim, "similar (within a factor of 2)", ratio, 0.5, 2)
        for cost in ("iterations", "seconds"):
            extra = [
                ipd.by_draw(cost + at) - rival.by_draw(cost + at)
                for at in tolerances
                for rival in (dr, admm)
            ]
            yield item.beats(f"IPD needs more {cost} than DR and ADMM, n = {n}", extra)
        claim = f"IPD misses 1e-9, n = {n}: share of draws that reach it"
        yield item.within(
            claim, "misses (on most draws)", ipd.by_draw("met@1e-09").mean(), high=0.5
        )


def noise_sweep(run: Run) -> Iterator[Entry]:
    section, obstacle = paper_settings()["noise_sweep"], departure(run, "noise_sweep")
    sweep, panels = run.rows("noise_sweep"), run.rows("noise_panels").having(method="mm")
    icassp = section["icassp"]

    text = Item(PAPER, "Section 5.2", obstacle)
    truths = panels.having(samples=section["samples"], mu0=icassp["panel_penalties"][0][0])
    nonzeros, condition = truths.by_draw("truth_nonzeros"), truths.by_draw("truth_condition")
    yield text.mean("off-diagonal nonzeros", in_text("benfenati_nonzeros"), nonzeros)
    for setting, values in (("as stated", condition), ("inferred: its reciprocal", 1 / condition)):
        yield text.under(setting).mean("condition number", in_text("benfenati_condition"), values)
    yield from _sweep(
        Item(PAPER, "Fig. 2", obstacle), sweep.having(samples=section["samples"]), section["sigmas"]
    )

    text = Item(ICASSP, "Section 3", obstacle)
    readings = ("as stated", nonzeros + section["n"]), ("inferred: one triangle", nonzeros / 2)
    for setting, values in readings:
        yield text.under(setting).mean(
            "nonzeros of the precision", in_text("icassp_nonzeros"), values
        )
    for kind, samples in zip(("as stated", "inferred"), icassp["samples"], strict=True):
        setting = f"{kind}: N = {samples}"
        item = Item(ICASSP, "noise sweep", obstacle, setting)
        yield from _sweep(item, sweep.having(samples=samples), icassp["sigmas"])
        for theirs in published("icassp_panels"):
            item = Item(ICASSP, theirs["source"], obstacle, setting)
            ours = panels.having(
                samples=samples, mu0=float(theirs["mu0"]), mu1=float(theirs["mu1"])
            )
            for score in ("rmse", "rmse_sample", "fpr", "tpr"):
                if theirs[score]:
                    claim = "rmse of S" if score == "rmse_sample" else f"{score} of MM"
                    yield item.mean(claim, theirs[score], ours.by_draw(score))


def _sweep(item: Item, rows: Rows, sigmas: list[float]) -> Iterator[Entry]:
    def scores(method: str, score: str) -> list[pd.Series]:
        return [rows.having(method=method, sigma=sigma).by_draw(score) for sigma in sigmas]

    yield item.aside("the plotted values", "", None, "The values could not be read from our copy.")
    for method in ("mm", "dr", "glasso"):
        rmse = scores(method, "rmse")
        claim = f"{method_name(method)}'s rmse grows from the lowest to the highest noise level"
        yield item.beats(claim, [rmse[-1] - rmse[0]])
    for rival, score in product(("glasso", "dr"), ("rmse", "fpr")):
        pairs = zip(scores(rival, score), scores("mm", score), strict=True)
        claim = f"MM beats {method_name(rival)} in {score} at every noise level"
        yield item.beats(claim, [theirs - ours for theirs, ours in pairs])
