"""A subject on the user's own files, which then decide its size, its rows and its defaults."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from proxcov.compare import data, scores
from proxcov.compare.subject import Key, Subject, Sweepable
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings

SomeSubject = TypeVar("SomeSubject", bound=Subject)

KEYS = {
    "data": Key("which of your own files", "data", str),
    "standardize": Key("whether your own data are scaled to unit variances", "standardised", bool),
}


class DataFile(NamedTuple):
    name: str  # of its copy
    rows: int | None  # None for a covariance matrix
    columns: int
    variance_ratio: float = 1.0  # of its columns' largest to their smallest


def shapes_of(section: Settings) -> Settings:
    """For a sweep's or a race's settings, so that a stored run opens without its files."""
    named = section.get("data", {}) | section.get("covariances", {})
    try:
        arrays = {name: data.stored_array(file) for name, file in named.items()}
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"Cannot read your data: {error}. Give the file again.") from None
    shapes: Settings = {name: list(x.shape) for name, x in arrays.items()}
    for name in section.get("data", {}):
        variances = arrays[name].var(axis=0)
        shapes[name].append(float(f"{variances.max() / variances.min():.2g}"))
    return {"shapes": shapes} if shapes else {}


def files_in(section: Settings) -> dict[str, DataFile]:
    """By name. Their keys are taken out of the `section`."""
    rows, matrices, shapes = (section.pop(x, {}) for x in ("data", "covariances", "shapes"))
    if both := rows.keys() & matrices.keys():
        raise InputError(f"Two files are called {min(both)}. Write NAME=FILE for each.")
    found = {name: DataFile(file, *shapes[name]) for name, file in rows.items()}
    return found | {name: DataFile(x, None, shapes[name][1]) for name, x in matrices.items()}


def on_files(
    subject: SomeSubject,
    name: str,
    files: Mapping[str, DataFile],
    usual: Settings,
    share: float = 1.0,
) -> SomeSubject:
    """`usual` replaces the paper's defaults. The methods see this `share` of the rows."""
    if subject.own_data_keys is None:
        raise InputError(f"{name} takes no data of yours, since {subject.why_no_data}.")
    decided = [key for key in subject.keys if key not in subject.own_data_keys]
    own = {"data": None, "standardize": False} | dict.fromkeys(decided) | usual

    def implied(section: Any, given: Settings) -> Settings:
        if (file := files.get(given.get("data", ""))) is None:
            return {}
        return {subject.size_key: file.columns, "samples": file.rows and round(share * file.rows)}

    return replace(
        subject,
        keys={
            "data": replace(KEYS["data"], choices=tuple(files)),
            "standardize": KEYS["standardize"],
            **subject.keys,
        },
        defaults=lambda section: subject.defaults(section) | own,
        implied=implied,
        decided_keys=decided,
    )


def held_out(subject: Sweepable, name: str, files: Mapping[str, DataFile]) -> Sweepable:
    """For a sweep, which has no truth then. It tunes on the rows, and scores on others."""
    share = data.KEPT_PER_HELD_OUT / (data.KEPT_PER_HELD_OUT + 1)
    return replace(
        on_files(subject, name, files, {"sigma": 0.0, "tuning": "cv"}, share),
        scores={score: label for score, (label, _) in scores.WITHOUT_TRUTH.items()},
        definitions={score: text for score, (_, text) in scores.WITHOUT_TRUTH.items()},
    )
