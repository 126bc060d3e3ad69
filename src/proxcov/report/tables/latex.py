"""A grid as a booktabs table, with its decimal points aligned."""

import re

from proxcov.escaping import for_latex
from proxcov.experiment.sheet import Symbol
from proxcov.report.tables.grid import Box, Column, Figure, Grid, Line

_LINES_PER_PAGE = 42
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_MATHEMATICS = {
    **{chr(0x3B1 + k): rf"\{name}" for k, name in enumerate(_GREEK.split()) if name != "-"},
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Σ": r"\Sigma", "Ω": r"\Omega",
    "ℓ": r"\ell", "∞": r"\infty", "±": r"\pm", "×": r"\times", "·": r"\cdot", "−": "-", "‖": r"\|",
    "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "✓": r"\surd", "✗": r"\times", "∘": r"\circ",
}  # fmt: skip
_SUBSCRIPTS, _SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_PLAIN = str.maketrans(_SUBSCRIPTS + _SUPERSCRIPTS, "0123456789" * 2 + "-")

# LaTeX cannot nest floats. So inside the reader's own table environment, only the tabular is set.
_OPEN = r"""\ifcsname @captype\endcsname\def\proxcovclose{}\else
\begin{table}[htbp]\def\proxcovclose{\end{table}}
\centering
%s\smallskip
\fi"""


def as_latex(grid: Grid, label: str) -> str:
    is_long = len(grid.lines) > _LINES_PER_PAGE
    environment = "longtable" if is_long else "tabular"
    caption = rf"\caption{{{_text(grid.caption)}}}\label{{tab:{label}}}"
    columns = [_Column(column) for column in grid.columns]
    head = [r"\toprule", *_header(grid, columns), r"\midrule"]
    if is_long:
        head = [caption + r" \\", *head, r"\endfirsthead", *head, r"\endhead"]
    body = ["\n".join(_block(block, columns, is_long)) for block in grid.blocks]
    lines = [
        f"% Needs booktabs{' and longtable' if is_long else ''}.",
        *([] if is_long else [_OPEN % caption]),
        r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}",
        *([r"\setlength{\LTcapwidth}{\linewidth}\setlength{\LTpost}{0pt}"] if is_long else []),
        rf"\begin{{{environment}}}{{@{{}}{''.join(column.form for column in columns)}@{{}}}}",
        *head,
        "\n\\addlinespace\n".join(body),
        r"\bottomrule",
        rf"\end{{{environment}}}",
        rf"\par\smallskip\noindent\parbox{{\linewidth}}{{{_text(grid.note)}}}\par\endgroup",
        r"\bigskip" if is_long else r"\proxcovclose",
    ]
    return "\n".join(lines) + "\n"


class _Column:
    """One column of the grid. With figures in brackets it takes two of LaTeX's."""

    def __init__(self, column: Column) -> None:
        boxes, self.size, self.is_text = column.boxes, column.slots, column.is_text
        slots = [[b.figures[k] for b in boxes if k < len(b.figures)] for k in range(self.size)]
        self.tail = max((_tail(x.text) for x in slots[0]), key=len, default="")
        self.has_marks = [any(x.mark for x in slot) for slot in slots]

    @property
    def form(self) -> str:
        return "l" if self.is_text else r"@{\ }".join("rl"[: self.size])

    def figures(self, box: Box, is_printed: bool) -> str:
        cells = [self._figure(x, slot, is_printed) for slot, x in enumerate(box.figures)]
        return " & ".join(cells + [""] * (self.size - len(cells)))

    def _figure(self, figure: Figure, slot: int, is_printed: bool) -> str:
        text = _digits(f"({figure.text})" if slot else figure.text)
        if figure.best:  # the usual bold is wider, and would misalign the decimal points
            text = rf"{{\fontseries{{b}}\selectfont {text}}}"
        text = rf"{{\itshape {text}}}" if is_printed else text
        if figure.mark:
            text += rf"\rlap{{$\,\scriptstyle {_MATHEMATICS.get(figure.mark, figure.mark)}$}}"
        if not slot and (padding := self.tail[len(_tail(figure.text)) :]):
            text += rf"\phantom{{{_digits(padding)}}}"
        return text + (r"\kern7pt" if self.has_marks[slot] else "")


def _header(grid: Grid, columns: list[_Column]) -> list[str]:
    lines = []
    for line in grid.header:
        lines.append(_line(line, columns, is_header=True) + r" \\")
        for at, box in line.placed():
            if box.columns > 1 and box.text and line is not grid.header[-1]:
                first, last = _size(columns[:at]) + 1, _size(columns[: at + box.columns])
                lines.append(rf"\cmidrule(lr){{{first}-{last}}}")
    return lines


def _block(block: list[Line], columns: list[_Column], is_long: bool) -> list[str]:
    """A block's lines. In a long table, no page break may part a line from its printed values."""
    is_tied = [is_long and line.is_printed for line in block[1:]] + [False]
    pairs = zip(block, is_tied, strict=True)
    return [_line(line, columns) + (r" \\*" if tied else r" \\") for line, tied in pairs]


def _line(line: Line, columns: list[_Column], is_header: bool = False) -> str:
    cells = []
    for at, box in line.placed():
        size, words = _size(columns[at : at + box.columns]), _text(box.words)
        words = rf"\textit{{{words}}}" if words and line.is_printed else words
        if box.figures:
            cells.append(columns[at].figures(box, line.is_printed))
        elif size == 1 and (columns[at].is_text or not is_header):
            cells.append(words)
        else:
            cells.append(rf"\multicolumn{{{size}}}{{c}}{{{words}}}")
    return " & ".join(cells)


def _size(columns: list[_Column]) -> int:
    return sum(column.size for column in columns)


def _tail(number: str) -> str:
    """A number's text after its whole part, such as ".25" or ".1e-3"."""
    return re.sub(r"^-?\d+", "", number) if re.match(r"-?\d", number) else ""


def _digits(number: str) -> str:
    return re.sub(r"(?<!e)-", "$-$", _text(number)) if re.search(r"\d", number) else _text(number)


def _text(words: str | Symbol) -> str:
    if isinstance(words, Symbol):
        return f"${words.latex}$"
    text = "".join(
        rf"\ensuremath{{{_MATHEMATICS[x]}}}" if x in _MATHEMATICS else for_latex(x) for x in words
    )
    for characters, sign in ((_SUBSCRIPTS, "_"), (_SUPERSCRIPTS, "^")):
        for run in sorted(set(re.findall(f"[{characters}]+", text)), key=len, reverse=True):
            text = text.replace(run, f"${sign}{{{run.translate(_PLAIN)}}}$")
    return text
