"""The work of a race's cells: a draw's optimum, and then each algorithm's row and curve."""

import warnings
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import partial
from importlib import import_module
from math import inf, nan
from typing import Any

import numpy as np

from proxcov.algorithms.driver import Point
from proxcov.compare.race import running
from proxcov.compare.race.course import NOT_REACHED, REACHED, TIME_LIMIT, Course, RaceCase, levels
from proxcov.compare.race.running import Convergence, Entrant
from proxcov.compare.race.yardstick import FromOptimum
from proxcov.compare.users import calling, folders, modules
from proxcov.errors import ConvergenceWarning, InputError, UnboundedProblem
from proxcov.experiment import solving, time_limit
from proxcov.experiment.cases import (
    ACTUAL,
    EVERY_DRAW,
    LATE_RUNS,
    Data,
    Method,
    Outcome,
    Row,
    Settings,
)
from proxcov.problems import conic
from proxcov.problems.posed import BUDGET, Posed, configured
from proxcov.result import Result
from proxcov.signatures import Needs, signature_of

_FINEST = 1e-13  # the certificate that rounding still allows
_INTERIOR = (1e-6, 1e-8, 1e-10, 1e-12)  # an interior-point solver's time hardly depends on these
_IF_FAILED = {"seconds": nan, "stopped_by": "failure", LATE_RUNS: 0}
_LOWER = -1e-7  # a gap below this is no rounding: a better point of a problem that is not convex


def with_optimum(course: Course, case: RaceCase, arguments: Settings) -> Data:
    """The optimum is aimed at an error 1000 times below the tolerance, and needs one 30 times."""
    power = 2 if course.certifies_square and case["measure"] == "error" else 1
    aim, needed = ((case["tol"] / factor) ** power for factor in (1000, 30))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            best = course.function()(**course.among(arguments), tol=max(min(aim, 1e-9), _FINEST))
    except (InputError, UnboundedProblem) as error:
        return arguments | {"obstacle": f"There is no optimum to race for. {error}"}
    if best.residual > needed:
        return arguments | {
            "obstacle": f"Our solver certifies the optimum only to {best.residual:.1g}, and this "
            f"tolerance needs {needed:.1g}. Raise --tol, or pass --measure gap."
        }
    return arguments | {
        "optimum": Point(best.matrix, best.vector),
        "optimum_residual": best.residual,
    }


def outcome(course: Course, case: RaceCase, method: Method, data: Data) -> Outcome:
    if "obstacle" in data:
        raise InputError(data["obstacle"])
    function, arguments = course.function(), course.among(data)
    posed = posed_by(function, arguments)
    optimum = data["optimum"]
    yardstick = FromOptimum(posed, optimum, posed.objective_near(optimum), case["measure"])
    if "plugin" in method.options:
        entrant = _users(course, posed, method, data)
    else:
        options = method.options.get("parameters", {})
        entrant = ours(partial(function, **arguments), posed, solving.solver_of(method), options)
    rules = running.Rules(case["tol"], case["max_iter"], case["seconds"] or inf)

    facts = {"optimum_residual": data["optimum_residual"], "optimum_is": _triviality(optimum)}
    facts[ACTUAL] = {k: x for k, x in data.get(ACTUAL, {}).items() if k not in course.arguments}
    if "plugin" in method.options:
        own = method.options.get("parameters", {})
        facts |= calling.record_of(folders.load(entrant.name), course.role, own)

    def outcome_of(curve: Convergence) -> Outcome:
        row = _row(curve, rules.tol, course.is_convex) | facts
        row["solver"] = method.options.get("plugin") or curve.solver or method.name
        samples = [(x.iteration, x.seconds, x.error, x.gap) for x in curve.samples]
        found = Outcome([row], {"curve": np.reshape(samples, (-1, 4))}, EVERY_DRAW)
        return replace(found, if_failed=_IF_FAILED, resume=curve if curve.can_go_on else None)

    def report(curve: Convergence) -> None:
        time_limit.if_stopped(outcome_of(curve))

    heat = running.Heat(entrant, posed, yardstick, rules, report)
    return outcome_of(conic.patiently(lambda: heat.curve(deepcopy(data.get("resume")))))


def _triviality(optimum: Point) -> str:
    """What the optimum is, if that leaves nothing to race for."""
    if not (optimum.matrix if optimum.vector is None else optimum.vector).any():
        return "zero"
    return "diagonal" if optimum.vector is None and not np.triu(optimum.matrix, 1).any() else ""


def posed_by(function: Callable[..., Result], arguments: Settings) -> Posed:
    return import_module(function.__module__).pose(**arguments)


def ours(
    call: Callable[..., Result], posed: Posed, solver: str, options: Settings, is_bare: bool = True
) -> Entrant:
    """The fast and the conic solvers run as a user would call them, with checks and certificate."""
    if solver in conic.NAMES:

        def at(accuracy: float, _: int) -> Callable[[], Result]:
            return partial(call, solver=solver, solver_options={"accuracy": accuracy})

        return Entrant(solver, at, ["tol"], running.TOLERANCES if solver == "scs" else _INTERIOR)
    if solver == "auto":
        return Entrant(solver, lambda tol, most: partial(call, tol=tol, max_iter=most), BUDGET)
    solvers = {**posed.solvers, **((posed.bare or {}) if is_bare else {})}
    return Entrant(solver, lambda *_: configured(solvers, solver, options))


def _users(course: Course, posed: Posed, method: Method, data: Data) -> Entrant:
    target = method.options["plugin"]
    asked = Needs.of(signature_of(modules.fresh(target)), course.role).asked

    def prepare(tol: float, max_iter: int) -> Callable[[], Any]:
        function = modules.fresh(target)
        calling.seed_globals(data["seed"], data["draw"])
        return posed.prepared(function, target, method.options.get("parameters", {}), tol, max_iter)

    return Entrant(target, prepare, [name for name in BUDGET if name in asked])


def _row(curve: Convergence, tol: float, is_convex: bool) -> Row:
    last = curve.samples[-1] if curve.samples else running.Checkpoint(*[nan] * 5)
    if curve.rungs and curve.stopped_by:  # a ladder's last run need not be its best
        last = min(curve.samples, key=lambda x: x.distance, default=last)
    row: Row = {
        "status": NOT_REACHED if curve.stopped_by else REACHED,
        "seconds": curve.seconds,
        "iterations": last.iteration,
        "error": last.error,
        "gap": last.gap,
        "stopped_by": curve.stopped_by,
        "lower_objective": int(not is_convex and last.gap < _LOWER),
        "warning": curve.warning,
        LATE_RUNS: max(curve.late_rungs, int(curve.stopped_by == TIME_LIMIT)),
    }
    for level in levels(tol)[: -1 if curve.stopped_by else None]:
        if sample := curve.first_at(level):
            row |= {f"seconds@{level:g}": sample.seconds, f"iterations@{level:g}": sample.iteration}
    return row
