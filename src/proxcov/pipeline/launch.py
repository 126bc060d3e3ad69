"""Running the packaged workflow from any folder, with Snakemake's output in a log."""

import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from proxcov import files
from proxcov.compare.users import folders
from proxcov.errors import InputError
from proxcov.experiment import estimates
from proxcov.experiment.cases import Settings
from proxcov.experiment.config import project_root
from proxcov.phrases import counted, disk_space, duration
from proxcov.pipeline import RunFailed, forcing, inputs, locks, process, progress, rehearsal, store
from proxcov.pipeline.jobs import Cell, Job
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.slurm import ending
from proxcov.run.settings import KINDS

_NOTHING = "Nothing to be done"
_RESUMES = "The same command resumes the run."
_LOG = "logs/snakemake.log"


@dataclass(frozen=True)
class Launcher:
    """A plan, the user's settings that it came from, and where it writes and computes."""

    plan: Plan
    overrides: Settings
    out: Path
    cores: int | None = None
    profile: str | None = None
    recompute: Sequence[str] = ()  # methods, or "all"

    def environment(self) -> dict[str, str]:
        """For Snakemake and its jobs. A run that cannot be planned stops here, before it writes."""
        self.plan.jobs(*self.plan.experiments)
        forcing.of_methods(self.plan, self.recompute)
        rehearsal.rehearse(self.plan)
        folders.add(self.plan.folder(self.out) / folders.INPUTS)  # a cluster's nodes see this one
        return os.environ | self.plan.environment() | process.thread_limits(1)

    def estimate(self, environment: dict[str, str]) -> None:
        """Say what a run would compute, and for how long. No file changes."""
        again = forcing.of_methods(self.plan, self.recompute)
        flags = ["--dry-run", *(["--forcerun", *self._batches_with(again)] if again else [])]
        with TemporaryDirectory() as scratch:
            # Snakemake makes its working folder even in a dry run, so a new run is tried elsewhere.
            is_new = not self.plan.folder(self.out).exists()
            where = replace(self, out=Path(scratch)) if is_new else self
            status = where._start(Path(scratch), environment, [], *flags).wait()
            text = _text(Path(scratch, _LOG))
        if status:
            raise RunFailed(text.strip())
        found = progress.tallies(self.plan, self._store, again)
        for x in found:
            cost = f", about {duration(x.seconds_left)} on one core" if x.done < x.cells else ""
            print(f"{x.name}: {x.cells - x.done} of {x.cells} cells to compute{cost}")
        if kept := [x for job in self._jobs for x in job.cells if x.keeps_estimate]:
            sizes = zip(*(estimates.guess_bytes(x.case.columns) for x in kept), strict=True)
            sparse, dense = (disk_space(sum(each)) for each in sizes)
            print(f"The {len(kept)} estimates take about {sparse} of disk, or {dense} if dense.")
        rules = Counter(re.findall(r"(?m)^(?:local)?rule (?!all:)(\w+):", text))
        print(f"Jobs: {', '.join(f'{n} {rule}' for rule, n in rules.items()) or 'none'}.")
        print(self._outline(found) if rules else f"{_NOTHING}.")

    def launch(self, environment: dict[str, str]) -> None:
        """Run until the outputs are there. The same call resumes, and retries what failed."""
        results = self.plan.folder(self.out)
        for kind in KINDS:
            if kind.noun != self.plan.spec.noun and (results / kind.own_file).exists():
                fault = f"{results} holds a {kind.noun}, which this would overwrite."
                raise InputError(f"{fault} Choose another --name.")
        lock = locks.hold(results)
        inputs.keep(self.plan.spec, results)
        store.forget(again := forcing.of_methods(self.plan, self.recompute), self.out)
        batches = [self.out / x for x in self.plan.work(*self.plan.experiments)]
        for batch in (
            *(self.out / x for x in self._batches_with(again)),
            *filter(store.is_due, batches),
        ):
            batch.unlink(missing_ok=True)  # its other cells are still in the store
        print(self._outline(progress.tallies(self.plan, self._store)), flush=True)
        snakemake = self._start(results, environment | {locks.HELD: str(results.resolve())}, lock)

        def has_ended(seconds: float) -> bool:
            with suppress(subprocess.TimeoutExpired):
                snakemake.wait(seconds)
            return snakemake.returncode is not None

        try:
            progress.Progress(self.plan, self._store, self._workers).follow(has_ended)
        except KeyboardInterrupt:
            if not has_ended(10):  # the terminal interrupts Snakemake too
                snakemake.terminate()
            raise RunFailed(f"Interrupted. {_RESUMES}") from None
        if snakemake.returncode:
            raise RunFailed(_cause(results / _LOG, self.out))
        inputs.keep(self.plan.spec, results, store.loaded_by(batches))
        self._remove_leftovers(results)
        if _NOTHING in _text(results / _LOG):
            print(f"{_NOTHING}: the run is up to date.")

    def expects_jobs(self) -> bool:
        """Only a guess, since Snakemake is the judge of what is out of date."""
        wanted = *self.plan.work(*self.plan.experiments), *self.plan.outputs()
        return bool(self.recompute) or not all((self.out / path).exists() for path in wanted)

    def expected_seconds(self) -> float:
        return progress.expected_seconds(progress.tallies(self.plan, self._store), self._workers)

    def failed_batches(self) -> list[str]:
        return [x for x in self.plan.work(*self.plan.experiments) if store.has_failed(self.out / x)]

    def _remove_leftovers(self, results: Path) -> None:
        """What an earlier run of this name wrote, and would pass for this one's."""
        for pattern in self.plan.spec.leftovers:
            for path in self.out.glob(pattern):
                path.unlink()
        if (results / estimates.FOLDER).is_dir():  # a batch is of no use without its estimates
            current = {x.name for x in self._jobs} | {y.key for x in self._jobs for y in x.cells}
            for pattern in (f"{estimates.FOLDER}/*.npz", "batches/*"):
                for path in results.glob(pattern):
                    if path.stem not in current:
                        path.unlink()

    def _batches_with(self, cells: set[Cell]) -> list[str]:
        return [self.plan.output_of(job) for job in self._jobs if not cells.isdisjoint(job.cells)]

    @property
    def _jobs(self) -> list[Job]:
        return self.plan.jobs(*self.plan.experiments)

    @property
    def _store(self) -> store.Store:
        threads = min(self.plan.spec.threads, self.usable_cores)
        return store.Store(threads, self.out, self.plan.spec.time_limit)

    @property
    def usable_cores(self) -> int:
        return self.cores or usable_cores()

    @property
    def _workers(self) -> int:
        return max(1, self.usable_cores // self.plan.spec.threads)

    def _outline(self, found: list[progress.Tally]) -> str:
        cells, left = sum(x.cells for x in found), sum(x.cells - x.done for x in found)
        time = duration(progress.expected_seconds(found, self._workers))
        cores = counted(self.usable_cores, "core")
        work = f"{left} of {cells} cells to compute: about {time} on {cores}."
        text = f"Run {self.plan.spec.name}: {', '.join(x.name for x in found)}.\n"
        return text + (work if left else f"All {cells} cells are stored.")

    def _start(
        self, folder: Path, environment: dict[str, str], lock: list[int], *flags: str
    ) -> subprocess.Popen[bytes]:
        """Start Snakemake. Its log goes to `folder`, with a config.yaml that repeats the run."""
        files.write_text(folder / "config.yaml", yaml.safe_dump(self.overrides, sort_keys=False))
        command = [sys.executable, "-m", "proxcov.pipeline", "snakemake"]
        command += ["--configfile", str(folder / "config.yaml")]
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


def usable_cores() -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    return len(allowed) if allowed else os.cpu_count() or 1


def _text(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""


def _cause(log: Path, out: Path) -> str:
    """The last line in the log of the first job that failed, or else the end of Snakemake's."""
    text = _text(log)
    cause = "Snakemake stopped:\n" + "\n".join(text.strip().splitlines()[-12:])
    outlook = "The cells computed so far are stored, and will be reused once this is mended."
    if failed := re.search(r"(?s)Error in rule (\w+):.*?\n\s+log: ([^\s,]+)[^\n]*", text):
        own = out.resolve() / failed[2]
        last = (_text(own).splitlines() or ["it ended without a message"])[-1]
        said, remedy = ending(failed[0], failed[1])
        # If SLURM stopped the job, the last line of its log is not the cause.
        why = said if remedy else f"{last}\n{said}".rstrip()
        cause = f"The rule {failed[1]} failed: {why}\nIts log: {own}"
        outlook = remedy or (_RESUMES if "killed" in last.lower() else outlook)
    return f"{cause}\nSnakemake's log: {log}\n{outlook}"
