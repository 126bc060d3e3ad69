"""Our scores for a line of Table 1, at either reading of the lambda that the paper leaves out."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from proxcov.experiment.rows import Rows, Run
from proxcov.papers.xia.dtrace.study import ALGORITHMS, PATH_COLUMNS, PATHS
from proxcov.result import Array

_FINE = 2001


@dataclass(frozen=True)
class Path:
    """Each draw's scores along lambda, interpolated between the lambdas that ran."""

    levels: Array
    scores: Array  # by draw, lambda and `PATH_COLUMNS`

    @classmethod
    def of(cls, run: Run, rows: Rows, method: str) -> "Path | None":
        fast = "auto" if method in ALGORITHMS else method
        paths = run.arrays("dtrace", rows.having(method=PATHS.get(fast)), "path")
        length = min(map(len, paths), default=0)  # a path ends where the problem is unbounded
        if length < 2:
            return None
        scores = np.array([path[:length][::-1] for path in paths], float)
        return cls(scores[0, :, 0], scores)

    def mean(self) -> pd.DataFrame:
        levels = np.linspace(self.levels[0], self.levels[-1], _FINE)
        curve = PchipInterpolator(self.levels, self.scores.mean(axis=0))
        return pd.DataFrame(curve(levels), columns=PATH_COLUMNS)

    def at_tn(self, tn: float) -> Rows:
        """Each draw's scores at the one lambda whose mean TN this is. No rows if none has it."""
        mean = self.mean()
        if not mean["tn"].min() <= tn <= mean["tn"].max():
            return Rows()
        level = np.interp(tn, mean["tn"].cummax(), mean["lambda"])
        scores = PchipInterpolator(self.levels, self.scores, axis=1)(level)
        return Rows(scores, columns=PATH_COLUMNS).assign(draw=range(len(scores)))


def implied(run: Run, rows: Rows, theirs: dict[str, str]) -> Rows:
    """Our scores at the lambda that gives this printed line's TN."""
    path = Path.of(run, rows, theirs["method"]) if theirs and not rows.empty else None
    return path.at_tn(float(theirs["tn"])) if path else Rows()


def validated(rows: Rows, method: str) -> Rows:
    """A method's rows at the cross-validated lambda.

    If APG or ADMM ran on fewer draws than the fast solver, the fast solver's rows are returned,
    since all three give the same estimate.
    """
    own, fast = rows.having(method=method), rows.having(method="auto")
    return fast if method in ALGORITHMS and len(fast) > len(own) else own
