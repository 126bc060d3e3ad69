"""Whether to use the noisy model, in a few sentences that follow from the rows."""

from collections.abc import Iterator

from proxcov.experiment.rows import Run, groups
from proxcov.papers.benfenati.noise_sweep import tables as rivals
from proxcov.papers.benfenati.noise_sweep.beyond import tables
from proxcov.papers.benfenati.noise_sweep.beyond.study import ORACLE
from proxcov.phrases import counted, listed


def sentences(run: Run) -> Iterator[str]:
    """None unless both of our comparisons ran, and gave every estimate."""
    studies = run.rows("noise_rivals"), run.rows(tables.STUDY)
    if any(rows.empty or rows.values_of("rmse").isna().any() for rows in studies):
        return
    means = tables.table(run).having(tuning=ORACLE)
    settings = [own for _, own in means.parts("graph", "sigma")]
    plain = [x.value("rmse", method="glasso") / x.value("rmse", method="mm") for x in settings]
    yield (
        "Only if you know the noise level σ, which it needs: with both tuned on the truth, the "
        f"plain graphical lasso has {min(plain):.1f} to {max(plain):.1f} times its error in the "
        "covariance."
    )
    yield _beside_the_correction(run)
    worse = sum(
        x.value("best F1", method="mm") < x.value("best F1", method="glasso") for x in settings
    )
    verdict = "is no better" if 2 * worse >= len(settings) else "helps"
    yield (
        f"The noisy model {verdict} for finding the graph: its best F1 score is below the plain "
        f"graphical lasso's in {worse} of {counted(len(settings), 'setting')}."
    )


def _beside_the_correction(run: Run) -> str:
    leads = {x: rivals.leads(run, "corrected", x) for x in (True, False)}
    clear = {x: [lead.mean for lead in own if lead.mean > lead.reach] for x, own in leads.items()}
    levels, rival = counted(len(leads[True]), "noise level"), "the graphical lasso on S − σ²I"
    if clear[True] and not clear[False]:
        ahead = sum(lead.mean < -lead.reach for lead in leads[False])
        return (
            f"But its lead over {rival}, of up to {max(clear[True]):.0f} %, exists only with a "
            "penalised diagonal: with a free one, that simpler method is never clearly behind, "
            f"and clearly ahead at {ahead} of {levels}{_where_best(run)}."
        )
    return (
        f"It is clearly ahead of {rival} at {len(clear[True])} of {levels} with a penalised "
        f"diagonal, and at {len(clear[False])} with a free one."
    )


def _where_best(run: Run) -> str:
    """The levels at which the noisy model has the least mean error of all, with either diagonal."""
    best = [
        f"{level['sigma']:g}"
        for level, rows in groups(run.rows("noise_rivals"), "sigma")
        if rows.groupby(["method", "penalize_diagonal"])["rmse"].mean().idxmin() == ("mm", True)
    ]
    return (
        f", though the penalised noisy model is best of all at σ = {listed(best)}" if best else ""
    )
