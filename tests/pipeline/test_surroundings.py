"""A run takes nothing from its folder, its shell or its home that could change or stop it."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import matplotlib
import pytest
from runs import ROOT, assert_same_estimates, proxcov

from proxcov import load_run
from proxcov.io import lettering
from proxcov.report import figures
from proxcov.run.stored import open_run

RC = "savefig.bbox: tight\npdf.use14corefonts: True\nlines.linewidth: 9\n"
NOTEBOOK = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}


@pytest.mark.xdist_group("smoke")
def test_a_run_in_hostile_surroundings_gives_what_a_plain_one_gives(smoke_folder, tmp_path):
    home = tmp_path / "Ann's Papers"
    for folder in ("src", "config", "workflow", "docs", "results/reference"):
        shutil.copytree(ROOT / folder, home / "proxcov" / folder)  # with its dates, for Numba
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, home / "proxcov")
    for name in ("docs/errata.md", "results/reference/provenance.json"):
        os.utime(home / "proxcov" / name, (time.time() + 9000,) * 2)
    (home / "venv").symlink_to(sys.prefix)
    for folder in ("scratch", "mosek"):
        (home / folder).mkdir()
    (home / "results").symlink_to("scratch")
    (home / "random.py").write_text("raise SystemExit('this is not the random module')")
    (home / "own.py").write_text("from proxcov.examples import ridge_precision")
    (home / "matplotlibrc").write_text(RC)
    (home / "no licence").write_text("none")
    environment = {k: x for k, x in os.environ.items() if not k.startswith(("XDG_", "MPL"))}
    environment |= NOTEBOOK | {"PYTHONPATH": str(home / "proxcov/src")}
    # Permissions would not stop root. A file in the folder's place stops everybody.
    environment |= dict.fromkeys(("HOME", "MOSEKLM_LICENSE_FILE"), str(home / "no licence"))

    python = home / "venv" / Path(sys.executable).relative_to(sys.prefix)
    command = [python, "-P", "-m", "proxcov", "reproduce", "perspective", "covariance", "--strict"]
    command += ["--preset", "smoke", "--plugin", "own=own:ridge_precision"]
    done = subprocess.run(command, cwd=home, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")

    results, picture = home / "scratch/smoke", "figures/smoke/won_fig1.pdf"
    assert "own" in load_run(results).rows["covariance"]["method"].to_numpy()
    assert done.stdout.count("Clarabel stands in for MOSEK, since") == 1
    assert "Clarabel stands in for MOSEK, since" in (results / "report.html").read_text()
    if "mosek" not in set(load_run(smoke_folder / "results/smoke").rows["perspective"]["solver"]):
        assert_same_estimates(results, smoke_folder / "results/smoke", "perspective")
    # Both runs must draw the same rows, whose last digits the figure shows.
    with figures.applied(look := figures.Look()):
        figures.write(open_run(results), look, [plain := tmp_path / "won_fig1.pdf"])
    assert (home / picture).read_bytes() == plain.read_bytes()


def test_a_folder_called_mosek_is_not_mosek(tmp_path):
    (tmp_path / "mosek").mkdir()
    code = "import sys; from proxcov.problems import conic; sys.path[:] = ['.']; "
    code += "print(conic.mosek_obstacle())"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert printed == "it is not installed\n"


def test_a_style_file_keeps_the_width_and_the_symbols(tmp_path):
    (tmp_path / "mine.mplstyle").write_text("savefig.bbox: tight\nfont.family: cmr10\n")
    arguments = "restyle --style mine.mplstyle --width 3.5 --format svg --out ."
    assert "Warning" not in proxcov(*arguments.split(), cwd=tmp_path, **NOTEBOOK)
    assert all('width="252pt"' in path.read_text() for path in tmp_path.glob("*.svg"))
    sweep = load_run(ROOT / "tests/released/04a1424/sweep")
    assert sweep.figures["sweep"].axes[0].get_xlabel() == r"noise level $\sigma$"


def test_a_figure_in_python_leaves_the_users_settings_and_backend():
    with matplotlib.rc_context({"lines.linewidth": 9}):
        before = dict(dict.items(matplotlib.rcParams))
        load_run("reference").figure("won_fig1", style="serif")
        assert dict(dict.items(matplotlib.rcParams)) == before


def test_names_get_a_font_that_has_their_letters_or_else_numbers(monkeypatch):
    fonts, names = Path(matplotlib.get_data_path(), "fonts/ttf"), ["a", "\u306e"]  # Hiragana
    monkeypatch.setattr(lettering.font_manager, "findSystemFonts", list)
    labels, _, note = lettering.of(names)
    assert labels == ["1", "2"]
    assert "numbers the variables" in note
    monkeypatch.setattr(
        lettering.font_manager, "findSystemFonts", lambda: [str(fonts / "STIXGeneral.ttf")]
    )
    labels, families, note = lettering.of(names)
    assert (labels, families[-1], note) == (names, "STIXGeneral", "")
