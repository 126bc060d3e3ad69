"""What users wait for: the first call, the choice of a penalty, and wide data.

Each side runs once, in a fresh process with all the cores.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from time import perf_counter

from benchmarks.store import Task
from proxcov.experiment.table import Line
from proxcov.pipeline.store import Content

NOTE = "One run each, in a fresh process with all the cores. The ratio is a rival's time over ours."
_HERE = Path(__file__).parent


def tasks(shrink: int, limit: float) -> Iterator[Task]:
    with TemporaryDirectory() as folder:
        yield from _Bench(Path(folder), limit).tasks(shrink)


class _Bench:
    def __init__(self, folder: Path, limit: float) -> None:
        self.folder, self.limit = folder, limit
        self.run = cache(self._run)  # the graphical lasso's fit serves two cases

    def tasks(self, shrink: int) -> Iterator[Task]:
        def task(case: str, work: str, rows: int, p: int) -> Task:
            return case, partial(self._compare, case, work, (rows, p))

        p, wide = 2000 // shrink, 6830 // shrink
        yield task("first call after installing, p = 50", "first call", 400, 50)
        yield task(f"GraphicalLasso(0.9).fit, 64 x {wide}, standardised", "wide", 64, wide)
        yield task(f"GraphicalLasso().fit, AR(1) 0.5, p = {p}, n = 400", "glasso", 400, p)
        yield task(f"DTrace().fit, AR(1) 0.5, p = {p}, n = 400", "dtrace", 400, p)

    def _compare(self, case: str, work: str, shape: tuple[int, int]) -> Content:
        ours, rivals = self.run(work, shape), {}
        if work == "dtrace":
            rivals["GraphicalLasso().fit"] = self.run("glasso", shape)
        if work == "first call":
            rivals["scikit-learn"] = self.run("scikit-learn", shape)
        lines = [{"case": case, "solver": "ours"} | ours]
        for name, theirs in rivals.items():
            lines.append({"case": case, "solver": name} | theirs | _ratio(ours, theirs))
        return (lines, {})

    def _run(self, work: str, shape: tuple[int, int]) -> Line:
        environment = {name: x for name, x in os.environ.items() if "_THREADS" not in name}
        if work == "first call":
            environment["NUMBA_CACHE_DIR"] = mkdtemp(dir=self.folder)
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


def _ratio(ours: Line, theirs: Line) -> Line:
    """There is none unless our own run was certified."""
    is_known = ours["outcome"] == "certified" and "seconds" in theirs
    return {"ratio": theirs["seconds"] / ours["seconds"]} if is_known else {}
