"""The user's own precision matrix, as a file that jobs can load."""

import atexit
import hashlib
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp

import numpy as np

from proxcov import files
from proxcov.errors import InputError
from proxcov.io.reading import ReadOptions, read_dataset
from proxcov.numerics import checks
from proxcov.pipeline.store import STORE


def keep(path: Path, out: Path, dry_run: bool = False) -> Path:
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
    copy = out.resolve() / STORE / f"truth-{name}.npy"
    with suppress(OSError, ValueError, EOFError):  # it is missing or damaged
        if np.array_equal(np.load(copy), precision):
            return copy
    if dry_run:
        copy = Path(mkdtemp(), copy.name)
        atexit.register(shutil.rmtree, copy.parent)
    with files.atomic(copy) as temporary:
        np.save(temporary, precision)
    return copy
