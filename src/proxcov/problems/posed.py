"""A problem with its data: its solvers, its certificate, and how to take in a user's iterates."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from proxcov.algorithms.driver import Certificate, Iterate, Point, run
from proxcov.errors import InputError
from proxcov.numerics import checks
from proxcov.numerics.linalg import hermitian_part
from proxcov.phrases import listed
from proxcov.result import Result
from proxcov.signatures import Needs, Role, signature_of

Solver = str | Callable[..., Any]  # a name of ours, or a user's algorithm
Options = Mapping[str, Any] | None
# By name. The keyword-only parameters of a solver's function are its options.
Solvers = Mapping[str, partial[Iterator[Iterate]]]
Mapped = Callable[[Point], Point]

BUDGET = ("tol", "max_iter")
_REFERENCE_ITERATIONS = 500


def _unchanged(point: Point) -> Point:
    return point


class Posed(NamedTuple):
    certify: Callable[[Point], Certificate]
    solvers: Solvers
    arguments: Mapping[str, Any]  # of the public function, for a user's algorithm to ask for
    size: int  # of a solution's matrix
    length: int | None = None  # of its vector, if it has one
    feasible: Mapped = _unchanged  # a point nearby that keeps the problem's closed constraints
    objective: Callable[[Point], float] | None = None  # of such a point, if not the certificate's
    # From a tolerance, the function that adds what the certificate needs to a user's point.
    certifiable: Callable[[float], Mapped] | None = None
    # Solvers without the work of their paper's stopping rule, and with their iterates as they are.
    bare: Solvers | None = None
    decades: bool = True  # as for `run`
    state: Any = None  # that "auto" leaves for a warm start

    def solve(
        self,
        solver: Solver,
        options: Options,
        tol: float,
        max_iter: int,
        paper_tol: float | None = None,
    ) -> Result:
        if not callable(solver):
            iterates = configured(self.solvers, solver, options)()
            state = self.state if solver == "auto" else None
            return run(
                self.certify, iterates, solver, tol, max_iter, paper_tol, self.decades, state
            )
        if paper_tol is not None:
            raise InputError("paper_tol belongs to a paper's algorithm. With your own, use tol.")
        budget = checks.number(tol, "tol", positive=True), checks.count(max_iter, "max_iter")
        name = f"{getattr(solver, '__module__', '')}:{getattr(solver, '__name__', 'solver')}"
        answer = self.prepared(solver, name, dict(options or {}), *budget)()
        iterates = self._users_iterates(answer, name, tol)
        return run(self.certify, iterates, name, tol, max_iter, is_ours=False)

    def prepared(
        self,
        function: Callable[..., Any],
        name: str,
        parameters: dict[str, Any],
        tol: float,
        max_iter: int,
    ) -> Callable[[], Any]:
        """A call of a user's algorithm, on its own copies of what it asks for."""
        given = {**self.arguments, "tol": tol, "max_iter": max_iter}
        role = Role("algorithm", 0, tuple(given))
        needs = Needs.of(signature_of(function), role)
        needs.require(parameters, role, name)
        if unknown := [x for x in parameters if x not in needs.own and not needs.takes_any]:
            raise _no_option(name, unknown[0], needs.own)
        offers = {key: partial(deepcopy, value) for key, value in given.items()}
        return partial(function, **needs.keywords(offers, parameters))

    def point_of(self, answer: Any, name: str) -> Point:
        """A user's iterate or `Result`, checked and copied."""
        if hasattr(answer, "matrix"):
            answer = answer.matrix if self.length is None else (answer.matrix, answer.vector)
        is_pair = isinstance(answer, tuple) and len(answer) == 2
        if is_pair != (self.length is not None):
            wanted = "a matrix" if self.length is None else "the pair (matrix, vector)"
            raise InputError(f"{name} must be {wanted}, got {type(answer).__name__}.")
        matrix, vector = answer if is_pair else (answer, ())
        matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
        matrix = checks.finite(
            checks.not_diverged(matrix, name), name, [self.size, self.size]
        ).copy()
        if self.length is None:
            return Point(matrix)
        name = f"The vector in {name[0].lower()}{name[1:]}"
        return Point(
            matrix, checks.finite(checks.not_diverged(vector, name), name, [self.length]).copy()
        )

    def objective_near(self, point: Point) -> float:
        """The objective of any iterate, once it is feasible. Infinite outside an open domain."""
        point = self.feasible(_symmetric(point))
        return float(self.objective(point) if self.objective else self.certify(point).objective)

    def _users_iterates(self, answer: Any, name: str, tol: float) -> Iterator[Iterate]:
        ready, count = self.certifiable(tol) if self.certifiable else _unchanged, 0
        for count, iterate in enumerate(answer if isinstance(answer, Iterator) else [answer], 1):
            point = self.point_of(iterate, f"Iterate {count} of {name}")
            yield Iterate(lambda point=point: ready(_symmetric(point)))  # type: ignore[misc]
        if not count:
            raise InputError(f"{name} gave no iterate. Yield each one, or return the answer.")


def configured(solvers: Solvers, name: str, options: Options) -> partial[Iterator[Iterate]]:
    """One of our solvers, with its options."""
    solver = checks.choice(name, solvers, "solver")
    if not options:
        return solver
    known = options_of(solver)
    for key in options:
        if key not in known:
            raise _no_option(f"The solver {name!r}", key, known)
    return partial(solver, **{k: checks.number(x, k, positive=True) for k, x in options.items()})


def options_of(solver: partial[Any]) -> tuple[str, ...]:
    parameters = inspect.signature(solver.func).parameters.values()
    return tuple(x.name for x in parameters if x.kind is x.KEYWORD_ONLY)


def reference(
    certify: Callable[[Point], Certificate], iterates: Iterator[Iterate], tol: float
) -> Point:
    """The first point of our own solver that is certified to `tol`, or else its last."""
    for _, iterate in zip(range(_REFERENCE_ITERATIONS), iterates, strict=False):
        if certify(point := iterate.point()).residual <= tol or iterate.obstacle:
            break
    return point


def _symmetric(point: Point) -> Point:
    return Point(np.ascontiguousarray(hermitian_part(point.matrix)), point.vector)


def _no_option(who: str, key: str, known: tuple[str, ...]) -> InputError:
    others = f"It has {listed(known)}" if known else "It has none"
    return InputError(f"{who} has no option {key!r}. {others}.")
