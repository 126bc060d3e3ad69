"""The user's matrices, data and modules, of which a run keeps copies in its own folder."""

import atexit
import hashlib
import shutil
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import numpy as np

from proxcov import files
from proxcov.compare import data
from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment.spec import Spec
from proxcov.phrases import counted
from proxcov.pipeline import users_code
from proxcov.result import Array


def read_truth(path: Path, kind: data.MatrixKind) -> Array:
    from proxcov.numerics import checks

    frame, name = _read(path, "--truth", is_matrix=True), f"the truth in {path}"
    truth, note = data.checked_truth(checks.symmetric(frame, name), kind, name)
    if note:
        print(f"Note: {note}")
    return truth


def read_covariance(path: Path) -> Array:
    from proxcov.numerics import checks

    return checks.covariance(_read(path, "--covariance", is_matrix=True), f"The matrix in {path}")


def read_rows(path: Path) -> Array:
    frame = _read(path, "--data", is_matrix=False)
    if (lacking := (~np.isfinite(frame)).sum()).any():
        count, column = counted(lacking.sum(), "missing value"), lacking.index[lacking > 0][0]
        raise InputError(
            f"--data {path}: it has {count}, the first in the column {column!r}. Remove those "
            "rows from the file, or fill them in."
        )
    if len(constant := frame.columns[frame.nunique() < 2]):
        raise InputError(f"--data {path}: the column {constant[0]!r} is constant. Remove it.")
    if frame.shape[1] < 2:
        raise InputError(f"--data {path}: it has only one numeric column, and needs two.")
    return np.ascontiguousarray(frame, float)


def _read(path: Path, flag: str, is_matrix: bool) -> Any:
    from proxcov.io import truths  # imported late, since planning must not load pandas

    dataset = truths.read(path, flag, is_matrix)
    values = dataset.frame.to_numpy()
    if not is_matrix and values.shape == values.T.shape and np.allclose(values, values.T):
        raise InputError(f"{flag} {path}: it is a symmetric matrix. A race takes --covariance.")
    for note in dataset.notes if path.suffix != ".npy" else ():
        print(f"Note: {note}")
    return dataset.frame


def staged(array: Array, stem: str) -> str:
    """The name under which planning finds this matrix. An edited one gets a new name, and cells.

    It lies in a temporary folder until the run starts, since a dry run must write nothing.
    """
    content = array.tobytes() + (b"" if stem == "truth" else str(array.shape).encode())
    np.save(_stage() / (name := f"{stem}-{hashlib.sha256(content).hexdigest()[:16]}.npy"), array)
    return name


def keep(spec: Spec, results: Path, loaded: Mapping[str, str] | None = None) -> None:
    """Copy what this run uses into its folder of inputs.

    Once it is known which modules its jobs have `loaded`, our other copies there are deleted.
    """
    wanted = {Path(name): folders.find(name) for name in spec.files}
    wanted |= users_code.by_import_path(loaded or {})
    for use in spec.users_code:
        wanted |= users_code.files_of(use.target, use.key)
    kept = results / folders.INPUTS
    record = kept / ".copies.json"  # so that no file is deleted that the user has put there
    earlier = files.read_json(record) if record.is_file() else []
    if loaded is None:
        wanted = dict.fromkeys(map(Path, earlier)) | wanted
    for name, source in wanted.items():
        if source and source.exists() and source.resolve() != (kept / name).resolve():
            with files.atomic(kept / name) as temporary:
                shutil.copyfile(source, temporary)
    if wanted or earlier:
        files.write_json(record, [str(name) for name in wanted])
    for path in [x for x in kept.rglob("*") if str(x.relative_to(kept)) in earlier]:
        if path.relative_to(kept) not in wanted:
            path.unlink()


@cache
def _stage() -> Path:
    folder = Path(mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    folders.add(folder)
    return folder
