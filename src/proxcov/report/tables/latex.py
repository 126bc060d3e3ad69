"""A table as a booktabs table, with its decimal points aligned."""

import re

from proxcov.escaping import (
    FORMULA_END,
    MATHEMATICS,
    SCRIPTS,
    as_mathematics,
    for_latex,
    with_dollars,
)
from proxcov.experiment.sheet import Symbol
from proxcov.report.tables import layout
from proxcov.report.tables.arranging import Box, Numeral, TextColumn, TextLine, TextTable

_POINTS_PER_INCH, _USUAL_INCHES = 72.27, 6.5
_COLUMN_INCHES, _WIDEST_COLUMN = 3.1, 3.6  # of the classes with two columns
_LARGEST_SCALE = 1.1  # some classes of one column, such as llncs, have a larger `\footnotesize`
BETWEEN_PARTS = "\n\\par\\medskip\n"
_CONTINUED = r"{\footnotesize\tablename~\thetable\ (continued)\par}"

# LaTeX cannot nest floats. So inside the reader's own table environment, only the tabular is set.
_OPEN = r"""\ifcsname @captype\endcsname\def\proxcovclose{}\else
\begin{%(float)s}[htbp]\def\proxcovclose{\end{%(float)s}}
\centering
%(caption)s\smallskip
\fi"""


def as_latex(table: TextTable, label: str, inches: float | None = None, prefix: str = "") -> str:
    """Floats for a text that is `inches` wide, or else 6.5. A long table takes several.

    A table that is wider than one of two columns is a `table*`, which spans both, unless `inches`
    are those of such a column. In a document of one column, that is an ordinary table.
    """
    is_column = inches is not None and inches <= _WIDEST_COLUMN
    scale = 1 if is_column or inches is None else _LARGEST_SCALE
    parts, gap = layout.fitted(table, _POINTS_PER_INCH * (inches or _USUAL_INCHES) / scale)
    widest = max(layout.width_of(part, gap) for part in parts) / _POINTS_PER_INCH
    is_wide = widest > (inches if inches and is_column else _COLUMN_INCHES)
    caption = rf"\caption{{{_text(table.caption)}}}{_labels(label, prefix)}"
    lines, pages = ["% Needs booktabs."], layout.pages(parts)
    for page in pages:
        heading = caption if page is pages[0] else _CONTINUED
        lines += [
            _OPEN % {"float": "table*" if is_wide else "table", "caption": heading},
            rf"\begingroup\footnotesize\setlength{{\tabcolsep}}{{{gap / 2:g}pt}}",
            BETWEEN_PARTS.join(map(_tabular, page)),
            (_note(table) if page is pages[-1] else "") + r"\par\endgroup",
            r"\proxcovclose",
        ]
    return "\n".join(lines) + "\n"


def _note(table: TextTable) -> str:
    """A short one is centred, as the table is."""
    if not (text := r"\par ".join(map(_text, table.footnotes))):
        return ""
    text = text if table.note_length == "full" else rf"\centering {text}"
    return rf"\par\smallskip\noindent\parbox{{\linewidth}}{{{text}}}"


def _labels(label: str, prefix: str) -> str:
    """With a prefix, the plain label goes only to the first table of its name in the document."""
    plain, flag = rf"\label{{tab:{label}}}", rf"proxcov@tab:{label}\endcsname"
    first = rf"\expandafter\gdef\csname {flag}{{}}{plain}"
    return rf"\label{{tab:{prefix}:{label}}}\ifcsname {flag}\else{first}\fi" if prefix else first


def _tabular(table: TextTable) -> str:
    columns = [_Column(column) for column in table.columns]
    blocks = ["\n".join(_line(line, columns) + r" \\" for line in block) for block in table.blocks]
    lines = [
        rf"\begin{{tabular}}{{@{{}}{''.join(column.form for column in columns)}@{{}}}}",
        r"\toprule",
        *_header(table, columns),
        r"\midrule",
        "\n\\addlinespace\n".join(blocks),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join(lines)


class _Column:
    """One column of the table. With numerals in brackets it takes two of LaTeX's."""

    def __init__(self, column: TextColumn) -> None:
        boxes, self.size, self.is_text = column.boxes, column.slots, column.is_text
        slots = [[b.numerals[k] for b in boxes if k < len(b.numerals)] for k in range(self.size)]
        self.tail = max((_tail(x.text) for x in slots[0]), key=len, default="")
        self.mark_widths = [layout.MARK_WIDTH * any(x.mark for x in slot) for slot in slots]

    @property
    def form(self) -> str:
        return "l" if self.is_text else r"@{\ }".join("rl"[: self.size])

    def numerals(self, box: Box, is_printed: bool) -> str:
        cells = [self._numeral(x, slot, is_printed) for slot, x in enumerate(box.numerals)]
        return " & ".join(cells + [""] * (self.size - len(cells)))

    def _numeral(self, numeral: Numeral, slot: int, is_printed: bool) -> str:
        text = _digits(f"({numeral.text})" if slot else numeral.text)
        if numeral.best:  # the usual bold is wider, and would misalign the decimal points
            text = rf"{{\fontseries{{b}}\selectfont {text}}}"
        text = rf"{{\itshape {text}}}" if is_printed else text
        if numeral.mark:
            mark = as_mathematics(numeral.mark)
            text += rf"\rlap{{$\,\scriptstyle {mark}$}}"
        is_count_below = numeral.text.startswith("(") and "." not in numeral.text
        if not (slot or is_count_below) and (padding := self.tail[len(_tail(numeral.text)) :]):
            text += rf"\phantom{{{_text(padding)}}}"
        text += rf"\kern{self.mark_widths[slot]}pt" if self.mark_widths[slot] else ""
        if numeral.remark:  # on a line of its own, which keeps the column narrow
            lines = rf"{text}\\[-2pt]\scriptsize\itshape {_text(numeral.remark)}"
            return rf"\begin{{tabular}}[t]{{@{{}}{'rl'[slot]}@{{}}}}{lines}\end{{tabular}}"
        return text


def _header(table: TextTable, columns: list[_Column]) -> list[str]:
    lines = []
    for line in table.header:
        lines.append(_line(line, columns, is_header=True) + r" \\")
        for at, box in line.placed():
            if box.columns > 1 and box.text and line is not table.header[-1]:
                first, last = _size(columns[:at]) + 1, _size(columns[: at + box.columns])
                lines.append(rf"\cmidrule(lr){{{first}-{last}}}")
    return lines


def _line(line: TextLine, columns: list[_Column], is_header: bool = False) -> str:
    cells = []
    for at, box in line.placed():
        size, words = _size(columns[at : at + box.columns]), _text(box.words)
        words = rf"\textit{{{words}}}" if words and line.is_printed else words
        if box.numerals:
            cells.append(columns[at].numerals(box, line.is_printed))
        elif size == 1 and (columns[at].is_text or not is_header):
            cells.append(words)
        else:
            cells.append(rf"\multicolumn{{{size}}}{{c}}{{{words}}}")
    return " & ".join(cells)


def _size(columns: list[_Column]) -> int:
    return sum(column.size for column in columns)


def _tail(number: str) -> str:
    """A number's text after its whole part, such as ".25" or ".1e-3"."""
    found = re.fullmatch(r"\(?[-<>]?\d+(.*)", number)
    return found[1] if found else ""


def _digits(number: str) -> str:
    return re.sub(r"(?<!e)-", "$-$", _text(number)) if re.search(r"\d", number) else _text(number)


def _text(words: str | Symbol) -> str:
    if isinstance(words, Symbol):
        return f"${words.latex}$"
    pieces = words.split(FORMULA_END)
    pieces[::2] = map(_words, pieces[::2])
    return with_dollars(FORMULA_END.join(pieces))


def _words(words: str) -> str:
    pieces = re.split(f"([{''.join(MATHEMATICS)}{SCRIPTS}]+)", words)
    pieces[::2] = map(for_latex, pieces[::2])
    pieces[1::2] = [rf"\ensuremath{{{as_mathematics(symbols)}}}" for symbols in pieces[1::2]]
    return "".join(pieces)
