"""Won: the prox of the matrix perspective function."""

from proxcov.experiment.declaration import Paper, Shown

PAPER = Paper(
    __name__,
    authors="Won",
    topic="the prox of the matrix perspective function",
    citations=(
        "J.-H. Won. Proximity operator of the matrix perspective function and its applications. "
        "Advances in Neural Information Processing Systems 33, 6305-6314, 2020.",
    ),
    version="We used the paper and the author's public scripts (MatrixPerspective.jl).",
    claims="The prox reduces to a scalar root, which a guarded Newton method finds faster and more "
    "accurately than bisection or a conic solver. Inside PDHG it solves three estimation problems "
    "at sizes that a conic solver cannot reach.",
    labels=("Won",),
    experiments=("perspective", "applications"),
    methods={
        "newton": Shown("Newton", 0),
        "pdhg": Shown("PDHG", 0),
        "bisection": Shown("bisection", 1),
        "pdhg-scaled": Shown("pdhg-scaled", 1, "scaled PDHG"),
        "conic": Shown("conic", 2),
        "mosek": Shown("MOSEK", 2),
        "clarabel": Shown("Clarabel", 2),
        "scs": Shown("SCS", 4),
        "symmetric-lasso": Shown("symmetric lasso", 4),
        "symmetric-lasso-offset": Shown("offset symmetric lasso", 3),
    },
)
method_name = PAPER.method_name
