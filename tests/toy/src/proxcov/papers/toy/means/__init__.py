from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="Means",
    studies={"means": "study"},
    columns=("square",),
    tables={"toy_table": TableSpec("report:table")},
    figures={"toy_figure": FigureSpec("report:figure", "The squared mean of each draw.")},
    claims="report:claims",
    findings="report:findings",
)
