"""`proxcov reproduce` and `proxcov list`: the papers' tables and figures."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from typer import Argument, Option

from proxcov.cli import grid, options
from proxcov.cli.options import Config, Cores, DryRun, Out, Profile, Recompute, Strict, TimeLimit
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged, nested, overridden, with_edits
from proxcov.experiment.declaration import OURS
from proxcov.papers import registry
from proxcov.phrases import counted, duration
from proxcov.run import targets
from proxcov.run.settings import parsed, resolve


def reproduce(
    chosen: Annotated[
        list[str] | None,
        Argument(
            metavar="[TARGETS]...",
            help="Tables, figures, papers or experiments from `proxcov list`. Default: all.",
        ),
    ] = None,
    preset: Annotated[str | None, Option(help="smoke, quick (the default) or paper.")] = None,
    sigma: Annotated[
        str | None, Option(help="Other noise levels: 0.3, 0.5,1,1.5 or FROM:TO:COUNT[:log].")
    ] = None,
    draws: Annotated[int | None, Option(min=1, help="Default: the preset's.")] = None,
    out: Out = Path(),
    name: Annotated[
        str | None,
        Option(help="A name for this run. Default: the target's, or for experiments the preset."),
    ] = None,
    config: Config = None,
    assignments: Annotated[
        list[str] | None, Option("--set", help="One setting, such as noise_sweep.samples=500.")
    ] = None,
    plugin: options.Plugins = None,
    cores: Cores = None,
    profile: Profile = None,
    dry_run: DryRun = False,
    strict: Strict = False,
    recompute: Recompute = None,
    time_limit: TimeLimit = None,
) -> None:
    """Reproduce the papers' tables and figures. The same command resumes an interrupted run."""
    overrides = with_edits(options.overrides_of(config), Path(), [config] if config else [])
    overrides, texts = options.assigned(overrides, assignments)
    levels = None if sigma is None else grid.levels_in(sigma, float, f"--sigma {sigma}")
    flags: Settings = {"preset": preset or None, "name": name or None, "time_limit": time_limit}
    flags |= {"sigma": levels, "draws": draws}
    overrides = overridden(overrides, options.given(flags) | _choice(chosen or []))
    if plugins := options.functions(plugin):
        asked = {key: x for key, x in overrides.items() if key in ("targets", "experiments")}
        running = [x.name for x in resolve(asked).experiments]
        overrides = options.with_plugins(overrides, plugins, running)
    overrides, others = options.with_values(overrides, texts)
    for path, value in others.items():
        owner, _, parameter = path.rpartition(".")
        change = {"plugin_parameters": {owner: {parameter: value}}}
        changes = dict.fromkeys(options.holders_of(overrides, owner), change)
        overrides = merged(overrides, changes or nested(path, value))
    how = {"cores": cores, "profile": profile, "recompute": recompute or ()}
    options.run_workflow(overrides, out, dry_run, strict, **how)


def _choice(names: list[str]) -> Settings:
    """Experiments alone belong to their preset's run. Any other target makes a run of its own."""
    key = "experiments" if set(names) <= set(registry.experiments()) else "targets"
    return {key: list(dict.fromkeys(names))} if names else {}


def list_targets() -> None:
    """List the tables, figures, papers and experiments that `reproduce` takes."""
    from proxcov.pipeline.launch import Launcher, usable_cores
    from proxcov.pipeline.plan import Plan

    presets = [resolve({"preset": x}).settings for x in ("quick", "paper")]
    lines = [["", "target", "compares", "quick", "paper"]]
    with TemporaryDirectory() as empty:

        def add(number: str, name: str, compares: str) -> None:
            plans = (Plan(parsed(x | {"targets": [name]})) for x in presets)
            times = (Launcher(plan, {}, Path(empty)).expected_seconds() for plan in plans)
            lines.append([number, name, compares, *map(duration, times)])

        for paper in registry.papers():
            lines.append([])
            add("paper", paper.name, f"{paper.authors}: all")
            own = [x for x in targets.catalogue().values() if x.experiment.paper is paper]
            for x in sorted(own, key=lambda x: x.target.number == OURS):
                add(x.target.number, x.name, x.target.compares)
        lines.append([])
        for name, experiment in registry.experiments().items():
            add("experiment", name, experiment.title)
    widths = [max(map(len, column)) for column in zip(*filter(None, lines), strict=True)]
    for words in lines:
        print("  ".join(f"{x:{y}{n}}" for x, y, n in zip(words, "<<<>>", widths, strict=False)))
    cores = counted(usable_cores(), "core")
    print(
        f"\nThe times are guesses for {cores}, with no cell stored. Run: proxcov reproduce TARGET"
    )
