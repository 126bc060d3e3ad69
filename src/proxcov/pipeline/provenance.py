"""What made a run: commit, settings, versions and machine."""

import json
import os
import platform
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from importlib import import_module
from importlib.metadata import PackageNotFoundError, distribution
from typing import Any

from proxcov import __version__, files
from proxcov.experiment import RUN_FORMAT, solving
from proxcov.experiment.config import project_root
from proxcov.pipeline import store
from proxcov.pipeline.fingerprint import version_of
from proxcov.pipeline.machine import cpu
from proxcov.pipeline.plan import Plan

_PACKAGES = ("numpy", "scipy", "numba", "cvxpy", "clarabel", "scs", "snakemake")


def machine() -> dict[str, Any]:
    from threadpoolctl import threadpool_info

    import_module("scipy.linalg")  # so that its BLAS is listed
    libraries = [info for info in threadpool_info() if info["user_api"] == "blas"]
    names = {f"{i['internal_api']} {i['version']} ({i.get('architecture')})" for i in libraries}
    return {
        "python": platform.python_version(),
        "versions": {"proxcov": __version__} | {name: version_of(name) for name in _PACKAGES},
        "blas": sorted(names) or [_blas_of_numpys_build()],
        "cpu": cpu(),
        "cores": os.cpu_count(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def record(plan: Plan, batches: Iterable[str], output: str) -> None:
    cells = {cell.key: cell.computed for cell in store.read_batches(batches)}.values()
    facts = {"format_version": RUN_FORMAT, "preset": plan.spec.label, "seed": plan.spec.seed}
    facts |= {"commit": _commit(), "date": datetime.now(UTC).date().isoformat()}
    facts["core_minutes_solving"] = round(sum(cell.seconds for cell in cells) / 60, 1)
    facts["timed_on"] = sorted({cell.timed_on for cell in cells} - {""})
    facts |= {"conic_solver": why} if (why := solving.why_no_mosek()) else {}
    facts |= {"users_code": digests} if (digests := plan.users_digests()) else {}
    files.write_json(output, facts | machine() | {"settings": plan.spec.settings})


def _commit() -> str:
    if not (project_root() / ".git").exists():
        return _installed_commit() or "none (installed package)"
    try:
        command = ["git", "-C", str(project_root()), "describe", "--always", "--dirty"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def _installed_commit() -> str:
    """What pip recorded of an install from a git URL (PEP 610)."""
    with suppress(PackageNotFoundError, KeyError, ValueError):
        origin = json.loads(distribution("proxcov").read_text("direct_url.json") or "{}")
        return origin["vcs_info"]["commit_id"]
    return ""


def _blas_of_numpys_build() -> str:
    """For a BLAS that threadpoolctl does not list, such as Apple's Accelerate."""
    build = import_module("numpy").show_config(mode="dicts")
    return build.get("Build Dependencies", {}).get("blas", {}).get("name", "unknown")
