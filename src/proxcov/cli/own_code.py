"""The options that name a user's function, as NAME=module:function."""

from collections.abc import Iterable
from typing import Annotated

from typer import Option

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged
from proxcov.papers import registry

Plugins = Annotated[
    list[str] | None,
    Option("--plugin", help="Your own method, as NAME=module:function; repeat for several."),
]


def parsed(given: list[str] | None, flag: str = "--plugin") -> dict[str, str]:
    plugins = {}
    for text in given or []:
        name, _, target = (part.strip() for part in text.rpartition("="))
        if not name or ":" not in target or name in plugins:
            fault = "that name is given twice" if name in plugins else "write NAME=module:function"
            raise InputError(f"{flag} {text}: {fault}.")
        plugins[name] = target
    return plugins


def joined(overrides: Settings, plugins: dict[str, str], experiments: Iterable[str]) -> Settings:
    """The settings with these plug-ins in each of the experiments that takes any.

    A function returns one kind of matrix. So where the experiments differ in that, the plug-ins
    join those of the more common kind.
    """
    if not plugins:
        return overrides
    offered = {name: x.estimates for name, x in registry.experiments().items() if x.estimates}
    if not (takers := {name: kind for name, kind in offered.items() if name in experiments}):
        raise InputError(f"--plugin: only {', '.join(offered)} take one. Run one of those.")
    usual = max(takers.values(), key=list(takers.values()).count)
    for name, kind in takers.items():
        if kind != usual:
            print(f"Note: --plugin is taken to return {usual}, and so does not join {name}.")
    chosen = (name for name, kind in takers.items() if kind == usual)
    return merged(overrides, {name: {"plugins": plugins} for name in chosen})


def holders(overrides: Settings, plugin: str) -> list[str]:
    """The experiments whose settings have this plug-in."""
    sections = {name: overrides.get(name) for name in registry.experiments()}
    own = {name: x.get("plugins") for name, x in sections.items() if isinstance(x, dict)}
    return [
        name for name, plugins in own.items() if isinstance(plugins, dict) and plugin in plugins
    ]
