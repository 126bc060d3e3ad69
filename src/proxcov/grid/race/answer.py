"""A race's answer: the fastest method to the tolerance, and whether its lead is clear."""

from collections.abc import Iterator

from proxcov.compare.race.course import ITSELF, MAX_ITER_REACHED, NOT_REACHED, TIME_LIMIT
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import Table
from proxcov.grid import summary
from proxcov.grid.race import tables
from proxcov.grid.race.spec import Race
from proxcov.grid.summary import Answer, Standing, shown_methods, tidy
from proxcov.phrases import counted, listed, shown

_NOTE = (
    "The ratio is the next method's time over the best one's: the geometric mean on the same "
    "draws, with the lower end of its 95 % interval in brackets. The lead is clear if that is "
    "above 1. With few draws, even a large lead may not be."
)
_UNRANKED = "it did not get there in every draw"
_STOPS = {
    TIME_LIMIT: "It ran into the time limit, which --time-limit raises",
    MAX_ITER_REACHED: "It ran into the limit on iterations, which --max-iter raises",
    ITSELF: "It ended by itself",
}
_NOT_UNIQUE = "If the optimum may not be unique, try --measure gap."


def of(run: Run[Race]) -> Answer:
    cautions = [f"Warning: {text}" for text in (*_on_optima(run), *_on_methods(run))]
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


def _on_optima(run: Run[Race]) -> Iterator[str]:
    for point, rows in groups(tidy(run), *run.spec.keys):
        if len(kinds := rows.values_of("optimum_is").dropna().unique()):
            where = ", ".join(f"{key} = {shown(x)}" for key, x in point.items())
            what = " or ".join(kinds) + (f" at {where}" if where else "")
            yield (
                f"the optimum is {what}, so there was nothing to race for, and no method is called "
                "the fastest there. Lower the penalty."
            )


def _on_methods(run: Run[Race]) -> Iterator[str]:
    for labels, own in groups(tidy(run), "method"):
        name, draws = labels["method"], counted(len(own), "draw")
        if len(short := own.having(status=NOT_REACHED)):
            error = short["error"].max()
            reached = f", and stopped at an error of up to {error:.2g}" if error == error else ""
            stop, other_problem = short["stopped_by"].iloc[0], _other_problem(run.spec, short)
            advice = other_problem or (_NOT_UNIQUE if stop == ITSELF else "")
            missed = f"{name} did not reach the tolerance in {len(short)} of {draws}"
            yield f"{missed}{reached}. {_STOPS[stop]}. {advice}".strip()
        if lower := len(own.having(lower_objective=1)):
            yield (
                f"{name} ended at a lower objective than our solver in {lower} of {draws}. It has "
                "found a better point than the one that the race is run to, and so is not ranked."
            )


def _other_problem(race: Race, rows: Rows) -> str:
    """For a user's algorithm: the arguments that it did not ask for, though they were not zero."""
    if rows.of_plugins().empty or "given" not in rows:
        return ""
    given, keys = str(rows["given"].iloc[0]).split(), race.subject.keys
    unasked = (x for x in race.subject.arguments if x not in given)
    if not (names := [x for x in unasked if x not in keys or rows.values_of(x).any()]):
        return ""
    text = f"It did not ask for {listed(names)}, so it may solve another problem."
    changes = [f"--set {x}={'false' if keys[x].kind is bool else 0}" for x in names if x in keys]
    return f"{text} To race on the problem without, pass {' '.join(changes)}." if changes else text


def _standing(run: Run[Race], rows: Rows, point: dict, times: Table) -> Standing:
    """Only a method that got there in every draw is ranked."""
    if rows.values_of("optimum_is").notna().any():
        return Standing(point, [], [])
    seconds = {method: x for method, x in tables.ranked_seconds(times).items() if not x.bound}
    best = [method for method, x in seconds.items() if x.best]
    others = sorted(seconds.keys() - best, key=lambda method: (seconds[method].value, method))
    unranked = [x["method"] for x in times.lines if x["method"] not in (*best, *others)]
    found = Standing(point, list(map(run.label_of, best)), list(map(run.label_of, unranked)))
    if len(best) != 1 or not others:
        return found
    sides, tol = (rows.having(method=x) for x in (others[0], best[0])), times.labels[0]["tolerance"]
    ratio = tables.ratio_of(*sides, tol=tol)
    return found._replace(
        next=run.label_of(others[0]),
        is_clear=bool(ratio["low"] > 1),
        lead=(tables.number_in(ratio, "ratio"), tables.number_in(ratio, "low")),
        numbers=ratio,
    )
