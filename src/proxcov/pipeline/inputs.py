"""The user's true matrices and modules, of which a run keeps copies in its own folder."""

import atexit
import hashlib
import shutil
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from tempfile import mkdtemp

import numpy as np

from proxcov import files
from proxcov.compare import data
from proxcov.compare.users import folders
from proxcov.experiment.spec import Spec
from proxcov.pipeline import users_code
from proxcov.result import Array


def read_truth(path: Path, kind: data.MatrixKind) -> Array:
    from proxcov.io import truths
    from proxcov.numerics import checks

    dataset = truths.read(path)
    for note in dataset.notes if path.suffix != ".npy" else ():
        print(f"Note: {note}")
    name = f"the truth in {path}"
    truth, note = data.checked_truth(checks.symmetric(dataset.frame, name), kind, name)
    if note:
        print(f"Note: {note}")
    return truth


def staged(truth: Array) -> str:
    """The name under which planning finds this matrix. An edited one gets a new name, and cells.

    It lies in a temporary folder until the run starts, since a dry run must write nothing.
    """
    name = f"truth-{hashlib.sha256(truth.tobytes()).hexdigest()[:16]}.npy"
    np.save(_stage() / name, truth)
    return name


def keep(spec: Spec, results: Path, loaded: Mapping[str, str] | None = None) -> None:
    """Copy what this run uses into its folder of inputs.

    Once it is known which modules its jobs have `loaded`, our other copies there are deleted.
    """
    wanted = {Path(name): folders.find(name) for name in spec.truths.values()}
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
