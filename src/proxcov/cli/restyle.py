"""`proxcov restyle`: figures and tables from stored rows, with no solver."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from proxcov.cli import options
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.phrases import listed
from proxcov.run.settings import REFERENCE

if TYPE_CHECKING:
    from proxcov.report.restyling import Output

_OUT = Path("figures/restyled")
Many = list[str] | None


def restyle(
    run: Annotated[
        str | None,
        Argument(help="A run's name under results/, or its folder. Default: the reference."),
    ] = None,
    out: Annotated[Path | None, Option(help=f"The folder to write to. Default: {_OUT}.")] = None,
    width: Annotated[
        float | None, Option(help="In inches. Default: 7, and 6.5 for a table.")
    ] = None,
    font_size: Annotated[float | None, Option(help="In points. Default: 9.")] = None,
    formats: Annotated[
        Many, Option("--format", help="pdf, png, svg, eps or pgf; repeat for several.")
    ] = None,
    chosen: Annotated[
        Many, Option("--figure", help="Only this figure; repeat for several.")
    ] = None,
    methods: Annotated[
        str | None, Option(help="Such as mm,glasso. Default: the paper's, and plug-ins.")
    ] = None,
    height: Annotated[
        float | None, Option(help="In inches. Default: what the panels need.")
    ] = None,
    style: Annotated[
        str | None, Option(help="sans, serif, a Matplotlib style such as ggplot, or a style file.")
    ] = None,
    table: Annotated[
        Many, Option(help="Write this table as LaTeX; repeat for several, or say all.")
    ] = None,
    label: Annotated[
        Many, Option(help='What to call a method, score, key or value: mm="Ours"; repeatable.')
    ] = None,
    color: Annotated[Many, Option(help='A method\'s colour: mm="#7a1fa2"; repeatable.')] = None,
    scores: Annotated[str, Option(help="The scores to show, such as rmse,fpr.")] = "",
    config: Annotated[
        Path | None,
        Option(help="A YAML file with these options, for all of a report's `outputs`."),
    ] = None,
    math: Annotated[
        bool, Option("--math", help="Labels and captions may hold formulas, as in $\\alpha$.")
    ] = False,
    columns: Annotated[
        str | None, Option(help="What goes across a table: method, or a key such as sigma.")
    ] = None,
    digits: Annotated[
        Many, Option(help="A table's decimals: 2 for all, or kl=3 for one score; repeatable.")
    ] = None,
    caption: Annotated[str | None, Option(help="A table's caption.")] = None,
    no_errors: Annotated[
        bool, Option("--no-errors", help="Leave a table's standard errors out.")
    ] = False,
    note: Annotated[str | None, Option(help="A table's note: full, short or none.")] = None,
    panel: Annotated[
        Many,
        Option(
            help="Only this panel: a score, a key's value, or a race's time, iterations or "
            "scaling; repeatable."
        ),
    ] = None,
    scale: Annotated[
        Many, Option(help="An axis, as in rmse=log, sigma=log or iterations=linear; repeatable.")
    ] = None,
) -> None:
    """Make the figures or tables of a finished run or sweep again, for another page or style."""
    from proxcov.report import choices, report_file, restyling

    flags: Settings = {"run": run, "width": width, "height": height, "font_size": font_size}
    flags |= {"format": formats, "style": style, "methods": methods, "scores": scores or None}
    flags |= {"columns": columns, "caption": caption, "note": note, "math": math or None}
    flags |= {"no_errors": no_errors or None, "panel": panel and ",".join(panel)}
    flags |= {"label": _pairs(label, "--label"), "color": _pairs(color, "--color")}
    flags |= {"scale": _pairs(scale, "--scale"), "digits": _decimals(digits)}
    flags = choices.checked(options.given(flags))
    if config and (chosen or table):
        raise InputError(f"With --config, name each table and figure in the `outputs` of {config}.")
    if config:
        outputs, folder = report_file.read(config, flags)
        out = out or folder or config.parent / _OUT
    else:
        outputs, out = _outputs(flags, chosen or [], table or []), out or _OUT
    restyling.write(outputs, out, with_macros=bool(config))
    lines = [*restyling.remarks(outputs), *_written(outputs, out)]
    lines += [f"Wrote their numbers to {out / restyling.MACROS}"] if config else []
    lines += [] if run or config else _local_runs(outputs)
    print(
        "\n".join(fill(line, 100, break_long_words=False, break_on_hyphens=False) for line in lines)
    )


def _pairs(pairs: Many, flag: str) -> dict[str, str] | None:
    found = {}
    for pair in pairs or []:
        name, _, value = pair.partition("=")
        if not value:
            raise InputError(f"{flag} takes NAME=VALUE, got {pair!r}.")
        found[name.strip()] = value
    return found or None


def _decimals(given: Many) -> dict[str, int | str] | None:
    from proxcov.experiment.rows import ALL

    pairs = (text.rpartition("=") for text in given or [])
    return {name.strip() or ALL: int(x) if x.isdecimal() else x for name, _, x in pairs} or None


def _outputs(flags: Settings, pictures: list[str], sheets: list[str]) -> list["Output"]:
    """Those that the flags name, or else all figures that have any of the chosen methods."""
    from proxcov.report import choices, tables
    from proxcov.report.restyling import Output, require_among
    from proxcov.run.stored import open_run

    stored = open_run(flags.get("run", REFERENCE))
    run = choices.applied(stored, flags)
    if not (pictures or sheets):
        pictures = [x for x in run.figures if run.methods is None or run.shows(x, "figures")]
    for name in sheets:
        require_among(run, name, ["all", *tables.names(run)], "table")
    kinds = {"figure": pictures, "table": tables.names(run) if "all" in sheets else sheets}
    for kind, keys in {"figure": choices.FOR_FIGURES, "table": choices.FOR_TABLES}.items():
        if not kinds[kind] and (idle := [key for key in keys if key in flags]):
            flag = "no-errors" if idle[0] == "errors" else idle[0]
            raise InputError(f"--{flag} is for a {kind}. Name one with --{kind}.")
    named = ((kind, name) for kind, names in kinds.items() for name in dict.fromkeys(names))
    return [
        Output(x, stored, flags | {kind: x}, x if len(kinds[kind]) > 1 else "") for kind, x in named
    ]


def _written(outputs: list["Output"], out: Path) -> Iterator[str]:
    alike: dict[tuple[str, str], list[str]] = {}
    for x in outputs:
        is_reference = x.stored.folder.name == REFERENCE
        source = "the committed reference" if is_reference else f"the run {x.stored.folder}"
        alike.setdefault((source, " and ".join(x.formats)), []).append(x.stem)
    for (source, formats), stems in alike.items():
        yield f"Wrote {', '.join(stems)} to {out}, as {formats}, from {source}"


def _local_runs(outputs: list["Output"]) -> list[str]:
    """The user may have meant one of their own runs, and not the reference."""
    from proxcov.run.stored import finished_in, open_run

    asked, names = {x.stem for x in outputs}, []
    for folder in (x for x in finished_in(Path()) if x.name != REFERENCE):
        with suppress(InputError):  # as of a newer release
            run = open_run(folder)
            names += [folder.name] if asked & {*run.figures, *run.tables} else []
    if not names:
        return []
    return [
        f"Your own runs have that too: {listed(names)}. Name one, as in: proxcov restyle {names[0]}"
    ]
