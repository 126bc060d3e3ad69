"""What a stored result belongs to, beside its settings and code: CPU, threads and packages."""

import os
import platform
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

from proxcov.phrases import counted
from proxcov.pipeline.fingerprint import digest, packages_digest, version_of

PLANNER = "PROXCOV_PLANNER"  # the environment variable through which jobs inherit `planner()`


@cache
def cpu() -> str:
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        return next(x.partition(":")[2].strip() for x in lines if x.startswith("model name"))
    with suppress(OSError, subprocess.CalledProcessError):  # macOS
        command = ["sysctl", "-n", "machdep.cpu.brand_string"]
        return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL).strip()
    return platform.processor() or platform.machine()


def timed_on(threads: int) -> str:
    return f"{cpu()}, {counted(threads, 'thread')}"


@cache
def tag(threads: int, uses_mosek: bool) -> str:
    """A digest of this machine. A cell is reused only where it is the same."""
    return digest(timed_on(threads), packages_digest(), uses_mosek and version_of("mosek"))[:8]


def planner() -> str:
    """The tag of the machine that started the run. Jobs may run on another, or in conda."""
    return os.environ.get(PLANNER) or tag(1, uses_mosek=True)
