"""Benfenati, Chouzenoux and Pesquet: spectral operators, and the noisy graphical lasso."""

from proxcov.experiment.declaration import Paper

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
    version="We used the preprint, the ICASSP paper and its slides, as machine-extracted text. "
    "Our copy of the ICASSP paper breaks off before the results of its noise sweep. We found no "
    "code and no seed.",
    claims="The prox of a spectral function has a closed form for many losses and penalties. With "
    "it, Douglas-Rachford (DR) estimates a sparse low-rank covariance about as fast as ADMM, and "
    "much faster than incremental proximal descent (IPD). Under noise, a majorise-minimise method "
    "(MM) that models the noise estimates a precision matrix better than the graphical lasso, "
    "and than DR with the same penalties, above all in its support.",
    labels=("Benfenati", "Benfenati (ICASSP)"),
    experiments=("covariance", "noise_sweep", "prox_tables"),
)
