"""The settings that can decide a comparison under noise."""

from proxcov.experiment import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.experiment.sweepable import SWEPT
from proxcov.phrases import counted

DIAGONAL = {
    True: "The diagonal is penalised.",
    False: "The diagonal is not penalised.",
    SWEPT: "The diagonal is penalised where shown.",
}


def stated(setting: Settings, rows: Rows) -> str:
    return f"{DIAGONAL[setting['penalize_diagonal']]} {beside_diagonal(setting, rows)}"


def beside_diagonal(setting: Settings, rows: Rows) -> str:
    draws = counted(setting["tuning_draws"], "other draw")
    mu1 = conditions.penalty(
        "μ₁", setting.get("mu1"), f"tuned for each method to its least rmse on {draws}"
    )
    mu0 = conditions.penalty("μ₀", setting.get("mu0"), "tuned against the truth too")
    unit = " times the truth's smallest diagonal entry" if setting.get("truth") else ""
    return (
        f"{mu1}. {mu0}, where the model has it. "
        f"An entry is nonzero above {setting['support_threshold']:g}{unit}."
        + conditions.noise(setting)
        + conditions.diagonal_warning(rows) * bool(setting["penalize_diagonal"])
    )
