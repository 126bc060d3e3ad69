"""What users wait for: the first call, the choice of a penalty, and wide data.

Each side runs once, in a fresh process with all the cores. The rival is the released source.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from time import perf_counter

import proxcov
from benchmarks.store import Measurement, Task
from proxcov.experiment.table import Line

RELEASED = "3c0b60c"
NOTE = (
    "One run each, in a fresh process with all the cores. The ratio is the rival's time over ours. "
    f"Released is commit {RELEASED}. Where the time limit stopped it, the ratio is a lower bound."
)
_HERE = Path(__file__).parent
_TODAY = Path(proxcov.__file__).parents[1]


def tasks(shrink: int, limit: float) -> Iterator[Task]:
    with TemporaryDirectory() as folder:
        released = released_source(Path(folder))
        if released is None:
            print(f"Commit {RELEASED} is not in this copy: skipping the released side.")
        yield from _Bench(Path(folder), released, limit).tasks(shrink)


def released_source(folder: Path, commit: str = RELEASED) -> Path | None:
    command = ["git", "archive", commit, "src"]
    try:
        archive = subprocess.run(command, cwd=_HERE.parent, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(folder)
    return folder / "src"


class _Bench:
    def __init__(self, folder: Path, released: Path | None, limit: float) -> None:
        self.folder, self.released, self.limit = folder, released, limit
        self.run = cache(self._run)  # the graphical lasso's fit serves two cases

    def tasks(self, shrink: int) -> Iterator[Task]:
        def task(case: str, work: str, rows: int, p: int, target: float | None = None) -> Task:
            return case, partial(self._compare, case, work, (rows, p), target)

        p, wide = 2000 // shrink, 6830 // shrink
        yield task("first call after installing, p = 50", "first call", 400, 50)
        yield task(f"GraphicalLasso(0.9).fit, 64 x {wide}, standardised", "wide", 64, wide, 5)
        yield task(f"GraphicalLasso().fit, AR(1) 0.5, p = {p}, n = 400", "glasso", 400, p, 3)
        yield task(f"DTrace().fit, AR(1) 0.5, p = {p}, n = 400", "dtrace", 400, p, 0.5)

    def _compare(
        self, case: str, work: str, shape: tuple[int, int], target: float | None
    ) -> Measurement:
        ours, rivals = self.run(_TODAY, work, shape), {}
        if work == "dtrace":  # the released fit does not end at this size
            rivals["GraphicalLasso().fit"] = self.run(_TODAY, "glasso", shape)
        elif self.released:
            rivals["released"] = self.run(self.released, work, shape)
        if work == "first call":
            rivals["scikit-learn"] = self.run(_TODAY, "scikit-learn", shape)
        lines = [{"case": case, "solver": "ours"} | ours]
        for name, theirs in rivals.items():
            lines.append({"case": case, "solver": name} | theirs | _verdict(ours, theirs, target))
        return Measurement(lines, {})

    def _run(self, source: Path, work: str, shape: tuple[int, int]) -> Line:
        environment = {name: x for name, x in os.environ.items() if "_THREADS" not in name}
        environment["PYTHONPATH"] = str(source)
        if work == "first call" or source != _TODAY:
            # The released source is new here, so its first call also fills its cache.
            is_ours = source == _TODAY
            folder = mkdtemp(dir=self.folder) if is_ours else self.folder / "released kernels"
            environment["NUMBA_CACHE_DIR"] = str(folder)
        command = [sys.executable, "-P", _HERE / "workloads.py", work, *map(str, shape)]
        start = perf_counter()
        try:
            done = subprocess.run(
                command, env=environment, capture_output=True, text=True, timeout=self.limit
            )
        except subprocess.TimeoutExpired:
            return {"outcome": "time limit", "seconds": self.limit}
        if done.returncode:
            return {"outcome": f"failed: {(done.stderr.splitlines() or [done.returncode])[-1]}"}
        line = {"outcome": "ended", "seconds": perf_counter() - start}
        line |= json.loads(done.stdout.splitlines()[-1])
        if "residual" in line:
            line["outcome"] = "certified" if line["residual"] <= 1e-6 else "less accurate"
        return line


def _verdict(ours: Line, theirs: Line, target: float | None) -> Line:
    """There is no ratio unless our own run was certified."""
    if ours["outcome"] != "certified" or "seconds" not in theirs:
        return {"target": target, "met": None if target is None else "NO"}
    ratio = theirs["seconds"] / ours["seconds"]
    met = None if target is None else "yes" if ratio >= target else "NO"
    return {"ratio": ratio, "target": target, "met": met}
