"""What a job's process inherits from the run, through its environment."""

import atexit
import gc
import json
import os
import sys
from typing import Any

_SETTINGS = "PROXCOV_SETTINGS"
_OBJECTS_PER_COLLECTION = 200_000
_THREAD_LIMITS = [f"{x}_NUM_THREADS" for x in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")]


def collect_rarely() -> None:
    """Make garbage collection rare. It takes a third of a short process's time otherwise."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)


def environment(settings: dict[str, Any]) -> dict[str, str]:
    """The variables that a run adds to the environment of its jobs."""
    return {_SETTINGS: json.dumps(settings), "PROXCOV_PYTHON": sys.executable}


def thread_limits(threads: int | str) -> dict[str, str]:
    """The variables that hold each numerical library to this many threads, once it loads."""
    return dict.fromkeys(_THREAD_LIMITS, str(threads))


def inherited_settings() -> dict[str, Any]:
    return json.loads(os.environ[_SETTINGS])
