"""The SLURM profile, as Snakemake reads it, beside stand-ins for SLURM's commands."""

import re
import shutil

import pytest
from runs import ROOT
from snakemake.cli import parse_set_resources
from snakemake.logging import DefaultFormatter
from snakemake.profiles import ProfileConfigFileParser

from proxcov.pipeline.launch import _cause

PROFILE = ROOT / "workflow/profiles/slurm/config.yaml"
DISABLED = "echo 'Slurm accounting storage is disabled' >&2; exit 1"


def remembering(seconds):
    return f"echo 'MaxTasksPerNode         = 512'; echo 'MinJobAge               = {seconds} sec'"


@pytest.fixture
def options_with(tmp_path, monkeypatch):
    """The options of a user's copy of the profile, where only the given commands exist."""

    def options(**commands):
        for name, script in commands.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))
        (folder := tmp_path / "my site").mkdir()
        with open(shutil.copy(PROFILE, folder)) as stream:  # noqa: PTH123
            return ProfileConfigFileParser().parse(stream)

    return options


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ({"sacct": "exit 0", "scontrol": remembering(2)}, "sacct"),
        ({"sacct": DISABLED, "scontrol": remembering(300)}, "squeue"),
        ({"scontrol": remembering(300)}, "squeue"),
        ({}, None),
    ],
    ids=["accounting", "no accounting", "no sacct", "no cluster"],
)
def test_the_profile_asks_a_command_that_answers(options_with, commands, expected):
    options = options_with(**commands)
    assert options.get("slurm-status-command") == expected
    assert options["executor"] == "slurm"
    assert not [key for key in options if key.startswith("_")]


def test_a_sacct_that_hangs_is_passed_over(options_with, monkeypatch):
    monkeypatch.setattr("proxcov.pipeline.slurm._PATIENCE", 1)
    options = options_with(sacct=f"exec {shutil.which('sleep')} 60", scontrol=remembering(300))
    assert options["slurm-status-command"] == "squeue"


@pytest.mark.parametrize("seconds", [0, 2, 180])
def test_a_cluster_where_the_end_of_a_job_could_be_missed_is_refused(options_with, seconds):
    with pytest.raises(SystemExit, match=rf"MinJobAge = {seconds} s.*sbatch"):
        options_with(sacct=DISABLED, scontrol=remembering(seconds))


@pytest.mark.parametrize(
    ("state", "slurms_log", "expected"),
    [
        (
            "TIMEOUT",
            "",
            r"failed: SLURM .* TIMEOUT.*raise runtime .* rule solve under set-resources",
        ),
        ("OUT_OF_MEMORY", "", r"failed: SLURM .* OUT_OF_MEMORY.*raise mem_mb"),
        ("FAILED", "error: Detected 1 oom-kill event(s)", r"out of memory.*FAILED.*raise mem_mb"),
        ("FAILED", "", r"failed: its last line\n.*FAILED.*slurm logs/7\.log\n.*is mended"),
        ("CANCELLED", "", r"failed: SLURM .* CANCELLED.*The same command resumes"),
    ],
)
def test_a_killed_job_has_slurms_state_and_the_remedy(tmp_path, state, slurms_log, expected):
    (theirs := tmp_path / "slurm logs/7.log").parent.mkdir()
    theirs.write_text(slurms_log)
    (tmp_path / "job.log").write_text("its last line\n")
    message = f"SLURM-job '7' failed, SLURM status is: '{state}'. Reason: Unknown."  # the plugin's
    record = dict.fromkeys(["input", "output", "conda_env", "shellcmd"]) | {"jobid": 3, "aux": {}}
    record |= {"rule_name": "solve", "msg": "Error", "rule_msg": message}
    record["log"] = ["job.log", str(theirs)]
    (log := tmp_path / "log").write_text(DefaultFormatter(quiet=None).format_job_error(record))
    assert re.search(f"(?s){expected}", _cause(log, tmp_path))


def test_snakemake_reads_the_documented_set_resources(tmp_path):
    example = re.search(r"(?s)yaml\n(set-resources:.*?)```", (ROOT / "docs/cluster.md").read_text())
    (path := tmp_path / "config.yaml").write_text(example[1])
    with path.open() as stream:
        resources = parse_set_resources(ProfileConfigFileParser().parse(stream)["set-resources"])
    assert {x: resources["solve"][x].value for x in ("mem_mb", "runtime")} == {
        "mem_mb": 8000,
        "runtime": 240,
    }
