"""The section's keys, those that do not go together, and those that others imply."""

from collections.abc import Iterator

from proxcov.experiment.cases import Settings, WithPlugins


class Section(WithPlugins):
    cases: list[Settings]
    sigma: float
    signal_sigma: float
    noise: str
    draws: int
    fixed_signal: bool
    tolerances: list[float]
    max_iter: int
    support_threshold: float
    convergence: bool


def problems(section: Section) -> Iterator[str]:
    for position, case in enumerate(section["cases"]):
        if case.keys() >= {"links", "pruned_links"}:
            yield f"cases.{position}: links and pruned_links both choose its signal. Keep one."


def implied(given: Settings, section: Section) -> Settings:
    """A user's own noise level chooses the signal, and their threshold wins over the cases'."""
    found: Settings = (
        {"signal_sigma": given.get("signal_sigma", given["sigma"])} if "sigma" in given else {}
    )
    if "support_threshold" in given and "cases" not in given:
        cases = section["cases"]
        found["cases"] = [{k: v for k, v in x.items() if k != "support_threshold"} for x in cases]
    return found
