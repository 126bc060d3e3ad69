"""Words for the settings that can decide a comparison. Each experiment states its own."""

from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.experiment.sweepable import SWEPT
from proxcov.phrases import listed


def penalty(symbol: str, value: object, otherwise: str) -> str:
    """How a penalty came about. None means that it was chosen, as `otherwise` says."""
    if value is None:
        return f"{symbol} is {otherwise}"
    return f"{symbol} is swept" if value == SWEPT else f"{symbol} is {value:g} for every method"


def noise(setting: Settings) -> str:
    """A sentence, unless the noise is Gaussian as in the papers."""
    return "" if setting["noise"] in ("gaussian", SWEPT) else f" The noise is {setting['noise']}."


def diagonal_warning(rows: Rows) -> str:
    """For a comparison that penalises the diagonal: a sentence on plug-ins that are not told so."""
    own = rows.having(status="unchecked")
    is_told = own.values_of("given").fillna("").astype(str).str.contains(r"\bpenalize_diagonal\b")
    if not (names := list(own.values_of("method")[~is_told].unique())):
        return ""
    return (
        f" Note: {listed(names)} {'was' if len(names) == 1 else 'were'} not told that the diagonal "
        "is penalised, and a method that leaves it free can win by that alone. To be told, give "
        "the function the parameter penalize_diagonal, without a default."
    )
