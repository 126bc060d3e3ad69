"""What `sweep` and `race` share: from their options to the section of the config that is theirs."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from math import isfinite
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import yaml
from typer import Option

from proxcov.cli import options
from proxcov.compare import own_data
from proxcov.compare.data import MatrixKind
from proxcov.compare.subject import Key, Subject
from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged
from proxcov.run.settings import takes_text

Zipped = Annotated[
    bool, Option("--zip", help="The two --over keys move together, and are not crossed.")
]
TruthFiles = Annotated[
    list[str] | None, Option(help="Your own true matrix, as FILE or NAME=FILE; repeat for several.")
]
Generators = Annotated[
    list[str] | None,
    Option(help="Your own source of truths, as NAME=module:function; repeat for several."),
]
DataFiles = Annotated[
    list[str] | None,
    Option(help="Your own rows, as FILE or NAME=FILE; repeat for several."),
]
MaxCells = Annotated[int | None, Option(help="Refuse more cells. Default: 20000.")]
_MOST_VALUES = 1000


def started(
    noun: str,
    config: Path | None,
    assignments: list[str] | None,
    flags: Settings,
    methods: str | None,
    generators: list[str] | None,
) -> tuple[Settings, dict[str, str]]:
    """The settings so far, and the text of the `--set` keys that need the user's code first."""
    overrides = {"preset": "paper", "name": noun} | options.overrides_of(config)
    for other in {"sweep", "race"}.intersection(overrides) - {noun}:
        raise InputError(f"{config} describes a {other}. Run it with `proxcov {other} --config`.")
    overrides, texts = options.assigned(overrides, assignments)
    flags |= {"generators": options.functions(generators, "--generator") or None}
    flags |= {"methods": options.listed(methods)}
    return merged(overrides, {noun: options.given(flags)}), texts


def completed(
    noun: str,
    overrides: Settings,
    texts: dict[str, str],
    subject: Subject,
    over: list[str] | None,
    files: Mapping[str, list[str] | None],
    plugins: Iterable[str],
    config: Path | None,
) -> Settings:
    """With the fixed and the swept keys, the user's files, and the plug-ins among the methods."""
    overrides, fixed = options.with_values(overrides, texts)
    overrides = merged(overrides, {noun: {"fixed": fixed}})
    asked = overrides[noun]
    asked |= (
        _levels(over, {**subject.keys, **own_data.KEYS}, partial(takes_text, overrides))
        if over
        else {}
    )
    asked |= _truths(files["truth"] or [], asked, subject.kind, config)
    asked |= _data(files, asked, config)
    if isinstance(chosen := asked.get("methods"), list):
        asked["methods"] = chosen + [name for name in plugins if name not in chosen]
    return overrides


def key_lines(subject: Subject, section: Settings) -> list[tuple[str, str]]:
    """For --help: each key with its meaning and its default."""
    defaults = subject.defaults(section).items()
    known = {key: f"  [{str(x).lower()}]" for key, x in defaults if x is not None}
    keys = {**subject.keys, **(own_data.KEYS if subject.own_data_keys is not None else {})}
    return [(key, x.description + known.get(key, "")) for key, x in keys.items()]


def _levels(
    over: list[str], keys: Mapping[str, Key], takes_text: Callable[[str], bool]
) -> Settings:
    """The settings `over` and `log` of a sweep."""
    levels: Settings = {}
    log: list[str] = []
    for text in over:
        key, equals, values = (part.strip() for part in text.partition("="))
        if not equals or key in levels:
            fault = "it is given twice" if equals else "write KEY=0.5,1,1.5 or KEY=FROM:TO:COUNT"
            raise InputError(f"--over {text}: {fault}.")
        kind = str if takes_text(key) else keys[key].kind if key in keys else object
        levels[key] = levels_in(values, kind, f"--over {text}")
        log += [key] if kind is not str and values.endswith(":log") else []
    return {"over": levels, "log": log}


def levels_in(text: str, kind: type, given: str) -> list[Any]:
    """A list or a range. `given` is the whole option, for messages."""
    words = [word.strip() for word in text.split(",") if word.strip()]
    if kind is str:
        return words
    return _range(text, kind, given) if ":" in text else [_value(x, kind, given) for x in words]


def tuned_ranges(given: list[str], takes_text: Callable[[str], bool]) -> Settings:
    """From each NAME.parameter=FROM:TO, FROM:TO:log or A,B,C."""
    found: Settings = {}
    for text in given:
        key, equals, values = (part.strip() for part in text.partition("="))
        match values.split(":"):
            case [low, high] | [low, high, "log"] if equals and not takes_text(key):
                ends = (_value(x, float, f"--tune {text}") for x in (low, high))
                found[key] = dict(zip(("low", "high"), ends, strict=True)) | {
                    "log": values.endswith(":log")
                }
            case parts if equals and (len(parts) == 1 or takes_text(key)):
                found[key] = levels_in(values, str if takes_text(key) else object, f"--tune {text}")
            case _:
                raise InputError(
                    f"--tune {text}: write NAME.parameter=FROM:TO, FROM:TO:log or A,B,C."
                )
    return found


def _value(text: str, kind: type, given: str) -> Any:
    if text.isalpha():
        return yaml.safe_load(text)
    try:
        return float(text)
    except ValueError:
        if kind is object:
            return text
        raise InputError(f"{given}: {text} is no number.") from None


def _range(text: str, kind: type, given: str) -> list[float]:
    is_log = text.endswith(":log")
    try:
        first, last, steps = text.removesuffix(":log").split(":")
        start, stop, count = float(first), float(last), int(steps)
    except ValueError:
        raise InputError(
            f"{given}: a range is FROM:TO:COUNT or FROM:TO:COUNT:log, as in 0.1:0.8:8."
        ) from None
    if not (start < stop and isfinite(stop - start) and 2 <= count <= _MOST_VALUES):
        raise InputError(
            f"{given}: the range is empty or too long. "
            f"FROM must be below TO, and COUNT from 2 to {_MOST_VALUES}."
        )
    if is_log and start <= 0:
        raise InputError(
            f"{given}: a log range starts above 0. To include 0, list the levels, as in "
            "0,0.01,0.1,1."
        )
    levels = (np.geomspace if is_log else np.linspace)(start, stop, count)
    # Rounded, so that 0.3 is the 0.3 of a list, and shares its cells.
    return list(dict.fromkeys(round(x) if kind is int else float(f"{x:.12g}") for x in levels))


def _truths(given: list[str], asked: Settings, kind: MatrixKind, config: Path | None) -> Settings:
    """The keys `truth`, `truth_name` and `truths`, with each matrix named by its content."""
    from proxcov.pipeline import inputs  # imported late, so that --help need not load the pipeline

    plain = [Path(text) for text in given if "=" not in text or Path(text).is_file()]
    others = [text for text in given if len(plain) > 1 or Path(text) not in plain]
    named = _named_files(others, "--truth", asked.get("truths"), config)

    def staged(path: Path) -> str:
        return inputs.staged(inputs.read_truth(path, kind), "truth")

    found: Settings = {"truths": {k: staged(path) for k, path in named.items()}} if named else {}
    if len(plain) == 1:
        return found | {"truth": staged(plain[0]), "truth_name": plain[0].name}
    if isinstance(stored := asked.get("truth"), str):
        name = asked.get("truth_name") or Path(stored).name
        return found | {"truth": staged(_found(stored, config)), "truth_name": name}
    return found


def _data(given: Mapping[str, list[str] | None], asked: Settings, config: Path | None) -> Settings:
    """The keys `data` and `covariances`, with each file named by its content."""
    from proxcov.pipeline import inputs

    found = {}
    for key, flag, read in (
        ("data", "--data", inputs.read_rows),
        ("covariances", "--covariance", inputs.read_covariance),
    ):
        if named := _named_files(given.get(key) or [], flag, asked.get(key), config):
            found[key] = {name: inputs.staged(read(path), "data") for name, path in named.items()}
    return found


def _named_files(given: list[str], flag: str, earlier: Any, config: Path | None) -> dict[str, Path]:
    """From the config's `earlier` files, and each FILE or NAME=FILE. An existing file wins."""
    pairs = [
        text.partition("=")[::2]
        if "=" in text and not Path(text).is_file()
        else (Path(text).name, text)
        for text in given
    ]
    named = {name.strip(): Path(file).expanduser() for name, file in pairs}
    if len(named) < len(pairs):
        raise InputError(f"{flag}: two files have the same name. Write NAME=FILE for each.")
    earlier = earlier if isinstance(earlier, dict) else {}
    return {k: _found(str(x), config, flag) for k, x in earlier.items() if k not in named} | named


def _found(name: str, config: Path | None, flag: str = "--truth") -> Path:
    """A config of release 0.3 has the full path of a copy in the store, which may have moved."""
    from proxcov.pipeline import store

    places = Path(name), Path("..", store.STORE.name, Path(name).name)
    beside = [config.parent / place for place in places] if config else []
    if path := folders.find(name) or next((x for x in beside if x.is_file()), None):
        return path
    raise InputError(f"The config's {flag[2:]} {name} is gone. Give it again with {flag}.")
