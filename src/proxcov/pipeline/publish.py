"""Copying a finished `paper` run to the committed reference."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from proxcov import files
from proxcov.errors import InputError
from proxcov.experiment.spec import Spec
from proxcov.papers import registry
from proxcov.run.settings import REFERENCE


def require_full_run(spec: Spec) -> None:
    if spec.label != "paper" or spec.experiments != list(registry.experiments().values()):
        raise InputError(
            "Only the whole, unmodified paper preset is published: run `make publish`."
        )


def publish(paths: Sequence[str]) -> None:
    """results/NAME/x goes to results/reference/x, and likewise for figures."""
    for path in map(Path, paths):
        with files.atomic(Path(path.parts[0], REFERENCE, *path.parts[2:])) as temporary:
            if path.name == "README.md":  # it links to the run's figures
                text = path.read_text(encoding="utf-8")
                text = text.replace(f"/figures/{path.parts[1]}/", f"/figures/{REFERENCE}/")
                temporary.write_text(text, encoding="utf-8")
            else:
                shutil.copyfile(path, temporary)
