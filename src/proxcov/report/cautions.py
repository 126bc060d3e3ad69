"""What a reader must know before the numbers: each with its cause, and what to do about it."""

from collections.abc import Iterator

from proxcov.compare.comparison import SET
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.table import UNCONVERGED
from proxcov.phrases import counted, listed


def of(run: Run) -> list[str]:
    found = []
    for study in run.studies:
        rows = run.rows(study)
        where = f"in {study}, " if len(run.studies) > 1 else ""
        on_methods = (x for _, own in groups(rows, "method") for x in _on_method(own))
        texts = *_on_truth(rows), *on_methods, *_on_scorers(rows)
        found += [f"Warning: {where}{text}" for text in texts]
    return found


def unfinished(rows: Rows) -> str:
    """Such as "failed in 2 of 8 draws". Empty if none of one method's rows failed or was capped."""
    verbs = {"failed": "failed", "timed out": "timed out", "capped": "stopped at its cap"}
    counts = {verb: len(rows.having(status=status)) for status, verb in verbs.items()}
    facts = [f"{verb} in {count}" for verb, count in counts.items() if count]
    return f"{listed(facts)} of {counted(len(rows), 'draw')}" if facts else ""


def _on_truth(rows: Rows) -> Iterator[str]:
    edges = rows.values_of("truth_edges")
    if empty := int((edges == 0).sum()):
        share = "" if empty == edges.count() else f" in {empty} of the {len(rows)} rows"
        yield (
            f"the truth has no edge{share}. A method then wins by finding none, and the order of "
            "the methods can be the opposite on a real graph. For covsel, raise density or the "
            "number of variables. A sweep can also take another graph, as with --set graph=hub."
        )
    size = rows.values_of("truth_size")
    if ((size > 2) & (edges == size * (size - 1) / 2)).any():
        yield (
            "the truth has no zero, so each pair is an edge, and the densest estimate wins by the "
            "scores of the edges. If the truth's small entries stand for zeros, set them to 0."
        )


def _on_empty_estimates(rows: Rows) -> Iterator[str]:
    is_empty = (rows.values_of("edge_tpr") == 0) & ~(rows.values_of("edge_fpr") > 0)
    if len(empty := rows[is_empty]):
        fault = "is zero" if (empty.values_of("covariance_error") == 1).all() else "has no edge"
        advice = (
            " Its penalty is too large for data in these units. Lower it, or have it chosen, as "
            "with --set tuning=oracle in a sweep."
        )
        yield (
            f"the estimate of {rows['method'].iloc[0]} {fault} in {len(empty)} of "
            f"{counted(len(rows), 'draw')}.{advice if len(empty.having(tuned_by=SET)) else ''}"
        )


def _on_method(rows: Rows) -> Iterator[str]:
    name, draws = rows["method"].iloc[0], counted(len(rows), "draw")

    def first(some: Rows, column: str) -> str:
        return str(some[column].dropna().iloc[0]).rstrip(".")

    if len(failed := rows.having(status="failed")):
        yield (
            f"{name} failed in {len(failed)} of {draws}. The first cause: {first(failed, 'note')}. "
            "The tracebacks are under logs/, and the same command tries these draws again."
        )
    if len(late := rows.having(status="timed out")):
        yield (
            f"{name} timed out in {len(late)} of {draws}. To try these again, raise --time-limit, "
            "or pass --recompute."
        )
    if capped := len(rows.having(status="capped")):
        yield (
            f"{name} stopped at its cap on iterations in {capped} of {draws}, short of the "
            f"optimum. {UNCONVERGED} marks those numbers."
        )
    warned, short = int(rows.values_of("warning").count()), len(rows.unconverged()) - capped
    counts = {"warned": warned, "did not converge": short}
    if facts := [f"{verb} in {count}" for verb, count in counts.items() if count]:
        message = f" The first message: {first(rows, 'warning')}." if warned else ""
        yield f"{name} {listed(facts)} of {draws}.{message}"
    yield from _on_empty_estimates(rows)
    for key, ended in groups(rows, "at_range_end") if "at_range_end" in rows else ():
        value = ended[parameter := key["at_range_end"]].iloc[0]
        yield (
            f"{parameter} lies at the end of its range in {len(ended)} of {draws}, first at "
            f"{value:g}. A better value may lie beyond, so widen the range in --tune if you can."
        )
    if len(on_edge := rows.having(on_edge=1)):
        value = on_edge.values_of("mu1").fillna(on_edge.values_of("lambda")).iloc[0]
        yield (
            f"the penalty of {name} lies at the end of its search in {len(on_edge)} of {draws}, "
            f"first at {value:.2g}. The method may do best with no penalty or with an endless "
            "one, or need one on another scale. Set the penalty to try values beyond."
        )


def _on_scorers(rows: Rows) -> Iterator[str]:
    if len(errors := rows.values_of("scorer_error").dropna()):
        yield (
            f"a scorer failed on {len(errors)} of the {len(rows)} rows, first "
            f"{errors.iloc[0].rstrip('.')}. The tracebacks are under logs/aggregate/."
        )
