"""`proxcov restyle`: figures and tables from stored rows, with no solver."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from proxcov.cli import options
from proxcov.errors import InputError
from proxcov.run.settings import REFERENCE, resolve


def restyle(
    run: Annotated[str, Argument(help="A run's name under results/, or its folder.")] = REFERENCE,
    out: Annotated[Path, Option(help="The folder to write to.")] = Path("figures/restyled"),
    width: Annotated[
        float | None, Option(help="In inches. Default: 7, and 6.5 for a table.")
    ] = None,
    font_size: Annotated[float | None, Option(help="In points. Default: 9.")] = None,
    formats: Annotated[
        list[str] | None, Option("--format", help="pdf, png, svg, eps or pgf; repeat for several.")
    ] = None,
    chosen: Annotated[
        list[str] | None, Option("--figure", help="Only this figure; repeat for several.")
    ] = None,
    methods: Annotated[
        str | None, Option(help="Such as mm,glasso. Default: the paper's, and plug-ins.")
    ] = None,
    height: Annotated[
        float | None, Option(min=1, max=30, help="In inches. Default: what the panels need.")
    ] = None,
    style: Annotated[
        str | None, Option(help="sans, serif, a Matplotlib style such as ggplot, or a style file.")
    ] = None,
    table: Annotated[
        list[str] | None, Option(help="Write this table as LaTeX; repeat for several, or say all.")
    ] = None,
    label: Annotated[
        list[str] | None, Option(help='A method\'s shown name: mm="Noise-aware"; repeatable.')
    ] = None,
    color: Annotated[
        list[str] | None, Option(help='A method\'s colour: mm="#7a1fa2"; repeatable.')
    ] = None,
    scores: Annotated[str, Option(help="The scores to show, such as rmse,fpr.")] = "",
) -> None:
    """Make the figures or tables of a finished run or sweep again, for another page or style."""
    from proxcov.report import figures, tables
    from proxcov.run.stored import open_run

    changes = {"width": width, "font_size": font_size, "formats": formats}
    changes = {key: value for key, value in changes.items() if value is not None}
    checked = resolve({"style": changes}).style
    stored = open_run(run)
    stored = figures.with_choices(
        stored,
        options.listed(methods),
        _by_method(label, "--label"),
        _by_method(color, "--color"),
        options.listed(scores or None) or [],
    )
    pictures = _among(chosen, list(stored.figures), "--figure")
    if not (chosen or table):
        pictures = [x for x in stored.figures if not methods or stored.shows(x, "figures")]
    sheets = _among(table, ["all", *tables.names(stored)], "--table")
    sheets = tables.names(stored) if "all" in sheets else sheets
    if chosen or not table:
        paths = [out / f"{name}.{kind}" for name in pictures for kind in checked["formats"]]
        look = figures.Look(checked["width"], font_size, height, style)
        figures.write(stored, look, paths)
        kinds = " and ".join(checked["formats"])
        print(f"Wrote {', '.join(pictures) or 'no figure'} to {out}, as {kinds}")
    if table:
        tables.write(stored, [out / f"{name}.tex" for name in sheets], width)
        print(f"Wrote {', '.join(sheets) or 'no table'} to {out}, as tex")


def _by_method(pairs: list[str] | None, flag: str) -> dict[str, str]:
    found = {}
    for pair in pairs or []:
        method, _, value = pair.partition("=")
        if not value:
            raise InputError(f"{flag} takes METHOD=VALUE, got {pair!r}.")
        found[method.strip()] = value
    return found


def _among(asked: list[str] | None, known: list[str], flag: str) -> list[str]:
    if unknown := [name for name in asked or [] if name not in known]:
        raise InputError(f"{flag}: this run has no {unknown[0]!r}. It has {', '.join(known)}.")
    return list(dict.fromkeys(asked or []))
