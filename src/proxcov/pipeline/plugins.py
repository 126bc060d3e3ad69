"""Where a user's method comes from, and what is wrong or worth a note in how it is set up."""

import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings, plugins_of
from proxcov.experiment.plugin import OFFERED, Parameters
from proxcov.papers import registry
from proxcov.phrases import listed
from proxcov.pipeline import process
from proxcov.pipeline.fingerprint import digest, module_file, source_digest


def check_parameters(experiment: str, section: Settings) -> None:
    """Refuse a parameter that its plug-in does not have."""
    for method in plugins_of(section):
        source_of(method.options["plugin"], f"{experiment}.plugins.{method.name}")
        has = Parameters.of(method.plugin)
        unknown = [x for x in method.options.get("parameters", {}) if x not in has.own]
        if unknown and (not has.takes_any or unknown[0] in has.asked):
            others = f"You can set {listed(has.own)}" if has.own else "It has none that you can set"
            raise InputError(
                f"{method.name}.{unknown[0]}: {method.options['plugin']} has no such parameter of "
                f"its own. {others}."
            )


def remarks(settings: Settings, running: Settings) -> Iterator[str]:
    """On plug-ins that will not run, or will fail. `running` has the sections that run."""
    for name in (name for name in registry.experiments() if name not in running):
        for plugin in settings[name].get("plugins", {}):
            yield f"Note: the plug-in {plugin} does not run, since it is set for {name}."
    for name in (name for name in running if registry.experiments()[name].estimates):
        for method in plugins_of(running[name]):
            required = Parameters.of(method.plugin).required
            for lacking in (x for x in required if x not in method.options.get("parameters", {})):
                yield (
                    f"Note: {method.name} will fail, since nothing gives its parameter {lacking}. "
                    f"Pass --set {method.name}.{lacking}=VALUE. We offer {listed(OFFERED)}."
                )


@cache
def source_of(target: str, key: str) -> str:
    """The digest of the code of "module:function". One that does not load stops the run here."""
    module, function = target.split(":")
    if process.users_folder() not in sys.path:
        sys.path.append(process.users_folder())  # last, so that it hides no installed module
    try:
        loaded = import_module(module)
        if not callable(getattr(loaded, function)):
            raise TypeError(f"{function} is not a function")
    except Exception as error:
        raise InputError(
            f"Config key {key}: cannot load {target} ({error}). "
            "Put the module in the current folder, under a name that no installed one has."
        ) from None
    path = Path(str(loaded.__file__)).resolve()
    root = path.parents[module.count(".") + (path.name == "__init__.py")]
    is_python = module_file(module, root)
    return source_digest(module, root) if is_python else digest(path.read_bytes().hex())
