"""One bad draw costs one row, whatever a method does, and the tables say so."""

import os
import re
import signal
import subprocess
import time

import pandas as pd
import psutil
import pytest
from runs import COMMAND, proxcov, written

from proxcov import load_run
from proxcov.compare.users.guard import Failed, Guard
from proxcov.experiment.sheet import with_spread

UNRULY = """
import ctypes, os, subprocess, sys, warnings
from pathlib import Path
import numpy as np
import proxcov

def plain(S, sigma, penalty, scaling="yes", mode="a"):
    assert (scaling, mode) in [("no", "1e-3"), ("no", "off")]
    return np.diag(np.random.uniform(1, 2, len(S)))

def sometimes(act):
    def method(S, sigma, penalty, rng):
        if FIRST_NUMBERS.index(round(rng.random(), 6)) < 2:
            act()
        return np.linalg.inv(S)
    return method

def call_and_hang():
    Path(f"called {os.getpid()}").touch()
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    Path(f"child {child.pid}").touch()
    ctypes.PyDLL(None).sleep(600)  # it holds the interpreter's lock, as compiled code does

def vandalise():
    os.chdir("/")
    np.linalg.eigvalsh = proxcov.graphical_lasso = None
    raise RuntimeError("and more")

def read():
    assert subprocess.run("cat").returncode == 0
    input()

crashes = sometimes(lambda: ctypes.string_at(0))
exits = sometimes(lambda: sys.exit(0))
quits = sometimes(lambda: os._exit(3))
hangs = sometimes(call_and_hang)
reads = sometimes(read)
vandal = sometimes(vandalise)

def hasty(S, sigma, penalty):
    return proxcov.graphical_lasso(S, penalty, solver="admm", max_iter=1)

from proxcov.experiment.cases import random_stream
FIRST_NUMBERS = [round(random_stream(2026, "plug-in", k).random(), 6) for k in range(4)]
"""
CLEAN = (
    "sweep dtrace --over plain.mode=1e-3 --set p=6 --set penalty=0.1 --draws 4 --methods glasso "
    "--plugin plain=unruly:plain --set plain.scaling=no"
)
NAMES = "crashes", "exits", "quits", "hangs", "reads", "hasty"
ALL = [*CLEAN.split(), *(f"--plugin={x}=unruly:{x}" for x in (*NAMES, "vandal")), "--strict"]
pytestmark = pytest.mark.xdist_group("unruly")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unruly")
    (folder / "unruly.py").write_text(UNRULY)
    return folder


@pytest.fixture(scope="module")
def printed(folder):
    return " ".join(proxcov(*ALL, "--time-limit", 1, cwd=folder, status=1).split())


@pytest.fixture(scope="module")
def rows(folder, printed):
    return pd.read_csv(folder / "results/sweep/sweep.csv")


def alive(folder):
    """The processes that `call_and_hang` has left."""
    pids = [int(x.name.split()[1]) for x in folder.glob("c* *")]
    assert pids
    processes = [psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)]
    return [x for x in psutil.wait_procs(processes, 10)[1] if x.status() != psutil.STATUS_ZOMBIE]


@pytest.mark.parametrize(
    ("method", "status", "cause"),
    [
        ("crashes", "failed", "crashed with SIGSEGV"),
        ("exits", "failed", r"sys.exit\(0\)"),
        ("quits", "failed", "status 3, as os._exit"),
        ("reads", "failed", "EOFError"),
        ("hangs", "timed out", "time limit of 1 s"),
    ],
)
def test_each_bad_draw_is_one_row_that_names_its_cause(rows, method, status, cause):
    own = rows[rows["method"] == method]
    assert list(own["status"]) == [status] * 2 + ["unchecked"] * 2
    assert own["note"].iloc[:2].str.contains(cause).all()


def test_the_other_rows_are_those_of_a_clean_run(folder, rows):
    proxcov(*CLEAN.split(), "--plugin=hasty=unruly:hasty", "--out", "clean", "--strict", cwd=folder)
    clean = pd.read_csv(folder / "clean/results/sweep/sweep.csv")
    columns = ["method", "status", "operator", "kl", "cell"]
    same = rows[rows["method"].isin(clean["method"])].set_index(["method", "draw"], drop=False)
    same = same.loc[list(zip(clean["method"], clean["draw"], strict=True))]
    pd.testing.assert_frame_equal(same[columns].reset_index(drop=True), clean[columns])
    assert clean.query("method == 'plain'")["operator"].is_unique
    assert list(clean["status"].unique()) == ["certified", "unchecked", "uncertified"]
    assert alive(folder) == []


def test_a_mean_that_lacks_draws_or_convergence_is_marked_wherever_it_is_printed(folder, printed):
    results = folder / "results/sweep"
    tables = [f"tables/{x}.{y}" for x in ("sweep", "sweep_differences") for y in ("md", "tex")]
    for text in (printed, *((results / x).read_text() for x in ("report.html", *tables))):
        assert text.count("2 of 4") >= 5 * 4
        assert text.count("†") + text.count(r"\dagger") > 4
    macros = (results / "macros.tex").read_text()
    assert re.search(r"/crashes/operator\}\{.*\(2 of 4 draws\)\}", macros)
    assert re.search(r"/glasso/operator\}\{\\ensuremath\{[\d.]+\}\}", macros)
    marks = [text.get_text() for text in load_run(results).figures["sweep"].axes[0].texts]
    assert marks.count("2 of 4") >= 5


def test_the_warnings_come_first_and_no_note_gives_advice(folder, printed):
    page = (folder / "results/sweep/report.html").read_text()
    for text, numbers in ((printed, "Mean (standard error)"), (page, "<img")):
        assert text.index("hasty warned in 4 and did not converge in 4 of 4") < text.index(numbers)
        assert "The first message: ConvergenceWarning: Solver" in text
        assert "hangs timed out in 2 of 4 draws" in text
    assert "logs/" not in (folder / "results/sweep/tables/sweep.tex").read_text()


def test_a_time_out_is_tried_again_only_with_a_larger_limit(folder, printed):
    command = *CLEAN.split(), "--plugin=hangs=unruly:hangs", "--name=late", "--strict"
    before = written(folder / "results/.cells")
    assert "hangs timed out in 2" in proxcov(*command, "--time-limit=0.9", cwd=folder, status=1)
    assert len(list(folder.glob("called *"))) == 2
    assert written(folder / "results/.cells") == before
    for more in (["--time-limit=1.1"], ["--time-limit=1", "--recompute=hangs"]):
        count = 2 if len(more) == 1 else 4
        assert f"{count} of 12 cells to compute" in proxcov(
            *command, *more, "--dry-run", cwd=folder
        )


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_all_that_a_run_started_ends_with_it(tmp_path, how):
    (tmp_path / "unruly.py").write_text(UNRULY)
    command = [*COMMAND, *CLEAN.split(), "--plugin=hangs=unruly:hangs"]
    run = subprocess.Popen(
        command,
        cwd=tmp_path,
        start_new_session=True,
        # A script's background job ignores SIGINT, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not list(tmp_path.glob("child *")) and run.poll() is None:
        time.sleep(0.05)
    started = psutil.Process(run.pid).children(recursive=True)
    (os.killpg if how == signal.SIGINT else os.kill)(run.pid, how)  # Ctrl-C goes to the group
    assert run.wait() != 0
    assert [x for x in psutil.wait_procs(started, 20)[1] if x.status() != "zombie"] == []
    assert alive(tmp_path) == []


def test_a_guard_that_is_no_fork_is_replaced_when_it_dies():
    with Guard(eval) as guarded:
        first = guarded("__import__('os').getpid()")
        assert guarded("__import__('os').getpid()") == first != os.getpid()
        with pytest.raises(Failed, match="SIGABRT"):
            guarded("__import__('os').abort()")
        assert guarded("__import__('signal').getsignal(2).__name__") == "default_int_handler"


def test_a_module_that_exits_when_it_is_imported_is_a_clear_error(tmp_path):
    (tmp_path / "script.py").write_text("import sys; sys.exit('usage: script.py FILE')")
    message = proxcov(*CLEAN.split()[:4], "--plugin=plain=script:f", cwd=tmp_path, status=2)
    assert "cannot load script:f (SystemExit: it called sys.exit('usage" in message


@pytest.mark.parametrize(
    ("value", "spread", "shown"),
    [
        (-0.00022, 0.00004, ["-0.00022", "0.00004"]),
        (0.1234, 0.0051, ["0.123", "0.005"]),
        (0.9994, 0.00006, ["0.99940", "0.00006"]),
        (3e-9, 1e-10, ["3.0e-9", "1e-10"]),
        (1.0, 1e-17, ["1.000", "0.000"]),
    ],
)
def test_a_number_has_the_digits_that_it_needs(value, spread, shown):
    assert [x.text for x in with_spread(value, spread, ".3f")] == shown
