"""Benfenati's Tables 1 to 3."""

from proxcov.experiment.declaration import Experiment, FigureSpec, TableSpec

EXPERIMENT = Experiment(
    __name__,
    title="Spectral operators",
    studies={"prox_tables": "study"},
    tables={
        "benfenati_tables1to3": TableSpec(
            "tables:prox_tables",
            "tables:sheet",
            printed=False,
            caption="Benfenati, Tables 1 to 3, against a brute-force search.",
        )
    },
    figures={
        "prox_operators": FigureSpec(
            "figures:operators", "Benfenati, Tables 1 to 3: the operators, on one eigenvalue."
        )
    },
    targets="targets:TARGETS",
    claims="claims:entries",
    points="claims:POINTS",
    findings="tables:findings",
    # The rounding error of an unstable formula varies with the processor.
    machine_dependent=("printed_error",),
    columns=("formula_error", "mended_error"),
)
