"""The settings that can decide a comparison of covariance estimates."""

from proxcov.compare import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.papers.benfenati.covariance.study import CROSS_VALIDATION


def threshold_of(section: Settings, labels: Settings) -> float:
    """The support threshold of the config's case with these labels."""
    for case in section["cases"]:
        own = " ".join(map(str, case["blocks"])), case["mu0"], case["mu1"]
        if own == (labels["blocks"], labels["mu0"], labels["mu1"]):
            return (section | case)["support_threshold"]
    return section["support_threshold"]


def stated(setting: Settings, rows: Rows) -> str:
    penalties = "Each case sets μ₀ and μ₁ for every method, and none is tuned"
    cases = [setting] if "mu1" in setting else [setting | case for case in setting["cases"]]
    thresholds = list(dict.fromkeys(f"{case['support_threshold']:g}" for case in cases))
    by_case = ", by case" if len(thresholds) > 1 else ""
    if "mu1" in setting:  # a sweep's point
        chosen = conditions.tuned(setting, rows, CROSS_VALIDATION.words, "rmse")
        pairs = ("μ₀", setting["mu0"]), ("μ₁", setting["mu1"])
        penalties = ", and ".join(conditions.penalty(*pair, chosen) for pair in pairs)
        if setting["mu0"] is None and setting["mu1"] is None:
            penalties = f"μ₀ and μ₁ are {chosen}"
    plugins = " A plug-in gets μ₀ only if it asks." if len(rows.of_plugins()) else ""
    return (
        f"The diagonal is penalised. {penalties}.{plugins} An entry is nonzero above "
        f"{' or '.join(thresholds)}{conditions.unit(setting, 'largest')}{by_case}."
        + conditions.others(setting, rows)
        + conditions.untold_diagonal(rows)
    )
