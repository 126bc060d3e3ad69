"""The section's keys, those that do not go together, and those that others imply."""

from collections.abc import Iterator

from proxcov.experiment.cases import Settings, WithPlugins


class Section(WithPlugins):
    cases: list[Settings]
    sigma: float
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
    """A user's own threshold wins over those of the preset's cases."""
    if "support_threshold" not in given or "cases" in given:
        return {}
    cases = section["cases"]
    return {"cases": [{k: v for k, v in x.items() if k != "support_threshold"} for x in cases]}
