"""LaTeX macros, so that a paper cites our numbers without typing them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from proxcov import files
from proxcov.experiment.claims import slug
from proxcov.experiment.rows import Run
from proxcov.experiment.table import Mean, number
from proxcov.experiment.verdicts import SETTINGS
from proxcov.grid.spec import Grid
from proxcov.phrases import shown
from proxcov.report import scorecard, tables
from proxcov.report.tables import shaping
from proxcov.report.tables.shaping import Shape

_LOOK_UP = r"""{\proxcov}[1]{\ifcsname proxcov/#1\endcsname\csname proxcov/#1\endcsname
  \else\PackageError{proxcov}{No number has the key #1}{See macros.tex.}\fi}"""
_SET = r"\expandafter\gdef\csname proxcov/#1\endcsname{#2}"
# If an earlier file gave the key another value, each use of it warns.
_SET_OR_WARN = r"""\def\proxcovset#1#2{\def\new{#2}%
  \ifcsname proxcov/#1\endcsname\expandafter\ifx\csname proxcov/#1\endcsname\new\else
  \def\new{\PackageWarning{proxcov}{Two macro files give #1 different values, and this is the
  later one. Put the name of its run before the key}#2}\fi\fi
  \global\expandafter\let\csname proxcov/#1\endcsname\new}"""
_INTRODUCTION = r"% \proxcov{KEY} prints one of the numbers below. An unknown key is an error."
_ON_SHOWN = "% KEY/shown has the digits that its table shows."
_HEAD = rf"\providecommand{_LOOK_UP}", rf"\providecommand{{\proxcovset}}[2]{{{_SET}}}"
_LATE_HEAD = (rf"\AtBeginDocument{{\providecommand{_LOOK_UP}}}",)


def write(run: Run, entries: pd.DataFrame, path: str) -> None:
    """A reproduction's macros. A named one has each key twice: plain, and after its name."""
    values = _verdicts(run, entries) | _numbers(run)
    _write(path, _HEAD, [*values.items(), *_prefixed(run.spec.prefix, values)])


def write_prefixed(run: Run, prefix: str, path: str) -> None:
    """A sweep's macros, whose keys start with its name, and spell levels as its tables do.

    They define no command before the document begins. A stored reproduction's macros use
    `\\newcommand`, and would otherwise fail if they came later in the preamble.
    """
    _write(path, _LATE_HEAD, _prefixed(prefix, _numbers(run)))


def write_together(runs: Mapping[Run, Sequence[tuple[Run, str, Shape]]], path: Path) -> None:
    """The macros of several runs, each with the tables that a report shows, as it shows them.

    KEY/shown has the digits of the first such table with that number, or else of the run's own.
    """
    pairs: list[tuple[str, str]] = []
    for run, chosen in runs.items():
        is_grid, values = isinstance(run.spec, Grid), {}
        if not is_grid:
            values = _verdicts(run, scorecard.build(run))
        for own, name, shape in [*chosen, *((run, name, Shape()) for name in run.tables)]:
            values = _with_shown(own, name, shape) | values
        pairs += [] if is_grid else sorted(values.items())
        pairs += sorted(_prefixed(run.spec.prefix or run.folder.name, values))
    _write(path, [_ON_SHOWN, *_LATE_HEAD], pairs)


def _verdicts(run: Run, entries: pd.DataFrame) -> dict[str, str]:
    values = {"preset": run.label}
    for by in (["paper"], ["paper", "setting"]):
        # A setting with no headline row counts 0, so that its keys do not come and go.
        levels = [entries["paper"].unique(), SETTINGS][: len(by)]
        every = pd.MultiIndex.from_product(levels) if len(by) > 1 else levels[0]
        counts = scorecard.counts(entries, *by).reindex(every, fill_value=0).stack()
        for labels, count in zip(counts.index, counts, strict=True):
            values[slug("verdicts", *labels)] = str(count)
    return values


def _prefixed(prefix: str, values: dict[str, str]) -> list[tuple[str, str]]:
    return [(f"{prefix}/{key}", value) for key, value in values.items()] if prefix else []


def _write(path: str | Path, head: Sequence[str], pairs: Iterable[tuple[str, str]]) -> None:
    definitions = (rf"\proxcovset{{{key}}}{{{value}}}" for key, value in pairs)
    lines = _INTRODUCTION, *head, r"\begingroup", _SET_OR_WARN, *definitions, r"\endgroup", ""
    files.write_text(path, "\n".join(lines))


def _numbers(run: Run) -> dict[str, str]:
    cited = (x for name in run.tables for x in _cited(run, name))
    return {key: _mathematics(number(value)) + _remark(value) for key, _, value in cited}


def _with_shown(run: Run, name: str, shape: Shape) -> dict[str, str]:
    """One table's macros. A sheet only picks its numbers, so each is found there by its value."""
    texts: dict[float, dict[str, str]] = {}
    sheet = tables.sheet_of(run, name)
    kept = {x.value for _, x in shaping.numbers_of(shaping.shaped(sheet, run, shape))}
    for column, x in shaping.numbers_of(shaping.with_digits(sheet, run)):
        texts.setdefault(x.value, {}).setdefault(column, x.text.removeprefix(x.bound))
    values = {}
    for key, column, value in _cited(run, name):
        values[key] = _mathematics(number(value)) + _remark(value)
        if value in kept:
            own = texts[value]
            text = own.get(column.removesuffix(" se")) or next(iter(own.values()))
            values[f"{key}/shown"] = _mathematics(text) + _remark(value)
    return values


def _cited(run: Run, name: str) -> Iterator[tuple[str, str, Any]]:
    """The key, the column and the value of each number in a table."""
    table, spelled = tables.build(run, name), shown if isinstance(run.spec, Grid) else str
    words = {x: _words([line[x] for line in table.lines], spelled) for x in table.keys}
    columns = _words([x for line in table.lines for x in line if x not in table.keys], str)
    stems = ["/".join([slug(name), *(words[k][x[k]] for k in table.keys)]) for x in table.lines]
    earlier = [slug(name, *(spelled(x[key]) for key in table.keys)) for x in table.lines]
    counts = Counter(earlier)
    for k, (line, stem, old) in enumerate(
        zip(table.lines, _numbered(stems), _numbered(earlier), strict=True)
    ):
        # A key of earlier releases stays, unless several lines could claim it.
        is_alias = (counts[earlier[k]] == 1 or old != earlier[k]) and old not in stems
        for column, value in line.items():
            if column not in table.keys and isinstance(value, Real) and pd.notna(value):
                for start in [stem, old] if is_alias else [stem]:
                    yield f"{start}/{columns[column]}", column, value


def _words(values: Sequence[Any], spelled: Callable[[Any], str]) -> dict[Any, str]:
    """Each value's part of a key: in lower case, or in full where two would be the same."""
    signs = {x: "-" if isinstance(x, Real) and x < 0 else "" for x in values}
    short = {x: sign + slug(spelled(x)) for x, sign in signs.items()}
    counts = Counter(short.values())
    return {x: word if counts[word] == 1 else _in_full(x) for x, word in short.items()}


def _in_full(value: Any) -> str:
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    return re.sub(r"[^A-Za-z0-9.-]", lambda x: f"+{ord(x[0]):x}+", text)


def _numbered(stems: list[str]) -> list[str]:
    """Lines that agree in all their keys go by their number, from the second on."""
    first = {stem: k for k, stem in reversed(list(enumerate(stems)))}
    return [stem if first[stem] == k else f"{stem}-line{k + 1}" for k, stem in enumerate(stems)]


def _remark(value: Any) -> str:
    """A mean that lacks some draws says so in the reader's sentence too."""
    is_short = isinstance(value, Mean) and value.is_partial
    return f" ({value.count} of {value.draws} draws)" if is_short else ""


def _mathematics(text: str) -> str:
    text = re.sub(r"e(-?\d+)$", r"\\times10^{\1}", text).replace("inf", r"\infty")
    return rf"\ensuremath{{{text}}}"
