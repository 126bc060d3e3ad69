"""What we found, in sentences that follow the rows and the verdicts."""

from collections.abc import Sequence
from math import isnan

from proxcov.experiment.config import preset_section
from proxcov.experiment.published import printed
from proxcov.experiment.rows import Rows, Run, method_name
from proxcov.experiment.verdicts import CLOSE, NOT_COMPARABLE, NOT_REPRODUCED, REPRODUCED
from proxcov.papers.benfenati.noise_sweep import claims, comparison
from proxcov.papers.benfenati.noise_sweep.comparison import Lead
from proxcov.phrases import listed

_STANDING = {
    REPRODUCED: "is below {}'s at every noise level",
    CLOSE: "is below {}'s on average at every noise level, though not always beyond chance",
    NOT_REPRODUCED: "is not below {}'s at every noise level",
}
_TIE = "shows no clear difference"


def findings(run: Run, entries: Rows) -> list[str]:
    verdicts = dict(zip(entries["key"], entries["verdict"], strict=True))
    sentences = [_standing(run, verdicts, "rmse"), _standing(run, verdicts, "fpr")]
    return list(filter(None, [*sentences, _panel(run, entries)]))


def _standing(run: Run, verdicts: dict[str, str], score: str) -> str:
    of = {x: verdicts[claims.FIG2.key(claims.beats_claim(x, score))] for x in claims.NOISE_BLIND}
    judged = {method_name(rival): x for rival, x in of.items() if x != NOT_COMPARABLE}
    if not judged:
        return ""
    rivals = {x: [name for name in judged if judged[name] == x] for x in judged.values()}
    standing = " and ".join(_STANDING[x].format("'s and ".join(rivals[x])) for x in rivals)
    sigma = max(preset_section("noise_sweep")["sigmas"])
    rows = claims.fig2_rows(run).having(sigma=sigma)
    means = {x: rows.having(method=x).by_draw(score).mean() for x in ("mm", *claims.NOISE_BLIND)}
    figures = ", ".join(f"{method_name(x)} {m:.3f}" for x, m in means.items() if not isnan(m))
    subject = {"rmse": "Under noise, MM's rmse", "fpr": "MM's false positive rate"}[score]
    return f"{subject} {standing} (at σ = {sigma:g}: {figures})."


def _panel(run: Run, entries: Rows) -> str:
    ours = entries.having(part=claims.SLIDES.part)
    theirs = printed("icassp_panels", source="slides")
    rows = run.rows("noise_panels").having(method="mm", mu1=float(theirs["mu1"]))
    stated, mended = (
        rows.having(samples=samples).by_draw("fpr").mean()
        for samples in (claims.STATED_ROWS, claims.TRUE_ROWS)
    )
    if (ours["verdict"] == NOT_COMPARABLE).all() or isnan(stated) or isnan(mended):
        return ""
    return (
        f"The ICASSP slides print a false positive rate of {theirs['fpr']}. We get {stated:.4f} "
        f"with the stated {claims.STATED_ROWS} rows, and {mended:.4f} with {claims.TRUE_ROWS}."
    )


def additions(run: Run) -> list[str]:
    comparisons = {
        "With the diagonal penalised, as in the paper": comparison.leads(run, "corrected", True),
        "If the rival also gets μ₀": comparison.leads(run, "corrected-dr", True),
        "With a free diagonal": comparison.leads(run, "corrected", False),
        "If each takes its better diagonal": comparison.leads_at_best(run),
    }
    outcomes = {setting: _against(leads) for setting, leads in comparisons.items()}
    if not all(outcomes.values()):
        return []
    return [
        "The paper's rivals ignore the noise, so we added the graphical lasso on S − σ²I, tuned by "
        "the same search. A win or a loss is a difference in rmse beyond its paired 95 % interval.",
        *(f"{setting}, the noisy model {text}." for setting, text in outcomes.items()),
    ]


def outcome(lead: Lead) -> str:
    if abs(lead.mean) <= lead.reach:
        return _TIE
    return "wins" if lead.mean > 0 else "loses"


def _against(leads: Sequence[Lead]) -> str:
    kinds: dict[str, list[Lead]] = {}
    for lead in leads:
        if not isnan(lead.reach):
            kinds.setdefault(outcome(lead), []).append(lead)
    return listed(
        [f"{kind} at {_levels(group, leads)}{_gap(group)}" for kind, group in kinds.items()]
    )


def _levels(group: list[Lead], leads: Sequence[Lead]) -> str:
    first = leads.index(group[0])
    if len(group) > 2 and group == list(leads[first : first + len(group)]):
        return f"σ = {group[0].sigma:g} to {group[-1].sigma:g}"
    return f"σ = {listed([f'{x.sigma:g}' for x in group])}"


def _gap(leads: Sequence[Lead]) -> str:
    """The size of these leads, which all have one outcome."""
    if outcome(leads[0]) == _TIE:
        return ""
    low, high = (pick(abs(x.mean) for x in leads) for pick in (min, max))
    sizes = " to ".join(dict.fromkeys([f"{low:.1f}", f"{high:.1f}"]))
    return f" (rmse {sizes} % {'lower' if leads[0].mean > 0 else 'higher'})"
