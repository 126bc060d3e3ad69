"""Tables and figures of finished runs, written together. A fault in one leaves all as they were."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from proxcov import files
from proxcov.errors import InputError, warn
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import shared_defaults
from proxcov.experiment.rows import Run
from proxcov.report import cautions, choices, figures, macros, tables
from proxcov.report.tables import latex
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

    @property
    def shape(self) -> Shape:
        return Shape(
            inches=self.options.get("width"),
            columns=self.options.get("columns", ""),
            caption=choices.as_written(self.options.get("caption", ""), self.options),
            has_errors=self.options.get("errors", True),
            note=self.options.get("note", "full"),
        )


def require_among(run: Run, name: str, known: Sequence[str], kind: str) -> None:
    if name not in known:
        has = f"It has {', '.join(known)}"
        raise InputError(f"The run {run.folder.name} has no {kind} {name!r}. {has}.")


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
        require_among(run, options["figure"], list(run.figures), "figure")
        sizes = {key: options[key] for key in options.keys() & {"width", "font_size", "height"}}
        look = figures.Look(**sizes, style=options.get("style"))
        return figures.write(run, look, paths, options["figure"])
    require_among(run, options["table"], tables.names(run), "table")
    tables.write(run, paths, output.shape, options["table"])
    if latex.BETWEEN_PARTS in paths[0].read_text(encoding="utf-8") and options.get("columns"):
        warn(f"{output.stem} is too wide, and is cut into parts. Give it more width, or show less.")
    return []


def _tables_by_run(
    outputs: Sequence[Output], runs: list[Run]
) -> dict[Run, list[tuple[Run, str, Shape]]]:
    found: dict[Run, list[tuple[Run, str, Shape]]] = {output.stored: [] for output in outputs}
    for output, run in zip(outputs, runs, strict=True):
        if output.is_table:
            name = output.options["table"].removesuffix(tables.COMPARED)
            found[output.stored].append((run.without_other_methods(), name, output.shape))
    return found


def remarks(outputs: Sequence[Output]) -> list[str]:
    """What tables with no full note leave unsaid. Each remark stands once, after their names."""
    found: dict[str, list[str]] = {}
    for output in outputs:
        for text in filter(None, _remarks_on(output)):
            found.setdefault(text, []).append(output.stem)
    return [f"{', '.join(stems)}: {text}" for text, stems in found.items()]


def _remarks_on(output: Output) -> Iterator[str]:
    options = output.options
    texts = options.get("caption", ""), *options.get("label", {}).values()
    if not options.get("math") and any(text.count("$") > 1 for text in texts):
        yield "Note: dollar signs stay text. For formulas, pass --math, or set math: true."
    if output.is_table and output.shape.note != "full":
        run = choices.applied(output.stored, options).without_other_methods()
        name = options["table"].removesuffix(tables.COMPARED)
        studies = run.owner(name, "tables").studies_of(run.tables[name])
        yield from cautions.of(replace(run, studies=[x for x in studies if x in run.studies]))
        yield from (tables.preset_caveat(run), tables.changed_caveat(run, name))
        yield from tables.arranged(run, name).marks if output.shape.note == "none" else ()
