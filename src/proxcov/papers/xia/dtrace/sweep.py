"""Xia's experiment, for `proxcov sweep`."""

from proxcov.compare import graphs, keys
from proxcov.compare.subject import Key, Request, Sweepable
from proxcov.compare.tuning import PAPER
from proxcov.errors import InputError
from proxcov.experiment.cases import Case, Method, Settings
from proxcov.papers.xia.dtrace import settings, study
from proxcov.papers.xia.dtrace.settings import Section

_MODEL_OF = {"banded": 1, "grid": 3}


def _defaults(section: Section) -> Settings:
    own = {key: section[key] for key in ("sigma", "noise", "samples", "penalty")}
    shared = {"graph": None, "density": graphs.DENSITY, "redraw_truth": False, "tuning": PAPER}
    return own | section["models"][0] | shared | {"tune_for": None}


def _implied(section: Section, given: Settings) -> Settings:
    if given.get("graph") is None:
        return {}
    if "model" in given:
        raise InputError(
            "graph and model both choose the truth, so give only one. Model 1 is the graph banded, "
            "and model 3 is grid."
        )
    return {"model": _MODEL_OF.get(given["graph"], study.OTHER_TRUTH)}


def _data(request: Request[Section]) -> study.Parameters:
    setting: Settings = request.section | request.point | {"p": keys.size_of(request, "p")}
    setting |= {"model": study.OTHER_TRUTH} if request.source else {}
    if fault := settings.size_fault(setting):
        raise InputError(f"p: {fault}")
    papers_graph = None if setting["model"] == study.OTHER_TRUTH else request.point["graph"]
    parameters = study.parameters_of(setting)
    parameters.update(keys.choices(request, papers_graph))
    if parameters.get("graph") == graphs.COVSEL:
        parameters["density"] = setting["density"]
    if setting["penalty"] is None and setting["tuning"] in (PAPER, "cv"):
        keys.require_rows_for(setting["folds"], setting["samples"])
    return parameters


def _case(request: Request[Section]) -> Case[study.Parameters]:
    parameters, methods = _data(request), request.as_methods(lambda name: _method(name, request))
    trial = 0.001 + 0.03 * study.effort(parameters["p"])
    case = study.case_of(parameters, methods, request.draws)
    return keys.with_costs(case, request, {x.name: trial for x in methods})


def _method(name: str, request: Request[Section]) -> Method:
    if name == "dtrace":
        return Method(
            "apg" if request.paper_algorithms else "auto", {}, label=name, tuned_as="auto"
        )
    return Method(name, {}, tuned_as="auto" if name == "admm" else "")


SWEEP = Sweepable(
    study="dtrace",
    keys={
        "sigma": Key(
            "standard deviation of noise added to the rows", "noise level σ", float, 0, 1e3
        ),
        "noise": keys.NOISE,
        "samples": Key("number of rows", "rows n", int, 2, 1_000_000),
        "p": Key("number of variables; a square for a grid", "variables p", int, 2, 10_000),
        "model": Key("1: 2 bands; 2: 4 bands; 3: a grid", "model", int, 1, 3),
        "graph": keys.GRAPH,
        "density": keys.DENSITY,
        "redraw_truth": keys.REDRAW_TRUTH,
        "penalty": Key("lambda; by default, by the tuning", "penalty λ", float, 0, 1e6),
        "tuning": keys.TUNING,
        "tune_for": keys.tune_for("precision", "operator", "l1_inf", "tp", "tn"),
    },
    defaults=_defaults,
    methods={
        "dtrace": "the D-trace estimator; its paper's algorithm is Xia's APG",
        "glasso": "the graphical lasso, always by the fast solver",
        "admm": "the D-trace estimator, by Zhang and Zou's ADMM",
    },
    default_methods=("dtrace", "glasso"),
    scores={
        "operator": "operator norm error",
        "l1_inf": "largest row sum of errors",
        "tp": "TP (%)",
        "tn": "TN (%)",
    },
    definitions={
        "operator": "the largest singular value of estimate − truth",
        "l1_inf": "the largest sum of absolute errors in a row",
        "tp": "the per cent of the truth's nonzeros that are found, with the diagonal",
        "tn": "the per cent of the truth's zeros that are estimated as zero",
    },
    data=_data,
    case=_case,
    papers_tuning=study.CROSS_VALIDATION,
    own_data_keys=("sigma", "noise", "penalty", "tuning"),
    truth_keys=("p", "model", "density"),
    implied=_implied,
    graph_keys=("model",),
    with_diagonal=("tp",),
)
