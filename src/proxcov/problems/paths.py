"""Solutions over a range of penalties."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from inspect import signature
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.result import Result


def solve_path(
    problem: Callable[..., Result], S: ArrayLike, penalties: Iterable[float], **options: Any
) -> dict[float, Result]:
    """Solve for each l1 penalty (`alpha` or `mu1`), largest first, each from the last solution.

    `problem` is `graphical_lasso`, `dtrace`, `noisy_graphical_lasso` or `sparse_low_rank`, and
    `options` are its other arguments. A penalty with no solution is left out, with a warning.
    """
    name = "mu1" if "mu1" in signature(problem).parameters else "alpha"
    if isinstance(penalties, str) or not np.iterable(penalties):
        raise InputError(
            f"penalties must be a list of numbers, as in [0.2, 0.1], got {penalties!r}."
        )
    levels = sorted({checks.number(penalty, "each penalty") for penalty in penalties}, reverse=True)
    if not levels:
        raise InputError("penalties is empty: give at least one.")
    path: dict[float, Result] = {}
    for position, level in enumerate(levels):
        try:
            result = problem(S, **{name: level}, **options)
        except UnboundedProblem as error:
            if not path:
                raise
            left_out = ", ".join(f"{smaller:g}" for smaller in levels[position:])
            warnings.warn(f"The path leaves out {name} = {left_out}. {error}", stacklevel=2)
            break  # a smaller penalty is unbounded too
        path[level] = replace(result, state=None)  # only the next solve has a use for the state
        if result.converged:
            options["init"] = result
    return path
