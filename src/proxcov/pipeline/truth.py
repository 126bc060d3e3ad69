"""The user's own precision matrix, as a file that jobs can load."""

import hashlib
from pathlib import Path

import numpy as np

from proxcov import files
from proxcov.errors import InputError
from proxcov.io.reading import ReadOptions, read_dataset
from proxcov.numerics import checks
from proxcov.pipeline.store import STORE


def keep(path: Path, out: Path) -> Path:
    """Store a copy of the matrix among the cells, and return its path.

    The copy is named by a digest of its content, so an edited matrix gets new cells.
    """
    dataset = read_dataset(path, ReadOptions(is_covariance=True))
    for note in dataset.notes:
        print(f"Note: {note}")
    precision = checks.symmetric(dataset.frame, f"the truth in {path}")
    if len(precision) < 2 or (smallest := np.linalg.eigvalsh(precision)[0]) <= 0:
        fault = (
            "it has one row" if len(precision) < 2 else f"it has an eigenvalue of {smallest:.3g}"
        )
        raise InputError(f"The truth must be a positive definite precision matrix, but {fault}.")
    name = hashlib.sha256(precision.tobytes()).hexdigest()[:16]
    with files.atomic(copy := out.resolve() / STORE / f"truth-{name}.npy") as temporary:
        np.save(temporary, precision)
    return copy
