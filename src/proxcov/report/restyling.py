"""Tables and figures of finished runs, written together. A fault in one leaves all as they were."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from proxcov import files
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import shared_defaults
from proxcov.experiment.rows import Run
from proxcov.report import cautions, choices, figures, macros, tables
from proxcov.report.tables.shaping import Shape

MACROS = "macros.tex"


class Output(NamedTuple):
    stem: str  # of its files
    stored: Run
    options: Settings  # checked ones, with either a "table" or a "figure"
    origin: str = ""  # where it was asked for, to start a message

    @property
    def is_table(self) -> bool:
        return "table" in self.options

    @property
    def formats(self) -> list[str]:
        usual = shared_defaults()["style"]["formats"]
        return ["tex"] if self.is_table else self.options.get("format", usual)


def require_among(name: str, known: Sequence[str], kind: str) -> None:
    if name not in known:
        raise InputError(f"This run has no {kind} {name!r}. It has {', '.join(known)}.")


@contextmanager
def blaming(origin: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{origin}: {error}" if origin else str(error)) from None


def write(outputs: Sequence[Output], out: Path, with_macros: bool = False) -> None:
    runs = []
    for output in outputs:
        with blaming(output.origin):
            runs.append(choices.applied(output.stored, output.options))
    choices.require_known_names(runs)
    with TemporaryDirectory() as temporary:
        folder, axes = Path(temporary), []
        for output, run in zip(outputs, runs, strict=True):
            with blaming(output.origin):
                axes += _make(output, run, folder)
        if unknown := [name for run in runs for name in run.scales if name not in axes]:
            known = ", ".join(dict.fromkeys(axes)) or "none"
            raise InputError(f"There is no axis {unknown[0]!r} to scale. There are: {known}.")
        if with_macros:
            macros.write_together(_tables_by_run(outputs, runs), folder / MACROS)
        for made in folder.iterdir():
            with files.atomic(out / made.name) as copy:
                shutil.copyfile(made, copy)


def _make(output: Output, run: Run, folder: Path) -> list[str]:
    """Returns the names of the axes that it has drawn."""
    options, paths = output.options, [folder / f"{output.stem}.{x}" for x in output.formats]
    if not output.is_table:
        require_among(options["figure"], list(run.figures), "figure")
        sizes = {key: options[key] for key in options.keys() & {"width", "font_size", "height"}}
        return figures.write(
            run, figures.Look(**sizes, style=options.get("style")), paths, options["figure"]
        )
    require_among(options["table"], tables.names(run), "table")
    shape = Shape(
        inches=options.get("width"),
        columns=options.get("columns", ""),
        caption=choices.as_written(options.get("caption", ""), options),
        has_errors=options.get("errors", True),
        note=options.get("note", "full"),
    )
    tables.write(run, paths, shape, options["table"])
    return []


def _tables_by_run(outputs: Sequence[Output], runs: list[Run]) -> dict[Run, list[tuple[Run, str]]]:
    found: dict[Run, list[tuple[Run, str]]] = {output.stored: [] for output in outputs}
    for output, run in zip(outputs, runs, strict=True):
        if output.is_table:
            name = output.options["table"].removesuffix(tables.COMPARED)
            found[output.stored].append((run.without_other_methods(), name))
    return found


def warnings(outputs: Sequence[Output]) -> list[str]:
    """What the tables that have no full note leave unsaid."""
    found = []
    for output in (x for x in outputs if x.is_table and x.options.get("note", "full") != "full"):
        run = choices.applied(output.stored, output.options).without_other_methods()
        name = output.options["table"].removesuffix(tables.COMPARED)
        studies = run.owner(name, "tables").studies_of(run.tables[name])
        texts = cautions.of(replace(run, studies=[x for x in studies if x in run.studies]))
        texts += [tables.preset_caveat(run), tables.changed_caveat(run, name)]
        texts += tables.arranged(run, name).marks
        found += [f"{output.stem}: {text}" for text in texts if text]
    return found
