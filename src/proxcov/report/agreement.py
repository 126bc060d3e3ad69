"""Whether a run gives the committed reference's numbers, in the cells that the two share."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from proxcov import files
from proxcov.compare.scores import HEADINGS, SHARES
from proxcov.escaping import for_spreadsheet, from_spreadsheet
from proxcov.experiment.declaration import Experiment
from proxcov.experiment.rows import Rows, Run
from proxcov.phrases import shown
from proxcov.report import reference, scorecard
from proxcov.report.reference import worded

TITLE = "Did my run agree with the reference?"
FILE = "agreement.csv"

# Solves are certified to 1e-6, and another BLAS may stop them a step apart.
_RELATIVE, _ABSOLUTE = 1e-3, 1e-6
_SAME_OPTIMUM = 1e-5  # the relative distance between two objectives that count as one
_NEAR_ZERO = 1e-3  # a gap of 1e-6 leaves its square root open in the estimate
_AT_THE_THRESHOLD = 10  # edges. Between two processors, we have seen up to 5.
_MOST_LISTED = 20
_COLUMNS = ["study", "cell", "method", "draw", "agrees", "differences", "left_open", "in_words"]


class Answer(NamedTuple):
    headline: str
    lists: dict[str, list[str]]  # by the sentence that introduces each
    full_run: str


def compare(run: Run, theirs: Run) -> pd.DataFrame:
    """One line for each shared cell that was computed."""
    lines = (x for study in run.studies for x in _lines(run, theirs, study))
    return pd.DataFrame(lines, columns=_COLUMNS)


def write(run: Run, path: str) -> None:
    cells = compare(run, x) if (x := reference.opened()) else pd.DataFrame(columns=_COLUMNS)
    files.write_text(path, cells.map(for_spreadsheet).to_csv(index=False))


def answer(run: Run, entries: pd.DataFrame) -> Answer | None:
    """None for the reference itself, and for a run that shares nothing with it."""
    path = run.folder / FILE
    cells = pd.read_csv(path, keep_default_na=False) if path.is_file() else pd.DataFrame()
    if cells.empty:
        return None
    cells = cells.reindex(columns=_COLUMNS, fill_value="")  # earlier releases have no words
    agrees, words = cells["agrees"], cells["in_words"].map(from_spreadsheet)
    differing, left_open = list(words[~agrees]), list(words[agrees & (words != "")])
    headlines = scorecard.headlines(scorecard.counted(entries))
    judged_by_both, changed = _changed_verdicts(headlines)
    share = "All" if agrees.all() else f"{agrees.sum()} of the"
    sentences = [
        f"{share} {len(cells)} solves that this run shares with the committed reference agree "
        "with it."
    ]
    if left_open:
        verb = "differs" if len(left_open) == 1 else "differ"
        sentences.append(
            f"Of those, {len(left_open)} {verb} only in what a certificate leaves open."
        )
    if judged_by_both:
        sentences.append(
            f"The verdict changes for {len(changed) or 'none'} of the {judged_by_both} numbers and "
            "claims that both judge."
        )
    lists = {
        "These solves disagree:": differing,
        "These differ only in what a certificate leaves open, such as an entry at the support's "
        "threshold, or a value near zero:": left_open,
        "These verdicts change, as they can with other draws or with fewer:": changed,
    }
    lists = {heading: _first_of(lines) for heading, lines in lists.items() if lines}
    return Answer(" ".join(sentences), lists, reference.advice(headlines))


def _first_of(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LISTED
    return lines[:_MOST_LISTED] + ([f"And {rest} more."] if rest > 0 else [])


def _changed_verdicts(headlines: pd.DataFrame) -> tuple[int, list[str]]:
    """How many both runs judge, and those of them with two verdicts."""
    theirs = reference.verdicts()
    pairs = [
        (x, theirs[x.key])
        for x in scorecard.by_key(headlines).values()
        if x.key in theirs and not (x.reason or theirs[x.key].reason)
    ]
    return len(pairs), [
        f"{x.paper}, {x.item}: {x.wording}. Printed: {x.published}. Here it is {x.verdict}, with "
        f"{worded(x.ours)}, and in the reference {y.verdict}, with {worded(y.ours)}."
        for x, y in pairs
        if x.verdict != y.verdict
    ]


def _lines(run: Run, other: Run, study: str) -> Iterator[dict[str, object]]:
    experiment = run.owner(study, "studies")
    ours, theirs = (_by_cell(side.rows(study)) for side in (run, other))
    shared = ours.index.intersection(theirs.index, sort=False)
    ours, theirs = ours.loc[shared], theirs.loc[shared]
    compared = [x for x in _compared(ours, theirs) if x not in experiment.machine_dependent]
    differs = pd.DataFrame({x: _differs(ours, theirs, x) for x in compared})
    for cell, marks in differs.groupby(level=0, sort=False):
        columns, disagreeing, texts = list(marks.columns[marks.any()]), set(), []
        for line in marks.index[marks.any(axis=1)]:  # a cell may have several rows
            pair, names = (ours.loc[line], theirs.loc[line]), list(marks.columns[marks.loc[line]])
            disagreeing |= {name for name in names if not _is_left_open(*pair, name)}
            texts.append(_in_words(experiment, *pair, names))
        first = ours.loc[marks.index[0]]
        yield {
            "study": study,
            "cell": cell,
            "method": first["method"],
            "draw": first["draw"],
            "agrees": not disagreeing,
            "differences": " ".join(x for x in columns if x in disagreeing),
            "left_open": " ".join(x for x in columns if x not in disagreeing),
            "in_words": " ".join(texts),
        }


def _is_left_open(ours: pd.Series, theirs: pd.Series, column: str) -> bool:
    """Whether two answers that are equally good may differ so."""
    if ours["status"] != theirs["status"]:
        return False
    if not np.isclose(ours["objective"], theirs["objective"], _SAME_OPTIMUM, 0):
        return False
    if column in (*SHARES, "shd") and "shd" in ours:
        return bool(0 < abs(ours["shd"] - theirs["shd"]) <= _AT_THE_THRESHOLD)
    return bool(np.abs([ours[column], theirs[column]]).max() < _NEAR_ZERO)


def _in_words(experiment: Experiment, ours: pd.Series, theirs: pd.Series, names: list[str]) -> str:
    # A row's labels stand between these two columns.
    labels = ours["preset":"draw"].iloc[1:-1].dropna().drop("blocks", errors="ignore")
    setting = "".join(f"{key} = {shown(value)}, " for key, value in labels.items())
    values = "; ".join(
        f"{HEADINGS.get(x, x.replace('_', ' ').replace('@', ' to '))} is {worded(ours[x])} here "
        f"and {worded(theirs[x])} there"
        for x in names
    )
    method = experiment.paper.method_heading(ours["method"])
    return f"{experiment.title}, {setting}{method}, draw {ours['draw']}: {values}."


def _by_cell(rows: Rows) -> pd.DataFrame:
    rows = rows.assign(cell=rows.values_of("cell"))
    rows = rows[rows["cell"].notna() & (rows.values_of("status") != "skipped")]
    return rows.assign(line=rows.groupby("cell").cumcount()).set_index(["cell", "line"])


def _compared(ours: pd.DataFrame, theirs: pd.DataFrame) -> list[str]:
    """The status and the numbers, but no time."""
    their_numbers = theirs.select_dtypes("number")
    numbers = [name for name in ours.select_dtypes("number").columns if name in their_numbers]
    wanted = [name for name in numbers if "seconds" not in name and name != "format_version"]
    return ["status", *wanted] if len(ours) else []


def _differs(ours: pd.DataFrame, theirs: pd.DataFrame, column: str) -> pd.Series:
    if column == "status":
        return ours[column] != theirs[column]
    is_close = np.isclose(ours[column], theirs[column], _RELATIVE, _ABSOLUTE, equal_nan=True)
    # The fast solvers' iteration counts vary between machines, and no table relies on them.
    if column.startswith("iterations"):
        is_close |= (ours["solver"] == "auto").to_numpy()
    return pd.Series(~is_close, ours.index)
