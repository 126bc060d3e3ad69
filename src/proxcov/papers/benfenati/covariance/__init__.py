"""Benfenati's Section 5.1."""

from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="Sparse low-rank covariance",
    studies={"covariance": "study", "low_rank_convergence": "race"},
    tables={
        "benfenati_fig1_scores": TableSpec(
            "tables:fig1_scores",
            "tables:fig1",
            caption="Benfenati, Fig. 1: the scores.",
            study="covariance",
            compared="tables:fig1_compared",
            part="benfenati_fig1",
        ),
        "benfenati_table4": TableSpec(
            "tables:table4",
            "tables:speeds",
            caption="Benfenati, Table 4: time and iterations.",
            study="covariance",
            compared="tables:speeds_compared",
        ),
    },
    figures={
        "benfenati_fig1": FigureSpec(
            "figures:fig1",
            "Benfenati, Fig. 1: the true support, and what each method finds, misses and adds on "
            "the first draw.",
            study="covariance",
        ),
        "benfenati_table4_counts": FigureSpec(
            "figures:counts",
            "Benfenati, Table 4: the printed counts, against ours on other signals. An interval "
            "needs 39 signals, and one over 4-fold is too wide to confirm a count.",
            study="covariance",
            part="benfenati_table4",
        ),
        "low_rank_convergence": FigureSpec(
            "figures:convergence",
            "Ours: distance from the certified optimum, on one signal of Table 4's first case. "
            "Our fast solver's iterations cannot be compared, so it has only times.",
            ours=True,
            study="low_rank_convergence",
            has_panels=True,
        ),
    },
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    findings="claims:findings",
    problems="settings:problems",
    implied="settings:implied",
    sweep="sweep:SWEEP",
    gains=("tpr",),
    races={"low_rank": "race:LOW_RANK"},
    machine_dependent=("error", "gap", "optimum_residual"),  # of the convergence curves
    conditions="tables:stated",
    estimates="a covariance matrix",
    penalizes_diagonal=True,
    columns=("blocks", "truth", "rmse", "rmse_squared", "tpr", "fpr", "gap@", "met@"),
)
