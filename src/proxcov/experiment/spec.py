"""What a run is asked to do. Its settings are parsed into a `Spec` once, by `run.settings`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, TypedDict

from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.declaration import Experiment
from proxcov.signatures import Use

_SHARED_KEYS = ("name", "preset", "label", "seed", "threads", "job_seconds", "time_limit", "style")


class Style(TypedDict):
    width: float
    font_size: float
    formats: list[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Spec(ABC):
    """A reproduction, a sweep or a race, as the pipeline and the report see it."""

    noun: ClassVar[str]
    rules: ClassVar[str]  # the name of its file under workflow/rules/
    own_file: ClassVar[str]  # an output that no other kind of run writes

    settings: Settings  # all of them, as provenance.json records them
    name: str
    preset: str
    label: str  # the value of the `preset` column
    seed: int
    threads: int
    job_seconds: float
    time_limit: float | None
    style: Style
    curve: str | None = None  # the kind of curve whose area is a score
    keep_estimates: bool = False

    @staticmethod
    def shared_fields(settings: Settings) -> Settings:
        return {"settings": settings} | {key: settings[key] for key in _SHARED_KEYS}

    @property
    @abstractmethod
    def experiments(self) -> list[Experiment]: ...

    @abstractmethod
    def cases(self, experiment: Experiment, study: str) -> list[Case]: ...

    @property
    @abstractmethod
    def users_code(self) -> list[Use]: ...

    @property
    @abstractmethod
    def plugin_settings(self) -> Mapping[str, Settings]:
        """For each experiment whose own plug-ins run, the settings that they run under."""

    @property
    @abstractmethod
    def summaries(self) -> Sequence[str]:
        """The files that it writes beside its tables, its page and its provenance."""

    @abstractmethod
    def places(self, results: Path, figures: Path) -> dict[str, object]:
        """The last lines that the command prints: where the outputs are."""

    @property
    def prefix(self) -> str:
        """What starts its macro keys and LaTeX labels, so that runs can share a document."""
        return "" if self.name == self.preset else self.name

    @property
    def files(self) -> Sequence[str]:
        """The names of the arrays that hold the user's truths and data."""
        return ()

    @property
    def keys(self) -> Sequence[str]:
        """The swept ones."""
        return ()

    @property
    def text_columns(self) -> Sequence[str]:
        """Its columns that hold the user's words, even if those look like numbers."""
        return ()

    @property
    def leftovers(self) -> Sequence[str]:
        """Patterns of the files that it writes only with other settings."""
        return ()

    def name_of(self, experiment: Experiment) -> str:
        """What the command calls one of its experiments."""
        return experiment.name

    def changes(self, experiment: Experiment) -> str:
        """The settings that the user has moved from the paper's, for its tables and figures."""
        return ""

    def faults(self) -> Iterable[str]:
        """What is wrong with it that the schemas cannot see, as "key: cause and remedy"."""
        return ()

    def remarks(self) -> Iterable[str]:
        """Lines to print before it starts."""
        return ()
