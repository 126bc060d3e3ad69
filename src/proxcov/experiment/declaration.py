"""How a paper tells the pipeline what it has.

Code is named as "module" or "module:function", within the experiment's folder or from `proxcov.`.
It is loaded on use, so planning a run imports neither pandas nor Matplotlib.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from proxcov.experiment.cases import Study, Tuned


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
    claims: str = ""  # (Run) -> entries of the scorecard
    points: str = ""  # a sequence of `Takeaway`s, which sum up its verdicts in plain words
    findings: str = ""  # (Run, headline entries) -> sentences with the details that we found
    additions: str = ""  # (Run) -> sentences on what is ours, and not the paper's
    problems: str = ""  # (section) -> "key: cause and remedy", for what the schema cannot see
    implied: str = ""  # (the user's own keys, the whole section) -> the settings that they imply
    sweep: str = ""  # a Sweepable
    races: Mapping[str, str] = field(
        default_factory=dict
    )  # by problem, a Course in its module `race`
    conditions: str = ""  # (section, rows) -> the settings that can decide its comparison, in words
    estimates: str = ""  # what its plug-ins return, such as "a precision matrix"
    gains: tuple[str, ...] = ()  # those of its own scores of which more is better
    machine_dependent: tuple[str, ...] = ()  # columns, besides times, that need not agree
    penalizes_diagonal: bool = False  # unless its section has the key `penalize_diagonal`
    # What runs of format version 1 did, where they had no key or column to say so.
    version1_settings: Mapping[str, Any] = field(default_factory=dict)
    version1_columns: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by study

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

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

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]
