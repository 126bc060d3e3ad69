"""The SLURM profile, as Snakemake reads it, beside stand-ins for SLURM's commands."""

import shutil

import pytest
from runs import ROOT
from snakemake.profiles import ProfileConfigFileParser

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
