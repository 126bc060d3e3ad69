"""Each method's scores under both tunings and along its path, in a table and in words."""

from math import inf, nan

import numpy as np

from proxcov.compare import conditions, curves
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span
from proxcov.experiment.table import Mean, Table, mean, outcome
from proxcov.experiment.verdicts import margin
from proxcov.papers.benfenati.noise_sweep.beyond.study import CROSS_VALIDATION, ORACLE, TUNINGS
from proxcov.papers.benfenati.noise_sweep.claims import section_of
from proxcov.papers.benfenati.noise_sweep.tables import CREDIT, DIAGONAL
from proxcov.phrases import counted, listed

STUDY = "noise_graphs"
TUNED = {ORACLE: "tuned for rmse", CROSS_VALIDATION: "cross-validated"}
_SCORES = {"rmse": "rmse", "edge_fpr": "fpr", "edge_tpr": "tpr"}
_OF_PATHS = {"auc": "ROC area", "best_f1": "best F1"}
_ALIKE = 0.02  # two F1 scores that are closer than this count as alike


def with_path_scores(run: Run, rows: Rows) -> Rows:
    """One setting's rows, with each path's ROC area and the best F1 score along it.

    The area ends at the fpr that all paths reach. It hardly sees the low rates at which a sparse
    graph is found, and the F1 score does.
    """
    stored, records = run.arrays_by_row(STUDY, rows, "curve"), rows.records()
    paths = {k: stored[x].astype(float) for k, x in enumerate(rows.index) if x in stored}
    scores = curves.areas(curves.CURVES["roc"], records, paths)
    for k, score in scores.items():
        _, found, false = paths[k].T
        score["best_f1"] = (2 * found / (found + false + records[k]["truth_edges"])).max()
    columns = {x: [scores.get(k, {}).get(x, nan) for k in range(len(rows))] for x in _OF_PATHS}
    return rows.assign(**columns)


def table(run: Run) -> Table:
    table = Table(keys=["graph", "sigma", "tuning", "method"])
    for setting, everything in groups(run.rows(STUDY), "graph", "sigma"):
        for labels, rows in groups(with_path_scores(run, everything), "tuning", "method"):
            line = setting | labels | mean(rows, "mu0") | mean(rows, "mu1")
            for column, name in (_SCORES | _OF_PATHS).items():
                line |= mean(rows, column, name, "se")
            table.add(setting | labels, line | outcome(rows))
    return table


def sheet(run: Run) -> Sheet:
    section, scores = section_of(run), list(_SCORES.values())
    sheet = Sheet(
        "Ours: the noisy model on other graphs, under two ways of tuning.",
        [
            ["", "", "", *(Span(x, len(scores)) for x in TUNED.values()), Span("along μ₁", 2)],
            ["graph", "σ", "method", *scores * len(TUNINGS), *_OF_PATHS.values()],
        ],
        3,
        f"Means of {counted(section['graphs']['draws'], 'draw')} of {section['graphs']['samples']} "
        "rows, with a new truth in each where the graph is random. "
        f"Tuning for rmse uses the truth, on {counted(section['tuning_draws'], 'other draw')}. "
        "Cross-validation uses the likelihood of the noisy rows. "
        f"{DIAGONAL[section['penalize_diagonal']][:-1]} in all three methods.",
        caveats=[CREDIT],
        brief=f"Means of {counted(section['graphs']['draws'], 'draw')}.",
    )
    if edges := conditions.edges(run.rows(STUDY)):
        sheet.note += f" Truths: {edges}."
    for setting, part in table(run).parts("graph", "sigma"):
        block: Block = []
        for labels, own in part.parts("method"):
            line: list[Field] = ["", ""] if block else [setting["graph"], f"{setting['sigma']:g}"]
            line.append(run.heading_of(labels["method"]))
            line += [Number(own.value(x, tuning=t), ".3f") for t in TUNINGS for x in scores]
            block.append(
                [*line, *(Number(own.value(x, tuning=ORACLE), ".3f") for x in _OF_PATHS.values())]
            )
        sheet.blocks.append(block)
    sheet.blocks = sheet.blocks or [[[Span("not run", len(sheet.header[1]))]]]
    return sheet


def additions(run: Run) -> list[str]:
    rows, means = run.rows(STUDY), table(run)
    if rows.empty or rows.values_of("rmse").isna().any():  # its table marks the failed draws
        return []

    def of(method: str, score: str, **labels: str) -> np.ndarray:
        return np.array([line[score] for line in means.having(method=method, **labels).lines])

    settings = groups(rows.having(tuning=ORACLE), "graph", "sigma")
    tuned = {
        f"{x['graph']} at σ = {x['sigma']:g}": with_path_scores(run, own) for x, own in settings
    }
    rmse, fpr = (
        sum(_is_above(x, "glasso", "mm", score) for x in tuned.values())
        for score in ("rmse", "edge_fpr")
    )
    rates = [
        of(x, "fpr", tuning=t).mean() for t in (ORACLE, CROSS_VALIDATION) for x in ("mm", "glasso")
    ]
    ratios = of("mm", "rmse") / of("corrected", "rmse")
    return [
        "Tuned for rmse as in the paper, MM has a clearly lower rmse than the plain graphical "
        f"lasso in {rmse} of {counted(len(tuned), 'setting')} of graph and noise, and clearly "
        f"fewer false edges in {fpr}.",
        _at_their_best(tuned),
        "The mean false positive rates of MM and the plain graphical lasso are {:.2f} and {:.2f} "
        "when tuned for rmse, and {:.2f} and {:.2f} under cross-validation.".format(*rates),
        f"Under either tuning, MM's rmse is {ratios.min():.2f} to {ratios.max():.2f} times that of "
        "the graphical lasso on S − σ²I.",
    ]


def _is_above(rows: Rows, first: str, second: str, score: str, least: float = 0.0) -> bool:
    """Whether the first method's score is higher by `least`, and by more than chance allows."""
    gap, gaps = Mean.of_difference(rows.having(method=first), rows.having(method=second), score)
    return bool(gap > margin(gaps, inf) and gap > least)


def _at_their_best(settings: dict[str, Rows]) -> str:
    ahead = [k for k, x in settings.items() if _is_above(x, "mm", "glasso", "best_f1", _ALIKE)]
    start = "With each at the penalty of its best F1 score, MM finds the graph clearly better"
    if len(ahead) == len(settings):
        return f"{start} in every setting."
    if ahead:
        return f"{start} only for {listed(ahead)}, so elsewhere the tuning explains any lead."
    return f"{start} in no setting, so the tuning explains any lead."
