"""A fourth paper, added by new files alone. It is quick, so it also serves to test recovery."""

import re
import shutil
from functools import partial

import pandas as pd
import pytest
from runs import ROOT, proxcov, written

from proxcov.papers import registry

pytestmark = pytest.mark.xdist_group("toy")
FLAKY = """
from pathlib import Path
def median(x):
    if Path("short of memory").exists():
        raise MemoryError("not today")
    return sorted(x)[len(x) // 2]
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = tmp_path_factory.mktemp("project")
    for folder in ("src", "config", "workflow", "docs"):
        shutil.copytree(ROOT / folder, copy / folder)
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, copy)
    shutil.copytree(ROOT / "tests/toy", copy, dirs_exist_ok=True)
    return copy


@pytest.fixture(scope="module")
def reproduce(project):
    return partial(proxcov, "reproduce", "means", cwd=project, PYTHONPATH=str(project / "src"))


@pytest.fixture(scope="module")
def printed(reproduce):
    return reproduce()


def test_a_new_paper_gets_its_tables_figures_verdicts_and_report(project, printed):
    results = project / "results/quick"
    assert list(pd.read_csv(results / "scorecard.csv")["verdict"]) == [
        "reproduced",
        "not reproduced",
    ]
    assert r"\label{tab:toy_table}" in (results / "tables/toy_table.tex").read_text()
    assert (project / "figures/quick/toy_figure.pdf").is_file()
    assert "toy-table/4/mean/square" in (results / "macros.tex").read_text()
    for page in ("report.html", "README.md"):
        assert "A made-up paper on means." in (results / page).read_text()


def test_a_run_prints_its_plan_and_findings_and_logs_the_rest(project, printed):
    assert "120 of 120 cells to compute" in printed
    assert "The variance is right at 1 size." in printed
    assert f"Report: {project / 'results/quick/report.html'}" in printed
    assert "jobid" not in printed
    assert "jobid" in (project / "results/quick/logs/snakemake.log").read_text()


def test_another_name_shares_the_cells_and_a_repeat_retries_a_failure(project, reproduce, printed):
    (project / "flaky.py").write_text(FLAKY)
    (project / "short of memory").touch()
    before = written(project / "results/.cells")
    arguments = ["--name", "other", "--set", "means.plugins.median=flaky:median"]
    printed = " ".join(reproduce(*arguments).split())
    assert "median failed in 120 of 120 draws. The first cause: MemoryError" in printed
    assert written(project / "results/.cells") == before

    (project / "short of memory").unlink()
    assert "failed" not in reproduce(*arguments)
    assert before.items() < written(project / "results/.cells").items()
    assert set(pd.read_csv(project / "results/other/rows/means.csv")["status"]) == {"unchecked"}


def test_a_failed_job_shows_its_cause_and_the_logs(project, reproduce, printed):
    message = reproduce("--name", "broken", "--set", "means.sizes=[-1]", status=1)
    assert "The rule generate failed: ValueError: negative dimensions" in message
    assert "resumes" not in message
    assert f"Snakemake's log: {project / 'results/broken/logs/snakemake.log'}" in message


def test_the_pipeline_the_report_and_the_rules_name_no_paper():
    names = "|".join(paper.name for paper in registry.papers())
    folders = [ROOT / "workflow/rules"]
    folders += [
        ROOT / "src/proxcov" / name
        for name in ("compare", "experiment", "pipeline", "report", "run", "grid")
    ]
    paths = [x for folder in folders for x in folder.rglob("*.*") if x.suffix != ".pyc"]
    assert len(paths) > 30
    assert [x.name for x in paths if re.search(rf"\b({names})", x.read_text(), re.I)] == []
