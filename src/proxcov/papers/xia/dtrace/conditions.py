"""The settings that can decide a comparison with D-trace."""

from proxcov.compare import conditions
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.papers.xia.dtrace.study import CROSS_VALIDATION


def stated(setting: Settings, rows: Rows) -> str:
    chosen = conditions.tuned(setting, rows, CROSS_VALIDATION.words, "operator norm error")
    plugins = ", also for a plug-in" if len(rows.of_plugins()) else ""
    return (
        f"The diagonal is not penalised. {conditions.penalty('λ', setting['penalty'], chosen)}. "
        f"The support has no threshold{plugins}.{conditions.others(setting, rows)}"
    )
