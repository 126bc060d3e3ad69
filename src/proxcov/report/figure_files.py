"""What a figure needs in order to be saved as EPS or PGF, or with LaTeX's text."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import numpy as np
from matplotlib.backends.backend_pgf import LatexError
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from proxcov import files, style
from proxcov.errors import InputError


@contextmanager
def explaining_latex(name: str) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, LatexError, ValueError) as error:
        if not matplotlib.rcParams["text.usetex"] or isinstance(error, InputError):
            raise
        lines = str(error).splitlines() or [""]
        cause = next((x for x in lines if x.startswith("!")), lines[0]).strip("! .")
        raise InputError(
            f"LaTeX could not set the text of {name}: {cause}. The format pgf and the style key "
            "text.usetex need LaTeX, and labels whose letters it knows."
        ) from None


def make_opaque(figure: Figure) -> None:
    for ax in figure.axes:
        for band in ax.findobj(PolyCollection):
            if (alpha := band.get_alpha()) is not None:
                colour, ground = np.array(band.get_facecolor())[:, :3], to_rgb(ax.get_facecolor())
                band.set(alpha=None, facecolor=alpha * colour + (1 - alpha) * np.array(ground))
                band.set(edgecolor="none")


def save(figure: Figure, path: Path) -> None:
    """PGF puts its images in files named after it, so the figure is first saved under its name."""
    with TemporaryDirectory() as folder:
        style.save(figure, Path(folder, path.name), path.suffix[1:])
        if path.suffix == ".pgf":  # Matplotlib leaves it to the document to define this macro
            own = Path(folder, path.name)
            own.write_bytes(rb"\providecommand{\mathdefault}[1]{#1}%" + b"\n" + own.read_bytes())
        for made in Path(folder).iterdir():
            with files.atomic(path.with_name(made.name)) as temporary:
                shutil.copyfile(made, temporary)
