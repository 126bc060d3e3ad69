"""Greek letters and signs in a figure, set as mathematics, since many text fonts lack them."""

import re

from matplotlib.figure import Figure
from matplotlib.text import Text

from proxcov.escaping import MATHEMATICS, SCRIPTS, as_mathematics

_SYMBOLS = re.compile(f"[{''.join(MATHEMATICS)}{SCRIPTS}]+")
_FORMULA = re.compile(r"((?<!\\)\$.*?(?<!\\)\$)")  # users' dollar signs are escaped


def typeset(figure: Figure) -> None:
    for text in figure.findobj(Text):
        pieces = _FORMULA.split(text.get_text())
        pieces[::2] = [_SYMBOLS.sub(lambda x: f"${as_mathematics(x[0])}$", x) for x in pieces[::2]]
        text.set_text("".join(pieces))
