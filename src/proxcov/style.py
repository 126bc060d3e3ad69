"""The one look of all figures: Okabe and Ito's colours, each with its own marker and dashes."""

import re
from collections.abc import Iterable, Sequence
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

Line = dict[str, Any]  # the keywords of `Axes.plot`

BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK = _OKABE_ITO = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000",
)  # fmt: skip
# Paul Tol's muted colours follow, so that a plug-in never has the colour of a method of ours.
COLOURS = (*_OKABE_ITO, "#882255", "#999933", "#332288", "#888888", "#44AA99")
DIVERGING = "RdBu_r"
# Its lightness only rises, so in greyscale a negative entry is darker than zero, and a positive
# one lighter.
SIGNED = LinearSegmentedColormap.from_list("signed", ["#001B54", "#A0A0A0", "#FFFBA8"])
NAMED, _EXPLAINING = "named", "explaining"  # the gids of the lines that a legend lists
_LETTER_EMS, _HANDLE_EMS = 0.56, 4.3  # the mean width of a letter, and all else of a legend's entry
_COLUMN_EMS, _SMALL = 32, 0.87  # a figure that is narrower than this has a smaller legend
TALLEST = 8.0  # inches, so that a figure fits a page
REMARK = "remark"  # the gid of a text that marks failed or unconverged draws
_ANY_HEIGHT = 1000.0  # inches: the room that panels have unless a height is asked for
_MARKERS = "os^DvPX*<>hp"
# One for each marker, so that curves differ in grey too. They are lengths of ink and of gaps.
_DASHES = (
    *("-", "--", "-.", ":"),
    *((0, x) for x in ((9, 1, 2, 1), (4, 1, 1, 1, 1, 1), (8, 1.5), (1, 3), (2, 1), (3, 4))),
    *((0, x) for x in ((1, 1, 1, 4), (10, 1, 1, 1, 1, 1, 1, 1))),
)
_OURS: dict[Any, Any] = {
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": "medium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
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


def lines(places: Sequence[int]) -> list[Line]:
    """The looks of one figure's lines, by their places in the style's cycle.

    Where an earlier line has taken a colour, a marker or dashes, the next free one stands in. Past
    the style's own markers and dashes come ours, but its colours repeat.
    """
    cycle = matplotlib.rcParams["axes.prop_cycle"].by_key()
    usual: dict[str, Any] = {"color": COLOURS, "marker": _MARKERS, "linestyle": _DASHES}
    looks: list[Line] = [{} for _ in places]
    for key, own in (usual | cycle).items():
        spare = [*own, *(usual.get(key, ()) if key != "color" else ())] if key in usual else []
        for look, place in zip(looks, places, strict=True):
            taken, first = [x.get(key) for x in looks], own[place % len(own)]
            look[key] = next((x for x in (first, *spare) if x not in taken), first)
    for look in looks[len(_MARKERS) :]:  # markers repeat from here
        look |= {"fillstyle": "none", "markersize": 7}
    return looks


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


def legend(figure: Figure, axes: Sequence[Axes], columns: int) -> None:
    """One legend above all panels, of what has the gid `NAMED`. Explanations follow the methods.

    Labels are passed explicitly, since Matplotlib would otherwise skip one that starts with "_".
    """
    drawn = [
        x for gid in (NAMED, _EXPLAINING) for ax in axes for x in ax.lines if x.get_gid() == gid
    ]
    if not (handles := {str(x.get_label()): x for x in drawn}):
        return
    lengths = [len(re.sub(r"\\[a-z]+|[$^_{}]", "", label)) for label in handles]
    scale = _SMALL if figure.get_figwidth() < _COLUMN_EMS * em_inches() else 1
    room = figure.get_figwidth() / em_inches() / scale

    def ems(count: int) -> float:
        return sum(_LETTER_EMS * max(lengths[k::count]) + _HANDLE_EMS for k in range(count)) - 1

    most = max((n for n in range(1, min(columns, len(handles)) + 1) if ems(n) <= room), default=1)
    even = ceil(len(handles) / ceil(len(handles) / most))
    columns = even if ems(even) <= room else most
    labels = [x for k in range(columns) for x in list(handles)[k::columns]]  # to be read across
    look: Line = {"ncols": columns, "fontsize": scale * matplotlib.rcParams["font.size"]}
    figure.legend([handles[x] for x in labels], labels, loc="outside upper center", **look)
    more = (ceil(len(labels) / columns) - 1) * 1.5 * scale * em_inches()  # its further rows
    figure.set_figheight(min(figure.get_figheight() + more, max(figure.get_figheight(), TALLEST)))


def explain(ax: Axes, label: str, **look: Any) -> None:
    """An entry of the legend that says what a kind of mark means."""
    ax.plot([], [], label=label, gid=_EXPLAINING, color="0.3", linestyle="none")[0].set(**look)


def explain_spread(ax: Axes, label: str, has_bars: bool) -> None:
    band = {"linestyle": "-", "linewidth": 7, "color": "0.85", "solid_capstyle": "butt"}
    explain(ax, label, **{"marker": "|", "markersize": 9} if has_bars else band)


def points(ax: Axes, x: Any, y: Any, look: Line, is_joined: bool = True) -> None:
    """A line that the legend lists, or only its markers."""
    (line,) = ax.plot(x, y, gid=NAMED, **look)
    if not is_joined:
        line.set_linestyle("none")


def spread(ax: Axes, x: Any, low: Any, high: Any, colour: Any, has_bars: bool) -> None:
    if has_bars:
        ax.vlines(x, low, high, color=colour, linewidth=1)
    else:
        ax.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        for band in ax.collections:  # many bands on each other must stay pale
            band.set_alpha(min(0.2, 0.6 / len(ax.collections)))


def side_by_side(count: int) -> list[float]:
    """For points that share a place on an axis with steps of 1: how far to move each."""
    return [0.5 * ((k + 0.5) / count - 0.5) for k in range(count)]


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
    """Without links or dates, so that a figure always gives the same file. Only EPS has a date."""
    metadata = {
        "pdf": {"Creator": None, "CreationDate": None},
        "png": {"Software": None},
        "svg": {"Creator": None, "Date": None},
        "eps": {"Creator": "proxcov"},
    }
    options: dict[str, Any] = {"metadata": metadata[kind]} if kind in metadata else {}
    figure.savefig(target, format=kind, **options)
