"""What a user can ask for by name."""

from dataclasses import replace

from proxcov.experiment.cases import EVERY_DRAW, Case, Method
from proxcov.experiment.declaration import OURS, Target
from proxcov.papers.benfenati.noise_sweep.settings import Section
from proxcov.papers.benfenati.noise_sweep.study import Shared


def _of_curves(section: Section, method: Method, is_shown: bool) -> int:
    repeats_mm = method.label == "auto" and "mm" in section["methods"]
    return EVERY_DRAW if is_shown and not repeats_mm else 0


def _fig2(section: Section, case: Case[Shared], method: Method) -> int:
    rows, sigma = case.parameters["samples"], case.parameters["sigma"]
    return _of_curves(section, method, rows == section["samples"] and sigma in section["sigmas"])


def _slides(section: Section, case: Case[Shared], method: Method) -> int:
    rows, sigma, own = case.parameters["samples"], case.parameters["sigma"], section["icassp"]
    return _of_curves(section, method, rows in own["samples"] and sigma in own["sigmas"])


_PANEL_SCORES = Target(
    "ICASSP Fig. 1",
    "its scores alone",
    needs=lambda section, case, method: EVERY_DRAW if method.name == "mm" else 0,
    claims={
        "part": ["icassp_fig1", "icassp_slides"],
        "quantity": ["rmse", "rmse_sample", "fpr", "tpr"],
    },
    sigma="icassp.panel_sigma",
    instead="sweep noise_sweep --methods mm",
)
TARGETS = {
    "benfenati_fig2": Target(
        "Fig. 2", "MM, DR and GLASSO over noise levels", ("noise_sweep",), _fig2, sigma="sigmas"
    ),
    "icassp_panels": replace(
        _PANEL_SCORES, compares="MM's estimate, the truth and S", shows=("icassp_panel_scores",)
    ),
    "icassp_panel_scores": _PANEL_SCORES,
    "icassp_sweep": Target(
        "ICASSP slides",
        "MM, DR and GLASSO over noise levels",
        ("noise_sweep",),
        _slides,
        claims={"quantity": "is_stable"},
        sigma="icassp.sigmas",
    ),
    "noise_rivals": Target(OURS, "MM and the corrected graphical lasso", sigma="rival_sigmas"),
    "noise_graphs": Target(
        OURS, "the same on other graphs, with ROC", draws=("graphs.draws",), sigma="graphs.sigmas"
    ),
}
