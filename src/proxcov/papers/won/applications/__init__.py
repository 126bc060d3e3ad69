"""Won's Section 4.2."""

from proxcov.experiment.declaration import Experiment, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="Applications of the perspective prox",
    studies={name: name for name in ("scaled_lasso", "joint_mle", "pseudolikelihood")},
    tables={
        "won_table2_scaled_lasso": TableSpec(
            "tables:scaled_lasso",
            "tables:scaled_lasso_sheet",
            caption="Won, Table 2: the scaled lasso.",
            study="scaled_lasso",
        ),
        "won_table2_joint_mle": TableSpec(
            "tables:joint_mle",
            "tables:joint_mle_sheet",
            caption="Won, Table 2: the joint MLE.",
            study="joint_mle",
        ),
        "won_table2_graphical": TableSpec(
            "tables:graphical",
            "tables:graphical_sheet",
            caption="Won, Table 2: the graphical model.",
            study="pseudolikelihood",
        ),
    },
    races={
        name: f"race:{name.upper()}" for name in ("scaled_lasso", "joint_mle", "pseudolikelihood")
    },
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    findings="claims:findings",
    additions="claims:additions",
    shortcuts=("joint_mle.full_pdhg_up_to",),
    implied="settings:implied",
    columns=(
        *("data", "numvars", "relerr", "nonzero_share", "largest_diagonal"),
        *(f"eigenvalue_{k}" for k in range(1, 5)),
        *(f"violation_{k}" for k in range(1, 6)),
    ),
)
