"""The settings that can decide a comparison under noise."""

from proxcov.compare import conditions
from proxcov.compare.subject import SWEPT
from proxcov.compare.tuning import ORACLE
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows

CREDIT = (
    "Subtracting σ²I from S goes back to Loh and Wainwright (2012) and Fan et al. (2019), and only "
    "the comparison is ours."
)
DIAGONAL = {
    True: "The diagonal is penalised.",
    False: "The diagonal is not penalised.",
    SWEPT: "The diagonal is penalised where shown.",
}


def stated(setting: Settings, rows: Rows) -> str:
    return f"{DIAGONAL[setting['penalize_diagonal']]} {beside_diagonal(setting, rows)}"


def beside_diagonal(setting: Settings, rows: Rows) -> str:
    tuned = conditions.tuned(setting, rows, ORACLE.words, "rmse")
    mu1 = conditions.penalty("μ₁", setting.get("mu1"), tuned)
    mu0 = conditions.penalty(
        "μ₀", setting.get("mu0"), tuned if setting.get("mu1") is not None else "too"
    )
    unit = conditions.unit(setting, "smallest")
    return (
        f"{mu1}. {mu0}, where the model has it. "
        f"An entry is nonzero above {setting['support_threshold']:g}{unit}."
        + conditions.others(setting, rows)
        + (conditions.untold_diagonal(rows) if setting["penalize_diagonal"] else "")
    )
