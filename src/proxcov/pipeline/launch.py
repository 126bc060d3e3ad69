"""Running the packaged workflow from any folder, with Snakemake's output in a log."""

import os
import re
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from proxcov import files
from proxcov.errors import InputError
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import project_root
from proxcov.phrases import counted, duration
from proxcov.pipeline import RunFailed, locks, process, progress, store
from proxcov.pipeline.plan import Plan
from proxcov.run.kinds import KINDS

_NOTHING = "Nothing to be done"
_LOG = "logs/snakemake.log"


@dataclass(frozen=True)
class Launcher:
    """A plan, the user's settings that it came from, and where it writes and computes."""

    plan: Plan
    overrides: Settings
    out: Path
    cores: int | None = None
    profile: str | None = None

    def environment(self) -> dict[str, str]:
        """For Snakemake and its jobs. A run that cannot be planned stops here, before it writes."""
        cells = (cell for job in self.plan.jobs(*self.plan.experiments) for cell in job.cells)
        has_plugins = any("plugin" in cell.method.options for cell in cells)
        # Jobs run in `out`, and must still find plug-ins in the folder that we were called from.
        folders = [os.environ.get("PYTHONPATH", ""), str(Path.cwd()) if has_plugins else ""]
        own = process.environment(self.plan.settings) | process.thread_limits(1)
        return os.environ | own | {"PYTHONPATH": os.pathsep.join(filter(None, folders))}

    def estimate(self, environment: dict[str, str]) -> None:
        """Say what a run would compute, and for how long."""
        with TemporaryDirectory() as scratch:
            status = self._start(Path(scratch), environment, [], "--dry-run").wait()
            text = _text(Path(scratch, _LOG))
        if status:
            raise RunFailed(text.strip())
        for x in progress.tallies(self.plan, self.out):
            cost = f", about {duration(x.seconds_left)} on one core" * (x.done < x.cells)
            print(f"{x.name}: {x.cells - x.done} of {x.cells} cells to compute{cost}")
        rules = Counter(re.findall(r"(?m)^(?:local)?rule (?!all:)(\w+):", text))
        print(f"Jobs: {', '.join(f'{n} {rule}' for rule, n in rules.items()) or 'none'}.")
        print(self._outline() if rules else f"{_NOTHING}.")

    def launch(self, environment: dict[str, str]) -> None:
        """Run until the outputs are there. The same call resumes, and retries what failed."""
        results = self.plan.folder(self.out)
        for kind in KINDS:
            if not isinstance(self.plan.kind, kind) and (results / kind.summaries[0]).exists():
                fault = f"{results} holds a {kind.noun}, which this would overwrite."
                raise InputError(f"{fault} Choose another --name.")
        lock = locks.hold(results)
        retry_failures(results)
        print(self._outline(), flush=True)
        snakemake = self._start(results, environment | {locks.HELD: str(results)}, lock)

        def has_ended(seconds: float) -> bool:
            with suppress(subprocess.TimeoutExpired):
                snakemake.wait(seconds)
            return snakemake.returncode is not None

        try:
            progress.Progress(self.plan, self.out, self._workers).follow(has_ended)
        except KeyboardInterrupt:
            if not has_ended(10):  # the terminal interrupts Snakemake too
                snakemake.terminate()
            raise RunFailed("Interrupted. The same command resumes the run.") from None
        if snakemake.returncode:
            raise RunFailed(_cause(results / _LOG, self.out))
        if _NOTHING in _text(results / _LOG):
            print(f"{_NOTHING}: the run is up to date.")

    def has_failures(self) -> bool:
        own = {self.out.resolve() / path for path in self.plan.work(*self.plan.experiments)}
        return bool(own.intersection(store.failed_batches(self.plan.folder(self.out))))

    @property
    def _usable_cores(self) -> int:
        allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return self.cores or (len(allowed) if allowed else os.cpu_count() or 1)

    @property
    def _workers(self) -> int:
        return max(1, self._usable_cores // self.plan.settings["threads"])

    def _outline(self) -> str:
        found = progress.tallies(self.plan, self.out)
        cells, left = sum(x.cells for x in found), sum(x.cells - x.done for x in found)
        time = duration(progress.expected_seconds(found, self._workers))
        cores = counted(self._usable_cores, "core")
        work = f"{left} of {cells} cells to compute: about {time} on {cores}."
        text = f"Run {self.plan.settings['name']}: {', '.join(x.name for x in found)}.\n"
        return text + (work if left else f"All {cells} cells are stored.")

    def _start(
        self, folder: Path, environment: dict[str, str], lock: list[int], *flags: str
    ) -> subprocess.Popen[bytes]:
        """Start Snakemake. Its log goes to `folder`, with a config.yaml that repeats the run."""
        files.write_text(folder / "config.yaml", yaml.safe_dump(self.overrides, sort_keys=False))
        command = [sys.executable, "-m", "snakemake", "--configfile", str(folder / "config.yaml")]
        command += ["--snakefile", str(project_root() / "Snakefile"), *flags]
        command += ["--directory", str(self.out.resolve())]
        # Our lock ends with its process. Snakemake's would outlive a kill, and block the resume.
        command += ["--nolock", "--rerun-incomplete", "--keep-going", "--scheduler", "greedy"]
        if self.cores or self.profile is None:
            command += ["--cores", str(self.cores or "all")]
        if self.profile is not None:
            shipped = {"slurm": project_root() / "workflow/profiles/slurm"}
            command += ["--profile", str(shipped.get(self.profile, Path(self.profile)).resolve())]
        (folder / _LOG).parent.mkdir(exist_ok=True)
        with (folder / _LOG).open("wb") as log:
            return subprocess.Popen(command, env=environment, pass_fds=lock, stdout=log, stderr=log)


def retry_failures(results: Path) -> None:
    """Delete the batches with a failed cell, so that they run again. Their other cells stay."""
    for batch in store.failed_batches(results):
        locks.hold(results)
        batch.unlink(missing_ok=True)


def _text(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""


def _cause(log: Path, out: Path) -> str:
    """The last line in the log of the first job that failed, or else the end of Snakemake's."""
    text = _text(log)
    cause = "Snakemake stopped:\n" + "\n".join(text.strip().splitlines()[-12:])
    if failed := re.search(r"(?s)Error in rule (\w+):.*?\n\s+log: ([^\s,]+)", text):
        own = out.resolve() / failed[2]
        last = (_text(own).splitlines() or ["it ended without a message"])[-1]
        cause = f"The rule {failed[1]} failed: {last}\nIts log: {own}"
    return f"{cause}\nSnakemake's log: {log}\nThe same command resumes the run."
