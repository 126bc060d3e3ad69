"""The study that runs an experiment's courses. `cells` is imported late, since it loads Numba."""

from collections.abc import Callable

from proxcov.compare.race.course import Course, RaceCase
from proxcov.experiment.cases import Data, Method, Outcome


def study_of(
    *courses: Course,
) -> tuple[Callable[[RaceCase, int, int], Data], Callable[[RaceCase, Method, Data], Outcome]]:
    """`generate` and `solve`, for the module that has these courses."""
    by_name = {course.name: course for course in courses}

    def generate(case: RaceCase, seed: int, draw: int) -> Data:
        from proxcov.compare.race import cells

        course = by_name[case["problem"]]
        return cells.with_optimum(course, case, course.drawn(case["data"], seed, draw))

    def solve(case: RaceCase, method: Method, data: Data) -> Outcome:
        from proxcov.compare.race import cells

        return cells.outcome(by_name[case["problem"]], case, method, data)

    return generate, solve
