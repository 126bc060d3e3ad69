"""Benfenati's Tables 1 to 3, against brute force."""

import pandas as pd

from proxcov.experiment.rows import Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span, Symbol
from proxcov.experiment.table import Table

_LOSSES = {
    "Quadratic": ("Table 1", Symbol("‖C‖²/2", r"\|C\|_F^2 / 2")),
    "LogDet": ("Table 2", Symbol("−log det C", r"-\log\det C")),
    "VonNeumann": ("Table 3", Symbol("tr(C log C)", r"\mathrm{tr}(C \log C)")),
    "NoisyLogDet": ("Equation (57)", Symbol("σ = 0.5", r"\sigma = 0.5")),
}


def prox_tables(run: Run) -> Table:
    table = Table(keys=["table", "f", "g0"])
    columns = {"residual": "worst error", "printed_error": "error as printed"}
    rows = run.rows("prox_tables").reindex(columns=[*table.keys, "points", "status", *columns])
    table.lines = rows.rename(columns=columns).records()
    return table


def sheet(run: Run) -> Sheet:
    """A line per penalty and a column per loss, which is one of the paper's tables."""
    everything, block = run.rows("prox_tables"), Block()
    for labels, rows in groups(everything, "g0") if "g0" in everything else []:
        block.append([labels["g0"], *(_errors(rows.having(f=f)) for f in _LOSSES)])
    tables, losses = zip(*_LOSSES.values(), strict=True)
    return Sheet(
        "Benfenati, Tables 1 to 3: worst relative error of our proximity operators.",
        [["", *tables], ["Penalty g₀", *losses]],
        1,
        "Against a search in 70-digit arithmetic, for eigenvalues of both signs from 10⁻⁸ to 10⁸. "
        "In brackets: the printed closed form in double precision. A blank "
        "is a pair that the paper does not give.",
        [block or [[Span("failed", 1 + len(_LOSSES))]]],
        brief="Against 70-digit arithmetic. In brackets: the printed closed form.",
    )


def _errors(rows: pd.DataFrame) -> Field:
    if rows.empty:
        return ""
    ours, theirs = (float(rows[column].iloc[0]) for column in ("residual", "printed_error"))
    return Number(ours, ".0e" if ours else ".0f"), Number(theirs, ".1g")


def findings(run: Run, entries: pd.DataFrame) -> list[str]:
    rows = run.rows("prox_tables")
    errors, printed = (rows.values_of(x).dropna() for x in ("residual", "printed_error"))
    if errors.empty:
        return []
    return [
        f"Of the {len(errors)} proximity operators, {(rows['status'] == 'certified').sum()} agree "
        f"with a brute-force search in our form. In double precision, {(printed > 1e-8).sum()} of "
        "the printed closed forms lose over half their digits at extreme values, or overflow. The "
        "verdicts are on the formulas, at moderate values."
    ]
