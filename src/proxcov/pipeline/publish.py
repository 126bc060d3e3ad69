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
    """results/NAME/x goes to results/reference/x, and likewise for figures.

    The report is then made again, since the copy would link to the first run's figures, and compare
    that run with the earlier reference.
    """
    from proxcov.report import article, page
    from proxcov.run.stored import open_run

    for path in map(Path, paths):
        with files.atomic(Path(path.parts[0], REFERENCE, *path.parts[2:])) as temporary:
            shutil.copyfile(path, temporary)
    content = article.compose(open_run(folder := Path("results", REFERENCE)))
    page.write_html(content, str(folder / "report.html"))
    page.write_markdown(content, str(folder / "README.md"))
