"""What we found of Benfenati's Section 5.2 and the ICASSP paper, in words."""

from proxcov.experiment.points import Numbers, Statement
from proxcov.papers.benfenati.noise_sweep import claims

POINTS = (
    Statement(
        {"quantity": ["lower_rmse", "lower_fpr"]},
        "Modelling the noise beats ignoring it, at every noise level",
        "Modelling the noise does not always beat ignoring it",
        is_main=True,
    ),
    Numbers(
        {"quantity": ["nonzeros", "condition_number", *claims.PANEL_SCORES]},
        "the numbers printed for that model",
    ),
)
