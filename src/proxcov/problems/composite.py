"""A user's own problem of the form of Won (5), by his PDHG (6)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import nan, sqrt
from typing import Any

import numpy as np

from proxcov.algorithms import pdhg as algorithm
from proxcov.algorithms.driver import Certificate, Iterate, Point, iterate_at, run
from proxcov.algorithms.pdhg import Blocks, Composite, plus, size
from proxcov.errors import InputError
from proxcov.numerics import checks
from proxcov.numerics.linalg import TINY, hermitian_part, inner
from proxcov.result import Result

Function = Callable[..., Any]

_POWER_STEPS, _NORM_MARGIN = 50, 1.05  # the power method approaches |K| from below
_LEAST_SCALE = 1e-3  # see `_Judged.certify`


def pdhg(
    init: Any,
    *,
    K: Function,
    adjoint: Function,
    prox_h: Function,
    prox_g: Function | None = None,
    gradient: Function | None = None,
    lipschitz: float | None = None,
    objective: Function | None = None,
    primal_step: float | None = None,
    dual_step: float | None = None,
    tol: float = 1e-6,
    max_iter: int = 50_000,
) -> Result:
    """Minimise f(x) + g(x) + h(K(x)), for convex f, g and h, a smooth f and an affine K.

    Each function takes its arrays as separate arguments, and returns an array, a tuple of them, or
    a `Result`. So `prox_perspective` serves as a prox as it is.

    Parameters
    ----------
    init : matrix, or (matrix, vector)
        The start, which also says what x is.
    K, adjoint : functions
        `adjoint` is that of K's linear part, on symmetric matrices if the start is symmetric.
    prox_h, prox_g : functions
        Their last argument is the step. By default g is zero.
    gradient, lipschitz : function and float, optional
        The gradient of f, and its Lipschitz constant. By default f is zero.
    objective : function, optional
        Only for `Result.objective`, which is NaN without it.
    primal_step, dual_step : float, optional
        They must have primal_step (lipschitz / 2 + dual_step |K|^2) < 1, as the defaults do.
    """
    x = _blocks(init, "init")
    if [block.ndim for block in x] not in ([2], [2, 1]):
        raise InputError("init must be a matrix, or the pair (matrix, vector).")
    if (gradient is None) != (lipschitz is None):
        raise InputError("Give both gradient and lipschitz, its Lipschitz constant, or neither.")
    functions = {
        "K": K,
        "adjoint": adjoint,
        "prox_h": prox_h,
        "prox_g": prox_g,
        "gradient": gradient,
    }
    for name, function in functions.items():
        if function is not None and not callable(function):
            raise InputError(
                f"{name} must be a function, got {type(function).__name__}. Give a matrix D as "
                "lambda X: D @ X, and a penalty as its method .prox."
            )
    z = _blocks(K(*x), "The result of K")
    problem = Composite(
        _checked(prox_g, x, "prox_g") if prox_g else lambda blocks, step: blocks,
        _checked(prox_h, z, "prox_h"),
        _checked(K, z, "K"),
        _checked(adjoint, x, "adjoint"),
        gradient and _checked(gradient, x, "gradient"),
    )
    constants = checks.number(lipschitz or 0, "lipschitz"), _norm_of(problem, x)
    judged = _Judged(problem, *_steps(*constants, None, None), objective)
    iterates = _iterates(problem, x, *_steps(*constants, primal_step, dual_step))
    result = run(
        judged.certify,
        iterates,
        "pdhg",
        tol,
        max_iter,
        decades=False,
        is_ours=False,
        has_auto=False,
    )
    if objective:
        return result
    trace = tuple(step._replace(objective=nan) for step in result.trace)
    return replace(result, objective=nan, trace=trace)


def _iterates(problem: Composite, start: Blocks, tau: float, sigma: float) -> Iterator[Iterate]:
    for x, z, change in algorithm.pdhg(problem, start, tau, sigma):
        yield iterate_at(Point(*x)._replace(dual=z), criterion=change)


@dataclass(frozen=True)
class _Judged:
    """The problem with its default steps, so that a user's tiny ones certify nothing."""

    problem: Composite
    tau: float
    sigma: float
    objective: Function | None

    def certify(self, point: Point) -> Certificate:
        """How far a prox step moves x, and one moves K(x), each over the terms that cause it.

        Both vanish only at a saddle point. Where those terms vanish too, the size of x counts.
        """
        problem, z = self.problem, point.dual
        x = [point.matrix] if point.vector is None else [point.matrix, point.vector]
        slope, pull, image = problem.slope(x, z), problem.adjoint(z), problem.K(x)
        moved = size(plus(problem.prox_g(plus(x, -self.tau, slope), self.tau), -1, x))
        primal = moved / (
            max(self.tau * max(size(slope), size(pull)), _LEAST_SCALE * size(x)) + TINY
        )
        moved = size(
            plus(problem.prox_h(plus(image, 1 / self.sigma, z), 1 / self.sigma), -1, image)
        )
        dual = moved / (max(size(image), size(z) / self.sigma) + TINY)
        return Certificate(float(self.objective(*x)) if self.objective else 0.0, max(primal, dual))


def _steps(L: float, K_norm: float, tau: float | None, sigma: float | None) -> tuple[float, float]:
    """A step that is not given takes what Won's condition leaves."""
    given = {"primal_step": tau, "dual_step": sigma}
    tau, sigma = (x if x is None else checks.number(x, k, positive=True) for k, x in given.items())
    if sigma is None:
        sigma = max(L / 2, K_norm) / K_norm**2 if tau is None else (0.99 / tau - L / 2) / K_norm**2
    tau = tau or 0.99 / (L / 2 + sigma * K_norm**2)
    if sigma <= 0 or tau * (L / 2 + sigma * (K_norm / _NORM_MARGIN) ** 2) >= 1:
        raise InputError(
            "The steps must have primal_step (lipschitz / 2 + dual_step |K|^2) < 1, where |K| is "
            f"about {K_norm / _NORM_MARGIN:.3g}. Lower them, or leave them out."
        )
    return tau, sigma


def _norm_of(problem: Composite, start: Blocks) -> float:
    """Of K's linear part, by the power method. That also shows a wrong adjoint."""
    rng, offset = np.random.default_rng(0), problem.K([0 * block for block in start])
    x: Blocks = [rng.standard_normal(block.shape) for block in start]
    if np.array_equal(start[0], start[0].T):
        x = [hermitian_part(x[0]), *x[1:]]
    length = 1 + size(offset)  # so that the offset does not round the image away
    for _ in range(_POWER_STEPS):
        x = [length / size(x) * block for block in x]
        image = plus(problem.K(x), -1, offset)
        square, back = size(image) ** 2, problem.adjoint(image)
        if not square:
            raise InputError("K is constant. For a problem without h, let K return its arguments.")
        if abs(sum(map(inner, x, back)) - square) > 1e-6 * square:
            raise InputError(
                "adjoint is not the adjoint of K's linear part, or K is not affine: "
                "<K(x) - K(0), z> must equal <x, adjoint(z)>."
            )
        x = back
    return _NORM_MARGIN * sqrt(square) / length


def _checked(function: Function, like: Blocks, name: str) -> Callable[..., Blocks]:
    """A user's function on blocks. It gets copies, and must give the shapes of `like`."""
    wanted = [block.shape for block in like]

    def call(blocks: Blocks, *step: float) -> Blocks:
        found = _blocks(function(*(x.copy() for x in blocks), *step), f"The result of {name}")
        if (shapes := [block.shape for block in found]) != wanted:
            raise InputError(f"{name} must return arrays of the shapes {wanted}, got {shapes}.")
        return found

    return call


def _blocks(value: Any, name: str) -> Blocks:
    if value is None:
        raise InputError(f"{name} is None. It must be an array, or a tuple of them.")
    if isinstance(value, Result):
        value = value.matrix if value.vector is None else (value.matrix, value.vector)
    parts = value if isinstance(value, tuple) else (value,)
    return [checks.numeric(checks.not_diverged(part, name), name) for part in parts]
