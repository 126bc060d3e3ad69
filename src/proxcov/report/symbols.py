"""A figure's text, made ready for whatever sets it: Matplotlib, or LaTeX.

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
