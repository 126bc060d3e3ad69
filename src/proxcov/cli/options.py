"""What the commands that run the workflow share."""

import sys
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Any

import yaml
from typer import Option

from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged, nested, parsed_yaml, read_config
from proxcov.papers import registry
from proxcov.pipeline import RunFailed
from proxcov.report import closing
from proxcov.run.settings import preset_settings, resolve, takes_text

Out = Annotated[Path, Option(help="The folder for results/ and figures/.")]
Config = Annotated[Path | None, Option(help="A YAML file with settings to change.")]
Cores = Annotated[int | None, Option(min=1, help="Default: all.")]
Profile = Annotated[str | None, Option(help="slurm, or a Snakemake profile's folder.")]
DryRun = Annotated[bool, Option("--dry-run", help="List the jobs and their time, and run none.")]
Recompute = Annotated[
    list[str] | None,
    Option(help="Compute this method's cells again, or those of all; repeat for several."),
]
Strict = Annotated[
    bool,
    Option(
        "--strict",
        help="Exit with 1 if any row failed or timed out. The outputs are still written.",
    ),
]
TimeLimit = Annotated[
    float | None, Option(help="Stop any call of a method after this many seconds. Default: never.")
]
Plugins = Annotated[
    list[str] | None,
    Option(
        "--plugin", help="Your own method, as NAME=module:function or module:Class; repeatable."
    ),
]


def overrides_of(config: Path | None) -> Settings:
    if config is None:
        return {}
    folders.add(config.parent / folders.INPUTS)
    return read_config(config)


def assigned(overrides: Settings, assignments: list[str] | None) -> tuple[Settings, dict[str, str]]:
    """The settings after each KEY=VALUE of the config, and the text given for all other keys.

    Those are a sweep's keys, and the parameters of users' code, as NAME.parameter.
    """
    known, others = {*preset_settings(), "preset", "name", "sweep", "race"}, {}
    for assignment in assignments or []:
        path, equals, text = assignment.partition("=")
        if not equals:
            raise _malformed(assignment)
        if path.split(".")[0].strip() in known and ".plugin_parameters." not in path:
            overrides = merged(overrides, nested(path, value_of(path, text, overrides)))
        else:
            others[path.strip()] = text
    return overrides, others


def with_values(overrides: Settings, texts: dict[str, str]) -> tuple[Settings, Settings]:
    """What `assigned` left as text, once all the user's code is in `overrides`."""
    values = {path: value_of(path, text, overrides) for path, text in texts.items()}
    for path in [path for path in values if ".plugin_parameters." in path]:
        overrides = merged(overrides, nested(path, values.pop(path)))
    return overrides, values


def value_of(path: str, text: str, overrides: Settings) -> Any:
    if takes_text(overrides, path.rpartition(".plugin_parameters.")[2]):
        return text
    try:
        return parsed_yaml(text)
    except yaml.YAMLError:
        raise _malformed(f"{path}={text}") from None


def _malformed(assignment: str) -> InputError:
    return InputError(f"--set {assignment}: write KEY=VALUE, as in seed=7 or key=[0.1,0.9].")


def given(flags: Settings) -> Settings:
    return {key: value for key, value in flags.items() if value is not None}


def listed(text: str | None) -> list[str] | None:
    return None if text is None else [word.strip() for word in text.split(",")]


def run_workflow(overrides: Settings, out: Path, dry_run: bool, strict: bool, **how: Any) -> None:
    """`how` has the `Launcher`'s cores, profile and methods to recompute."""
    from proxcov.pipeline import omissions, server
    from proxcov.pipeline.launch import Launcher
    from proxcov.pipeline.plan import Plan

    plan = Plan(resolve(overrides))
    launcher = Launcher(plan, overrides, out, **how)
    environment = launcher.environment()
    for remark in plan.remarks():
        print(remark)
    if dry_run:
        return launcher.estimate(environment)
    out.mkdir(parents=True, exist_ok=True)
    # Forking is safe only on Linux, and only while the libraries have no threads.
    can_fork = sys.platform == "linux" and plan.spec.threads == 1 and not launcher.profile
    served = server.running(out, environment, launcher.expects_jobs())
    with served if can_fork else nullcontext(environment) as inherited:
        launcher.launch(inherited)
    results = plan.folder(out)
    places = plan.spec.places(results, out.resolve() / plan.figures)
    print(closing.words(results, places, omissions.sentence(launcher)))
    if strict and launcher.failed_batches():
        raise RunFailed("Error: some rows failed or timed out, and --strict is set.")


def functions(given: list[str] | None, flag: str = "--plugin") -> dict[str, str]:
    plugins = {}
    for text in given or []:
        name, _, target = (part.strip() for part in text.rpartition("="))
        if not name or ":" not in target or name in plugins:
            fault = "that name is given twice" if name in plugins else "write NAME=module:function"
            raise InputError(f"{flag} {text}: {fault}.")
        plugins[name] = target
    return plugins


def with_plugins(
    overrides: Settings, plugins: dict[str, str], experiments: Iterable[str]
) -> Settings:
    """The settings with these plug-ins in each of the experiments that takes any.

    A function returns one kind of matrix. So where the experiments differ in that, the plug-ins
    join those of the more common kind.
    """
    if not plugins:
        return overrides
    offered = {name: x.estimates for name, x in registry.experiments().items() if x.estimates}
    if not (takers := {name: kind for name, kind in offered.items() if name in experiments}):
        problems = [x for name in experiments for x in registry.experiments()[name].races]
        races = " or ".join(f"`proxcov race {x} --plugin NAME=module:function`" for x in problems)
        advice = f"To enter an algorithm here, run {races}." if races else "Run one of those."
        listed_names = ", ".join(offered)
        raise InputError(f"--plugin: only the targets of {listed_names} take one. {advice}")
    usual = max(takers.values(), key=list(takers.values()).count)
    for name, kind in takers.items():
        if kind != usual:
            print(f"Note: --plugin is taken to return {usual}, and so does not join {name}.")
    chosen = (name for name, kind in takers.items() if kind == usual)
    return merged(overrides, {name: {"plugins": plugins} for name in chosen})


def holders_of(overrides: Settings, plugin: str) -> list[str]:
    """The experiments whose settings have this plug-in."""
    sections = {name: overrides.get(name) for name in registry.experiments()}
    own = {name: x.get("plugins") for name, x in sections.items() if isinstance(x, dict)}
    return [
        name for name, plugins in own.items() if isinstance(plugins, dict) and plugin in plugins
    ]
