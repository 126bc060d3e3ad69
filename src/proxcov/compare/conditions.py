"""Words for the settings that can decide a comparison. They state what was done, and no advice."""

from proxcov.compare import noise
from proxcov.compare.comparison import ITSELF, TUNING_DRAWS
from proxcov.compare.methods import FOLDS
from proxcov.compare.scores import HEADINGS
from proxcov.compare.subject import SWEPT
from proxcov.compare.tuning import PAPER, TUNINGS, FromRows
from proxcov.experiment.cases import Settings
from proxcov.experiment.rows import Rows
from proxcov.phrases import counted, listed


def penalty(symbol: str, value: object, otherwise: str) -> str:
    """How a penalty came about. None means that it was chosen, as `otherwise` says."""
    if value is None:
        return f"{symbol} is {otherwise}"
    if value == SWEPT:
        return f"{symbol} varies with the setting"
    return f"{symbol} is {value:g} for every method"


def tuned(setting: Settings, rows: Rows, papers_words: str, main_score: str) -> str:
    """The `otherwise` of `penalty`: the tuning that ran, or each of them if they are swept."""

    def words(name: str) -> str:
        draws = counted(setting.get("tuning_draws", TUNING_DRAWS), "other draw")
        template = papers_words if name == PAPER else TUNINGS[name].words
        asked = setting.get("tune_for") or ""
        chosen = {"": f"least {main_score}", SWEPT: "best score"}
        score = chosen.get(asked, f"best {HEADINGS.get(asked, asked)}")
        return template.format(score=score, draws=draws, folds=setting.get("folds", FOLDS))

    if setting.get("tuning") != SWEPT:
        return words(setting.get("tuning", PAPER))
    return "; or ".join(f"{words(name)} ({name})" for name in rows["tuning"].unique())


def unit(setting: Settings, which: str) -> str:
    """What follows a threshold, which is in the units of a user's own truth."""
    if setting.get("data"):
        return " over the largest variance"
    if not setting.get("has_users_truth"):
        return ""
    where = ", where the truth is not built in" if setting["has_users_truth"] == SWEPT else ""
    return f" times the truth's {which} diagonal entry{where}"


def edges(rows: Rows) -> str:
    """Such as "100 variables, 10 edges". Empty for an older run that recorded neither."""

    def span(column: str, noun: str) -> str:
        if (values := rows.values_of(column)).isna().all():
            return ""
        low, high = int(values.min()), int(values.max())
        return (f"{low} to " if low < high else "") + counted(high, noun)

    spans = span("truth_size", "variable"), span("truth_edges", "edge")
    return ", ".join(filter(None, spans))


def others(setting: Settings, rows: Rows) -> str:
    """Sentences that any comparison may need, each with a space before it."""
    found = _own_tuning(rows), _likelihood(rows), _noise(setting)
    return "".join(f" {sentence}" for sentence in found if sentence)


def untold_diagonal(rows: Rows) -> str:
    """For a comparison that penalises the diagonal: a sentence on plug-ins that are not told so."""
    own = rows.of_plugins()
    is_told = (
        own.values_of("given").map(lambda x: "penalize_diagonal" in str(x).split()).astype(bool)
    )
    if not (names := list(own.values_of("method")[~is_told].unique())):
        return ""
    verb = "was" if len(names) == 1 else "were"
    return f"{listed(names)} {verb} not told that the diagonal is penalised."


def _methods(rows: Rows) -> list[str]:
    return list(rows.values_of("method").unique())


def _own_tuning(rows: Rows) -> str:
    if not (names := _methods(rows.having(tuned_by=ITSELF))):
        return ""
    if len(names) == 1:
        return f"{names[0]} tunes itself, so no search was run for it."
    return f"{listed(names)} tune themselves, so no search was run for them."


def _likelihood(rows: Rows) -> str:
    names = [name for name, x in TUNINGS.items() if isinstance(x, FromRows) and x.uses_likelihood]
    rows = rows.where_in("tuned_by", names)
    if rows.empty:
        return ""
    noisy = _methods(rows.where_in("noise_is", ["modelled", "subtracted"]))
    added = f", with σ²I added for {listed(noisy)}" if noisy else ""
    return (
        f"The tuning's likelihood is of the observed rows, under each method's covariance{added}."
    )


def _noise(setting: Settings) -> str:
    is_usual = setting["noise"] in (noise.GAUSSIAN, SWEPT)
    return "" if is_usual else f"The noise is {setting['noise']}."
