"""What journals and SPSS print around a correlation: stars, intervals, p-values and counts."""

import re

from proxcov.io.cells import FileLine
from proxcov.io.numbers import is_number, without_stars
from proxcov.io.table import Advised

_INTERVAL = re.compile(r"\s*\[\s*[-\u2212+]?[\d.,]*\d[,;] *[-\u2212+]?[\d.,]+\s*\]$")
_COEFFICIENT = re.compile(r"(?i)(pearson )?correlation( coefficient)?")


def entries_only(lines: list[FileLine], notes: list[str]) -> list[FileLine]:
    return _unstarred(_without_intervals(_from_spss(lines, notes), notes), notes)


def _from_spss(lines: list[FileLine], notes: list[str]) -> list[FileLine]:
    """SPSS gives each variable several lines, and names them in a column after the labels."""
    places = [
        (k, j)
        for k, line in enumerate(lines)
        for j in (1, 2)
        if _COEFFICIENT.fullmatch("".join(line.cells[j : j + 1]))
    ]
    if len(places) < 2 or places[0][0] == 0:
        return lines
    first, column = places[0]
    kept = [lines[first - 1], *(lines[k] for k, j in places if j == column)]
    counts = [
        int(x)
        for line in lines
        if line.cells[column : column + 1] == ["N"]
        for x in line.cells[column:]
        if x.isdecimal()
    ]
    advice = f"For eBIC, pass --samples {min(counts)}." if counts else ""
    notes.append(Advised("Read SPSS's table of correlations.", advice))
    return [FileLine(x.number, [x.cells[column - 1], *x.cells[column + 1 :]]) for x in kept]


def _without_intervals(lines: list[FileLine], notes: list[str]) -> list[FileLine]:
    def bare(cell: str) -> str:  # [0,85] is a reliability with a decimal comma
        return cell if is_number(cell.strip("[]")) else _INTERVAL.sub("", cell)

    without = [FileLine(line.number, list(map(bare, line.cells))) for line in lines]
    if without != lines:
        notes.append("Left out the confidence intervals.")
    return [line for line in without if any(line.cells)]


def _unstarred(lines: list[FileLine], notes: list[str]) -> list[FileLine]:
    def entry(cell: str) -> str:
        bare = without_stars(cell)
        if re.fullmatch(r"\[[\d.,]+\]", bare):
            bare = f"({bare[1:-1]})"
        return bare if bare != cell and is_number(bare) else cell

    bare = [FileLine(line.number, list(map(entry, line.cells))) for line in lines]
    if bare != lines:
        notes.append("Read the numbers without their stars and other marks.")
    return bare
