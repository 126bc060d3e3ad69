"""Won's Section 4.1."""

from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="Perspective prox",
    studies={"perspective": "study"},
    tables={
        "won_table1": TableSpec(
            "tables:table1",
            "tables:sheet",
            caption="Won, Table 1: the Newton method and its rivals.",
        )
    },
    figures={
        "won_fig1": FigureSpec(
            "figures:fig1",
            "Won, Fig. 1: convergence of Newton's method and bisection, on the first draw.",
            has_panels=True,
        )
    },
    implied="study:implied",
    shortcuts=("dense_conic_draws",),
    races={"perspective": "race:PERSPECTIVE"},
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    findings="claims:findings",
    additions="claims:additions",
    columns=("data", "kkt", "primal_objective", "dual_objective", "call_seconds"),
)
