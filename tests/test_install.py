"""What `make` installs, and where it refuses to try."""

import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from runs import ROOT

from tools import install

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]


def pins(file, **platform):
    lines = [x for x in (ROOT / file).read_text().splitlines() if x and not x.startswith("#")]
    chosen = [x for x in map(Requirement, lines) if not x.marker or x.marker.evaluate(platform)]
    versions = {canonicalize_name(x.name): str(x.specifier).removeprefix("==") for x in chosen}
    assert len(versions) == len(chosen)
    return versions


@pytest.mark.parametrize("system", ["linux", "darwin"])
@pytest.mark.parametrize("machine", ["x86_64", "arm64"])
def test_each_platform_has_one_pin_within_each_range(system, machine):
    platform = {"sys_platform": system, "platform_machine": machine}
    mosek = [] if (system, machine) == ("darwin", "x86_64") else EXTRAS["mosek"]
    to_run = pins("requirements.txt", **platform)
    for wanted, pinned in (
        (PROJECT["dependencies"] + EXTRAS["slurm"] + mosek, to_run),
        (EXTRAS["test"] + EXTRAS["parquet"], to_run | pins("requirements-test.txt", **platform)),
    ):
        for requirement in map(Requirement, wanted):
            assert pinned[canonicalize_name(requirement.name)] in requirement.specifier


def test_a_run_needs_nothing_from_the_list_of_test_tools():
    """The lists are installed without their dependencies, and the tests always have both."""
    pinned = pins("requirements.txt")
    installed = {canonicalize_name(x.name): x for x in metadata.distributions()}
    needed = {
        canonicalize_name(requirement.name)
        for name, version in pinned.items()
        if name in installed and installed[name].version == version
        for requirement in map(Requirement, installed[name].requires or [])
        if not requirement.marker or requirement.marker.evaluate({"extra": ""})
    }
    assert needed
    assert needed - set(pinned) == set()


@pytest.mark.parametrize(
    ("platform", "cause"),
    [
        (((3, 11), "Linux", "x86_64", (2, 28), False), ""),
        (((3, 13), "Darwin", "x86_64", (12, 7), False), ""),
        (((3, 14), "Darwin", "arm64", (15, 1), True), ""),
        (((3, 14), "Linux", "aarch64", (2, 39), False), "C compiler"),
        (((3, 14), "Darwin", "x86_64", (15, 1), True), "Intel macOS"),
        (((3, 10), "Linux", "x86_64", (2, 36), True), "not 3.10"),
        (((3, 15), "Linux", "x86_64", (2, 36), True), "not 3.15"),
        (((3, 12), "Linux", "x86_64", (2, 17), True), "glibc"),
        (((3, 12), "Linux", "x86_64", (), True), "glibc"),
        (((3, 12), "Darwin", "arm64", (11, 7), True), "macOS 12"),
        (((3, 12), "Linux", "ppc64le", (2, 36), True), "ppc64le"),
        (((3, 12), "Windows", "AMD64", (), True), "WSL"),
    ],
)
def test_which_platforms_are_refused(platform, cause):
    reason = install.refusal(*platform)
    assert cause in reason if cause else not reason


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_refuses_before_it_builds_anything(tmp_path):
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    (tmp_path / "future.py").write_text(
        "import runpy, sys; sys.version_info = (3, 15, 0); del sys.argv[0]\n"
        "runpy.run_path(sys.argv[0], run_name='__main__')"
    )
    command = ["make", f"PYTHON={shlex.quote(sys.executable)} future.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode
    assert "not 3.15. Try make PYTHON=" in done.stderr
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize(
    ("uv", "expected"), [(0, ["uv"]), (1, ["uv", "python"]), (None, ["python"])]
)
def test_pip_takes_over_where_uv_fails_or_is_absent(uv, expected, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / ".venv/bin").mkdir(parents=True)
    for name, status in {"python": 0, "uv": uv}.items():
        if status is not None:
            (folder / name).write_text(f"#!/bin/sh\necho {name} >> calls; exit {status}\n")
            (folder / name).chmod(0o755)
    install.install("--requirement", "requirements.txt")
    assert (tmp_path / "calls").read_text().split() == expected
