"""The noisy graphical lasso, for `proxcov sweep`."""

from functools import partial

from proxcov.compare import keys
from proxcov.compare.graphs import COVSEL
from proxcov.compare.methods import FOLDS
from proxcov.compare.subject import Key, Request, Sweepable
from proxcov.compare.tuning import ORACLE, PAPER
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Settings
from proxcov.papers.benfenati.noise_sweep import models, study
from proxcov.papers.benfenati.noise_sweep.settings import Section

_TRIAL_SECONDS = {"mm": 0.03, "dr": 0.02, "corrected-dr": 0.02}  # at n = 100


def _defaults(section: Section) -> Settings:
    return study.point_of(section, graph=COVSEL, redraw_truth=False, tuning=PAPER, tune_for=None)


def _data(request: Request[Section]) -> study.Parameters:
    n = keys.size_of(request, "n")
    parameters = study.parameters_of(request.section, **request.point | {"n": n})
    parameters.update(keys.choices(request, COVSEL))
    if request.has_truth or request.point["graph"] != COVSEL:
        parameters.update({"density": None, "rcond": None})
    if parameters["mu1"] == 0 and parameters["samples"] < n:
        raise InputError("With fewer samples than variables, no estimate exists for mu1 = 0.")
    if parameters.get("tuning") == "cv":
        keys.require_rows_for(FOLDS, parameters["samples"])
    return parameters


def _case(request: Request[Section]) -> Case[study.Parameters]:
    parameters, built_in = _data(request), partial(models.as_in_paper, request.section)
    methods = request.as_methods(built_in if request.paper_algorithms else models.fast)
    effort = study.effort(parameters["n"])
    trials = {x.name: _TRIAL_SECONDS.get(x.tuned_as, 0.003) * effort for x in methods}
    return keys.with_costs(study.case_of(parameters, methods, request.draws), request, trials)


SWEEP = Sweepable(
    study="noise_sweep",
    keys={
        "sigma": Key("standard deviation of the noise", "noise level σ", float, 0, 1e6),
        "noise": keys.NOISE,
        "samples": Key("number of rows", "rows N", int, 2, 1_000_000),
        "n": Key("number of variables", "variables n", int, 2, 5000),
        "graph": keys.GRAPH,
        "density": keys.DENSITY,
        "redraw_truth": keys.REDRAW_TRUTH,
        "mu0": Key("penalty on the covariance's trace, where a model has it", "μ₀", float, 0, 1e12),
        "mu1": Key("l1 penalty on the precision matrix", "μ₁", float, 0, 1e12),
        "tuning": keys.TUNING,
        "tune_for": keys.tune_for("precision", "rmse", "fpr", "tpr"),
        "sigma_ratio": Key(
            "the sigma that methods are told, over the true one", "assumed σ / true σ", float, 0, 10
        ),
        "penalize_diagonal": Key(
            "whether the l1 penalty covers the diagonal", "diagonal penalised", bool
        ),
    },
    defaults=_defaults,
    methods={
        "mm": "the noisy graphical lasso, which models the noise",
        "dr": "the same penalties, with the noise ignored",
        "glasso": "the graphical lasso on S",
        "corrected": "the graphical lasso on S - sigma^2 I (not in the paper)",
        "corrected-dr": "dr's model on S - sigma^2 I (not in the paper)",
    },
    default_methods=("mm", "dr", "glasso", "corrected"),
    scores={
        "rmse": "RMSE of the covariance",
        "fpr": "false positive rate",
        "tpr": "true positive rate",
    },
    definitions={
        "rmse": "the relative error of the estimate's inverse, in the Frobenius norm",
        "fpr": "the share of the true precision's zeros that are estimated as nonzero",
        "tpr": "the share of its nonzeros that are found, with the diagonal",
    },
    data=_data,
    case=_case,
    papers_tuning=ORACLE,
    size_key="n",
    own_data_keys=("sigma", "noise", "mu0", "mu1", "tuning", "sigma_ratio", "penalize_diagonal"),
    truth_keys=("n", "density"),
    with_diagonal=("tpr",),
)
