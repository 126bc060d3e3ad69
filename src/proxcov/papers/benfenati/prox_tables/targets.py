"""What a user can ask for by name."""

from proxcov.experiment.declaration import Target

TARGETS = {
    "benfenati_tables1to3": Target("Tables 1 to 3", "the operators, against brute force", draws=()),
    "prox_operators": Target("Tables 1 to 3", "the same operators, as curves", draws=()),
}
