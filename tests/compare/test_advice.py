"""An error has its cause and its remedy apart, and a comparison's row advises its own key."""

import pickle

import pytest

from proxcov import InputError, UnboundedProblem
from proxcov.compare.subject import Request
from proxcov.experiment.config import preset_section
from proxcov.papers import registry

NOISY = {"sigma": 1.4, "samples": 100, "n": 20, "graph": "hub", "mu1": 0.05}
SUBTRACTED = "subtracting the noise"


@pytest.mark.parametrize("kind", [InputError, UnboundedProblem])
@pytest.mark.parametrize(("remedy", "message"), [("", "Why."), ("How.", "Why. How.")])
def test_the_cause_and_the_remedy_outlive_a_pickle(kind, remedy, message):
    error = pickle.loads(pickle.dumps(kind("Why.", remedy=remedy)))
    assert (str(error), error.cause, error.remedy) == (message, "Why.", remedy)


def first_row(name, method, point):
    experiment, section = registry.experiments()[name], preset_section(name)
    sweep, study = experiment.load(experiment.sweep), experiment.load("study")
    case = sweep.case(Request(section, sweep.point(section, point), [method]))
    parameters, (method,) = case.parameters, case.methods
    data = study.generate(parameters, 0, 0) | {"seed": 0, "draw": 0}
    data["tuned"] = study.tune(parameters, method, 0)
    return study.solve(parameters, method, data).rows[0]


@pytest.mark.parametrize(
    ("name", "method", "point", "cause", "key"),
    [
        ("noise_sweep", "corrected", NOISY, SUBTRACTED, "mu1"),
        ("noise_sweep", "corrected-dr", NOISY, SUBTRACTED, "mu1"),  # in the search for mu0
        ("noise_sweep", "corrected-dr", NOISY | {"tuning": "cv"}, SUBTRACTED, "mu1"),
        ("noise_sweep", "mm", NOISY | {"mu0": 0.1, "mu1": 0}, "no signal", "mu1"),
        ("dtrace", "auto", {"p": 12, "samples": 6, "penalty": 0.01}, "rank", "penalty"),
        ("dtrace", "glasso", {"p": 12, "samples": 6, "penalty": 0}, "singular", "penalty"),
    ],
)
def test_a_row_with_no_estimate_advises_a_value_of_its_own_key(name, method, point, cause, key):
    with pytest.raises(UnboundedProblem, match=f"{cause}.* Set {key} ") as refusal:
        first_row(name, method, point)
    assert "alpha" not in str(refusal.value) and "pairwise" not in str(refusal.value)
    advised = point | {key: refusal.value.working_penalty or 0.05}
    assert first_row(name, method, advised)["status"] == "certified"
