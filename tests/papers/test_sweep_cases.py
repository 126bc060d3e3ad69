"""What the covariance and D-trace experiments give to `proxcov sweep`."""

import numpy as np
import pytest

from proxcov import InputError, datasets
from proxcov.compare.subject import Request
from proxcov.experiment.config import preset_section
from proxcov.papers import registry


def case_at(name, paper_algorithms=False, truth=None, **point):
    experiment, section = registry.experiments()[name], preset_section(name)
    sweep = experiment.load(experiment.sweep)
    point = sweep.point(section, point)
    assert point.keys() == sweep.keys.keys()
    source = {"truth_file": truth} if truth else {}
    return sweep.case(Request(section, point, sweep.default_methods, 2, source, paper_algorithms))


def first_row(name, **settings):
    study, case = registry.experiments()[name].load("study"), case_at(name, **settings)
    data = study.generate(case.parameters, 0, 0) | {"seed": 0, "draw": 0}
    return study.solve(case.parameters, case.methods[0], data).rows[0]


@pytest.mark.parametrize("name", ["covariance", "dtrace"])
def test_the_default_point_is_part_of_the_reproduction(name):
    swept, study = case_at(name), registry.experiments()[name].load("study")
    # A sweep keeps the section's support threshold, where the preset's cases have their own.
    wanted = swept.parameters | ({"support_threshold": 1e-6} if name == "covariance" else {})
    (same,) = (x for x in study.cases(preset_section(name)) if x.parameters == wanted)
    assert all(method[:2] in [other[:2] for other in same.methods] for method in swept.methods)


@pytest.mark.parametrize(
    ("name", "size", "algorithm"), [("covariance", {"n": 20}, "dr"), ("dtrace", {"p": 20}, "apg")]
)
def test_noise_hurts_and_either_solver_gives_one_estimate(name, size, algorithm):
    quiet, loud = (first_row(name, sigma=sigma, **size) for sigma in (0, 2))
    slow = first_row(name, paper_algorithms=True, sigma=2, **size)
    assert loud["rmse"] > 1.3 * quiet["rmse"]
    assert (loud["solver"], slow["solver"]) == ("auto", algorithm)
    assert slow["rmse"] == pytest.approx(loud["rmse"], rel=1e-2)


@pytest.mark.parametrize(
    ("point", "penalties"),
    [
        ({"n": 300, "rank": 10}, (0.01, 0.12)),
        ({"n": 300, "rank": 10, "mu1": 0.3}, (0.01, 0.3)),
        ({"n": 300}, (0.2, 0.1)),
        ({"tuning": "oracle", "mu0": 0.5}, (0.5, None)),
    ],
)
def test_the_papers_blocks_come_with_their_own_penalties(point, penalties):
    case = case_at("covariance", **point).parameters
    assert (case["mu0"], case["mu1"]) == penalties


@pytest.mark.parametrize(("graph", "model"), [("banded", 1), ("grid", 3)])
def test_a_graph_that_is_one_of_xias_models_shares_its_cells(graph, model):
    named, numbered = case_at("dtrace", graph=graph, p=25), case_at("dtrace", model=model, p=25)
    assert named.parameters == numbered.parameters


def test_open_penalties_beat_poor_ones():
    chosen, poor = (first_row("covariance", n=20, samples=200, mu0=x, mu1=x) for x in (None, 0.2))
    assert chosen["rmse"] < poor["rmse"] / 2
    assert 0 < chosen["mu1"] < 0.2


def test_a_users_precision_matrix_is_recovered_from_many_rows(tmp_path):
    np.save(path := tmp_path / "truth.npy", 3 * datasets.banded_precision(7, 1))
    row = first_row("dtrace", truth=str(path), samples=20_000)
    assert row["rmse"] < 0.05
    assert row["tp"] == 100


@pytest.mark.parametrize(
    ("name", "point", "cause"),
    [
        ("dtrace", {"model": 3, "p": 500}, "square, such as 484"),
        ("dtrace", {"samples": 3}, "too few for 5 folds"),
        ("covariance", {"n": 3}, "more blocks than"),
        ("dtrace", {"graph": "grid", "p": 500}, "square, such as 484"),
        ("dtrace", {"graph": "hub", "model": 2}, "graph and model both choose the truth"),
        ("covariance", {"tuning": "cv", "sigma": 0}, "singular covariance has only with noise"),
    ],
)
def test_keys_that_do_not_go_together(name, point, cause):
    with pytest.raises(InputError, match=cause):
        case_at(name, **point)
