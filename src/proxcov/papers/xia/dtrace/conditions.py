"""The settings that can decide a comparison with D-trace."""

from proxcov.experiment import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows


def stated(setting: Settings, rows: Rows) -> str:
    chosen = (
        f"chosen for each method by {setting['folds']}-fold cross-validation: on its own loss for "
        "D-trace, and on the Gaussian likelihood for the others"
    )
    plugins = ", so a plug-in must return exact zeros" * bool(len(rows.having(status="unchecked")))
    return (
        f"The diagonal is not penalised. {conditions.penalty('λ', setting['penalty'], chosen)}. "
        f"The support has no threshold{plugins}.{conditions.noise(setting)}"
    )
