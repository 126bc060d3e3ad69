"""The wait for whole runs, beside that of an earlier commit."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from time import perf_counter

from benchmarks.store import Task
from proxcov.pipeline.store import Content

NOTE = (
    "Wall time on all the cores, with compiled kernels; the least of runs in turns. The ratio is "
    "our time over the earlier commit's."
)
EARLIER = "17feda6"
_ROOT = Path(__file__).parents[1]
_TINY = "sweep noise_sweep --over sigma=0.2,0.5 --set n=20 --set graph=chain --draws 3"
_MOST = {"quick": 0.75, "paper": 0.5}  # of the earlier time
_TURNS = 5  # of a short run


def tasks(commit: str, presets: list[str]) -> Iterator[Task]:
    with TemporaryDirectory() as folder:
        compare = partial(_compare, cache(partial(_sides, commit, Path(folder))), Path(folder))
        yield "a tiny sweep", partial(compare, "a tiny sweep", _TINY, 0.8, _TURNS)
        yield "its repeat", partial(compare, "its repeat", _TINY, 0.5, _TURNS, is_repeat=True)
        for x in presets:
            case = f"the preset {x}, from nothing"
            yield case, partial(compare, case, f"reproduce --preset {x}", _MOST[x], 1)


def _sides(commit: str, folder: Path) -> list[Path]:
    """Our source and the earlier one, each after runs that compile its kernels."""
    archive = subprocess.run(["git", "archive", commit], cwd=_ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    for source in (sources := [_ROOT / "src", folder / "src"]):
        for command in ("reproduce --preset smoke", _TINY):
            _seconds(source, command, mkdtemp(dir=folder))
    return sources


def _compare(
    sides: Callable[[], list[Path]],
    folder: Path,
    case: str,
    command: str,
    most: float,
    turns: int,
    is_repeat: bool = False,
) -> Content:
    kept = {source: mkdtemp(dir=folder) for source in sides()} if is_repeat else {}
    times = [
        [_seconds(x, command, kept.get(x) or mkdtemp(dir=folder)) for x in sides()]
        for _ in range(turns + is_repeat)
    ]
    ours, earlier = map(min, zip(*times[is_repeat:], strict=True))
    line = {"case": case, "solver": "ours", "seconds": ours, "earlier seconds": earlier}
    met = "yes" if ours <= most * earlier else "NO"
    return [line | {"ratio": ours / earlier, "target": most, "met": met}], {}


def _seconds(source: Path, command: str, folder: str) -> float:
    arguments, start = [sys.executable, "-m", "proxcov", *command.split()], perf_counter()
    environment = os.environ | {"PYTHONPATH": str(source)}
    subprocess.run(arguments, cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - start
