"""The tables of a file that holds several, or that has a block of metadata above its one."""

from dataclasses import dataclass, field
from itertools import groupby

from proxcov.io.cells import FileLine
from proxcov.io.numbers import is_number
from proxcov.io.table import ReadOptions, pick

_LONGEST_TITLE = 3  # lines
_LEAST_ROWS_WITHOUT_NAMES = 10  # fewer, above a table with names, are its metadata
_COMMENT = ("#", "//", "%")


@dataclass
class _FileSection:
    title: str = ""
    names: list[str] = field(default_factory=list)
    above: list[FileLine] = field(default_factory=list)
    rows: list[FileLine] = field(default_factory=list)

    @property
    def lines(self) -> list[FileLine]:
        return self.above + self.rows

    def is_table(self) -> bool:
        """Whether it has rows of several numbers. A block of keys and values does not."""
        full = sum(sum(map(is_number, line.cells[:50])) > 1 for line in self.rows[:50])
        if self.names:
            return full > 0 and len(self.rows) > 1
        widths = [len(_filled(line)) for line in self.rows[:50]]
        is_even = bool(widths) and 4 * widths.count(widths[-1]) > 3 * len(widths)
        least = 2 if self.title else _LEAST_ROWS_WITHOUT_NAMES
        return full >= (least if is_even else 4 * _LEAST_ROWS_WITHOUT_NAMES)


def chosen_table(lines: list[FileLine], options: ReadOptions, notes: list[str]) -> list[FileLine]:
    """The lines of the one table to read, from its title to its footer."""
    sections = _sections(lines, options.spellings) if options.header is not False else []
    tables = [section for section in sections if section.is_table()]
    if len(sections) < 2 or not tables:
        if options.table is not None:
            title = sections[0].title if sections else ""
            pick([title], ["the only one"], options.table, "--table")
        return lines
    titles = [table.title or ", ".join(table.names)[:60] or "untitled" for table in tables]
    sizes = [f"lines {table.lines[0].number} to {table.lines[-1].number}" for table in tables]
    position = pick(titles, sizes, options.table, "--table")
    if len(tables) > 1:
        notes.append(f"Read table {position + 1} of {len(tables)}: {titles[position]!r}.")
    for section in sections:
        if not section.is_table():
            first, last = section.lines[0], section.lines[-1]
            end = "" if first is last else f" to line {last.number}"
            notes.append(f"Skipped line {first.number}{end}, outside the table: {first.excerpt}")
    return tables[position].lines


def _sections(lines: list[FileLine], missing: frozenset[str]) -> list[_FileSection]:
    """Split the lines into sections. A title or a new header, between rows of data, starts one."""
    is_data = [
        any(map(is_number, line.cells)) and not (k and _is_numbered_header(line, lines[k - 1]))
        for k, line in enumerate(lines)
    ]
    runs = [
        (has_data, [line for _, line in run])
        for has_data, run in groupby(zip(is_data, lines, strict=True), key=lambda pair: pair[0])
    ]
    sections = [_FileSection()]
    for k, (has_data, run) in enumerate(runs):
        current = sections[-1]
        if has_data or k == len(runs) - 1:
            current.rows += run
            continue
        headers = [line for line in run if _names(line, runs[k + 1][1][0], missing)]
        names = _filled(headers[0]) if headers else []
        borrowed = _title_with_numbers(current.rows) if headers else []
        titles = [
            line
            for line in borrowed + run
            if line.number < (headers[0].number if headers else run[-1].number + 1)
            and not line.cells[0].startswith(_COMMENT)
        ]
        if not titles and not current.above and len(current.rows) <= _LONGEST_TITLE:
            titles = [line for line in current.rows[:1] if not is_number(line.cells[0])]
        new = _FileSection(" ".join(_filled(titles[-1]))[:80] if titles else "", names, run)
        if not current.lines:
            sections[-1] = new
        elif _is_new(new, current):
            del current.rows[len(current.rows) - len(borrowed) :]
            sections.append(new)
        else:
            current.rows += run
    return [section for section in sections if section.lines]


def _is_new(new: _FileSection, current: _FileSection) -> bool:
    is_apart = new.above[0].number > current.lines[-1].number + 1
    if not new.names:
        return is_apart and bool(new.title and current.title) and not current.names
    if new.names == current.names:  # without a title of its own, a header repeats for a new page
        return new.title not in ("", current.title)
    if is_apart or new.title:
        return True
    if not current.names and len(current.rows) > 1:  # a row of words may be a fault in the data
        last = _filled(current.rows[-1])
        return len(last) != len(new.names) or not all(map(is_number, last))
    return len(new.names) != len(current.names)


def _filled(line: FileLine) -> list[str]:
    return [cell for cell in line.cells if cell]


def _is_numbered_header(line: FileLine, previous: FileLine) -> bool:
    """Whether it is `Variable,1,2,3` under a title."""
    if any(previous.cells[1:]) or is_number(previous.cells[0]) or is_number(line.cells[0]):
        return False
    numbers = [cell.strip("().") for cell in line.cells if is_number(cell)]
    return len(numbers) > 1 and numbers == [str(k + 1) for k in range(len(numbers))]


def _names(line: FileLine, row: FileLine, missing: frozenset[str]) -> bool:
    """Whether `line` is a header for `row`: mostly distinct names, above its numbers."""
    filled = _filled(line)
    is_comment = line.cells[0].startswith(_COMMENT) and line.cells[0] != "#"
    if len(filled) < 2 or is_comment or filled[-1].lower() in missing:
        return False
    has_row_names = len(line.cells) == len(row.cells) - 1  # R gives them no heading
    cells = ["", *line.cells] if has_row_names else line.cells
    above = [
        cells[j].lower() if j < len(cells) else ""
        for j, cell in enumerate(row.cells)
        if is_number(cell) and (j or cells[0])
    ]
    is_named = 10 * sum(name in missing for name in above) <= len(above)
    return bool(above) and is_named and 2 * len(set(above)) > len(above)


def _title_with_numbers(rows: list[FileLine]) -> list[FileLine]:
    """The last few of `rows`, if they are really the next table's title, such as `Year, 2024`.

    They are if a blank line is above them, and they have another form than the row before it.
    """
    for k in range(len(rows) - 1, max(len(rows) - 1 - _LONGEST_TITLE, 0), -1):
        if rows[k].number > rows[k - 1].number + 1:
            is_labelled = not is_number(rows[k - 1].cells[0])
            is_unlike = all(
                not is_number(line.cells[0])
                and not (is_labelled and len(line.cells) == len(rows[k - 1].cells))
                for line in rows[k:]
            )
            return rows[k:] if is_unlike else []
    return []
