"""The settings that can decide a comparison of covariance estimates."""

from proxcov.experiment import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.papers.benfenati.covariance.study import FOLDS


def stated(setting: Settings, rows: Rows) -> str:
    penalties = "Each case sets μ₀ and μ₁ for every method, and none is tuned"
    if "mu1" in setting:  # a sweep's point
        chosen = f"chosen for each estimator by {FOLDS}-fold cross-validation"
        pairs = ("μ₀", setting["mu0"]), ("μ₁", setting["mu1"])
        penalties = ", and ".join(conditions.penalty(*pair, chosen) for pair in pairs)
    plugins = " A plug-in gets only μ₁." * bool(len(rows.having(status="unchecked")))
    return (
        f"The diagonal is penalised. {penalties}.{plugins} An entry is nonzero above "
        f"{setting['support_threshold']:g}."
        + conditions.noise(setting)
        + conditions.diagonal_warning(rows)
    )
