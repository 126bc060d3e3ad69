"""The digest and the files of a user's code, and what is wrong or worth a note in its set-up."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from proxcov.compare.users import folders
from proxcov.compare.users.calling import METHOD, SCORER
from proxcov.compare.users.inspection import inspected
from proxcov.errors import InputError
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.phrases import listed
from proxcov.pipeline import fingerprint
from proxcov.signatures import Needs, Use


def check_parameters(use: Use) -> None:
    """Refuse a parameter that the function does not have."""
    has = _needs(use)
    settable = [*has.own, *(name for name in has.asked if name in use.role.settable)]
    unknown = [name for name in use.parameters if name not in settable]
    if unknown and (not has.takes_any or unknown[0] in has.asked):
        others = f"You can set {listed(settable)}" if settable else "It has none that you can set"
        leading = inspected(use.target, use.key).signature.named[2 : has.leading]
        if use.role is METHOD and unknown[0] in (x.name for x in leading):
            others = "The third argument is the l1 penalty. To make it your own, write * before it"
        raise InputError(
            f"{use.name}.{unknown[0]}: {use.target} has no such parameter of its own. {others}."
        )
    if use.role is not METHOD:  # a plug-in's rows fail instead, and `remarks` says why
        try:
            has.require(use.parameters, use.role, f"The {use.role.noun} {use.name} ({use.target})")
        except InputError as error:
            if use.role is SCORER:
                raise
            advice = f"Or give it a value with --set {use.name}.NAME=VALUE."
            raise InputError(f"{error} {advice}") from None


def remarks(spec: Spec) -> Iterator[str]:
    """On code that will not run, will fail, or may not be compared fairly."""
    for name in registry.experiments():
        for plugin in (
            () if name in spec.plugin_settings else spec.settings[name].get("plugins", {})
        ):
            yield f"Note: the plug-in {plugin} does not run, since it is set for {name}."
    for use in spec.users_code:
        if (file := Path(inspected(use.target, use.key).file)).parent in folders.searched()[1:]:
            yield f"Note: {use.target} is not in this folder, so its copy {file} runs."
        for x in inspected(use.target, use.key).signature.named:
            if x.is_text and isinstance(value := use.parameters.get(x.name), bool):
                yield (
                    f"Note: {use.name}.{x.name} gets {value}, though its default is text. In a "
                    "config, put a word such as no or off in quotes."
                )
        experiment = registry.experiments()[use.experiment]
        if use.role is not METHOD or not experiment.estimates:
            continue
        has, setting = _needs(use), spec.plugin_settings[use.experiment]
        is_told = "penalize_diagonal" in (*has.asked, *use.parameters)
        if setting.get("penalize_diagonal", experiment.penalizes_diagonal) and not is_told:
            yield (
                f"Note: {use.name} is not told that the diagonal is penalised, and a method that "
                "leaves it free can win by that alone. To be told, give the function the parameter "
                "penalize_diagonal, without a default. Or free it for all: penalize_diagonal=false."
            )
        for lacking in has.lacking(use.parameters):
            yield (
                f"Note: {use.name} will fail, since nothing gives its parameter {lacking}. "
                f"Pass --set {use.name}.{lacking}=VALUE. We offer {listed(METHOD.offered)}."
            )


@cache
def digest_of(target: str, key: str) -> str:
    """Of the source of "module:function", and of all that it imports from its project and ours."""
    module, (file, root) = target.partition(":")[0], _place(target, key)
    if file.suffix == ".py":
        loaded = {k: fingerprint.file_digest(x) for k, x in inspected(target, key).modules.items()}
        return fingerprint.digest(fingerprint.source_digest(module, root), loaded)
    return fingerprint.digest(file.read_bytes().hex() if file.is_file() else module)


def files_of(target: str, key: str) -> dict[Path, Path]:
    """The user's own files behind it, by their paths from the folder that they are imported from.

    An installed package is not the user's own.
    """
    module, (file, root) = target.partition(":")[0], _place(target, key)
    if not file.is_file() or fingerprint.is_installed(root):
        return {}
    if file.suffix != ".py":
        return {file.relative_to(root): file}
    found: dict[str, str | Path] = {
        **fingerprint.files_of(module, root),
        **inspected(target, key).modules,
    }
    return by_import_path({k: x for k, x in found.items() if k.partition(".")[0] != "proxcov"})


def by_import_path(modules: Mapping[str, str | Path]) -> dict[Path, Path]:
    """Modules' files, by where they must lie in a folder to be imported from it."""
    found = {}
    for name, file in modules.items():
        is_package = Path(file).name == "__init__.py"
        found[Path(name.replace(".", "/") + ("/__init__.py" if is_package else ".py"))] = Path(file)
    return found


def _needs(use: Use) -> Needs:
    return Needs.of(inspected(use.target, use.key).signature, use.role)


def _place(target: str, key: str) -> tuple[Path, Path]:
    """A module's file, and the folder that it is imported from."""
    if not (file := inspected(target, key).file):
        return Path(), Path()
    depth = target.partition(":")[0].count(".") + (Path(file).name == "__init__.py")
    return Path(file), Path(file).parents[depth]
