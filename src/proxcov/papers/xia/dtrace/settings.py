"""The section's keys, those that do not go together, and those that others imply."""

from collections.abc import Iterator

from proxcov.compare.graphs import GRAPHS
from proxcov.experiment.cases import Settings, WithPlugins


class Section(WithPlugins):
    models: list[Settings]
    samples: int
    sigma: float
    noise: str
    draws: int
    slow_draws: int | None
    printed_draws: int
    penalty: float | None
    folds: int
    path: list[float]
    convergence: bool


def problems(section: Section) -> Iterator[str]:
    for position, model in enumerate(section["models"]):
        if fault := size_fault(model):
            yield f"models.{position}.p: {fault}"
    if section["folds"] > section["samples"]:
        yield "folds: there are more folds than samples."


def size_fault(model: Settings) -> str:
    return GRAPHS["grid"].size_fault(model["p"]) if model["model"] == 3 else ""


def implied(given: Settings, _: Settings) -> Settings:
    """A user's own number of draws holds for the slow methods too, unless they set theirs."""
    if "draws" not in given or "slow_draws" in given:
        return {}
    is_asked_for = "apg-printed" in given.get("methods", []) and "printed_draws" not in given
    return {"slow_draws": None} | ({"printed_draws": given["draws"]} if is_asked_for else {})
