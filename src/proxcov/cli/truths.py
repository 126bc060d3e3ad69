"""`--truth FILE` and `--truth NAME=FILE`, and the truths that a config names."""

from pathlib import Path

from proxcov.compare.data import MatrixKind
from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.pipeline import inputs, store


def settings_of(
    given: list[str], asked: Settings, kind: MatrixKind, config: Path | None
) -> Settings:
    """The keys `truth`, `truth_name` and `truths`, with each matrix named by its content."""
    plain = [Path(text) for text in given if "=" not in text or Path(text).is_file()]
    pairs = [text.partition("=")[::2] for text in given if Path(text) not in plain]
    pairs += [(path.name, str(path)) for path in plain] if len(plain) > 1 else []
    named = {name.strip(): Path(file).expanduser() for name, file in pairs}
    if len(named) < len(pairs):
        raise InputError("--truth: two truths have the same name. Write NAME=FILE for each.")
    earlier = asked.get("truths") if isinstance(asked.get("truths"), dict) else {}
    named = {
        k: _found(str(x), config) for k, x in (earlier or {}).items() if k not in named
    } | named

    def staged(path: Path) -> str:
        return inputs.staged(inputs.read_truth(path, kind))

    found: Settings = {"truths": {k: staged(path) for k, path in named.items()}} if named else {}
    if len(plain) == 1:
        return found | {"truth": staged(plain[0]), "truth_name": plain[0].name}
    if isinstance(stored := asked.get("truth"), str):
        name = asked.get("truth_name") or Path(stored).name
        return found | {"truth": staged(_found(stored, config)), "truth_name": name}
    return found


def _found(name: str, config: Path | None) -> Path:
    """A config of release 0.3 has the full path of a copy in the store, which may have moved."""
    beside = (
        [config.parent / name, config.parent / ".." / store.STORE.name / Path(name).name]
        if config
        else []
    )
    if path := folders.find(name) or next((x for x in beside if x.is_file()), None):
        return path
    raise InputError(f"The config's truth {name} is gone. Give it again with --truth.")
