"""The noisy graphical lasso, for `proxcov sweep`."""

from functools import partial

import numpy as np

from proxcov.errors import InputError
from proxcov.experiment import noise
from proxcov.experiment.cases import Case, Settings
from proxcov.experiment.sweepable import Key, Request, Sweepable
from proxcov.papers.benfenati.noise_sweep import models, study


def _case(request: Request) -> Case:
    section, point = request.section, dict(request.point)
    if request.truth:
        section, point = _with_truth(section, point, request.truth)
    if point["mu1"] == 0 and point["samples"] < point["n"]:
        raise InputError("With fewer samples than variables, no estimate exists for mu1 = 0.")
    built_in = partial(models.as_in_paper, section) if request.paper_algorithms else models.fast
    return study.case_at(section, point, request.as_methods(built_in), request.draws)


def _with_truth(section: Settings, point: Settings, path: str) -> tuple[Settings, Settings]:
    truth = np.load(path)
    if (smallest := np.linalg.eigvalsh(truth)[0]) <= 0:
        raise InputError(
            f"The truth must be positive definite, but has the eigenvalue {smallest:.3g}."
        )
    threshold = section["support_threshold"] * float(truth.diagonal().min())  # in its own units
    return (
        section | {"rcond": None, "support_threshold": threshold},
        point | {"n": len(truth), "density": None, "truth_file": path},
    )


SWEEP = Sweepable(
    study="noise_sweep",
    keys={
        "sigma": Key("standard deviation of the noise", "noise level σ", float, 0, 1e6),
        "noise": noise.KEY,
        "samples": Key("number of rows", "rows N", int, 2, 1_000_000),
        "n": Key("number of variables", "variables n", int, 2, 5000),
        "density": Key("links in the truth, as a share of n^2", "density", float, 0, 1),
        "mu0": Key("penalty on the covariance's trace, where a model has it", "μ₀", float, 0, 1e12),
        "mu1": Key("l1 penalty on the precision matrix", "μ₁", float, 0, 1e12),
        "sigma_ratio": Key(
            "the sigma that methods are told, over the true one", "assumed σ / true σ", float, 0, 10
        ),
        "penalize_diagonal": Key("whether mu1 covers the diagonal", "diagonal penalised", bool),
    },
    defaults=study.point_of,
    methods={
        "mm": "the noisy graphical lasso, which models the noise",
        "dr": "the same penalties, with the noise ignored",
        "glasso": "the graphical lasso on S",
        "corrected": "the graphical lasso on S - sigma^2 I (not in the paper)",
        "corrected-dr": "dr's model on S - sigma^2 I (not in the paper)",
    },
    default_methods=("mm", "dr", "glasso", "corrected"),
    scores={
        "rmse": "rmse of the covariance",
        "fpr": "fpr of the precision",
        "tpr": "tpr of the precision",
    },
    case=_case,
    truth_keys=("n", "density"),
)
