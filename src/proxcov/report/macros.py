"""LaTeX macros, so that a paper cites our numbers without typing them."""

import re
from numbers import Real

import pandas as pd

from proxcov import files
from proxcov.experiment.claims import slug
from proxcov.experiment.rows import Run
from proxcov.experiment.table import number
from proxcov.report import scorecard, tables

_PREAMBLE = r"""% \proxcov{KEY} prints one of the numbers below. An unknown key is an error.
\newcommand{\proxcov}[1]{\ifcsname proxcov/#1\endcsname\csname proxcov/#1\endcsname
  \else\PackageError{proxcov}{No number has the key #1}{See macros.tex.}\fi}
\newcommand{\proxcovset}[2]{\expandafter\def\csname proxcov/#1\endcsname{#2}}
"""


def write(run: Run, entries: pd.DataFrame, path: str) -> None:
    values = {"preset": run.label}
    for by in (["paper"], ["paper", "setting"]):
        for labels, count in scorecard.counts(entries, *by).stack().items():
            values[slug("verdicts", *labels)] = str(count)
    for name in (name for experiment in run.experiments for name in experiment.tables):
        table, seen = tables.build(run, name), set()
        for position, line in enumerate(table.lines):
            stem = slug(name, *(line[key] for key in table.keys))
            stem += f"-line{position + 1}" if stem in seen else ""
            seen.add(stem)
            for column, value in line.items():
                if column not in table.keys and isinstance(value, Real) and pd.notna(value):
                    values[f"{stem}/{slug(column)}"] = _mathematics(number(value))
    lines = (rf"\proxcovset{{{key}}}{{{value}}}" for key, value in values.items())
    files.write_text(path, _PREAMBLE + "\n".join(lines) + "\n")


def _mathematics(text: str) -> str:
    text = re.sub(r"e(-?\d+)$", r"\\times10^{\1}", text).replace("inf", r"\infty")
    return rf"\ensuremath{{{text}}}"
