"""A made-up fourth paper. The tests lay this tree over a copy of the project."""

from proxcov.experiment.declaration import Paper

PAPER = Paper(
    __name__,
    authors="The toy paper",
    topic="means",
    citations=("A made-up paper on means.",),
    version="It exists only for the tests.",
    claims="The mean of n normals has the variance 1 / n.",
    labels=("Toy",),
    experiments=("means",),
)
