"""How an experiment offers itself to `proxcov sweep`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

from proxcov.compare.data import Choices, MatrixKind
from proxcov.experiment.cases import Case, Method, Settings, plugins_of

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


@dataclass(frozen=True)
class Request:
    """One point of a sweep."""

    section: Settings  # the experiment's section of the config, with its plug-ins
    point: Settings  # a value for every key; None lets the study choose, as by tuning
    methods: Sequence[str]
    draws: int
    paper_algorithms: bool  # in place of each model's fast solver
    truth: str | None = None  # a .npy file with the user's own matrix, named by its content
    generator: Choices = field(default_factory=Choices)  # the user's, with its parameters
    has_curve: bool = False

    def as_methods(self, built_in: Callable[[str], Method]) -> list[Method]:
        """The methods that are asked for. `built_in` makes those that are not plug-ins."""
        plugins = {x.name: x for x in plugins_of(self.section)}
        return [plugins.get(name) or built_in(name) for name in self.methods]


@dataclass(frozen=True)
class Sweepable:
    study: str
    keys: Mapping[str, Key]
    defaults: Callable[[Settings], Settings]  # every key's value, from the experiment's section
    methods: Mapping[str, str]  # name: meaning
    default_methods: Sequence[str]
    scores: Mapping[str, str]  # the paper's columns, with their labels. The first is the main one.
    case: Callable[[Request], Case[Any]]  # raises InputError where keys do not go together
    optional_keys: Sequence[str] = ()  # those that may be set to None, beside a default of None
    truth_keys: Sequence[str] = ()  # those that a user's own truth replaces, the size first
    # (section, the user's keys) -> the defaults that differ for those. It may refuse them.
    implied: Callable[[Settings, Settings], Settings] = lambda section, given: {}
    kind: MatrixKind | None = None  # what its methods estimate, if its study runs on a `Comparison`
    graph_keys: Sequence[str] = ()  # those that choose the truth where `graph` does not
    columns: Collection[str] = ()  # its rows' other columns, whose names no scorer may take
    with_diagonal: Collection[str] = ()  # the paper's rates that count the diagonal's entries

    def point(self, section: Settings, given: Settings) -> Settings:
        """Every key's value, where the user has `given` these."""
        return self.defaults(section) | self.implied(section, given) | given
