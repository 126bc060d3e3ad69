"""Xia's Section 3."""

from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="D-trace",
    studies={"dtrace": "study", "dtrace_convergence": "race"},
    tables={
        "xia_table1": TableSpec(
            "tables:table1",
            "tables:table1_sheet",
            caption="Xia, Table 1: errors and support.",
            study="dtrace",
        ),
        "xia_times": TableSpec(
            "tables:times",
            "tables:times_sheet",
            printed=False,
            ours=True,
            caption="Ours: the times of the D-trace solvers.",
            study="dtrace",
        ),
    },
    figures={
        "xia_paths": FigureSpec(
            "figures:paths",
            "Ours: mean support recovery along the λ path, with the points of Xia's Table 1. No λ "
            "gives a point off its method's path.",
            ours=True,
            study="dtrace",
            has_panels=True,
        ),
        "xia_bound": FigureSpec(
            "figures:bound",
            "Xia, Theorem 2: the printed algorithm's gap against its bound, on the first draw.",
            study="dtrace",
            part="xia_theorem2",
            has_panels=True,
        ),
        "dtrace_convergence": FigureSpec(
            "figures:convergence",
            "Ours: distance from the certified optimum, on one draw of the first model. "
            "Our fast solver's iterations cannot be compared, so it has only times.",
            ours=True,
            study="dtrace_convergence",
            has_panels=True,
        ),
    },
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    findings="claims:findings",
    problems="settings:problems",
    implied="settings:implied",
    sweep="sweep:SWEEP",
    gains=("tp", "tn"),
    races={"dtrace": "race:DTRACE"},
    machine_dependent=("error", "gap", "optimum_residual"),  # of the convergence curves
    conditions="tables:stated",
    estimates="a precision matrix",
    columns=("operator", "l1_inf", "tp", "tn", "rmse", "bound_share"),
)
