"""Packaging, imports, and the examples in the docs."""

import os
import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from runs import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_conda_environment_follows_pyproject():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    *own, from_pip = conda
    wanted = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["mosek"]]
    from_pip = [Requirement(line) for line in from_pip["pip"]]
    named = [*own, *(f"{x.name}{x.specifier}" for x in from_pip)]
    assert sorted(named) == sorted(["python>=3.11", "pip", "immutables", *wanted])
    (mosek,) = (x for x in from_pip if x.name == "mosek")
    for machine, has_wheel in (("x86_64", False), ("arm64", True)):
        mac = {"sys_platform": "darwin", "platform_machine": machine}
        assert mosek.marker.evaluate(mac) == has_wheel


def test_the_citation_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])


def test_a_solve_loads_no_heavy_package():
    code = "import sys, proxcov; proxcov.graphical_lasso([[1.0]], 0.1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numba" in loaded
    assert not {"cvxpy", "matplotlib", "snakemake", "sklearn", "pandas"} & set(loaded)


def test_jobs_that_start_together_share_a_cold_kernel_cache(tmp_path):
    code = (
        "import proxcov; from proxcov.numerics.jit import KERNELS;"
        "proxcov.prox_perspective([[1.0]], [1.0]);"
        "print(sum(len(kernel.stats.cache_misses) for kernel in KERNELS))"
    )

    def start():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.Popen(
            [sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE
        )

    together = [start() for _ in range(3)]
    assert max(int(job.communicate()[0]) for job in together) > 0
    assert int(start().communicate()[0]) == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```python" in p.read_text()], ids=lambda p: p.name
)
def test_the_examples_run_as_written(page, capsys):
    exec("\n".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)), {})
    assert capsys.readouterr().out


def test_links_in_the_docs_lead_somewhere():
    links = [
        (page, x) for page in PAGES for x in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    ]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []
