"""The figures, by name."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

from proxcov import files, style
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Run
from proxcov.report import symbols


@dataclass(frozen=True)
class Look:
    width: float = 7.0  # inches
    font_size: float | None = None  # points. Default: the style's.
    height: float | None = None  # inches. Default: what the panels need.
    style: str | None = None  # "serif", or a Matplotlib style file

    @classmethod
    def of(cls, settings: Settings) -> "Look":
        return cls(settings["style"]["width"], settings["style"]["font_size"])


def names(run: Run) -> list[str]:
    return [name for experiment in run.experiments for name in experiment.figures]


def has_methods(run: Run, name: str) -> bool:
    """Whether the figure's experiment ran any of the methods to show."""
    return any(run.shown(run.rows(study)) for study in run.owner(name, "figures").studies)


def draw(run: Run, name: str, look: Look) -> Figure:
    """Call this, and save the figure, within `applied(look)`."""
    experiment = run.owner(name, "figures")
    figure = experiment.load(experiment.figures[name].draw)(run)
    if run.stamp:
        figure.supxlabel(run.stamp, x=0.995, ha="right", size="x-small", color="0.4")
    symbols.typeset(figure)
    if look.height:
        figure.set_figheight(look.height)
    return figure


def applied(look: Look) -> AbstractContextManager[None]:
    return style.applied(look.width, look.font_size, look.style)


def write(run: Run, look: Look, paths: Iterable[str | Path]) -> None:
    """Each path's stem names the figure, and its suffix the format."""
    with applied(look):
        for name, same in groupby(map(Path, paths), lambda path: path.stem):
            figure = draw(run, name, look)
            for path in same:
                with files.atomic(path) as temporary:
                    style.save(figure, temporary, path.suffix[1:])
                figure.set_layout_engine("none")  # it is laid out now
