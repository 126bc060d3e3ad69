"""Benfenati, Chouzenoux and Pesquet: spectral operators, and the noisy graphical lasso."""

from proxcov.experiment.declaration import Paper, Shown

PAPER = Paper(
    __name__,
    authors="Benfenati, Chouzenoux and Pesquet",
    topic="spectral proximity operators and the noisy graphical lasso",
    citations=(
        "A. Benfenati, E. Chouzenoux and J.-C. Pesquet. A proximal approach for a class of matrix "
        "optimization problems. arXiv:1801.07452. Published as: Proximal approaches for matrix "
        "optimization problems: application to robust precision matrix estimation. Signal "
        "Processing 169, 2020. doi:10.1016/j.sigpro.2019.107417.",
        "The same authors. A nonconvex variational approach for robust graphical lasso. IEEE "
        "ICASSP, 2018.",
    ),
    version="We used the preprint, the slides, and an ICASSP copy that breaks off before its "
    "sweep's results. We found no code. The ICASSP draw has the seed of Boyd's example.",
    claims="Many spectral functions have a closed-form prox. With it, Douglas-Rachford (DR) "
    "estimates a sparse low-rank covariance about as fast as ADMM, and much faster than "
    "incremental proximal descent (IPD). Under noise, a majorise-minimise method (MM) estimates a "
    "precision matrix and its support better than DR and the graphical lasso.",
    labels=("Benfenati", "Benfenati (ICASSP)"),
    experiments=("covariance", "noise_sweep", "prox_tables"),
    methods={
        "mm": Shown("MM", 0, also="majorise-minimise, noisy model"),
        "low-rank": Shown("low-rank", 0),
        "dr": Shown("DR", 1, also="Douglas-Rachford"),
        "glasso": Shown("GLASSO", 2),
        "ipd": Shown("IPD", 2, also="incremental proximal descent"),
        "corrected": Shown("corrected", 3),
        "admm": Shown("ADMM", 3),
        "corrected-dr": Shown("corrected-dr", 4, "corrected DR"),
        "ipd-projected": Shown("ipd-projected", 4, "projected IPD"),
    },
)
method_name = PAPER.method_name
