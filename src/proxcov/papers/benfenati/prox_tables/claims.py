"""A verdict on each row of Benfenati's Tables 1 to 3."""

from collections.abc import Iterator

import numpy as np

from proxcov.experiment.claims import Claim, Entry, slug
from proxcov.experiment.points import Numbers
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import Item
from proxcov.papers.benfenati.prox_tables import printed

TABLES = Item("Benfenati", "Tables 1 to 3", part="benfenati_tables1to3")
POINTS = (Numbers({"part": TABLES.part}, "the operators of Tables 1 to 3, with our errata,"),)

_HALF_THE_DIGITS = 1e-8


def entries(run: Run) -> Iterator[Entry]:
    """The printed formula must agree with our operator, and that with brute force."""
    for table, penalty in sorted(printed.FORMS):
        row = run.rows("prox_tables").having(table=table, g0=penalty)
        text = f"Table {table}, {penalty}: relative error of the printed operator"
        claim, readings = Claim(text, slug(penalty), f"table{table}"), {"formula_error": TABLES}
        if (table, penalty) in printed.MISPRINTED:
            readings["mended_error"] = TABLES.after_erratum("with the sign outside")
        for column, item in readings.items():
            error = np.maximum(row.values_of(column).max(), row.values_of("residual").max())
            yield item.within(claim, "the prox", error, high=_HALF_THE_DIGITS)
