"""The smoke pipeline, and what must match its results."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pandas as pd
import psutil
import pytest
from runs import (
    COMMAND,
    FIGURES,
    ROOT,
    STUDIES,
    TABLES,
    assert_same_estimates,
    estimates,
    proxcov,
    snakemake,
    written,
)

from proxcov.report import scorecard
from proxcov.run.stored import open_run

REFERENCE = ROOT / "results/reference"
pytestmark = pytest.mark.xdist_group("smoke")
SMOKE = ("reproduce", "--preset", "smoke")
WITH_ADDITIONS = ("covariance", "noise_sweep", "dtrace")
ADDITIONS = {"low_rank_convergence", "noise_graphs", "dtrace_convergence"}


@pytest.fixture
def folder(smoke_folder):
    return smoke_folder


@pytest.fixture
def results(folder):
    return folder / "results/smoke"


def test_every_table_and_figure_is_made_and_names_its_preset(folder, results):
    for name in TABLES:
        presets = set(pd.read_csv(results / f"tables/{name}.csv")["preset"])
        assert presets == (set() if name == "noise_graphs" else {"smoke"})  # which it leaves out
        for suffix in ("md", "tex"):
            assert "Preset: smoke" in (results / f"tables/{name}.{suffix}").read_text()
    for name in FIGURES:
        assert (folder / f"figures/smoke/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (folder / f"figures/smoke/{name}.png").read_bytes().startswith(b"\x89PNG")


def test_no_draw_fails_and_the_fast_solvers_are_certified(results):
    rows = pd.concat(estimates(results, study) for study in sum(STUDIES.values(), ()))
    assert set(rows["status"]) <= {"certified", "uncertified", "capped", "skipped"}
    fast = rows[rows["solver"] == "auto"]
    assert set(fast["status"]) == {"certified"}
    assert len(fast) > 20
    assert (fast["residual"] <= 1e-6).all()


def test_a_solver_over_its_size_limit_shows_as_skipped(results):
    table = pd.read_csv(results / "tables/won_table1.csv").set_index(["method", "p"])
    assert table.loc[("SCS", 12), "draws"] == "skipped"
    assert table.loc[("SCS", 6), "Obj"] == pytest.approx(table.loc[("Newton", 6), "Obj"])


def test_toy_sizes_get_no_verdict_but_every_number_has_its_row(results):
    ours, full = pd.read_csv(results / "scorecard.csv"), scorecard.build(open_run(REFERENCE))
    judged = ours.query("verdict != 'not comparable'")
    assert set(judged["item"]) == {
        "Tables 1 to 3",
        "Theorem 4.3",
        "Theorem 1",
        "Theorem 2",
    }  # at any size
    assert ours.query("verdict != 'reproduced'")["note"].notna().all()
    assert list(ours["number"].unique()) == list(full["number"].unique())


def test_a_second_run_does_nothing(folder, results):
    before = written(folder / "figures") | written(results / "rows")
    assert "Nothing to be done" in proxcov(*SMOKE, cwd=folder)
    assert written(folder / "figures") | written(results / "rows") == before


def test_plain_snakemake_has_a_target_per_experiment(folder):
    arguments = *STUDIES, "--dry-run", "--config", "preset=smoke"
    assert "Nothing to be done" in snakemake(*arguments, cwd=folder)


def test_snakemakes_report_has_every_table_and_figure(folder, tmp_path):
    snakemake("--report", tmp_path / "all.zip", "--config", "preset=smoke", cwd=folder)
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert {*TABLES, *FIGURES} <= {Path(name).stem for name in archive.namelist()}
        page = archive.read("all/report.html").decode()
    assert "Won, Table 2: the joint MLE." in page
    assert "Noisy graphical lasso" in page


def test_a_tables_path_needs_only_its_own_study(tmp_path):
    targets = (
        "results/quick/tables/won_table2_graphical_compared.tex",
        "figures/quick/icassp_panels.pdf",
    )
    jobs = re.findall(r"wildcards: job=(\w+)", snakemake(*targets, "--dry-run", cwd=tmp_path))
    assert set(jobs) == {"pseudolikelihood", "noise_panels", "noise_authors_draw"}


def test_restyling_runs_no_solver(folder, results, tmp_path):
    before = written(results)
    proxcov("restyle", "smoke", "--out", tmp_path, "--width", 3.5, "--format", "svg", cwd=folder)
    assert written(results) == before
    assert {path.stem for path in tmp_path.iterdir()} == set(FIGURES)
    assert 'width="252pt"' in (tmp_path / "benfenati_fig2.svg").read_text()


def test_a_killed_run_resumes_and_ends_with_the_same_estimates(results, tmp_path):
    # Two experiments, since a fast machine can finish one before the signal arrives.
    arguments, cells = [*SMOKE, "dtrace", "covariance", "--cores", "1"], tmp_path / "results/.cells"
    run = subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, start_new_session=True)
    while not written(cells) and run.poll() is None:
        time.sleep(0.005)
    workers = psutil.Process(run.pid).children(recursive=True)
    run.kill()
    assert run.wait() == -signal.SIGKILL
    alive = psutil.wait_procs(workers, timeout=20)[1]
    assert [x for x in alive if x.status() != psutil.STATUS_ZOMBIE] == []
    assert not (tmp_path / "results/smoke/report.html").exists()
    before = written(cells)
    proxcov(*arguments, cwd=tmp_path)
    assert before.items() < written(cells).items()
    assert_same_estimates(tmp_path / "results/smoke", results, "dtrace")


def install(source, target):
    command = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    subprocess.run([*command, "--no-index", "--quiet", "--target", target, source], check=True)


def lend_compiled_kernels(site):
    """The smoke run has compiled them. Numba reuses a kernel only if its source is the same."""
    for cached in (ROOT / "src").rglob("*.nb[ic]"):
        folder = site / cached.parent.relative_to(ROOT / "src")
        folder.mkdir(exist_ok=True)
        shutil.copy(cached, folder)


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory, smoke_folder):
    """The results of an installed wheel on one core, with the additions that `smoke` leaves out."""
    home = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", home, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = home.glob("*.whl")
    assert "proxcov/project/Snakefile" in zipfile.ZipFile(wheel).namelist()
    install(wheel, site := home / "site")
    lend_compiled_kernels(site)
    (empty := home / "empty").mkdir()
    asked = "covariance.convergence=true dtrace.convergence=true noise_sweep.graphs.names=[hub]"
    options = ["--out", "out", "--cores", 1, *(f"--set={setting}" for setting in asked.split())]
    proxcov(*SMOKE, *WITH_ADDITIONS, *options, cwd=empty, PYTHONPATH=str(site))
    return empty / "out/results/smoke"


def test_an_installed_wheel_on_one_core_gives_the_estimates_of_two(results, from_wheel):
    assert "installed package" in (from_wheel / "provenance.json").read_text()
    for study in {study for name in WITH_ADDITIONS for study in STUDIES[name]} - ADDITIONS:
        assert_same_estimates(from_wheel, results, study)


def test_our_additions_run_at_its_sizes_when_they_are_asked_for(from_wheel):
    for study in ("low_rank_convergence", "dtrace_convergence"):
        status = estimates(from_wheel, study).set_index("method")["status"]
        assert status["auto"] == "reached"
        assert set(status) <= {"reached", "not reached"}
    graphs = pd.read_csv(from_wheel / "tables/noise_graphs.csv")
    assert set(graphs["draws"]) == {"2 certified"}
    assert graphs.query("tuning == 'oracle'")["ROC area"].between(0.5, 1).all()
    assert "the penalty of its best F1 score" in (from_wheel / "README.md").read_text()


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_an_install_from_git_plans_the_run_and_restyles_the_reference(tmp_path):
    install(f"git+{ROOT.as_uri()}", site := tmp_path / "site")
    assert "report_page" in proxcov(*SMOKE, "--dry-run", cwd=tmp_path, PYTHONPATH=str(site))
    code = "from proxcov.pipeline.provenance import _commit; print(_commit())"
    recorded = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": str(site)}
    )
    assert recorded == subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT)
    (rows,) = site.glob("proxcov/**/reference/rows")
    assert {x.name for x in rows.iterdir()} == {x.name for x in (REFERENCE / "rows").iterdir()}
    proxcov("restyle", "--figure", "xia_paths", cwd=tmp_path, PYTHONPATH=str(site))
    assert (tmp_path / "figures/restyled/xia_paths.png").is_file()
