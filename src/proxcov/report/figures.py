"""The figures, by name."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import matplotlib
from matplotlib.colors import is_color_like
from matplotlib.figure import Figure

from proxcov import style
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Run
from proxcov.report import crowding, figure_files, symbols

_LARGE_FONT = 10  # points. The figures are designed to need no relief up to this size.


@dataclass(frozen=True)
class Look:
    width: float = 7.0  # inches
    font_size: float | None = None  # points. Default: the style's.
    height: float | None = None  # inches. Default: what the panels need.
    style: str | None = None  # "serif", or a Matplotlib style or style file

    @classmethod
    def of(cls, settings: Settings) -> "Look":
        return cls(settings["style"]["width"], settings["style"]["font_size"])


def names(run: Run) -> list[str]:
    return [name for experiment in run.experiments for name in experiment.figures]


def with_choices(
    run: Run,
    methods: Iterable[str] | None,
    labels: Mapping[str, str],
    colours: Mapping[str, str],
    scores: Iterable[str],
) -> Run:
    chosen = None if methods is None else tuple(dict.fromkeys(methods))
    for method in (*(chosen or ()), *labels, *colours):
        if method not in (known := run.all_methods):
            raise InputError(f"This run has no method {method!r}. It has {', '.join(known)}.")
    for method, colour in colours.items():
        if not is_color_like(colour):
            raise InputError(f'{colour!r}, for {method}, is no colour. Try "#7a1fa2" or "teal".')
    panels = tuple(dict.fromkeys(scores))
    return replace(run, methods=chosen, labels=labels, colours=colours, scores=panels)


def draw(run: Run, name: str, look: Look) -> Figure:
    """Call this, and save the figure, within `applied(look)`."""
    experiment = run.owner(name, "figures")
    figure = experiment.load(experiment.figures[name].draw)(run)
    if run.stamp:
        figure.supxlabel(run.stamp, x=0.995, ha="right", size="x-small", color="0.4")
    symbols.typeset(figure)
    if look.height:
        figure.set_figheight(look.height)
    if look.height or matplotlib.rcParams["font.size"] > _LARGE_FONT:
        crowding.relieve(figure)
    return figure


def applied(look: Look) -> AbstractContextManager[None]:
    return style.applied(look.width, look.font_size, look.style, look.height)


def write(run: Run, look: Look, paths: Iterable[str | Path]) -> None:
    """Each path's stem names the figure, and its suffix the format."""

    # PGF's text is always set by LaTeX, and EPS has no transparency, so each needs its own figure.
    def kind_of(path: Path) -> tuple[str, str]:
        return path.stem, path.suffix if path.suffix in (".pgf", ".eps") else ""

    for (name, special), same in groupby(map(Path, paths), kind_of):
        with applied(look), figure_files.explaining_latex(name):
            matplotlib.rcParams["text.usetex"] |= special == ".pgf"
            figure = draw(run, name, look)
            if special == ".eps":
                figure_files.make_opaque(figure)
            for path in same:
                figure_files.save(figure, path)
                figure.set_layout_engine("none")  # it is laid out now
