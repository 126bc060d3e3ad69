"""A figure's text, made ready for Matplotlib or LaTeX to set, and made to fit small panels.

Greek letters and signs become mathematics, since many text fonts lack them.
"""

import re
from functools import partial
from itertools import chain

import matplotlib
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter, FuncFormatter

from proxcov.escaping import MATHEMATICS, SCRIPTS, as_mathematics, for_latex

_SYMBOLS = re.compile(f"[{''.join(MATHEMATICS)}{SCRIPTS}]+")
FORMULA = re.compile(r"((?<!\\)\$.*?(?<!\\)\$)")  # users' dollar signs are escaped


def typeset(figure: Figure) -> None:
    for text in figure.findobj(Text):
        text.set_text(_ready(text.get_text()))
    for axis in chain.from_iterable((ax.xaxis, ax.yaxis) for ax in figure.axes):
        # Ticks that were given labels get them anew at each drawing.
        if isinstance(labels := axis.get_major_formatter(), FuncFormatter):
            axis.set_major_formatter(FuncFormatter(partial(_ready_tick, labels)))


def _ready_tick(labels: Formatter, value: float, position: int) -> str:
    return _ready(labels(value, position))


def _ready(text: str) -> str:
    pieces = FORMULA.split(text)
    pieces[::2] = map(_words, pieces[::2])
    return "".join(pieces)


def _words(text: str) -> str:
    if matplotlib.rcParams["text.usetex"]:
        text = "\n".join(map(for_latex, text.replace(r"\$", "$").split("\n")))
    return _SYMBOLS.sub(lambda x: f"${as_mathematics(x[0])}$", text)


def relieve(figure: Figure) -> None:
    """Break each label that is longer than its panel in two, and shrink it if it still is."""
    figure.draw_without_rendering()
    for label in figure.texts:
        _fit(label, 0.9 * (figure.bbox.height if label.get_rotation() else figure.bbox.width))
    for ax in figure.axes:
        _fit(ax.yaxis.label, 1.1 * ax.bbox.height)  # it may reach into the gaps between panels
        # A square panel is narrower than its place in the grid, which its labels may fill.
        for label in (ax.title, ax.xaxis.label):
            _fit(label, ax.get_position(original=True).width * figure.bbox.width)


def _fit(label: Text, room: float) -> None:
    def length() -> float:
        box = label.get_window_extent()
        return box.height if label.get_rotation() else box.width

    if not (text := label.get_text()) or length() <= room:
        return
    words = FORMULA.sub(lambda x: "_" * len(x[0]), text)  # a formula cannot be broken
    spaces = [at for at, letter in enumerate(words) if letter == " "]
    if spaces and "\n" not in text:
        middle = min(spaces, key=lambda at: abs(2 * at - len(text)))
        label.set_text(f"{text[:middle]}\n{text[middle + 1 :]}")
    label.set_fontsize(float(label.get_fontsize()) * min(1, room / length()))
