"""Trying a user's generators and scorers before the run, so that a mistake is one clear error."""

import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from proxcov.compare.data import RoundingNote
from proxcov.compare.users.calling import GENERATOR, SCORER
from proxcov.compare.users.guard import Failed, Guard
from proxcov.errors import InputError
from proxcov.pipeline import aggregate
from proxcov.pipeline.jobs import Cell
from proxcov.pipeline.plan import Plan
from proxcov.signatures import Use

_MOST_SETTINGS = 8  # on which a generator is tried


def rehearse(plan: Plan) -> None:
    if not (uses := [use for use in plan.spec.users_code if use.role in (GENERATOR, SCORER)]):
        return
    jobs, seed = plan.jobs(*plan.experiments), plan.spec.seed
    firsts = [group[0] for job in jobs for group in job.groups if group[0].draw == 0]
    notes: dict[str, None] = {}
    with Guard(_call, plan.spec.time_limit, is_quiet=True) as guarded:
        for use in sorted(uses, key=lambda use: use.role is SCORER):  # scorers need a truth
            own = [x for x in firsts if x.case.parameters.get("generator") == use.target]
            spread = own[:: len(own) // _MOST_SETTINGS + 1] + own[-1:]
            for cell in dict.fromkeys(spread) if use.role is GENERATOR else firsts[:1]:
                try:
                    check = _check_generator if use.role is GENERATOR else _check_scorer
                    notes |= dict.fromkeys(guarded(check, use, jobs[0].module, cell, seed)[:1])
                except (Failed, InputError) as error:
                    fault = f"The {use.role.noun} {use.name} ({use.target}) does not work."
                    raise InputError(f"{fault} {str(error).rstrip('.')}.") from None
    for note in notes:
        print(f"Note: {note}")


def _call(function: Callable[..., None], *arguments: Any) -> list[str]:
    """Our notes on what the function was given."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RoundingNote)
        function(*arguments)
    return [str(x.message) for x in caught if x.category is RoundingNote]


def _first_draw(module: str, cell: Cell, seed: int) -> dict[str, Any]:
    return import_module(module).generate(cell.case.parameters, seed, 0)


def _check_generator(use: Use, module: str, cell: Cell, seed: int) -> None:
    once, again = (_first_draw(module, cell, seed) for _ in range(2))
    if once["S"].shape != again["S"].shape or not np.allclose(once["S"], again["S"]):
        raise InputError(
            "It gave other numbers when it was called again, so the sweep could not be repeated. "
            "Give it the parameter rng, and take all random numbers from that."
        )


def _check_scorer(use: Use, module: str, cell: Cell, seed: int) -> None:
    """On an estimate with an ordinary error: neither empty, nor the truth."""
    truth = np.array(_first_draw(module, cell, seed)["truth"])
    bump = np.zeros(len(truth))
    bump[[0, -1]] = 0.1 * np.sqrt(truth.diagonal().mean())
    aggregate.scored(use.target, seed, 0, 1.1 * truth + np.outer(bump, bump), truth)
