"""`proxcov sweep`: one experiment over one or two of its settings."""

from pathlib import Path
from typing import Annotated, Any

import yaml
from typer import Argument, Option
from typer.core import TyperCommand

from proxcov.cli.options import Config, Cores, DryRun, Out, Profile, overrides_of, run_workflow
from proxcov.errors import InputError
from proxcov.experiment.config import merged, preset_section
from proxcov.run.settings import preset_settings

_MOST_VALUES = 1000


def sweep(
    experiment: Annotated[str | None, Argument(help="One of those below.")] = None,
    over: Annotated[
        list[str] | None,
        Option(help="KEY=0.5,1,1.5 or KEY=FROM:TO:COUNT. A second --over gives panels."),
    ] = None,
    name: Annotated[str | None, Option(help="A name for this sweep. Default: sweep.")] = None,
    methods: Annotated[str | None, Option(help="Such as mm,glasso.")] = None,
    draws: Annotated[int | None, Option(help="For each setting. Default: 20.")] = None,
    assignments: Annotated[
        list[str] | None, Option("--set", help="A key below, or of the config: p=100, seed=7.")
    ] = None,
    truth: Annotated[Path | None, Option(help="A file with your own precision matrix.")] = None,
    paper_algorithms: Annotated[
        bool, Option("--paper-algorithms", help="Run these in place of the fast solvers.")
    ] = False,
    max_cells: Annotated[int | None, Option(help="Refuse more cells. Default: 20000.")] = None,
    out: Out = Path(),
    config: Config = None,
    cores: Cores = None,
    profile: Profile = None,
    dry_run: DryRun = False,
) -> None:
    """Compare methods over one or two settings. The same command resumes an interrupted sweep."""
    from proxcov.sweeps.grid import sweepable

    overrides = {"preset": "paper", "name": "sweep"} | overrides_of(config, [])
    changes = overrides_of(None, assignments or [])
    fixed = {key: changes.pop(key) for key in list(changes) if key not in _config_keys()}
    overrides = merged(merged(overrides, changes), {"sweep": {"fixed": fixed}})
    asked = overrides["sweep"]
    flags = {
        "experiment": experiment,
        "over": _grid(over) if over else None,
        "methods": methods and [method.strip() for method in methods.split(",")],
        "draws": draws,
        "paper_algorithms": paper_algorithms or None,
        "max_cells": max_cells,
    }
    asked |= {key: value for key, value in flags.items() if value is not None}
    if "experiment" not in asked or "over" not in asked:
        raise InputError(
            "Name an experiment and --over KEY=VALUES. `proxcov sweep --help` lists both."
        )
    sweepable(asked["experiment"])
    if truth:
        from proxcov.pipeline.truth import keep

        asked |= {"truth": str(keep(truth, out)), "truth_name": truth.name}
    run_workflow(overrides | ({"name": name} if name else {}), out, cores, profile, dry_run)


class WithKeys(TyperCommand):
    """Lists each experiment's keys and methods, which are loaded only for --help."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from proxcov.sweeps.grid import sweepable, sweepable_names

        for name in sweepable_names():
            offer = sweepable(name)
            defaults = offer.defaults(preset_section(name))
            known = {key: f"  [{str(x).lower()}]" for key, x in defaults.items() if x is not None}
            lines = [(key, x.meaning + known.get(key, "")) for key, x in offer.keys.items()]
            with formatter.section(f"Keys of {name}"):
                formatter.write_dl(lines)
            with formatter.section(f"Methods of {name} [{','.join(offer.default_methods)}]"):
                formatter.write_dl(list(offer.methods.items()))


def _config_keys() -> set[str]:
    return {*preset_settings(), "preset", "name", "sweep"}


def _grid(over: list[str]) -> dict[str, list[Any]]:
    grid = {}
    for text in over:
        key, equals, values = (part.strip() for part in text.partition("="))
        if not equals or key in grid:
            fault = "it is given twice" if equals else "write KEY=0.5,1,1.5 or KEY=FROM:TO:COUNT"
            raise InputError(f"--over {text}: {fault}.")
        listed = (_value(value, text) for value in values.split(",") if value.strip())
        grid[key] = _range(values, text) if ":" in values else list(listed)
    return grid


def _value(text: str, given: str) -> Any:
    try:
        return yaml.safe_load(text) if text.strip().isalpha() else float(text)
    except ValueError:
        raise InputError(f"--over {given}: {text.strip()} is no number.") from None


def _range(text: str, given: str) -> list[float]:
    try:
        first, last, steps = text.split(":")
        start, stop, count = float(first), float(last), int(steps)
    except ValueError:
        raise InputError(f"--over {given}: a range is FROM:TO:COUNT, as in 0.1:0.8:8.") from None
    if not (start < stop and 2 <= count <= _MOST_VALUES):
        raise InputError(
            f"--over {given}: the range is empty or too long. "
            f"FROM must be below TO, and COUNT from 2 to {_MOST_VALUES}."
        )
    # Rounded, so that 0.3 is the 0.3 of a list, and shares its cells.
    return [float(f"{start + (stop - start) * k / (count - 1):.12g}") for k in range(count)]
