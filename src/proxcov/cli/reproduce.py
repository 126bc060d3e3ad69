"""`proxcov reproduce`: the papers' tables and figures."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from proxcov.cli import options
from proxcov.cli.options import Config, Cores, DryRun, Out, Profile, Recompute, Strict, TimeLimit
from proxcov.experiment.config import merged
from proxcov.papers import registry


def reproduce(
    experiments: Annotated[list[str] | None, Argument(help="Default: all of them.")] = None,
    preset: Annotated[str | None, Option(help="smoke, quick (the default) or paper.")] = None,
    out: Out = Path(),
    name: Annotated[str | None, Option(help="A name for this run. Default: the preset.")] = None,
    config: Config = None,
    assignments: Annotated[
        list[str] | None, Option("--set", help="One setting, such as noise_sweep.draws=5.")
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
    overrides, texts = options.assigned(options.overrides_of(config), assignments)
    flags = {"preset": preset, "name": name, "experiments": experiments}
    overrides |= {key: value for key, value in flags.items() if value}
    overrides |= options.given({"time_limit": time_limit})
    running = overrides.get("experiments") or registry.experiments()
    overrides = options.with_plugins(overrides, options.functions(plugin), running)
    overrides, others = options.with_values(overrides, texts)
    for path, value in others.items():
        owner, _, parameter = path.rpartition(".")
        change = {"plugin_parameters": {owner: {parameter: value}}}
        changes = dict.fromkeys(options.holders_of(overrides, owner), change)
        overrides = merged(overrides, changes or options.nested(path, value))
    how = {"cores": cores, "profile": profile, "recompute": recompute or ()}
    options.run_workflow(overrides, out, dry_run, strict, **how)
