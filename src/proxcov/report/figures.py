"""Drawing the declared figures, and saving them in each format."""

import re
import shutil
import warnings
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import matplotlib
import numpy as np
from matplotlib.backends.backend_pgf import LatexError
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from proxcov import files, style
from proxcov.compare import scales
from proxcov.errors import InputError, warn
from proxcov.escaping import for_plot
from proxcov.experiment.rows import Run
from proxcov.experiment.table import UNCONVERGED
from proxcov.report import cautions, figure_text

_SMALL_LETTER = 0.42  # the mean width of a letter of the small print, in ems
_LARGE_FONT = 10  # points. The figures are designed to need no relief up to this size.


@dataclass(frozen=True)
class Look:
    width: float = 7.0  # inches
    font_size: float | None = None  # points. Default: the style's.
    height: float | None = None  # inches. Default: what the panels need.
    style: str | None = None  # "serif", or a Matplotlib style or style file

    @classmethod
    def of(cls, run: Run) -> "Look":
        return cls(run.spec.style["width"], run.spec.style["font_size"])


def draw(run: Run, name: str, look: Look) -> Figure:
    """Call this, and save the figure, within `applied(look)`."""
    experiment = run.owner(name, "figures")
    if run.panels and not experiment.figures[name].has_panels:
        raise InputError(f"{name} has no panels to choose among.")
    figure = experiment.load(experiment.figures[name].draw)(run)
    if lines := list(_small_print(run, name, figure)):
        width = int(figure.get_figwidth() / (_SMALL_LETTER * style.em_inches()))
        text = for_plot("\n".join(fill(line, width) for line in lines))
        figure.supxlabel(text, x=0.995, ha="right", ma="right", size="x-small", color="0.4")
    figure_text.typeset(figure)
    if look.height:
        figure.set_figheight(look.height)
    if look.height or matplotlib.rcParams["font.size"] > _LARGE_FONT:
        figure_text.relieve(figure)
    return figure


def _small_print(run: Run, name: str, figure: Figure) -> Iterator[str]:
    """What it must say of failed or capped draws, and of a reduced or changed run."""
    experiment = run.owner(name, "figures")
    if not (spec := experiment.figures[name]).marks_draws:
        for study in experiment.studies_of(spec):
            for method in run.shown(rows := run.rows(study)):
                if facts := cautions.unfinished(rows.having(method=method)):
                    yield f"{run.heading_of(method)} {facts}."
    else:
        marks = " ".join(x.get_text() for x in figure.findobj(Text) if x.get_gid() == style.REMARK)
        if UNCONVERGED in marks:
            yield f"{UNCONVERGED} marks capped or unconverged draws of the method in its colour."
        if " of " in marks:
            yield "A point marked k of n rests on the k of its n draws that gave a value."
    changes = run.spec.changes(experiment)
    if run.stamp:
        yield f"{run.stamp}, with {changes}" if changes else run.stamp


def applied(look: Look) -> AbstractContextManager[None]:
    return style.applied(look.width, look.font_size, look.style, look.height)


def write(run: Run, look: Look, paths: Iterable[str | Path], named: str = "") -> list[str]:
    """A suffix names the format. The figure is `named`, by default by each path's stem.

    Returns the names of the axes that a user can scale.
    """
    axes = []

    # PGF's text is always set by LaTeX, and EPS has no transparency, so each needs its own figure.
    def drawing_of(path: Path) -> tuple[str, str]:
        return named or path.stem, path.suffix if path.suffix in (".pgf", ".eps") else ""

    for (name, special), same in groupby(map(Path, paths), drawing_of):
        with applied(look), _explaining_latex(name), _explaining_crowding(name):
            matplotlib.rcParams["text.usetex"] |= special == ".pgf"
            figure = draw(run, name, look)
            if special == ".eps":
                _make_opaque(figure)
            for path in same:
                _save(figure, path)
                figure.set_layout_engine("none")  # it is laid out now
            axes += scales.names_in(figure)
    return axes


@contextmanager
def _explaining_latex(name: str) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, LatexError, ValueError) as error:
        lines = str(error).strip().splitlines() or [""]
        if lines[-1].startswith("Parse"):
            raise InputError(
                f"Matplotlib cannot set the formula {lines[0]} in {name}. It knows only plain "
                "mathematics, and none of your macros. With the format pgf, LaTeX sets the text."
            ) from None
        if not matplotlib.rcParams["text.usetex"] or isinstance(error, InputError):
            raise
        cause = next((x for x in lines if x.startswith("!")), lines[0]).strip("! .")
        raise InputError(
            f"LaTeX could not set the text of {name}: {cause}. The format pgf and the style key "
            "text.usetex need LaTeX, and labels whose letters it knows."
        ) from None


@contextmanager
def _explaining_crowding(name: str) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        yield
    for message in dict.fromkeys(str(x.message) for x in caught):
        remedy = f"{name} has no room for its panels. Raise its height, or choose fewer panels."
        warn(remedy if "axes sizes collapsed" in message else message)


def _make_opaque(figure: Figure) -> None:
    for ax in figure.axes:
        for band in ax.findobj(PolyCollection):
            if (alpha := band.get_alpha()) is not None:
                colour, ground = np.array(band.get_facecolor())[:, :3], to_rgb(ax.get_facecolor())
                band.set(alpha=None, facecolor=alpha * colour + (1 - alpha) * np.array(ground))
                band.set(edgecolor="none")


def _save(figure: Figure, path: Path) -> None:
    """PGF puts its images in files named after it, so the figure is first saved under its name."""
    with TemporaryDirectory() as folder:
        style.save(figure, Path(folder, path.name), path.suffix[1:])
        own = Path(folder, path.name)
        if path.suffix == ".eps":
            own.write_bytes(re.sub(rb"%%CreationDate: .*\n", b"", own.read_bytes(), count=1))
        if path.suffix == ".pgf":  # Matplotlib leaves it to the document to define this macro
            own.write_bytes(rb"\providecommand{\mathdefault}[1]{#1}%" + b"\n" + own.read_bytes())
        for made in Path(folder).iterdir():
            with files.atomic(path.with_name(made.name)) as temporary:
                shutil.copyfile(made, temporary)
