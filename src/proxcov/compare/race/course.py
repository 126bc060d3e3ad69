"""How an experiment offers one of its problems to `proxcov race`, and the study that runs it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil, log10
from typing import Any, NamedTuple, NotRequired, TypedDict, cast

from proxcov.compare.sweepable import Key, Request, Sweepable
from proxcov.experiment import solving
from proxcov.experiment.cases import Case, Data, Method, Outcome, Settings
from proxcov.result import Result
from proxcov.signatures import Role

TOL, MAX_ITER, SECONDS, DRAWS = 1e-4, 100_000, 10.0, 3
PAPERS_TOL = 1e-5  # in a reproduction's figures
MEASURES = {"error": "relative error", "gap": "relative gap of the objective"}
REACHED, NOT_REACHED = "reached", "not reached"
CURVE_COLUMNS = ("iteration", "seconds", "error", "gap")


class RaceCase(TypedDict):
    problem: str
    data: Mapping[str, Any]  # what the course draws from
    tol: float
    max_iter: int
    seconds: float | None
    measure: str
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
class Course:
    """A problem with its paper's data. Its module also has `pose`, with the same arguments."""

    name: str
    title: str
    function: Callable[[], Callable[..., Result]]  # loads the public function, and so Numba
    arguments: tuple[str, ...]
    keys: Mapping[str, Key]
    defaults: Callable[[Settings], Settings]  # every key's value, from the experiment's section
    data: Callable[[Request], Mapping[str, Any]]  # raises InputError where keys do not go together
    draw: Callable[[Any, int, int], Settings]  # the arguments, from that, the seed and the draw
    algorithms: Mapping[str, Algorithm]
    default_methods: Sequence[str]
    implied: Callable[[Settings, Settings], Settings] = lambda section, given: {}
    # The key that sizes its work, and the conic solvers' limits on it.
    size_key: str = "p"
    conic_limits: Callable[[Settings], Settings] = lambda section: {}
    # The certificate is a gap, and so about the square of the error that it proves.
    certifies_square: bool = False

    @property
    def role(self) -> Role:
        return Role("algorithm", 0, (*self.arguments, "init", "tol", "max_iter"))

    @property
    def offer(self) -> Sweepable:
        meanings = {name: x.meaning for name, x in self.algorithms.items()}
        return Sweepable(
            "race",
            self.keys,
            self.defaults,
            meanings,
            self.default_methods,
            {},
            self.case,
            truth_keys=("p", "density") * ("graph" in self.keys),
            implied=self.implied,
            graph_keys=("model",) * ("model" in self.keys),
        )

    def case(self, request: Request) -> Case[RaceCase]:
        """The section has the race's `rules`, and its algorithms' `plugin_parameters`."""
        section, data = request.section, self.data(request)
        parameters = cast(RaceCase, {"problem": self.name, "data": data} | section["rules"])
        if "generator" in data:
            parameters["generator"] = data["generator"]
        size = data.get("n", data.get("p")) if request.truth else request.point[self.size_key]
        methods = request.as_methods(lambda name: self._method(name, size, section))
        growth = (size / self.defaults(section)[self.size_key]) ** 2.5
        guesses = {x.name: getattr(self.algorithms.get(x.label), "seconds", 1.0) for x in methods}
        limit = parameters["seconds"] or SECONDS
        seconds = {name: min(0.05 + growth * x, 1.5 * limit) for name, x in guesses.items()}
        case = Case.of(parameters, ("problem",), methods, request.draws, seconds, size)
        point = request.point | ({"p": size} if request.truth else {})
        return replace(case, tags={key: x for key, x in point.items() if x is not None})

    def as_in_paper(
        self, section: Settings, given: Settings, methods: Sequence[str], max_iter: int
    ) -> Case[RaceCase]:
        """One draw, for a reproduction's figure. No time limit applies, so that it repeats."""
        rules = {"tol": PAPERS_TOL, "max_iter": max_iter, "seconds": None, "measure": "error"}
        section = section | {"rules": rules, "plugins": {}, "plugin_parameters": {}}
        return self.case(Request(section, self.offer.point(section, given), methods, 1, True))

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


def study_of(
    *courses: Course,
) -> tuple[Callable[[RaceCase, int, int], Data], Callable[[RaceCase, Method, Data], Outcome]]:
    """`generate` and `solve`, for the module that has these courses."""
    by_name = {course.name: course for course in courses}

    def generate(case: RaceCase, seed: int, draw: int) -> Data:
        from proxcov.compare.race import cells  # here, since it loads Numba, unlike planning

        course = by_name[case["problem"]]
        return cells.with_optimum(course, case, course.draw(case["data"], seed, draw))

    def solve(case: RaceCase, method: Method, data: Data) -> Outcome:
        from proxcov.compare.race import cells

        return cells.outcome(by_name[case["problem"]], case, method, data)

    return generate, solve


def penalty(meaning: str, symbol: str) -> Key:
    return Key(meaning, f"penalty {symbol}", float, 0, 1e6)


def variables(least: int = 2) -> Key:
    return Key("number of variables", "variables p", int, least, 10_000)


def levels(tol: float) -> list[float]:
    """The powers of ten on the way to the tolerance, and the tolerance."""
    return [*(float(f"1e-{k}") for k in range(1, ceil(-log10(tol) - 1e-9))), tol]


def borrowed(offer: Sweepable, request: Request, **given: Any) -> Any:
    """The parameters that a sweep has at these keys, and at those of the race that it has too."""
    own = {key: x for key, x in request.point.items() if key in offer.keys and x is not None}
    point = offer.point(request.section, own | given)
    return offer.case(replace(request, point=point, methods=[])).parameters
