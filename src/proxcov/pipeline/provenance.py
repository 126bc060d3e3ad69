"""What made a run: commit, settings, versions and machine."""

import os
import platform
import subprocess
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from proxcov import files
from proxcov.experiment import RUN_FORMAT
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import project_root
from proxcov.pipeline import store

_PACKAGES = ("proxcov", "numpy", "scipy", "numba", "cvxpy", "clarabel", "scs", "snakemake")


def machine() -> dict[str, Any]:
    from threadpoolctl import threadpool_info

    import_module("scipy.linalg")  # so that its BLAS is listed
    libraries = [info for info in threadpool_info() if info["user_api"] == "blas"]
    names = {f"{i['internal_api']} {i['version']} ({i.get('architecture')})" for i in libraries}
    return {
        "python": platform.python_version(),
        "versions": {package: version(package) for package in _PACKAGES},
        "blas": sorted(names),
        "cpu": _cpu(),
        "cores": os.cpu_count(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def record(settings: Settings, batches: Iterable[str], output: str) -> None:
    seconds = {cell.key: cell.computed.seconds for cell in store.read_batches(batches)}
    facts = {"format_version": RUN_FORMAT, "preset": settings["label"], "seed": settings["seed"]}
    facts |= {"commit": _commit(), "date": datetime.now(UTC).date().isoformat()}
    facts["core_minutes_solving"] = round(sum(seconds.values()) / 60, 1)
    files.write_json(output, facts | machine() | {"settings": settings})


def _commit() -> str:
    if not (project_root() / ".git").exists():
        return "none (installed package)"
    try:
        command = ["git", "-C", str(project_root()), "describe", "--always", "--dirty"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def _cpu() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or "unknown")
