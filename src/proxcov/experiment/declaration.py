"""How a paper tells the pipeline what it has.

Code is named as "module" or "module:function", within the experiment's folder or from `proxcov.`.
It is loaded on use, so planning a run imports neither pandas nor Matplotlib.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

from proxcov.experiment.cases import EVERY_DRAW, Case, Method, Study, Tuned

# What the pipeline and a comparison write in the rows of any study.
SHARED_COLUMNS = (
    *("format_version", "preset", "draw", "method", "solver", "status", "note", "warning"),
    *("objective", "residual", "iterations", "seconds", "iterations@", "seconds@", "given"),
    *("source", "cell", "timed_on", "estimate", "scorer_error", "auc", "auc_range"),
    *("plugin_parameters", "at_range_end"),
    *("mu0", "mu1", "lambda", "on_edge", "tuned_by", "noise_is", "truth_size", "truth_edges"),
)


class Shown(NamedTuple):
    """How a method appears in tables and figures."""

    name: str
    place: int  # in the style's cycle, from 0 to 4. Those that share one seldom meet in a figure.
    heading: str = ""  # for a reader, if that differs from the `name` in CSVs and macro keys
    also: str = ""  # what else a reader may search for


AUTO = Shown("fast (auto)", 5)
OURS = "ours"


@dataclass(frozen=True)
class TableSpec:
    data: str  # (Run) -> Table: all diagnostics, for the CSV and the macros
    sheet: str = ""  # (Run) -> Sheet: the paper's layout. Without one, `data` is shown as it is.
    printed: bool = True  # the paper prints its values, so it has a compared form too
    ours: bool = False  # an addition of ours, which the paper does not have
    caption: str = ""  # for `snakemake --report`
    study: str | tuple[str, ...] = ""  # those that it needs, if not all of the experiment's
    compared: str = ""  # the sheet of its compared form, if other values than these are judged
    part: str = ""  # the key of the `Item` that it belongs to, if that is not its own name

    @property
    def is_compared(self) -> bool:
        return self.printed and not self.ours


@dataclass(frozen=True)
class FigureSpec:
    draw: str  # (Run) -> Figure
    caption: str
    ours: bool = False
    study: str | tuple[str, ...] = ""  # as in a `TableSpec`
    part: str = ""  # likewise
    marks_draws: bool = False  # it marks each mean with failed or capped draws, or else gets a line
    has_panels: bool = False  # it asks `Run.panels_among` which of them to draw


@dataclass(frozen=True)
class Target:
    """What a user can ask for by name: a table or a figure, with what belongs to it."""

    number: str  # the paper's own, or `OURS`
    compares: str
    shows: tuple[str, ...] = ()  # tables and figures, beside those of its own name
    # (section, case, method) -> on how many of the first draws it needs that method
    needs: Callable[[Any, Case[Any], Method], int] = lambda section, case, method: EVERY_DRAW
    claims: Mapping[str, Any] | None = None  # selects its entries, if their `part` does not
    # The keys of the section that --draws and --sigma set, as in "icassp.sigmas".
    draws: tuple[str, ...] = ("draws",)
    sigma: str = ""
    instead: str = ""  # the command that compares noise levels, if it cannot show several


@dataclass(frozen=True)
class Experiment:
    """Studies that share a section of the config, and all that is made from their rows.

    A study is a module with the functions of `Study`, and perhaps that of `Tuned`.
    """

    package: str  # the declaring module's __name__, which ends in the experiment's name
    title: str
    studies: Mapping[str, str]
    tables: Mapping[str, TableSpec] = field(default_factory=dict)
    figures: Mapping[str, FigureSpec] = field(default_factory=dict)
    targets: str = ""  # its `Target`s, by name. Any other table or figure gets a plain one.
    claims: str = ""  # (Run) -> entries of the scorecard
    points: str = ""  # a sequence of `Takeaway`s, which sum up its verdicts in plain words
    findings: str = ""  # (Run, headline entries) -> sentences with the details that we found
    additions: str = ""  # (Run) -> sentences on what is ours, and not the paper's
    question: str = ""  # one that our additions answer for a reader
    answer: str = ""  # (Run) -> a few plain sentences
    problems: str = ""  # (section) -> "key: cause and remedy", for what the schema cannot see
    implied: str = ""  # (the user's own keys, the whole section) -> the settings that they imply
    shortcuts: tuple[str, ...] = ()  # keys that only save time, and so are no change from the paper
    sweep: str = ""  # a Sweepable
    races: Mapping[str, str] = field(default_factory=dict)  # by problem, a Course in `race`
    conditions: str = ""  # (section, rows) -> the settings that can decide its comparison, in words
    estimates: str = ""  # what its plug-ins return, such as "a precision matrix"
    gains: tuple[str, ...] = ()  # those of its own scores of which more is better
    machine_dependent: tuple[str, ...] = ()  # columns, besides times, that need not agree
    penalizes_diagonal: bool = False  # unless its section has the key `penalize_diagonal`
    # What its rows may hold beside `SHARED_COLUMNS`. "x@" stands for x at any level, as in x@0.1.
    columns: tuple[str, ...] = ()
    # If a run has only some of its targets: what selects the entries of each.
    only_claims: tuple[Mapping[str, Any], ...] = ()

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    @property
    def exhibits(self) -> list[tuple[str, TableSpec | FigureSpec]]:
        """A table and a figure may have the same name."""
        return [*self.tables.items(), *self.figures.items()]

    @property
    def is_whole(self) -> bool:
        return not self.only_claims

    @property
    def paper(self) -> "Paper":
        return import_module(self.package.rpartition(".")[0]).PAPER

    def studies_of(self, exhibit: TableSpec | FigureSpec) -> list[str]:
        named = exhibit.study or self.studies
        return [named] if isinstance(named, str) else list(named)

    def module_of(self, study: str) -> str:
        return f"{self.package}.{self.studies[study]}"

    def study(self, name: str) -> Study[Any]:
        return import_module(self.module_of(name))

    def is_tuned(self, study: str) -> bool:
        return isinstance(self.study(study), Tuned)

    def stated(self, section: Mapping[str, Any], rows: Any) -> str:
        """The conditions of its comparison, if it declares any."""
        return self.load(self.conditions)(section, rows) if self.conditions else ""

    def ask(self, reference: str, *arguments: Any) -> list[Any]:
        """All that a declared function returns or yields. Nothing, if none is declared."""
        return list(self.load(reference)(*arguments)) if reference else []

    def load(self, reference: str) -> Any:
        module, _, name = reference.partition(":")
        loaded = import_module(
            module if module.startswith("proxcov.") else f"{self.package}.{module}"
        )
        return getattr(loaded, name) if name else loaded


@dataclass(frozen=True)
class Paper:
    package: str
    authors: str  # as running text names them
    topic: str
    citations: tuple[str, ...]
    version: str  # the copy that we worked from
    claims: str  # what it claims, in our words
    labels: tuple[str, ...]  # its values in the scorecard's column `paper`
    experiments: tuple[str, ...]  # its folders, each with an EXPERIMENT
    methods: Mapping[str, Shown] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    def method_name(self, method: str) -> str:
        """What a reader calls a method or a solver."""
        shown = AUTO if method == "auto" else self.methods.get(method)
        return shown.name if shown else method

    def method_heading(self, method: str) -> str:
        return getattr(self.methods.get(method), "heading", "") or self.method_name(method)
