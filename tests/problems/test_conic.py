"""Licences, stalls and times of the conic solvers. No test here needs a MOSEK licence."""

import sys
from contextlib import nullcontext
from functools import cache
from types import SimpleNamespace

import cvxpy as cp
import numpy as np
import pytest
from support import assert_close

import proxcov
from proxcov.experiment.cases import Method
from proxcov.papers.won.perspective import study
from proxcov.problems import conic

pytestmark = pytest.mark.filterwarnings("ignore::proxcov.ConvergenceWarning")
X, y = np.array([[2.0, 1, 0], [1, -1, 1], [0, 1, 3]]), np.array([1.0, -2, 1])
both_problems = pytest.mark.parametrize(
    "solve",
    [
        lambda solver: proxcov.prox_perspective(X, y, solver=solver),
        lambda solver: proxcov.scaled_lasso(X[:, :2], y, 0.3, solver=solver),
    ],
    ids=["perspective", "scaled lasso"],
)


@pytest.fixture(autouse=True)
def fresh_licence_check(monkeypatch):
    monkeypatch.setattr(conic, "_lasting_obstacle", cache(conic._lasting_obstacle.__wrapped__))
    monkeypatch.setattr(conic, "_gave_up_at", -np.inf)


def mock_mosek(monkeypatch, *licensed):
    """A module with only the licence check. Returns the features that get asked for."""
    asked = []

    class Error(Exception):
        errno = 1018

    def checkoutlicense(feature):
        asked.append(feature)
        if feature not in licensed:
            raise Error

    def environment():
        return nullcontext(SimpleNamespace(checkoutlicense=checkoutlicense))

    environment.getcodedesc = lambda code: ("MSK_RES_ERR", "A feature is not in the licence file.")
    module = SimpleNamespace(
        Env=environment,
        Error=Error,
        feature=SimpleNamespace(pts="pts", pton="pton"),
    )
    monkeypatch.setitem(sys.modules, "mosek", module)
    return asked


@pytest.fixture
def mosek(monkeypatch):
    """The real module, past its licence check. CVXPY builds real tasks for it."""
    module = pytest.importorskip("mosek")
    monkeypatch.setattr(module.Env, "checkoutlicense", lambda self, feature: None)
    return module


def fail_with(monkeypatch, mosek, code):
    def optimize(task):
        raise mosek.Error(code, "refused")

    monkeypatch.setattr(mosek.Task, "optimize", optimize)


@pytest.mark.parametrize(("licensed", "missing"), [((), "PTS"), (("pts",), "PTON")])
def test_mosek_needs_both_features(monkeypatch, licensed, missing):
    mock_mosek(monkeypatch, *licensed)
    assert conic.resolve("conic") == "clarabel"
    with pytest.raises(proxcov.InputError, match=f"no valid licence .* for {missing}"):
        proxcov.prox_perspective(X, y, solver="mosek")


def test_only_conic_and_mosek_check_a_licence_out(monkeypatch):
    asked = mock_mosek(monkeypatch, "pts", "pton")
    assert [conic.resolve(name) for name in ("auto", "scs")] == ["auto", "scs"] and not asked
    assert conic.resolve("conic") == conic.resolve("mosek") == "mosek"


def test_mosek_may_be_absent(monkeypatch):
    monkeypatch.setitem(sys.modules, "mosek", None)
    assert conic.mosek_obstacle() == "it is not installed"


@both_problems
def test_a_refused_solve_falls_back_unless_mosek_was_asked_for(monkeypatch, mosek, solve):
    fail_with(monkeypatch, mosek, mosek.rescode.err_license_max)
    result = solve("conic")
    assert result.solver == "clarabel"
    assert_close(result.matrix, solve("auto").matrix, 1e-3)
    with pytest.raises(proxcov.InputError, match="licence was refused"):
        solve("mosek")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(conic, "_TOKEN_SECONDS", 0.3)
    monkeypatch.setattr(conic, "_RETRY_SECONDS", 0.01)


def moseks_cell():
    case = {"input": "diagonal", "p": 4, "data": "fresh"}
    return study.solve(case, Method("mosek", {}), study.generate(case, 0, 0)).rows[0]


def test_a_cell_waits_for_a_token(monkeypatch, mosek):
    refusals = [mosek.rescode.err_license_max] * 2

    def optimize(task):
        if refusals:
            raise mosek.Error(refusals.pop(), "refused")
        task.puty(mosek.soltype.itr, [0.25] * task.getnumcon())
        return mosek.rescode.trm_stall

    monkeypatch.setattr(conic, "_RETRY_SECONDS", 0.01)
    monkeypatch.setattr(mosek.Task, "optimize", optimize)
    row = moseks_cell()
    assert (row["solver"], refusals) == ("mosek", [])
    assert row["call_seconds"] > row["seconds"]


@pytest.mark.parametrize("code", ["err_license_max", "err_license_server"])
def test_a_cell_that_gets_no_token_fails_and_never_falls_back(monkeypatch, mosek, impatient, code):
    fail_with(monkeypatch, mosek, getattr(mosek.rescode, code))
    with pytest.raises(proxcov.InputError, match="licence was refused"):
        moseks_cell()


@pytest.mark.parametrize(("refusals", "solver"), [(3, "mosek"), (10**6, "clarabel")])
def test_planning_waits_for_a_token_but_not_for_ever(monkeypatch, impatient, refusals, solver):
    mosek, left = pytest.importorskip("mosek"), iter(range(refusals))

    def checkoutlicense(self, feature):
        for _ in left:
            raise mosek.Error(mosek.rescode.err_license_max, "refused")

    monkeypatch.setattr(conic, "_TOKEN_SECONDS", 60 if solver == "mosek" else 0.1)
    monkeypatch.setattr(mosek.Env, "checkoutlicense", checkoutlicense)
    assert conic.resolve("conic") == solver


def test_an_empty_pool_of_tokens_is_not_remembered_for_good(monkeypatch):
    asked = mock_mosek(monkeypatch)
    monkeypatch.setattr(sys.modules["mosek"].Error, "errno", 1016)
    monkeypatch.setattr(conic, "_TOKEN_SECONDS", 0)
    monkeypatch.setattr(conic, "_RETRY_SECONDS", 60)
    assert conic.resolve("conic") == "clarabel"
    assert conic.mosek_obstacle() == conic.ALL_TOKENS_TAKEN and asked == ["pts"]
    licensed = mock_mosek(monkeypatch, "pts", "pton")
    monkeypatch.setattr(conic, "_RETRY_SECONDS", 0)
    assert conic.resolve("conic") == conic.resolve("mosek") == "mosek"
    assert licensed == ["pts", "pton"]


def test_mosek_is_told_to_return_its_token_after_each_solve(monkeypatch, mosek):
    keeps_token = []

    def optimize(task):
        keeps_token.append(task.getintparam(mosek.iparam.cache_license))
        raise mosek.Error(mosek.rescode.err_license_max, "refused")

    monkeypatch.setattr(mosek.Task, "optimize", optimize)
    proxcov.prox_perspective(X, y, solver="conic")
    assert keeps_token == [0]


def test_other_mosek_errors_are_not_taken_for_refusals(monkeypatch, mosek):
    fail_with(monkeypatch, mosek, mosek.rescode.err_space)
    with pytest.raises(mosek.Error):
        proxcov.prox_perspective(X, y, solver="conic")


def test_a_mosek_stall_is_judged_by_the_certificate(monkeypatch, mosek):
    def stall(task):
        task.puty(mosek.soltype.itr, [0.25] * task.getnumcon())  # its status stays unknown
        return mosek.rescode.trm_stall

    monkeypatch.setattr(mosek.Task, "optimize", stall)
    monkeypatch.setattr(mosek.Task, "getdouinf", lambda task, item: 123.0)
    with pytest.warns(proxcov.ConvergenceWarning, match="'mosek'"):
        result = proxcov.scaled_lasso(X, y, 0.3, solver="conic")
    assert (result.solver, result.converged, result.trace[-1].seconds) == ("mosek", False, 123)
    assert result.vector.tolist() == [0.25] * 3


@both_problems
def test_a_clarabel_stall_is_judged_by_the_certificate(monkeypatch, solve):
    too_short = {"min_terminate_step_length": 0.9, "max_step_fraction": 0.5}
    monkeypatch.setitem(conic._OPTIONS, "clarabel", too_short)
    with pytest.raises(cp.SolverError):  # these settings do stall it
        cp.Problem(cp.Minimize(cp.norm(cp.Variable(3) - y))).solve("CLARABEL", **too_short)
    result = solve("clarabel")
    assert not result.converged and 1e-3 < result.residual < np.inf and result.vector.any()


@pytest.mark.parametrize("solver", ["clarabel", "scs"])
def test_the_time_and_the_iterations_are_the_solvers_own(monkeypatch, solver):
    problems, set_up = [], cp.Problem.get_problem_data

    def spy(problem, *args, **options):
        problems.append(problem)
        return set_up(problem, *args, **options)

    monkeypatch.setattr(cp.Problem, "get_problem_data", spy)
    result = proxcov.prox_perspective(X, y, solver=solver)
    stats = problems[0].solver_stats
    assert len(result.trace) == 1 < result.iterations == stats.num_iters
    assert 0 < result.trace[-1].seconds == stats.solve_time + (stats.setup_time or 0)
