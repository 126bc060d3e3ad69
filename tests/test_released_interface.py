"""The interface of each release. Later versions may extend it, but not shrink or reorder it."""

import inspect
import math
from functools import reduce
from importlib import import_module

import interface
import pytest
from interface import lost_or_moved, pinned
from runs import ROOT

import proxcov
from proxcov import prox

BUDGETS = {"max_iter"}  # these defaults follow the algorithm


def broken_calls(released, function):
    """Why a call that suited the `released` parameters could fail now, or mean something else."""
    old = inspect.signature(eval(f"lambda {released}: None", {"inf": math.inf})).parameters
    new = inspect.signature(function).parameters
    for position, (name, was) in enumerate(old.items()):
        if was.kind in (was.VAR_POSITIONAL, was.VAR_KEYWORD):
            if was.kind not in {p.kind for p in new.values()}:
                yield f"{was} is gone"
        elif (now := new.get(name)) is None:
            yield f"{name} is gone"
        elif now.kind not in (was.kind, now.POSITIONAL_OR_KEYWORD):
            yield f"{name} is now {now.kind.description}"
        elif was.kind != was.KEYWORD_ONLY and list(new).index(name) != position:
            yield f"{name} moved"
        elif was.default is not was.empty and now.default is now.empty:
            yield f"{name} is now required"
        elif was.default not in (was.empty, now.default) and name not in BUDGETS:
            yield f"{name} has another default"
    for name, now in new.items():
        is_optional = now.default is not now.empty or str(now).startswith("*")
        if name not in old and not is_optional:
            yield f"{name} is new and required"


@pytest.mark.parametrize(
    ("function", "faults"),
    [
        (lambda S, alpha=1, new=0, *, tol=2, more=0: None, []),
        (lambda S, new=0, alpha=1, *, tol=2: None, ["alpha moved"]),
        (lambda S, *, alpha=1, tol=2: None, ["alpha is now keyword-only"]),
        (lambda S, alpha=1, *, tol=3: None, ["tol has another default"]),
        (lambda X, alpha=1, *, tol=2: None, ["S is gone", "X is new and required"]),
    ],
)
def test_a_signature_may_only_grow(function, faults):
    assert list(broken_calls("S, alpha=1, *, tol=2", function)) == faults


def test_a_list_may_only_grow():
    assert [lost_or_moved("abc", x) for x in ("axbcy", "ac", "acb")] == [[], ["b"], ["b", "c"]]


@pytest.mark.parametrize("module_name", interface.MODULES)
def test_names_and_signatures(release, module_name):
    module, faults = import_module(module_name), []
    for name, released in pinned(release)["signatures"][module_name].items():
        value = reduce(getattr, name.split("."), module)
        assert name.split(".")[0] in getattr(module, "__all__", dir(module))
        if released:
            faults += [f"{name}: {fault}" for fault in broken_calls(released, value)]
    assert faults == []


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("paths", "solve_path"),
        ("runs", "load_run"),
        ("errors", "ScaleWarning"),
        ("estimators.cost", "expected_cost"),
        ("papers.common", "Case Method Outcome methods_of random_stream solved"),
        ("papers.declaration", "Experiment FigureSpec Paper TableSpec"),
        ("papers.sweepable", "Sweepable"),
        ("report.published", "published"),
        ("report.run", "Run groups"),
        ("report.tables.sheet", "Number Sheet"),
        ("report.tables.table", "Table mean outcome"),
        ("report.verdicts", "Entry Item"),
    ],
)
def test_import_paths_that_a_release_documented_or_pickled(module, names):
    assert set(names.split()) <= set(dir(import_module(f"proxcov.{module}")))


def test_what_users_catch_and_subclass():
    assert proxcov.prox is prox
    assert proxcov.__version__
    assert issubclass(proxcov.InputError, ValueError)
    assert issubclass(proxcov.UnboundedProblem, ValueError)
    assert issubclass(proxcov.ConvergenceWarning, UserWarning)
    assert proxcov.UnboundedProblem("why", 0.5).working_penalty == 0.5
    assert prox.Loss.__abstractmethods__ <= {"terms", "slope"}
    assert prox.Penalty.__abstractmethods__ <= {"value", "prox"}


@pytest.mark.parametrize("command", interface.COMMANDS)
def test_flags(release, command):
    assert set(pinned(release)["flags"].get(command, [])) - set(interface.flags(command)) == set()


def test_snakemake_targets(release, tmp_path):
    assert set(pinned(release)["snakemake"]) - set(interface.snakemake_targets(tmp_path)) == set()


def test_make_targets_and_variables(release):
    current = interface.make_targets(ROOT / "Makefile")
    assert set(pinned(release)["make"]) - set(current) == set()
    assert current[0] == "reproduce"  # what plain `make` runs


@pytest.mark.xdist_group("smoke")
def test_the_files_of_a_run_and_their_columns(release, smoke_folder):
    assert [name for name in pinned(release)["run"] if not (smoke_folder / name).is_file()] == []
    faults = {
        name: lost_or_moved(released, interface.contents(smoke_folder / name))
        for name, released in pinned(release)["run"].items()
    }
    assert {name: fault for name, fault in faults.items() if fault} == {}


def lost_macros(release, run, results):
    current = set(interface.macro_keys(results / "macros.tex"))
    return [
        key
        for group in pinned(release)["macros"][run]
        for line in group["lines"]
        for column in group["columns"]
        if (key := f"{line}/{column}".lstrip("/")) not in current
    ]


@pytest.mark.xdist_group("smoke")
def test_the_macro_keys_of_a_run(release, smoke_folder):
    assert lost_macros(release, "smoke", smoke_folder / "results/smoke") == []


def test_the_macro_keys_of_the_reference(release):
    assert lost_macros(release, "reference", ROOT / "results/reference") == []
