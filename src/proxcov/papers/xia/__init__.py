"""Xia, Huang, Wang and Wu: D-trace by accelerated gradient."""

from proxcov.experiment.declaration import Paper, Shown

PAPER = Paper(
    __name__,
    authors="Xia, Huang, Wang and Wu",
    topic="D-trace by accelerated gradient",
    citations=(
        "L. Xia, X. Huang, G. Wang and T. Wu. Positive-definite sparse precision matrix "
        "estimation. Advances in Pure Mathematics 7, 21-30, 2017. doi:10.4236/apm.2017.71002.",
    ),
    version="We used the journal version, which gives no seed and no λ.",
    claims="An accelerated proximal gradient method (APG) minimises the penalised D-trace loss "
    "over positive definite matrices, with a step that has a closed form (Theorem 1) and a gap "
    "that falls as 1/k² (Theorem 2). In general it estimates better than Zhang and Zou's ADMM and "
    "the graphical lasso.",
    labels=("Xia",),
    experiments=("dtrace",),
    methods={
        "dtrace": Shown("D-trace", 0),
        "apg": Shown("APG", 0, also="our method, accelerated gradient"),
        "glasso": Shown("GLASSO", 2),
        "admm": Shown("ADMM", 3),
        "apg-printed": Shown("APG as printed", 4),
    },
)
