"""The one look of all figures: Okabe and Ito's colours, each with its own marker and dashes."""

import re
from collections.abc import Iterable
from contextlib import AbstractContextManager
from math import ceil, isfinite
from pathlib import Path
from typing import IO, Any

import matplotlib
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from proxcov.errors import InputError

BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK = _OKABE_ITO = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000",
)  # fmt: skip
# Paul Tol's muted colours follow, so that a plug-in never has the colour of a method of ours.
COLOURS = (*_OKABE_ITO, "#882255", "#999933", "#332288", "#888888", "#44AA99")
DIVERGING = "RdBu_r"
# Its lightness only rises, so in greyscale a negative entry is darker than zero, and a positive
# one lighter.
SIGNED = LinearSegmentedColormap.from_list("signed", ["#001B54", "#A0A0A0", "#FFFBA8"])
REMARK = "remark"  # the gid of a text that marks failed or unconverged draws
_ANY_HEIGHT = 1000.0  # inches: the room that panels have unless a height is asked for
_MARKERS = "os^DvPX*<>hp"
_DASHES = ("-", "--", "-.", ":")
_OURS: dict[Any, Any] = {
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": "medium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.markersize": 4,
    "lines.linewidth": 1.3,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "pgf.texsystem": "pdflatex",
    "pgf.rcfonts": False,  # the document chooses the fonts
    "svg.hashsalt": "proxcov",
    "text.usetex": False,
}
# STIX is a Times that comes with Matplotlib, so it looks the same on every machine.
_SHEETS = {"sans": {}, "serif": {"font.family": "STIXGeneral", "mathtext.fontset": "stix"}}


def line(position: int) -> dict[str, Any]:
    """The style's cycle has the last word on each property that it sets."""
    cycle = list(matplotlib.rcParams["axes.prop_cycle"])
    look: dict[str, Any] = {
        "color": COLOURS[position % len(COLOURS)],
        "marker": _MARKERS[position % len(_MARKERS)],
        "linestyle": _DASHES[position % len(_DASHES)],
    }
    look |= cycle[position % len(cycle)]
    if position >= len(_MARKERS):  # markers repeat from here
        look |= {"fillstyle": "none", "markersize": 7}
    return look


def applied(
    width: float,
    font_size: float | None = None,
    sheet: str | None = None,
    height: float | None = None,
) -> AbstractContextManager[None]:
    """Our look, then the `sheet` (a name or a style file), then the sizes asked for.

    The user's matplotlibrc has no say, and their settings and backend are left as they were.
    """
    defaults = dict(dict.items(matplotlib.rcParamsDefault))
    look = defaults | _OURS | _sheet(sheet or "sans")
    look.pop("backend", None)
    look["figure.figsize"] = width, height or _ANY_HEIGHT
    look["savefig.bbox"] = "standard"  # "tight" would change the size
    look |= {"font.size": font_size} if font_size else {}
    if "cmr10" in look["font.family"] or (
        look["font.family"] == ["serif"] and look["font.serif"][0] == "cmr10"
    ):
        look["axes.formatter.use_mathtext"] = True  # that font has no minus sign
    return matplotlib.rc_context(look)


def _sheet(name: str) -> dict[Any, Any]:
    if name in _SHEETS:
        return _SHEETS[name]
    built_in: dict[str, Any] = {"default": {}, **matplotlib.style.library}
    if name in built_in and not Path(name).is_file():
        return dict(built_in[name])
    try:
        return dict(matplotlib.rc_params_from_file(name, True, use_default_template=False))
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot use the style {name}: {error}. Give serif, sans, a Matplotlib style such as "
            "ggplot, or a style file."
        ) from None


def em_inches() -> float:
    """The size of the current style's font, in inches."""
    return matplotlib.rcParams["font.size"] / 72


def panels(count: int, columns: int, aspect: float, ems: float = 17) -> tuple[Figure, list[Axes]]:
    """A grid at the style's width, with fewer columns if a panel would be under `ems` wide.

    If no grid has room for that, as on a slide, it is the one with the largest panels.
    """
    (width, height), count = matplotlib.rcParams["figure.figsize"], max(count, 1)
    em = em_inches()

    def room(n: int) -> float:
        return min(width / n, height / ceil(count / n) / aspect, ems * em)

    columns = max((n for n in range(columns, 0, -1) if columns % n == 0), key=room, default=1)
    rows = ceil(count / columns)
    figure = Figure(figsize=(width, rows * width / columns * aspect + 4 * em))
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def legend(figure: Figure, axes: list[Axes], columns: int) -> None:
    """One legend above all panels, of the lines that have the gid "named".

    Labels are passed explicitly, since Matplotlib would otherwise skip one that starts with "_".
    """
    handles = {str(a.get_label()): a for ax in axes for a in ax.lines if a.get_gid() == "named"}
    width, em = figure.get_figwidth(), em_inches()
    longest = max((len(re.sub(r"\\[a-z]+|[$^_{}]", "", x)) for x in handles), default=1)
    columns = max(1, min(columns, int(width / (em * (0.55 * longest + 4.5)))))
    if handles:
        figure.legend(
            list(handles.values()), list(handles), loc="outside upper center", ncols=columns
        )


def remarks(
    ax: Axes, x: Iterable[float], y: Iterable[float], texts: Iterable[str], colour: Any
) -> None:
    """A small text beside each point that has one, such as "2 of 8"."""
    for at, height, text in zip(x, y, texts, strict=True):
        if text and isfinite(height):
            look = {"color": colour, "size": "x-small", "gid": REMARK}
            ax.annotate(text, (at, height), (3, 3), textcoords="offset points", **look)


def blank(ax: Axes, reason: str) -> None:
    ax.set_axis_off()
    ax.text(0.5, 0.5, reason, ha="center", va="center", transform=ax.transAxes)


def save(figure: Figure, target: Path | IO[bytes], kind: str) -> None:
    """Without links or, except in EPS, dates, so that the same figure gives the same file."""
    metadata = {
        "pdf": {"Creator": None, "CreationDate": None},
        "png": {"Software": None},
        "svg": {"Creator": None, "Date": None},
        "eps": {"Creator": "proxcov"},
    }
    options: dict[str, Any] = {"metadata": metadata[kind]} if kind in metadata else {}
    figure.savefig(target, format=kind, **options)
