"""From settings to cells and jobs: what renews them, and what is refused."""

import ast
import shutil
import subprocess
import sys

import pytest
import yaml
from runs import ROOT, proxcov

from proxcov import InputError
from proxcov.experiment import solving
from proxcov.experiment.config import read_yaml
from proxcov.pipeline import fingerprint, machine, progress
from proxcov.pipeline.plan import Plan
from proxcov.pipeline.store import Store
from proxcov.problems import conic
from proxcov.run.settings import resolve


def jobs(**overrides):
    plan = Plan(resolve({"preset": "smoke"} | overrides))
    return plan.jobs(*plan.experiments)


def cells(**overrides):
    return {(job.name.split("-")[0], x.key) for job in jobs(**overrides) for x in job.cells}


def studies(found):
    return {study for study, _ in found}


def test_a_setting_renews_just_the_cells_that_depend_on_it():
    assert studies(cells(dtrace={"folds": 3}) - cells()) == {"dtrace"}
    assert cells(style={"width": 3}, name="other", job_seconds=1) == cells()
    assert not cells(seed=1) & cells()


def test_a_solvers_source_renews_just_the_cells_that_depend_on_it(tmp_path, monkeypatch):
    def cells_after(file, edit):
        root = tmp_path / str(len(list(tmp_path.iterdir())))
        shutil.copytree(ROOT / "src", root, ignore=shutil.ignore_patterns("__pycache__"))
        with (root / "proxcov" / file).open("a") as source:
            source.write(edit)
        monkeypatch.setattr(fingerprint, "LIBRARY_ROOT", root)
        return cells()

    before = cells()
    assert cells_after("problems/dtrace/paper.py", "# a comment\n") == before
    assert cells_after("papers/xia/dtrace/tables.py", "STEP = 2\n") == before
    assert studies(cells_after("problems/dtrace/paper.py", "STEP = 2\n") - before) == {"dtrace"}


def test_a_job_notices_an_edit_during_the_run(monkeypatch):
    name = jobs(experiments=["dtrace"])[0].name
    assert Plan(resolve({"preset": "smoke"})).job(name).name == name
    monkeypatch.setattr("proxcov.pipeline.jobs.source_digest", lambda module: "edited")
    with pytest.raises(InputError, match="source code differs"):
        Plan(resolve({"preset": "smoke"})).job(name)


@pytest.mark.parametrize("change", ["package", "cpu", "threads"])
def test_a_cell_belongs_to_its_packages_its_cpu_and_its_threads(monkeypatch, change):
    def names(threads):
        fingerprint.packages_digest.cache_clear()
        machine.tag.cache_clear()
        found = jobs(experiments=["dtrace"], threads=threads)
        return {name for job in found for name in (job.name, *map(Store(threads).path, job.cells))}

    before, real = names(1), fingerprint.version
    with monkeypatch.context() as patch:
        if change == "package":
            patch.setattr(fingerprint, "version", lambda x: "0.1" if x == "scipy" else real(x))
        if change == "cpu":
            patch.setattr(machine, "cpu", lambda: "another")
        after = names(2 if change == "threads" else 1)
    assert names(1) == before
    assert not before & after


def test_a_job_is_named_by_its_study_its_case_and_its_methods():
    section = {
        "models": [{"model": 1, "p": 9}],
        "methods": ["apg"],
        "plugins": {"a/$b": "math:sin"},
    }
    (job,) = jobs(experiments=["dtrace"], dtrace=section)
    assert job.name.rpartition("-")[0] == "dtrace-model_1-p_9-samples_100-apg+a_b"


def test_a_cached_digest_is_that_of_the_same_text_and_a_damaged_one_is_not_used(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    asked = [(b"from . import x", ["a"]), (b"from . import x", ["b"]), (b"from . import y", ["a"])]
    expected = [fingerprint._parsed(*x) for x in asked]
    assert [fingerprint._remembered(*x) for x in asked] == expected
    with monkeypatch.context() as patch:
        patch.delattr(fingerprint, "_parsed")
        assert [fingerprint._remembered(*x) for x in asked] == expected
    for path in tmp_path.glob("proxcov/*"):
        path.write_text('["cut')
    assert [fingerprint._remembered(*x) for x in asked] == expected


@pytest.mark.parametrize(
    ("keys", "solvers"),
    [({}, ["pdhg"] * 3 + ["pdhg-subspace"] * 2), ({"full_pdhg_up_to": None}, ["pdhg"] * 5)],
)
def test_the_full_pdhg_runs_at_the_small_sizes_or_on_request(keys, solvers):
    plan = Plan(resolve({"preset": "paper", "applications": {"joint_mle": keys}}))
    cells = [x for job in plan.study("joint_mle").jobs for x in job.cells]
    ran = [x.method for x in cells if x.labels["method"] == "pdhg"]
    assert [x.name for x in ran if "skip" not in x.options] == solvers


def test_a_digest_does_not_depend_on_the_version_of_python():
    """Python 3.11, 3.12 and 3.13 give this text, and three different ones with ast.dump."""
    tree = ast.parse("""def f(x): return f"{x['a']:>{x}}" 'b' f'c{x!r}'""")
    assert fingerprint.digest(fingerprint.canonical(tree)) == "3727865a3c79fc0f"
    assert fingerprint.canonical(ast.parse("f'{x:3}'")) != fingerprint.canonical(
        ast.parse("f'{x}3'")
    )


def test_the_paper_preset_reuses_the_cells_of_quick():
    def computed(preset):
        found = (cell for job in jobs(preset=preset) for cell in job.cells)
        return {cell.key: cell.seconds for cell in found if "skip" not in cell.method.options}

    quick, paper = computed("quick"), computed("paper")
    assert sum(quick[key] for key in quick.keys() & paper) > 0.9 * sum(quick.values())
    assert 30 < len(jobs(preset="paper")) < 500


def test_the_licence_is_checked_once_and_only_for_a_conic_row(monkeypatch):
    checks = []
    monkeypatch.setattr(conic, "resolve", lambda name: checks.append(name) or "mosek")
    monkeypatch.setattr(solving.os, "environ", {})
    jobs(experiments=["dtrace"])
    assert checks == []
    names = [job.name for job in jobs()]
    assert "mosek" in {cell.method.name for job in jobs() for cell in job.cells}
    assert checks == ["conic"]
    monkeypatch.setattr(conic, "resolve", lambda name: "clarabel")  # a node with no licence
    assert [job.name for job in jobs()] == names


def test_progress_counts_the_stored_cells(tmp_path):
    plan = Plan(resolve({"preset": "paper", "experiments": ["dtrace"]}))
    (before,) = progress.tallies(plan, Store(1, tmp_path))
    (tmp_path / "results/.cells").mkdir(parents=True)
    job = plan.jobs(*plan.experiments)[0]
    for cell in job.cells:
        Store(1, tmp_path).path(cell).touch()
    (after,) = progress.tallies(plan, Store(1, tmp_path))
    assert (before.done, after.done) == (0, len(job.cells))
    assert before.seconds_left - after.seconds_left == pytest.approx(job.seconds)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"noise_sweep": {"sigmaz": [1]}}, "noise_sweep.sigmaz is unknown. Did you mean sigmas"),
        ({"noise_sweep": {"sigmas": [0.1, -1]}}, "noise_sweep.sigmas.1"),
        ({"noise_sweep": {"sigmas": [float("nan")]}}, "noise_sweep.sigmas.0"),
        ({"noise_sweep": {"draws": 100000000}}, "noise_sweep.draws.*at most 10000"),
        ({"noise_sweep": {"n": 100000}}, "noise_sweep.n: 100000 is past the limit"),
        ({"noise_sweep": {"draws": 10000, "sigmas": list(range(99))}}, "the limit is 500000"),
        ({"dtrace": {"models": [{"model": 3, "p": 500}]}}, "dtrace.models.0.p.*484"),
        ({"dtrace": {"plugins": {"x": "no_such_module:f"}}}, "dtrace.plugins.x"),
        ({"dtrace": {"plugins": {"apg": "math:sin"}}}, "dtrace.plugins.apg"),
        ({"name": "reference"}, "name"),
        ({"name": "../x"}, "name"),
        ({"preset": "fast"}, "preset"),
    ],
)
def test_a_bad_setting_is_named(overrides, message):
    with pytest.raises(InputError, match=message):
        jobs(**overrides)


def test_a_bad_setting_stops_before_any_job(tmp_path):
    assert "sead" in proxcov("reproduce", "--set", "sead=1", cwd=tmp_path, status=2)
    command = [sys.executable, "-m", "snakemake", "-c1", "-d", tmp_path, "--config", "sead=1"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode
    assert "sead is unknown" in done.stdout + done.stderr
    assert not (tmp_path / "results").exists()


def test_snakemakes_text_for_booleans_and_null_is_converted():
    section = {"penalize_diagonal": "false", "rcond": "null"}
    settings = resolve({"noise_sweep": section, "covariance": {"fixed_signal": "True"}}).settings
    assert (settings["noise_sweep"]["penalize_diagonal"], settings["noise_sweep"]["rcond"]) == (
        False,
        None,
    )
    assert settings["covariance"]["fixed_signal"] is True


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "noise_sweep: {sigmas: [0.7]}\nseed: 1\nnoise_sweep: {draws: 3}",
            'noise_sweep .* 1 and 3.*holds: {"draws": 3}',
        ),
        ("dtrace:\n  models:\n    - p: 9\n      p: 4\n", "key p .* on lines 3 and 4.*holds: 4"),
    ],
)
def test_a_key_that_stands_twice_keeps_its_last_value_with_a_warning(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.warns(UserWarning, match=message):
        assert read_yaml(tmp_path / "mine.yaml") == yaml.safe_load(text)


@pytest.mark.parametrize(("cells", "cores"), [(1, 1), (2, 2), (2, 8)])
def test_the_time_left_falls_while_long_cells_run(cells, cores):
    waiting = [progress.Tally("applications", cells, 2400 * cells, 2400 * cells, [2400] * cells)]
    assert progress.expected_seconds(waiting, cores) == pytest.approx(2400, 0.01)
    assert [progress.outlook(waiting, waiting, seconds, cores) for seconds in (600, 1800)] == [
        "25 % done, about 30 min left",
        "75 % done, about 10 min left",
    ]


def test_a_plugins_digest_follows_any_name_for_proxcov_and_ignores_docstrings(tmp_path):
    def digest_and_modules(text):
        (folder := tmp_path / str(len(list(tmp_path.iterdir())))).mkdir()
        (folder / "own.py").write_text(text)
        return fingerprint.source_digest("own", folder), set(fingerprint.files_of("own", folder))

    plain = digest_and_modules("import proxcov\ndef f(S): return proxcov.dtrace(S)")
    assert "proxcov.problems.dtrace.schedule" in plain[1]
    assert digest_and_modules("import proxcov as pc\ndef f(S): return pc.dtrace(S)")[1] == plain[1]
    for text in ("import proxcov as pc\nf = getattr(pc, 'dtrace')", "from proxcov import *"):
        assert digest_and_modules(text)[1] > plain[1]
    documented = '"Mine."\nimport proxcov\ndef f(S):\n "It fits."\n return proxcov.dtrace(S)'
    assert digest_and_modules(documented) == plain


def test_a_parameter_whose_default_is_text_keeps_its_text_in_a_config(tmp_path, monkeypatch):
    (tmp_path / "worded.py").write_text("def f(S, sigma, penalty, mode='a', name=1.0): pass")
    monkeypatch.chdir(tmp_path)
    given = {"mode": "1e-3", "name": "1e-3"}
    section = {"plugins": {"own": "worded:f"}, "plugin_parameters": {"own": given}}
    typed = resolve({"dtrace": section}).settings["dtrace"]["plugin_parameters"]["own"]
    assert typed == {"mode": "1e-3", "name": 0.001}
