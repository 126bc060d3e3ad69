"""Nothing but an algorithm's own work decides a race, and the store never hides an edit."""

import json
import os
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest
from runs import proxcov, written

from proxcov import InputError, datasets
from proxcov.compare import data
from proxcov.compare.users import modules
from proxcov.compare.users.guard import Guard
from proxcov.experiment.cases import LATE_RUNS
from proxcov.numerics.stopwatch import Stopwatch
from proxcov.pipeline import store, users_code
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import resolve

STATEFUL = """
import functools, itertools
import numpy as np

CALLS, ARRAY, RNG, COUNTER = 0, np.zeros(1), np.random.default_rng(0), itertools.count()

def by_global():
    global CALLS
    CALLS += 1
    return CALLS

def by_array():
    ARRAY[0] += 1
    return ARRAY[0]

def by_default(seen=[]):
    seen.append(0)
    return len(seen)

def by_attribute():
    by_attribute.calls = getattr(by_attribute, "calls", 0) + 1
    return by_attribute.calls

def by_generator():
    return RNG.random()

def by_iterator():
    return next(COUNTER)

@functools.cache
def cached():
    pass

def by_cache():
    cached()
    return cached.cache_info().hits

def _closure():
    seen = []
    return lambda: seen.append(0) or len(seen)

by_closure = _closure()

class Solver:
    shared = []
    def __init__(self):
        self.calls = 0
    def __call__(self):
        self.calls += 1
        return self.calls

by_instance = Solver()

def by_class():
    Solver.shared.append(0)
    return len(Solver.shared)

def by_helper():
    import late_helper
    late_helper.SEEN.append(0)
    return len(late_helper.SEEN)

def stateless():
    return id(stateless)
"""
ALGORITHMS = """
import importlib, time
import numpy as np
import proxcov

START = np.eye(6)

def steps(S, alpha, T):
    step = importlib.import_module("pace").STEP
    while True:
        Z = T - step * (S - np.linalg.inv(T))
        T[:] = np.sign(Z) * np.maximum(abs(Z) - step * alpha, 0)
        yield T

def honest(S, alpha):
    yield from steps(S, alpha, np.eye(6))

def in_place(S, alpha):
    yield from steps(S, alpha, START)

def by_count(S, alpha, max_iter):
    return [T for _, T in zip(range(max_iter), steps(S, alpha, START))][-1]

def by_count_cold(S, alpha, max_iter):
    return [T for _, T in zip(range(max_iter), steps(S, alpha, np.eye(6)))][-1]

def by_tol(S, alpha, tol, start=START):
    last = start.copy()
    for count, T in enumerate(steps(S, alpha, start), 1):
        if abs(T - last).max() < tol:
            return type("Answer", (), {"matrix": T.copy(), "iterations": count})
        last = T.copy()

def by_tol_cold(S, alpha, tol):
    return by_tol(S, alpha, tol, np.eye(6))

def slow_when_loose(S, alpha, tol, pause=0.5):
    time.sleep(60 if tol > 0.05 else pause / 10 if tol > 0.005 else 0)
    return proxcov.graphical_lasso(S, alpha, True, tol=1e-9).matrix * (1 + 2 * tol)

def breaks_when_tight(S, tol):
    return polish(S) if tol < 0.05 else np.eye(6)

def own_rows():
    Z = np.random.default_rng(0).standard_normal((40, 7))
    return np.eye(6), Z[:, 1:] + Z[:, :-1] / 2
"""
KINDS = "global array default attribute generator iterator cache closure instance class helper"
RACE = (
    "race glasso --generator g=algos:own_rows --set alpha=0.1 --draws 1 --set style.formats=[svg]"
)


def three_calls(target):
    return [modules.fresh(target)() for _ in range(3)]


@pytest.fixture
def guarded(tmp_path, monkeypatch):
    (tmp_path / "stateful.py").write_text(STATEFUL)
    (tmp_path / "late_helper.py").write_text("SEEN = []")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(Guard, "may_fork", True)
    with Guard(three_calls) as guard:
        yield guard


@pytest.mark.parametrize("kind", KINDS.split())
def test_no_call_sees_what_an_earlier_one_left(guarded, kind):
    assert len(set(guarded(f"stateful:by_{kind}"))) == 1


def test_a_module_that_has_not_changed_is_not_imported_again(guarded, tmp_path):
    (tmp_path / "stateful.py").write_text(STATEFUL + "open('imports', 'a').write('x')")
    guarded("stateful:stateless")
    assert (tmp_path / "imports").read_text() == "x"


def test_a_kernel_stays_compiled_when_its_module_is_imported_again(guarded, tmp_path):
    code = """
from numba import njit
SEEN = []
@njit
def twice(x): return 2 * x
def f():
    SEEN.append(before := len(twice.signatures))
    return before, len(SEEN), twice(1)
"""
    (tmp_path / "compiled.py").write_text(code)
    assert guarded("compiled:f") == [(0, 1, 2), (1, 1, 2), (1, 1, 2)]


def test_a_file_that_is_edited_during_a_job_matches_no_digest(guarded, tmp_path):
    guarded("stateful:by_helper")
    assert store._is_current(record := store.record_of(guarded))
    assert set(record) == {"stateful", "late_helper"}
    time.sleep(0.02)
    (tmp_path / "late_helper.py").write_text("SEEN = [1]")
    assert not store._is_current(record) and not store._is_current(store.record_of(guarded))


def test_an_import_is_off_the_clock(tmp_path, monkeypatch):
    (tmp_path / "large_package.py").write_text("")
    monkeypatch.syspath_prepend(tmp_path)
    told = []
    with Stopwatch(lambda seconds, is_running: told.append(is_running)):
        import large_package  # noqa: F401
    assert told == [True, False, True, False]


@pytest.fixture(scope="module")
def raced(tmp_path_factory):
    """A race with each kind of algorithm, whose helper only `import_module` finds."""
    folder = tmp_path_factory.mktemp("fair")
    (folder / "algos.py").write_text(ALGORITHMS)
    (folder / "pace.py").write_text("STEP = 0.3")
    names = "honest in_place by_count by_count_cold by_tol by_tol_cold slow_when_loose"
    plugins = [f"--plugin={x}=algos:{x}" for x in (*names.split(), "breaks_when_tight")]
    printed = proxcov(*RACE.split(), *plugins, "--time-limit=0.5", "--strict", cwd=folder, status=1)
    return folder, pd.read_csv(folder / "results/race/race.csv").set_index("method"), printed


@pytest.mark.xdist_group("fair")
def test_kept_state_changes_no_count_of_iterations(raced):
    counts = raced[1]["iterations"]
    assert counts["in_place"] == counts["honest"] > 20
    assert counts["by_count"] == counts["by_count_cold"] >= counts["honest"]
    assert counts["by_tol"] == counts["by_tol_cold"] >= counts["honest"]


@pytest.mark.xdist_group("fair")
def test_one_slow_or_failing_rung_does_not_spoil_a_ladder(raced):
    slow, broken = raced[1].loc["slow_when_loose"], raced[1].loc["breaks_when_tight"]
    assert (slow["status"], slow[LATE_RUNS]) == ("reached", 1)
    curve = pd.read_csv(raced[0] / "results/race/curves.csv").query("method == 'slow_when_loose'")
    assert slow["seconds@0.1"] == pytest.approx(curve["seconds"].min(), rel=1e-4)
    assert (broken["status"], broken["stopped_by"]) == ("failed", "failure")
    assert "at tol = 0.01, NameError" in broken["note"]


@pytest.mark.xdist_group("fair")
def test_a_race_states_its_data_and_its_parameters_and_keeps_what_it_loaded(raced):
    folder, rows, printed = raced
    assert (set(rows["p"]), set(rows["samples"]), rows["sigma"].count()) == ({6}, {40}, 0)
    assert "p = 6, N = 40, graph = g" in " ".join(printed.split())
    assert json.loads(rows.loc["slow_when_loose", "plugin_parameters"]) == {"pause": 0.5}
    assert (
        "<dt>slow_when_loose.pause</dt><dd>0.5" in (folder / "results/race/report.html").read_text()
    )
    assert "--recompute all" in printed
    assert {x.name for x in (folder / "results/race/inputs").glob("*.py")} == {
        "algos.py",
        "pace.py",
    }


@pytest.mark.xdist_group("fair")
def test_an_edit_of_a_hidden_helper_times_all_methods_again(raced):
    folder = raced[0]

    def rows():
        proxcov(*RACE.split(), "--plugin=honest=algos:honest", "--name=edited", cwd=folder)
        return pd.read_csv(folder / "results/edited/race.csv").set_index("method")

    before = rows()
    (folder / "pace.py").write_text("STEP = 0.15")
    after = rows()
    assert after.loc["honest", "iterations"] > 1.5 * before.loc["honest", "iterations"]
    assert (after["seconds"] != before["seconds"]).all()


def test_a_helper_on_the_path_is_in_the_digest_and_among_the_inputs(tmp_path, monkeypatch):
    (package := tmp_path / "elsewhere/toolbox").mkdir(parents=True)
    (package / "__init__.py").write_text("FACTOR = 1")
    (tmp_path / "uses_toolbox.py").write_text("import toolbox\ndef f(estimate, truth): return 1")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(package.parent), prepend=os.pathsep)
    digest = partial(users_code.digest_of.__wrapped__, "uses_toolbox:f", "")
    before = digest()
    (package / "__init__.py").write_text("FACTOR = 1  # a comment")
    assert digest() == before
    (package / "__init__.py").write_text("FACTOR = 22")
    assert digest() != before
    assert "toolbox/__init__.py" in map(str, users_code.files_of("uses_toolbox:f", ""))


def race_jobs(limit=10, **asked):
    asked = {"problem": "low_rank", "methods": ["dr", "admm"], "draws": 1} | asked
    plan = Plan(resolve({"preset": "paper", "name": "x", "race": asked, "time_limit": limit}))
    return plan.jobs(*plan.experiments)


def filled(folder, cells, limit=10, **row):
    for cell in cells:
        store.Store(1, folder, limit).fetch(cell, lambda: ([{"status": "reached"} | row], {}))


def test_a_draws_methods_are_stored_and_missed_together(tmp_path):
    (job,), kept = race_jobs(), store.Store(1, tmp_path, 10)
    filled(tmp_path, job.cells)
    assert kept.missing(job.cells) == []
    for change in ({"methods": ["dr", "ipd"]}, {"fixed": {"admm.rho": 2}}):
        assert len(kept.missing(race_jobs(**change)[0].cells)) == 2
    kept.path(job.cells[0]).unlink()
    assert kept.missing(job.cells) == job.cells
    kept.start_sitting(job.cells)
    assert written(tmp_path / store.STORE) == {}


@pytest.mark.parametrize(("limit", "late", "due"), [(20, 0, 0), (20, 1, 2), (10, 1, 0), (5, 0, 2)])
def test_another_time_limit_runs_only_the_draws_that_it_could_change(tmp_path, limit, late, due):
    filled(tmp_path, race_jobs()[0].cells, **{LATE_RUNS: late})
    assert len(store.Store(1, tmp_path, limit).missing(race_jobs(limit)[0].cells)) == due


def test_only_the_methods_of_a_judged_claim_of_speed_share_a_sitting():
    plan = Plan(resolve({"preset": "smoke"}))
    timed = {x.method.name for job in plan.jobs(*plan.experiments) for x in job.cells if x.sitting}
    assert timed - {"mosek"} == {"dr", "admm", "ipd", "newton", "bisection"}


def test_a_job_asks_for_the_time_and_the_memory_that_it_may_need():
    jobs = race_jobs(3600, draws=3)
    assert [len(job.groups) for job in jobs] == [1, 1, 1]
    assert jobs[0].runtime > 2 * 4 * 60
    (conic,) = race_jobs(problem="perspective", methods=["conic"], fixed={"p": 100})
    asked = {"sizes": [100], "inputs": ["diagonal"], "draws": 1}
    (same,) = Plan(resolve({"preset": "paper", "perspective": asked})).study("perspective").jobs
    assert conic.mem_mb == same.mem_mb > 2500


@pytest.mark.parametrize("spread", [0, 6])
def test_the_rounding_of_an_inverse_is_no_edge_in_any_units(spread):
    units = np.logspace(-spread, spread, 30)
    inverse = np.linalg.inv(datasets.autoregressive(30, 0.6)) * np.outer(units, units)
    truth, note = data.checked_truth((inverse + inverse.T) / 2, "precision", "it")
    assert np.count_nonzero(np.triu(truth, 1)) == 29 and "rounding level" in note
    weak = np.eye(3) + 1e-9
    assert data.checked_truth(weak, "precision", "it") == (weak, "")


def test_a_truth_that_is_singular_up_to_rounding_is_refused():
    nearly = np.ones((4, 4)) + 1e-15 * np.eye(4)
    with pytest.raises(InputError, match="The truth in x .* is singular up to rounding"):
        data.checked_truth(nearly, "precision", "the truth in x")
    assert data.checked_truth(nearly, "covariance", "it")[0] is nearly
