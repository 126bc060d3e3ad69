"""The captions and notes of a race's tables. They state what was done, from the rows."""

from proxcov.compare.race.course import NOT_REACHED
from proxcov.experiment.rows import Run, groups, method_name
from proxcov.phrases import counted, listed, power_of_ten, shown
from proxcov.sweeps import summary
from proxcov.sweeps.race.race import Race

_MEASURES = {
    "error": "The error is an iterate's distance from the optimum, over the optimum's norm.",
    "gap": "The gap is the objective's relative excess, once the iterate is made feasible.",
}


def title(race: Race) -> str:
    by = f", by {' and '.join(race.axes)}" * bool(race.keys)
    return f"{race.course.title}: seconds (iterations) to each {race.asked['measure']}{by}"


def goal(race: Race) -> str:
    measure = race.asked["measure"]
    return f"{'an' if measure == 'error' else 'a'} {measure} of {power_of_ten(race.asked['tol'])}"


def on_times(run: Run) -> str:
    race, rows = Race(run.settings), summary.tidy(run)
    text = f"The mean of {counted(race.asked['draws'], 'draw')}."
    text += " Bold: the shortest time." * (rows["method"].nunique() > 1)
    if len(rows.having(status=NOT_REACHED)):
        text += (
            " > marks a lower bound: in some draw the method did not get there. It ended, or was "
            f"stopped at {run.settings['time_limit']:g} s or {race.asked['max_iter']} iterations."
        )
    return text


def on_ratios(run: Run) -> str:
    text = (
        f"The times are those to {goal(Race(run.settings))}. The ratio is their geometric mean on "
        "the same draws, with its 95 % interval."
    )
    is_bounded = len(summary.tidy(run).having(status=NOT_REACHED))
    return text + " > and < mark a bound, where one side did not get there." * bool(is_bounded)


def caveats(run: Run) -> list[str]:
    """The problem, the yardstick, the clock, and who really ran."""
    race, rows = Race(run.settings), summary.tidy(run)
    values = {
        key: rows.values_of(key).dropna().unique()
        for key in race.offer.keys
        if key not in race.keys
    }
    setting = [
        f"{key} = {shown(x[0])}" if len(x) == 1 else f"{key} varies"
        for key, x in values.items()
        if len(x) and race.uses(key)
    ]
    setting += [
        f"{key} = {shown(x)}"
        for key, x in race.asked["fixed"].items()
        if key not in race.offer.keys
    ]
    ran = {
        run.label_of(x["method"]): [
            method_name(str(name))
            for name in own["solver"].dropna().unique()
            if name != x["method"]
        ]
        for x, own in groups(rows, "method")
    }
    solvers = "; ".join(f"{method} ran {listed(names)}" for method, names in ran.items() if names)
    lower = list(map(run.label_of, rows.having(lower_objective=1).values_of("method").unique()))
    return [
        f"Setting: {', '.join(setting)}." * bool(setting),
        _MEASURES[race.asked["measure"]],
        f"The optimum is ours, with a residual up to {rows['optimum_residual'].max():.0e}."
        if rows.values_of("optimum_residual").max() > 0
        else "",
        "A clock covers a method's set-up, but no compiling, imports or measuring.",
        f"Solvers: {solvers}." * bool(solvers),
        f"Not ranked, for ending at a lower objective than that optimum: {listed(lower)}."
        * bool(lower),
    ]
