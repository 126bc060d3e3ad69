"""`proxcov restyle`: figures from stored rows, with no solver."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from proxcov.errors import InputError
from proxcov.run.settings import REFERENCE, load_settings


def restyle(
    run: Annotated[str, Argument(help="A run's name under results/, or its folder.")] = REFERENCE,
    out: Annotated[Path, Option(help="The folder for the figures.")] = Path("figures/restyled"),
    width: Annotated[float | None, Option(help="In inches. Default: 7.")] = None,
    font_size: Annotated[float | None, Option(help="In points. Default: 9.")] = None,
    formats: Annotated[
        list[str] | None, Option("--format", help="pdf, png or svg; repeat for several.")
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
    style: Annotated[str | None, Option(help="sans, serif, or a Matplotlib style file.")] = None,
) -> None:
    """Draw the figures of a finished run or sweep again, in another size, style or format."""
    from proxcov.report import figures
    from proxcov.run.stored import open_run

    changes = {"width": width, "font_size": font_size, "formats": formats}
    changes = {key: value for key, value in changes.items() if value is not None}
    checked = load_settings({"style": changes})["style"]
    stored = open_run(run)
    names = _among(chosen, figures.names(stored), "--figure") or figures.names(stored)
    if methods is not None:
        wanted = [method.strip() for method in methods.split(",")]
        stored = replace(stored, methods=tuple(_among(wanted, stored.all_methods, "--methods")))
        names = names if chosen else [x for x in names if figures.has_methods(stored, x)]
    paths = [out / f"{name}.{kind}" for name in names for kind in checked["formats"]]
    figures.write(stored, figures.Look(checked["width"], font_size, height, style), paths)
    print(
        f"Wrote {', '.join(names) or 'no figure'} to {out}, as {' and '.join(checked['formats'])}"
    )


def _among(asked: list[str] | None, known: list[str], flag: str) -> list[str]:
    if unknown := [name for name in asked or [] if name not in known]:
        raise InputError(f"{flag}: this run has no {unknown[0]!r}. It has {', '.join(known)}.")
    return list(dict.fromkeys(asked or []))
