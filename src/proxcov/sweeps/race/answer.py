"""A race's answer: the fastest method to the tolerance, and whether its lead is clear."""

from math import exp, inf

from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Table
from proxcov.experiment.verdicts import margin
from proxcov.sweeps import standings, summary
from proxcov.sweeps.race import notes, tables
from proxcov.sweeps.race.race import Race
from proxcov.sweeps.standings import Answer, Standing

_NOTE = (
    "The ratio is the next method's time over the best one's: the geometric mean on the same "
    "draws, with the lower end of its 95 % interval in brackets. The lead is clear if that is "
    "above 1. With few draws, even a large lead may not be."
)
_UNRANKED = "it did not get there in every draw"


def of(run: Run) -> Answer:
    if len(summary.shown_methods(run)) < 2:
        return Answer([])
    race = Race(run.settings)
    times = tables.times(run).having(tolerance=race.asked["tol"]).parts(*race.keys)
    settings = zip(groups(summary.tidy(run), *race.keys), times, strict=True)
    found = [_standing(run, rows, point, own) for (_, rows), (point, own) in settings]
    sentence = f"To {notes.goal(race)}, {standings.in_words(found, 'fastest', _UNRANKED)}"
    caption = f"The fastest method to {notes.goal(race)}"
    return Answer([sentence], *standings.tabulated(found, caption, race.axes, "ratio", _NOTE))


def _standing(run: Run, rows: Rows, point: dict, times: Table) -> Standing:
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
