"""A sweep's answer: the best method by each score, and whether chance could explain its lead."""

from collections.abc import Iterator

from proxcov.errors import UNEQUAL_VARIANCES
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import with_spread
from proxcov.experiment.table import Mean, Table
from proxcov.experiment.verdicts import margin
from proxcov.grid import summary
from proxcov.grid.summary import Answer, Standing, shown_methods, tidy
from proxcov.grid.sweep import tables
from proxcov.grid.sweep.spec import Sweep
from proxcov.grid.sweep.tables import shown_scores
from proxcov.phrases import listed

_NOTE = (
    "The lead is the mean difference on the same draws, with half the width of its 95 % interval "
    "in brackets. It is clear if that interval leaves out zero, which takes at least two draws."
)


def of(run: Run[Sweep]) -> Answer:
    return _ranked(run)._replace(cautions=list(_on_units(run.spec)))


def _on_units(sweep: Sweep) -> Iterator[str]:
    unscaled = (x["data"] for x in sweep.points if sweep.data_files and not x["standardize"])
    for name in dict.fromkeys(unscaled):
        if (ratio := sweep.data_files[name].variance_ratio) > UNEQUAL_VARIANCES:
            yield (
                f"Warning: the variances in {name} differ by a factor of {ratio:g}. One penalty "
                "cannot suit all columns, and its search may miss the best one, so the ranking is "
                "doubtful. Pass --set standardize=true."
            )


def _ranked(run: Run[Sweep]) -> Answer:
    if len(shown_methods(run)) < 2:
        return Answer([])
    sweep, means, scores = run.spec, tables.means(run), shown_scores(run)
    ranked = {x: _standings(run, means, x) for x in scores if sweep.direction(x)}
    sentences = [
        f"By {score}, {_tuned_for(run, score)}"
        + summary.in_words(own, "best", "some draws gave no value")
        for score, own in ranked.items()
    ]
    if own := [score for score in scores if score in sweep.scorers]:
        sentences.append(f"Only you know whether more or less of {listed(own)} is better.")
    if (main := next(iter(ranked), None)) is None:
        return Answer(sentences)
    caption = f"The best method by {main}"
    return Answer(
        sentences,
        *summary.tabulated(
            ranked[main], caption, sweep.axes, "lead", _NOTE + tables.correction(sweep)
        ),
    )


def _tuned_for(run: Run[Sweep], score: str) -> str:
    """A method can be far from its best by a score that it was not tuned for."""
    tuned = run.spec.oracles_scores
    is_other = tuned and score not in tuned and len(tables.tuned_rows(run))
    return f"with penalties that were tuned for {listed(sorted(tuned))}, " if is_other else ""


def _standings(run: Run[Sweep], means: Table, score: str) -> list[Standing]:
    sweep, form = run.spec, tables.form_of(line[score] for line in means.lines)
    settings = zip(groups(tidy(run), *sweep.keys), means.parts(*sweep.keys), strict=True)
    return [_standing(run, rows, point, own, score, form) for (_, rows), (point, own) in settings]


def _standing(
    run: Run[Sweep], rows: Rows, point: dict, means: Table, score: str, form: str
) -> Standing:
    direction = run.spec.direction(score)
    best, others = tables.ranking(run, means, score, form)
    unranked = [x["method"] for x in means.lines if x[score].is_partial]
    found = Standing(point, list(map(run.label_of, best)), list(map(run.label_of, unranked)))
    if len(best) != 1 or not others:
        return found
    gap, gaps = Mean.of_difference(
        rows.having(method=best[0]), rows.having(method=others[0]), score
    )
    lead, reach = direction * gap, margin(gaps, run.spec.new_draws)
    return found._replace(
        next=run.label_of(others[0]),
        is_clear=bool(lead > reach),
        lead=with_spread(lead, reach, form),
        numbers={"lead": lead, "low": lead - reach, "high": lead + reach},
    )
