"""What `sweep` and `race` share: from their options to the section of the config that is theirs."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from proxcov.cli import levels, options, own_code
from proxcov.compare.sweepable import Sweepable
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
MaxCells = Annotated[int | None, Option(help="Refuse more cells. Default: 20000.")]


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
    flags |= {"generators": own_code.parsed(generators, "--generator") or None}
    flags |= {"methods": options.listed(methods)}
    return merged(overrides, {noun: options.given(flags)}), texts


def completed(
    noun: str,
    overrides: Settings,
    texts: dict[str, str],
    offer: Sweepable,
    over: list[str] | None,
    truth: list[str] | None,
    plugins: Iterable[str],
    config: Path | None,
) -> Settings:
    """With the fixed and the swept keys, the truths, and the plug-ins among the methods."""
    from proxcov.cli import truths  # here, so that --help need not load the pipeline

    overrides, fixed = options.with_values(overrides, texts)
    overrides = merged(overrides, {noun: {"fixed": fixed}})
    asked = overrides[noun]
    asked |= levels.grid(over, offer.keys, partial(takes_text, overrides)) if over else {}
    asked |= truths.settings_of(truth or [], asked, offer.kind or "precision", config)
    if isinstance(chosen := asked.get("methods"), list):
        asked["methods"] = chosen + [name for name in plugins if name not in chosen]
    return overrides


def key_lines(offer: Sweepable, section: Settings) -> list[tuple[str, str]]:
    """For --help: each key with its meaning and its default."""
    defaults = offer.defaults(section).items()
    known = {key: f"  [{str(x).lower()}]" for key, x in defaults if x is not None}
    return [(key, x.meaning + known.get(key, "")) for key, x in offer.keys.items()]
