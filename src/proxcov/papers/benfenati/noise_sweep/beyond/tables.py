"""Each method's scores under both tunings, and the area under its ROC curve."""

from math import nan

from proxcov.compare import conditions, curves
from proxcov.experiment.rows import Rows, Run, groups
from proxcov.experiment.sheet import Block, Field, Number, Sheet, Span
from proxcov.experiment.table import Table, mean, outcome
from proxcov.papers.benfenati.noise_sweep.beyond.study import CROSS_VALIDATION, ORACLE, TUNINGS
from proxcov.papers.benfenati.noise_sweep.conditions import CREDIT, DIAGONAL
from proxcov.phrases import counted

STUDY = "noise_graphs"
NAMES = {"mm": "MM", "glasso": "GLASSO", "corrected": "corrected"}
TUNED = {ORACLE: "tuned for rmse", CROSS_VALIDATION: "cross-validated"}
_SCORES = {"rmse": "rmse", "edge_fpr": "fpr", "edge_tpr": "tpr"}
_OF_PATHS = {"auc": "ROC area", "best_f1": "best F1"}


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
    table = Table(
        "Ours: the noisy model on other graphs, under two ways of tuning",
        ["graph", "sigma", "tuning", "method"],
        "Mean (standard error) over draws. The rmse is the covariance's, and the rates are those "
        "of the edges. The ROC curve follows mu1 from the oracle's penalties.",
    )
    for setting, everything in groups(run.rows(STUDY), "graph", "sigma"):
        for labels, rows in groups(with_path_scores(run, everything), "tuning", "method"):
            line = setting | labels | mean(rows, "mu0") | mean(rows, "mu1")
            for column, name in (_SCORES | _OF_PATHS).items():
                line |= mean(rows, column, name, "se")
            table.add(setting | labels, line | outcome(rows))
    return table


def sheet(run: Run) -> Sheet:
    section, scores = run.settings["noise_sweep"], list(_SCORES.values())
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
    )
    if edges := conditions.edges(run.rows(STUDY)):
        sheet.note += f" Truths: {edges}."
    for setting, part in table(run).parts("graph", "sigma"):
        block: Block = []
        for labels, own in part.parts("method"):
            line: list[Field] = ["", ""] if block else [setting["graph"], f"{setting['sigma']:g}"]
            line.append(run.label_of(labels["method"], NAMES[labels["method"]]))
            line += [Number(own.value(x, tuning=t), ".3f") for t in TUNINGS for x in scores]
            block.append(
                [*line, *(Number(own.value(x, tuning=ORACLE), ".3f") for x in _OF_PATHS.values())]
            )
        sheet.blocks.append(block)
    sheet.blocks = sheet.blocks or [[[Span("not run", len(sheet.header[1]))]]]
    return sheet
