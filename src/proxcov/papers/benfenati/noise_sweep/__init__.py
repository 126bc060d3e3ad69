"""Benfenati's Section 5.2, and the ICASSP paper."""

from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

_PANELS = ("noise_panels", "noise_authors_draw")

EXPERIMENT = Experiment(
    __name__,
    title="Noisy graphical lasso",
    studies={
        "noise_sweep": "study",
        "noise_panels": "panels",
        "noise_authors_draw": "authors_draw",
        "noise_rivals": "rivals",
        "noise_graphs": "beyond.study",
    },
    tables={
        "noise_sweep": TableSpec(
            "tables:noise_sweep",
            "tables:noise_sweep_sheet",
            printed=False,
            caption="Benfenati, Fig. 2: the scores behind it, and those of the ICASSP sweep.",
            study="noise_sweep",
            part="benfenati_fig2",
        ),
        "icassp_panel_scores": TableSpec(
            "tables:panel_scores",
            "tables:panel_scores_sheet",
            caption="Benfenati (ICASSP), Fig. 1: the scores.",
            study=_PANELS,
            part="icassp_fig1",
        ),
        "noise_rivals": TableSpec(
            "tables:rivals",
            "tables:rivals_sheet",
            printed=False,
            ours=True,
            caption="Ours: the noisy model against its corrected rivals.",
            study="noise_rivals",
        ),
        "noise_graphs": TableSpec(
            "beyond.tables:table",
            "beyond.tables:sheet",
            printed=False,
            ours=True,
            caption="Ours: the noisy model on other graphs, under two ways of tuning.",
            study="noise_graphs",
        ),
    },
    figures={
        "benfenati_fig2": FigureSpec(
            "figures:fig2",
            "Benfenati, Fig. 2: error against noise. Means, in bands of one standard deviation.",
            study="noise_sweep",
            marks_draws=True,
            has_panels=True,
        ),
        "icassp_panels": FigureSpec(
            "figures:icassp_panels",
            "Benfenati (ICASSP), Fig. 1: the true, sample and estimated covariance of one draw. "
            "The colour scale clips the diagonal.",
            study=_PANELS,
            part="icassp_fig1",
        ),
        "icassp_sweep": FigureSpec(
            "figures:icassp_sweep",
            "Benfenati (ICASSP), slides: the sweep, with N as stated and as the printed values "
            "imply. A band is one standard deviation.",
            study="noise_sweep",
            marks_draws=True,
            has_panels=True,
            part="icassp_slides",
        ),
        "noise_rivals": FigureSpec(
            "figures:rivals",
            "Ours: the noisy model's rmse beside the corrected rivals', and below, its lead with "
            "paired 95 % intervals.",
            marks_draws=True,
            ours=True,
            study="noise_rivals",
        ),
        "noise_graphs": FigureSpec(
            "beyond.figure:draw",
            "Ours: the three methods on other graphs, as means with 95 % intervals. The first two "
            "rows are tuned for rmse, as in the paper, and the third by cross-validation (CV). The "
            "last has each method's best F1 score along its penalty.",
            has_panels=True,
            ours=True,
            study="noise_graphs",
        ),
    },
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    additions="beyond.tables:additions",
    question="Should I use the noisy model?",
    answer="beyond.advice:sentences",
    sweep="sweep:SWEEP",
    gains=("tpr",),
    races={"glasso": "race:GLASSO", "noisy": "race:NOISY"},
    conditions="tables:stated",
    estimates="a precision matrix",
    columns=(
        *("rmse", "rmse_sample", "tpr", "fpr", "objective_rise"),
        *("truth_nonzeros", "truth_condition", "truth_rcond"),
    ),
)
