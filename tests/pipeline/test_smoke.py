"""The smoke pipeline, and what must match its results."""

import os
import signal
import subprocess
import sys
import time
import zipfile

import pandas as pd
import pytest
from runs import COMMAND, FIGURES, ROOT, STUDIES, TABLES, estimates, proxcov, written

pytestmark = pytest.mark.xdist_group("smoke")
SMOKE = ("reproduce", "--preset", "smoke")


@pytest.fixture
def folder(smoke_folder):
    return smoke_folder


@pytest.fixture
def results(folder):
    return folder / "results/smoke"


def test_every_table_and_figure_is_made_and_names_its_preset(folder, results):
    for name in TABLES:
        assert set(pd.read_csv(results / f"tables/{name}.csv")["preset"]) == {"smoke"}
        for suffix in ("md", "tex"):
            assert "Preset: smoke" in (results / f"tables/{name}.{suffix}").read_text()
    for name in FIGURES:
        assert (folder / f"figures/smoke/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (folder / f"figures/smoke/{name}.png").read_bytes().startswith(b"\x89PNG")


def test_no_draw_fails_and_the_fast_solvers_are_certified(results):
    rows = pd.concat(estimates(results, study) for study in sum(STUDIES.values(), ()))
    assert set(rows["status"]) <= {"certified", "uncertified", "capped", "skipped"}
    fast = rows[rows["solver"] == "auto"]
    assert len(fast) > 20
    assert (fast["residual"] <= 1e-6).all()


def test_a_solver_over_its_size_limit_shows_as_skipped(results):
    table = pd.read_csv(results / "tables/won_table1.csv").set_index(["method", "p"])
    assert table.loc[("SCS", 12), "draws"] == "skipped"
    assert table.loc[("SCS", 6), "Obj"] == pytest.approx(table.loc[("Newton", 6), "Obj"])


def test_toy_sizes_get_no_verdict_but_every_number_has_its_row(results):
    ours, full = (pd.read_csv(x / "scorecard.csv") for x in (results, ROOT / "results/reference"))
    assert set(ours["verdict"]) == {"not comparable"}
    assert ours["note"].notna().all()
    columns = ["number", "setting", "headline"]
    assert ours[columns].equals(full[columns])


def test_a_second_run_does_nothing(folder, results):
    before = written(folder / "figures") | written(results / "rows")
    assert "Nothing to be done" in proxcov(*SMOKE, cwd=folder)
    assert written(folder / "figures") | written(results / "rows") == before


def test_plain_snakemake_has_a_target_per_experiment(folder):
    command = [sys.executable, "-m", "snakemake", *STUDIES, "--dry-run", "--config", "preset=smoke"]
    command += ["--directory", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "Nothing to be done" in done.stdout + done.stderr


def test_restyling_runs_no_solver(folder, results, tmp_path):
    before = written(results)
    proxcov("restyle", "smoke", "--out", tmp_path, "--width", 3.5, "--format", "svg", cwd=folder)
    assert written(results) == before
    assert {path.stem for path in tmp_path.iterdir()} == set(FIGURES)
    assert 'width="252pt"' in (tmp_path / "benfenati_fig2.svg").read_text()


def test_a_killed_run_resumes_and_ends_with_the_same_estimates(results, tmp_path):
    arguments, cells = [*SMOKE, "dtrace", "--cores", "1"], tmp_path / "results/.cells"
    run = subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, start_new_session=True)
    while not written(cells) and run.poll() is None:
        time.sleep(0.005)
    os.killpg(run.pid, signal.SIGKILL)
    assert run.wait() == -signal.SIGKILL
    time.sleep(1)  # for its jobs to die too
    before = written(cells)
    proxcov(*arguments, cwd=tmp_path)
    assert before.items() < written(cells).items()
    assert estimates(tmp_path / "results/smoke", "dtrace").equals(estimates(results, "dtrace"))


def install(source, target):
    command = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    subprocess.run([*command, "--no-index", "--quiet", "--target", target, source], check=True)


def test_an_installed_wheel_on_one_core_gives_the_estimates_of_two(results, tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert "proxcov/project/Snakefile" in zipfile.ZipFile(wheel).namelist()
    install(wheel, site := tmp_path / "site")
    (empty := tmp_path / "empty").mkdir()
    chosen = ("covariance", "noise_sweep", "perspective")
    proxcov(*SMOKE, *chosen, "--out", "out", "--cores", 1, cwd=empty, PYTHONPATH=str(site))
    assert "installed package" in (empty / "out/results/smoke/provenance.json").read_text()
    for study in (study for name in chosen for study in STUDIES[name]):
        assert estimates(empty / "out/results/smoke", study).equals(estimates(results, study))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_an_install_from_git_plans_the_run_and_restyles_the_reference(tmp_path):
    install(f"git+{ROOT.as_uri()}", site := tmp_path / "site")
    assert "report_page" in proxcov(*SMOKE, "--dry-run", cwd=tmp_path, PYTHONPATH=str(site))
    proxcov("restyle", "--format", "png", cwd=tmp_path, PYTHONPATH=str(site))
    assert (tmp_path / "figures/restyled/xia_paths.png").is_file()
