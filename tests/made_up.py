"""Finished runs whose rows are given, and not computed."""

import pandas as pd

from proxcov import files
from proxcov.experiment import RUN_FORMAT
from proxcov.run.settings import resolve
from proxcov.run.stored import run_at


def stored(folder, study, settings, rows):
    (folder / "rows").mkdir(parents=True)
    rows = pd.DataFrame({"solver": "auto"} | x for x in rows)
    rows = rows.assign(format_version=RUN_FORMAT, residual=0.0)
    rows.to_csv(folder / f"rows/{study}.csv", index=False)
    spec = resolve({"preset": "paper", "name": "x"} | settings)
    provenance = {"format_version": RUN_FORMAT, "settings": spec.settings}
    files.write_json(folder / "provenance.json", provenance)
    return run_at(folder, spec)
