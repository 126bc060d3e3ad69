"""What the commands that run the workflow share."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Any

import yaml
from typer import Option

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged, read_yaml
from proxcov.pipeline import process
from proxcov.report import closing
from proxcov.run.settings import load_settings

Out = Annotated[Path, Option(help="The folder for results/ and figures/.")]
Config = Annotated[Path | None, Option(help="A YAML file with settings to change.")]
Cores = Annotated[int | None, Option(min=1, help="Default: all.")]
Profile = Annotated[str | None, Option(help="slurm, or a Snakemake profile's folder.")]
DryRun = Annotated[bool, Option("--dry-run", help="List the jobs and their time, and run none.")]


def overrides_of(config: Path | None, assignments: list[str]) -> Settings:
    """A config file's keys, then each KEY=VALUE."""
    overrides = (read_yaml(config) if config else None) or {}
    if not isinstance(overrides, dict):
        raise InputError(f"{config} must hold keys and values, such as `preset: quick`.")
    for assignment in assignments:
        path, equals, text = assignment.partition("=")
        try:
            change: Any = yaml.safe_load(text)
        except yaml.YAMLError:
            equals = ""
        if not equals:
            raise InputError(f"--set {assignment}: write KEY=VALUE, as in seed=7 or key=[0.1,0.9].")
        for key in reversed(path.split(".")):
            change = {key.strip(): change}
        overrides = merged(overrides, change)
    return overrides


def run_workflow(
    overrides: Settings, out: Path, cores: int | None, profile: str | None, dry_run: bool
) -> None:
    from proxcov.jobs import server
    from proxcov.pipeline.launch import Launcher
    from proxcov.pipeline.plan import Plan

    process.collect_rarely()
    plan = Plan(load_settings(overrides))
    launcher = Launcher(plan, overrides, out, cores, profile)
    environment = launcher.environment()
    if dry_run:
        return launcher.estimate(environment)
    out.mkdir(parents=True, exist_ok=True)
    # Forking is safe only on Linux, and only while the libraries have no threads.
    can_fork = sys.platform == "linux" and plan.settings["threads"] == 1 and profile is None
    with server.running(out, environment) if can_fork else nullcontext(environment) as inherited:
        launcher.launch(inherited)
    results = plan.folder(out)
    print(closing.words(results, plan.kind.places(results, out.resolve() / plan.figures)))
