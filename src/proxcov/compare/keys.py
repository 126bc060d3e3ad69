"""The keys that the sweeps of all comparisons share, and what they add to a case."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from proxcov.compare import curves, data, noise, scores
from proxcov.compare.data import Choices
from proxcov.compare.graphs import GRAPHS
from proxcov.compare.subject import Key, Request
from proxcov.compare.tuning import PAPER, TUNINGS, FromRows, FromTruth
from proxcov.errors import InputError
from proxcov.experiment.cases import Case

Parameters = TypeVar("Parameters", bound=Choices)

NOISE = Key("the noise's distribution", "noise", str, choices=tuple(noise.KINDS), needs="sigma")
_OWN_GRAPH = "or a name from --truth or --generator"
GRAPH = Key("the truth", "graph", str, choices=tuple(GRAPHS), also=_OWN_GRAPH)
DENSITY = Key("links in a covsel graph, as a share of its entries", "density", float, 0, 1)
REDRAW_TRUTH = Key("whether each draw has a random truth of its own", "truth redrawn", bool)
TUNING = Key("how penalties are chosen", "tuning", str, choices=(PAPER, *TUNINGS))


def tune_for(kind: data.MatrixKind, *papers_scores: str) -> Key:
    meaning = "the score that the oracle optimises, by default the first"
    return Key(meaning, "tuned for", str, choices=(*papers_scores, *scores.offered(kind)))


def choices(request: Request, papers_graph: str | None) -> Choices:
    """Where this point departs from its paper."""
    point, found = request.point, request.source.copy()
    if not found and point["graph"] != papers_graph:
        found["graph"] = point["graph"]
    is_random = "generator" in found or (
        point["graph"] in GRAPHS and GRAPHS[point["graph"]].is_random
    )
    if point["redraw_truth"] and is_random:
        found["redraw_truth"] = True
    if point["tuning"] != PAPER:
        found["tuning"] = point["tuning"]
    if point.get("tune_for") and point["tuning"] in (PAPER, "oracle"):
        found["tune_for"] = point["tune_for"]
    return found


def size_of(request: Request, key: str) -> int:
    """The number of variables: that of the user's matrix, or else the value of this key."""
    if request.has_truth:
        return len(data.stored_array(request.source["truth_file"]))
    size, graph = request.point[key], GRAPHS.get(request.point["graph"])
    if graph and (fault := graph.size_fault(size)):
        raise InputError(f"{key}: {fault}")
    return size


def require_rows_for(folds: int, samples: int) -> None:
    if folds > samples:
        raise InputError(
            f"samples = {samples} is too few for {folds} folds. Raise it, or set the penalties."
        )


def with_costs(
    case: Case[Parameters], request: Request, trial_seconds: Mapping[str, float]
) -> Case[Parameters]:
    """The case with the time of its tuning and its curves, from that of one rough fit."""
    tuning = TUNINGS.get(request.point["tuning"])
    fits = curves.POINTS * request.has_curve + (tuning.fits if isinstance(tuning, FromRows) else 0)
    seconds = {x.name: case.seconds_of(x) + fits * trial_seconds[x.name] for x in case.methods}
    if not isinstance(tuning, FromTruth):
        return replace(case, seconds=seconds, is_tuned=case.is_tuned and tuning is None)
    once = {x.tuned_as or x.name: tuning.fits * trial_seconds[x.name] for x in case.methods}
    return replace(case, seconds=seconds, tuning_seconds=once, is_tuned=True)
