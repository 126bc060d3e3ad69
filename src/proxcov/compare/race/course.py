"""How an experiment offers one of its problems to `proxcov race`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil, log10
from typing import Any, NamedTuple, NotRequired, TypedDict

import numpy as np

from proxcov import datasets
from proxcov.compare import own_data
from proxcov.compare.data import centred, stored_array
from proxcov.compare.own_data import DataFile
from proxcov.compare.subject import Key, Request, Subject
from proxcov.errors import InputError
from proxcov.experiment import solving
from proxcov.experiment.cases import ACTUAL, Case, Method, Settings
from proxcov.result import Array, Result
from proxcov.signatures import Role

TOL, MAX_ITER, SECONDS, DRAWS = 1e-4, 100_000, 10.0, 3
PAPERS_TOL = 1e-5  # in a reproduction's figures
MEASURES = {"error": "relative error", "gap": "relative gap of the objective"}
REACHED, NOT_REACHED = "reached", "not reached"
TIME_LIMIT, MAX_ITER_REACHED, ITSELF = "time limit", "max_iter", "itself"  # what stops an algorithm
LADDER_LIMITS = 3  # no further run of a ladder starts after this many time limits
CURVE_COLUMNS = ("iteration", "seconds", "error", "gap")
# Of its rows.
COLUMNS = ("error", "gap", "stopped_by", "lower_objective", "optimum_residual", "optimum_is")
_USUAL_SIZE = 100
_BOUNDS = {"relaxation": (1e-6, 1.999), "growth": (1.001, 1e6)}  # of options; all are above 0


class Finish(TypedDict):
    """Where an algorithm stops."""

    tol: float
    max_iter: int
    seconds: float | None
    measure: str


class RaceCase(Finish):
    problem: str
    data: Mapping[str, Any]  # what the course draws from
    generator: NotRequired[str]  # the user's, if `data` has one


class Algorithm(NamedTuple):
    meaning: str
    seconds: float  # a guess, for one draw at the course's usual size
    options: tuple[str, ...] = ()
    solver: str = ""  # its name in the library, if that is another

    @property
    def description(self) -> str:
        listed = ", ".join(self.options)
        return f"{self.meaning}; parameters: {listed}" if listed else self.meaning


@dataclass(frozen=True)
class Course(Subject):
    """A problem with its paper's data. Its module also has `pose`, with the same arguments."""

    name: str
    title: str
    function: Callable[[], Callable[..., Result]]  # loads the public function, and so Numba
    arguments: tuple[str, ...]
    draw: Callable[[Any, int, int], Settings]  # the arguments, from `data`, the seed and the draw
    algorithms: Mapping[str, Algorithm]
    # The key that sizes its work, and the conic solvers' limits on it.
    work_key: str = "p"
    conic_limits: Callable[[Any], Settings] = lambda section: {}
    # The certificate is a gap, and so about the square of the error that it proves.
    certifies_square: bool = False
    is_convex: bool = True
    # For the user's own data: the keys that they must set, with the l1 penalty last, and from S,
    # the value of that penalty above which the solution is diagonal.
    penalties: Sequence[str] = ()
    ceiling: Callable[[Array], float] | None = None
    from_rows: Callable[[Array], Settings] | None = None  # the arguments, if it needs more than S

    @property
    def role(self) -> Role:
        return Role("algorithm", 0, (*self.arguments, "init", "tol", "max_iter"))

    @property
    def meanings(self) -> dict[str, str]:
        return {name: x.meaning for name, x in self.algorithms.items()}

    @property
    def options(self) -> dict[str, Key]:
        return {
            f"{name}.{x}": Key("", f"{name}.{x}", float, *_BOUNDS.get(x, (1e-12, 1e12)))
            for name, algorithm in self.algorithms.items()
            for x in algorithm.options
        }

    def on_files(self, files: Mapping[str, DataFile]) -> "Course":
        """No noise is added, and the paper's penalties do not apply."""
        if self.from_rows and not all(x.rows for x in files.values()):
            raise InputError(f"{self.name} needs the rows, and not only S. Give them with --data.")
        usual: Settings = {"sigma": 0.0} if "sigma" in self.arguments else {}
        usual |= dict.fromkeys(self.penalties)

        def data(request: Request[Settings]) -> Settings:
            given = {key: x for key, x in request.point.items() if key in self.arguments}
            return {**request.source, "has_rows": bool(request.point["samples"]), "given": given}

        return replace(own_data.on_files(self, self.name, files, usual), data=data)

    def drawn(self, data: Mapping[str, Any], seed: int, draw: int) -> Settings:
        """The arguments. On the user's own data, all draws have the same."""
        if "has_rows" not in data:
            return self.draw(data, seed, draw)
        S, X = read_own(data["data_file"], data["has_rows"], data["standardize"])
        own = self.from_rows(X) if self.from_rows and X is not None else {}
        return {"S": S, "rows": X} | own | data["given"]

    def among(self, drawn: Mapping[str, Any]) -> Settings:
        """The function's arguments, of all that a draw has."""
        return {name: drawn[name] for name in self.arguments}

    def case(self, request: Request[Settings], finish: Finish) -> Case[RaceCase]:
        section, data = request.section, self.data(request)
        parameters: RaceCase = {"problem": self.name, "data": data, **finish}
        if "generator" in data:
            parameters["generator"] = data["generator"]
        size = data.get("n", data.get("p")) if request.has_truth else request.point[self.work_key]
        methods = request.as_methods(lambda name: self._method(name, size, section))
        growth = (size / (self.defaults(section)[self.work_key] or _USUAL_SIZE)) ** 2.5
        guesses = {x.name: getattr(self.algorithms.get(x.label), "seconds", 1.0) for x in methods}
        limit = parameters["seconds"] or SECONDS
        seconds = {name: min(0.05 + growth * x, 1.5 * limit) for name, x in guesses.items()}
        columns = solving.largest_matrix(methods, size)
        case = Case.of(parameters, ("problem",), methods, request.draws, seconds, columns)
        point = request.point | ({"p": size} if request.has_truth else {})
        return replace(
            case,
            tags={key: x for key, x in point.items() if x is not None},
            timed_together=tuple(x.name for x in methods),
            limit_key="seconds",
            most_limits=LADDER_LIMITS + 1,
        )

    def as_in_paper(
        self, section: Mapping[str, Any], given: Settings, methods: Sequence[str], max_iter: int
    ) -> Case[RaceCase]:
        """One draw, for a reproduction's figure. No time limit applies, so that it repeats."""
        finish = Finish(tol=PAPERS_TOL, max_iter=max_iter, seconds=None, measure="error")
        plain = {**section, "plugins": {}, "plugin_parameters": {}}
        return self.case(Request(plain, self.point(section, given), methods), finish)

    def _method(self, name: str, size: int, section: Settings) -> Method:
        method = solving.conic_method(
            self.algorithms[name].solver or name, size, self.conic_limits(section)
        )
        own = {key: float(x) for key, x in section["plugin_parameters"].get(name, {}).items()}
        return method._replace(
            options=method.options | ({"parameters": own} if own else {}), label=name
        )


AUTO = Algorithm("our fast solver", 0.3)
CONIC = {
    "conic": Algorithm("MOSEK if it is licensed, and else Clarabel", 6.0),
    "scs": Algorithm("SCS", 0.5),
}
PDHG_OPTIONS = ("primal_step", "dual_step")


def read_own(name: str, has_rows: bool, standardize: bool) -> tuple[Array, Array | None]:
    """S and the centred rows, from the copy of a user's file."""
    array = np.array(stored_array(name))
    if has_rows:
        return datasets.second_moment(X := centred(array, array, standardize)), X
    scale = np.sqrt(array.diagonal()) if standardize else np.ones(len(array))
    return array / np.outer(scale, scale), None


def largest_link(S: Array) -> float:
    return float(np.abs(np.triu(S, 1)).max())


def observed(data: Mapping[str, Any]) -> Settings:
    """For `Course.draw`, from a comparison's draw: S, and what the user's data have decided."""
    seen = {"rows": data["X"], "truth": data["truth"]} if "held_out" in data else {}
    return {"S": data["S"], ACTUAL: data.get("actual", {})} | seen


def penalty(meaning: str, symbol: str) -> Key:
    return Key(meaning, f"penalty {symbol}", float, 0, 1e6)


def variables(least: int = 2) -> Key:
    return Key("number of variables", "variables p", int, least, 10_000)


def levels(tol: float) -> list[float]:
    """The powers of ten on the way to the tolerance, and the tolerance."""
    return [*(float(f"1e-{k}") for k in range(1, ceil(-log10(tol) - 1e-9))), tol]
