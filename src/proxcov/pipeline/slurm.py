"""How the SLURM profile learns that a job has ended, and why.

Snakemake's plugin asks `sacct` wherever that program exists, and takes a failed query to mean
"still running". Without accounting it therefore waits forever.
"""

import re
import subprocess
from pathlib import Path

from proxcov.experiment.config import project_root

# The plugin's pause between queries grows to 180 s, and `squeue` must still list the job then.
_SHORTEST_MEMORY = 200
_PATIENCE = 30
_LIMITS = {"TIMEOUT": "runtime (in minutes)", "OUT_OF_MEMORY": "mem_mb"}
# Where only the job's step is killed for its memory, the state is FAILED, and SLURM's log says why.
_OUT_OF_MEMORY = re.compile(r"(?i)oom[-_]kill|exceeded (\w+ )?memory limit")


def status_command() -> str | None:
    """`sacct` where accounting answers, `squeue` elsewhere, and None away from a cluster."""
    if _answer("sacct", "--allocations", "--noheader", "--starttime=now") is not None:
        return "sacct"
    if (config := _answer("scontrol", "show", "config")) is None:
        return None  # a dry run needs no cluster, and a real one fails at its first sbatch
    age = re.search(r"(?m)^MinJobAge\s*=\s*(\d+)", config)
    # To SLURM, 0 means "keep forever", but the plugin reads it as too short and returns to sacct.
    if age and int(age[1]) < _SHORTEST_MEMORY:
        # Snakemake would show an Exception as a syntax error of the profile, below its whole usage.
        raise SystemExit(
            f"Error: sacct does not answer on this cluster, and with MinJobAge = {age[1]} s "
            "Snakemake could miss the end of a job and wait forever. Ask for accounting, or for "
            f"a MinJobAge of {_SHORTEST_MEMORY} s or more. Until then, run in one allocation: "
            "sbatch --cpus-per-task 8 --wrap 'proxcov reproduce --cores 8'"
        )
    return "squeue"


def ending(report: str, rule: str) -> tuple[str, str]:
    """From Snakemake's report of a failed job: what SLURM says of it, and the remedy.

    The remedy is empty if the job failed by itself, and both are if it was no job of SLURM's.
    """
    if not (found := re.search(r"SLURM-job '(.+?)' failed.*?SLURM status is: '(\w+)'", report)):
        return "", ""
    job, state = found.groups()
    said, limit = f"SLURM ended job {job} in the state {state}.", _LIMITS.get(state)
    if logs := re.search(r"\n\s+log: [^\s,]+, (.+) \(check log", report):
        said, log = f"{said}\nSLURM's log: {logs[1]}", Path(logs[1])
        text = log.read_text(encoding="utf-8", errors="replace") if log.is_file() else ""
        if state == "FAILED" and _OUT_OF_MEMORY.search(text):
            said, limit = f"It ran out of memory, and {said}", _LIMITS["OUT_OF_MEMORY"]
    if limit is None:
        return said, "" if state == "FAILED" else "The same command resumes the run."
    return said, (
        f"Copy the profile {project_root() / 'workflow/profiles/slurm'}, raise {limit} for the "
        f"rule {rule} under set-resources, and pass the copy to --profile: see docs/cluster.md. "
        "The run then resumes."
    )


def _answer(*command: str) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=_PATIENCE)
    except (OSError, subprocess.TimeoutExpired):
        return None
    return None if done.returncode else done.stdout
