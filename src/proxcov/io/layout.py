"""Where the table is, among titles, headers, comments and totals."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from proxcov.errors import InputError
from proxcov.escaping import from_spreadsheet
from proxcov.io.cells import FileLine
from proxcov.io.numbers import count_numbers, is_number, parse
from proxcov.io.table import Advised, FileTable

_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|median|std|sd|stdev)\W*",
    re.IGNORECASE,
)
_CORNER = re.compile(r"(?i)|(.*[ _.-])?(date|time|sample|subject|name|id|label|gene|index)s?")
_MOST_ANSWERS = 12


def as_name(cell: str) -> str:
    return str(from_spreadsheet(" ".join(cell.split())))


def words_found(cells: Iterable[str]) -> str:
    """If these cells are mostly a few repeated words, such as answers: how to code them."""
    counts = Counter(cell for cell in cells if cell and not is_number(cell))
    common = counts.most_common(_MOST_ANSWERS)
    words = [word for word, count in common if count > 1]
    if not words or 2 * sum(count for _, count in common) < counts.total():
        return ""
    return (
        f"It has the words {', '.join(map(repr, words))}. If they are answers, replace them by "
        "numbers in their order, from 1 for the lowest, and pass --correlation polychoric."
    )


class Layout:
    """Splits lines into `names` (None without a header) and `body`, all of one width."""

    def __init__(
        self, lines: list[FileLine], missing: frozenset[str], header: bool | None, notes: list[str]
    ) -> None:
        self.missing, self.notes = missing, notes
        typical = [line for line in lines[-200:] if any(map(is_number, line.cells[:200]))]
        if not typical:
            hint = words_found(cell for line in lines[1:200] for cell in line.cells)
            remedy = hint or "Give a table with a column per variable."
            raise InputError(f"The file holds no numbers. {remedy}")
        self.width = Counter(len(line.cells) for line in typical[::-1]).most_common(1)[0][0]
        typical = [line for line in typical if len(line.cells) == self.width][-30:]
        self.numeric = [j for j in range(self.width) if self._is_numeric(typical, j)]
        lines = self._without_metadata(lines) if header is not False else lines
        start = self._first_data_line(lines, header)
        self.names = self._header(lines[:start], header)
        self.body = self._body(lines[start:])
        if not self.body:
            raise InputError("The file has no row of data. Give a row per observation.")

    def table(self, delimiter: str | None) -> FileTable:
        columns = zip(*(line.cells for line in self.body), strict=True)
        lines = [line.number for line in self.body]
        return FileTable(self.names, [list(cells) for cells in columns], lines, delimiter)

    def _is_numeric(self, lines: list[FileLine], j: int) -> bool:
        cells = [line.cells[j] for line in lines if line.cells[j].lower() not in self.missing]
        return 2 * count_numbers(cells) > len(cells)

    def _count(self, line: FileLine) -> tuple[int, int]:
        """How many of the numeric columns hold a number here, and how many hold text."""
        cells = [line.cells[j] for j in self.numeric if j < len(line.cells)]
        numbers = count_numbers(cells)
        return numbers, sum(cell.lower() not in self.missing for cell in cells) - numbers

    def _is_comment(self, line: FileLine) -> bool:
        first = line.cells[0]
        if not first.startswith(("#", "//", "%")) or first.lower() in self.missing:
            return False
        is_out_of_place = first.startswith("# ") and self.numeric[:1] == [0]
        return len(line.cells) != self.width or not self._count(line)[0] or is_out_of_place

    def _without_metadata(self, lines: list[FileLine]) -> list[FileLine]:
        """Drop opening lines of a key and a value, such as `Rate,250,,,`.

        A spreadsheet pads them to the table's width, so they would pass for rows with missing
        values.
        """
        kept: list[FileLine] = []
        for k, line in enumerate(lines[:-2]):
            filled = sum(map(bool, line.cells))
            if any(line.cells[max(2, self.width // 2) :]) or filled >= len(self.numeric):
                return kept + lines[k:]
            is_pair = count_numbers(line.cells[1:]) and not is_number(line.cells[0])
            if is_pair and line.cells[0] and len(line.cells) == self.width:
                self.notes.append(f"Skipped line {line.number}, above the data: {line.excerpt}")
            else:
                kept.append(line)
        return kept + lines[-2:]

    def _first_data_line(self, lines: list[FileLine], header: bool | None) -> int:
        def is_data(position: int) -> bool:
            numbers, texts = self._count(lines[position])
            if self._is_comment(lines[position]):
                return False
            return len(lines[position].cells) >= self.width - 1 and numbers > 0 and numbers >= texts

        start = next((k for k in range(len(lines)) if is_data(k)), len(lines))
        # A title such as "Year, 2024" has numbers too, but a full line of names follows it.
        for k in range(start + 1, min(start + 10, len(lines) - 1)):
            is_names = self._count(lines[k]) == (0, len(self.numeric)) and len(self.numeric) > 1
            is_apart = k == start + 1 and lines[k].number > lines[start].number + 1
            if is_names and (is_apart or all(self._is_sparse(line) for line in lines[start:k])):
                return k + 1
        if start >= len(lines) - 1 or header is False:
            return start
        if any(not self._is_sparse(line) and not self._is_comment(line) for line in lines[:start]):
            return start
        return start + (
            header or self._is_numeric_header(lines[start], lines[start + 1 : start + 30])
        )

    def _is_sparse(self, line: FileLine) -> bool:
        """Whether a line fills too few cells to be a header or a row."""
        filled = sum(map(bool, line.cells))
        return filled < max(min(2, self.width), len(self.numeric) - 1, 0.6 * len(self.numeric))

    def _is_numeric_header(self, first: FileLine, others: list[FileLine]) -> bool:
        """Whether a first line with numbers in it is a header, such as 0, 1, 2 or years."""

        def numbers(line: FileLine) -> list[float]:
            cells = [line.cells[j] for j in self.numeric if j < len(line.cells)]
            return [parse(x, ".") or parse(x, ",") or 0.0 for x in cells if is_number(x)]

        values, rest = numbers(first), [numbers(line) for line in others]
        is_whole = all(re.fullmatch(r"\d+", x) for x in first.cells if is_number(x))
        has_text = self._count(first)[1] > 0 or len(first.cells) < self.width
        stands_out = is_whole and not any(all(x.is_integer() for x in row) for row in rest)
        steps = {b - a for a, b in pairwise(values)}
        counts_up = len(steps) == 1 and min(steps) > 0 and (len(values) > 2 or values[0] == 0)
        if has_text and not is_whole:
            raise InputError(
                f"Line {first.number} ({first.excerpt}) could be names or data.",
                remedy="Pass --header or --no-header.",
            )
        is_distinct = len(set(values)) == len(values)
        return (
            has_text
            or (stands_out and counts_up)
            or (is_distinct and self._is_corner(first, others))
        )

    def _is_corner(self, first: FileLine, others: list[FileLine]) -> bool:
        """Whether a line's first cell heads the labels under it, as Date does dates."""
        corner, labels = first.cells[0], [line.cells[0] for line in others]
        if 0 in self.numeric or len(labels) < 3 or not all(labels):
            return False
        are_dates = all(re.match(r"\d+[-/.: ]\w", label) for label in labels)
        is_heading = _CORNER.fullmatch(corner) and not any(map(_CORNER.fullmatch, labels))
        return bool(is_heading) or (are_dates and not re.search(r"\d", corner))

    def _header(self, above: list[FileLine], header: bool | None) -> list[str] | None:
        candidates = [line for line in above if header is not False and not self._is_sparse(line)]
        fitting = [line for line in candidates if self._names_in(line) is not None]
        plain = [line for line in fitting if not self._is_comment(line)] or fitting[-1:]
        # The header is the line with the most filled cells. In a tie it is the first, since a line
        # of units comes below the names. A line with a blank line under it is a title.
        attached = [
            line
            for line in plain
            if above[-1].number - line.number < len(above) - above.index(line)
        ]
        chosen = max(attached or plain, key=lambda line: sum(map(bool, line.cells)), default=None)
        second = self._second_header(chosen, plain) if chosen else None
        for line in above:
            if line is not chosen and line is not second:
                self.notes.append(f"Skipped line {line.number}, above the data: {line.excerpt}")
        if chosen is None:
            if candidates and not self._is_comment(last := candidates[-1]):
                raise InputError(
                    f"Line {last.number} has {len(last.cells)} names for {self.width} columns.",
                    remedy="Quote names with a delimiter in them, or pass --no-header.",
                )
            self.notes.append("Found no header, so the columns are named V1, V2 and so on.")
            return None
        if self._count(chosen)[0]:
            self.notes.append(
                Advised(f"Read line {chosen.number} as names.", "If it is data, pass --no-header.")
            )
        names = self._names_in(chosen) or []
        self.header_cells = chosen.cells
        if second:
            self.notes.append(f"Took the names from lines {chosen.number} and {second.number}.")
            is_shared = len({names[j] for j in self.numeric} - {""}) == 1
            names = [
                y if is_shared else f"{x} {y}" for x, y in zip(names, second.cells, strict=True)
            ]
        return list(map(as_name, names))

    def _second_header(self, first: FileLine, others: list[FileLine]) -> FileLine | None:
        """The next line of names, if it tells apart the columns that `first` names alike."""

        def distinct(*lines: FileLine) -> int:
            return len({tuple(line.cells[j] for line in lines) for j in self.numeric})

        second = next((line for line in others if line.number == first.number + 1), None)
        if second is None or not len(first.cells) == len(second.cells) == self.width:
            return None
        return second if distinct(first) < distinct(first, second) == len(self.numeric) else None

    def _names_in(self, line: FileLine) -> list[str] | None:
        names = line.cells.copy()
        if names[0].startswith("# ") or (names[0] == "#" and len(names) > self.width):
            names[:1] = filter(None, [names[0][1:].strip()])  # NumPy's savetxt
        while len(names) > self.width and not names[-1]:
            names.pop()
        return names if self.width - len(names) in (0, 1) else None

    def _body(self, lines: list[FileLine]) -> list[FileLine]:
        while lines and self._is_footer(lines[-1]):
            *lines, last = lines
            self.notes.append(f"Skipped line {last.number}, below the data: {last.excerpt}")
        body = []
        for line in lines:
            if self._is_comment(line) or (self.names and line.cells == self.header_cells):
                self.notes.append(f"Skipped line {line.number}, within the data: {line.excerpt}")
            elif len(line.cells) < self.width - 1 or any(line.cells[self.width :]):
                raise self._ragged(line)
            else:
                body.append(line)
        last_is_used = any(any(line.cells[self.width - 1 :]) for line in body)
        for line in body:
            if len(line.cells) < self.width and last_is_used:
                raise self._ragged(line)
        if self.names and len(self.names) < self.width:  # R's row names, or a trailing delimiter
            self.names = ["", *self.names] if last_is_used else [*self.names, ""]
        return [FileLine(line.number, [*line.cells, ""][: self.width]) for line in body]

    def _is_footer(self, line: FileLine) -> bool:
        texts = [x for x in line.cells if x.lower() not in self.missing and not is_number(x)]
        if any(map(_SUMMARY.fullmatch, texts)) and not set(texts) <= set(self.names or []):
            return True
        numbers, words = self._count(line)
        is_odd = len(line.cells) != self.width or words > 0 or not numbers
        return bool(texts) and is_odd and self._is_sparse(line) and numbers <= words

    def _ragged(self, line: FileLine) -> InputError:
        return InputError(
            f"Line {line.number} has {len(line.cells)} cells where the others have {self.width}: "
            f"{line.excerpt}. Write NA for a missing value, and quote text with delimiters."
        )
