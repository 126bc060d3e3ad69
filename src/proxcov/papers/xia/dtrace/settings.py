"""Settings that do not go together, and those that others imply."""

from collections.abc import Iterator
from math import isqrt

from proxcov.experiment.cases import Settings


def problems(section: Settings) -> Iterator[str]:
    for position, model in enumerate(section["models"]):
        if fault := size_fault(model):
            yield f"models.{position}.p: {fault}"
    if section["folds"] > section["samples"]:
        yield "folds: there are more folds than samples."


def size_fault(model: Settings) -> str:
    square = max(isqrt(model["p"]), 2) ** 2
    if model["model"] == 3 and square != model["p"]:
        return f"the grid model needs a square, such as {square}; got {model['p']}."
    return ""


def implied(given: Settings) -> Settings:
    """A user's own number of draws holds for the slow methods too, unless they set theirs."""
    if "draws" not in given or "slow_draws" in given:
        return {}
    is_asked_for = "apg-printed" in given.get("methods", []) and "printed_draws" not in given
    return {"slow_draws": None} | ({"printed_draws": given["draws"]} if is_asked_for else {})
