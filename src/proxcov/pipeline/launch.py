"""Running the packaged workflow from any folder, with Snakemake's output in a log."""

import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from proxcov import files
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import project_root
from proxcov.phrases import counted, duration
from proxcov.pipeline import RunFailed, locks, progress, store
from proxcov.pipeline.plan import Plan
from proxcov.run.kinds import KINDS

_NOTHING = "Nothing to be done"


@dataclass(frozen=True)
class Placement:
    """Where a run writes, and where it computes."""

    out: Path
    cores: int | None = None
    profile: str | None = None

    @property
    def usable_cores(self) -> int:
        allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return self.cores or (len(allowed) if allowed else os.cpu_count() or 1)

    @property
    def flags(self) -> list[str]:
        if self.profile is None:
            return ["--cores", str(self.cores or "all")]
        shipped = project_root() / "workflow/profiles/slurm"
        folder = shipped if self.profile == "slurm" else Path(self.profile)
        cores = ["--cores", str(self.cores)] if self.cores else []
        return ["--profile", str(folder.resolve()), *cores]


def estimate(plan: Plan, overrides: Settings, placement: Placement) -> None:
    """Say what a run would compute, and for how long."""
    with TemporaryDirectory() as scratch:
        config, log = Path(scratch, "config.yaml"), Path(scratch, "log")
        files.write_text(config, yaml.safe_dump(overrides, sort_keys=False))
        status = _start(plan, config, placement, log, "--dry-run").wait()
        text = log.read_text(encoding="utf-8", errors="replace")
    if status:
        raise RunFailed(text.strip())
    for x in progress.tallies(plan, placement.out):
        cost = f", about {duration(x.seconds_left)} on one core" * (x.done < x.cells)
        print(f"{x.name}: {x.cells - x.done} of {x.cells} cells to compute{cost}")
    rules = Counter(re.findall(r"(?m)^(?:local)?rule (\w+):", text))
    del rules["all"]
    print(f"Jobs: {', '.join(f'{n} {rule}' for rule, n in rules.items()) or 'none'}.")
    print(_outline(plan, placement) if rules else f"{_NOTHING}.")


def launch(plan: Plan, overrides: Settings, placement: Placement) -> None:
    """Run until the plan's outputs are there. The same call resumes, and retries what failed."""
    results = plan.folder(placement.out)
    plan.jobs(*plan.experiments)  # what cannot be planned stops here, before anything is written
    for kind in KINDS:
        if not isinstance(plan.kind, kind) and (results / kind.summaries[0]).exists():
            raise InputError(
                f"{results} holds a {kind.noun}, which this would overwrite. Choose another --name."
            )
    inherited = locks.hold(results)
    retry_failures(results)
    # A run keeps its settings, so that `--config` with this file repeats it.
    files.write_text(config := results / "config.yaml", yaml.safe_dump(overrides, sort_keys=False))
    print(_outline(plan, placement), flush=True)
    log = results / "logs/snakemake.log"
    snakemake = _start(plan, config, placement, log, lock=inherited)

    def has_ended(seconds: float) -> bool:
        try:
            snakemake.wait(seconds)
        except subprocess.TimeoutExpired:
            return False
        return True

    try:
        progress.Progress(plan, placement.out, _workers(plan, placement)).follow(has_ended)
    except KeyboardInterrupt:
        if not has_ended(10):  # the terminal interrupts Snakemake too
            snakemake.terminate()
        raise RunFailed("Interrupted. The same command resumes the run.") from None
    if snakemake.returncode:
        raise RunFailed(_cause(log, placement.out))
    if _NOTHING in log.read_text(encoding="utf-8", errors="replace"):
        print(f"{_NOTHING}: the run is up to date.")


def retry_failures(results: Path) -> None:
    """Take away the batches with a failed cell, so that they run again. Their other cells stay."""
    for batch in store.failed_batches(results):
        locks.hold(results)
        batch.unlink(missing_ok=True)


def _workers(plan: Plan, placement: Placement) -> int:
    return max(1, placement.usable_cores // plan.settings["threads"])


def _outline(plan: Plan, placement: Placement) -> str:
    found, cores = progress.tallies(plan, placement.out), placement.usable_cores
    cells, left = sum(x.cells for x in found), sum(x.cells - x.done for x in found)
    text = f"Run {plan.settings['name']}: {', '.join(x.name for x in found)}.\n"
    if not left:
        return text + f"All {cells} cells are stored."
    time = duration(progress.expected_seconds(found, _workers(plan, placement)))
    return text + f"{left} of {cells} cells to compute: about {time} on {counted(cores, 'core')}."


def _start(
    plan: Plan,
    config: Path,
    placement: Placement,
    log: Path,
    *more: str,
    lock: list[int] | None = None,
) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "snakemake", "--configfile", str(config), *more]
    command += ["--snakefile", str(project_root() / "Snakefile")]
    command += ["--directory", str(placement.out.resolve()), *placement.flags]
    # Our lock dies with its process. Snakemake's would outlive a kill, and block the resume.
    command += ["--nolock", "--rerun-incomplete", "--keep-going", "--scheduler", "greedy"]
    # Jobs run in `out`, and must still find plug-ins in the folder that we were called from.
    has_plugins = any(job.plugin_roots for job in plan.jobs(*plan.experiments))
    folders = [os.environ.get("PYTHONPATH", ""), str(Path.cwd()) if has_plugins else ""]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, folders))}
    environment |= {locks.HELD: str(plan.folder(placement.out))} if lock else {}
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("wb") as output:
        return subprocess.Popen(
            command, env=environment, pass_fds=lock or (), stdout=output, stderr=subprocess.STDOUT
        )


def _cause(log: Path, out: Path) -> str:
    """The last words of the first job that failed, or else Snakemake's."""
    text = log.read_text(encoding="utf-8", errors="replace")
    cause = "Snakemake stopped:\n" + "\n".join(text.strip().splitlines()[-12:])
    if failed := re.search(r"(?s)Error in rule (\w+):.*?\n\s+log: ([^\s,]+)", text):
        own = out.resolve() / failed[2]
        lines = (
            own.read_text(encoding="utf-8", errors="replace").splitlines() if own.exists() else []
        )
        killed = re.search(r"died with <Signals\.\w+|exit status \d+", text)
        silent = f"it ended without a message ({killed[0] if killed else 'see the logs'})"
        cause = f"The rule {failed[1]} failed: {lines[-1] if lines else silent}\nIts log: {own}"
    return f"{cause}\nSnakemake's log: {log}\nThe same command resumes the run."
