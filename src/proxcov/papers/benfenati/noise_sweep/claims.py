"""What Benfenati's Section 5.2, the ICASSP paper and its slides print and claim."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import cast

import pandas as pd

from proxcov.experiment.claims import Claim, Entry
from proxcov.experiment.config import preset_section
from proxcov.experiment.points import Numbers, Statement
from proxcov.experiment.published import departure, in_text, published
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.verdicts import CAP, NONNEGATIVE, REPEAT, SHARE, Item
from proxcov.papers.benfenati import method_name
from proxcov.papers.benfenati.noise_sweep.settings import Section

PAPER, ICASSP = "Benfenati", "Benfenati (ICASSP)"
STATED_ROWS, TRUE_ROWS = 10_000, 1000  # ICASSP's N, before and after the erratum
PANEL_SCORES = {
    "rmse": "rmse of MM",
    "rmse_sample": "rmse of S",
    "fpr": "fpr of MM",
    "tpr": "tpr of MM",
}
NOISE_BLIND = ("dr", "glasso")
FIG2 = Item(PAPER, "Fig. 2", part="benfenati_fig2")
SLIDES = Item(ICASSP, "slides", part="icassp_slides")
PANELS = {"Fig. 1": Item(ICASSP, "Fig. 1", part="icassp_fig1"), "slides": SLIDES}  # by source

_TEXT = Item(PAPER, "Section 5.2", part="benfenati_section5.2")
_ICASSP_TEXT = Item(ICASSP, "Section 3", part="icassp_text")
_THEOREM = Item(PAPER, "Theorem 4.3", part="benfenati_theorem4.3")
_ROUNDING = 1e-12  # of an objective, as a share of it
_NONZEROS = Claim("off-diagonal nonzeros", "nonzeros")
_CONDITION = Claim("condition number", "condition_number")
_ICASSP_NONZEROS = Claim("nonzeros of the precision", "nonzeros")
_GAVE_AWAY_N = ("rmse_sample", "fpr")  # the printed scores from which we inferred the true N
_PICK_ROWS = ("samples", "sigmas", "panel_penalties", "rival_sigmas", "graphs")
_OTHER_LEVELS = "The paper says this of its own noise levels, and this run has others."
_TUNING = ("rcond", "tuning_draws")  # the panels use neither of these keys
POINTS = (
    Statement(
        {"quantity": ["lower_rmse", "lower_fpr"]},
        "Modelling the noise beats ignoring it, at every noise level",
        "Modelling the noise does not always beat ignoring it",
        is_main=True,
    ),
    Numbers(
        {"quantity": ["nonzeros", "condition_number"]},
        "the printed facts of the true precision matrix",
    ),
    Statement(
        {"quantity": ["fpr", "tpr"]},
        "MM's printed rates of false and true edges come out",
        "MM's printed rates of false and true edges do not come out",
    ),
    Numbers({"quantity": "rmse"}, "MM's two printed rmse values"),
    Statement(
        {"part": _THEOREM.part},
        "MM's objective never rises, as Theorem 4.3 says",
        "MM's objective rises, against Theorem 4.3",
    ),
)


def section_of(run: Run) -> Section:
    return run.settings["noise_sweep"]


def _papers_section() -> Section:
    return cast(Section, preset_section("noise_sweep"))


def entries(run: Run) -> Iterator[Entry]:
    panels = run.rows("noise_panels").having(method="mm")
    obstacle = departure(run, "noise_sweep", (*_PICK_ROWS, *_TUNING))
    yield from _truth(panels, obstacle)
    yield from _panels(panels, obstacle)
    claim = Claim("MM's objective decays: its largest relative rise in a step", "descends")
    yield _THEOREM.within(claim, "no rise", panels.by_draw("objective_rise").max(), high=_ROUNDING)
    if "noise_authors_draw" in run.studies:
        yield from _on_authors_draw(run.rows("noise_authors_draw").having(method="mm"), obstacle)

    obstacle = departure(run, "noise_sweep", (*_PICK_ROWS, "panel_sigma"))
    levels = _papers_section()["sigmas"]
    is_elsewhere = not {min(levels), max(levels)} <= set(section_of(run)["sigmas"])
    figure = FIG2.unless(obstacle).unless(_OTHER_LEVELS if is_elsewhere else "")
    yield from _fig2(figure, fig2_rows(run))
    sigmas = _papers_section()["icassp"]["sigmas"]
    for item, samples in _readings_of_n(SLIDES.unless(obstacle)):
        rows = run.rows("noise_sweep").having(samples=samples)
        growth = {x: _growth(rows, x, "rmse", sigmas) for x in ("mm", *NOISE_BLIND)}
        text = "MM is stable: its rmse grows less with the noise than DR's and GLASSO's"
        yield item.beats(Claim(text, "is_stable"), [growth[x] - growth["mm"] for x in NOISE_BLIND])


def fig2_rows(run: Run) -> Rows:
    return run.rows("noise_sweep").having(samples=_papers_section()["samples"])


def beats_claim(rival: str, score: str) -> Claim:
    text = f"MM beats {method_name(rival)} in {score} at every noise level"
    return Claim(text, f"lower_{score}", rival)


def _truth(panels: Rows, obstacle: str) -> Iterator[Entry]:
    """The claims about the true precision matrix.

    They are judged on the panels' truths, which the generator drew freely. The sweep's truth was
    selected to have the printed properties, so it would be no evidence.
    """
    truths = panels.drop_duplicates("draw") if len(panels) else panels
    nonzeros = truths.by_draw("truth_nonzeros")

    text, claim = _TEXT.unless(obstacle), _CONDITION
    yield text.mean(_NONZEROS, in_text("benfenati", "benfenati_nonzeros"), nonzeros)
    printed = in_text("benfenati", "benfenati_condition")
    yield text.mean(claim, printed, truths.by_draw("truth_condition"), domain=(1.0, inf))
    mended = text.after_erratum("its reciprocal, in the 1-norm").used_to_infer()
    yield mended.fixed(claim, printed, truths.by_draw("truth_rcond").median(), domain=SHARE)

    text, claim = _ICASSP_TEXT.unless(obstacle), _ICASSP_NONZEROS
    printed = in_text("benfenati", "icassp_nonzeros")
    yield text.mean(claim, printed, nonzeros + _papers_section()["n"])
    yield text.after_erratum("one triangle").used_to_infer().mean(claim, printed, nonzeros / 2)


def _panels(panels: Rows, obstacle: str) -> Iterator[Entry]:
    for theirs in published("icassp_panels"):
        rows = panels.having(mu0=float(theirs["mu0"]), mu1=float(theirs["mu1"]))
        for score in filter(theirs.get, PANEL_SCORES):
            for item, samples in _readings_of_n(PANELS[theirs["source"]].unless(obstacle)):
                is_used = samples == TRUE_ROWS and score in _GAVE_AWAY_N
                item = item.adding_little(CAP) if theirs[score] == "1.00" else item
                yield (item.used_to_infer() if is_used else item).mean(
                    Claim(PANEL_SCORES[score], score),
                    theirs[score],
                    rows.having(samples=samples).by_draw(score),
                    domain=SHARE if score in ("fpr", "tpr") else NONNEGATIVE,
                )


def _on_authors_draw(rows: Rows, obstacle: str) -> Iterator[Entry]:
    """The rmse of S chose the recipe among its variants. The other numbers then followed."""
    nonzeros, rcond = (rows.by_draw(f"truth_{x}").mean() for x in ("nonzeros", "rcond"))
    text = _TEXT.unless(obstacle)
    printed = in_text("benfenati", "benfenati_nonzeros")
    yield text.on_authors_draws().fixed(_NONZEROS, printed, nonzeros)
    printed = in_text("benfenati", "benfenati_condition")
    yield text.on_authors_draws("its reciprocal, in the 1-norm").fixed(_CONDITION, printed, rcond)
    triangle = _ICASSP_TEXT.unless(obstacle).on_authors_draws("one triangle").adding_little(REPEAT)
    yield triangle.fixed(_ICASSP_NONZEROS, in_text("benfenati", "icassp_nonzeros"), nonzeros / 2)
    for theirs in published("icassp_panels"):
        own = rows.having(mu0=float(theirs["mu0"]), mu1=float(theirs["mu1"]))
        item = PANELS[theirs["source"]].unless(obstacle).on_authors_draws(f"N = {TRUE_ROWS}")
        readings = {"rmse_sample": item.used_to_infer(), "tpr": item.adding_little(CAP)}
        for score in filter(theirs.get, PANEL_SCORES):
            claim, ours = Claim(PANEL_SCORES[score], score), own.by_draw(score).mean()
            domain = SHARE if score in ("fpr", "tpr") else NONNEGATIVE
            yield readings.get(score, item).fixed(claim, theirs[score], ours, domain=domain)


def _readings_of_n(item: Item) -> list[tuple[Item, int]]:
    return [
        (item.as_stated(f"N = {STATED_ROWS}"), STATED_ROWS),
        (item.after_erratum(f"N = {TRUE_ROWS}"), TRUE_ROWS),
    ]


def _fig2(item: Item, rows: Rows) -> Iterator[Entry]:
    """The four sentences that end Section 5.2."""
    sigmas = _papers_section()["sigmas"]
    rmse, fpr = (
        {method: _growth(rows, method, score, sigmas) for method in ("mm", *NOISE_BLIND)}
        for score in ("rmse", "fpr")
    )
    claim = Claim("the plotted values", "curves")
    yield item.aside(claim, "", None, f"The values could not be read from our copy.{_axes(rows)}")
    claim = Claim("every method's rmse grows with the noise", "rmse_grows")
    yield item.beats(claim, list(rmse.values()))
    claim = Claim("GLASSO is strongly impacted: its rmse grows more than MM's and DR's", "is_hurt")
    yield item.beats(claim, [rmse["glasso"] - rmse[other] for other in ("mm", "dr")])
    for score in ("rmse", "fpr"):
        for rival in NOISE_BLIND:
            levels = [rows.having(sigma=sigma) for sigma in sigmas]
            yield item.beats(beats_claim(rival, score), [_lead(x, rival, score) for x in levels])
    text = "MM is robust: its fpr grows less with the noise than DR's and GLASSO's"
    yield item.beats(Claim(text, "is_robust"), [fpr[rival] - fpr["mm"] for rival in NOISE_BLIND])


def _axes(rows: Rows) -> str:
    """Our copy keeps the figure's axes, though not its curves."""
    if rows.empty:
        return ""
    ends = {x["score"]: x["axis_end"] for x in published("benfenati_fig2_axes")}
    points = [own for _, own in groups(rows, "sigma", "method")]
    ours = {x: pd.Series([own.by_draw(x).mean() for own in points]).max() for x in ends}
    return (
        f" Its axes end at an rmse of {ends['rmse']} and an fpr of {ends['fpr']}, and our curves "
        f"reach {ours['rmse']:.2f} and {ours['fpr']:.2f}."
    )


def _lead(rows: Rows, rival: str, score: str) -> pd.Series:
    """By how much MM's score is lower than the rival's, on each draw of one case."""
    theirs, ours = (rows.having(method=method).by_draw(score) for method in (rival, "mm"))
    return (theirs - ours).dropna()


def _growth(rows: Rows, method: str, score: str, sigmas: Sequence[float]) -> pd.Series:
    low, high = (rows.having(method=method, sigma=end(sigmas)).by_draw(score) for end in (min, max))
    return high - low
