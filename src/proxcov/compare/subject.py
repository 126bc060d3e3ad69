"""What an experiment offers to a sweep or a race: keys to vary, and methods to compare."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, Generic, TypeVar

from proxcov.compare.data import Choices, MatrixKind
from proxcov.compare.tuning import Tuning
from proxcov.experiment.cases import Case, Method, Settings, plugins_of

Section = TypeVar("Section", bound=Mapping[str, Any])  # an experiment's own TypedDict

SWEPT = "swept"  # stands for the value of a key that differs within a comparison


@dataclass(frozen=True)
class Key:
    """A scalar setting. Its bounds are inclusive."""

    meaning: str  # for --help
    axis: str  # its label in a figure or table: plain text, with Unicode symbols
    kind: type  # int, float, bool or str; object takes any of them
    low: float = 0
    high: float = inf
    choices: tuple[str, ...] = ()  # for a str
    needs: str = ""  # another key, which must not be 0 for this one to have an effect
    also: str = ""  # for --help: what it takes beside its choices

    @property
    def symbol(self) -> str:
        """Its short label: the symbol that ends its `axis`, if one does."""
        last = self.axis.split()[-1]
        return last if len(last) <= 2 and "/" not in self.axis else self.axis

    @property
    def description(self) -> str:
        takes = ", ".join(filter(None, [*self.choices, self.also]))
        return f"{self.meaning}: {takes}" if self.choices else self.meaning


@dataclass(frozen=True)
class Request(Generic[Section]):
    """One point of a sweep or a race."""

    section: Section  # the experiment's, with the plug-ins that run and their parameters
    point: Settings  # a value for every key; None lets the study choose, as by tuning
    methods: Sequence[str] = ()
    draws: int = 1
    source: Choices = field(default_factory=Choices)  # the user's truth or generator, if any
    paper_algorithms: bool = False  # in place of each model's fast solver
    has_curve: bool = False

    @property
    def has_truth(self) -> bool:
        """Whether the truth is a matrix of the user's."""
        return "truth_file" in self.source

    def as_methods(self, built_in: Callable[[str], Method]) -> list[Method]:
        """The methods that are asked for. `built_in` makes those that are not plug-ins."""
        plugins = {x.name: x for x in plugins_of(self.section)}
        return [plugins.get(name) or built_in(name) for name in self.methods]


@dataclass(frozen=True, kw_only=True)
class Subject(ABC):
    """What a `Sweepable` and a race's `Course` have in common."""

    keys: Mapping[str, Key]
    defaults: Callable[[Any], Settings]  # every key's value, from the experiment's section
    default_methods: Sequence[str]
    # The parameters of a point's data. It raises InputError where keys do not go together.
    data: Callable[[Request[Any]], Any]
    # (section, the user's keys) -> the defaults that differ for those. It may refuse them.
    implied: Callable[[Any, Settings], Settings] = lambda section, given: {}
    optional_keys: Sequence[str] = ()  # those that may be set to None, beside a default of None
    truth_keys: Sequence[str] = ()  # those that a user's own truth replaces, the size first
    graph_keys: Sequence[str] = ()  # those that choose the truth where `graph` does not
    kind: MatrixKind = "precision"  # of its truth
    size_key: str = "p"  # the number of variables
    # The keys that still mean something for the user's own data. None if it takes no such data.
    own_data_keys: Sequence[str] | None = None
    why_no_data: str = ""
    decided_keys: Sequence[str] = ()  # all others, once it is on such data

    @property
    @abstractmethod
    def meanings(self) -> Mapping[str, str]:
        """What each built-in method is."""

    @property
    def options(self) -> Mapping[str, Key]:
        """The parameters of built-in methods, as NAME.parameter."""
        return {}

    def point(self, section: Any, given: Settings) -> Settings:
        """Every key's value, where the user has `given` these."""
        return self.defaults(section) | self.implied(section, given) | given

    def data_for(self, request: Request[Any], **given: Any) -> Any:
        """Its data at another subject's point: at the keys that both have, and at these."""
        shared = {key: x for key, x in request.point.items() if key in self.keys and x is not None}
        return self.data(replace(request, point=self.point(request.section, shared | given)))


@dataclass(frozen=True, kw_only=True)
class Sweepable(Subject):
    """A study whose estimators `proxcov sweep` can compare."""

    study: str
    methods: Mapping[str, str]  # name: meaning
    scores: Mapping[str, str]  # the paper's columns, with their labels. The first is the main one.
    definitions: Mapping[str, str]  # of those scores
    case: Callable[[Request[Any]], Case[Any]]
    papers_tuning: Tuning
    with_diagonal: Collection[str] = ()  # the paper's rates that count the diagonal's entries

    @property
    def meanings(self) -> Mapping[str, str]:
        return self.methods
