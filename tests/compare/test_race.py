"""A race's cells, on each of the eight problems: one yardstick, and one loop for all algorithms."""

import inspect
import sys
from itertools import islice
from types import ModuleType

import numpy as np
import pytest

from benchmarks import plugin
from proxcov.compare.race import cells
from proxcov.experiment.cases import Method
from proxcov.grid.race.spec import course_of, owners
from proxcov.problems.posed import options_of
from proxcov.run.settings import resolve

SMALL = {
    "low_rank": {"p": 10},
    "glasso": {"p": 8, "graph": "chain"},
    "noisy": {"p": 6, "graph": "hub"},
    "dtrace": {"p": 9, "graph": "grid"},
    "perspective": {"p": 6},
    "scaled_lasso": {"p": 5, "samples": 8, "alpha": 0.05},
    "joint_mle": {"p": 6, "samples": 30, "as_printed": False},
    "pseudolikelihood": {"p": 4, "samples": 8},
}


class Track:
    """The first draw of a small race, in this process."""

    def __init__(self, problem, **asked):
        asked = {"problem": problem, "fixed": SMALL[problem], "tol": 1e-3} | asked
        race = resolve({"name": "x", "preset": "paper", "race": asked})
        (experiment,) = race.experiments
        (self.case,), self.study = race.cases(experiment, "race"), experiment.study("race")
        self.data = self.study.generate(self.case.parameters, 1, 0) | {"seed": 1, "draw": 0}
        self.optimum = self.data["optimum"]

    def built_in(self):
        return {x.label: self._solved(x) for x in self.case.methods}

    def own(self, function):
        sys.modules["entered"] = module = ModuleType("entered")
        module.function = function
        return self._solved(Method("own", {"plugin": "entered:function"}))

    def near(self, distance):
        """A point with this error."""
        matrix, vector = (x if x is None else (1 + distance) * x for x in self.optimum[:2])
        return matrix if vector is None else (matrix, vector)

    def _solved(self, method):
        outcome = self.study.solve(self.case.parameters, method, self.data)
        return outcome.rows[0], outcome.arrays["curve"]


@pytest.mark.parametrize("problem", owners())
def test_the_papers_algorithms_and_a_users_reach_the_optimum(problem):
    track = Track(problem, methods=list(course_of(problem).algorithms), max_iter=20_000)

    def halving():
        for k in range(1, 99):
            yield track.near(0.5**k)

    own, curve = track.own(halving)
    assert (own["iterations"], own["iterations@0.01"], own["solver"]) == (10, 7, "entered:function")
    assert curve[:, 2] == pytest.approx(0.5 ** np.arange(1, 11))
    for name, (row, curve) in track.built_in().items():
        assert (name, row["status"], row["lower_objective"]) == (name, "reached", 0)
        assert curve[-1, 2] <= 1e-3 < curve[:-1, 2].min(initial=1)
        assert curve[:, 3].min() > -1e-8  # no iterate lies below the optimum
        assert len(curve) < 400


@pytest.mark.parametrize("problem", owners())
def test_a_course_names_its_functions_arguments_and_its_algorithms_options(problem):
    course, track = course_of(problem), Track(problem)
    settings = {"solver", "tol", "max_iter", "init", "paper_tol", "solver_options"}
    names = inspect.signature(course.function()).parameters
    assert list(course.arguments) == [name for name in names if name not in settings]
    posed = cells.posed_by(course.function(), {x: track.data[x] for x in course.arguments})
    assert set(posed.arguments) == {*course.arguments, "init"}
    for name, algorithm in course.algorithms.items():
        options = set(options_of(posed.solvers[algorithm.solver or name]))
        assert set(algorithm.options) == options - {"accuracy"}


def test_the_same_algorithm_as_a_plugin_gives_the_same_iterations_and_errors():
    track = Track("low_rank", methods=["dr"], tol=1e-5)
    (ours, curve), (theirs, their_curve) = track.built_in()["dr"], track.own(plugin.dr)
    assert ours["iterations"] == theirs["iterations"] > 20
    np.testing.assert_allclose(curve[:, [0, 2, 3]], their_curve[:, [0, 2, 3]], 1e-6, 1e-12)


@pytest.mark.parametrize("measure", ["error", "gap"])
def test_a_wrong_point_is_not_reached_whatever_its_algorithm_claims(measure):
    track = Track("glasso", measure=measure, max_iter=50)

    def converging(S):
        for k in range(1, 999):
            yield track.near(0.3 + 0.5**k)

    def claiming(S, alpha, tol):
        return course_of("glasso").function()(S, 5 * alpha + 0.2, tol=tol)

    stops = {converging: "max_iter", claiming: "itself", lambda: islice(converging(0), 3): "itself"}
    for function, stop in stops.items():
        row, _ = track.own(function)
        assert (row["status"], row["stopped_by"]) == ("not reached", stop)
        assert "seconds@0.001" not in row


def test_a_function_is_run_on_a_ladder_of_what_it_asks_for():
    track = Track("dtrace")

    def by_tolerance(tol):
        if tol > 0.05:
            raise FloatingPointError("too loose")
        return track.near(20 * tol)

    row, curve = track.own(by_tolerance)
    assert curve[:, 2] == pytest.approx([0.2, 0.02, 0.002, 0.0002])
    row, curve = track.own(lambda max_iter: track.near(0.5**max_iter))
    assert (list(curve[:, 0]), row["status"]) == ([1, 2, 3, 4, 5, 8, 11], "reached")


def test_an_iterate_outside_an_open_domain_has_an_infinite_gap():
    track = Track("glasso")
    _, curve = track.own(lambda: iter([track.near(-2), track.near(0)]))
    assert list(curve[:, 3]) == [np.inf, 0]


def test_a_lower_objective_than_the_optimums_is_flagged():
    track = Track("noisy", max_iter=5)
    better = track.optimum.matrix
    track.data["optimum"] = track.optimum._replace(matrix=1.1 * better)  # as at a poorer point
    row, _ = track.own(lambda: better)
    assert (row["status"], row["lower_objective"]) == ("not reached", 1)


def test_a_draw_with_no_optimum_fails_with_the_cause():
    asked = {"problem": "dtrace", "fixed": {"p": 30, "samples": 10, "alpha": 0.01}}
    race = resolve({"name": "x", "preset": "paper", "race": asked})
    (case,), study = race.cases(race.experiments[0], "race"), race.experiments[0].study("race")
    with pytest.raises(ValueError, match="There is no optimum to race for"):
        study.solve(case.parameters, case.methods[0], study.generate(case.parameters, 1, 0))
