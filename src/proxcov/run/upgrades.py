"""Bringing a run of an earlier format up to date as it is loaded. No other module knows of those.

This is history, so it names experiments, as nothing else outside their own folders does.
"""

import pandas as pd

from proxcov.experiment.cases import Settings
from proxcov.experiment.config import merged
from proxcov.run.settings import implied_by, preset_settings

# What runs of version 1 did, where they had no key to say so.
_VERSION1_SETTINGS: Settings = {
    "covariance": {"fixed_signal": False},
    "noise_sweep": {"rcond": None, "rival_sigmas": []},
    "perspective": {"data": "fresh"},
    "applications": {"joint_mle": {"data": "fresh"}},
}
_PATH_METHODS = {"auto": "dtrace-path", "glasso": "glasso-path"}


def current_settings(stored: Settings, version: int) -> Settings:
    """With the keys that came later, at the values that the run used."""
    defaults = preset_settings()
    defaults = merged(defaults, implied_by(stored, defaults))
    return merged(merged(defaults, _VERSION1_SETTINGS if version == 1 else {}), stored)


def current_rows(study: str, rows: pd.DataFrame, version: int) -> pd.DataFrame:
    if version == 1 and study in ("perspective", "joint_mle"):
        rows = rows.assign(data="fresh")
    if version == 1 and study == "dtrace":
        rows = _with_path_rows(rows)
    if version < 4 and study in ("perspective", "scaled_lasso"):
        rows = _with_stand_ins_named(rows)
    if version < 4 and "truth_nonzeros" in rows:
        rows = rows.assign(truth_edges=rows["truth_nonzeros"] / 2)
    return rows


def _with_path_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """A path was an array of a fit's row. Its new row keeps that row's index, and so its arrays."""
    fits = rows.loc[rows["method"].isin(_PATH_METHODS), ["model", "p", "draw", "method"]]
    return pd.concat([rows, fits.replace({"method": _PATH_METHODS})])


def _with_stand_ins_named(rows: pd.DataFrame) -> pd.DataFrame:
    """Where MOSEK refused some draws of a size, Clarabel solved those under MOSEK's name."""
    is_planned = rows["method"] == "mosek"
    sizes = [rows[column] for column in ("input", "N", "p") if column in rows]
    has_mosek = (rows["solver"] == "mosek").groupby(sizes).transform("any")
    is_stand_in = is_planned & has_mosek & (rows["solver"] == "clarabel")
    return rows.assign(method=rows["method"].mask(is_stand_in, "clarabel"))
