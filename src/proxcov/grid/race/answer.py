"""A race's answer: the fastest method to the tolerance, and whether its lead is clear."""

from collections.abc import Iterator
from math import exp, inf

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Table
from proxcov.experiment.verdicts import margin
from proxcov.grid import summary
from proxcov.grid.race import tables
from proxcov.grid.race.spec import Race
from proxcov.grid.summary import Answer, Standing, shown_methods, tidy
from proxcov.phrases import counted

_NOTE = (
    "The ratio is the next method's time over the best one's: the geometric mean on the same "
    "draws, with the lower end of its 95 % interval in brackets. The lead is clear if that is "
    "above 1. With few draws, even a large lead may not be."
)
_UNRANKED = "it did not get there in every draw"


def of(run: Run[Race]) -> Answer:
    cautions = [f"Warning: {text}" for text in _cautions(tidy(run))]
    if len(shown_methods(run)) < 2:
        return Answer([], cautions=cautions)
    race = run.spec
    times = tables.times(run).having(tolerance=race.tol).parts(*race.keys)
    settings = zip(groups(tidy(run), *race.keys), times, strict=True)
    found = [_standing(run, rows, point, own) for (_, rows), (point, own) in settings]
    sentence = f"To {tables.goal(race)}, {summary.in_words(found, 'fastest', _UNRANKED)}"
    caption = f"The fastest method to {tables.goal(race)}"
    table, sheet = summary.tabulated(found, caption, race.axes, "ratio", _NOTE)
    return Answer([sentence], table, sheet, cautions)


def _cautions(rows: Rows) -> Iterator[str]:
    remedies = {
        "time limit": "It ran into the time limit, which --time-limit raises",
        "max_iter": "It ran into the limit on iterations, which --max-iter raises",
        "itself": "It ended by itself. If the optimum may not be unique, try --measure gap",
    }
    for labels, own in groups(rows, "method"):
        name, draws = labels["method"], counted(len(own), "draw")
        if len(short := own.having(status="not reached")):
            error = short["error"].max()
            reached = f", and stopped at an error of up to {error:.2g}" if error == error else ""
            cause = remedies[short["stopped_by"].iloc[0]]
            missed = f"{name} did not reach the tolerance in {len(short)} of {draws}"
            yield f"{missed}{reached}. {cause}."
        if lower := len(own.having(lower_objective=1)):
            yield (
                f"{name} ended at a lower objective than our solver in {lower} of {draws}. It has "
                "found a better point than the one that the race is run to, and so is not ranked."
            )


def _standing(run: Run[Race], rows: Rows, point: dict, times: Table) -> Standing:
    """A method that did not get there is ranked only if it had run longer than the best."""
    seconds = tables.ranked_seconds(times)
    best = [method for method, x in seconds.items() if x.best]
    shortest = max((seconds[method].value for method in best), default=inf)
    slower = [method for method, x in seconds.items() if x.value > shortest]
    others = sorted(slower, key=lambda method: seconds[method].value)
    unranked = [x["method"] for x in times.lines if x["method"] not in (*best, *others)]
    found = Standing(point, list(map(run.label_of, best)), list(map(run.label_of, unranked)))
    if len(best) != 1 or not others:
        return found
    sides, tol = (rows.having(method=x) for x in (others[0], best[0])), times.labels[0]["tolerance"]
    ratio, logs = tables.ratio_of(*sides, tol=tol)
    ratio["low"] = exp(logs.mean() - margin(logs, inf))  # it holds for a lower bound too
    return found._replace(
        next=run.label_of(others[0]),
        is_clear=bool(ratio["low"] > 1),
        lead=(tables.number_in(ratio, "ratio"), tables.number_in(ratio, "low")),
        numbers=ratio,
    )
