"""The problem of Won's Table 1, for `proxcov race`."""

import proxcov
from proxcov.compare.race import course
from proxcov.compare.race.course import Algorithm, Course
from proxcov.compare.race.study import study_of
from proxcov.compare.subject import Key
from proxcov.experiment.cases import Settings
from proxcov.papers.won.perspective import study


def _draw(case: Settings, seed: int, draw: int) -> Settings:
    data = study.generate(
        {"input": case["input"], "p": case["p"], "data": case["data"]}, seed, draw
    )
    return {"X": data["X"], "y": data["y"], "gamma": case["gamma"]}


PERSPECTIVE = Course(
    "perspective",
    "Prox of the matrix perspective function",
    lambda: proxcov.prox_perspective,
    ("X", "y", "gamma"),
    keys={
        "p": course.variables(),
        "input": Key(
            "X is diagonal, as Won's is, or dense", "input", str, choices=("diagonal", "dense")
        ),
        "gamma": Key("the step of the prox", "step γ", float, 1e-12, 1e12),
    },
    defaults=lambda section: {"p": 50, "input": "diagonal", "gamma": 1.0},
    data=lambda request: request.point | {"data": request.section["data"]},
    draw=_draw,
    algorithms={
        "newton": Algorithm("Won's guarded Newton method", 0.003),
        "bisection": Algorithm("bisection on the same equation", 0.006),
        **course.CONIC,
        "auto": Algorithm(course.AUTO.meaning, 0.003),
    },
    default_methods=("newton", "bisection", "conic", "auto"),
    why_no_data="its input is one point (X, y), and no sample",
    conic_limits=lambda section: section["conic_limits"],
)
generate, solve = study_of(PERSPECTIVE)
