"""A report's file: the options of `restyle` for each of its tables and figures."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged, read_config
from proxcov.experiment.rows import Run
from proxcov.report import choices
from proxcov.report.restyling import MACROS, Output, blaming
from proxcov.run.settings import REFERENCE
from proxcov.run.stored import open_run

_KINDS = {"table": choices.FOR_FIGURES, "figure": choices.FOR_TABLES}  # with the keys that it lacks
_NAME = re.compile(r"(?P<stem>\w[\w.-]*?)(\.(?P<format>tex|pdf|png|svg|eps|pgf))?")
_EXAMPLE = "errors: {run: main, table: sweep}"


def read(path: Path, flags: Settings) -> tuple[list[Output], Path | None]:
    """Its outputs, and their folder if it names one. The `flags` replace its shared keys."""
    written, base = read_config(path), path.parent
    with blaming(str(path)):
        entries = written.pop("outputs", None)
        shared = _beside(base, choices.checked(written))
        if not (entries and isinstance(entries, dict)):
            raise InputError(
                f"It needs `outputs`, with an entry for each file, as in `{_EXAMPLE}`."
            )
    out, opened = shared.pop("out", None), cache(lambda name: open_run(name, base))
    outputs: dict[tuple[str, bool], Output] = {}
    for name, own in entries.items():
        with blaming(origin := f"{path}, output {name}"):
            output = _output(str(name), own, merged(shared, flags), base, opened)
            if (key := (output.stem, output.is_table)) in outputs:
                raise InputError("An earlier output has that name.")
            outputs[key] = output._replace(origin=origin)
    return list(outputs.values()), None if out is None else base / out


def _output(
    name: str, own: Any, shared: Settings, base: Path, opened: Callable[[str], Run]
) -> Output:
    if not (file := _NAME.fullmatch(name)):
        raise InputError("Give a file name of letters, digits, - and _, with no folder.")
    own = _beside(base, choices.checked(own)) if isinstance(own, dict) else {}
    if len(kinds := [x for x in _KINDS if x in own] or [x for x in _KINDS if x in shared]) != 1:
        raise InputError(f"Give it either a table or a figure, as in `{_EXAMPLE}`.")
    kind, options = kinds[0], merged(shared, own)
    if idle := [key for key in (*_KINDS[kind], "out") if key in own]:
        raise InputError(f"The key {idle[0]} is not for a single {kind}.")
    if file["format"] and (file["format"] == "tex") != (kind == "table"):
        raise InputError(f"A {kind} cannot be written as {file['format']}.")
    if kind == "table" and f"{file['stem']}.tex" == MACROS:
        raise InputError(f"{MACROS} holds the report's numbers. Choose another name.")
    options = {key: x for key, x in options.items() if key == kind or key not in _KINDS}
    options |= {"format": [file["format"]]} if file["format"] else {}
    return Output(file["stem"], opened(options.get("run", REFERENCE)), options)


def _beside(base: Path, options: Settings) -> Settings:
    """A style file is found from the report's folder."""
    sheet = base / options.get("style", "")
    return options | {"style": str(sheet)} if sheet.is_file() else options
